"""The finishing pass: what is asked of a plan beyond its score, and in which order.

The order is the same for every wing. Only the search that carries out each step differs.
"""

from abc import ABC, abstractmethod

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP, Event
from planner.model.why_changed import stability_event
from planner.solvers.finishing.events import evenness_events
from planner.solvers.tails.even import evened
from planner.solvers.tails.plans import staggered
from planner.solvers.tails.reserves import keeping_reserves


class Refiner(ABC):
    """A refiner carries out the steps of the finishing pass. Each is called once at most."""

    fleet: Fleet

    def flying_first(self, best: Verdict, *, moves_entries: bool) -> tuple[Verdict, list[Event]]:
        """Give up score, beyond any budget, for hours that would be lost. Say what that cost."""
        return best, []

    @abstractmethod
    def most_even(self, plan: Verdict) -> Verdict:
        """Move entries so that the tails fly evenly, within the budget for evenness."""

    @abstractmethod
    def held_still(self, fresh: Verdict) -> tuple[Verdict, str]:
        """Find the nearest to the published plan that is nearly as good. Say why anything moved."""

    def ties_broken(self, plan: Verdict) -> Verdict:
        """Choose among the plans with the same score, for a plan that is made once."""
        return plan

    def shared_out(self, plan: Verdict) -> Verdict:
        """Share out the hours of the final plan among its tails."""
        return spread(self.fleet, plan)


def finished(
    refiner: Refiner, best: Verdict, *, moves_entries: bool
) -> tuple[Verdict, list[Event]]:
    """Return the plan to publish, and events that say what it gave up of the `best`."""
    fleet, instance = refiner.fleet, refiner.fleet.instance
    remarks: list[Event] = []
    if instance.rolling:
        best, remarks = refiner.flying_first(best, moves_entries=moves_entries)
    fresh, evens_out = best, instance.rolling and moves_entries
    if evens_out:
        fresh = refiner.most_even(best)
    elif moves_entries and not instance.published:
        fresh = refiner.ties_broken(best)
    if instance.published:
        held, reason = refiner.held_still(fresh)
        remarks += evenness_events(fleet, fresh, best)
        return refiner.shared_out(held), [*remarks, stability_event(fleet, held, fresh, reason)]
    plan = refiner.shared_out(fresh)
    return plan, [*remarks, *(evenness_events(fleet, plan, best) if evens_out else ())]


def spread(fleet: Fleet, plan: Verdict) -> Verdict:
    """Share out a plan's hours among the tails, and keep its entries, exits and totals."""
    if fleet.deployments and not fleet.most.any():
        return plan
    return keeping_reserves(evened if fleet.instance.rolling else staggered, fleet, plan)


def least_share(fleet: Fleet) -> float:
    """Return the share of the best score found that keeps a plan within the evenness budget.

    The budget is counted from the bound, which the best score may itself lie a little below.
    """
    return min(1, (1 + OPTIMALITY_GAP) / (1 + fleet.instance.evenness_budget))
