"""A worker is given a job, and followed until it is done or its time is up."""

import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from dataclasses import replace

from planner.solvers.job import Findings, Job
from planner.solvers.parameters import THRESHOLD
from planner.solvers.worker.process import (
    STARTUP_SECONDS,
    AnyJob,
    Worker,
    borrowed_worker,
    first_findings,
)

# Seconds between two looks at the worker.
TICK = 0.25


def work_on(job: AnyJob, deadline: float) -> Iterator[Findings]:
    """Yield the worker's latest findings several times a second. They say so if it fails."""
    return Watch(job, deadline).findings()


class Watch:
    """A very short limit allows time for the worker to load, by which `deadline` moves."""

    def __init__(self, job: AnyJob, deadline: float) -> None:
        self.job, self.deadline = job, deadline
        # Seconds that were spent in waiting for the worker to load.
        self.startup = 0.0

    def findings(self, while_loading: Callable[[], object] | None = None) -> Iterator[Findings]:
        """Yield the latest findings several times a second. They say so if the worker fails.

        `while_loading` is slow work that gives a plan too, and so the limit allows no more time.
        """
        if not self.job.seconds:
            return
        with ExitStack() as stack:
            try:
                worker = stack.enter_context(borrowed_worker())
            except OSError as error:
                yield self._failed(f"its process could not be started ({error.strerror})")
                return
            is_short = self.job.seconds < THRESHOLD.very_short_limit
            grace = THRESHOLD.startup_grace if is_short and not while_loading else 0
            if while_loading:
                while_loading()
            if not self._has_loaded(worker, grace):
                is_hung = self.startup >= STARTUP_SECONDS
                hung = f"it had not loaded after {self.startup:.0f} s" if is_hung else ""
                yield self._failed(worker.findings.failure or hung)
            elif not while_loading or time.monotonic() < self.deadline:
                yield from self._follow(worker)

    def _has_loaded(self, worker: Worker, grace: float) -> bool:
        borrowed = time.monotonic()
        is_ready = worker.wait_until_ready(self.deadline + grace)
        self.startup = time.monotonic() - borrowed
        self.deadline += min(self.startup, grace)
        return is_ready

    def _follow(self, worker: Worker) -> Iterator[Findings]:
        job, left = self.job, self.deadline - time.monotonic()
        if isinstance(job, Job):
            worker.begin(replace(job, spent=job.seconds - left))
        else:
            worker.begin(replace(job, seconds=max(0, left)))
        latest, end = first_findings(job), self.deadline + THRESHOLD.overrun_grace
        while not latest.finished and time.monotonic() < end:
            *_, latest = latest, *worker.follow(min(end, time.monotonic() + TICK))
            yield latest
        # The caller's own work may have taken until the end, while findings waited unread.
        yield from list(worker.follow(until=0))[-1:]

    def _failed(self, cause: str) -> Findings:
        return replace(first_findings(self.job), failure=cause)
