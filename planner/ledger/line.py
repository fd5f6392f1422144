"""The daily schedule keeps to these settings of the line and of each squadron's flying day."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.calendar.workdays import MONDAY_TO_FRIDAY, Workdays
from planner.units import Tenths

# A schedule covers so many days unless it is asked for others, and never more than the most.
USUAL_DAYS, MOST_DAYS = 14, 35


@dataclass(frozen=True, slots=True)
class FlyingDay:
    """This says how a squadron flies its days."""

    turn_minutes: int = 60
    spares: int = 0
    # The length of a made-up sortie. With none, it is the usual one on record.
    sortie_hours: Tenths | None = None


@dataclass(frozen=True, slots=True)
class LineRules:
    """This has the line's slots and working days, and each squadron's flying day."""

    # With none, there is no limit.
    slots: int | None = None
    working_days: Workdays = MONDAY_TO_FRIDAY
    usual_day: FlyingDay = field(default_factory=FlyingDay)
    squadron_days: Mapping[str, FlyingDay] = field(default_factory=dict)

    def day_of(self, squadron: str) -> FlyingDay:
        """Return a squadron's flying day, which is the wing's unless it has its own."""
        return self.squadron_days.get(squadron, self.usual_day)
