"""The published timetable, lived through under tonight's facts or without one of them."""

from collections import Counter
from datetime import date
from typing import NamedTuple, TypeAlias

from planner.days.basis import Basis
from planner.model.daily.fleet import DayFleet
from planner.model.daily.problem import DayProblem
from planner.model.daily.replay import DayStay
from planner.solvers.daily.flying import Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.runner import lived
from planner.solvers.daily.timetable import DayTimetable

# A stay as every plan names it: by its tail, its check and its number.
StayName: TypeAlias = tuple[str, str, int]


class TrialStay(NamedTuple):
    """This is a stay that a trial has begun. Its end is None past the plan."""

    start: date
    end: date | None
    stay: DayStay


class HeldTrial:
    """This is what comes of keeping to the published plan as far as the rules allow."""

    def __init__(self, problem: DayProblem, basis: Basis, periods: int) -> None:
        """It is lived through for so many `periods`."""
        self.fleet = fleet = DayFleet(problem)
        horizon, self._basis = fleet.horizon, basis
        stop = int(horizon.edges[min(periods, problem.periods)])
        run = lived(Pace(fleet), DayTimetable.published(fleet), Habit(keeps_hours=True), stop)
        self.plan, self.stays, begun = (
            run.plan,
            dict[StayName, TrialStay](),
            Counter[tuple[int, int]](),
        )
        for stay in run.plan.replay.stays:
            place, time = (stay.aircraft, stay.check), stay.time
            end = horizon.date_of(time.last) if time.last < fleet.days else None
            name = self._name(*place, begun[place])
            self.stays[name] = TrialStay(horizon.start_date(time.first), end, stay)
            begun[place] += 1
        # What kept each stay from beginning on its published day.
        self.refusals = {self._name(*key): why for key, why in run.refusals.items()}

    def days_on(self, tail: str, mission: str) -> set[date]:
        """Return the days on which an aircraft serves a mission."""
        fleet, serves = self.fleet, self.plan.replay.serves
        if tail not in fleet.index or mission not in fleet.mission_index:
            return set()
        is_out = serves[:, fleet.index[tail]] == fleet.mission_index[mission]
        return set(map(fleet.horizon.date_of, is_out.nonzero()[0].tolist()))

    def hours_now(self, tail: str) -> int:
        """Return what an aircraft flies in the rest of the present period."""
        return int(self.plan.flown[0, self.fleet.index[tail]])

    def _name(self, aircraft: int, check: int, turn: int) -> StayName:
        """Name the stay that an aircraft begins after `turn` others for that check."""
        tail, name = self.fleet.tails[aircraft], self.fleet.check_names[check]
        now = self._basis.aircraft.get(tail)
        return tail, name, (now.times_done(name) if now else 0) + turn + 1
