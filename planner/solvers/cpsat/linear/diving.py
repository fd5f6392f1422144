"""Branch and bound on a linear relaxation, by diving.

On most wings the relaxation's optimum is the true one, and very many solutions reach it. The few
counts that decide which do are found by failing on them. The tree is then begun again, with those
counts first.
"""

import heapq
import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count

import numpy as np

from planner.solvers.cpsat.linear.relaxation import (
    Limits,
    Relaxation,
    RelaxedSolution,
    UnsolvedError,
)
from planner.solvers.parameters import DIVING

# A value this near to a whole number is one.
WHOLE = 1e-5
# The loss that is counted where neither side of a variable has a solution.
DEAD_END = 1e6


class Diving:
    """This seeks solutions in which the variables of all `tiers` are whole, the earliest first."""

    def __init__(self, relaxation: Relaxation, tiers: Sequence[Sequence[int]]) -> None:
        self._relaxation = relaxation
        self._variables = np.array([each for tier in tiers for each in tier], np.int64)
        self._tier = np.repeat(np.arange(len(tiers)), [len(tier) for tier in tiers])
        # By variable: how far the bound fell on both of its sides, summed over all trees.
        self._losses = np.zeros(len(self._variables))
        # No whole solution is above this, unless it is no better than `reached`.
        self.bound = math.inf
        # Only solutions above this are sought. The caller raises it.
        self.reached = -math.inf
        # The tree: its open nodes by their bound, and the best bound of its whole solutions.
        self._open: list[tuple[float, int, Limits]] = []
        self._closed = -math.inf
        self._numbers = count()

    def dives(self) -> Iterator[RelaxedSolution | None]:
        """Yield each dive's whole solution, or None, until the tree or the effort is exhausted."""
        allowed = 1.0
        with suppress(UnsolvedError):
            while True:
                self._open, self._closed = [(-self.bound, next(self._numbers), {})], -math.inf
                made, known = 0, self._costly()
                while made < int(allowed) or self._costly() == known:
                    if self._best_open() <= self.reached:
                        self._tighten(-math.inf)
                        return
                    yield self._dive(heapq.heappop(self._open)[2])
                    made += 1
                allowed *= DIVING.growth

    def _dive(self, limits: Limits) -> RelaxedSolution | None:
        """Branch from these limits down to a whole solution, or return None if none is worth it."""
        point = self._relaxation.solve(limits)
        while point and point.bound > self.reached:
            self._tighten(point.bound)
            if (place := self._next_place(point)) is None:
                self._closed = max(self._closed, point.bound)
                return point
            if self._has_lost_too_much(point):
                self._leave_open(point.bound, limits)
                break
            limits, point = self._branch(limits, point, place)
        self._tighten(-math.inf)
        return None

    def _has_lost_too_much(self, point: RelaxedSolution) -> bool:
        """Say whether a dive has fallen so far below the best open node that it should stop."""
        best = min(self.bound, self._best_open())
        return best - point.bound > DIVING.most_loss * (best - self.reached) > 0

    def _next_place(self, point: RelaxedSolution) -> int | None:
        """Pick the fractional variable that has cost most so far, or else weighs most now."""
        values = point.values[self._variables]
        places = np.flatnonzero(abs(values - np.rint(values)) > WHOLE)
        if not places.size:
            return None
        weights, tier = point.weights[self._variables[places]], self._tier[places]
        order = np.lexsort((-places, -np.round(weights, 2), tier, -self._losses[places], tier > 0))
        return int(places[order[0]])

    def _costly(self) -> int:
        """Count the variables that have lowered the bound.

        A new tree is no wiser unless more have.
        """
        return int(np.count_nonzero(self._losses[self._tier > 0]))

    def _branch(
        self, limits: Limits, point: RelaxedSolution, place: int
    ) -> tuple[Limits, RelaxedSolution | None]:
        """Round to the nearer side, or to the other if that is better. One side is left open."""
        variable = int(self._variables[place])
        value, (low, high) = point.values[variable], self._relaxation.limits_of(variable, limits)
        below = {**limits, variable: (low, math.floor(value))}
        above = {**limits, variable: (math.ceil(value), high)}
        near, far = (above, below) if value % 1 > 0.5 else (below, above)
        first = self._relaxation.solve(near)
        if _bound(first) >= point.bound:
            self._leave_open(point.bound, far)
            return near, first
        second = self._relaxation.solve(far)
        if _bound(second) > _bound(first):
            near, far, first, second = far, near, second, first
        self._leave_open(_bound(second), far)
        loss = point.bound - max(_bound(first), self.reached)
        self._losses[place] += min(max(0, loss), DEAD_END)
        return near, first

    def _leave_open(self, bound: float, limits: Limits) -> None:
        """Keep a node for a later dive, if it could beat what has been reached."""
        if bound > self.reached:
            heapq.heappush(self._open, (-bound, next(self._numbers), limits))

    def _best_open(self) -> float:
        """Return the highest bound of any open node."""
        return -self._open[0][0] if self._open else -math.inf

    def _tighten(self, under_way: float) -> None:
        """Lower the bound to the best of the open nodes, the closed ones and the dive under way."""
        self.bound = min(self.bound, max(under_way, self._best_open(), self._closed, self.reached))


def _bound(point: RelaxedSolution | None) -> float:
    """Return a solution's bound, or minus infinity for none."""
    return point.bound if point else -math.inf
