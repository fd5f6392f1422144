"""One window, in the objective's order: least shortfall, then best score."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from planner.cpsat.aims import LeastShortfall, Score
from planner.cpsat.search import Goal, Search
from planner.cpsat.tails.plans import head_start
from planner.cpsat.worker.job import Bounds
from planner.model.judge import Verdict
from planner.units import Tenths

# The share of the time left that a step may take while another may have to follow it.
PATIENCE = 0.7
# The effort that a proof tends to take, per (squadrons × periods)².
PROOF_EFFORT = 1e-4


@dataclass(frozen=True, slots=True)
class Optimum:
    plan: Verdict | None
    bounds: Bounds
    # With no plan, this means that the rules and pins allow none.
    proven: bool


def least_shortfall(
    search: Search, effort: float, start: Verdict | None, slack: float = 0, patience: float = 1
) -> Optimum:
    if start and not start.shortfall and not start.broken_pins:
        return Optimum(start, Bounds(), proven=True)
    outcome = search.pursue(
        Goal(LeastShortfall(), None, slack=slack), effort, start, patience=patience
    )
    least = round(-outcome.bound) if math.isfinite(outcome.bound) else 0
    return Optimum(outcome.plan, Bounds(max(0, least)), outcome.proven)


def optimise(
    search: Search,
    score: Score,
    effort: float,
    start: Verdict | None = None,
    *,
    slack: float = 0,
    hasty: bool = False,
    report: Callable[[Verdict | None, Bounds], None] | None = None,
) -> Optimum:
    """Each step gets the `effort`. If `hasty`, a step that ends without an answer is the last."""

    def best_score(
        least: Tenths, allowed: Tenths, start: Verdict | None, patience: float = 1
    ) -> Optimum:
        def bounds(bound: float) -> Bounds:
            if bound == -math.inf:
                return Bounds(allowed + 1)
            return Bounds(least, {allowed: round(bound * score.unit, 6)})

        on_news = (lambda plan, bound: report(plan, bounds(bound))) if report else None
        outcome = search.pursue(Goal(score, allowed, slack=slack), effort, start, on_news, patience)
        return Optimum(outcome.plan, bounds(outcome.bound), outcome.proven and least == allowed)

    # Nearly every wing can fly its requirement, and a model that may assume so is much tighter.
    flyable = best_score(0, 0, start, patience=1 if start and not start.shortfall else PATIENCE)
    if flyable.plan or (hasty and not flyable.bounds.shortfall):
        return flyable
    start = start or head_start(search.fleet)
    # A least shortfall that is not proven at once is better sought from a good start.
    spend = min(effort, PROOF_EFFORT * search.fleet.least.size**2) if hasty else effort
    shortest = least_shortfall(search, spend, start, slack, patience=0.5)
    least = max(shortest.bounds.shortfall, flyable.bounds.shortfall)
    if not shortest.plan or (hasty and not shortest.proven):
        return replace(shortest, bounds=Bounds(least))
    if report:
        report(shortest.plan, Bounds(least))
    return best_score(least, shortest.plan.shortfall, shortest.plan)
