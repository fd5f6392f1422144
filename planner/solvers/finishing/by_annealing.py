"""The finishing steps by annealing, for a wing where more than one check binds."""

import time
from dataclasses import replace
from functools import cached_property

import numpy as np

from planner.model.changes import (
    deviation,
    least_worth_keeping,
    published_departures,
    published_missions,
    published_moves,
)
from planner.model.checks import LIFE
from planner.model.evenness import SCRAP
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.why_changed import why_forced
from planner.solvers.annealing.problem import Decisions, decisions_in, decisions_of
from planner.solvers.annealing.search import Annealing, AnnealingGoal
from planner.solvers.cpsat.rolling.entries import hours_are_scarce
from planner.solvers.finishing.steps import Refiner, least_share

# A run that starts from a good plan begins this hot.
HEAT = 0.75
# The even shares that an aircraft flies so as not to lose hours: more only if the score needs it.
MOST_SHARES = 1.5, 2.5, 10


class AnnealingRefiner(Refiner):
    """This finishes a plan by annealing. Each run has the `effort`, and ends by the `deadline`."""

    def __init__(self, fleet: Fleet, effort: float, deadline: float) -> None:
        self.fleet, self._effort, self._deadline = fleet, effort, deadline
        # The goal of the run that found the even plan.
        self._goal = AnnealingGoal(MOST_SHARES[-1] if fleet.instance.rolling else 0)

    @cached_property
    def _annealing(self) -> Annealing:
        """Set the annealing up, when a step first needs it."""
        return Annealing(self.fleet, self._deadline)

    def most_even(self, plan: Verdict) -> Verdict:
        """Find the plan that flies most evenly, and as much as this one does."""
        fleet, tried = self.fleet, []
        if not fleet.instance.evenness_budget:
            return plan
        least_score, keeps_busy = plan.objective * least_share(fleet), hours_are_scarce(fleet)
        for most_shares in MOST_SHARES:
            self._goal = AnnealingGoal(most_shares, keeps_busy, least_score)
            found = self._run(decisions_in(plan, fleet), self._goal)
            if found and _flies_as_much(found, plan):
                if found.objective >= least_score:
                    return found
                tried.append((found, self._goal))
        # The budget may be passed so that no aircraft waits at a limit.
        tried.insert(0, (plan, self._goal))
        plan, self._goal = max(tried, key=lambda pair: (-_waits(pair[0]), pair[0].objective))
        return plan

    def held_still(self, fresh: Verdict) -> tuple[Verdict, str]:
        """Keep the published departures if they are good enough, or else as many as can be."""
        fleet = self.fleet
        # Not against tonight's even plan, whose score may lie anywhere within the budget.
        # Evening out may find a better score than the one that the budget was taken from.
        least_score = min(self._goal.least_score or fresh.objective, fresh.objective)
        least_score = max(least_score, fresh.objective * least_share(fleet))
        enough = least_worth_keeping(fleet, least_score)
        again, plan = self._published_again(enough), self._least_changed(fresh, enough)
        # With no time left to mend it, an aircraft that waits is no reason to change everything.
        may_wait = time.monotonic() >= self._deadline
        if not (again and _flies_as_much(again, fresh)):
            return plan, why_forced(fleet, again, fresh)
        if self._waits_more(again, fresh) and not may_wait:
            return plan, why_forced(fleet, again, fresh)
        if again.objective >= enough and deviation(fleet, again) < deviation(fleet, plan):
            plan = again
        gain = (plan.objective - again.objective) / max(again.objective, 1)
        return plan, f"that gains {gain:.1%}"

    def _published_again(self, least_score: float) -> Verdict | None:
        """Fly the published departures with tonight's hours, as evenly as the score allows."""
        plan = None
        for most_shares in (*MOST_SHARES, 0) if self.fleet.instance.rolling else (0,):
            goal = AnnealingGoal(most_shares)
            plan = self._annealing.run(_published(self.fleet), goal, moves=0) or plan
            if plan and plan.objective >= least_score:
                break
        return plan

    def _least_changed(self, fresh: Verdict, least_score: float) -> Verdict:
        """Find the nearest to the published plan that has this score and flies as `fresh` does."""
        fleet, plans = self.fleet, []
        goal = replace(self._goal, least_score=least_score, holds_published=True)
        for start in (_published(fleet), decisions_in(fresh, fleet)):
            found = self._run(start, goal)
            if not (found and found.objective >= least_score and _flies_as_much(found, fresh)):
                continue
            if not self._waits_more(found, fresh):
                plans.append(found)
                if not deviation(fleet, found):
                    break
        return min([*plans, fresh], key=lambda plan: deviation(fleet, plan))

    def _run(self, start: Decisions, goal: AnnealingGoal) -> Verdict | None:
        """Anneal once from a good start."""
        return self._annealing.run(start, goal, self._annealing.moves_for(self._effort), HEAT)

    def _waits_more(self, plan: Verdict, other: Verdict) -> bool:
        """Say whether a rolling `plan` leaves aircraft at a limit more often than `other`."""
        return self.fleet.instance.rolling and _waits(plan) > _waits(other)


def _waits(plan: Verdict) -> int:
    """Count the periods that an aircraft ends in no station, at a limit other than its life.

    A tail on a mission that does not need it counts alike.
    """
    after = plan.states[1:]
    at_a_limit = (after.bank < SCRAP) & (after.hours_to[:, LIFE] >= SCRAP)
    surplus = int(plan.cover.surplus.sum()) if plan.cover else 0
    return int(np.count_nonzero(at_a_limit & ~after.in_a_station)) + surplus


def _flies_as_much(plan: Verdict, other: Verdict) -> bool:
    """Say whether `plan` keeps as many pins and flies as much as `other`, whatever the scores."""
    return plan.rank[:-1] >= other.rank[:-1]


def _published(fleet: Fleet) -> Decisions:
    """Turn the published departures and missions into a start for the annealing."""
    departures, exits = published_departures(fleet), published_moves(fleet)[1]
    return decisions_of(departures, exits, published_missions(fleet), fleet)
