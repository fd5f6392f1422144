"""An aircraft's planned hours as they now stand: less what it has flown, and cut to its record."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from planner.calendar.periods import DAY, Period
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
# A first day and a last one.
_Span: TypeAlias = tuple[date, date]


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
    # The last day out that is assumed, if it is down until further notice.
    usual_repair: date | None
    phase_check: Check
    programme: Programme


def hours_now(row: AircraftPlan, version: PlanVersion, record: AircraftFacts) -> HoursNow:
    """Reconcile an aircraft's row of a plan that covers today with its record."""
    basis, present = version.basis, version.basis.period_of(record.today)
    past = present.since(basis.period)
    limits = [(limit, _renewals(limit, record)) for limit in _limits(record)]
    flown, cuts = [0] * past, []
    left = hours_left(row, basis, present, record.flown_in_period)
    down, was_down = _days_down(record, version), _days_planned_down(row.tail, version)
    docked = [(stay.start, stay.end) for stay in record.stays if stay.has_begun and stay.end]
    is_moved = any(stay.is_off_plan for stay in record.stays)
    for (period, last_day), planned in zip(_periods_from(present, len(left)), left, strict=True):
        allowed, is_down = planned, False
        if planned and (down or is_moved):
            days = _days_to_fly(period, row, version, record.today)
            is_down = any(_covers(down, day) and not _covers(was_down, day) for day in days)
            if is_down or (is_moved and any(_covers(docked, day) for day in days)):
                free = sum(not _covers([*down, *docked], day) for day in days)
                a_day = basis.daily_limits.max_hours_per_day if basis.daily_limits else planned
                allowed = min(planned, free * a_day)
        is_down = is_down and allowed < planned
        if allowed:
            span = max(record.today, period.start), last_day
            allowed = _room_in_limits(allowed, span, sum(flown), limits)
        flown.append(allowed)
        if allowed < planned:
            cuts.append(Cut(period, planned, allowed, "down" if is_down else "limit"))
    done = _work_done(basis.aircraft[row.tail], record.aircraft, record.phase_check)
    worked = _work_by_days(version, record) if is_moved else _work_left(row.worked, done, past)
    still_to_do = replace(
        row,
        flown=tuple(flown),
        on_missions=tuple(map(min, row.on_missions, flown)),
        worked=tuple(worked),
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


def _days_to_fly(
    period: Period, row: AircraftPlan, version: PlanVersion, today: date
) -> list[date]:
    """List the days left in a period on which an aircraft could fly, if nothing held it."""
    days, basis = period.days_from(today), version.basis
    is_deployed = row.mission_in(basis.number_of(period.start))
    return days if is_deployed else basis.flying_days.among(days) or days


def _days_down(record: AircraftFacts, version: PlanVersion) -> list[_Span]:
    """List an aircraft's downtimes. One with no end lasts for a usual repair.

    If the plan did not know of that one, it also takes the rest of its period: no hours are shown
    for a broken aircraft until a plan has chosen them.
    """
    spans = []
    for each in record.downtimes:
        last = each.last_day or record.usual_repair or date.max
        if each.last_day is None and each not in version.basis.downtimes:
            last = max(last, version.basis.period_of(max(record.today, each.day)).last_day)
        spans.append((each.day, last))
    return spans


def _days_planned_down(tail: str, version: PlanVersion) -> list[_Span]:
    """List the downtimes of an aircraft that a plan worked around, with the ends that it took."""
    basis = version.basis
    assumed = next((each.last_day for each in basis.usual_repairs if each.tail == tail), None)
    own = (each for each in basis.downtimes if each.tail == tail)
    return [(each.day, each.last_day or assumed or date.max) for each in own]


def _covers(spans: Sequence[_Span], day: date) -> bool:
    return any(first <= day <= last for first, last in spans)


def _work_by_days(version: PlanVersion, record: AircraftFacts) -> list[Tenths]:
    """Spread the work of an aircraft's phase checks over their working days, as they now stand."""
    basis, worked = version.basis, [0] * version.instance.periods
    for stay in record.stays:
        if stay.check == PHASE and (last := stay.soonest_end(record.today)):
            first = max(stay.start, record.today)
            days = [first + n * DAY for n in range((last - first).days + 1)]
            days = basis.working_days.among(days) or days
            later = stay.number - record.aircraft.releases - 1
            work = work_to_do(record.aircraft, record.phase_check, later)
            for turn, day in enumerate(days):
                if (number := basis.number_of(day)) <= len(worked):
                    worked[number - 1] += work * (turn + 1) // len(days) - work * turn // len(days)
    return worked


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
