"""A timetable gives the first day of each stay, and says who serves which mission."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from planner.model.arrays import AT_HOME, Ints
from planner.model.daily.fleet import DayFleet
from planner.model.daily.replay import DayPlan, DayReplay


@dataclass(frozen=True)
class DayTimetable:
    """A timetable need be neither complete nor possible: the runner keeps to what it can of it."""

    # By aircraft, check, and how many stays for that check the plan has begun before.
    days: dict[tuple[int, int, int], int]
    # By day and aircraft.
    serves: Ints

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
