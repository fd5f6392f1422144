"""The live wing as the problem that tonight's plan solves, day by day."""

from collections.abc import Iterator, Sequence

from planner.calendar.periods import Period
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import WingReserve, lacking, suited
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import (
    DayAircraft,
    DayCheck,
    DayLimit,
    DayMission,
    DayPin,
    DayProblem,
    DayReserve,
    DaySquadron,
    DayStation,
    TourSpan,
    UnderWay,
)
from planner.model.instance import OWN_STATION, PHASE
from planner.snapshot import visits
from planner.snapshot.horizon import periods_to_plan
from planner.snapshot.pins import day_pin, pins_to_meet
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, tenths_up


def day_problem(state: WingState, rules: WingRules) -> DayProblem:
    """The problem, with no plan to hold on to. Raises InputError if today cannot be planned."""
    periods = periods_to_plan(state, rules)
    orders = [o for o in state.missions.values() if o.aircraft and o.day <= periods[-1].last_day]
    return DayProblem(
        today=state.day,
        first_period=state.period,
        periods=len(periods),
        working_days=rules.working_days,
        flying_days=rules.flying_days,
        squadrons=tuple(_squadron(name, periods, state, rules) for name in state.squadrons),
        stations=tuple(_stations(periods, state, rules)),
        interval_hours=rules.check.interval_hours,
        max_flight_hours=rules.max_flight_hours,
        max_hours_per_day=rules.max_hours_per_day,
        min_flight_hours=rules.min_flight_hours,
        min_residual_hours=rules.min_residual_hours,
        write_off_hours=rules.write_off_hours,
        catch_up=rules.catch_up,
        tolerance=rules.tolerance,
        weights=rules.weights,
        evenness_budget=rules.evenness_budget,
        missions=tuple(_mission(order, state) for order in orders),
        reserves=tuple(_reserve(reserve, state) for reserve in rules.reserves),
        overdue_hours=rules.overdue_hours,
        pins=tuple(_pins(len(periods), state, rules)),
    )


def _pins(periods: int, state: WingState, rules: WingRules) -> Iterator[DayPin]:
    """Yield the officer's pins that the plan has still to meet."""
    return (day_pin(pin, state, rules) for pin in pins_to_meet(state, rules, periods))


