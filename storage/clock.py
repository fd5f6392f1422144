"""The wing's own records show what to make of a clock that has gone back.

Either it was ahead and has been put right, or it is behind now. The squadrons' logs tell which,
since their dates come from other clocks.
"""

from datetime import date, datetime

from planner.calendar.clock import is_ahead
from planner.calendar.periods import DAY
from planner.ledger.entries import Flight
from storage.database.store import Records


def flight_still_to_come(records: Records, now: datetime) -> tuple[date, int] | None:
    """Return the day and import of the last flight, if it and its import lie after `now`."""
    if not (later := records.ledger.standing(Flight, now.date() + DAY, date.max)):
        return None
    last = max(later, key=lambda each: each.entry.day)
    recorded = records.imports.get(last.import_id)
    return (last.entry.day, last.import_id) if recorded and is_ahead(recorded.at, now) else None


def was_put_right(records: Records, now: datetime) -> bool:
    """Whether to believe a clock that has gone back.

    The wing must have a past by it, and no flight on record may be still to come.
    """
    started, first_plan = records.daemon.wing_started(), records.plans.first_made()
    has_past = started <= now or is_ahead(now, first_plan or now)
    return has_past and not flight_still_to_come(records, now)
