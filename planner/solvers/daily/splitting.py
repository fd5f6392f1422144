"""The horizon is solved one window of days after another, going back when one falls short."""

import time
from dataclasses import replace

import numpy as np

from planner.model.daily.causes import first_fault
from planner.model.daily.judge import DayVerdict
from planner.model.daily.replay import DayReplay
from planner.model.plan import Event
from planner.solvers.daily.attempts import DayAttempt
from planner.solvers.daily.flying import Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.runner import Runner
from planner.solvers.daily.sight import Sight
from planner.solvers.daily.timetable import DayTimetable
from planner.solvers.daily.window import Aims, WindowModel


class DaySplitting:
    """CP-SAT makes each window's timetable, and the runner lives through the window's own days."""

    def __init__(self, pace: Pace, aims: Aims, deadline: float, *, as_one: bool = False) -> None:
        self.pace, self.fleet, self.aims, self.deadline = pace, pace.fleet, aims, deadline
        interval = float(np.median(pace.interval_days))
        length = np.clip(SIZE.window_share * interval, SIZE.shortest_window, SIZE.longest_window)
        self._length = self.fleet.days if as_one else int(length)
        self._lookahead = int(
            np.clip(self._reach(), SIZE.shortest_lookahead, SIZE.longest_lookahead)
        )
        self._events: list[Event] = []
        # The first period of each window that CP-SAT had no time for.
        self._unsolved: list[int] = []
        # Such a window follows the timetable of the one before it, which saw up to day `_seen`.
        self._timetable, self._seen = aims.published, 0

    def run(self) -> DayAttempt:
        """Plan the whole horizon."""
        starts, in_vain = [DayReplay(self.fleet)], 0
        while starts[-1].day < self.fleet.days:
            stop = self._edge_near(starts[-1].day + self._length, starts[-1].day)
            plan = self._live_through(starts[-1], stop, self.aims)
            has_fallen_short = len(starts) > 1 and _falls_short(plan, DayVerdict(starts[-1]))
            if has_fallen_short and in_vain < SIZE.backtracks_in_vain and self._has_time:
                again = self._backtrack(starts[-2], starts[-1], plan)
                in_vain += again is plan
                starts[-1:] = starts[-1:] if again is plan else []
                plan = again
            starts.append(plan.replay)
        return DayAttempt(plan, self._method(len(starts) - 1), (*self._events, *self._fallback()))

    def _backtrack(self, before: DayReplay, start: DayReplay, failed: DayVerdict) -> DayVerdict:
        """Undo the window from `before`, and solve it with the one that failed, for more bank."""
        before_it = self._timetable, self._seen, list(self._unsolved)
        richer = replace(self.aims, bank_weight=4 * self.aims.bank_weight)
        again = self._live_through(before, failed.replay.day, richer)
        helps = again.faults < failed.faults
        if not helps:
            self._timetable, self._seen, self._unsolved = before_it
        period = int(self.fleet.horizon.period_of[start.day])
        message = (
            f"The window of {self._name(start.day, failed.replay.day)} falls short. "
            f"{first_fault(failed, period)} Undid {self._name(before.day, start.day)} and solved "
            f"{self._name(before.day, failed.replay.day)} as one: "
            f"{'that helped' if helps else 'no gain'}."
        )
        self._events.append(Event("backtrack", period + 1, message))
        return again if helps else failed

    def _live_through(self, start: DayReplay, stop: int, aims: Aims) -> DayVerdict:
        """Solve the window from `start` up to day `stop`, and live through its timetable."""
        timetable: DayTimetable | None = None
        if time.monotonic() < self.deadline:
            sight = Sight(start, self.pace, stop, self._edge_near(stop + self._lookahead, stop))
            window = WindowModel(sight, aims)
            # The first windows see the most, and are the ones that will be flown.
            share = min(1, 2 * (stop - start.day) / (self.fleet.days - start.day))
            timetable = window.solve((self.deadline - time.monotonic()) * share)
        if timetable is None:
            self._unsolved.append(int(self.fleet.horizon.period_of[start.day]))
        else:
            self._timetable, self._seen = timetable, sight.end
            return Runner(start.copy(), self.pace, timetable, Habit()).run(stop)
        # The last window that was solved saw only so far, and the published plan holds beyond that.
        held, seen = self.aims.published, self._timetable
        serves = np.where(
            np.arange(self.fleet.days)[:, None] < self._seen, seen.serves, held.serves
        )
        timetable = DayTimetable(held.days | seen.days, serves)
        return Runner(start.copy(), self.pace, timetable, Habit(keeps_hours=True)).run(stop)

    @property
    def _has_time(self) -> bool:
        """Whether every window so far was solved, and there is time for one more."""
        return not self._unsolved and time.monotonic() < self.deadline

    def _reach(self) -> float:
        """Return the days that a window must see: a whole interval, or twice the longest visit."""
        visits = (
            check.duration_days for each in self.fleet.problem.squadrons for check in each.checks
        )
        return max(float(np.median(self.pace.interval_days)), 3 * max(visits))

    def _edge_near(self, day: int, after: int) -> int:
        """Return the start of a period, or the end of the plan, that is nearest to a day."""
        edges = self.fleet.horizon.edges
        later = edges[edges > after] if after < self.fleet.days else edges[-1:]
        return int(later[np.abs(later - day).argmin()])

    def _name(self, first: int, stop: int) -> str:
        """Name the periods from day `first` up to day `stop`, such as "May 2026 to July 2026"."""
        names = [self.fleet.horizon.period_at(day).name for day in (first, stop - 1)]
        return " to ".join(dict.fromkeys(names))

    def _method(self, windows: int) -> str:
        """Name what made a plan of so many windows."""
        solver = "hsh" if windows > 1 else "cpsat"
        return solver if not self._unsolved else f"{solver}+afh1"

    def _fallback(self) -> list[Event]:
        """Return the event that says from when the heuristic had to stand in, if it did."""
        if not self._unsolved:
            return []
        first = min(self._unsolved) + 1
        name = self.fleet.problem.period_name(first)
        message = f"Time ran out. AFH1 filled in what the windows left open, from {name} on."
        return [Event("fallback", first, message)]


def _falls_short(plan: DayVerdict, before: DayVerdict) -> bool:
    """Whether the last window has added a fault. The best hours will make up for a small dip."""
    pins, shortfall, dip, overdue = np.subtract(plan.faults, before.faults).tolist()
    required = plan.fleet.full[before.periods : plan.periods].sum()
    return bool(pins or shortfall or overdue or dip > SIZE.notable_dip * required)
