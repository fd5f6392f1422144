"""Each aircraft's flight hours for a rotation."""

from dataclasses import replace

import numpy as np

from planner.model.arrays import NO_LIMIT, UNPINNED, Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict, unless_refused
from planner.solvers.tails.network import ConvexCost, FlowRange, Network
from planner.solvers.tails.rotation import Rotation, next_time
from planner.units import Tenths

# An aircraft with less than this left counts as available, but hardly is.
THIN: Tenths = 50
# The squared distance from the diagonal is approximated between these percentages of the interval.
_STEPS = np.array([1, 2, 4, 7, 11, 16, 24, 36, 55])
_BREAKS = np.concatenate([-_STEPS[::-1], [0], _STEPS])
_RATES = np.concatenate([[-150], _BREAKS[:-1] + _BREAKS[1:], [150]])


class FlyingFlow:
    """This finds the flight hours of one rotation as least-cost flows, one for each squadron."""

    def __init__(self, fleet: Fleet, rotation: Rotation) -> None:
        self.fleet, self.rotation = fleet, rotation
        t = np.arange(fleet.periods)[:, None]
        # A stint ends where an aircraft departs, and it leaves for a check at some of those.
        self._departs = self._leaves = rotation.entries
        self._up = ~rotation.grounded(fleet)
        # As each period ends: the period of its last exit (or -1), and the last that it may fly in.
        self._since = np.maximum.accumulate(np.where(rotation.exits, t, -1), axis=0)
        last = np.where(self._since < 0, fleet.start.periods_left - 1, self._since + fleet.calendar)
        self._banked: Flags = self._up[1:] & (t < last)
        # It ends the period past its date, with whatever hours it has left; and only just past it.
        self._expired: Flags = self._up[:-1] & (t >= last)
        self._expiring: Flags = self._expired & (t == last)

        pinned = fleet.pinned_hours != UNPINNED
        cap = fleet.flight_cap * (t <= last)
        first = np.where(self._since < 0, fleet.start.hours, fleet.interval)
        forgiven = np.where(t >= last, NO_LIMIT, fleet.early_hours)
        self._used = FlowRange(
            fleet.pinned_hours * pinned, np.where(pinned, np.minimum(cap, fleet.pinned_hours), cap)
        )
        self._left = FlowRange(
            np.minimum(first, fleet.min_hours) * ~rotation.entries,
            np.where(rotation.entries, np.minimum(first, forgiven), first),
        )
        self._brings = np.vstack([fleet.start.hours, fleet.interval * rotation.exits[:-1]])

    def hours_left(self, plan: Verdict) -> Ints:
        """Return, by period and aircraft, what its stint has left after that period's flying."""
        return plan.states.hours[:-1] - plan.schedule.flown

    def most_bank(self, squadron: int) -> Ints | None:
        """Find hours with the least shortfall and most bank, or None if an entry is out of reach.

        Where no hours are lost, this has the most bank in every period at once.
        """
        return self._required_first(self._network(squadron), squadron, urgency=1)

    def latest_shortfall(self, squadron: int, most_so_far: Ints) -> Ints | None:
        """Find hours whose shortfall is least and latest, within a limit on their running total."""
        network = replace(self._network(squadron), most_so_far=most_so_far)
        # The first term is more than any reordering gains, so no hour is given up for one.
        periods = self.fleet.periods
        return self._required_first(network, squadron, periods**2 + np.arange(periods, 0, -1))

    def _required_first(self, network: Network, squadron: int, urgency: Ints | int) -> Ints | None:
        """Solve a network for the requirement, weighed by `urgency`, and then for the bank."""
        own = self._own(squadron)
        least, full = self.fleet.least[:, squadron], self.fleet.full[:, squadron]
        # An hour flown costs the bank at most once a period, in each aircraft that it displaces.
        gain = np.full_like(least, self._banked[own].size + 1) * urgency
        # Any hour of shortfall weighs more than any hour of dip.
        sooner = 2 * gain.max() if self.fleet.may_dip else 0
        return network.solve(
            ConvexCost.linear(np.zeros_like(self._brings[own])),
            ConvexCost.linear(-self._banked[own].astype(np.int64)),
            ConvexCost(
                np.array([least, full]), np.array([-gain - sooner, -gain, np.zeros_like(least)])
            ),
        )

    def resharing(
        self, squadron: int, flown: Ints, left: Ints, *, may_waste: bool = False
    ) -> Network:
        """Return the ways to share out a solution's totals again, with the same bank throughout.

        `flown` and `left` are that solution, for all aircraft. With `may_waste`, an aircraft may
        reach its date with more hours left, which lowers the bank.
        """
        own, network = self._own(squadron), self._network(squadron)
        totals, banked = flown[own].sum(axis=1), self._banked[own]
        may_rise = banked | (self._expired[own] & may_waste)
        return replace(
            network,
            totals=FlowRange(totals, totals),
            left=FlowRange(
                np.where(banked, network.left.low, left[own]),
                np.where(may_rise, network.left.high, left[own]),
            ),
        )

    def expiring(self, squadron: int) -> Flags:
        """Flag, by period and aircraft, where the hours left are lost to a date."""
        return self._expiring[self._own(squadron)]

    def staggered(self, squadron: int, flown: Ints, left: Ints, published: Ints) -> Ints:
        """Share out the same totals again: as published, off slivers, and along the diagonal.

        `published` is negative where unknown.
        """
        own, network = self._own(squadron), self.resharing(squadron, flown, left)
        diagonal = self._diagonal_cost(squadron)
        # Above anything that the diagonal can gain from moving an hour.
        firm = 4 * int(_RATES.max()) * self.fleet.periods * (published[own] >= 0)
        hours = network.solve(
            ConvexCost(published[own][None], np.array([-firm, firm])),
            diagonal,
            ConvexCost.linear(np.zeros_like(network.totals.low)),
        )
        return flown[own] if hours is None else hours

    def diagonal(self, squadron: int) -> Ints:
        """Return what each aircraft in date would hold as each period ends, if evenly staggered."""
        fleet, own = self.fleet, self._own(squadron)
        banked, interval = self._banked[own], fleet.interval[own[1]]
        upcoming = np.vstack([next_time(self._leaves[own])[1:], interval * 0 + NO_LIMIT])
        hours = np.broadcast_to(fleet.start.hours[own[1]], banked.shape)
        order = np.lexsort((hours, self._since[own], upcoming, ~banked))
        place = np.argsort(order, axis=1) + 1
        target: Ints = place * interval // np.maximum(banked.sum(axis=1, keepdims=True), 1)
        return target * banked

    def _diagonal_cost(self, squadron: int) -> ConvexCost:
        """Price the hours left by their distance from the diagonal, and slivers dearly."""
        fleet, own, target = self.fleet, self._own(squadron), self.diagonal(squadron)
        banked, interval = self._banked[own], fleet.interval[own[1]]
        breaks = np.maximum(target + _BREAKS[:, None, None] * interval // 100, THIN)
        rates = np.concatenate([[-20 * _RATES.max() * fleet.periods], _RATES])
        return ConvexCost(
            np.concatenate([np.full((1, *target.shape), THIN), breaks]),
            rates[:, None, None] * banked,
        )

    def _network(self, squadron: int) -> Network:
        """Return the network of one squadron's hours, with any total up to its band."""
        own, most = self._own(squadron), self.fleet.most[:, squadron]
        return Network(
            present=self._up[:-1][own],
            brings=self._brings[own],
            departs=self._departs[own],
            used=FlowRange(self._used.low[own], self._used.high[own]),
            left=FlowRange(self._left.low[own], self._left.high[own]),
            totals=FlowRange(np.zeros_like(most), most),
        )

    def _own(self, squadron: int) -> tuple[slice, slice]:
        """Return the index of a squadron's columns in an array by period and aircraft."""
        return slice(None), slice(*self.fleet.edges[squadron : squadron + 2])


class FlowWithinStints(FlyingFlow):
    """In these flows each stint between two checks keeps the hours that it has in a plan.

    Every limit then stands where it did at each check, so they serve however many limits bind.
    """

    def __init__(self, fleet: Fleet, plan: Verdict) -> None:
        super().__init__(fleet, Rotation(plan.entries, plan.exits))
        bank = plan.states.bank
        self._up, self._banked = bank > 0, bank[1:] > 0
        self._departs, self._leaves = ~self._banked, plan.departures
        arrives = self._up[1:] & ~self._up[:-1]
        self._brings = np.vstack([bank[:1], (bank[1:] * arrives)[:-1]])
        renewed = plan.states.hours[1:] > plan.states.hours[:-1]
        t = np.arange(fleet.periods)[:, None]
        self._since = np.maximum.accumulate(np.where(renewed, t, -1), axis=0)
        self._expired = self._expiring = np.zeros_like(self._banked)
        left = bank[:-1] - plan.schedule.flown
        self._left = FlowRange(np.minimum(left, fleet.min_hours), np.full_like(left, bank.max()))
        is_pinned = (fleet.pinned_hours != UNPINNED) | plan.schedule.deployed
        if fleet.start.stays:
            # What it has left by then decides whether it must resume its mission.
            is_pinned |= t < fleet.start.stays.resumes_in
        held = plan.schedule.flown * is_pinned
        self._used = FlowRange(held, np.where(is_pinned, held, fleet.flight_cap))

    def hours_left(self, plan: Verdict) -> Ints:
        """Return, by period and aircraft, the bank that is left after that period's flying."""
        return plan.states.bank[:-1] - plan.schedule.flown


def flow_of(fleet: Fleet, plan: Verdict) -> FlyingFlow:
    """Return the flows in which the hours of this plan can be shared out again."""
    if fleet.binding.one_check:
        return FlyingFlow(fleet, Rotation(plan.entries, plan.exits))
    return FlowWithinStints(fleet, plan)


def with_hours(fleet: Fleet, plan: Verdict, flown: Ints) -> Verdict:
    """Return the plan with these flight hours, or as it is if a further rule refuses them."""
    return unless_refused(fleet, replace(plan.schedule, flown=flown, sent_in=plan.entries)) or plan
