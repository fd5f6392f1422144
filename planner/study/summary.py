"""A plan's four measures, each with the period and the squadron that set it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner.model.daily.problem import DayProblem
from planner.model.instance import Instance
from planner.model.plan import MissionPlan, Plan
from planner.units import Tenths, to_hours


@dataclass(frozen=True, slots=True)
class Low:
    """A measure's value, in aircraft or hours, and the first period that ends with it."""

    value: float
    period: int
    squadron: str | None


class Lows(NamedTuple):
    wing_available: Low
    wing_bank: Low
    squadron_available: Low
    squadron_bank: Low


def wing_available(plan: Plan) -> list[int]:
    return list(map(sum, zip(*(row.available for row in plan.squadrons), strict=True)))


def wing_bank(plan: Plan) -> list[float]:
    return [to_hours(sum(each)) for each in zip(*(row.bank for row in plan.squadrons), strict=True)]


def shortfall_by_period(problem: Instance | DayProblem, plan: Plan) -> list[Tenths]:
    """What the squadrons' flying, the missions and the reserves fall short by, in each period."""
    missions = [each.shortfall for each in plan.missions]
    if isinstance(problem, Instance):
        missions = list(map(MissionPlan.shortfall_by_period, plan.missions, problem.missions))
    lacks = [*(row.shortfall for row in plan.squadrons), *(r.lacking for r in plan.reserves)]
    return list(map(sum, zip(*lacks, *missions, strict=True)))


def lows(plan: Plan) -> Lows:
    def first(lows: Sequence[Low]) -> Low:
        return min(lows, key=lambda low: (low.value, low.period))

    return Lows(
        _low(wing_available(plan)),
        _low(wing_bank(plan)),
        first([_low(row.available, row.name) for row in plan.squadrons]),
        first([_low(list(map(to_hours, row.bank)), row.name) for row in plan.squadrons]),
    )


def _low(values: Sequence[float], squadron: str | None = None) -> Low:
    return Low(min(values), values.index(min(values)) + 1, squadron)
