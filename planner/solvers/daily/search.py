"""The worker plans a live wing in passes through the horizon, each with aims of its own."""

import time
from collections.abc import Callable, Iterator
from dataclasses import replace

from planner.model.daily.fleet import DayFleet
from planner.model.plan import Event, PinCost
from planner.solvers.daily.attempts import DayAttempt, choose, stability_events
from planner.solvers.daily.effort import Effort
from planner.solvers.daily.heuristics import by_heuristic, is_flawless
from planner.solvers.daily.hours import with_best_hours
from planner.solvers.daily.job import DayFindings, DayJob
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import PRICE, SIZE
from planner.solvers.daily.splitting import DaySplitting
from planner.solvers.daily.timetable import DayTimetable
from planner.solvers.daily.window import Aims
from planner.solvers.job import Findings
from planner.units import to_hours


def plan_by_days(job: DayJob, send: Callable[[Findings], None]) -> None:
    """Send each better plan as it is found, and last of all findings that are finished."""
    search = _DaySearch(job)
    for findings in search.findings():
        send(findings)
    send(replace(search.latest, finished=True))


class _DaySearch:
    """This makes the passes for one job, and keeps every plan that they come to."""

    def __init__(self, job: DayJob) -> None:
        self.job, self.fleet = job, DayFleet(job.problem)
        self.deadline = time.monotonic() + job.seconds * (1 - SIZE.finishing)
        self.pace, self.latest = Pace(self.fleet), DayFindings()
        self.attempts: list[DayAttempt] = []

    def findings(self) -> Iterator[DayFindings]:
        """Yield the plan to publish after each pass, and at the end work out what the pins cost."""
        for attempt in self._attempts():
            self.attempts.append(replace(attempt, plan=with_best_hours(attempt.plan)))
            chosen = choose(self.attempts)
            remarks = *chosen.events, *self._remarks(chosen)
            if chosen.method == "afh1" and "+" in self.attempts[0].method:
                remarks = Event("fallback", 1, "Time ran out, so AFH1 made this plan."), *remarks
            self.latest = DayFindings(
                plan=chosen.plan.replay.plan, method=chosen.method, remarks=remarks
            )
            yield self.latest
        if self.job.problem.pins and self.job.task != "flawless" and self._has_time:
            self.latest = replace(self.latest, pin_cost=self._pin_cost())

    @property
    def _has_time(self) -> bool:
        """Whether there is time left to begin another pass."""
        return time.monotonic() < self.deadline

    @property
    def _has_faults(self) -> bool:
        """Whether the best plan so far leaves anything that another pass might mend."""
        best = choose(self.attempts)
        return not is_flawless(best.plan) or best.idleness > 1

    def _attempts(self) -> Iterator[DayAttempt]:
        """Yield each pass's plan. The first flies most evenly, or keeps to the published plan."""
        fleet, (even, *others) = self.fleet, SIZE.score_weights
        published, none = DayTimetable.published(fleet), DayTimetable.empty(fleet)
        yield self._pass(Aims(even, published, published), share=0.8)
        if self.job.task == "flawless" and not self._has_faults:
            return
        aims = [Aims(weight, none, none) for weight in others if self.job.task == "auto"]
        if fleet.problem.published:
            mended = Aims(even, none, published, PRICE.forced_move)
            fixed = Aims(even, DayTimetable.published(fleet, only_fixed=True), published)
            aims = [mended, fixed] if self._has_faults or self.attempts[0].moves else [fixed]
        # What the pins cost takes one more pass.
        has_pins = bool(fleet.problem.pins)
        for index, each in enumerate(aims):
            if self._has_time:
                attempt = self._pass(each, share=1 / (len(aims) - index + has_pins))
                # One that ran out of time is mostly the heuristic's, which is tried below.
                yield from [attempt] if "+" not in attempt.method else []
        if self._has_faults or "+" in self.attempts[0].method:
            yield choose(by_heuristic(self.pace, "afh1", Effort(self.deadline)), by_score=False)

    def _pass(self, aims: Aims, share: float, pace: Pace | None = None) -> DayAttempt:
        """Plan the whole horizon in this share of the time that is left."""
        now = time.monotonic()
        deadline = now + (self.deadline - now) * share
        as_one = self.job.task == "cpsat"
        return DaySplitting(pace or self.pace, aims, deadline, as_one=as_one).run()

    def _remarks(self, chosen: DayAttempt) -> list[Event]:
        """Return the events that say what the chosen plan moved, or gave up to fly evenly."""
        if self.job.problem.published:
            return stability_events(chosen, self.attempts[0])
        as_good = [each for each in self.attempts if each.plan.faults <= chosen.plan.faults]
        best = max(each.plan.objective for each in as_good)
        if (loss := best / max(1, chosen.plan.objective) - 1) < 0.0005:
            return []
        message = f"To be flown evenly, the plan scores {loss:.1%} below the best that was found."
        return [Event("evenness", 1, message)]

    def _pin_cost(self) -> PinCost | None:
        """Measure how much better a plan without the officer's pins is, if there is time."""
        fleet = DayFleet(replace(self.job.problem, pins=()))
        fixed, published = (
            DayTimetable.published(fleet, only_fixed=True),
            DayTimetable.published(fleet),
        )
        free = self._pass(Aims(SIZE.score_weights[0], fixed, published), 1, Pace(fleet))
        if "+" in free.method:
            return None
        without, pinned = with_best_hours(free.plan), choose(self.attempts).plan
        if (without.faults[1:], -without.objective) >= (pinned.faults[1:], -pinned.objective):
            return PinCost(0, 0)
        unflown = max(0, pinned.unflown.total - without.unflown.total)
        overdue = max(0, int(pinned.overdue.sum() - without.overdue.sum()))
        return PinCost(round(without.objective - pinned.objective, 6), to_hours(unflown), overdue)
