"""An aircraft or a part has so many hours, landings and days left until each named check."""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from functools import cache
from itertools import compress
from typing import NamedTuple

from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import CheckTerms, Limit, NamedCheck, Programme
from planner.ledger.checks.records import NO_RECORD, CheckRecord, Usage, last_day_allowed
from planner.ledger.owner import CheckOwner
from planner.ledger.part import PartState
from planner.units import SECONDS_PER_TENTH, Seconds

ALL_LIMITS: tuple[Limit, ...] = ("hours", "landings", "date")


class Left(NamedTuple):
    """This is what is left until a check.

    None is a limit that it lacks, or that is listed in `unknown`.
    """

    hours: Seconds | None
    landings: int | None
    day: date | None
    unknown: tuple[Limit, ...] = ()


def left_of(aircraft: AircraftState, check: NamedCheck) -> Left | None:
    """Return what an aircraft has left until a check of its own, or of a part that it carries.

    None is for a one-off that is done, and for a position that holds no part.
    """
    if not check.part:
        return own_left(aircraft, check)
    part = aircraft.part_at(check.part, check.position)
    return own_left(part, check) if part else None


def checks_by_owner(
    aircraft: AircraftState, programme: Programme
) -> Iterator[tuple[CheckOwner, Sequence[NamedCheck]]]:
    """Yield an aircraft with the airframe's checks, and then each of its parts with its own."""
    yield aircraft, programme.checks_at(aircraft.squadron, "", "")
    for part in aircraft.parts:
        yield part, programme.checks_at(aircraft.squadron, part.kind, part.position)


def checks_in_reach(
    owner: CheckOwner, checks: Iterable[NamedCheck], usage: Usage, day: date
) -> Iterator[NamedCheck]:
    """Yield those of an owner's checks that may reach a limit by that usage and day, or lack one.

    A large wing has tens of thousands, so this passes over the others as quickly as it can.
    """
    records, is_part = owner.checks, isinstance(owner, PartState)
    for check in checks:
        record = records.get(check.setting if is_part else check.name)
        if check.is_life:
            record = record_for(owner, check)
        if record is None or not record.is_beyond(check.terms, usage, day):
            yield check


def overdue_checks(
    aircraft: AircraftState, programme: Programme, today: date
) -> list[tuple[NamedCheck, Left]]:
    """Return the named checks of an aircraft and its parts that are past their tolerance."""
    return [
        (check, left)
        for owner, checks in checks_by_owner(aircraft, programme)
        for check in checks_in_reach(owner, checks, owner.usage, today)
        if check.is_life or check.part or check.name in owner.checks
        if (left := own_left(owner, check)) and is_overdue(left, check.terms, today)
    ]


def is_reached(left: Left, today: date) -> bool:
    """Whether a check has come to any of its limits."""
    return (
        (left.hours is not None and left.hours < SECONDS_PER_TENTH)
        or (left.landings is not None and left.landings <= 0)
        or (left.day is not None and left.day <= today)
    )


def is_overdue(left: Left, terms: CheckTerms, today: date) -> bool:
    """Whether a check is past any of its limits, and past its tolerance too."""
    return (
        (left.hours is not None and left.hours < -terms.tolerance_hours * SECONDS_PER_TENTH)
        or (left.landings is not None and left.landings < -terms.tolerance_landings)
        or (left.day is not None and today > last_day_allowed(left.day, terms))
    )


def own_left(owner: CheckOwner, check: NamedCheck) -> Left | None:
    """Return what is left of an owner's own check, or None for a one-off that is done."""
    terms, record = check.terms, record_for(owner, check)
    if record is NO_RECORD:
        return _nothing_known(bool(terms.hours), bool(terms.landings), terms.is_dated)
    usage = owner.usage
    hours, landings = record.hours_left(usage), record.landings_left(usage)
    has_hours, has_landings, has_date = bool(terms.hours), bool(terms.landings), terms.is_dated
    if not (has_hours or has_landings or has_date):
        # A one-off has the limits that the due table gave it.
        if not record.has_limit:
            return None if record.done_on else Left(None, None, None, ALL_LIMITS)
        has_hours, has_landings = record.hours is not None, record.landings is not None
        has_date = record.day is not None
    unknown: tuple[Limit, ...] = ()
    if has_hours and hours is None:
        unknown += ("hours",)
    if has_landings and landings is None:
        unknown += ("landings",)
    if has_date and record.day is None:
        unknown += ("date",)
    return Left(
        hours if has_hours else None,
        landings if has_landings else None,
        record.day if has_date else None,
        unknown,
    )


@cache
def _nothing_known(*has_limits: bool) -> Left:
    """Return what is left of a check with no record. One with no limits of its own is a one-off."""
    limits = tuple(compress(ALL_LIMITS, has_limits))
    return Left(None, None, None, limits or ALL_LIMITS)


def record_for(owner: CheckOwner, check: NamedCheck) -> CheckRecord:
    """Return an aircraft's or a part's record of its check, with limits from new filled in.

    A life limit has those, and so has any check of a part that came new, until it is first done.
    """
    record = owner.record_of(check.setting)
    is_new = isinstance(owner, PartState) and owner.came_new and not record.done_on
    if check.is_life or (is_new and (check.terms.hours or check.terms.landings)):
        return _from_new(record, check)
    return record


def _from_new(record: CheckRecord, check: NamedCheck) -> CheckRecord:
    """Return a record with its owner's own limits, or else the check's figures as totals."""
    hours = check.terms.hours and check.terms.hours * SECONDS_PER_TENTH
    return CheckRecord(
        hours=hours if record.hours is None else record.hours,
        landings=check.terms.landings if record.landings is None else record.landings,
        day=record.day,
        hours_are_total=record.hours is None or record.hours_are_total,
        landings_are_total=record.landings is None or record.landings_are_total,
    )