def _stations(
    periods: Sequence[Period], state: WingState, rules: WingRules
) -> Iterator[DayStation]:
    """Yield the wing's own station and then the others, with their docks and hours."""
    working = state.working_stations(rules)
    for name in (OWN_STATION, *rules.programme.stations):
        docks = (state.docks_open(period, rules, name) for period in (*periods, periods[-1] + 1))
        hours = (state.figures(period, name).duration // SECONDS_PER_TENTH for period in periods)
        yield DayStation(name, tuple(docks), tuple(hours) if name in working else ())


def _mission(order: MissionOrder, state: WingState) -> DayMission:
    """Describe a mission, with the aircraft that suit it today."""
    tails = frozenset(each.tail for each in suited(state.aircraft.values(), order))
    hours = max(1, round(order.duration / SECONDS_PER_TENTH))
    return DayMission(
        order.mission, order.day, order.end, order.aircraft, hours, order.least_periods, tails
    )


def _reserve(reserve: WingReserve, state: WingState) -> DayReserve:
    """Describe a reserve, with the aircraft that count toward it today."""
    tails = frozenset(
        each.tail
        for each in state.aircraft.values()
        if not reserve.squadrons or each.squadron in reserve.squadrons
        if not lacking(each, reserve.needs)
    )
    return DayReserve(reserve.name, reserve.hours, tails)


def _squadron(
    name: str, periods: Sequence[Period], state: WingState, rules: WingRules
) -> DaySquadron:
    """Describe a squadron, with its requirement, its checks and its aircraft."""
    required = (state.requirements.get((name, period), 0) for period in periods)
    visits = (_visit(each, name, rules) for each in rules.programme.visits.values())
    return DaySquadron(
        name=name,
        required_hours=tuple(seconds / SECONDS_PER_HOUR for seconds in required),
        aircraft=tuple(_aircraft(each, state, rules) for each in state.squadrons[name]),
        checks=(_phase_check(name, rules), *visits),
        flown_hours=state.flown_by_squadron[name] / SECONDS_PER_HOUR,
        hours_per_day=rules.squadron_hours_per_day.get(name),
        first_share=late.share if (late := state.late_starts.get(name)) else 1,
    )


def _renewed_by(check: str, squadron: str, rules: WingRules) -> tuple[str, ...]:
    """Name a check, and every phase check or visit that it clears in this squadron."""
    _, *cleared = rules.programme.renewed_by(check, rules.check_of(squadron).clears)
    return check, *(name for name in cleared if name == PHASE or name in rules.programme.visits)


def _phase_check(squadron: str, rules: WingRules) -> DayCheck:
    """Describe a squadron's phase check."""
    check, by_weeks = rules.check_of(squadron), rules.period == "week"
    return DayCheck(
        name=PHASE,
        station=rules.programme.station_of(squadron),
        renews=_renewed_by(PHASE, squadron, rules),
        sizes=check.sizes,
        pace=check.max_work_per_period,
        interval_days=7 * check.calendar_periods if by_weeks and check.calendar_periods else None,
        interval_months=None if by_weeks else check.calendar_periods,
        early_hours=check.early_hours,
        early_periods=check.early_periods,
    )


def _visit(visit: NamedCheck, squadron: str, rules: WingRules) -> DayCheck:
    """Describe a visit as this squadron has it."""
    return DayCheck(
        name=visit.name,
        station=visit.station or OWN_STATION,
        renews=_renewed_by(visit.name, squadron, rules),
        duration_days=visit.duration_days,
        interval_days=visit.terms.days,
        interval_months=visit.terms.months,
        month_end=visit.terms.month_end,
        counts_from_due=visit.terms.next_from != "done",
        early_hours=visit.early_hours,
        early_periods=visit.early_periods,
    )


def _aircraft(aircraft: AircraftState, state: WingState, rules: WingRules) -> DayAircraft:
    """Describe an aircraft as today begins: its limits, its stay, its downtime and its tour."""
    name, programme = aircraft.squadron, rules.programme
    check = rules.check_of(name)
    # Rounded down: a plan must never spend a minute that the aircraft does not have.
    hours = aircraft.residual_hours // SECONDS_PER_TENTH if aircraft.available else 0
    limits = {PHASE: DayLimit(hours, aircraft.due, check.interval_hours)}
    for visit, left in visits.planned_limits(aircraft, programme):
        if visit.is_visit:
            # One that waits for the visit which clears its phase check has nothing left to it.
            is_awaited = aircraft.waits_for_visit and PHASE in _renewed_by(visit.name, name, rules)
            to_go = 0 if is_awaited else visits.tenths_to(left, aircraft)
            limits[visit.name] = DayLimit(to_go, left.day, visits.interval_of(visit, aircraft))
    under_way = None
    if aircraft.away and aircraft.away_since:
        interval = visits.interval_of(programme.checks[aircraft.away], aircraft)
        limits.setdefault(aircraft.away, DayLimit(None, None, interval))
        under_way = UnderWay(aircraft.away, aircraft.away_since)
    elif aircraft.in_station:
        under_way = UnderWay(PHASE, aircraft.grounded_on or state.day)
    work = tenths_up(aircraft.residual_work) or check.work_of(aircraft.phase)
    down = [(d.day, state.planned_end(d)) for d in state.downtimes if d.tail == aircraft.tail]
    return DayAircraft(
        tail=aircraft.tail,
        limits=limits,
        life=visits.life_hours(aircraft, programme),
        phase=aircraft.phase,
        work=work if aircraft.in_phase_check else 0,
        under_way=under_way,
        flown=tenths_up(state.flown_by_tail[aircraft.tail]),
        down=tuple(down),
        tour=_tour_on_record(aircraft, state),
    )


def _tour_on_record(aircraft: AircraftState, state: WingState) -> TourSpan | None:
    """Return the tour that an aircraft is on: through its last day on record, or this period."""
    if (out := aircraft.deployment) is None or aircraft.is_presumed_home:
        return None
    return TourSpan(aircraft.tail, out.mission, out.day, out.last_day or state.period.last_day)
