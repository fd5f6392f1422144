"""A plan that holds still: stay with the published entries while they are nearly the best."""

import math

import numpy as np

from planner.cpsat.aims import Score, Stillness
from planner.cpsat.rolling import station_kept_busy
from planner.cpsat.search import ANY_GAIN, Goal, Keep, Search
from planner.cpsat.tails.plans import realise
from planner.cpsat.tails.rotation import Rotation
from planner.cpsat.ties import break_ties
from planner.model.changes import (
    NEAR_PERIODS,
    change_weights,
    choose,
    least_worth_keeping,
    published_moves,
)
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP, Event


def published_again(fleet: Fleet) -> Verdict | None:
    """The published entries with tonight's hours, if they can still be flown."""
    if not fleet.instance.published:
        return None
    entries, exits = published_moves(fleet)
    # Events may have overtaken some moves: keep only those that the aircraft is in a place to make.
    grounded = fleet.start.work > 0
    for t in range(fleet.periods):
        entries[t] &= ~grounded
        exits[t] &= grounded
        grounded = grounded ^ entries[t] ^ exits[t]
    plan = realise(fleet, Rotation(entries, exits))
    return plan if isinstance(plan, Verdict) else None


def hold_still(search: Search, score: Score, best: Verdict, effort: float) -> tuple[Verdict, int]:
    """The plan to publish in place of the `best`, and how many periods of entries it holds.

    If the published entries are good enough, all stay. If not, the fewest and latest changes
    settle the near periods, and the rest is planned for the best score. That leaves room for the
    next deviations, where stopping at "good enough" would mean a new change every night.
    """
    fleet, allowed = search.fleet, best.shortfall
    weights = change_weights(fleet)
    stillness = Stillness(published_moves(fleet)[0], weights)
    enough = math.ceil(least_worth_keeping(fleet, score.value(best)))
    again = published_again(fleet)
    known = [again, best] if again else [best]
    plan = known[choose(fleet, known)]
    plan = search.pursue(Goal(stillness, allowed, [(score, enough)]), effort, plan).plan or plan

    unchanged = stillness.value(plan) == 0
    held = int(np.count_nonzero(weights))
    if unchanged and plan is again and held == fleet.periods:
        return plan, held
    held = held if unchanged else min(held, NEAR_PERIODS)
    keep: Keep = [(Stillness(plan.entries, (np.arange(fleet.periods) < held) * 1), 0)]
    plan = search.pursue(Goal(score, allowed, keep, OPTIMALITY_GAP), effort, plan).plan or plan
    as_good = Goal(stillness, allowed, [*keep, (score, score.value(plan))], ANY_GAIN)
    plan = search.pursue(as_good, effort, plan).plan or plan
    keep = [*keep, (stillness, stillness.value(plan)), (score, min(enough, score.value(plan)))]
    plan, keep = station_kept_busy(search, score, plan, keep)
    return break_ties(search, score, plan, keep), held


def stability_event(fleet: Fleet, plan: Verdict, best: Verdict) -> Event:
    published, weights = published_moves(fleet)[0], change_weights(fleet)
    moved = np.flatnonzero((plan.entries != published).any(axis=1) & (weights > 0))
    if not moved.size:
        gain = max(0, best.objective - plan.objective) / max(plan.objective, 1)
        message = f"The published entries are kept: the best other plan found gains {gain:.2%}."
        return Event("stability", fleet.period(0), message)
    again = published_again(fleet)
    if not again:
        reason = "the published entries and exits can no longer all be made"
    elif again.broken_pins:
        reason = "a pin needs it"
    elif again.shortfall > plan.shortfall:
        reason = "that avoids a shortfall"
    else:
        reason = f"that gains {(plan.objective - again.objective) / max(again.objective, 1):.1%}"
    message = f"Entries change from {fleet.period_name(moved[0])} on, because {reason}."
    return Event("stability", fleet.period(moved[0]), message)
