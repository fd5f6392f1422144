"""The wing's past is read from the ledger, for the outlook to learn from."""

from datetime import date

from planner.calendar.periods import DAY, AsOf
from planner.ledger.entries import (
    Balance,
    Capacity,
    Deployment,
    Downtime,
    MissionOrder,
    Requirement,
    Retirement,
    Transfer,
)
from planner.study.outlook.experience import Experience, learn
from planner.study.outlook.logbook import DayFlown, Logbook, PastEntries
from storage.database.logbook import PastRecord
from storage.database.store import Records


def experience_of(records: Records, as_of: AsOf) -> Experience:
    """Learn from all that the record has before a day."""
    return learn(read_logbook(records, as_of.day), as_of)


def read_logbook(records: Records, end: date) -> Logbook:
    """Read the days before `end`, and the aircraft as that day begins."""
    ledger, last = records.ledger, end - DAY
    past = PastRecord(records.session, ledger, records.rules)
    downtimes = ledger.entries([Downtime], last=last)
    breaks = past.breaks_among(downtimes)
    postings: tuple[type[Balance | Transfer | Retirement], ...] = (Balance, Transfer, Retirement)
    entries = PastEntries(
        postings=ledger.entries(postings, last=end),
        work=past.dock_events(end),
        deployments=ledger.entries([Deployment], last=last),
        missions={each.mission: each for each in ledger.entries([MissionOrder])},
        downtimes=downtimes,
        breaks=breaks,
        requirements=ledger.entries([Requirement]),
        capacities=ledger.entries([Capacity], last=last),
    )
    flown = past.flying_by_day(end, entries.alike_tails)
    return Logbook(entries, list(map(DayFlown._make, flown)), records.rules, end)
