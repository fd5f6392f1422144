"""Visits and life limits between the ledger's days and the plan's periods."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date

from planner.calendar.periods import DAY, Period, PeriodLength
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck, Programme
from planner.ledger.left import Left, left_of
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE, Check, Visit, VisitLimit
from planner.model.instance_schema import MAX_HOURS
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Seconds, Tenths, to_tenths

_DAYS_IN: dict[PeriodLength, float] = {"month": 365.25 / 12, "week": 7}
# A visit that is so little longer than whole periods is planned as those periods.
_SPARE_DAYS: dict[PeriodLength, int] = {"month": 2, "week": 0}
# It also begins on a working day, and months differ. So it may end this far into the next period.
GRACE_DAYS: dict[PeriodLength, int] = {"month": 7, "week": 2}


def planned_check(rules: WingRules, squadron: str | None) -> Check:
    """A phase check as the solver knows it, which clears only visits. None is the wing's."""
    check = rules.check if squadron is None else rules.check_of(squadron)
    cleared = rules.programme.cleared_by(PHASE, check.clears)
    return replace(check, clears=tuple(name for name in cleared if name in rules.programme.visits))


def planned_visits(rules: WingRules, squadrons: list[str]) -> tuple[Visit, ...]:
    """Describe each visit as an instance by periods has it."""
    return tuple(_visit(check, rules, squadrons) for check in rules.programme.visits.values())


def periods_away(visit: NamedCheck, length: PeriodLength) -> int:
    """Return the whole periods that a visit takes in an instance."""
    return max(1, math.ceil((visit.duration_days - _SPARE_DAYS[length]) / _DAYS_IN[length]))


def last_day_away(visit: NamedCheck, start: date) -> date:
    """Return the last day of a visit that begins on this day."""
    return start + (visit.duration_days - 1) * DAY


def expected_back(aircraft: AircraftState, programme: Programme, today: date) -> date | None:
    """The last day of the visit that it is on. One that has run over is expected to end today."""
    if not (aircraft.away and aircraft.away_since):
        return None
    return max(today, last_day_away(programme.checks[aircraft.away], aircraft.away_since))


def periods_left(last_day: date, present: Period) -> int:
    """Count the periods, the present one included, that a visit under way still takes."""
    counted_to = Period.holding(last_day - GRACE_DAYS[present.length] * DAY, present.length)
    return max(1, counted_to.since(present) + 1)


def planned_limits(
    aircraft: AircraftState, programme: Programme
) -> Iterator[tuple[NamedCheck, Left]]:
    """The visits and life limits that a plan keeps to: those with a limit on record."""
    for check in programme.planned:
        left = left_of(aircraft, check) if check.applies_to(aircraft.squadron) else None
        if left and (left.hours, left.landings, left.day) != (None, None, None):
            yield check, left


def time_to(left: Left, aircraft: AircraftState) -> Seconds | None:
    """The flying that reaches a limit. Landings count at the aircraft's own rate so far."""
    limits = [] if left.hours is None else [left.hours]
    if left.landings is not None:
        has_flown = aircraft.flown and aircraft.landings
        each = aircraft.flown / aircraft.landings if has_flown else SECONDS_PER_HOUR
        limits.append(int(left.landings * each))
    return max(0, min(limits)) if limits else None


def tenths_to(left: Left, aircraft: AircraftState) -> Tenths | None:
    """The flying that reaches a limit, in the whole tenths that a plan may spend."""
    hours = time_to(left, aircraft)
    return None if hours is None else _tenths(hours)


def interval_of(visit: NamedCheck, aircraft: AircraftState) -> Tenths | None:
    """The flying that a visit gives an aircraft each time, by its hours and its landings."""
    hours = visit.terms.hours and visit.terms.hours * SECONDS_PER_TENTH
    return tenths_to(Left(hours, visit.terms.landings, None), aircraft)


def bank(aircraft: AircraftState, programme: Programme, today: date) -> Seconds:
    """The hours that it can fly before its phase check, a visit or the end of its life."""
    if not aircraft.available or aircraft.away or (aircraft.due or date.max) <= today:
        return 0
    hours = aircraft.residual_hours
    for _, left in planned_limits(aircraft, programme):
        limit = 0 if (left.day or date.max) <= today else time_to(left, aircraft)
        hours = hours if limit is None else min(hours, limit)
    return hours if hours >= SECONDS_PER_TENTH else 0


def visit_limits(
    aircraft: AircraftState, programme: Programme, today: date, present: Period
) -> dict[str, VisitLimit]:
    """Return, by name, what an aircraft has left until each visit, in periods and tenths."""
    limits = {}
    for check, left in planned_limits(aircraft, programme):
        if check.is_visit:
            due = due_period(left.day, present) if left.day else None
            limits[check.name] = VisitLimit(tenths_to(left, aircraft), due)
    if aircraft.away and (last_day := expected_back(aircraft, programme, today)):
        limit = limits.get(aircraft.away, VisitLimit())
        limits[aircraft.away] = replace(limit, periods_left=periods_left(last_day, present))
    return limits


def life_hours(aircraft: AircraftState, programme: Programme) -> Tenths | None:
    """Return the hours that an aircraft has to its airframe's nearest life limit, if it has any."""
    limits = planned_limits(aircraft, programme)
    lives = (time_to(left, aircraft) for check, left in limits if check.ends_service)
    return min((_tenths(life) for life in lives if life is not None), default=None)


def due_period(due: date, present: Period) -> int:
    """The plan's number for the period of a due date. 0 is any that is over."""
    return max(0, Period.holding(due, present.length).since(present) + 1)


def _tenths(duration: Seconds) -> Tenths:
    # Rounded down: a plan must never spend a minute that the aircraft does not have.
    return min(duration // SECONDS_PER_TENTH, to_tenths(MAX_HOURS))


def _visit(check: NamedCheck, rules: WingRules, squadrons: list[str]) -> Visit:
    """Describe a visit by periods, with what it clears in every squadron that it is for."""
    programme, terms, length = rules.programme, check.terms, rules.period
    periods = periods_away(check, length)
    calendar_periods = None
    if intervals := [
        n for n in (terms.days, terms.months and terms.months * _DAYS_IN["month"]) if n
    ]:
        # From the real release, which may come early in the period that the plan counts it in.
        from_start = (check.duration_days + min(intervals)) / _DAYS_IN[length]
        calendar_periods = max(1, int(from_start) - periods)
    # By way of the phase check, it clears what that does in every squadron that it is for.
    phase_checks = [rules.check_of(name) for name in squadrons if check.applies_to(name)]
    cleared = [programme.renewed_by(check.name, each.clears)[1:] for each in phase_checks]
    clears = [n for n in (PHASE, *programme.visits) if cleared and all(n in c for c in cleared)]
    return Visit(
        name=check.name,
        station=check.station or "",
        periods=periods,
        interval_hours=terms.hours,
        calendar_periods=calendar_periods,
        early_hours=check.early_hours,
        early_periods=check.early_periods,
        clears=tuple(clears),
    )
