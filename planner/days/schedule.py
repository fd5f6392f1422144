"""A stored daily schedule has one part for each squadron, which names nothing of another."""

from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal, TypeAlias

from planner.calendar.periods import DAY
from planner.ledger.checks.programme import name_in_settings
from planner.model.plan import Json
from planner.units import SECONDS_PER_HOUR, Seconds

# These are stored, so a new field of any class here needs a default.


@dataclass(frozen=True, slots=True)
class ScheduledSortie:
    """This is one aircraft's place in a go, with its tail or the reason why it has none."""

    day: date
    name: str
    # As HH:MM.
    start: str
    duration: Seconds
    landings: int
    tail: str | None
    why: str | None = None
    needs: tuple[str, ...] = ()
    priority: int = 1
    is_made_up: bool = False
    is_flown: bool = False
    is_fixed: bool = False

    def to_json(self, squadron: str) -> Json:
        return {
            "date": self.day.isoformat(),
            "squadron": squadron,
            "name": self.name,
            "start": self.start,
            "hours": round(self.duration / SECONDS_PER_HOUR, 4),
            "tail": self.tail,
            "why": self.why,
            "landings": self.landings,
            "needs": list(self.needs),
            "priority": self.priority,
            "made_up": self.is_made_up,
            "flown": self.is_flown,
            "fixed": self.is_fixed,
        }


@dataclass(frozen=True, slots=True)
class ScheduledSpare:
    """This aircraft stands by on one day."""

    day: date
    tail: str


@dataclass(frozen=True, slots=True)
class ScheduledCheck:
    """This is a check on the line, from its first day through its last."""

    tail: str
    check: str
    start: date
    end: date
    # With none, it is done before the day's first sortie.
    line_days: int
    is_fixed: bool = False
    # Of the part that the check belongs to. The check's name ends in its position.
    serial: str | None = None
    position: str = ""

    def to_json(self, squadron: str) -> Json:
        return {
            "tail": self.tail,
            "check": name_in_settings(self.check, self.position),
            "start": self.start.isoformat(),
            "end": self.end.isoformat(),
            "squadron": squadron,
            "serial": self.serial,
            "position": self.position or None,
            "line_days": self.line_days,
            "fixed": self.is_fixed,
        }


# An aircraft is found "overdue" only after its schedule was made.
TailAbsence: TypeAlias = Literal["stay", "down", "away", "overdue"]


@dataclass(frozen=True, slots=True)
class ScheduledTail:
    """This is an aircraft of the schedule, with the days on which it is not there to fly."""

    tail: str
    absences: tuple[tuple[date, TailAbsence], ...] = ()
    # The checks whose state is not on record, and which the schedule therefore cannot keep to.
    unknown: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class SquadronSchedule:
    """This is all that one squadron flies and has checked, and all that it may see."""

    name: str
    tails: tuple[ScheduledTail, ...]
    sorties: tuple[ScheduledSortie, ...]
    spares: tuple[ScheduledSpare, ...]
    checks: tuple[ScheduledCheck, ...]
    spares_wanted: int = 0
    # These sentences tell of the fixes by hand that could not be kept, and of unfit tails.
    notes: tuple[str, ...] = ()

    @property
    def uncovered(self) -> list[ScheduledSortie]:
        return [sortie for sortie in self.sorties if sortie.tail is None]

    def spares_missing(self, day: date) -> int:
        """Return how many spares it lacks on a day, which needs none if it has no sorties."""
        wanted = self.spares_wanted * any(sortie.day == day for sortie in self.sorties)
        return wanted - sum(spare.day == day for spare in self.spares)


@dataclass(frozen=True, slots=True)
class DailySchedule:
    """This is a schedule from the day `as_of`, of the whole wing or of one squadron."""

    id: int
    made_at: datetime
    wing_name: str
    as_of: date
    days: int
    plan: int
    method: Literal["cpsat", "clerk"]
    squadrons: tuple[SquadronSchedule, ...]
    # Why the solver gave no schedule, or not its whole effort.
    failure: str = ""

    @property
    def dates(self) -> list[date]:
        return [self.as_of + offset * DAY for offset in range(self.days)]

    @property
    def last_day(self) -> date:
        return self.as_of + (self.days - 1) * DAY

    def of_squadron(self, name: str) -> "DailySchedule":
        """Build one squadron's schedule from its own part, and the heading that all share."""
        own = tuple(part for part in self.squadrons if part.name == name)
        heading = self.id, self.made_at, self.wing_name, self.as_of, self.days, self.plan
        return DailySchedule(*heading, self.method, own)

    def to_json(self) -> Json:
        parts = self.squadrons
        sorties = [each.to_json(part.name) for part in parts for each in part.sorties]
        checks = [each.to_json(part.name) for part in parts for each in part.checks]
        spares = [
            {"date": each.day.isoformat(), "squadron": part.name, "tail": each.tail}
            for part in parts
            for each in part.spares
        ]
        return {
            "id": self.id,
            "as_of": self.as_of.isoformat(),
            "made_at": self.made_at.isoformat(timespec="seconds"),
            "plan": self.plan,
            "days": self.days,
            "method": self.method,
            "sorties": sorted(sorties, key=lambda row: row["date"]),
            "spares": sorted(spares, key=lambda row: row["date"]),
            "checks": sorted(checks, key=lambda row: row["start"]),
            "unknown": [
                {"tail": each.tail, "checks": list(each.unknown)}
                for part in parts
                for each in part.tails
                if each.unknown
            ],
            "notes": [note for part in parts for note in part.notes],
        }
