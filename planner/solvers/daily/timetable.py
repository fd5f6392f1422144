"""A timetable gives the first day of each stay, and says who serves which mission."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace
from typing import Self, TypeAlias

import numpy as np

from planner.model.arrays import AT_HOME, Ints
from planner.model.daily.fleet import DayFleet
from planner.model.daily.replay import DayPlan, DayReplay

# An aircraft, a check, and how many stays for that check the plan has begun before this one.
StayKey: TypeAlias = tuple[int, int, int]


@dataclass(frozen=True)
class DayTimetable:
    """A timetable need be neither complete nor possible: the runner keeps to what it can of it."""

    days: dict[StayKey, int]
    # By day and aircraft.
    serves: Ints

    def is_like(self, other: Self) -> bool:
        """Say whether two timetables have the same stays and tours."""
        return self.days == other.days and np.array_equal(self.serves, other.serves)

    def without(self, aircraft: Collection[int], first: int = 0) -> Self:
        """Leave these aircraft's stays and missions to the runner, from day `first` on."""
        days = {k: day for k, day in self.days.items() if day < first or k[0] not in aircraft}
        serves = self.serves.copy()
        serves[first:, list(aircraft)] = AT_HOME
        return replace(self, days=days, serves=serves)

    @classmethod
    def empty(cls, fleet: DayFleet) -> Self:
        """Make a timetable that leaves everything to the runner's rules."""
        return cls({}, np.full((fleet.days, fleet.size), AT_HOME))

    @classmethod
    def of(cls, plan: DayPlan, under_way: Ints) -> Self:
        """Read off a plan's timetable. `under_way` counts the stays that the plan began in."""
        days, begun = {}, under_way.copy()
        for day, aircraft, check in plan.starts:
            days[aircraft, check, int(begun[aircraft, check])] = day
            begun[aircraft, check] += 1
        return cls(days, plan.serves)

    @classmethod
    def published(cls, fleet: DayFleet, *, only_fixed: bool = False) -> Self:
        """Make a timetable of the published stays and tours, or of those too near to move."""
        held, horizon = fleet.problem.published, fleet.horizon
        if held is None:
            return cls.empty(fleet)
        through = min(held.fixed_through, held.last_day) if only_fixed else held.last_day
        under_way, days = DayReplay(fleet).begun, {}
        for (tail, name), dates in held.stays.items():
            if tail in fleet.index and name in fleet.check_names:
                place = fleet.index[tail], fleet.check_names.index(name)
                for turn, day in enumerate(dates, int(under_way[place])):
                    first = fleet.problem.working_days.first_from(max(day, horizon.today))
                    if day <= through and first <= fleet.problem.last_day and fleet.applies[place]:
                        days[*place, turn] = horizon.number(first)
        return cls(days, fleet.missions_by_day(t for t in held.tours if t.first <= through))


def published_hours(fleet: DayFleet, starts: Iterable[tuple[int, int]]) -> Ints:
    """Return the published hours by period and aircraft, or -1 where a stay has moved.

    `starts` has the aircraft and the first day of each stay in the new plan.
    """
    held, hours = fleet.problem.published, np.full(fleet.period_cap.shape, -1)
    if held is None:
        return hours
    last, days = fleet.horizon.number(held.last_day), defaultdict[int, list[int]](list)
    for aircraft, day in starts:
        days[aircraft] += [day] * (day <= last)
    for aircraft, tail in enumerate(fleet.tails):
        dates = (day for name in fleet.check_names for day in held.stays.get((tail, name), ()))
        within = (day for day in dates if day <= held.last_day)
        if sorted(days[aircraft]) == sorted(map(fleet.horizon.number, within)):
            own = held.hours.get(tail, ())[: len(hours)]
            hours[: len(own), aircraft] = own
    return hours
