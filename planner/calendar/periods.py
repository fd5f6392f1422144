"""The wing's calendar: months, or weeks from Monday to Sunday."""

from dataclasses import dataclass
from datetime import date, timedelta
from functools import lru_cache
from typing import Literal, Self, TypeAlias

PeriodLength: TypeAlias = Literal["month", "week"]

DAY = timedelta(days=1)
# Not strftime: a plan reads the same under every locale.
MONTHS = (
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
)


@dataclass(frozen=True, slots=True, order=True)
class Period:
    """A month or a week. Adding a number gives a later one, and `since` counts between two."""

    start: date
    length: PeriodLength

    @classmethod
    def holding(cls, day: date, length: PeriodLength) -> Self:
        return cls(day.replace(day=1) if length == "month" else day - day.weekday() * DAY, length)

    def __add__(self, periods: int) -> "Period":
        if self.length == "week":
            return Period(self.start + 7 * periods * DAY, "week")
        year, month = divmod(self.start.year * 12 + self.start.month - 1 + periods, 12)
        return Period(date(year, month + 1, 1), "month")

    def since(self, earlier: "Period") -> int:
        if self.length == "week":
            return (self.start - earlier.start).days // 7
        return (self.start.year - earlier.start.year) * 12 + self.start.month - earlier.start.month

    def __contains__(self, day: date) -> bool:
        return self.start <= day <= self.last_day

    @property
    def last_day(self) -> date:
        return (self + 1).start - DAY

    @property
    def days(self) -> int:
        return (self.last_day - self.start).days + 1

    def days_from(self, day: date) -> list[date]:
        """Its days that are not before `day`."""
        return [each for each in _days_of(self) if each >= day]

    @property
    def year(self) -> int:
        return self.start.year if self.length == "month" else self.start.isocalendar().year

    @property
    def name(self) -> str:
        """Such as "May 2026" or "2026-W19"."""
        if self.length == "month":
            return f"{MONTHS[self.start.month - 1]} {self.start.year}"
        year, week, _ = self.start.isocalendar()
        return f"{year}-W{week:02}"

    @property
    def label(self) -> str:
        """For a narrow column: "May 26" or "W19"."""
        if self.length == "month":
            return f"{MONTHS[self.start.month - 1][:3]} {self.start.year % 100:02}"
        return self.name.partition("-")[2]

    @property
    def short(self) -> str:
        """Where the year goes without saying: "May" or "W19"."""
        return self.label.split()[0]


@lru_cache(maxsize=1024)
def _days_of(period: Period) -> tuple[date, ...]:
    return tuple(period.start + offset * DAY for offset in range(period.days))


def periods_after(day: date, periods: int, length: PeriodLength) -> date:
    """The same day of a later period, or its last day if that period is shorter."""
    period = Period.holding(day, length)
    later = period + periods
    return min(later.start + (day - period.start), later.last_day)


def months_after(day: date, months: int, *, month_end: bool) -> date:
    """Return the first day past so many months: with `month_end`, past the end of the last one."""
    later = periods_after(day, months, "month")
    return (Period.holding(later, "month") + 1).start if month_end else later


@dataclass(frozen=True, slots=True)
class AsOf:
    """The start of a day or, for "now", that day with whatever has been logged in it."""

    day: date
    whole_day: bool = False

    @property
    def end(self) -> date:
        """The first day whose flights and work do not count yet."""
        return self.day + self.whole_day * DAY
