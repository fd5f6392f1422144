"""The wing's past is read from the ledger, for the outlook to learn from."""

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
from planner.study.outlook.logbook import DayFlown, PastEntries, WingLogbook
from storage.database.store import Records


def experience_of(records: Records, as_of: AsOf) -> Experience:
    """Learn from all that the record has before a day."""
    return learn(read_logbook(records, as_of), as_of)


def read_logbook(records: Records, as_of: AsOf) -> WingLogbook:
    """Read the days before `as_of` and what counts of that one, with the aircraft that it has."""
    ledger, past, end = records.ledger, records.past, as_of.end
    last = end - DAY
    downtimes = ledger.entries([Downtime], last=last)
    breaks = past.breaks_among(downtimes)
    postings: tuple[type[Balance | Transfer | Retirement], ...] = (Balance, Transfer, Retirement)
    entries = PastEntries(
        postings=ledger.entries(postings, last=as_of.day),
        work=past.dock_events(end),
        deployments=ledger.entries([Deployment], last=last),
        missions={each.mission: each for each in ledger.entries([MissionOrder])},
        downtimes=downtimes,
        breaks=breaks,
        requirements=ledger.entries([Requirement]),
        capacities=ledger.entries([Capacity], last=last),
    )
    flown = past.flying_by_day(end, entries.alike_tails)
    return WingLogbook(entries, list(map(DayFlown._make, flown)), records.rules, end)
