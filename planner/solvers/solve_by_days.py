"""A live wing is planned within a time limit, whatever becomes of the worker."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import cached_property

from planner.errors import Advice
from planner.model.daily.bound import best_objective
from planner.model.daily.fleet import DayFleet
from planner.model.daily.judge import DayVerdict, judge_days
from planner.model.daily.problem import DayProblem, StayPin
from planner.model.daily.result import DatedPlan, dated_plan
from planner.model.judge import RuleError
from planner.model.plan import Event, Method
from planner.remedies import Command
from planner.solvers.daily.attempts import DayAttempt, choose, stability_events
from planner.solvers.daily.effort import Effort
from planner.solvers.daily.heuristics import FIRST_COME, by_heuristic, first_come, is_flawless
from planner.solvers.daily.job import DayFindings, DayJob
from planner.solvers.daily.pace import Pace
from planner.solvers.job import Findings
from planner.solvers.progress import OnProgress, Progress
from planner.solvers.solve import check_options
from planner.solvers.worker.watch import work_on
from planner.units import to_hours


def solve_by_days(
    problem: DayProblem,
    method: Method = "auto",
    time_limit: float = 60,
    on_progress: OnProgress | None = None,
) -> DatedPlan:
    """Plan within `time_limit` seconds, and never fly less than first come, first served."""
    check_options(method, time_limit)
    solving = _Solving(problem, time_limit)
    if method == "afh1" or method == "afh2":
        attempts = by_heuristic(solving.pace, method, solving.effort)
        chosen = solving.remarked(solving.no_worse_than_first_come(attempts), attempts[0])
    else:
        chosen = solving.by_the_worker(DayJob(problem, method, time_limit), on_progress)
    plan = judge_days(solving.fleet, chosen.plan.replay.plan)
    seconds = round(time.monotonic() - solving.started, 4)
    dated = dated_plan(plan, chosen.method, chosen.events, seconds)
    bound = None if method in ("afh1", "afh2") else best_objective(plan)
    return dated._replace(plan=replace(dated.plan, bound=bound, pin_cost=solving.findings.pin_cost))


def fewest_faults(
    problem: DayProblem,
    time_limit: float,
    is_enough: Callable[[DayVerdict], bool],
    *,
    is_quick: bool = False,
) -> DayVerdict:
    """Return the first plan found that `is_enough`, or else the one with the fewest faults.

    If it `is_quick`, only AFH1 is tried. Raises OSError if it needs the solver, and that fails.
    """
    solving = _Solving(problem, time_limit)
    plans = [each.plan for each in solving.by_afh1]
    if not (is_quick or any(map(is_enough, plans))):
        plans.append(solving.by_the_worker(DayJob(problem, "flawless", time_limit), None).plan)
        if solving.findings.failure and not is_enough(plans[-1]):
            cause = f"The solver failed: {solving.findings.failure}."
            raise OSError(Advice(cause, "Find out why with ", Command("doctor"), "."))
    return min(plans, key=lambda plan: (not is_enough(plan), plan.faults))


def pins_out_of_reach(problem: DayProblem) -> list[StayPin]:
    """Return the pinned stays for which no plan could fly the aircraft's hours out in time."""
    pace, stays = Pace(DayFleet(problem)), (p for p in problem.pins if isinstance(p, StayPin))
    return [pin for pin in stays if not pace.is_within_reach(pin)]


