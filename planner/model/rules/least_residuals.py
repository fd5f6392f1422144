"""Rule 8: no flying or work leaves a residual between zero and its minimum."""

from collections.abc import Iterator

from planner.model.arrays import Flags, Ints
from planner.model.rules.replay import Fault, Replay
from planner.units import Tenths


def no_residual_below_its_minimum(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft whose hours or work are cut to below their minimum."""
    fleet, schedule, after = replay.fleet, replay.schedule, replay.after
    few_hours = _cut_below(schedule.flown, after.hours, fleet.min_hours)
    little_work = _cut_below(schedule.worked, after.work, fleet.min_work)
    yield from replay.aircraft_faults(few_hours, "is left below the least hours")
    yield from replay.aircraft_faults(little_work, "is left below the least work")


def _cut_below(taken: Ints, left: Ints, minimum: Tenths) -> Flags:
    """Flag where something was taken, and what is left lies between zero and the minimum."""
    return (taken > 0) & (left > 0) & (left < minimum)
