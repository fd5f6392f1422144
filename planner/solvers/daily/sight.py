"""A window decides some days, and looks at others past them."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.model.arrays import AT_HOME, Ints
from planner.model.daily.horizon import running_total
from planner.model.daily.replay import DayReplay
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import SIZE


@dataclass(frozen=True)
class Sight:
    """A window begins on the replay's day. It decides up to `stop`, and sees up to `end`."""

    replay: DayReplay
    pace: Pace
    # Each begins a period, or follows the plan's last day.
    stop: int
    end: int

    @cached_property
    def edges(self) -> Ints:
        """Return the first day of each period in sight, and then `end`."""
        edges = self.replay.fleet.horizon.edges
        return edges[(edges >= self.replay.day) & (edges <= self.end)]

    @cached_property
    def periods(self) -> Ints:
        """Return the periods in sight, counted from 0."""
        return self.replay.fleet.horizon.period_of[self.edges[:-1]]

    @cached_property
    def steps(self) -> Ints:
        """Return each step's first day, and then `end`. Steps past `stop` last a week or four."""
        works = self.replay.fleet.horizon.works
        by_months = min(self.end, self.stop + SIZE.days_by_weeks)
        days = [
            *range(self.replay.day, self.stop),
            *range(self.stop, by_months, 7),
            *range(by_months, self.end, 28),
        ]
        working = (day + int(works[day:].argmax()) for day in days)
        return np.array(sorted({self.end, *(day for day in working if day < self.end)}))

    @cached_property
    def usual_before(self) -> np.ndarray:
        """Sum each aircraft's even shares before each day, at home and of the missions it suits."""
        fleet = self.replay.fleet
        ordered = fleet.ordered[..., None] == np.arange(fleet.wanted.shape[1])
        vacant = np.maximum(0, fleet.wanted - ordered.sum(axis=1)) * fleet.mission_hours
        shared = (vacant / np.maximum(1, fleet.suits.sum(axis=0))) @ fleet.suits.T
        own = (ordered * fleet.mission_hours[:, None]).sum(axis=2)
        hours = self.pace.share + np.where(fleet.ordered == AT_HOME, shared, own)
        return running_total(hours)

    @cached_property
    def on_missions_before(self) -> Ints:
        """Sum the most that each aircraft could fly on missions before each day."""
        fleet = self.replay.fleet
        return running_total((fleet.mission_hours[:, None] * fleet.suits).max(axis=2, initial=0))

    def most(self, aircraft: int, first: Ints | int, stop: Ints | int) -> Ints:
        """Return the most that an aircraft flies from day `first` up to `stop`, anywhere."""
        before, days = self.on_missions_before[:, aircraft], self.replay.fleet.days
        on_missions = before[np.minimum(stop, days)] - before[np.minimum(first, days)]
        hours: Ints = np.maximum(self.pace.most(aircraft, first, stop), on_missions)
        return hours
