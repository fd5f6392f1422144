"""Improve the plan of a wing that is too large for one model, a few squadrons at a time.

The others do as the plan says, and are in the model as constants. So the objectives and the floors
are still the whole wing's, and the station and its docks are shared as the rules say.
"""

import math
import time
from dataclasses import replace

import numpy as np

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.unflown import Unflown
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.engine import Solution
from planner.solvers.cpsat.model import build_part_model
from planner.solvers.cpsat.readback import rotations_from
from planner.solvers.cpsat.search import ANY_GAIN, Goal, OnUpdate, Search, SearchResult
from planner.solvers.parameters import THRESHOLD, TIME
from planner.solvers.tails.plans import plan_for
from planner.solvers.tails.rotation import Rotation


class SearchInParts(Search):
    """This improves a start that meets the goal's floors, part by part. It proves nothing."""

    def solve(
        self,
        goal: Goal,
        effort: float,
        start: Verdict | None = None,
        on_update: OnUpdate | None = None,
        time_share: float = 1,
    ) -> SearchResult:
        """Solve each part once, with its share of the effort, and return the best plan."""
        if self.fleet.instance.published:
            time_share *= TIME.each_round_of_parts
        deadline = self.deadline - (1 - time_share) * (self.deadline - time.monotonic())
        best, parts = goal.best([start]), _parts(self.fleet)
        near_enough = goal.near_enough // len(parts)
        for part in parts:
            if not best or time.monotonic() >= deadline:
                break
            search = _OnePart(self.fleet, deadline, best, part)
            search.postpones = self.postpones
            any_gain = replace(goal, slack=ANY_GAIN, near_enough=near_enough)
            best = search.solve(any_gain, effort / len(parts), best, on_update).plan
        return SearchResult.of(goal, best, math.inf)


class _OnePart(Search):
    """This searches the squadrons of one part, while the others keep to the plan."""

    def __init__(self, fleet: Fleet, deadline: float, plan: Verdict, part: list[int]) -> None:
        super().__init__(fleet, deadline)
        self._plan, self._part = plan, part

    def _wing(self, detailed: frozenset[int], allowed: Unflown | None) -> WingModel:
        """Build the model in which only this part is free."""
        return build_part_model(self.fleet, self._plan, self._part, allowed)

    def _plans(self, wing: WingModel, solution: Solution) -> list[Verdict | list[int]]:
        """Give the part's counts to its tails, and keep every other aircraft's moves."""
        fleet, plan = self.fleet, self._plan
        is_free = np.isin(fleet.squadron, self._part)
        groups = [group for group in wing.groups if group.squadron in self._part]
        rotations = (
            Rotation(
                np.where(is_free, own.entries, plan.entries),
                np.where(is_free, own.exits, plan.exits),
            )
            for own in rotations_from(fleet, groups, solution)
        )
        return [plan_for(fleet, rotation, like=plan) for rotation in rotations]


def _parts(fleet: Fleet) -> list[list[int]]:
    """Split the squadrons into parts that each solve in a moment."""
    squadrons, each = list(range(fleet.squadrons)), max(1, THRESHOLD.part // fleet.periods)
    return [squadrons[first : first + each] for first in squadrons[::each]]
