"""Each squadron's flying at home in this year's earlier periods is set against its requirement."""

from collections import Counter

from planner.calendar.periods import DAY, Period
from planner.days.basis import Tally
from planner.ledger.entries import Flight, Requirement
from planner.ledger.late_start import late_starts
from planner.ledger.state import WingState
from storage.database.store import Records


def tallies(records: Records, state: WingState, first: Period) -> tuple[Tally, ...]:
    """Return the tallies of the periods from `first` on that have a requirement or any flying."""
    period_of, roster = records.rules.period_of, records.ledger.roster()
    span = first.start, state.period.start - DAY
    flown = Counter[tuple[Period, str]]()
    for flight in (flights := records.ledger.entries([Flight], *span)):
        flown[period_of(flight.day), roster.squadron_on(flight.tail, flight.day)] += flight.duration
    for flight in records.states.deployed_flights(*span):
        flown[period_of(flight.day), roster.squadron_on(flight.tail, flight.day)] -= flight.duration
    required = {
        (period_of(each.day), each.squadron): each.duration
        for each in records.ledger.entries([Requirement], *span)
    }
    # A wing that was started in May has no log of April, whatever its tables asked.
    started = period_of(min(map(roster.joined_on, roster.tails), default=state.day))
    opened = [
        (roster.squadron_on(t, roster.joined_on(t)), roster.joined_on(t)) for t in roster.tails
    ]
    if opened and started >= first:
        days = {(roster.squadron_on(each.tail, each.day), each.day) for each in flights}
        founders = [(name, day) for name, day in opened if day in started]
        for name, late in late_starts(founders, days, started, records.rules.flying_days).items():
            required[started, name] = late.part_of(required.get((started, name), 0))
    return tuple(
        Tally(period.start, name, required.get((period, name), 0), flown[period, name])
        for period, name in sorted({*flown, *(key for key in required if key[0] >= started)})
        if name in state.squadrons
    )
