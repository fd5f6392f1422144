"""A plan's phase checks and visits, with the periods in which its figures count them."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from planner.calendar.periods import DAY
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import expected_back, periods_away, periods_left


class Booking(NamedTuple):
    """This is one check of a plan, whether or not it found a dock."""

    tail: str
    check: str
    # As in its stay.
    number: int
    station: str
    # The periods of its last working day before the stay, and of its last day in it. One that the
    # aircraft is in or is grounded for has entered in 0.
    entry: int
    exit: int | None

    @property
    def key(self) -> tuple[str, str, int]:
        """The key of the booking's stay."""
        return self.tail, self.check, self.number


def bookings_of(row: AircraftPlan, basis: Basis, stays: Sequence[Stay]) -> list[Booking]:
    """An aircraft's phase checks and visits, in their order. `stays` are its own.

    One for which no dock comes free within the plan has no stay.
    """
    if not basis.is_by_days:
        return sorted([*_phase_checks(row, basis), *_visits(row, basis)], key=lambda b: b.entry)
    aircraft = basis.aircraft[row.tail]
    if aircraft.in_phase_check and not stays:
        return list(_phase_checks(row, basis))
    inside = aircraft.away or (PHASE if aircraft.in_phase_check else None)
    return [
        Booking(
            *stay.key,
            stay.station,
            0 if not turn and stay.check == inside else entry_period(stay, basis),
            basis.number_of(stay.end) if stay.end else None,
        )
        for turn, stay in enumerate(stays)
    ]


def entry_period(stay: Stay, basis: Basis) -> int:
    """The period of the last working day before a stay, or the first if that is before the plan."""
    return max(1, basis.number_of(basis.working_days.last_by(stay.start - DAY)))


def stays_by_periods(rows: Sequence[AircraftPlan], basis: Basis) -> Iterator[Stay]:
    """Stays for a plan that was stored with no dates. They fill whole periods, and have no dock."""
    for booking in (each for row in rows for each in _phase_checks(row, basis)):
        first = basis.working_days.first_from(max(basis.day, (basis.period + booking.entry).start))
        last = booking.exit and (basis.period + (booking.exit - 1)).last_day
        if not booking.entry:
            first = min(first, basis.aircraft[booking.tail].grounded_on or first)
        end = max(first, basis.working_days.last_by(last)) if last else None
        yield Stay(booking.tail, booking.number, 0, first, end)


def _phase_checks(row: AircraftPlan, basis: Basis) -> Iterator[Booking]:
    """Yield an aircraft's phase checks, from the periods of its entries and exits."""
    aircraft, station = basis.aircraft[row.tail], basis.programme.station_of(row.squadron)
    entries = (0, *row.entries) if aircraft.in_phase_check else row.entries
    for number, (entry, exit) in enumerate(zip_longest(entries, row.exits), aircraft.releases + 1):
        yield Booking(row.tail, PHASE, number, station, entry, exit)


def _visits(row: AircraftPlan, basis: Basis) -> Iterator[Booking]:
    """Yield an aircraft's visits in a plan by periods, the one that it is on first."""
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
