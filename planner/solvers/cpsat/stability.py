"""Least deviation from the published plan: its entries move only for a reason, and little."""

import math
from dataclasses import dataclass

import numpy as np

from planner.model.changes import (
    NEAR_PERIODS,
    change_weights,
    least_worth_keeping,
    published_moves,
)
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP
from planner.model.why_changed import why_forced
from planner.solvers.cpsat.objectives import LeastDeviation, Objective, Score
from planner.solvers.cpsat.search import ANY_GAIN, Floors, Goal, Search
from planner.solvers.tails.plans import plan_for
from planner.solvers.tails.rotation import Rotation


@dataclass(frozen=True, slots=True)
class Held:
    """These are the entries that are settled. What `floors` leaves open may still be improved."""

    plan: Verdict
    floors: Floors
    # The least score that does not call for another change tomorrow.
    least_score: int
    # How many periods of entries are settled.
    periods: int
    # Why any entry moved.
    reason: str
    # The published plan holds to its last exit, so nothing is open.
    complete: bool = False


def published_again(fleet: Fleet) -> Verdict | None:
    """Fly the published entries with tonight's hours, if they can be and one check binds."""
    if not (fleet.instance.published and fleet.binding.one_check):
        return None
    entries, exits = published_moves(fleet)
    # Events may have overtaken some moves: keep only those that the aircraft is in a place to make.
    grounded = fleet.start.work > 0
    for t in range(fleet.periods):
        entries[t] &= ~grounded
        exits[t] &= grounded
        grounded = grounded ^ entries[t] ^ exits[t]
    plan = plan_for(fleet, Rotation(entries, exits))
    return plan if isinstance(plan, Verdict) else None


def hold_still(
    search: Search, score: Score, fresh: Verdict, effort: float, no_parking: Objective | None = None
) -> Held:
    """Choose what to publish in place of the `fresh` plan, which knows of no earlier one.

    First come the fewest and latest changes that fly as much as it does and, with `no_parking`,
    leave no more aircraft idle. Further changes must gain the share `min_gain` on top of those.
    """
    fleet, allowed = search.fleet, fresh.unflown
    weights = change_weights(fleet)
    deviation = LeastDeviation(published_moves(fleet)[0], weights)
    held = int(np.count_nonzero(weights))
    enough = math.ceil(least_worth_keeping(fleet, score.value(fresh)))
    needs: Floors = [(no_parking, no_parking.value(fresh))] if no_parking else []

    def least_changed(floors: Floors, *known: Verdict | None) -> Verdict:
        goal = Goal(deviation, allowed, floors)
        plan = goal.best([*known, fresh]) or fresh
        return plan if deviation.value(plan) == 0 else search.solve(goal, effort, plan).plan or plan

    again = search.as_flown(published_again(fleet))
    plan = least_changed(needs, again)
    floors = [*needs, (deviation, deviation.value(plan))]
    reason = "" if deviation.value(plan) == 0 else why_forced(fleet, again, fresh)
    if score.value(plan) < enough:
        plan = search.solve(Goal(score, allowed, floors, OPTIMALITY_GAP), effort, plan).plan or plan
    if score.value(plan) >= enough:
        return Held(plan, floors, enough, held, reason, plan is again and held == fleet.periods)

    # Only the near periods are settled by the fewest changes. A plan that was barely good enough in
    # the later ones would fall below `min_gain` again with the next day off plan, and change again.
    assert fleet.instance.published
    worth_it = math.floor(score.value(plan) * (1 + fleet.instance.published.min_gain)) + 1
    least_score, held = min(score.value(fresh), max(enough, worth_it)), min(held, NEAR_PERIODS)
    better = least_changed([*needs, (score, least_score)])
    floors = [*needs, (LeastDeviation(better.entries, (np.arange(fleet.periods) < held) * 1), 0)]
    goal = Goal(score, allowed, floors, OPTIMALITY_GAP)
    better = search.solve(goal, effort, better).plan or better
    as_good = Goal(
        deviation,
        allowed,
        [*floors, (score, min(score.value(better), score.value(fresh)))],
        ANY_GAIN,
    )
    better = search.solve(as_good, effort, better).plan or better
    floors = [*floors, (deviation, deviation.value(better))]
    gain = f"that gains {(better.objective - plan.objective) / max(plan.objective, 1):.1%}"
    least_score = min(score.value(better), score.value(fresh))
    return Held(better, floors, least_score, held, f"{reason}, and {gain}" if reason else gain)
