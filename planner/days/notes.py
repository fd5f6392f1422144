"""Notes on the aircraft that wait for a dock, and on checks that outlast a plan by periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import day_text
from planner.days.basis import Basis
from planner.days.bookings import bookings_of
from planner.days.stay import Stay
from planner.days.tours import Tour
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import GRACE_DAYS, planned_limits


@dataclass(frozen=True, slots=True)
class DateNote:
    """This warns that an aircraft waits for a dock, or that its check ends late."""

    kind: Literal["waits", "late"]
    tail: str
    squadron: str
    period: int
    message: str
    # The station that it concerns.
    station: str = ""


def date_notes(
    row: AircraftPlan, basis: Basis, stays: Sequence[Stay], tours: Sequence[Tour]
) -> list[DateNote]:
    """The notes on one aircraft, given its own stays and tours."""
    return [
        DateNote(kind, row.tail, row.squadron, max(1, period), f"{row.tail} {words}", station)
        for kind, period, words, station in _of_aircraft(row, basis, stays, tours)
    ]


def _due_dates(tail: str, basis: Basis) -> dict[str, date | None]:
    """By check: the calendar limits that a plan starts from."""
    aircraft = basis.aircraft[tail]
    visits = {check.name: left.day for check, left in planned_limits(aircraft, basis.programme)}
    return {PHASE: aircraft.due, **visits}


def _why_it_waits(
    stay: Stay, basis: Basis, stays: Sequence[Stay], tours: Sequence[Tour]
) -> str | None:
    """Say why a stay begins after the date that grounds its aircraft, if the plan shows that."""
    assert stay.due
    eve = basis.working_days.last_by(stay.start - DAY)
    if any(tour.start < stay.start and (tour.end or date.max) >= eve for tour in tours):
        return "it is deployed until then"
    if stay.due <= basis.day and stay.start <= basis.working_days.first_from(basis.day):
        return "it is overdue"
    pinned = {p.check or PHASE for p in basis.pins if p.is_departure and p.tail == stay.tail}
    if basis.is_by_days and stay.check in pinned:
        return "its stay is pinned"
    if basis.is_by_days and any(each.covers(eve) for each in stays):
        return "it is still in a dock for another check"
    if eve < stay.due:
        return "the station does not work before then"
    return "it needs a dock that leaves room for its pinned stay" if pinned else None


def _of_aircraft(
    row: AircraftPlan, basis: Basis, stays: Sequence[Stay], tours: Sequence[Tour]
) -> Iterator[tuple[Literal["waits", "late"], int, str, str]]:
    """Yield the kind, the period, the words and the station of each note on an aircraft."""

    def on(day: date) -> str:
        return day_text(day, basis.day)

    bookings, placed = bookings_of(row, basis, stays), {stay.key: stay for stay in stays}
    horizon = (basis.period + (len(row.flown) - 1)).last_day
    renewed = {name for each in bookings for name in basis.renewed_by(each.check, row.squadron)}
    for name, due in _due_dates(row.tail, basis).items():
        if due and due <= horizon and name not in renewed:
            what = "check" if name == PHASE else name
            words = (
                f"is grounded from {on(due)}, and waits: its {what} does not begin in this plan."
            )
            station = basis.programme.station_for(name, row.squadron)
            yield "waits", basis.number_of(due), words, station
    for booking in bookings:
        entry, exit, station = booking.entry, booking.exit, booking.station
        dock = f"a dock at {station}" if station else "a dock"
        if (stay := placed.get(booking.key)) is None:
            yield "waits", entry, f"waits for {dock}, and has none within the plan.", station
            return
        if stay.due and stay.waits:
            cause = _why_it_waits(stay, basis, stays, tours)
            waits = f"and waits until {on(stay.start)}" + (
                f": {cause}" if cause else f" for {dock}"
            )
            words = f"is grounded from {on(stay.due)}, {waits}."
            yield "waits", basis.number_of(stay.due), words, station
        if stay.pinned_for and stay.start != stay.pinned_for:
            words = (
                f"is pinned for {on(stay.pinned_for)}, but waits until {on(stay.start)} for {dock}."
            )
            yield "waits", entry, words, station
        if exit and _is_late(stay, period := basis.period + (exit - 1), horizon):
            what = "check" if stay.check == PHASE else stay.check
            end = f"ends on {on(stay.end)}" if stay.end else "does not end within the plan"
            words = (
                f"needs more time than the periods allow: its {what} {end}, "
                f"though the plan counts on it from the end of {period.name}."
            )
            yield "late", exit, words, station


def _is_late(stay: Stay, period: Period, horizon: date) -> bool:
    """A visit may end a few days into the next period, which later plans allow for."""
    grace = 0 if stay.check == PHASE else GRACE_DAYS[period.length]
    return (stay.end or horizon + DAY) > period.last_day + grace * DAY
