"""The facts of a daily schedule are read here, in one transaction."""

from datetime import date

from planner.calendar.periods import DAY, AsOf
from planner.days.sorties.posed import ScheduleFacts
from planner.errors import InputError
from planner.ledger.entries import Flight, TaskedGo
from planner.ledger.line import MOST_DAYS
from planner.ledger.state import has_happened
from planner.remedies import Command
from service.situation import read_situation
from storage.database.store import Records
from storage.ingest.fixes import standing_fixes

# The usual sortie on record is that of so many days before today.
_DAYS_OF_FLIGHTS = 90


def read_facts(records: Records, as_of: AsOf) -> ScheduleFacts:
    """Read what a schedule from this day is made of. Raises InputError if there is no plan."""
    situation, ledger, day = read_situation(records, as_of), records.ledger, as_of.day
    if (version := situation.followed) is None:
        cause = f"There is no plan for {day} yet, and a schedule follows the plan."
        raise InputError.because(cause, "Make one with ", Command("replan"), ".")
    last = records.rules.period_of(day + MOST_DAYS * DAY).last_day
    tasking = ledger.entries([TaskedGo], last=date.min)
    tasking += ledger.entries([TaskedGo], situation.state.period.start, last)
    flights = ledger.entries([Flight], day - _DAYS_OF_FLIGHTS * DAY, day)
    outline = records.schedules.outline(day)
    return ScheduleFacts(
        situation.state,
        situation.rules,
        version,
        tasking,
        fixes=[each.entry for each in standing_fixes(records, day)],
        flights=[flight for flight in flights if has_happened(flight, as_of)],
        published=records.schedules.get(outline.id) if outline else None,
    )
