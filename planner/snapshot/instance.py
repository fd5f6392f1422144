"""The live wing as an instance by periods. Its period 1 is what is left of the present one."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from planner.calendar.periods import Period
from planner.ledger.aircraft import AircraftState
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import (
    OWN_STATION,
    PHASE,
    Aircraft,
    Check,
    Instance,
    Squadron,
    Station,
    Visit,
)
from planner.snapshot import visits
from planner.snapshot.horizon import periods_to_plan
from planner.snapshot.missions import with_deployments
from planner.snapshot.pins import period_pins, why_overtaken
from planner.snapshot.rest_of_period import days_up, most_to_fly, rest_of_period
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Tenths, tenths_up, to_hours


def next_instance(state: WingState, rules: WingRules) -> Instance:
    """Build the instance. Raises InputError with no aircraft, or no figures for today."""
    periods = periods_to_plan(state, rules)
    instance = Instance(
        name=f"{rules.name}, {state.day}",
        check=visits.planned_check(rules, None),
        docks=_docks(periods, state, rules, OWN_STATION),
        station_hours=_station_hours(periods, state, rules, OWN_STATION),
        max_flight_hours=rules.max_flight_hours,
        min_residual_hours=rules.min_residual_hours,
        min_residual_work=rules.min_residual_work,
        tolerance=rules.tolerance,
        weights=rules.weights,
        squadrons=tuple(_squadron(name, periods, state, rules) for name in state.squadrons),
        pins=tuple(period_pins(state, rules, len(periods))),
        period_names=tuple(period.name for period in periods),
        rolling=True,
        min_flight_hours=rules.min_flight_hours,
        evenness_budget=rules.evenness_budget,
        stations=_other_stations(periods, state, rules),
        visits=visits.planned_visits(rules, list(state.squadrons)),
    )
    instance = with_deployments(instance, state, rules)
    squadrons = (_with_hours_to_fly_out(each, instance, state) for each in instance.squadrons)
    return replace(instance, squadrons=tuple(squadrons))


def _other_stations(
    periods: Sequence[Period], state: WingState, rules: WingRules
) -> tuple[Station, ...]:
    """Describe the further stations that do a visit, or the phase checks of some squadron."""
    working = state.working_stations(rules)
    visited = {visit.station for visit in rules.programme.visits.values()}
    return tuple(
        Station(
            name,
            _docks(periods, state, rules, name),
            _station_hours(periods, state, rules, name) if name in working else (),
        )
        for name in rules.programme.stations
        if name in working or name in visited
    )


def _station_hours(
    periods: Sequence[Period], state: WingState, rules: WingRules, station: str
) -> tuple[Tenths, ...]:
    """Return a station's hours in each period, with only what is left of the present one."""
    hours = (_share_left(state.figures(p, station).duration, p, state, rules) for p in periods)
    return tuple(seconds // SECONDS_PER_TENTH for seconds in hours)


def _docks(
    periods: Sequence[Period], state: WingState, rules: WingRules, station: str
) -> tuple[int, ...]:
    """The docks at each period's end: those open in the next, less those pinned to a day in it."""
    programme = rules.programme
    reserved = Counter(
        rules.period_of(pin.day)
        for pin in state.pins
        if pin.on_day and pin.on_day in rules.period_of(pin.day)
        if pin.tail in state.aircraft and not why_overtaken(pin, state, programme)
        if programme.station_for(pin.check or PHASE, state.aircraft[pin.tail].squadron) == station
    )
    return tuple(
        max(0, state.docks_open(period + 1, rules, station) - reserved[period + 1])
        for period in periods
    )


def _share_left(amount: int, period: Period, state: WingState, rules: WingRules) -> int:
    """The share of the period's working days that are still to come."""
    whole = rules.working_days.among(period.days_from(period.start))
    return amount * sum(day >= state.day for day in whole) // max(1, len(whole))


def _squadron(name: str, periods: Sequence[Period], state: WingState, rules: WingRules) -> Squadron:
    """Describe a squadron by periods, with what is left of the present requirement."""
    rest = rest_of_period(name, state, rules)
    required = [state.requirements.get((name, period), 0) for period in periods]
    # The band is of the whole period, so its last few hours are no shortfall.
    required[0] = rest.remaining - (0 if rest.is_behind else rest.out_of_reach)
    hours = tuple(seconds / SECONDS_PER_HOUR for seconds in required)
    room = (rules.tolerance[1] * rest.required - rest.flown) / SECONDS_PER_TENTH
    return Squadron(
        name,
        hours,
        tuple(_aircraft(each, periods, state, rules) for each in state.squadrons[name]),
        visits.planned_check(rules, name),
        hour_limits={1: rest.ceiling} if rest.ceiling < room else {},
        station=rules.programme.station_of(name),
    )


def _with_hours_to_fly_out(squadron: Squadron, instance: Instance, state: WingState) -> Squadron:
    """Raise period 1's requirement, within the band, to fly out its inductions."""
    needed = sum(
        hours
        for aircraft in squadron.aircraft
        if (hours := _hours_before_entry(aircraft, squadron, instance))
        <= aircraft.most_at_home(1, instance.max_flight_hours)
    )
    upper, (now, *later) = instance.tolerance[1], squadron.required_hours
    required = state.asked(squadron.name)
    room = (upper * required - state.flown_by_squadron[squadron.name]) / SECONDS_PER_TENTH
    if not instance.load_window(now)[1] < needed <= min(room, squadron.hour_limits.get(1, room)):
        return squadron
    return replace(squadron, required_hours=(to_hours(needed) / max(1, upper), *later))


def _hours_before_entry(aircraft: Aircraft, squadron: Squadron, instance: Instance) -> Tenths:
    """What it must fly at home in period 1, if it is pinned to go in at its end."""
    pins = [pin for pin in instance.pins if (pin.tail, pin.period) == (aircraft.tail, 1)]
    if any(pin.mission for pin in pins):
        return 0
    checks = {pin.visit or PHASE for pin in pins if pin.is_departure}
    to_fly = [0]
    for name in checks:
        rule: Check | Visit
        if name == PHASE:
            hours, due, rule = aircraft.residual_hours, aircraft.due_period, squadron.check
        else:
            limit = aircraft.visits[name]
            hours, due = limit.hours or 0, limit.due_period
            rule = next(visit for visit in instance.visits if visit.name == name)
        if due is None or due - rule.early_periods > 1:
            to_fly.append(hours - rule.early_hours)
    return max(to_fly)


def _aircraft(
    aircraft: AircraftState, periods: Sequence[Period], state: WingState, rules: WingRules
) -> Aircraft:
    """Describe an aircraft by periods, with a limit for each that it cannot fly all of."""
    check, tail = rules.check_of(aircraft.squadron), aircraft.tail
    # One past the horizon, since availability is measured at its start too.
    down = frozenset(
        number
        for number, period in enumerate([*periods, periods[-1] + 1], 1)
        if not days_up(tail, period.days_from(state.day), state)
    )
    hour_limits = {
        number: limit
        for number, period in enumerate(periods, 1)
        if (limit := most_to_fly(aircraft, period, state, rules)) < rules.max_flight_hours
        if number not in down
    }
    planned = Aircraft(
        tail,
        hour_limits=hour_limits,
        down=down,
        flown_hours=state.flown_by_tail[tail] // SECONDS_PER_TENTH,
        phase=(aircraft.phase - 1) % len(check.sizes) + 1,
        life_hours=_life_within_reach(aircraft, len(periods), state, rules),
        visits=visits.visit_limits(aircraft, rules.programme, state.day, state.period),
    )
    if aircraft.available:
        due = visits.due_period(aircraft.due, state.period) if aircraft.due else None
        # Rounded down: a plan must never spend a minute that the aircraft does not have.
        hours = aircraft.residual_hours // SECONDS_PER_TENTH
        return replace(planned, residual_hours=hours, due_period=due)
    if not aircraft.in_phase_check:
        # Outside a phase check it needs hours. A date that is past keeps the plan from flying them.
        return replace(planned, residual_hours=max(1, rules.min_residual_hours), due_period=0)
    work = tenths_up(aircraft.residual_work) or check.work_of(planned.phase)
    pace = check.max_work_per_period or 0
    left = _share_left(pace, state.period, state, rules)
    return replace(planned, residual_work=work, work_limits={1: left} if left < pace else {})


def _life_within_reach(
    aircraft: AircraftState, periods: int, state: WingState, rules: WingRules
) -> Tenths | None:
    """A life that could not bound even the last bank is left out, since that solves quicker."""
    life = visits.life_hours(aircraft, rules.programme)
    interval = rules.check_of(aircraft.squadron).interval_hours
    fullest = max(interval, aircraft.residual_hours // SECONDS_PER_TENTH)
    missions = (tenths_up(order.duration) for order in state.missions.values())
    most = max([rules.max_flight_hours, *missions])
    return life if life is not None and life < periods * most + fullest else None
