"""One window, in the objective's order: least shortfall, least dip, then best score."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.unflown import ALL_FLOWN, Unflown
from planner.solvers.bounds import Bounds
from planner.solvers.cpsat.objectives import LeastShortfall, LeastUnflown, Score
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.parameters import EFFORT, TIME
from planner.solvers.tails.plans import best_of, warm_start


@dataclass(frozen=True, slots=True)
class Optimum:
    """This is the best plan that a solve found, and what it proved."""

    plan: Verdict | None
    bounds: Bounds
    # With no plan, this means that the rules and pins allow none.
    proven: bool


def least_shortfall(
    search: Search, effort: float, start: Verdict | None, slack: float = 0, time_share: float = 1
) -> Optimum:
    """Seek the plan with the least shortfall, whatever its score."""
    if start and not start.shortfall and not start.broken_pins:
        return Optimum(start, Bounds(), proven=True)
    outcome = search.solve(
        Goal(LeastShortfall(), None, slack=slack), effort, start, time_share=time_share
    )
    least = round(-outcome.bound) if math.isfinite(outcome.bound) else 0
    return Optimum(outcome.plan, Bounds(Unflown(max(0, least))), outcome.proven)


def with_any_dip(fleet: Fleet, shortfall: int) -> Unflown:
    """Return an allowance of this shortfall, and of every dip that there can be."""
    return Unflown(shortfall, int((fleet.full - fleet.least).sum()))


def least_dip(search: Search, effort: float, shortest: Optimum, slack: float) -> Optimum:
    """Seek the least dip among plans with no more shortfall than the `shortest` has."""
    plan = shortest.plan
    if not (plan and plan.unflown.dip):
        return shortest
    goal = Goal(LeastUnflown(), with_any_dip(search.fleet, plan.shortfall), slack=slack)
    outcome = search.solve(goal, effort, plan, time_share=TIME.least_unflown)
    bounds = shortest.bounds
    if shortest.proven and math.isfinite(outcome.bound):
        bounds = Bounds(Unflown(plan.shortfall, max(0, round(-outcome.bound) - plan.shortfall)))
    return Optimum(best_of([plan, outcome.plan]), bounds, shortest.proven and outcome.proven)


def optimise(
    search: Search,
    score: Score,
    effort: float,
    start: Verdict | None = None,
    *,
    slack: float = 0,
    if_quick: bool = False,
    report: Callable[[Verdict | None, Bounds], None] | None = None,
) -> Optimum:
    """Seek the least shortfall, then the least dip, then the best score.

    Each step gets the `effort`. With `if_quick`, it gives up after a step with no answer.
    """

    def best_score(
        least: Unflown, allowed: Unflown, start: Verdict | None, time_share: float = 1
    ) -> Optimum:
        def bounds(bound: float) -> Bounds:
            if bound == -math.inf:
                # Any other search starts from a plan, so this one allowed nothing unflown.
                return Bounds(Unflown(0, 1) if search.fleet.may_dip else Unflown(1))
            return Bounds(least, {allowed: round(bound * score.unit, 6)})

        on_update = (lambda plan, bound: report(plan, bounds(bound))) if report else None
        outcome = search.solve(
            Goal(score, allowed, slack=slack), effort, start, on_update, time_share
        )
        return Optimum(outcome.plan, bounds(outcome.bound), outcome.proven and least == allowed)

    # Nearly every wing can fly its requirement, and a model that may assume so is much tighter.
    in_full = start and start.unflown == ALL_FLOWN
    flyable = best_score(
        ALL_FLOWN, ALL_FLOWN, start, time_share=1 if in_full else TIME.flying_in_full
    )
    if flyable.plan or (if_quick and flyable.bounds.unflown == ALL_FLOWN):
        return flyable
    start = start or warm_start(search.fleet)
    # A least shortfall that is not proven at once is better sought from a good start.
    spend = min(effort, EFFORT.proof * search.fleet.least.size**2) if if_quick else effort
    shortest = least_shortfall(search, spend, start, slack, time_share=TIME.least_unflown)
    if shortest.proven or not if_quick:
        shortest = least_dip(search, spend, shortest, slack)
    least = max(shortest.bounds.unflown, flyable.bounds.unflown)
    if not shortest.plan or (if_quick and not shortest.proven):
        return replace(shortest, bounds=Bounds(least))
    if report:
        report(shortest.plan, Bounds(least))
    return best_score(least, shortest.plan.unflown, shortest.plan)
