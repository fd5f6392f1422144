"""The tasking asks for sorties by date, or by a weekly pattern that dated rows override."""

from collections import defaultdict
from collections.abc import Iterable
from datetime import date

from planner.calendar.periods import Period
from planner.ledger.entries import TaskedGo
from planner.ledger.rules import WingRules
from planner.units import Seconds


class TaskingBook:
    """A book tells what the rows of the tasking ask of a squadron on any day."""

    def __init__(self, rows: Iterable[TaskedGo], rules: WingRules) -> None:
        self._holidays = rules.flying_days.holidays
        self._rows: dict[tuple[str, date | int], list[TaskedGo]] = defaultdict(list)
        for row in rows:
            self._rows[row.squadron, row.day if row.weekday is None else row.weekday].append(row)

    def on(self, squadron: str, day: date) -> list[TaskedGo]:
        """Return a day's rows that ask for aircraft. The weekly pattern skips the holidays."""
        rows = self._rows.get((squadron, day))
        if rows is None and day not in self._holidays:
            rows = self._rows.get((squadron, day.weekday()))
        return [row for row in rows or () if row.aircraft]

    def has_pattern(self, squadron: str) -> bool:
        return any((squadron, weekday) in self._rows for weekday in range(7))

    def covers(self, squadron: str, period: Period) -> bool:
        """Whether a squadron has any tasking for a period. If not, its sorties are made up."""
        dated = ((squadron, day) in self._rows for day in period.days_from(period.start))
        return self.has_pattern(squadron) or any(dated)

    def asked(self, squadron: str, days: Iterable[date]) -> Seconds:
        """Return all the flying that is asked of a squadron on these days."""
        return sum(row.duration * row.aircraft for day in days for row in self.on(squadron, day))


def clock_text(minutes: int) -> str:
    """Write minutes after midnight as a time of day, such as 08:30."""
    return "{:02}:{:02}".format(*divmod(minutes, 60))
