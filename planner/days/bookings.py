"""A plan's phase checks and visits in its own periods, before they have docks and days."""

from collections import Counter
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

from planner.days.basis import Basis
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import expected_back, periods_away, periods_left


class Booking(NamedTuple):
    tail: str
    check: str
    # As in its stay.
    number: int
    station: str
    # The periods at whose ends it goes in and comes out. One that is in already entered in 0.
    entry: int
    exit: int | None

    @property
    def key(self) -> tuple[str, str, int]:
        """That of its stay."""
        return self.tail, self.check, self.number


def bookings_of(row: AircraftPlan, basis: Basis) -> list[Booking]:
    """An aircraft's phase checks and visits, in their order."""
    return sorted([*_phase_checks(row, basis), *_visits(row, basis)], key=lambda each: each.entry)


def _phase_checks(row: AircraftPlan, basis: Basis) -> Iterator[Booking]:
    aircraft, station = basis.aircraft[row.tail], basis.programme.station_of(row.squadron)
    entries = (0, *row.entries) if aircraft.in_phase_check else row.entries
    for number, (entry, exit) in enumerate(zip_longest(entries, row.exits), aircraft.releases + 1):
        yield Booking(row.tail, PHASE, number, station, entry, exit)


def _visits(row: AircraftPlan, basis: Basis) -> Iterator[Booking]:
    aircraft, programme = basis.aircraft[row.tail], basis.programme
    spans = [
        (name, entry, entry + periods_away(programme.checks[name], basis.period.length))
        for name, entry in row.visits
    ]
    if aircraft.away and (last_day := expected_back(aircraft, programme, basis.day)):
        spans.insert(0, (aircraft.away, 0, periods_left(last_day, basis.period)))
    made = Counter[str]()
    for name, entry, exit in spans:
        made[name] += 1
        yield Booking(
            row.tail,
            name,
            aircraft.times_done(name) + made[name],
            programme.station_for(name, row.squadron),
            entry,
            exit if exit <= len(row.flown) else None,
        )
