"""Each squadron's flying at home in this year's earlier periods is set against its requirement."""

from collections import Counter
from datetime import date

from planner.calendar.periods import DAY, Period
from planner.days.basis import Tally
from planner.ledger.entries import Flight, Requirement
from planner.ledger.state import WingState
from storage.database.store import Records


def tallies(records: Records, state: WingState) -> tuple[Tally, ...]:
    """Return the tallies from the year's first period that has a requirement or any flying."""
    period_of, roster = records.rules.period_of, records.ledger.roster()
    span = state.period.first_of_year.start, state.period.start - DAY
    flown = Counter[tuple[Period, str]]()
    for flight in records.ledger.entries([Flight], *span):
        flown[period_of(flight.day), roster.squadron_on(flight.tail, flight.day)] += flight.duration
    for flight in records.states.deployed_flights(*span):
        flown[period_of(flight.day), roster.squadron_on(flight.tail, flight.day)] -= flight.duration
    required = {
        (period_of(each.day), each.squadron): each.duration
        for each in records.ledger.entries([Requirement], *span)
    }
    # A wing that was started in May has no log of April, whatever its tables asked.
    started = period_of(min(map(roster.joined_on, roster.tails), default=date.max))
    return tuple(
        Tally(period.start, name, required.get((period, name), 0), flown[period, name])
        for period, name in sorted({*flown, *(key for key in required if key[0] >= started)})
        if name in state.squadrons
    )
