"""Notes on the checks whose dates do not fit their planned periods."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Literal

from planner.calendar.periods import DAY, Period
from planner.days.basis import Basis
from planner.days.bookings import bookings_of
from planner.days.jobs import due_dates
from planner.days.stay import Stay
from planner.days.tours import back_by
from planner.model.instance import PHASE
from planner.model.plan import AircraftPlan, Plan
from planner.snapshot.visits import GRACE_DAYS


@dataclass(frozen=True, slots=True)
class DateNote:
    kind: Literal["waits", "late"]
    tail: str
    squadron: str
    period: int
    message: str
    # The station that it concerns.
    station: str = ""


def date_notes(basis: Basis, plan: Plan, stays: Sequence[Stay]) -> list[DateNote]:
    placed = {stay.key: stay for stay in stays}
    return [
        DateNote(kind, row.tail, row.squadron, max(1, period), f"{row.tail} {words}", station)
        for row in plan.aircraft
        for kind, period, words, station in _of_aircraft(row, basis, placed)
    ]


def _of_aircraft(
    row: AircraftPlan, basis: Basis, placed: dict[tuple[str, str, int], Stay]
) -> Iterator[tuple[Literal["waits", "late"], int, str, str]]:
    bookings = bookings_of(row, basis)
    horizon = (basis.period + (len(row.flown) - 1)).last_day
    renewed = {name for each in bookings for name in basis.renewed_by(each.check, row.squadron)}
    for name, due in due_dates(row, basis).items():
        if due and due <= horizon and name not in renewed:
            what = "it" if name == PHASE else f"its {name}"
            words = f"is grounded from {due}, and waits: the plan has no dock for {what}."
            station = basis.programme.station_for(name, row.squadron)
            yield "waits", basis.number_of(due), words, station
    for booking in bookings:
        entry, exit, station = booking.entry, booking.exit, booking.station
        dock = f"a dock at {station}" if station else "a dock"
        if (stay := placed.get(booking.key)) is None:
            yield "waits", entry, f"waits for {dock}, and none comes free within the plan.", station
            return
        if stay.due and stay.waits:
            cause = "it is overdue" if stay.due < basis.day else "no dock is free sooner"
            if back_by(row, basis, entry) > basis.working_days.last_by(stay.due):
                cause = "it is deployed until then"
            words = f"is grounded from {stay.due}, and waits until {stay.start}: {cause}."
            yield "waits", basis.number_of(stay.due), words, station
        if stay.pinned_for and stay.start != stay.pinned_for:
            words = f"is pinned for {stay.pinned_for}, but waits until {stay.start} for {dock}."
            yield "waits", entry, words, station
        if exit and _is_late(stay, period := basis.period + (exit - 1), horizon):
            what = "check" if stay.check == PHASE else stay.check
            end = f"ends on {stay.end}" if stay.end else "does not end within the plan"
            words = (
                f"needs more time than the periods allow: its {what} {end}, "
                f"though the plan counts on it from the end of {period.name}."
            )
            yield "late", exit, words, station


def _is_late(stay: Stay, period: Period, horizon: date) -> bool:
    """A visit may end a few days into the next period, which later plans allow for."""
    grace = 0 if stay.check == PHASE else GRACE_DAYS[period.length]
    return (stay.end or horizon + DAY) > period.last_day + grace * DAY
