"""One squadron's state, plan and changes, each built from only what it may see.

Every field is named here, so one that is added to the wing's state or its plan stays hidden until
somebody decides otherwise.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import TypeVar

from planner.days.basis import Basis
from planner.days.versions import Decision, PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Pinning
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import Instance
from planner.model.plan import Event, Plan
from planner.reports.diff import Change, plan_changes
from planner.reports.figures.wing_view import WingView
from planner.reports.missions.own import own_cover, own_missions
from planner.units import to_hours

T = TypeVar("T")


def own_state(state: WingState, squadron: str, planned_on: Iterable[str] = ()) -> WingState:
    """The wing as a squadron may see it. `planned_on` are the missions that its plan has."""
    aircraft = {tail: each for tail, each in state.aircraft.items() if each.squadron == squadron}
    served = [*planned_on, *_missions_of(aircraft, state.pins)]
    return WingState(
        day=state.day,
        period=state.period,
        aircraft=aircraft,
        flown_by_tail=Counter(_only(state.flown_by_tail, aircraft)),
        flown_by_squadron=Counter(_only(state.flown_by_squadron, [squadron])),
        requirements={key: h for key, h in state.requirements.items() if key[0] == squadron},
        station=state.station,
        downtimes=tuple(each for each in state.downtimes if each.tail in aircraft),
        pins=tuple(each for each in state.pins if each.tail in aircraft),
        other_stations=state.other_stations,
        missions=own_missions(state.missions, squadron, served),
        usual_repairs=_only(state.usual_repairs, aircraft),
        late_starts=_only(state.late_starts, [squadron]),
    )


def own_view(whole: WingView, state: WingState, rules: WingRules, squadron: str) -> WingView:
    """A squadron's part of a live view. Its stays keep the docks that the whole wing gives them."""
    version = whole.version if whole.version and whole.version.has_squadron(squadron) else None
    version = version and own_version(version, squadron)
    own = own_state(state, squadron, version.basis.missions if version else ())
    schedule = whole.schedule and whole.schedule.of_tails(own.aircraft)
    stays = tuple(stay for stay in whole.stays if stay.tail in own.aircraft)
    return replace(WingView.live(own, rules, version, schedule), stays=stays)


def own_version(version: PlanVersion, squadron: str) -> PlanVersion:
    """A squadron's part of a plan. It is for reading only, and is no solution of its instance."""
    plan, decision = _own_plan(version, squadron), version.decision
    basis = _own_basis(version.basis, squadron, plan)
    return PlanVersion(
        id=version.id,
        made_at=version.made_at,
        basis=basis,
        instance=_own_instance(version.instance, squadron, basis),
        plan=plan,
        previous_id=version.previous_id,
        clock_reached=version.clock_reached,
        stays=tuple(stay for stay in version.stays if stay.tail in basis.aircraft),
        decision=decision and Decision(decision.state, decision.who, decision.at),
        spans=tuple(span for span in version.spans if span.tail in basis.aircraft),
    )


def own_changes(old: PlanVersion, new: PlanVersion, squadron: str) -> list[Change]:
    """What changed for a squadron. No reason names another, nor the one that an aircraft joined."""

    def is_transfer(change: Change) -> bool:
        return change.kind == "fleet" and all(change.tail in v.basis.aircraft for v in (old, new))

    return [
        replace(each, why="moved between squadrons") if is_transfer(each) else each
        for each in plan_changes(old, new, squadron)
    ]


def _undone(basis: Basis) -> tuple[str, ...]:
    """That an import was undone, but not which: another squadron may have sent it."""
    return ("an import",) if basis.undone else ()


def _missions_of(
    aircraft: Mapping[str, AircraftState], pins: Iterable[Pinning]
) -> list[str | None]:
    pinned = [pin.mission for pin in pins if pin.tail in aircraft]
    return [*pinned, *(each.mission for each in aircraft.values())]


