"""Watch the worker, keep the time limit, and fall back on the heuristics when it has too little."""

import time
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from typing import get_args

from planner.model.bound import best_measures
from planner.model.changes import choose
from planner.model.fleet import Fleet
from planner.model.judge import FurtherRuleError, RuleError, Verdict, judge
from planner.model.objective import objective
from planner.model.plan import Event, Plan
from planner.model.schedule import Schedule
from planner.model.slivers import sliver_events
from planner.solvers.afh.backtracking import afh
from planner.solvers.afh.lookahead import Lookahead
from planner.solvers.afh.period import Heuristic
from planner.solvers.job import Findings, Job
from planner.solvers.parameters import THRESHOLD
from planner.solvers.progress import OnProgress, Progress
from planner.solvers.result import Candidate, finished_plan
from planner.solvers.worker.watch import Watch
from planner.units import to_hours


def supervise(job: Job, on_progress: OnProgress | None) -> Plan:
    """Plan a job in the worker within its time limit, and return a plan whatever happens to it."""
    return _Supervisor(job, on_progress).run()


class _Supervisor:
    """This follows one job from outside the worker, and has the heuristics' plans in hand."""

    def __init__(self, job: Job, on_progress: OnProgress | None) -> None:
        self.job, self.on_progress = job, on_progress
        self.started = time.monotonic()
        self.watch = Watch(job, self.started + job.seconds)
        self.fleet = Fleet.of(job.instance)
        self.findings = Findings(pins=job.instance.pins)
        self._heuristics: list[Candidate] | None = None

    def run(self) -> Plan:
        """Watch the worker, choose the best plan at hand, and attach its bounds."""
        self._follow_the_worker()
        findings = self.findings
        fleet = self.fleet.pinned(findings.pins)
        chosen = self._choose(fleet)
        pins = tuple(pin for pin in findings.pins if pin in self.job.instance.pins)
        unavoidable = fleet.deployments.unavoidable if fleet.deployments else 0
        least = min(max(findings.bounds.unflown.shortfall, unavoidable), chosen.verdict.shortfall)
        return replace(
            finished_plan(fleet, chosen, pins, self.started),
            bound=self._bound(chosen.verdict),
            shortfall_bound=to_hours(least + int(fleet.least_cut.sum())),
            pin_cost=findings.pin_cost,
        )

    def _follow_the_worker(self) -> None:
        """Take in the worker's findings until it finishes or time is up."""
        # The heuristics take long on a large fleet, so they run while the worker loads.
        is_large = self.fleet.size * self.fleet.periods > THRESHOLD.large_fleet
        for findings in self.watch.findings(self._heuristic_plans if is_large else None):
            self.findings = findings
            if not findings.finished:
                # The other core is free, so have the fallback ready.
                self._heuristic_plans()
                self._show_progress()
        self.started += self.watch.startup

    def _choose(self, fleet: Fleet) -> Candidate:
        """Pick the worker's plan or, where that is not settled, a better one by a heuristic."""
        findings, candidates = self.findings, []
        if findings.schedule:
            verdict = judge(fleet, findings.schedule)
            events = [*findings.remarks, *sliver_events(fleet, verdict)]
            candidates.append(Candidate(verdict, findings.method, events))
        complete = findings.finished and not findings.failure and self.job.task == "hsh"
        if not (candidates and (findings.settled or complete)):
            candidates += self._finished_by_heuristics(fleet)
            for plan in self._heuristic_plans():
                # They were judged without the pins.
                verdict = judge(fleet, plan.verdict.schedule) if findings.pins else plan.verdict
                candidates.append(replace(plan, verdict=verdict))
        if findings.best_rank and fleet.instance.rolling:
            # A heuristic must beat the worker's best, not the plan that it evened out from that.
            rivals = (each for each in candidates[1:] if each.verdict.rank > findings.best_rank)
            candidates[1:] = list(rivals)
        chosen = candidates[choose(fleet, [candidate.verdict for candidate in candidates])]
        events = [*findings.events, *self._fallback(chosen), *chosen.events]
        if findings.failure:
            events.insert(0, Event("solver", 1, f"The solver failed: {findings.failure}."))
        return replace(chosen, events=events)

    def _heuristic_plans(self) -> list[Candidate]:
        """Return the plans of AFH1 and AFH2, which are made on the first call."""
        if self._heuristics is None:
            instance = self.job.instance
            steered = self.fleet.pinned(instance.fixed_entries + instance.pins)
            self._heuristics = [
                Candidate(judge(self.fleet, schedule), heuristic, events)
                for heuristic, schedule, events in self._both_heuristics(steered)
            ]
        return self._heuristics

    def _finished_by_heuristics(self, fleet: Fleet) -> list[Candidate]:
        """List the solved windows with the rest of the horizon by each heuristic."""
        done = self.findings.first_periods
        if not done or len(done) == fleet.periods:
            return []
        rest = fleet.after(done)
        if not Lookahead(fleet).docks_hold(len(done) - 1, rest.start):
            return []
        candidates = []
        for heuristic, schedule, events in self._both_heuristics(rest):
            # A stay that the windows began can need a dock that the heuristic did not keep free.
            with suppress(RuleError if fleet.deployments else FurtherRuleError):
                verdict = judge(fleet, Schedule.joined([done, schedule]))
                candidates.append(Candidate(verdict, f"hsh+{heuristic}", events))
        return candidates

    def _both_heuristics(self, fleet: Fleet) -> Iterator[tuple[Heuristic, Schedule, list[Event]]]:
        """Yield the name, the schedule and the events of AFH1 and of AFH2."""
        for heuristic in get_args(Heuristic):
            yield (
                heuristic,
                *afh(fleet, heuristic, deadline=self.watch.deadline + 2 * THRESHOLD.overrun_grace),
            )

    def _fallback(self, chosen: Candidate) -> list[Event]:
        """Make the event that says why the chosen plan is not the solver's finished one, if so."""
        findings = self.findings
        cause = f"The solver stopped: {findings.failure}" if findings.failure else "Time ran out"
        windows, _, heuristic = chosen.method.rpartition("+")
        if heuristic not in get_args(Heuristic):
            if findings.finished and not findings.failure:
                return []
            return [Event("fallback", 1, f"{cause}. Its best plan so far is kept.")]
        if findings.finished and findings.schedule and not findings.failure:
            cause = "The solver found nothing better in time"
        first = len(findings.first_periods or ()) if windows else 0
        message = f"{cause}. {heuristic.upper()} planned from {self.fleet.period_name(first)} on"
        message += ", after the windows already solved." if windows else "."
        return [Event("fallback", first + 1, message)]

    def _bound(self, plan: Verdict) -> float:
        """Return a bound on the objective among plans that fly as much as this one."""
        bound = objective(self.job.instance, best_measures(self.fleet, plan.unflown))
        if not plan.broken_pins:
            bound = min(bound, self.findings.bounds.objective(plan.unflown))
        return bound

    def _show_progress(self) -> None:
        """Tell `on_progress` the best plan so far, its bound and the time left."""
        if not self.on_progress:
            return
        plans = [candidate.verdict for candidate in self._heuristic_plans()]
        if self.findings.schedule:
            plans.append(judge(self.fleet, self.findings.schedule))
        best = max(plans, key=lambda plan: plan.rank)
        left = max(0.0, self.watch.deadline - time.monotonic())
        self.on_progress(
            Progress(best.objective, to_hours(best.shortfall), self._bound(best), left)
        )
