"""What limits a plan, found by solving again with more or less of one thing."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from planner.model.instance import Instance
from planner.model.plan import Plan
from planner.study.problems import Problem, for_its_score
from planner.study.scenario import Adjustment, Scenario
from planner.study.solving import is_flyable, planned
from planner.units import Tenths, to_hours

RELIEFS = {
    "one more dock": Scenario(docks=Adjustment(1, "by"), station=None),
    "10% more station hours": Scenario(station_hours=Adjustment(10, "percent"), station=None),
    "10% less flying": Scenario(hours=Adjustment(-10, "percent")),
}


@dataclass(frozen=True, slots=True)
class Remedy:
    """What to add to every station in every period, so that nothing falls short."""

    docks: int
    station_hours: int
    # No less will do. If not, time ran out on some smaller figure.
    proven: bool


@dataclass(frozen=True, slots=True)
class MostFlying:
    percent: int
    hours: float
    proven: bool


def ideals(problem: Problem, seconds: float) -> list[Plan]:
    """For each measure, the best plan when no other counts."""
    alone = ((1, 0, 0, 0), (0, 1, 0, 0), (0, 0, 1, 0), (0, 0, 0, 1))
    once = for_its_score(problem)
    return [planned(replace(once, weights=weights), seconds) for weights in alone]


def remedies(problem: Problem, seconds: float) -> list[Remedy]:
    """The fewest docks, the fewest station hours or, failing both, some of each."""
    if is_flyable(problem, seconds):
        # What is short is cut by the squadrons' own limits, which no station can make up.
        return []
    ample_docks = len(problem.aircraft)
    ample_hours = math.ceil(to_hours(_ample_work(problem)))

    def flies(docks: int, hours: int) -> bool | None:
        more = Scenario(
            docks=Adjustment(docks, "by"), station_hours=Adjustment(hours, "by"), station=None
        )
        return is_flyable(more.applied_to(problem), seconds)

    def fewest_docks(hours: int) -> tuple[int, bool] | None:
        return _least(lambda docks: flies(docks, hours), ample_docks)

    def fewest_hours(docks: int) -> tuple[int, bool] | None:
        return _least(lambda hours: flies(docks, hours), ample_hours)

    found = []
    if docks := fewest_docks(0):
        found.append(Remedy(docks[0], 0, docks[1]))
    if hours := fewest_hours(0):
        found.append(Remedy(0, *hours))
    if not found and (docks := fewest_docks(ample_hours)) and (hours := fewest_hours(docks[0])):
        found.append(Remedy(docks[0], hours[0], docks[1] and hours[1]))
    return found


def _ample_work(problem: Problem) -> Tenths:
    """A station's hours in one period that leave no check waiting."""
    if isinstance(problem, Instance):
        squadrons = problem.squadrons
        return sum(max(a.residual_work, *s.check.sizes) for s in squadrons for a in s.aircraft)
    largest = max(max(each.checks[0].sizes) for each in problem.squadrons)
    return largest * max(len(problem.aircraft), problem.first_period.days)


def most_flying(problem: Problem, within: Scenario, seconds: float) -> MostFlying | None:
    """The largest whole percentage of the requirement that can be flown, or None if none can.

    Only the periods and the squadron of `within` are scaled.
    """

    def scaled(percent: int) -> Problem:
        more = Adjustment(percent - 100, "percent")
        return Scenario(more, periods=within.periods, squadron=within.squadron).applied_to(problem)

    def required(problem: Problem) -> float:
        return sum(sum(squadron.required_hours) for squadron in problem.squadrons)

    hours = required(problem) - required(scaled(0))
    if not (least := hours * problem.tolerance[0]):
        return None
    flat_out = len(problem.aircraft) * problem.periods * to_hours(problem.max_flight_hours)
    top = math.ceil(100 * flat_out / least) + 1
    if not (cut := _least(lambda cut: is_flyable(scaled(top - cut), seconds), top)):
        return None
    percent = top - cut[0]
    return MostFlying(percent, round(hours * percent / 100, 1), cut[1])


def _least(enough: Callable[[int], bool | None], most: int) -> tuple[int, bool] | None:
    """The least amount from 1 to `most` that is known to be enough, and whether that is proven."""
    if not enough(most):
        return None
    too_little, proven = 0, True
    while most - too_little > 1:
        if answer := enough(middle := (too_little + most) // 2):
            most = middle
        else:
            too_little, proven = middle, answer is not None
    return most, proven
