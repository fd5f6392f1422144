"""The instance to solve tonight. Its period 1 is what is left of the present month or week."""

from collections.abc import Mapping, Sequence
from datetime import date
from typing import TypeAlias

from planner.errors import InputError
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Downtime
from planner.ledger.horizon import missing_figures, planned_periods
from planner.ledger.periods import Period
from planner.ledger.pins import open_pins
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.ledger.versions import PlanVersion, with_published
from planner.ledger.words import listed
from planner.model.instance import Aircraft, Instance, Squadron
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Hours, Tenths

# The days still to come of each period, by its number.
DaysAhead: TypeAlias = Mapping[int, Sequence[date]]


def next_instance(
    state: WingState, rules: WingRules, published: PlanVersion | None = None
) -> Instance:
    """Raises InputError if there are no aircraft, or no figures for the present period."""
    periods = _periods_to_plan(state, rules)
    # One past the horizon, since availability is measured at its start too.
    ahead = {n + 1: (state.period + n).days_from(state.day) for n in range(len(periods) + 1)}
    station_hours = [state.station[period].duration for period in periods]
    station_hours[0] = _share_left(station_hours[0], state)
    instance = Instance(
        name=f"{rules.name}, {state.day}",
        check=rules.check,
        docks=tuple(state.docks_in(period, rules) for period in periods),
        station_hours=tuple(seconds // SECONDS_PER_TENTH for seconds in station_hours),
        max_flight_hours=rules.max_flight_hours,
        min_residual_hours=rules.min_residual_hours,
        min_residual_work=rules.min_residual_work,
        tolerance=rules.tolerance,
        weights=rules.weights,
        squadrons=tuple(
            Squadron(
                name,
                tuple(_still_required(name, period, state) for period in periods),
                tuple(_aircraft(aircraft, state, rules, ahead) for aircraft in members),
                rules.check_of(name),
            )
            for name, members in state.squadrons.items()
        ),
        pins=tuple(open_pins(state, rules, len(periods))),
        period_names=tuple(period.name for period in periods),
        rolling=True,
    )
    return with_published(instance, published, state, rules) if published else instance


def _periods_to_plan(state: WingState, rules: WingRules) -> list[Period]:
    if not state.aircraft:
        raise InputError(f"The wing has no aircraft on record on {state.day}. Try a later --as-of.")
    if periods := planned_periods(state, rules):
        return periods
    raise InputError(
        f"{state.period.name} cannot be planned: it has no "
        f"{listed(missing_figures(state, state.period))}. Ingest tables that cover it."
    )


def _share_left(amount: int, state: WingState) -> int:
    return amount * len(state.period.days_from(state.day)) // state.period.days


def _still_required(squadron: str, period: Period, state: WingState) -> Hours:
    flown = state.flown_by_squadron[squadron] if period == state.period else 0
    return max(0, state.requirements.get((squadron, period), 0) - flown) / SECONDS_PER_HOUR


def _aircraft(
    aircraft: AircraftState, state: WingState, rules: WingRules, ahead: DaysAhead
) -> Aircraft:
    check = rules.check_of(aircraft.squadron)
    downtimes = [downtime for downtime in state.downtimes if downtime.tail == aircraft.tail]
    up = {period: _days_up(days, downtimes) for period, days in ahead.items()}
    down = frozenset(period for period, days in up.items() if not days)

    # The date of an aircraft in the station is spent: its release sets the next.
    due = aircraft.due if aircraft.available else None
    due_period = None if due is None else max(0, rules.period_of(due).since(state.period) + 1)
    if due and due_period and due_period in up:
        up[due_period] = [day for day in up[due_period] if day < due]

    hour_limits = {}
    for period in range(1, len(ahead)):
        most = _most_to_fly_now(aircraft, state, rules) if period == 1 else rules.max_flight_hours
        limit = most * len(up[period]) // len(ahead[period])
        if limit < rules.max_flight_hours and period not in down:
            hour_limits[period] = limit

    if aircraft.available:
        # Rounded down: a plan must never spend a minute that the aircraft does not have.
        hours = aircraft.residual_hours // SECONDS_PER_TENTH
        return Aircraft(aircraft.tail, hours, 0, hour_limits, {}, down, due_period)
    work = _tenths_up(aircraft.residual_work) or check.work_hours
    pace = check.max_work_per_period
    part_gone = state.day > state.period.start
    work_limits = {1: _share_left(pace, state)} if pace and part_gone else {}
    return Aircraft(aircraft.tail, 0, work, hour_limits, work_limits, down)


def _days_up(days: Sequence[date], downtimes: Sequence[Downtime]) -> Sequence[date]:
    for downtime in downtimes:
        days = [day for day in days if not downtime.day <= day <= (downtime.last_day or date.max)]
    return days


def _most_to_fly_now(aircraft: AircraftState, state: WingState, rules: WingRules) -> Tenths:
    unflown = rules.max_flight_hours - _tenths_up(state.flown_by_tail[aircraft.tail])
    days_left = (state.period.last_day - state.day).days + 1
    return max(0, min(unflown, rules.max_hours_per_day * days_left))


def _tenths_up(seconds: int) -> Tenths:
    return -(-seconds // SECONDS_PER_TENTH)
