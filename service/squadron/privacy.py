"""Cutting the wing's state, its plans and its sentences down to one squadron."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from planner.days.basis import Basis
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Pinning
from planner.ledger.matching.roster import Roster
from planner.ledger.state import WingState
from planner.model.instance import Instance
from planner.model.plan import Plan
from planner.reports.diff import Change, plan_changes
from planner.reports.missions.own import own_cover, own_missions
from planner.units import to_hours

T = TypeVar("T")


class Privacy:
    """Tells whether a sentence names another squadron, or an aircraft or a mission of one."""

    def __init__(self, roster: Roster, squadron: str, own_names: Iterable[str]) -> None:
        """`own_names` are the tails and the missions that it may read of."""
        own = set(own_names)
        own |= {former for former, tail in roster.former_tails.items() if tail in own}
        others = {*roster.tails, *roster.former_tails, *roster.squadrons, *roster.missions}
        others -= {*own, squadron}
        # The longest first, so that "1 Squadron" is not found inside the own "11 Squadron".
        names = sorted({*others, *own, squadron}, key=len, reverse=True)
        # A tail such as "12" is not named by "12.5 h", "12 h", "row 12" or "2026-12-01".
        self._names = re.compile(
            r"(?<!\w)(?<!\d[.:-])(?<!row )(?<!import )"
            rf"(?:{'|'.join(map(re.escape, names))})(?!\w|[.:-]\d| h\b)"
        )
        self._others = others

    def names_another(self, text: str) -> bool:
        return not self._others.isdisjoint(self._names.findall(text))

    def screened(self, texts: Iterable[str], instead: str | None = None) -> list[str]:
        """Each text that names another is dropped or, once, replaced."""
        kept = (instead if self.names_another(text) else text for text in texts)
        return list(dict.fromkeys(filter(None, kept)))


def own_changes(
    old: PlanVersion, new: PlanVersion, squadron: str, privacy: Privacy
) -> list[Change]:
    """The reasons come from the whole plans, so that they stay true, and are then screened."""
    if new.basis.undone:
        new = replace(new, basis=replace(new.basis, undone=("an import",)))
    screened = []
    for change in plan_changes(old, new, squadron):
        if privacy.names_another(change.why):
            is_transfer = change.why.startswith("moved ")
            why = (
                "moved between squadrons" if is_transfer else "to fit in with the rest of the wing"
            )
            change = replace(change, why=why)
        screened.append(change)
    return screened


def own_state(state: WingState, squadron: str, planned_on: Iterable[str] = ()) -> WingState:
    """`planned_on` are the missions that its plan has."""
    aircraft = {tail: each for tail, each in state.aircraft.items() if each.squadron == squadron}
    served = [*planned_on, *_missions_of(aircraft, state.pins)]
    return replace(
        state,
        aircraft=aircraft,
        flown_by_tail=Counter(_only(state.flown_by_tail, aircraft)),
        flown_by_squadron=Counter(_only(state.flown_by_squadron, [squadron])),
        requirements={
            key: hours for key, hours in state.requirements.items() if key[0] == squadron
        },
        downtimes=tuple(each for each in state.downtimes if each.tail in aircraft),
        pins=tuple(each for each in state.pins if each.tail in aircraft),
        missions=own_missions(state.missions, squadron, served),
    )


def _missions_of(
    aircraft: Mapping[str, AircraftState], pins: Iterable[Pinning]
) -> list[str | None]:
    pinned = [pin.mission for pin in pins if pin.tail in aircraft]
    return [*pinned, *(each.mission for each in aircraft.values())]


def own_version(version: PlanVersion, squadron: str) -> PlanVersion:
    """A plan for reading only: it is no solution of its instance."""
    plan = _own_plan(version, squadron)
    basis = _own_basis(version.basis, squadron, plan)
    return replace(
        version,
        basis=basis,
        instance=_own_instance(version.instance, squadron, basis),
        plan=plan,
        stays=tuple(stay for stay in version.stays if stay.tail in basis.aircraft),
        decision=version.decision and replace(version.decision, reason=""),
    )


def _own_basis(basis: Basis, squadron: str, plan: Plan) -> Basis:
    aircraft = {tail: each for tail, each in basis.aircraft.items() if each.squadron == squadron}
    served = [*(each.name for each in plan.missions), *_missions_of(aircraft, basis.pins)]
    return replace(
        basis,
        aircraft=aircraft,
        flown=_only(basis.flown, aircraft),
        flown_by_squadron=_only(basis.flown_by_squadron, [squadron]),
        unconfirmed=_only(basis.unconfirmed, [squadron]),
        requirements=tuple(each for each in basis.requirements if each.squadron == squadron),
        downtimes=tuple(each for each in basis.downtimes if each.tail in aircraft),
        pins=tuple(each for each in basis.pins if each.tail in aircraft),
        cautions=tuple(each for each in basis.cautions if each.squadron == squadron),
        this_year=tuple(each for each in basis.this_year if each.squadron == squadron),
        undone=(),
        missions=own_missions(basis.missions, squadron, served),
        reserves=tuple(each for each in basis.reserves if each.squadrons == (squadron,)),
    )


def _own_instance(instance: Instance, squadron: str, basis: Basis) -> Instance:
    return replace(
        instance,
        squadrons=tuple(each for each in instance.squadrons if each.name == squadron),
        pins=tuple(pin for pin in instance.pins if pin.tail in basis.aircraft),
        fixed_entries=(),
        published=None,
        missions=(),
        reserves=(),
    )


def _own_plan(version: PlanVersion, squadron: str) -> Plan:
    """It keeps the wing's score and bound, which say how good the plan is."""
    plan, (missions, reserves) = version.plan, own_cover(version, squadron)
    squadrons = tuple(each for each in plan.squadrons if each.name == squadron)
    asked = {mission.name: mission for mission in version.instance.missions}
    uncovered = {
        "missions": sum(
            count * asked[each.name].weight_in(number)
            for each in missions
            for number, count in enumerate(each.missing, 1)
        ),
        "reserves": sum(sum(each.lacking) for each in reserves),
    }
    shortfall = to_hours(sum(sum(each.shortfall) for each in squadrons) + sum(uncovered.values()))
    return replace(
        plan,
        aircraft=tuple(row for row in plan.aircraft if row.squadron == squadron),
        squadrons=squadrons,
        shortfall_hours=shortfall,
        # The wing's least shortfall proves nothing about one squadron's share of it.
        shortfall_bound=0,
        events=tuple(
            replace(event, message="A quick method made this plan.")
            for event in plan.events
            if event.kind in ("fallback", "solver")
        ),
        pin_cost=None,
        flyability=None,
        missions=tuple(missions),
        reserves=tuple(reserves),
        uncovered={cause: to_hours(amount) for cause, amount in uncovered.items() if amount},
    )


def _only(by_name: Mapping[str, T], names: Iterable[str]) -> dict[str, T]:
    return {name: by_name[name] for name in names if name in by_name}
