"""What tonight's replan holds on to of the plan that the squadrons have.

An aircraft moves only at a period's end, so being a little off plan just then would move it by a
whole period, and others after it. Two allowances absorb that: a few last hours are written off, and
a check may run a day or two into the next period.
"""

from collections.abc import Collection
from dataclasses import replace
from datetime import date

from planner.days.basis import Basis
from planner.days.published_tours import fixed_tours, with_stand_ins
from planner.days.stay import Stay
from planner.days.versions import PlanVersion, hours_left, moves_made, visits_to_come
from planner.ledger.aircraft import AircraftState
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import (
    OWN_STATION,
    PHASE,
    Aircraft,
    Instance,
    Pin,
    PlannedVisit,
    Published,
    PublishedAircraft,
)
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import due_period, planned_limits, time_to
from planner.units import SECONDS_PER_TENTH

OVERRUN_DAYS = 2


def with_write_offs(state: WingState, rules: WingRules, version: PlanVersion | None) -> WingState:
    """Take as gone in the aircraft whose published stay has come, and that are ready for it."""
    if version is None or version.basis.day > state.day:
        return state
    next_flying_day = rules.flying_days.first_from(state.day)
    pinned = {pin.tail for pin in state.pins if pin not in version.basis.pins}

    def as_published(aircraft: AircraftState) -> AircraftState:
        stay = version.coming_stay(aircraft)
        if stay is None or aircraft.in_station or aircraft.away or aircraft.tail in pinned:
            return aircraft
        has_come = stay.start <= next_flying_day
        if stay.check != PHASE:
            return _before_a_visit(aircraft, stay, has_come, state, rules)
        few = aircraft.residual_hours <= rules.write_off_hours * SECONDS_PER_TENTH
        is_due_in = aircraft.available and few and has_come
        return replace(aircraft, written_off=True) if is_due_in else aircraft

    fleet = {tail: as_published(aircraft) for tail, aircraft in state.aircraft.items()}
    return replace(state, aircraft=fleet)


def with_returns(state: WingState, version: PlanVersion | None) -> WingState:
    """Take as home the aircraft that the published plan has brought back for this period.

    No entry tells of that in the night that a period begins, and the rotation must not slip.
    """
    if version is None or version.basis.day > state.day:
        return state
    number, back = version.basis.number_of(state.day), {}
    for row in version.plan.aircraft if number <= version.instance.periods else ():
        aircraft = state.aircraft.get(row.tail)
        if aircraft and (out := aircraft.deployment) and out.last_day is None:
            was_known = version.basis.aircraft[row.tail].deployment == out
            if was_known and out.day < state.period.start and row.mission_in(number) != out.mission:
                back[row.tail] = replace(aircraft, is_presumed_home=True)
    return replace(state, aircraft={**state.aircraft, **back}) if back else state


def _before_a_visit(
    aircraft: AircraftState, stay: Stay, has_come: bool, state: WingState, rules: WingRules
) -> AircraftState:
    """No entry tells of a departure until the next log, and the visit must not slip for that."""
    limits = planned_limits(aircraft, rules.programme)
    visit, left = next((pair for pair in limits if pair[0].name == stay.check), (None, None))
    if visit is None or left is None or not visit.is_visit:
        return aircraft
    hours = time_to(left, aircraft)
    slack = (visit.early_hours + rules.write_off_hours) * SECONDS_PER_TENTH
    is_open = (hours is not None and hours <= slack) or (
        left.day is not None and due_period(left.day, state.period) - visit.early_periods <= 1
    )
    has_flown_since = (aircraft.last_flown_on or date.min) > stay.start
    if has_come and is_open and not has_flown_since:
        return replace(aircraft, away=visit.name, away_since=stay.start, is_presumed_away=True)
    cleared = rules.programme.cleared_by(visit.name, rules.check_of(aircraft.squadron).clears)
    is_soon = stay.start <= (state.period + 1).last_day
    if is_open and is_soon and PHASE in cleared and not aircraft.available:
        return replace(aircraft, waits_for_visit=True)
    return aircraft


