"""AFH1 and AFH2 over a horizon, backtracking where a Sweep has no solution."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.model.arrays import Ints
from planner.model.fleet import Fleet
from planner.model.plan import Event
from planner.model.rules import FURTHER
from planner.model.schedule import Schedule, State
from planner.solvers.afh.deployments import DeploymentPeriodPlanner
from planner.solvers.afh.further_rules import Allowance, JudgedPeriod
from planner.solvers.afh.lookahead import Lookahead
from planner.solvers.afh.period import Heuristic, PeriodPlanner, Revision
from planner.units import to_hours

# Backtracking may redo this many aircraft-periods, and at most this many horizons.
EFFORT = 150_000
MOST_PASSES = 40
# How many periods before the failure a revision starts, nearest first.
DEPTHS = (0, 1, 2, 3, 4, 6, 9, 13)


@dataclass(frozen=True, slots=True)
class _Step:
    """A step is one period's decisions, the state after it, and what each squadron then lacks."""

    decisions: Schedule
    after: State
    short: Ints


def plain_pass(fleet: Fleet, heuristic: Heuristic) -> Schedule:
    """Run the paper's heuristic as it stands: a squadron whose Sweep fails flies what it can."""
    run = _Backtracking(fleet, heuristic, deadline=math.inf)
    return _schedule(run.extended([], fleet.periods, run.revisions))


def afh(
    fleet: Fleet, heuristic: Heuristic, deadline: float = math.inf
) -> tuple[Schedule, list[Event]]:
    """Run a heuristic with backtracking, which stops at `deadline` on the monotonic clock.

    Return its schedule, and an event for each backtrack.
    """
    run = _Backtracking(fleet, heuristic, deadline)
    plain = run.extended([], fleet.periods, run.revisions)
    steps = plain
    for t in range(fleet.periods):
        if len(steps) == t:
            steps = run.extended(steps, t + 1, run.revisions)
        if steps[t].short.any():
            steps = run.revised(steps, t)
    if steps is not plain and _shortfall(steps) >= _shortfall(plain):
        steps = plain
        message = "The revisions only moved the shortfall to later periods: all are undone."
        run.events.append(Event("backtrack", fleet.period(0), f"{heuristic.upper()}: {message}"))
    return _schedule(steps), run.events


class _Backtracking:
    """This is one run of a heuristic, with the revisions that it has adopted so far."""

    def __init__(self, fleet: Fleet, heuristic: Heuristic, deadline: float) -> None:
        self.fleet = fleet
        self.heuristic: Heuristic = heuristic
        self.deadline = deadline
        self.lookahead = Lookahead(fleet)
        self.planner = DeploymentPeriodPlanner if fleet.deployments else PeriodPlanner
        self.revisions = np.zeros(fleet.least.shape, np.int64)
        self.periods_to_spend = min(EFFORT // fleet.size, MOST_PASSES * fleet.periods)
        self.events: list[Event] = []

    def extended(self, steps: list[_Step], stop: int, revisions: Ints) -> list[_Step]:
        """Decide the periods after these steps up to `stop`, under the given revisions."""
        fleet, steps = self.fleet, list(steps)
        for t in range(len(steps), stop):
            state = steps[-1].after if steps else fleet.start
            decisions = self._decided(steps, state, revisions[t])
            short = np.maximum(0, fleet.full[t] - fleet.by_squadron(decisions.flown_at_home))
            steps.append(_Step(decisions, fleet.advance(state, decisions), short))
        return steps

    def _decided(self, steps: list[_Step], state: State, revisions: Ints) -> Schedule:
        """Decide the period after these steps, and let the judge see it if it has further rules."""

        def decide(allowance: Allowance) -> Schedule:
            given = self.lookahead, self.heuristic, len(steps), state, revisions, allowance
            return self.planner(*given).decide()

        if not FURTHER:
            return decide(Allowance.anything(self.fleet))
        states = [self.fleet.start, *(step.after for step in steps)]
        return JudgedPeriod(self.fleet, [step.decisions for step in steps], states).decided(decide)

    def revised(self, steps: list[_Step], t: int) -> list[_Step]:
        """Revisit the entries of period `t`, then of earlier ones, until its Sweeps succeed."""
        for revision, first, stop in _attempts(t):
            failed = np.flatnonzero(steps[t].short)
            cost = t + 1 - first
            if not failed.size or cost > self.periods_to_spend or time.monotonic() > self.deadline:
                break
            self.periods_to_spend -= cost
            revisions = self.revisions.copy()
            revisions[first:stop, failed] = revision
            trial = self.extended(steps[:first], t + 1, revisions)
            gain = _shortfall(steps[: t + 1]) - _shortfall(trial)
            self._log(t, steps[t].short, revision, first, gain)
            if gain > 0:
                steps, self.revisions = trial, revisions
        return steps

    def _log(self, t: int, short: Ints, revision: Revision, first: int, gain: int) -> None:
        """Record one try at a revision as a `backtrack` event."""
        fleet, failed = self.fleet, np.flatnonzero(short).tolist()
        who = ", ".join(map(fleet.squadron_name, failed[:3]))
        who += f" and {len(failed) - 3} more" if len(failed) > 3 else ""
        change = "earlier entries" if revision == Revision.HURRY else "entries held back"
        outcome = f"{to_hours(gain)} h regained" if gain > 0 else "no gain, undone"
        message = (
            f"{self.heuristic.upper()}: the available aircraft of {who} lack "
            f"{to_hours(int(short.sum()))} h in {fleet.period_name(t)}. "
            f"Went back to {fleet.period_name(first)} with {change}: {outcome}."
        )
        self.events.append(Event("backtrack", fleet.period(t), message))


def _attempts(t: int) -> Iterator[tuple[Revision, int, int]]:
    """Yield the revisions to try for a failure in period `t`, each with its span of periods."""
    for first in dict.fromkeys(max(0, t - depth) for depth in DEPTHS):
        yield Revision.HURRY, first, max(t - 1, first + 1)
        if 0 < t - first <= 2:
            yield Revision.HOLD, first, t


def _shortfall(steps: list[_Step]) -> int:
    """Sum what all squadrons lack over these steps."""
    return sum(int(step.short.sum()) for step in steps)


def _schedule(steps: list[_Step]) -> Schedule:
    """Join the decisions of these steps into a schedule."""
    return Schedule.joined([step.decisions for step in steps])
