"""A worker is given a live wing's job, and followed until it is done or its time is up."""

import time
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import replace

from planner.solvers.daily.job import DayJob
from planner.solvers.job import Findings
from planner.solvers.parameters import THRESHOLD
from planner.solvers.sorties.job import SortieJob
from planner.solvers.worker.process import STARTUP_SECONDS, Worker, borrowed_worker

# Seconds between two looks at the worker.
TICK = 0.25


def work_on(job: DayJob | SortieJob, deadline: float) -> Iterator[Findings]:
    """Yield the worker's latest findings several times a second. They say so if it fails."""
    if not job.seconds:
        return
    with ExitStack() as stack:
        try:
            worker = stack.enter_context(borrowed_worker())
        except OSError as error:
            yield Findings(failure=f"its process could not be started ({error.strerror})")
        else:
            yield from _follow(worker, job, deadline)


def _follow(worker: Worker, job: DayJob | SortieJob, deadline: float) -> Iterator[Findings]:
    """Give a worker a job and yield its findings. A very short limit allows time for loading."""
    grace = THRESHOLD.startup_grace if job.seconds < THRESHOLD.very_short_limit else 0
    borrowed = time.monotonic()
    is_ready = worker.wait_until_ready(deadline + grace)
    startup = time.monotonic() - borrowed
    if not is_ready:
        hung = f"it had not loaded after {startup:.0f} s" if startup >= STARTUP_SECONDS else ""
        yield Findings(failure=worker.findings.failure or hung)
        return
    deadline += min(startup, grace)
    worker.begin(replace(job, seconds=max(0, deadline - time.monotonic())))
    end = deadline + THRESHOLD.overrun_grace
    while not worker.findings.finished and time.monotonic() < end:
        for _ in worker.follow(min(end, time.monotonic() + TICK)):
            pass
        yield worker.findings
