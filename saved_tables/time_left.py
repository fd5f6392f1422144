"""A due list may give a limit as time that is left, which becomes a date once its day is known."""

from datetime import date
from typing import NamedTuple

from planner.calendar.periods import DAY, periods_after


class TimeLeft(NamedTuple):
    """These are the months and the days that a check has left. Below zero it is overdue."""

    months: int
    days: int

    def due_from(self, day: date) -> date:
        """Return the day on which the check falls due, if this much is left on `day`."""
        # Beside 3 months, 92 days say the same again, and 5 days are the rest.
        if abs(self.days) >= 28 * abs(self.months):
            return day + self.days * DAY
        return periods_after(day, self.months, "month") + self.days * DAY
