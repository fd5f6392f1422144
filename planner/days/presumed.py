"""What is taken as done because the published plan's day for it has come.

No entry tells of an induction or a return until the next log, and the plan must not slip for that.
"""

from dataclasses import replace
from datetime import date

from planner.calendar.periods import periods_after
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import PHASE
from planner.snapshot.visits import planned_limits, time_to
from planner.units import SECONDS_PER_TENTH, Tenths


def with_write_offs(state: WingState, rules: WingRules, version: PlanVersion | None) -> WingState:
    """Take as gone in the aircraft whose published stay has come, and that are ready for it."""
    if version is None or version.basis.day > state.day:
        return state
    pinned = {pin.tail for pin in state.pins if pin not in version.basis.pins}
    terms = version, state.day, rules.programme, rules.write_off_hours
    fleet = {
        tail: aircraft if tail in pinned else as_presumed(aircraft, *terms)
        for tail, aircraft in state.aircraft.items()
    }
    return replace(state, aircraft=fleet)


def as_presumed(
    aircraft: AircraftState,
    version: PlanVersion,
    today: date,
    programme: Programme,
    write_off_hours: Tenths,
) -> AircraftState:
    """Return an aircraft as gone in if the plan's day for that has come, and it is ready."""
    stay = version.coming_stay(aircraft)
    if stay is None or aircraft.in_station or aircraft.away:
        return aircraft
    if stay.check != PHASE:
        return _before_a_visit(aircraft, stay, version.basis, today, programme, write_off_hours)
    then = version.basis.aircraft[aircraft.tail]
    has_come = stay.start <= today or (then.written_off and then.releases == aircraft.releases)
    few = aircraft.residual_hours <= write_off_hours * SECONDS_PER_TENTH
    is_due_in = aircraft.available and few and has_come
    return replace(aircraft, written_off=True) if is_due_in else aircraft


def with_returns(state: WingState, version: PlanVersion | None) -> WingState:
    """Take as home the aircraft whose published tours have ended."""
    if version is None or version.basis.day > state.day:
        return state
    back: dict[str, AircraftState] = {}
    for tour in version.tours:
        aircraft = state.aircraft.get(tour.tail)
        if aircraft and (out := aircraft.deployment) and out.last_day is None:
            is_this_tour = out.mission == tour.mission and out.day <= (tour.end or date.max)
            was_known = version.basis.aircraft[tour.tail].deployment == out
            if is_this_tour and tour.covers(state.day):
                back.pop(tour.tail, None)
            elif is_this_tour and was_known and tour.start <= state.day:
                back[tour.tail] = replace(aircraft, is_presumed_home=True)
    for tail, aircraft in state.aircraft.items():
        then = version.basis.aircraft.get(tail)
        if then and then.is_presumed_home and then.deployment == aircraft.deployment:
            back[tail] = replace(aircraft, is_presumed_home=True)
    return replace(state, aircraft={**state.aircraft, **back}) if back else state


def _before_a_visit(
    aircraft: AircraftState,
    stay: Stay,
    basis: Basis,
    today: date,
    programme: Programme,
    write_off_hours: Tenths,
) -> AircraftState:
    """No entry tells of a departure until the next log, and the visit must not slip for that."""
    limits = planned_limits(aircraft, programme)
    visit, left = next((pair for pair in limits if pair[0].name == stay.check), (None, None))
    if visit is None or left is None or not visit.is_visit:
        return aircraft
    hours = time_to(left, aircraft)
    slack = (visit.early_hours + write_off_hours) * SECONDS_PER_TENTH
    opens = left.day and periods_after(left.day, -1 - visit.early_periods, basis.period.length)
    is_open = (hours is not None and hours <= slack) or (opens or date.max) < stay.start
    has_flown_since = (aircraft.last_flown_on or date.min) > stay.start
    if stay.start <= today and is_open and not has_flown_since:
        return replace(aircraft, away=visit.name, away_since=stay.start, is_presumed_away=True)
    cleared = basis.renewed_by(visit.name, aircraft.squadron)
    is_soon = stay.start <= (basis.period_of(today) + 1).last_day
    if is_open and is_soon and PHASE in cleared and not aircraft.available:
        return replace(aircraft, waits_for_visit=True)
    return aircraft