def with_published(
    instance: Instance, version: PlanVersion, state: WingState, rules: WingRules
) -> Instance:
    """Add the published plan to an instance, and fix the entries and tours too near to move."""
    elapsed = state.period.since(version.basis.period)
    reach = min(version.instance.periods - elapsed, instance.periods)
    missed = missed_inductions(version, state)
    # With an induction so long overdue, the wing has not been flying to that plan.
    if elapsed < 0 or reach < 1 or any(periods > 1 for periods in missed.values()):
        return instance
    applying = {aircraft.tail: aircraft.visits for aircraft in instance.aircraft}
    rows = {
        row.tail: _still_to_come(row, version.basis, state, reach, applying[row.tail])
        for row in version.plan.aircraft
        if row.tail in state.aircraft
    }
    rows = with_stand_ins(rows, version.basis, state)
    pinned = {pin.tail for pin in instance.pins if pin.is_departure}
    fixed = tuple(
        Pin(tail, period, visit=visit)
        for tail, row in rows.items()
        for visit, period in (*((None, entry) for entry in row.entries), *row.visits)
        # An aircraft enters at the end of its period.
        if ((state.period + (period - 1)).last_day - state.day).days < rules.fixed_days
        and tail not in pinned
    )
    fixed += tuple(fixed_tours(rows, instance, state, rules.fixed_days))
    held = replace(instance, published=Published(reach, rows, rules.min_gain), fixed_entries=fixed)
    for station in state.working_stations(rules):
        held = _with_overrun(held, station, state, rules)
    return held


def missed_inductions(version: PlanVersion, state: WingState) -> dict[str, int]:
    """The aircraft that did not enter as planned, with how many periods ago that was."""
    missed = {}
    for row in version.plan.aircraft:
        if now := state.aircraft.get(row.tail):
            entered, _ = moves_made(version.basis.aircraft[row.tail], now)
            for entry in row.entries[entered : entered + 1]:
                missed[row.tail] = state.period.since(version.period(entry))
    return {tail: periods for tail, periods in missed.items() if periods > 0}


def _with_overrun(instance: Instance, station: str, state: WingState, rules: WingRules) -> Instance:
    """Lend period 1 the first days of period 2, if that is all that its releases lack."""
    assert instance.published
    rows, following = instance.published.aircraft, state.period + 1
    days = len(rules.working_days.among(following.days_from(following.start)))
    if instance.periods < 2 or not days:
        return instance
    others = {each.name: each for each in instance.stations}
    now, then, *later = others[station].hours if station else instance.station_hours
    own = {a.tail for s in instance.squadrons if s.station == station for a in s.aircraft}

    def is_leaving(aircraft: Aircraft) -> bool:
        return aircraft.tail in own and aircraft.tail in rows and 1 in rows[aircraft.tail].exits

    def stretched(aircraft: Aircraft, pace: int) -> Aircraft:
        limit = aircraft.work_limits.get(1, pace)
        if (
            is_leaving(aircraft)
            and 0 < aircraft.residual_work - limit <= pace * OVERRUN_DAYS / days
        ):
            return replace(aircraft, work_limits={1: min(pace, aircraft.residual_work)})
        return aircraft

    lacking = max(0, sum(a.residual_work for a in instance.aircraft if is_leaving(a)) - now)
    if lacking > then * OVERRUN_DAYS / days:
        return instance
    squadrons = (
        replace(
            s, aircraft=tuple(stretched(a, s.check.max_work_per_period or 0) for a in s.aircraft)
        )
        for s in instance.squadrons
    )
    hours = now + lacking, then - lacking, *later
    if station == OWN_STATION:
        return replace(instance, station_hours=hours, squadrons=tuple(squadrons))
    others[station] = replace(others[station], hours=hours)
    return replace(instance, stations=tuple(others.values()), squadrons=tuple(squadrons))


def _still_to_come(
    row: AircraftPlan, basis: Basis, state: WingState, reach: int, visits: Collection[str]
) -> PublishedAircraft:
    elapsed, now = state.period.since(basis.period), state.aircraft[row.tail]
    entered, left = moves_made(basis.aircraft[row.tail], now)
    moves = sorted(
        [(period, True) for period in row.entries[entered:]]
        + [(period, False) for period in row.exits[left:]]
    )
    entries: list[int] = []
    exits: list[int] = []
    earliest = 1
    for period, enters in moves:
        # A move that is overdue is still to come, as soon as it can.
        tonight = max(period - elapsed, earliest)
        if tonight <= reach:
            (entries if enters else exits).append(tonight)
        earliest = tonight + 1
    hours = hours_left(row, basis, state.period, state.flown_by_tail[row.tail])
    leaves = (
        PlannedVisit(name, max(1, period - elapsed))
        for name, period in visits_to_come(row, basis.aircraft[row.tail], now)
        if name in visits and period - elapsed <= reach
    )
    missions = row.missions[elapsed:][:reach]
    serves = missions if any(missions) else ()
    return PublishedAircraft(tuple(entries), tuple(exits), hours[:reach], tuple(leaves), serves)
