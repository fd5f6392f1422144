"""Questions for the worker that need no best plan."""

import time
from dataclasses import replace

from planner.model.instance import Instance, Pin
from planner.solvers.job import Findings, Job
from planner.solvers.worker.process import STARTUP_SECONDS, borrowed_worker


def conflicting_pins(instance: Instance, time_limit: float) -> tuple[Pin, ...]:
    """Return pins that cannot all hold though any fewer can, or none if none is found in time.

    Raises OSError if the solver fails before it has an answer.
    """
    if not instance.pins:
        return ()
    findings = _ask(Job(instance, "pins", time_limit))
    if findings.failure and not findings.conflict:
        raise _failed(findings)
    return findings.conflict


def flyable(instance: Instance, time_limit: float) -> bool | None:
    """Say whether any plan flies all that the squadrons' limits allow, or None if time ran out.

    Raises OSError if the solver fails before it has an answer.
    """
    findings = _ask(Job(replace(instance, rolling=False), "flyable", time_limit))
    if findings.failure and not (findings.schedule or findings.bounds.unflown.shortfall):
        raise _failed(findings)
    return True if findings.schedule else False if findings.bounds.unflown.shortfall else None


def _failed(findings: Findings) -> OSError:
    """Make the error for a worker that failed before it had an answer."""
    return OSError(f"The solver failed: {findings.failure}. Run `planner doctor`.")


def _ask(job: Job) -> Findings:
    """Give the worker a job, and return its last findings."""
    with borrowed_worker() as worker:
        if worker.wait_until_ready(time.monotonic() + STARTUP_SECONDS):
            worker.begin(job)
            for _ in worker.follow(time.monotonic() + job.seconds + 1):
                pass
        return worker.findings
