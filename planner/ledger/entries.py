"""These are the facts that the ledger holds. Durations are whole seconds."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, TypeAlias

from planner.units import Seconds


@dataclass(frozen=True, slots=True)
class Balance:
    """A balance is an aircraft's residual at the start of a day. An undated row's has no day."""

    day: date | None
    tail: str
    squadron: str
    # Below zero if it is overflown.
    residual_hours: Seconds
    residual_work: Seconds
    due: date | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Flight:
    """A flight is one sortie, on the day of its take-off."""

    day: date
    tail: str
    duration: Seconds
    sortie_id: str | None = None
    # After midnight.
    takeoff: Seconds | None = None
    # The rest is evidence, which one export of a sortie has and another lacks.
    # After the same midnight, so past 24 h for a landing on the next day.
    landing: Seconds | None = field(default=None, compare=False)
    # Of the take-off. None where the log did not say, which means the wing's own time.
    utc_offset: Seconds | None = field(default=None, compare=False)
    # Its number among the legs that share its id.
    leg: int | None = field(default=None, compare=False)
    # Which meter was read, such as "hobbs", and its readings.
    meter: str | None = field(default=None, compare=False)
    meter_start: Seconds | None = field(default=None, compare=False)
    meter_end: Seconds | None = field(default=None, compare=False)
    # None where the log does not count them.
    landings: int | None = field(default=None, compare=False)

    @property
    def landings_counted(self) -> int:
        """Return the landings that count for it: as logged, or else one if it flew at all."""
        if self.landings is not None:
            return self.landings
        return 1 if self.duration else 0


WorkEvent: TypeAlias = Literal["inducted", "released", "done"]


@dataclass(frozen=True, slots=True)
class Work:
    """This is a day's work on a check, its start or its end."""

    day: date
    tail: str
    duration: Seconds
    event: WorkEvent | None = None
    # None is the phase check, which is never "done" but inducted and released. A part's check may
    # have its position, as in "wash (left)", and is of whichever part is there on that day.
    check: str | None = None


@dataclass(frozen=True, slots=True)
class Totals:
    """These are an aircraft's or a part's hours and landings since new, at the start of a day.

    None is not stated.
    """

    day: date | None
    tail: str
    total_hours: Seconds | None = None
    total_landings: int | None = None
    reason: str = ""
    # The part that they are of. Its tail is then empty.
    serial: str | None = None


@dataclass(frozen=True, slots=True)
class CheckBalance:
    """This says where one check stands at the start of a day, in the form that its records give."""

    day: date | None
    tail: str
    check: str
    # Below zero if it is overdue.
    hours_left: Seconds | None = None
    landings_left: int | None = None
    due: date | None = None
    # The aircraft's totals at which it is due.
    due_at_hours: Seconds | None = None
    due_at_landings: int | None = None
    # When it was last done, and the aircraft's totals then.
    done_on: date | None = None
    done_at_hours: Seconds | None = None
    done_at_landings: int | None = None
    # For the phase check: which of its sequence is next, or under way, from 1.
    phase: int | None = None
    reason: str = ""
    # The part that the check belongs to. The totals are then that part's, and the tail is empty.
    serial: str | None = None

    @property
    def gives_hours(self) -> bool:
        return (self.hours_left, self.due_at_hours, self.done_at_hours) != (None, None, None)

    @property
    def gives_landings(self) -> bool:
        figures = self.landings_left, self.due_at_landings, self.done_at_landings
        return figures != (None, None, None)

    @property
    def is_only_last_done(self) -> bool:
        """Whether it says nothing but the day on which the check was done."""
        others = self.gives_hours or self.gives_landings or self.due or self.phase
        return self.done_on is not None and not others


# Of a part that is on no aircraft. Only one with no status is a spare.
PartStatus: TypeAlias = Literal["", "unserviceable", "scrapped"]


@dataclass(frozen=True, slots=True)
class Fitting:
    """From the start of a day a part is on an aircraft or, with an empty tail, on the shelf."""

    day: date
    tail: str
    serial: str
    # Its kind, such as "engine".
    part: str
    position: str = ""
    # Since new, at the start of that day. None is not stated.
    total_hours: Seconds | None = None
    total_landings: int | None = None
    reason: str = ""
    status: PartStatus = ""

    @property
    def slot(self) -> tuple[str, str, str]:
        """Return the place that it fills, which on an aircraft holds one part at a time."""
        return self.tail, self.part, self.position

    @property
    def totals(self) -> tuple[Seconds | None, int | None]:
        return self.total_hours, self.total_landings

    def completed_by(self, other: "Fitting") -> "Fitting":
        """Return it with the totals and the reason of another of that day, where it has none."""
        return replace(
            self,
            total_hours=other.total_hours if self.total_hours is None else self.total_hours,
            total_landings=(
                other.total_landings if self.total_landings is None else self.total_landings
            ),
            reason=self.reason or other.reason,
        )


