"""The days of a plan, numbered from 0 for today.

One more number follows the last day. It stands for the first working day after the plan.
"""

from datetime import date

import numpy as np

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import day_text
from planner.model.arrays import NO_LIMIT, Flags, Ints
from planner.model.daily.problem import DayProblem


class Horizon:
    """This numbers a plan's days, and knows the period, the work and the flying of each."""

    def __init__(self, problem: DayProblem) -> None:
        self.today, self._working_days = problem.today, problem.working_days
        self.periods = [problem.period(number + 1) for number in range(problem.periods)]
        whole = [period.days_from(period.start) for period in self.periods]
        working = [set(problem.working_days.among(days)) for days in whole]
        # In a period with no flying day at all, every day counts as one.
        flying = [set(problem.flying_days.among(days) or days) for days in whole]
        ahead = [(p, day) for p, days in enumerate(whole) for day in days if day >= self.today]
        self.days = len(ahead)
        # By day: its period from 0, and whether the stations work and the squadrons fly.
        self.period_of: Ints = np.array([p for p, _ in ahead])
        self.works: Flags = np.array([*(day in working[p] for p, day in ahead), True])
        self.flies: Flags = np.array([day in flying[p] for p, day in ahead])
        # Each period's first day, and then the number after the last day.
        self.edges: Ints = np.searchsorted(self.period_of, np.arange(problem.periods + 1))
        # By period, with the days of the present one that are past.
        self.days_in: Ints = np.array(list(map(len, whole)))
        self.working_days_in: Ints = np.array(list(map(len, working)))
        self.flying_days_in: Ints = np.array(list(map(len, flying)))

    def number(self, day: date | None) -> int:
        """The number of a date, which is below zero in the past. None is never."""
        return NO_LIMIT if day is None else (day - self.today).days

    def start_number(self, day: date) -> int:
        """The number of a stay's first day, where any day past the plan is the one after it."""
        return min(max(0, self.number(day)), self.days)

    def date_of(self, number: int) -> date:
        """Return the date of the day with this number."""
        return self.today + int(number) * DAY

    def start_date(self, number: int) -> date:
        """The date of a stay's first day, which is a working day even past the plan."""
        return self._working_days.first_from(self.date_of(number))

    def day_text(self, number: int) -> str:
        """Write the day with this number for people, such as "4 May"."""
        return day_text(self.date_of(number), self.today)

    def span(self, first: date, last: date) -> slice:
        """The plan's days from `first` through `last`."""
        return slice(self.start_number(first), min(max(0, self.number(last) + 1), self.days))

    def period_at(self, number: int) -> Period:
        """Return the month or the week that holds the day with this number."""
        return Period.holding(self.date_of(number), self.periods[0].length)

    def by_period(self, by_day: np.ndarray) -> np.ndarray:
        """Sums along the first axis, from one row for each day to one for each period."""
        amounts = by_day.astype(np.int64) if by_day.dtype == bool else by_day
        return np.add.reduceat(amounts[: self.days], self.edges[:-1], axis=0)


def running_total(by_day: np.ndarray) -> np.ndarray:
    """Along the first axis: the sum of all days before each, and then the sum of all."""
    return np.concatenate([np.zeros((1, *by_day.shape[1:]), np.int64), by_day.cumsum(axis=0)])
