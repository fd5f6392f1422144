"""The missions and reserves that concern one squadron."""

from collections.abc import Iterable, Mapping
from dataclasses import replace

from planner.days.versions import PlanVersion
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import sole_squadron
from planner.model.plan import Json, MissionPlan, ReservePlan


def own_missions(
    missions: Mapping[str, MissionOrder], squadron: str, served: Iterable[str | None]
) -> dict[str, MissionOrder]:
    """Those that ask for it by name, and those that its aircraft serve. They name no other."""
    names = set(served)
    own = {}
    for name, order in missions.items():
        if sole_squadron(order) == squadron:
            own[name] = order
        elif name in names or squadron in order.squadrons.splitlines():
            own[name] = replace(order, squadrons="")
    return own


def own_cover(version: PlanVersion, squadron: str) -> tuple[list[MissionPlan], list[ReservePlan]]:
    """Of a mission that it shares, it has only the count of its own tails, and none missing."""
    rows = [row for row in version.plan.aircraft if row.squadron == squadron]
    served = (name for row in rows for name in row.missions)
    orders, missions = own_missions(version.basis.missions, squadron, served), []
    numbers = range(1, version.instance.periods + 1)
    for mission in version.plan.missions:
        if mission.name in orders and orders[mission.name].squadrons:
            missions.append(mission)
        elif mission.name in orders:
            serving = tuple(sum(row.mission_in(n) == mission.name for row in rows) for n in numbers)
            missions.append(MissionPlan(mission.name, serving, (0,) * len(numbers)))
    reserves = {each.name for each in version.basis.reserves if each.squadrons == (squadron,)}
    return missions, [each for each in version.plan.reserves if each.name in reserves]


def missions_json(version: PlanVersion, squadron: str) -> Json:
    """The keys of a plan file that differ for one squadron."""
    missions, reserves = own_cover(version, squadron)
    return {
        "missions": [each.to_json() for each in missions],
        "reserves": [each.to_json() for each in reserves],
    }
