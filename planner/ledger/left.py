"""An aircraft has so many hours, landings and days left until each named check."""

from datetime import date
from typing import NamedTuple

from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Limit, NamedCheck
from planner.ledger.checks.records import CheckRecord, Usage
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


def left_of(aircraft: AircraftState, check: NamedCheck, usage: Usage | None = None) -> Left | None:
    """Return what an aircraft has left until a check, or None for a one-off that is done.

    Pass the aircraft's `usage` if it is at hand.
    """
    terms, record, usage = check.terms, record_for(aircraft, check), usage or aircraft.usage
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


def record_for(aircraft: AircraftState, check: NamedCheck) -> CheckRecord:
    """Return an aircraft's record of a check, with a life limit's totals filled in."""
    record = aircraft.record_of(check.name)
    return _from_new(record, check) if check.is_life else record


def _from_new(record: CheckRecord, life: NamedCheck) -> CheckRecord:
    """Return a life limit's record: the aircraft's own limits, or else the settings' totals."""
    hours = life.terms.hours and life.terms.hours * SECONDS_PER_TENTH
    return CheckRecord(
        hours=hours if record.hours is None else record.hours,
        landings=life.terms.landings if record.landings is None else record.landings,
        hours_are_total=record.hours is None or record.hours_are_total,
        landings_are_total=record.landings is None or record.landings_are_total,
    )
