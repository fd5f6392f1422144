"""`solve`: plan an instance by any method. It always returns a plan."""

import math
import time
from collections.abc import Sequence
from typing import get_args

from planner.errors import InputError
from planner.model.fleet import Fleet
from planner.model.instance import Instance
from planner.model.judge import judge
from planner.model.plan import Method, Plan
from planner.solvers.afh.backtracking import afh
from planner.solvers.job import Job
from planner.solvers.progress import OnProgress
from planner.solvers.result import Candidate, finished_plan
from planner.solvers.supervisor import supervise
from planner.units import MAX_TIME_LIMIT

DEFAULT_TIME_LIMIT = 60


def solve(
    instance: Instance,
    method: Method = "auto",
    time_limit: float = DEFAULT_TIME_LIMIT,
    *,
    window: int | Sequence[int] | None = None,
    on_progress: OnProgress | None = None,
) -> Plan:
    """Plan within `time_limit` seconds. Raise InputError for an option that makes no sense.

    `window` is the window length for `hsh` and `auto`, or several lengths, of which the last
    repeats. `on_progress` is called several times a second during a long solve.
    """
    windows = () if window is None else (window,) if isinstance(window, int) else tuple(window)
    check_options(method, time_limit, windows)
    if method == "afh1" or method == "afh2":
        started = time.monotonic()
        steered = Fleet.of(instance).pinned(instance.fixed_entries + instance.pins)
        schedule, events = afh(steered, method, deadline=started + time_limit)
        candidate = Candidate(judge(steered, schedule), method, events)
        return finished_plan(steered, candidate, instance.pins, started)
    return supervise(Job(instance, method, time_limit, windows), on_progress)


def check_options(method: str, time_limit: float, windows: tuple[int, ...] = ()) -> None:
    """Raise InputError for a method, a time limit or a window that makes no sense."""
    if method not in get_args(Method):
        raise InputError(f'method: "{method}" is not one of {", ".join(get_args(Method))}')
    if not (math.isfinite(time_limit) and 0 <= time_limit <= MAX_TIME_LIMIT):
        raise InputError(f"time limit: {time_limit} is not between 0 and {MAX_TIME_LIMIT} seconds")
    if windows and method not in ("auto", "hsh"):
        raise InputError(f"window: {method} has no windows. Use the method hsh or auto.")
    if not all(isinstance(length, int) and length >= 1 for length in windows):
        raise InputError("window: a length is a whole number of periods, at least 1")
