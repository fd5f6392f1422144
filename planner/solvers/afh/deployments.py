"""One period of AFH1 or AFH2 with deployments: the missions get their tails first."""

from dataclasses import replace

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.schedule import Schedule
from planner.solvers.afh.period import PeriodPlanner
from planner.solvers.afh.tasking import Tasking

# A reserve is refilled once the missions would draw it below its floor within so many periods.
RESERVE_LEAD = 4


class DeploymentPeriodPlanner(PeriodPlanner):
    """This makes one period's decisions for a wing whose deployments can bind."""

    # By aircraft, once the station's work is known.
    missions: Ints

    def _before_visits(self) -> Schedule:
        """Decide the work, the missions, the entries and the flying, with the missions' hours."""
        assert self.fleet.deployments
        step = super()._before_visits()
        flown = step.flown + self.fleet.deployments.hours_of(self.t, self.missions)
        return replace(step, flown=flown, missions=self.missions)

    def _call_in(self, work: Ints) -> Flags:
        """Give the missions their tails, and then admit the aircraft that are called in."""
        fleet, state, t, deployments = self.fleet, self.state, self.t, self.fleet.deployments
        assert deployments and state.stays
        tasking = Tasking(fleet, t, state, self.lookahead.published_missions[t], self.may_serve)
        self.missions = tasking.choose(self._bound(work))
        if t + 1 < fleet.periods:
            self.may_depart &= deployments.advance(state.stays, self.missions).owed == 0
        self._keep_hours_for_pinned_missions()
        deployed = self.missions != AT_HOME
        self.floor[deployed], self.cap[deployed], self.may_enter[deployed] = 0, 0, False
        return super()._call_in(work)

    def _bound(self, work: Ints) -> Ints:
        """Return the mission that a least stay holds each on, and dock any that it flies out."""
        state, deployments = self.state, self.fleet.deployments
        assert deployments and state.stays
        stays_on, resumes = deployments.bound_to(self.t, state.stays, state.bank)
        bound = np.where(stays_on != AT_HOME, stays_on, resumes)
        left = state.hours - deployments.hours_of(self.t, bound)
        for aircraft in np.flatnonzero((bound != AT_HOME) & (left < self.fleet.min_hours)).tolist():
            is_inherited = stays_on[aircraft] == AT_HOME or state.stays.is_inherited[aircraft]
            if (left[aircraft] or not self._admit(aircraft, work)) and is_inherited:
                bound[aircraft] = AT_HOME
        return bound

    def _keep_hours_for_pinned_missions(self) -> None:
        """Cap flying at home, so that each aircraft keeps the hours for its pinned missions."""
        fleet, deployments, later = self.fleet, self.fleet.deployments, slice(self.t + 1, None)
        assert deployments
        promised = deployments.hours_of(later, fleet.pinned_mission[later]).sum(axis=0)
        spare = self.state.bank - promised - fleet.min_hours
        is_kept = (promised > 0) & (spare >= 0)
        self.cap = np.where(is_kept, np.clip(spare, self.floor, self.cap), self.cap)

    def _called_in(self, work: Ints) -> Flags:
        """Flag those that should enter now, also early if that is of use or they cannot wait."""
        fleet, state = self.fleet, self.state
        may = state.in_date & (fleet.can_give_up(state) >= state.hours) & (self.missions == AT_HOME)
        may &= ~fleet.barred_entry[self.t] & (self.t + 1 < fleet.periods)
        early = self._is_spent() | self._cannot_wait(work) | self._refills_a_reserve(may)
        called: Flags = super()._called_in(work) | (may & early)
        return called & ~self.entering

    def _is_spent(self) -> Flags:
        """Flag the aircraft with no flying at home to come, and no hours for any least stay."""
        fleet, deployments = self.fleet, self.fleet.deployments
        assert deployments
        stay = (deployments.hours * deployments.least_stay * deployments.is_on)[self.t :].max(
            axis=0
        )
        is_wanted = deployments.suits & (stay > 0)
        can_serve = (is_wanted & (self.state.bank[:, None] > stay)).any(axis=1)
        has_flying = fleet.most[self.t :].sum(axis=0)[fleet.squadron] > 0
        spent: Flags = is_wanted.any(axis=1) & ~can_serve & ~has_flying
        return spent

    def _refills_a_reserve(self, may: Flags) -> Flags:
        """Flag the lowest of those that `may` enter, as far as a reserve is about to run short."""
        fleet, state, deployments = self.fleet, self.state, self.fleet.deployments
        assert deployments
        flies = deployments.hours_of(self.t, self.missions)
        gives = np.where(state.in_a_station, fleet.interval, state.bank - RESERVE_LEAD * flies)
        floor = deployments.floor[min(self.t + 1, fleet.periods - 1)]
        refills = np.zeros(fleet.size, bool)
        for reserve in np.flatnonzero(gives @ deployments.holds < floor).tolist():
            holds = deployments.holds[:, reserve]
            lowest = np.flatnonzero(may & holds & (2 * gives < fleet.interval))
            for aircraft in lowest[np.argsort(gives[lowest], kind="stable")].tolist():
                if gives @ holds < floor[reserve]:
                    gives[aircraft], refills[aircraft] = fleet.interval[aircraft], True
        return refills

    def _cannot_wait(self, work: Ints) -> Flags:
        """Flag those that must enter now, or the queue for the docks keeps one past its date."""
        fleet, left = self.fleet, self.state.periods_left
        pressed = np.zeros(fleet.size, bool)
        lasts = -(-self.next_work // np.maximum(1, fleet.work_cap.max(axis=0)))
        for station in fleet.stations:
            own = fleet.station == station
            queue = np.flatnonzero(own & (work == 0) & (left < fleet.periods - self.t))
            queue = queue[np.argsort(left[queue], kind="stable")]
            ahead = np.arange(len(queue)) + np.count_nonzero(work[own])
            waits = ahead * lasts[queue] // max(1, fleet.all_docks[self.t, station])
            pressed[queue[: 1 + np.flatnonzero(left[queue] <= waits).max(initial=-1)]] = True
        return pressed
