"""The runner lives through a timetable day by day, and decides by rule what that leaves open.

Whatever it is given, the plan that comes of it obeys the rules.
"""

from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, Ints
from planner.model.daily import rules
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.judge import DayVerdict
from planner.model.daily.replay import DayReplay, DayStay
from planner.solvers.daily.flying import DailyFlying, Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.timetable import DayTimetable, StayKey
from planner.solvers.daily.tours import todays_missions


class LivedTimetable(NamedTuple):
    """This is a timetable that has been lived through, with what came of it."""

    timetable: DayTimetable
    habit: Habit
    plan: DayVerdict
    # What kept each stay from beginning on its day, in the words of the rule.
    refusals: Mapping[StayKey, str]

    @property
    def stays(self) -> dict[StayKey, DayStay]:
        """The stays that the plan begins, by first day."""
        begun, stays = Counter[tuple[int, int]](), {}
        for stay in self.plan.replay.stays:
            place = stay.aircraft, stay.check
            if not stay.was_under_way:
                stays[*place, begun[place]] = stay
            begun[place] += 1
        return stays


def lived(
    pace: Pace, timetable: DayTimetable, habit: Habit, stop: int | None = None
) -> LivedTimetable:
    """Live through a timetable from today, up to day `stop` or else to the end of the plan."""
    runner = Runner(DayReplay(pace.fleet), pace, timetable, habit)
    return LivedTimetable(timetable, habit, runner.run(stop), runner.refusals)


class Runner:
    """This moves a replay on from its day, by a timetable and a habit for all else."""

    def __init__(
        self, replay: DayReplay, pace: Pace, timetable: DayTimetable, habit: Habit
    ) -> None:
        self.replay, self.fleet, self.timetable, self.habit = replay, replay.fleet, timetable, habit
        ordered = self.fleet.ordered
        self._serves = np.where(ordered == AT_HOME, timetable.serves, ordered)
        self._flying = DailyFlying(replay, pace, self._serves, habit, timetable)
        self._at_home = np.full(self.fleet.size, AT_HOME)
        # By aircraft and check: the day on which its next stay is to begin.
        self.slots: Ints = np.full(replay.hours.shape, NO_LIMIT)
        self.refusals: dict[StayKey, str] = {}
        for aircraft in range(self.fleet.size):
            self._look_up_slots(aircraft)

    def run(self, stop: int | None = None) -> DayVerdict:
        """Live up to day `stop`, which begins a period, or else to the end of the plan."""
        replay, days = self.replay, self.fleet.days
        while replay.day < (stop or days):
            serves = self.begin_day()
            replay.end_day(self._flying.today(self.slots, serves), serves)
        if replay.day == days:
            self._admit(self._pinned_today())
        return DayVerdict(replay)

    def begin_day(self) -> Ints:
        """Send in whoever goes into a dock today, and return the mission of each aircraft."""
        replay = self.replay
        if self.fleet.horizon.works[replay.day]:
            pinned = self._pinned_today()
            self._admit(pinned + sorted(self._called(), key=self._turn))
            self._note_refusals()
            for aircraft, _ in pinned:
                self._look_up_slots(aircraft, after_today=True)
        if not self.fleet.problem.missions:
            return self._at_home
        return todays_missions(replay, self._serves, self.slots.min(axis=1))

    def _admit(self, queue: list[tuple[int, int]]) -> None:
        """Begin the stays that can begin today. One may unblock another, so each is retried."""
        replay, begun = self.replay, -1
        while begun < len(replay.stays):
            begun = len(replay.stays)
            for aircraft, check in queue:
                station = self.fleet.station[aircraft, check]
                is_free = replay.hangars.free_docks[station, replay.day] > 0
                is_waiting = is_free and not replay.in_dock[aircraft]
                if is_waiting and not rules.obstacle(replay, aircraft, check):
                    replay.start(aircraft, check)
                    self._look_up_slots(aircraft, after_today=True)

    def _note_refusals(self) -> None:
        """Record why each stay whose day is today has not begun."""
        replay = self.replay
        for aircraft, check in np.argwhere(self.slots == replay.day).tolist():
            if why := rules.obstacle(replay, aircraft, check):
                self.refusals[aircraft, check, int(replay.begun[aircraft, check])] = why

    def _pinned_today(self) -> list[tuple[int, int]]:
        """List the aircraft and the checks whose stays are pinned for today."""
        return [place for place, days in self.fleet.pinned_days.items() if self.replay.day in days]

    def _called(self) -> Iterator[tuple[int, int]]:
        """Return the aircraft and checks whose day has come, by the timetable or by a limit."""
        replay, fleet, day = self.replay, self.fleet, self.replay.day
        yield from map(tuple, np.argwhere(self.slots <= day).tolist())
        # One whose date comes before the next working day goes in today, and does not wait.
        by_day = day + int(fleet.horizon.works[day + 1 :].argmax()) * self.habit.looks_ahead
        is_due = (replay.due.min(axis=1) <= by_day) & (replay.life > fleet.spent) & ~replay.in_dock
        for aircraft in sorted({*replay.at_a_limit(), *is_due.nonzero()[0].tolist()}):
            for check in replay.checks_needed(aircraft, by_day):
                # A visit that renews this check too saves it, if that may begin.
                larger = fleet.renews[aircraft, :, check] & fleet.applies[aircraft]
                yield from ((aircraft, each) for each in larger.nonzero()[0].tolist()[::-1])
            yield from ((aircraft, check) for check in replay.checks_needed(aircraft))

    def _turn(self, place: tuple[int, int]) -> tuple[int, float]:
        """Rank a stay in its queue: by the timetable, and then as the heuristic has it.

        One whose day it is goes before one that has missed its own, so that no more are moved.
        """
        replay, aircraft = self.replay, place[0]
        if aircraft in self.habit.rushed:
            return -2, 0
        day = min(int(self.slots[aircraft].min()), replay.day + 1)
        day = -1 if self.habit.keeps_hours and day == replay.day else day
        if self.habit.diagonal != "squadron":
            flew = replay.flown[: replay.day, aircraft].nonzero()[0]
            return day, flew[-1] if flew.size else -1
        squadron = self.fleet.squadron[aircraft]
        required = self.fleet.full[self.fleet.horizon.period_of[replay.day] :, squadron].mean()
        return day, replay.bank[self.fleet.members(squadron)].sum() / max(1, required)

    def _look_up_slots(self, aircraft: int, *, after_today: bool = False) -> None:
        """Set the day of an aircraft's next stay for each check, from its pins or the timetable."""
        replay = self.replay
        for check, turn in enumerate(replay.begun[aircraft].tolist()):
            day = self.timetable.days.get((aircraft, check, turn), NO_LIMIT)
            pins = self.fleet.pinned_days.get((aircraft, check), ())
            if replay.pinned_day(aircraft, check) is not None:
                day = next((pin for pin in pins if pin >= replay.day + after_today), day)
            elif check == PHASE_CHECK and pins and pins[-1] >= replay.day:
                day = replay.day
            self.slots[aircraft, check] = day
