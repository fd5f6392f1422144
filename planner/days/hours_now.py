"""An aircraft's planned hours as they now stand: less what it has flown, and cut to its record."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import Period
from planner.days.stays_now import StayNow
from planner.days.versions import PlanVersion, hours_left
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.entries import Downtime
from planner.model.instance import PHASE, Check
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import interval_of, planned_limits, tenths_to
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths, tenths_up

CutCause: TypeAlias = Literal["down", "limit"]


class Cut(NamedTuple):
    """Hours of one period that the plan gives an aircraft, and that its record rules out."""

    period: Period
    # What is left of the plan's hours, and how many of those it can fly.
    planned: Tenths
    allowed: Tenths
    cause: CutCause


@dataclass(frozen=True, slots=True)
class HoursNow:
    """An aircraft's row of a plan with only what is still to do, and what was cut from it."""

    # Its periods keep the plan's numbers, and those that are over hold nothing.
    row: AircraftPlan
    cuts: tuple[Cut, ...]


class _Limit(NamedTuple):
    check: str
    # None where it has no such limit.
    left: Tenths | None
    day: date | None
    interval: Tenths | None


@dataclass(frozen=True, slots=True)
class AircraftFacts:
    """What the record says of one aircraft today, which its planned hours must fit."""

    aircraft: AircraftState
    today: date
    flown_in_period: Seconds
    stays: Sequence[StayNow]
    downtimes: Sequence[Downtime]
    phase_check: Check
    programme: Programme


def hours_now(row: AircraftPlan, version: PlanVersion, record: AircraftFacts) -> HoursNow:
    """Reconcile an aircraft's row of a plan that covers today with its record."""
    basis, present = version.basis, version.basis.period_of(record.today)
    past = present.since(basis.period)
    limits = [(limit, _renewals(limit, record)) for limit in _limits(record)]
    flown, cuts = [0] * past, []
    left = hours_left(row, basis, present, record.flown_in_period)
    for (period, last_day), planned in zip(_periods_from(present, len(left)), left, strict=True):
        in_days = in_limits = planned
        if planned and record.downtimes:
            in_days = _room_in_days(planned, period, row, version, record)
        if planned:
            days = max(record.today, period.start), last_day
            in_limits = _room_in_limits(planned, days, sum(flown), limits)
        flown.append(min(in_days, in_limits))
        if flown[-1] < planned:
            cuts.append(
                Cut(period, planned, flown[-1], "down" if in_days <= in_limits else "limit")
            )
    done = _work_done(basis.aircraft[row.tail], record.aircraft, record.phase_check)
    still_to_do = replace(
        row,
        flown=tuple(flown),
        on_missions=tuple(map(min, row.on_missions, flown)),
        worked=tuple(_work_left(row.worked, done, past)),
    )
    return HoursNow(still_to_do, tuple(cuts))


@lru_cache(maxsize=4)
def _periods_from(first: Period, count: int) -> list[tuple[Period, date]]:
    """List so many periods with their last days, which every aircraft of a wing asks for."""
    return [(first + offset, (first + offset).last_day) for offset in range(count)]


def _limits(record: AircraftFacts) -> Iterator[_Limit]:
    """Yield each limit that a plan keeps to. A visit under way leaves nothing until it ends."""
    aircraft = record.aircraft
    hours = aircraft.residual_hours // SECONDS_PER_TENTH if aircraft.available else 0
    yield _Limit(PHASE, hours, aircraft.due, record.phase_check.interval_hours)
    for check, left in planned_limits(aircraft, record.programme):
        yield _Limit(check.name, tenths_to(left, aircraft), left.day, interval_of(check, aircraft))
    if aircraft.away:
        yield _Limit(aircraft.away, 0, None, None)


def _renewals(limit: _Limit, record: AircraftFacts) -> list[date]:
    """List the last days of the stays that renew a limit."""
    renewed_by, clears = record.programme.renewed_by, record.phase_check.clears
    renewing = (stay for stay in record.stays if limit.check in renewed_by(stay.check, clears))
    return sorted(end for stay in renewing if (end := stay.soonest_end(record.today)))


def _room_in_limits(
    planned: Tenths,
    days: tuple[date, date],
    flown_before: Tenths,
    limits: Sequence[tuple[_Limit, Sequence[date]]],
) -> Tenths:
    """Return how many hours between two days fit in the limits, as the stays renew them."""
    room, (first_day, last_day) = planned, days
    for limit, renewals in limits:
        if times := bisect_left(renewals, last_day):
            if limit.left is not None and limit.interval:
                room = min(room, limit.left + times * limit.interval - flown_before)
        elif limit.day and limit.day <= first_day:
            return 0
        elif limit.left is not None:
            room = min(room, limit.left - flown_before)
    return max(0, room)


def _room_in_days(
    planned: Tenths, period: Period, row: AircraftPlan, version: PlanVersion, record: AircraftFacts
) -> Tenths:
    """Return how many of a period's hours fit in its days, if it has lost any since the plan."""
    basis = version.basis
    new = [each for each in record.downtimes if each not in basis.downtimes]
    if not new:
        return planned
    days = period.days_from(record.today)
    if not row.mission_in(basis.number_of(period.start)):
        days = basis.flying_days.among(days) or days
    known = [each for each in basis.downtimes if each.tail == row.tail]
    if not any(_is_down(new, day) and not _is_down(known, day) for day in days):
        return planned
    docked = [stay for stay in record.stays if stay.has_begun]
    free = sum(
        not (_is_down(record.downtimes, day) or any(stay.covers(day) for stay in docked))
        for day in days
    )
    a_day = basis.daily_limits.max_hours_per_day if basis.daily_limits else planned
    return min(planned, free * a_day)


def _is_down(downtimes: Sequence[Downtime], day: date) -> bool:
    return any(each.day <= day <= (each.last_day or date.max) for each in downtimes)


def work_to_do(aircraft: AircraftState, phase_check: Check, later: int) -> Tenths:
    """Return the work left of an aircraft's next phase check, or of the one so many after it."""
    under_way = 0 if later else tenths_up(aircraft.residual_work)
    return under_way or phase_check.work_of(aircraft.phase + later)


def _work_done(then: AircraftState, now: AircraftState, phase_check: Check) -> Tenths:
    """Return the work on phase checks that lies between two states. A release ends a check's."""
    ended = max(0, now.releases - then.releases)
    begun = sum(work_to_do(then, phase_check, later) for later in range(ended + now.grounded))
    return max(0, begun - tenths_up(now.residual_work))


def _work_left(worked: Sequence[Tenths], done: Tenths, past: int) -> Iterator[Tenths]:
    """Take work that is done off the earliest periods. What past ones have left is to do now."""
    carried = 0
    for index, planned in enumerate(worked):
        left, done = max(0, planned - done), max(0, done - planned)
        carried += left
        yield 0 if index < past else carried
        carried *= index < past
