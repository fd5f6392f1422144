"""Where a mission lacks aircraft or a reserve lacks hours, in sentences."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import hours_in, lacking, sole_squadron, suited
from planner.ledger.rules import WingRules
from planner.model.plan import MissionPlan
from planner.units import to_hours
from planner.words import did_you_mean, listed


class Lack(NamedTuple):
    message: str
    # Where the mission or the reserve is for one squadron only.
    squadron: str | None


def too_few_suit(order: MissionOrder, fleet: Collection[AircraftState]) -> str | None:
    """A sentence, if the wing could not cover a mission even with every aircraft fit to fly."""
    count = len(suited(fleet, order))
    if count >= order.aircraft:
        return None
    name, squadrons = f'"{order.mission}"', order.squadrons.splitlines()
    lack = f"No aircraft suits {name}"
    if count:
        lack = f"Only {count} aircraft {'suits' if count == 1 else 'suit'} {name}"
    lack += f", which wants {order.aircraft:,}"
    asked = [each for each in fleet if not squadrons or each.squadron in squadrons]
    needs = order.needs.splitlines()
    if len(asked) == count:
        return f"{lack}. That is all of {listed(squadrons or ['the wing'])}."
    nowhere = [need for need in needs if all(lacking(each, [need]) for each in asked)]
    whose = f" of {' or '.join(squadrons)}" if squadrons else ""
    if not nowhere:
        return f"{lack}: it needs {listed(needs)}. Capabilities go in the fleet table."
    quoted = " or ".join(f'"{need}"' for need in nowhere)
    hint = did_you_mean(nowhere[0], {name for each in asked for name in each.capabilities})
    return f"{lack}: none{whose} has {quoted}.{hint} Capabilities go in the fleet table."


def too_many_hours(
    order: MissionOrder, fleet: Collection[AircraftState], rules: WingRules
) -> str | None:
    """A sentence, if not even an aircraft fresh from its check could fly one least stay."""
    squadrons = {each.squadron for each in suited(fleet, order)}
    if not (order.aircraft and squadrons):
        return None
    first = rules.period_of(order.day)
    stay = sum(hours_in(order, first + offset) for offset in range(order.least_periods))
    most = max(rules.check_of(name).interval_hours for name in squadrons)
    if stay <= most:
        return None
    return (
        f'A stay on "{order.mission}" takes {to_hours(stay):,} h, and a check gives only '
        f"{to_hours(most):,} h. The hours are those of one aircraft in one {rules.period}."
    )


def lacks(version: PlanVersion, squadron: str | None = None) -> list[Lack]:
    """A plan's uncovered missions and reserves: all, or those of one squadron alone."""
    return [each for each in _lacks(version) if squadron in (None, each.squadron)]


def lack_texts(version: PlanVersion, squadron: str | None = None) -> list[str]:
    return [each.message for each in lacks(version, squadron)]


def _is_only_at_times(mission: MissionPlan, version: PlanVersion) -> bool:
    """Whether in some period a mission lacks its aircraft on some of its days, and not on all."""
    order, today = version.basis.missions[mission.name], version.basis.day
    by_period = enumerate(zip(mission.missing, mission.shortfall, strict=False), 1)
    # Each aircraft's hours are rounded, by up to a tenth.
    return any(
        short < count * (hours_in(order, version.period(number), today) - 1)
        for number, (count, short) in by_period
    )


def _lacks(version: PlanVersion) -> Iterator[Lack]:
    for mission in version.plan.missions:
        if most := max(mission.missing):
            order = version.basis.missions[mission.name]
            up_to = "up to " if len(set(mission.missing) - {0}) > 1 else ""
            lack = f"{mission.name} lacks {up_to}{most} of its {order.aircraft} aircraft"
            if most == order.aircraft and not up_to:
                lack = f"{mission.name} has no aircraft"
            when = f"in {version.periods_with(mission.missing)}"
            if _is_only_at_times(mission, version):
                when = f"at times {when}"
            yield Lack(f"{lack} {when}.", sole_squadron(order))
    whose = {each.name: each.squadrons for each in version.basis.reserves}
    for reserve in version.plan.reserves:
        if most := max(reserve.lacking):
            up_to = "up to " if len(set(reserve.lacking) - {0}) > 1 else ""
            lack = f"The reserve {reserve.name} lacks {up_to}{to_hours(most)} h"
            squadron = whose[reserve.name][0] if len(whose[reserve.name]) == 1 else None
            yield Lack(f"{lack} in {version.periods_with(reserve.lacking)}.", squadron)
    if hours := version.plan.uncovered.get("overdue"):
        yield Lack(f"Aircraft that wait past a date add {hours} h to the shortfall.", None)
