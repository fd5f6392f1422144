"""Whether an instance can be flown at all is a question for the worker that needs no best plan."""

import time
from dataclasses import replace

from planner.errors import Advice
from planner.model.instance import Instance
from planner.remedies import Command
from planner.solvers.job import Findings, Job
from planner.solvers.worker.process import STARTUP_SECONDS, borrowed_worker


def flyable(instance: Instance, time_limit: float) -> bool | None:
    """Say whether any plan flies all that the squadrons' limits allow, or None if time ran out.

    Raises OSError if the solver fails before it has an answer.
    """
    findings = _ask(Job(replace(instance, rolling=False), "flyable", time_limit))
    if findings.failure and not (findings.schedule or findings.bounds.unflown.shortfall):
        cause = f"The solver failed: {findings.failure}."
        raise OSError(Advice(cause, "Run ", Command("doctor"), "."))
    return True if findings.schedule else False if findings.bounds.unflown.shortfall else None


def _ask(job: Job) -> Findings:
    """Give the worker a job, and return its last findings."""
    with borrowed_worker() as worker:
        if worker.wait_until_ready(time.monotonic() + STARTUP_SECONDS):
            worker.begin(job)
            for _ in worker.follow(time.monotonic() + job.seconds + 1):
                pass
        return worker.findings
