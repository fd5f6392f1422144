"""A plan's hours shared out evenly among the tails, with its entries, exits and totals kept.

The cost of an allocation is its squared distance from an even share, over that share. With a fixed
sum to fly before its check, a tail then stays above or below its share by a steady amount, so its
hours change little from one period to the next. All costs are convex, so this is a least-cost flow.
"""

from dataclasses import dataclass

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.changes import NEAR_PERIODS, published_hours
from planner.model.evenness import SCRAP, Floats, even_shares, least_to_fly
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.tails.flying import flow_of, with_hours
from planner.solvers.tails.network import ConvexCost, Network

# Costs per hour, beside 2 for an hour more on a tail that already flies twice its share.
SCRAP_COST, IDLE_COST = 10_000, 100
NEAR_CHANGE_COST, FAR_CHANGE_COST = 0.6, 0.2
# For an hour that an aircraft takes with it into a check that is due by date, in rising tries.
WASTE_COSTS = 1.5, 3, 6
# The cost of ending the horizon off the diagonal is this, times the distance squared over the
# interval.
DIAGONAL_COST = 4
# The flow solver takes whole numbers.
RESOLUTION = 1000
# Each pass straightens the costs between points at these distances from the last solution.
COARSE_STEPS = np.array([8, 20, 40, 70, 110, 170, 260, 400, 800, 1600])
FINE_STEPS = np.array([1, 2, 4, 7, 12, 20, 40])
SCRAP_ROUNDS = 8


def evened(fleet: Fleet, plan: Verdict, waste_cost: float | None = None) -> Verdict:
    """Share out a plan's hours evenly among its tails, and keep its entries, exits and totals.

    With a `waste_cost`, an aircraft that is due by date may lose more hours, which lowers Z.
    """
    flying = flow_of(fleet, plan)
    flown = plan.schedule.flown
    left, published = flying.hours_left(plan), published_hours(fleet)
    able = (fleet.can_fly(plan.states[:-1], slice(None)) > 0) & ~plan.schedule.deployed
    at_home = plan.schedule.flown_at_home
    shares = even_shares(fleet, fleet.by_squadron(at_home), able)
    whole_shares = even_shares(fleet, fleet.by_squadron(at_home + fleet.flown_before * able), able)
    # An aircraft's last hours before its check may be few, so others come before it.
    least = least_to_fly(fleet, shares) * np.where(plan.departures, 0.5, 1)
    hours = []
    for squadron in range(fleet.squadrons):
        own = slice(None), fleet.members(squadron)
        sharing = _Sharing(
            network=flying.resharing(squadron, flown, left, may_waste=waste_cost is not None),
            even=(whole_shares - fleet.flown_before)[own],
            scale=np.maximum(whole_shares[own], SCRAP),
            least=np.ceil(least[own]).astype(np.int64),
            published=published[own],
            waste_cost=round(RESOLUTION * (waste_cost or 0)) * flying.expiring(squadron),
            diagonal=flying.diagonal(squadron)[-1],
            interval=fleet.interval[own[1]],
        )
        hours.append(sharing.best(flown[own]))
    return with_hours(fleet, plan, np.hstack(hours))


@dataclass(frozen=True, slots=True)
class _Sharing:
    """This is one squadron's flow. Arrays are by period and aircraft, the last two by aircraft."""

    network: Network
    even: Floats
    scale: Floats
    least: Ints
    # Negative where unknown.
    published: Ints
    waste_cost: Ints
    diagonal: Ints
    interval: Ints

    def best(self, flown: Ints) -> Ints:
        """Return the most even hours, starting from any that fit the network."""
        nobody = np.zeros(flown.shape, bool)
        if not self.network.present.any():
            return flown
        even = np.rint(self.even).astype(np.int64)
        flown = self._solved(even, self.diagonal, COARSE_STEPS, nobody, nobody)
        flown = self._near(flown, FINE_STEPS, nobody, nobody)
        return self._without_scraps(flown)

    def _without_scraps(self, flown: Ints) -> Ints:
        """Rid hours of scraps by trying each at none, then at an hour: no convex cost says that."""
        dropped, raised = np.zeros((2, *flown.shape), bool)
        best = flown
        for _ in range(SCRAP_ROUNDS):
            if not (scraps := self._scraps(flown)).any():
                break
            raised |= scraps & dropped
            # Half of them, since their hours may bring the others up to an hour.
            untried = np.flatnonzero(scraps & ~raised)
            smallest = untried[np.argsort(flown.flat[untried], kind="stable")]
            dropped.flat[smallest[: (len(smallest) + 1) // 2]] = True
            flown = self._near(flown, FINE_STEPS, dropped & ~raised, raised)
            best = min(best, flown, key=lambda hours: int(self._scraps(hours).sum()))
        return best

    def _scraps(self, flown: Ints) -> Flags:
        """Flag the allocations below an hour that are neither pinned nor an aircraft's last."""
        return (flown > self.network.used.low) & (flown < SCRAP) & ~self.network.departs

    def _near(self, flown: Ints, steps: Ints, dropped: Flags, raised: Flags) -> Ints:
        """Solve again with the costs most exact near these hours.

        Scraps that are `dropped` cost by the hour, and those that are `raised` cost until they
        reach one.
        """
        network = self.network
        # What the last stint brought, less what it has flown.
        begun = np.cumsum(network.brings[::-1], axis=0)[::-1] - network.brings == 0
        left = ((network.brings - flown) * begun).sum(axis=0)
        return self._solved(flown, left, steps, dropped, raised)

    def _solved(self, flown: Ints, left: Ints, steps: Ints, dropped: Flags, raised: Flags) -> Ints:
        """Solve the flow, with costs most exact near these hours and what is `left` at the end."""
        near = np.arange(len(flown))[:, None] < NEAR_PERIODS
        # A published zero is not worth keeping: the aircraft was to be in a dock, or down.
        holding = np.where(near, NEAR_CHANGE_COST, FAR_CHANGE_COST) * (self.published > 0)
        last = np.arange(len(flown))[:, None] == len(flown) - 1

        def flying_cost(hours: Ints) -> Floats:
            cost: Floats = (hours - self.even) ** 2 / self.scale
            cost += holding * np.abs(hours - self.published)
            cost += IDLE_COST * np.maximum(0, self.least - hours)
            cost += SCRAP_COST * (dropped * hours + raised * np.maximum(0, SCRAP - hours))
            return RESOLUTION * cost

        def ending_cost(hours: Ints) -> Floats:
            cost: Floats = (hours - self.diagonal) ** 2 / self.interval * (self.diagonal > 0)
            cost *= last * DIAGONAL_COST
            return RESOLUTION * cost

        offsets = np.concatenate([-steps, [0], steps])[:, None, None]
        kinks = [self.least, np.maximum(0, self.published), np.full_like(flown, SCRAP)]
        ends = [np.full_like(flown, -1), self.network.used.high + 1]
        ending = ConvexCost.through((left + offsets) * last, ending_cost)
        hours = self.network.solve(
            ConvexCost.through(np.vstack([flown + offsets, kinks, ends]), flying_cost),
            ConvexCost(ending.breaks, ending.rates + self.waste_cost),
            ConvexCost.linear(np.zeros_like(self.network.totals.low)),
        )
        assert hours is not None, "the plan's own hours are a solution"
        return hours
