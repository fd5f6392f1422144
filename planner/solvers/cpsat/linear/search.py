"""Maximise one objective by diving, and give each whole solution to tails."""

import math
import time
from collections.abc import Iterable, Iterator

from ortools.sat.python.cp_model import IntVar

from planner.model.judge import Verdict
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.stint_wing import StintWing
from planner.solvers.cpsat.linear.diving import Diving
from planner.solvers.cpsat.linear.relaxation import Relaxation, RelaxedSolution, Ties
from planner.solvers.cpsat.linear.rotation import rotation_of
from planner.solvers.cpsat.model import build_stint_model
from planner.solvers.cpsat.search import Goal, OnUpdate, Search, SearchResult
from planner.solvers.parameters import DIVING
from planner.solvers.tails.plans import plan_for


class LinearSearch(Search):
    """This dives on the stint model where one check binds. Where tails fail, it dives again."""

    def solve(
        self,
        goal: Goal,
        effort: float,
        start: Verdict | None = None,
        on_update: OnUpdate | None = None,
        time_share: float = 1,
    ) -> SearchResult:
        """Return the best plan that diving finds within the effort and the share of the time."""
        deadline = self.deadline - (1 - time_share) * (self.deadline - time.monotonic())
        best = goal.best([start])
        if time.monotonic() >= deadline:
            return SearchResult.of(goal, best, math.inf)
        wing, relaxation = self._relaxed(goal, effort, deadline)
        diving, in_vain = Diving(relaxation, _tiers(wing)), 0
        diving.reached = goal.objective.value(best) if best else -math.inf
        for point in diving.dives():
            before = best
            if point:
                best = goal.best([best, *self._tails_for(wing, goal, point)])
                in_vain = in_vain + 1 if best is before else 0
            if best:
                diving.reached = goal.objective.value(best)
            if on_update:
                on_update(None if best is before else best, diving.bound)
            if goal.reached(best, diving.bound) or in_vain >= DIVING.patience:
                break
        return SearchResult.of(goal, best, diving.bound)

    def bound(self, goal: Goal, effort: float, plan: Verdict) -> float:
        """Return a value that no plan exceeds. Only the worst periods' aircraft are made whole."""
        if time.monotonic() >= self.deadline:
            return math.inf
        wing, relaxation = self._relaxed(goal, effort, self.deadline)
        diving = Diving(relaxation, _tiers(wing)[:1])
        diving.reached = goal.objective.value(plan)
        for point in diving.dives():
            if point and point.bound >= diving.bound:
                break
        return diving.bound

    def _relaxed(self, goal: Goal, effort: float, deadline: float) -> tuple[StintWing, Relaxation]:
        """Build the stint model for a goal, and load its relaxation."""
        wing = build_stint_model(self.fleet, goal.allowed)
        for kept, value in goal.floors:
            wing.model.add(kept.build(wing.model, wing) >= value)
        objective = goal.objective.build(wing.model, wing)
        return wing, Relaxation(wing.model, objective, _ease(wing), effort, deadline)

    def _tails_for(self, wing: StintWing, goal: Goal, point: RelaxedSolution) -> Iterator[object]:
        """Yield a solution's plan and, if that falls short of it, one whose exits are on time."""
        rotation = rotation_of(wing, point)
        yield (plan := plan_for(self.fleet, rotation))
        if not goal.reached(goal.best([plan]), point.bound):
            yield plan_for(self.fleet, rotation, on_time=True)


def _ease(wing: StintWing) -> Ties:
    """Return a tie-break that favours aircraft which are neither grounded nor flown in haste.

    The model lets the station idle, which no plan may, and lets too many aircraft be flown out at
    once. With the most ease it has no cause to do either.
    """
    most = 100 * wing.fleet.size * wing.fleet.periods
    return Ties(most - 100 * wing.summed_grounded - total(wing.haste), most)


def _tiers(wing: StintWing) -> list[list[int]]:
    """List variables in branching order: the worst periods' aircraft, moves, and stints' ends.

    The wing's counts come before the squadrons', and those before the circuits'. A fraction that
    is barred from one squadron would only move to another.
    """
    tiers = [_indices([wing.measures.wing_available, wing.measures.squadron_available])]
    known: set[int] = set()
    for moves in wing.moves_by_level():
        variables = _indices(running[t] for t in wing.periods for running in moves)
        tiers.append([variable for variable in variables if variable not in known])
        known.update(variables)
    stints = [stint for circuit in wing.circuits for stint in circuit.stints]
    return [*tiers, _indices(count for stint in stints for count in stint.ends.values())]


def _indices(amounts: Iterable[Amount]) -> list[int]:
    """List the indices of those amounts that are variables."""
    return [amount.index for amount in amounts if isinstance(amount, IntVar)]
