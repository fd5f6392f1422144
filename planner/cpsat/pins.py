"""Ask the worker whether the officer's pins can hold together."""

import time

from planner.cpsat.job import Job
from planner.cpsat.process import hired_worker
from planner.model.instance import Instance, Pin

STARTUP_SECONDS = 30


def conflicting_pins(instance: Instance, time_limit: float) -> tuple[Pin, ...]:
    """Pins that cannot all hold, though any fewer of them can. Empty if none is found in time."""
    if not instance.pins:
        return ()
    with hired_worker() as worker:
        if worker.wait_until_ready(time.monotonic() + STARTUP_SECONDS):
            worker.begin(Job(instance, "pins", time_limit))
            for _ in worker.follow(time.monotonic() + time_limit + 1):
                pass
        return worker.findings.conflict
