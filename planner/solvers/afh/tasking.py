"""The heuristics' choice of tails for one period's missions."""

import numpy as np

from planner.model.arrays import AT_HOME, UNPINNED, Flags, Ints
from planner.model.fleet import Fleet
from planner.model.schedule import State


class Tasking:
    """This picks one period's tails: each stays while it can, and the next can stay longest."""

    def __init__(
        self, fleet: Fleet, t: int, state: State, published: Ints, may_serve: Flags
    ) -> None:
        assert fleet.deployments and state.stays
        self.fleet, self.deployments, self.t = fleet, fleet.deployments, t
        self.state, self.stays, self.published = state, state.stays, published
        # None is flown to zero, since no dock may be free for it.
        self.bank = np.minimum(state.bank, state.hours - fleet.min_hours)
        self.dates_left, self.may_serve = state.dates_left, may_serve

    def choose(self, bound: Ints) -> Ints:
        """Return each aircraft's mission. Those that are `bound` to one keep it."""
        deployments, t, missions = self.deployments, self.t, bound.copy()
        under_way = np.flatnonzero(deployments.is_on[t]).tolist()
        suited = deployments.suits.sum(axis=0)
        able = {mission: self._able(mission) for mission in under_way}
        for mission in under_way:
            pinned = able[mission][self.fleet.pinned_mission[t, able[mission]] == mission]
            missions[pinned[missions[pinned] == AT_HOME]] = mission
        # Those with the least choice come first, but take no tail off another while they can.
        under_way.sort(key=lambda mission: suited[mission] - deployments.wanted[t, mission])
        for mission in under_way:
            self._fill(missions, mission, able[mission][self._is_kept(able[mission], mission)])
        for mission in under_way:
            self._fill(missions, mission, able[mission])
        return missions

    def _is_kept(self, aircraft: Ints, mission: int) -> Flags:
        """Flag those that were published for this mission or, if none was, served it last."""
        is_published = (self.published == mission).any()
        kept: Flags = (self.published if is_published else self.stays.mission)[aircraft] == mission
        return kept

    def _fill(self, missions: Ints, mission: int, candidates: Ints) -> None:
        """Put the first free candidates on a mission, until it has the tails that it wants."""
        missing = self.deployments.wanted[self.t, mission] - np.count_nonzero(missions == mission)
        missions[candidates[missions[candidates] == AT_HOME][: max(0, missing)]] = mission

    def _able(self, mission: int) -> Ints:
        """List the aircraft that may serve a mission in this period, best first."""
        deployments, fleet, t = self.deployments, self.fleet, self.t
        suited = np.flatnonzero(deployments.suits[:, mission] & self.may_serve)
        left, least = int(deployments.is_on[t:, mission].sum()), deployments.least_stay[mission]
        lasts = self._lasts(suited, mission, left)
        goes_on = self.stays.mission[suited] == mission
        goes_on |= (self.stays.resumes_in[suited] == 0) & (deployments.inherited[suited] == mission)
        able = lasts >= np.where(goes_on, 1, min(least, fleet.periods - t))
        if left == least and np.count_nonzero(lasts == left) >= deployments.wanted[t, mission]:
            # This is the last period in which a relief can begin its least stay.
            able &= (lasts == left) | (fleet.pinned_mission[t, suited] == mission)
        other_uses = deployments.suits[suited] @ deployments.wanted[t : t + left].sum(axis=0)
        order = np.lexsort((-self.bank[suited], other_uses, -lasts))
        best_first: Ints = suited[order[able[order]]]
        return best_first

    def _lasts(self, aircraft: Ints, mission: int, left: int) -> Ints:
        """Count for how many of the periods `left` each could serve a mission without a break."""
        deployments, fleet, ahead = self.deployments, self.fleet, slice(self.t, self.t + left)
        hours, later = deployments.hours[ahead, mission, None], np.arange(left)[:, None]
        can = np.maximum(1, hours.cumsum(axis=0) + (hours == 0)) <= self.bank[aircraft]
        can &= (later < self.dates_left[aircraft]) & (hours <= deployments.cap[ahead, aircraft])
        pinned_hours, pinned = (
            fleet.pinned_hours[ahead, aircraft],
            fleet.pinned_mission[ahead, aircraft],
        )
        can &= (pinned_hours == UNPINNED) | (pinned_hours == hours)
        can &= (pinned == AT_HOME) | (pinned == mission)
        departs = fleet.pinned_entry[ahead, aircraft] | fleet.pinned_visit[ahead, aircraft].any(
            axis=2
        )
        can[1:] &= ~departs[:-1]
        is_owed = (deployments.inherited_owed > 0) & (deployments.inherited != mission)
        can &= ~(is_owed[aircraft] & (later == self.stays.resumes_in[aircraft]))
        lasts: Ints = np.logical_and.accumulate(can, axis=0).sum(axis=0)
        return lasts