class _Solving:
    """This is one solve as the parent sees it, with the heuristics' plans to fall back on."""

    def __init__(self, problem: DayProblem, seconds: float) -> None:
        self.started = time.monotonic()
        self.deadline, self.fleet = self.started + seconds, DayFleet(problem)
        self.pace, self.findings = Pace(self.fleet), Findings()
        self.effort = Effort(self.deadline)
        self._heuristics: list[DayAttempt] = []
        # The findings that progress was last worked out from, and that progress.
        self._shown: tuple[Findings, Progress] | None = None

    @cached_property
    def by_afh1(self) -> list[DayAttempt]:
        """AFH1's attempts."""
        return by_heuristic(self.pace, "afh1", self.effort)

    def heuristics(self) -> list[DayAttempt]:
        """AFH1's attempts, and AFH2's too if those have faults. They are made only once."""
        if not self._heuristics:
            self._heuristics = list(self.by_afh1)
            is_flawed = not any(is_flawless(each.plan) for each in self._heuristics)
            if is_flawed and self.effort.allows(self.fleet.days):
                self._heuristics += by_heuristic(self.pace, "afh2", self.effort)
        return self._heuristics

    def by_the_worker(self, job: DayJob, on_progress: OnProgress | None) -> DayAttempt:
        """Return the worker's plan, unless a heuristic's has fewer faults."""
        for findings in work_on(job, self.deadline):
            self.findings = findings
            if not findings.finished:
                self._wait(job, on_progress)
        found = self._found()
        is_cut_short = not self.findings.finished or bool(self.findings.failure)
        is_cut_short |= bool(found and any(event.kind == "fallback" for event in found.events))
        # A search that was cut short may have moved stays that the heuristics can keep.
        must_hold = is_cut_short and self.fleet.problem.published is not None
        if found and is_flawless(found.plan) and not (must_hold and found.moves):
            chosen = found
        else:
            rivals = [
                each
                for each in self.heuristics()
                if must_hold or not found or each.plan.faults < found.plan.faults
            ]
            chosen = self.no_worse_than_first_come([found, *rivals] if found else rivals)
        trouble = self._trouble(chosen, found) if is_cut_short else []
        if chosen is not found:
            chosen = self.remarked(chosen, self.heuristics()[0])
        return replace(chosen, events=(*trouble, *chosen.events))

    def no_worse_than_first_come(self, attempts: list[DayAttempt]) -> DayAttempt:
        """Choose among the attempts, unless first come, first served flies more than all."""
        chosen = choose(attempts, by_score=False)
        if is_flawless(chosen.plan):
            return chosen
        rule = first_come(self.pace)

        def lacks(attempt: DayAttempt) -> tuple[int, int]:
            return len(attempt.plan.broken_pins), attempt.plan.unflown.total

        as_good = [each for each in attempts if lacks(each) <= lacks(rule)]
        return choose(as_good, by_score=False) if as_good else rule

    def remarked(self, chosen: DayAttempt, held: DayAttempt) -> DayAttempt:
        """Return a heuristic's attempt, with events for what it does to the published plan."""
        remarks = stability_events(chosen, held) if self.fleet.problem.published else []
        return replace(chosen, events=(*chosen.events, *remarks))

    def _found(self) -> DayAttempt | None:
        """Judge the worker's latest plan, if it has one. A plan that breaks a rule is a failure."""
        findings = self.findings
        if not (isinstance(findings, DayFindings) and findings.plan):
            return None
        try:
            plan = judge_days(self.fleet, findings.plan)
        except RuleError as error:
            self.findings = Findings(finished=True, failure=f"its plan broke a rule ({error})")
            return None
        return DayAttempt(plan, findings.method, tuple(findings.remarks))

    def _trouble(self, chosen: DayAttempt, found: DayAttempt | None) -> list[Event]:
        """Return the events for a search that failed or ran out of time."""
        failure, events = self.findings.failure, []
        if failure:
            events.append(Event("solver", 1, f"The solver failed: {failure}."))
        cause = f"The solver stopped: {failure}" if failure else "Time ran out"
        if chosen is found and self.findings.finished and not failure:
            return []  # Its own events say from when the heuristic stood in.
        if chosen is found:
            return [*events, Event("fallback", 1, f"{cause}. This is the best plan found by then.")]
        name = "first come, first served" if chosen.method == FIRST_COME else chosen.method.upper()
        return [*events, Event("fallback", 1, f"{cause}. A quick rule made this plan: {name}.")]

    def _wait(self, job: DayJob, on_progress: OnProgress | None) -> None:
        """Show how far the worker is. Once half the time is gone, have the fallback ready."""
        if time.monotonic() > self.deadline - job.seconds / 2:
            self.heuristics()
        if on_progress:
            self._show(on_progress)

    def _show(self, on_progress: OnProgress) -> None:
        """Tell `on_progress` the best plan so far, its bound and the time left."""
        if self._shown is None or self._shown[0] is not self.findings:
            plan = (self._found() or self.heuristics()[0]).plan
            shortfall = to_hours(int(plan.left_to_fly.sum()) + sum(plan.uncovered.values()))
            self._shown = (
                self.findings,
                Progress(plan.objective, shortfall, best_objective(plan), 0),
            )
        on_progress(
            replace(self._shown[1], seconds_left=max(0.0, self.deadline - time.monotonic()))
        )
