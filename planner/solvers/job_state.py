"""What the worker knows while it plans one job, and how it reports that to its parent."""

import time
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any

from planner.model.changes import choose
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.engine import REPORT_INTERVAL
from planner.solvers.cpsat.objectives import Score
from planner.solvers.finishing.steps import spread
from planner.solvers.job import Findings, Job
from planner.solvers.parameters import EFFORT, THRESHOLD

# Seconds between two reports of a better bound alone.
BOUND_INTERVAL = REPORT_INTERVAL / 5


class JobState:
    """This holds one job's budget and findings, and sends the findings on as they change."""

    def __init__(self, job: Job, send: Callable[[Findings], None]) -> None:
        self.job, self._send = job, send
        self.seconds = job.seconds - job.spent
        self.deadline = time.monotonic() + self.seconds
        self.effort = job.seconds * EFFORT.per_second
        # Under the pins in force, once those are known.
        self.fleet = Fleet.of(job.instance)
        self.score = Score(job.instance)
        self.findings = Findings(pins=job.instance.pins)
        self._next_bound_report = time.monotonic() + REPORT_INTERVAL
        # The plan to fall back on, before its hours were shared out.
        self.reported: Verdict | None = None

    @property
    def size(self) -> int:
        """Return the size of the job's model, which is its squadrons times its periods."""
        return self.fleet.squadrons * self.fleet.periods

    @property
    def fits_one_model(self) -> bool:
        """Say whether the whole horizon can be solved as one model."""
        return self.size <= THRESHOLD.largest_model

    @property
    def bounds(self) -> Bounds:
        """Return all that has been proved so far."""
        return self.findings.bounds

    def report(self, events: Sequence[Event] = (), **news: Any) -> None:
        """Send the findings, with these events added and these fields replaced."""
        self.findings = replace(self.findings, events=(*self.findings.events, *events), **news)
        self._send(self.findings)

    def report_bounds(self, bounds: Bounds) -> None:
        """Take in these bounds, and send the findings unless that was done a moment ago."""
        self.findings = replace(self.findings, bounds=self.bounds & bounds)
        if time.monotonic() >= self._next_bound_report:
            self._next_bound_report = time.monotonic() + BOUND_INTERVAL
            self.report()

    def report_plan(self, plan: Verdict | None, method: str, *, is_spread: bool = False) -> None:
        """Send a plan to fall back on, if it is better than the last."""
        if plan and (not self.reported or choose(self.fleet, [self.reported, plan])):
            self.reported = plan
            plan = spread(self.fleet, plan) if self.fits_one_model and not is_spread else plan
            self.report(schedule=plan.schedule, method=method)
