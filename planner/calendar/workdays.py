"""The days on which the station works, or the squadrons fly."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY, MONTHS

WEEKDAYS = ("Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun")


@dataclass(frozen=True, slots=True)
class Workdays:
    # Monday is 0. There is at least one.
    weekdays: frozenset[int] = frozenset(range(5))
    holidays: frozenset[date] = frozenset()

    def __contains__(self, day: date) -> bool:
        return day.weekday() in self.weekdays and day not in self.holidays

    def without(self, days: Iterable[date]) -> "Workdays":
        """Return these days with some more holidays."""
        return Workdays(self.weekdays, self.holidays.union(days))

    def among(self, days: Iterable[date]) -> list[date]:
        return [day for day in days if day in self]

    def first_from(self, day: date) -> date:
        while day not in self:
            day += DAY
        return day

    def last_by(self, day: date) -> date:
        while day not in self:
            day -= DAY
        return day


MONDAY_TO_FRIDAY = Workdays()


def day_words(day: date) -> str:
    """Write a day as in "Tue 9 Feb"."""
    return f"{WEEKDAYS[day.weekday()]} {day.day} {MONTHS[day.month - 1][:3]}"


def day_text(day: date, today: date) -> str:
    """A date for people, such as "4 May", with its year where it could be either of two."""
    year = "" if -90 < (day - today).days < 270 else f" {day.year}"
    return f"{day.day} {MONTHS[day.month - 1][:3]}{year}"