def _own_basis(basis: Basis, squadron: str, plan: Plan) -> Basis:
    aircraft = {tail: each for tail, each in basis.aircraft.items() if each.squadron == squadron}
    served = [*(each.name for each in plan.missions), *_missions_of(aircraft, basis.pins)]
    limits = basis.daily_limits
    a_day = _only(limits.squadron_hours_per_day, [squadron]) if limits else {}
    return Basis(
        day=basis.day,
        period=basis.period,
        aircraft=aircraft,
        flown=_only(basis.flown, aircraft),
        flown_by_squadron=_only(basis.flown_by_squadron, [squadron]),
        unconfirmed=_only(basis.unconfirmed, [squadron]),
        requirements=tuple(each for each in basis.requirements if each.squadron == squadron),
        station=basis.station,
        downtimes=tuple(each for each in basis.downtimes if each.tail in aircraft),
        pins=tuple(each for each in basis.pins if each.tail in aircraft),
        cautions=tuple(each for each in basis.cautions if each.squadron == squadron),
        working_days=basis.working_days,
        flying_days=basis.flying_days,
        usual_docks=basis.usual_docks,
        open_docks=basis.open_docks,
        this_year=tuple(each for each in basis.this_year if each.squadron == squadron),
        undone=_undone(basis),
        late_starts=_only(basis.late_starts, [squadron]),
        programme=basis.programme,
        other_stations=basis.other_stations,
        other_docks=basis.other_docks,
        phase_clears=_only(basis.phase_clears, [squadron]),
        missions=own_missions(basis.missions, squadron, served),
        reserves=tuple(each for each in basis.reserves if each.squadrons == (squadron,)),
        usual_repairs=tuple(each for each in basis.usual_repairs if each.tail in aircraft),
        first_month=basis.first_month,
        outlook=basis.outlook and basis.outlook.as_seen_by(squadron),
        daily_limits=limits and replace(limits, squadron_hours_per_day=a_day),
    )


def _own_instance(instance: Instance, squadron: str, basis: Basis) -> Instance:
    return Instance(
        name=instance.name,
        check=instance.check,
        docks=instance.docks,
        station_hours=instance.station_hours,
        max_flight_hours=instance.max_flight_hours,
        min_residual_hours=instance.min_residual_hours,
        min_residual_work=instance.min_residual_work,
        tolerance=instance.tolerance,
        weights=instance.weights,
        squadrons=tuple(each for each in instance.squadrons if each.name == squadron),
        pins=tuple(pin for pin in instance.pins if pin.tail in basis.aircraft),
        period_names=instance.period_names,
        min_flight_hours=instance.min_flight_hours,
        stations=instance.stations,
        visits=instance.visits,
        overdue_hours=instance.overdue_hours,
    )


def _own_plan(version: PlanVersion, squadron: str) -> Plan:
    """A squadron's figures, with the wing's score and bound, which say how good the plan is."""
    plan, (missions, reserves) = version.plan, own_cover(version, squadron)
    squadrons = tuple(each for each in plan.squadrons if each.name == squadron)
    asked = {mission.name: mission for mission in version.instance.missions}
    uncovered = {
        "missions": sum(sum(each.shortfall_by_period(asked[each.name])) for each in missions),
        "reserves": sum(sum(each.lacking) for each in reserves),
    }
    shortfall = sum(sum(each.shortfall) for each in squadrons) + sum(uncovered.values())
    return Plan(
        method=plan.method,
        objective=plan.objective,
        bound=plan.bound,
        shortfall_hours=to_hours(shortfall),
        # The wing's least shortfall proves nothing about one squadron's share of it.
        shortfall_bound=0,
        seconds=plan.seconds,
        aircraft=tuple(row for row in plan.aircraft if row.squadron == squadron),
        squadrons=squadrons,
        events=tuple(
            Event(event.kind, event.period, "A quick method made this plan.")
            for event in plan.events
            if event.kind in ("fallback", "solver")
        ),
        missions=tuple(missions),
        reserves=tuple(reserves),
        uncovered={cause: to_hours(amount) for cause, amount in uncovered.items() if amount},
    )


def _only(by_name: Mapping[str, T], names: Iterable[str]) -> dict[str, T]:
    return {name: by_name[name] for name in names if name in by_name}
