"""The facts that the ledger holds. Durations are whole seconds."""

from dataclasses import dataclass
from datetime import date
from typing import Literal, TypeAlias

from planner.units import Seconds


@dataclass(frozen=True, slots=True)
class Balance:
    """An aircraft's residual at the start of a day. An undated row of a fleet table has no day."""

    day: date | None
    tail: str
    squadron: str
    residual_hours: Seconds
    residual_work: Seconds
    due: date | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Flight:
    """One sortie, on the day of its take-off."""

    day: date
    tail: str
    duration: Seconds
    sortie_id: str | None = None
    # After midnight.
    takeoff: Seconds | None = None


@dataclass(frozen=True, slots=True)
class Work:
    """A day's work on a check, its start or its end."""

    day: date
    tail: str
    duration: Seconds
    event: Literal["inducted", "released"] | None = None


@dataclass(frozen=True, slots=True)
class Downtime:
    """An aircraft is out from `day` through `last_day`, or until further notice."""

    day: date
    tail: str
    last_day: date | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Requirement:
    """What a squadron must fly in the period that holds `day`."""

    day: date
    squadron: str
    duration: Seconds


@dataclass(frozen=True, slots=True)
class Capacity:
    """What the station can do in the period that holds `day`."""

    day: date
    duration: Seconds
    docks: int | None = None


@dataclass(frozen=True, slots=True)
class Transfer:
    """An aircraft belongs to another squadron from the start of a day."""

    day: date
    tail: str
    squadron: str


@dataclass(frozen=True, slots=True)
class Retirement:
    """An aircraft leaves the wing at the start of a day. A later balance brings it back."""

    day: date
    tail: str
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Deadline:
    """From the start of a day an aircraft's check is due on another date. Its hours stay."""

    day: date
    tail: str
    due: date
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Pinning:
    """In the period that starts on `day` an aircraft flies `duration` or, with none, enters."""

    day: date
    tail: str
    duration: Seconds | None = None


# What happened to an aircraft, and what is expected of the periods to come.
History: TypeAlias = Balance | Transfer | Retirement | Deadline | Flight | Work
Outlook: TypeAlias = Requirement | Capacity | Downtime | Pinning
Entry: TypeAlias = History | Outlook


def day_of(entry: Entry) -> date:
    """The day of a recorded entry. An undated balance is given one before it is recorded."""
    assert entry.day is not None
    return entry.day
