"""The inductions and releases that are still to come, with the periods that count them."""

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from typing import Literal

from planner.calendar.periods import Period
from planner.days.bookings import entry_period
from planner.days.stays_now import StayNow
from planner.model.instance import PHASE
from planner.reports.figures.wing_view import WingView


@dataclass(frozen=True, slots=True)
class Move:
    """An aircraft enters the station, or leaves it."""

    # At whose end the plan counts it.
    period: Period
    event: Literal["induction", "release"]
    tail: str
    squadron: str
    # The phase check or a visit, and which of those, counted from the wing's start.
    check: str
    number: int
    station: str
    # None where no dock comes free for it.
    stay: StayNow | None

    @property
    def day(self) -> date:
        """Its date or, if it has none, the last day of its period."""
        days = {"induction": self.stay.start, "release": self.stay.end} if self.stay else {}
        return days.get(self.event) or self.period.last_day

    @property
    def place(self) -> str:
        return self.stay.place if self.stay else "waiting for a dock"

    @property
    def words(self) -> str:
        """Such as "induction of 501", or "release of 501 from overhaul"."""
        word = "for" if self.event == "induction" else "from"
        visit = "" if self.check == PHASE else f" {word} {self.check}"
        return f"{self.event} of {self.tail}{visit}"


def moves_of(view: WingView, tail: str) -> Iterator[Move]:
    """Yield an aircraft's moves, in a view whose plan has a period to come."""
    version, aircraft, ahead = view.version, view.aircraft[tail], view.ahead
    assert version
    row = next((each for each in version.plan.aircraft if each.tail == tail), None)
    booked = {each.key: each for each in version.bookings(row)} if row else {}

    def period(number: int) -> Period:
        """Return a period of the plan, or the nearest to it that is still to come."""
        return ahead[min(max(number, min(ahead)), max(ahead))]

    for stay in view.stays_of(tail):
        booking = booked.pop(stay.key, None)
        about = tail, aircraft.squadron, stay.check, stay.number, stay.station, stay
        if not stay.has_begun:
            entry = booking.entry if booking else 0
            yield Move(period(entry or entry_period(stay, version.basis)), "induction", *about)
        exit = booking.exit if booking and not stay.is_off_plan else None
        if exit := exit or (version.basis.number_of(stay.end) if stay.end else None):
            yield Move(period(exit), "release", *about)
    # A plan by periods may count a check for which it has found no dock.
    for each in (b for b in booked.values() if b.number > aircraft.times_done(b.check)):
        waiting = tail, aircraft.squadron, each.check, each.number, each.station, None
        if each.entry:
            yield Move(period(each.entry), "induction", *waiting)
        if each.exit:
            yield Move(period(each.exit), "release", *waiting)
