"""One check on the calendar."""

from dataclasses import dataclass
from datetime import date

from planner.ledger.checks.programme import name_in_settings, station_name
from planner.model.instance import OWN_STATION, PHASE
from planner.model.plan import Json
from planner.units import Tenths, to_hours


@dataclass(frozen=True, slots=True)
class Stay:
    """A check's dock and days. It is stored with plans, so a new field needs a default."""

    tail: str
    # Which of its checks of this name, counted from the wing's start: the same wherever it moves.
    number: int
    # From 1.
    dock: int
    # Both days are included. The end is None past the horizon.
    start: date
    end: date | None
    # The day from which its calendar limit grounds it.
    due: date | None = None
    # The day that the officer pinned.
    pinned_for: date | None = None
    # The phase check, or a visit.
    check: str = PHASE
    station: str = OWN_STATION
    # What the aircraft has left to this check as it goes in. A plan by periods does not say.
    given_up: Tenths = 0
    # Of the part that the check belongs to. The check's name ends in it.
    position: str = ""

    @property
    def key(self) -> tuple[str, str, int]:
        """What names the stay in every plan, however it moves."""
        return self.tail, self.check, self.number

    @property
    def place(self) -> str:
        """Such as "dock 2", or "Depot dock 1"."""
        return f"{self.station} dock {self.dock}" if self.station else f"dock {self.dock}"

    @property
    def waits(self) -> bool:
        """Whether its due date grounds the aircraft before it gets its dock."""
        return self.due is not None and self.start > self.due

    def covers(self, day: date) -> bool:
        """Say whether the aircraft is in its dock on this day."""
        return self.start <= day <= (self.end or date.max)

    def to_json(self) -> Json:
        return {
            "check": name_in_settings(self.check, self.position),
            "position": self.position or None,
            "station": station_name(self.station),
            "dock": self.dock,
            "start": self.start.isoformat(),
            "end": self.end and self.end.isoformat(),
            "due": self.due and self.due.isoformat(),
            "waits": self.waits,
            "given_up_hours": to_hours(self.given_up),
        }