@dataclass(frozen=True, slots=True)
class Holiday:
    """A holiday is a day without work, beside those of the settings."""

    day: date
    name: str = ""


@dataclass(frozen=True, slots=True)
class Downtime:
    """An aircraft is out from `day` through `last_day`, or until further notice."""

    day: date
    tail: str
    last_day: date | None = None
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Requirement:
    """A requirement is what a squadron must fly in the period that holds `day`."""

    day: date
    squadron: str
    duration: Seconds


@dataclass(frozen=True, slots=True)
class Capacity:
    """This is what a station can do in the period that holds `day`."""

    day: date
    duration: Seconds
    # As the period ends.
    docks: int | None = None
    # How many stay empty for the whole period.
    closed_docks: int | None = None
    # None is the wing's own.
    station: str | None = None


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
class Extension:
    """From the start of a day an aircraft may fly `duration` more before its next check."""

    day: date
    tail: str
    duration: Seconds
    reason: str = ""


@dataclass(frozen=True, slots=True)
class Renaming:
    """An aircraft gets another tail. All its entries, earlier ones too, go by the latest."""

    day: date
    tail: str
    old_tail: str
    new_tail: str


@dataclass(frozen=True, slots=True)
class Pinning:
    """In the period that starts on `day` an aircraft flies `duration` or, with none, enters."""

    day: date
    tail: str
    duration: Seconds | None = None
    # The day of its induction, in that period or before the first flying day of the next.
    on_day: date | None = None
    # The visit that it leaves for, in place of entering its phase check.
    check: str | None = None
    # The mission that it serves in that period, in place of either.
    mission: str | None = None

    @property
    def is_departure(self) -> bool:
        """Whether it sends the aircraft to a station."""
        return self.duration is None and self.mission is None


@dataclass(frozen=True, slots=True)
class MissionOrder:
    """A mission wants so many aircraft from `day` through `last_day`, or until further notice."""

    day: date
    mission: str
    last_day: date | None
    # With none, it is cancelled.
    aircraft: int
    # What each flies in a whole period.
    duration: Seconds
    least_periods: int = 1
    # As `one_to_a_line` joins them. With no squadrons, any may send aircraft.
    needs: str = ""
    squadrons: str = ""

    @property
    def end(self) -> date:
        return self.last_day or date.max


@dataclass(frozen=True, slots=True)
class Deployment:
    """An aircraft is on a mission from `day` through `last_day`, or else until that ends."""

    day: date
    tail: str
    mission: str
    last_day: date | None = None


@dataclass(frozen=True, slots=True)
class Equipment:
    """This lists all of an aircraft's capabilities, from the start of a day."""

    day: date | None
    tail: str
    # As `one_to_a_line` joins them.
    capabilities: str
    reason: str = ""


@dataclass(frozen=True, slots=True)
class TaskedGo:
    """A row of the tasking asks a squadron for aircraft that take off together on a day.

    A row of the weekly pattern has a `weekday`, where Monday is 0, and `date.min` as its day.
    """

    day: date
    squadron: str
    name: str
    # After midnight.
    takeoff: Seconds
    # This and `landings` are for each aircraft.
    duration: Seconds
    # With none, it is cancelled.
    aircraft: int = 1
    landings: int = 1
    # As `one_to_a_line` joins them.
    needs: str = ""
    priority: int = 1
    weekday: int | None = None


@dataclass(frozen=True, slots=True)
class SortieFix:
    """The officer has fixed an aircraft to its squadron's sortie with this name and take-off."""

    day: date
    tail: str
    name: str
    takeoff: Seconds


@dataclass(frozen=True, slots=True)
class CheckFix:
    """The officer has fixed the first day of an aircraft's check on the line."""

    day: date
    tail: str
    check: str


def one_to_a_line(names: Iterable[str]) -> str:
    """Join several names into one field of an entry, the same in whatever order they were given."""
    return "\n".join(sorted(set(names)))


# What happened to an aircraft or a part, and what is expected of the periods to come.
History: TypeAlias = (
    Balance
    | Transfer
    | Retirement
    | Deadline
    | Extension
    | Renaming
    | Flight
    | Work
    | Totals
    | CheckBalance
    | Deployment
    | Equipment
    | Fitting
)
Expectation: TypeAlias = Requirement | Capacity | Downtime | Pinning | MissionOrder
Entry: TypeAlias = History | Expectation | TaskedGo | SortieFix | CheckFix | Holiday


def day_of(entry: Entry) -> date:
    """Return the day of a recorded entry. An undated balance is given one before it is recorded."""
    assert entry.day is not None
    return entry.day
