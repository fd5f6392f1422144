"""AFH1 and AFH2 plan by days here. No plan may fly less than first come, first served."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias

import numpy as np

from planner.model.arrays import Flags
from planner.model.daily.causes import first_fault
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import StayPin
from planner.model.daily.rules import NO_DOCK
from planner.model.plan import Event
from planner.solvers.daily.attempts import DayAttempt, choose
from planner.solvers.daily.bookings import Bookings
from planner.solvers.daily.effort import Effort
from planner.solvers.daily.flying import Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.runner import LivedTimetable, lived
from planner.solvers.daily.timetable import DayTimetable

DayHeuristic: TypeAlias = Literal["afh1", "afh2"]
FIRST_COME = "fcfs"


def by_heuristic(pace: Pace, heuristic: DayHeuristic, effort: Effort) -> list[DayAttempt]:
    """Make a heuristic's plans. The first keeps the published days, and the others mend it."""
    return _Heuristic(pace, heuristic, effort).attempts()


def first_come(pace: Pace) -> DayAttempt:
    """Fly even shares, and send an aircraft in once it is at a limit and a dock is free."""
    run = lived(pace, DayTimetable.empty(pace.fleet), Habit(diagonal=None))
    return DayAttempt(run.plan, FIRST_COME)


def is_flawless(plan: DayVerdict) -> bool:
    """Whether it has no fault, but for hours that a squadron's days cannot hold."""
    return not plan.broken_pins and _flies_in_full(plan)


def _flies_in_full(plan: DayVerdict) -> bool:
    """Whether it flies all that the squadrons' days hold, with no aircraft waiting past a date."""
    return not plan.overdue.any() and plan.unflown.total <= plan.fleet.out_of_reach


class _Heuristic:
    """This lets go of the published plan step by step, and only while that has faults."""

    def __init__(self, pace: Pace, name: DayHeuristic, effort: Effort) -> None:
        self.pace, self.fleet, self.name, self.effort = pace, pace.fleet, name, effort
        self.published = DayTimetable.published(self.fleet)
        self._habit = Habit("squadron" if name == "afh1" else "wing")
        self._runs: list[tuple[LivedTimetable, DayAttempt]] = []
        self._events: list[Event] = []

    def attempts(self) -> list[DayAttempt]:
        """Return every plan that was tried."""
        self._add(lived(self.pace, self.published, replace(self._habit, keeps_hours=True)))
        self._rush_to_pins()
        self._fit_into_gaps(self._best)
        for timetable in self._looser_timetables():
            # A missed stay has been rushed already, but other pins may need more room.
            missed = self._best.plan.broken_pins
            if _flies_in_full(self._best.plan) and all(isinstance(p, StayPin) for p in missed):
                break
            before = self._best
            if run := self._try(timetable, replace(before.habit, hurried=(), hurried_from=0)):
                self._hurry(run)
            if self._best is not before:
                self._fit_into_gaps(self._best)
        if self.fleet.problem.published and self._chosen.idleness > 1:
            fixed = DayTimetable.published(self.fleet, only_fixed=True)
            self._try(fixed, self._best.habit)
        return [replace(attempt, events=tuple(self._events)) for _, attempt in self._runs]

    @property
    def _chosen(self) -> DayAttempt:
        """The attempt that would be published, of those so far."""
        return choose([attempt for _, attempt in self._runs], by_score=False)

    @property
    def _best(self) -> LivedTimetable:
        """The run that made that attempt."""
        chosen = self._chosen
        return next(run for run, attempt in self._runs if attempt is chosen)

    def _add(self, run: LivedTimetable) -> LivedTimetable:
        """Keep a run among the attempts."""
        self._runs.append((run, DayAttempt(run.plan, self.name)))
        return run

    def _try(self, timetable: DayTimetable, habit: Habit) -> LivedTimetable | None:
        """Live through a timetable unless that has been done, or return None if time is up."""
        for run, _ in self._runs:
            if run.habit == habit and run.timetable.is_like(timetable):
                return run
        if not self.effort.allows(self.fleet.days):
            return None
        return self._add(lived(self.pace, timetable, habit))

    def _rush_to_pins(self) -> None:
        """Fly the aircraft that miss their pinned days ever harder, and clear their way."""
        rushed = set[int]()
        for rush, is_alone in SIZE.rushes:
            missed = self._missing_pins(self._best)
            while missed:
                rushed |= missed
                timetable = self.published.without(range(self.fleet.size) if is_alone else rushed)
                habit = replace(self._best.habit, rushed=tuple(sorted(rushed)), rush=rush)
                run = self._try(timetable, habit)
                # To rush one aircraft may make another miss its pin.
                missed = self._missing_pins(run) - rushed if run else set()

    def _missing_pins(self, run: LivedTimetable) -> set[int]:
        """Return the aircraft whose stays miss their pinned days, and that a rush might help."""
        pins = (pin for pin in run.plan.broken_pins if isinstance(pin, StayPin))
        return {self.fleet.index[pin.tail] for pin in pins if self.pace.is_within_reach(pin)}

    def _looser_timetables(self) -> Iterator[DayTimetable]:
        """Yield the best timetable so far, and then ones that hold less and less of the plan."""
        fleet, best = self.fleet, self._best
        yield best.timetable
        if not fleet.problem.published:
            return
        lacks = _lacks(best.plan)
        short = lacks.sum(axis=0)[fleet.squadron] + best.plan.overdue.sum(axis=0)
        period = max(0, int(lacks.any(axis=1).argmax()) - SIZE.hurry_periods)
        soonest = self.pace.last_fixed_day + 1
        for first in dict.fromkeys([max(soonest, int(fleet.horizon.edges[period])), soonest]):
            yield best.timetable.without(short.nonzero()[0].tolist(), first)
        yield best.timetable.without(range(fleet.size), soonest)

    def _hurry(self, run: LivedTimetable) -> None:
        """Where a Sweep cannot fly the requirement, go back and fly the lowest aircraft sooner."""
        fleet = self.fleet
        for periods_back in (SIZE.hurry_periods, fleet.problem.periods):
            lacks = _lacks(run.plan)
            period, squadrons = int(lacks.any(axis=1).argmax()), np.flatnonzero(lacks.any(axis=0))
            if not lacks.any():
                return
            first = max(0, period - periods_back)
            day = int(fleet.horizon.edges[first])
            habit = replace(run.habit, hurried=tuple(squadrons.tolist()), hurried_from=day)
            if not (again := self._try(run.timetable, habit)):
                return
            helps = again.plan.faults < run.plan.faults
            message = (
                f"Sweep has no solution. {first_fault(run.plan, period)} Hurried the lowest "
                f"aircraft from {fleet.problem.period_name(first + 1)} on: "
                f"{'that helped' if helps else 'no gain'}."
            )
            self._events.append(Event("backtrack", period + 1, message))
            run = again if helps else run
            if not first:
                return

    def _fit_into_gaps(self, run: LivedTimetable) -> None:
        """Give each stay that has left its published day one that pushes no other off its own."""
        published, bookings = self.published.days, Bookings(self.fleet)
        for _ in range(SIZE.mending_rounds):
            pushed = {key for key, why in run.refusals.items() if why == NO_DOCK}
            if not any(run.timetable.days.get(key) == published.get(key, -1) for key in pushed):
                return
            stays = run.stays
            days = {
                key: day
                for key, day in run.timetable.days.items()
                if key in pushed or (key in stays and stays[key].time.first == day)
            }
            for key, stay in stays.items():
                if key not in days:
                    first = stay.time.first
                    is_pinned = first in self.fleet.pinned_days.get(key[:2], ())
                    last = min(first + SIZE.longest_window, stay.due, self.fleet.days)
                    days[key] = first if is_pinned else bookings.gap_for(key, first, last, days)
            again = self._try(DayTimetable(days, run.timetable.serves), run.habit)
            if again is None or again is run:
                return
            run = again


def _lacks(plan: DayVerdict) -> Flags:
    """By period and squadron: it flies less than its days hold, or a mission or reserve lacks."""
    fleet = plan.fleet
    in_its_days = fleet.full.clip(max=fleet.horizon.by_period(fleet.ceiling))
    lacks: Flags = fleet.by_squadron(plan.at_home) < in_its_days
    lacks[plan.lacking.sum(axis=1) + plan.mission_shortfall.sum(axis=1) > 0] = True
    return lacks
