"""One run of a simulation: plan, live through a period that does not go to plan, and plan again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import NamedTuple, Self

import numpy as np

from planner.model.arrays import NO_VISIT, Ints
from planner.model.fleet import Fleet
from planner.model.instance import Instance, Published, Served
from planner.model.plan import AircraftPlan, Method, Plan
from planner.model.schedule import Schedule, State
from planner.model.slivers import SLIVER
from planner.model.station import least_work_first, work_in_every_station
from planner.solvers.solve import solve
from planner.study.future import one_period_on, seen_from, stays_after
from planner.study.noise import Noise
from planner.study.summary import shortfall_by_period
from planner.units import Hours, Tenths, to_hours


@dataclass(frozen=True, slots=True)
class Policy:
    method: Method
    horizon: int
    time_limit: float
    # With this, each replan holds on to the last plan, as the nightly one does.
    min_gain: float | None = None


class PeriodResult(NamedTuple):
    """One period. The counts and the bank are those that it ends with."""

    # What its plan fell short by, of any cause.
    hours_short: Hours
    available: int
    # Available, with at least a sortie left.
    usable: int
    bank_hours: Hours
    # What its plan left of the full requirement, within the band.
    dip_hours: Hours
    # Serviceable aircraft that its plan hardly flew.
    idle: int
    # The share of the squadrons that really flew less than their lower tolerance.
    missed: float = 0


@dataclass(frozen=True, slots=True)
class Replication:
    future: Instance
    policy: Policy
    noise: Noise
    state: State
    published: Published | None = None
    lived: tuple[PeriodResult, ...] = ()
    # Why the solver failed, for each plan that is a fallback for that reason.
    failures: tuple[str, ...] = ()
    # By tail: the mission that it is on, and for how long it has been.
    stays: Mapping[str, Served] = field(default_factory=dict)

    @classmethod
    def start(cls, future: Instance, policy: Policy, noise: Noise) -> Self:
        state = Fleet.of(future).start
        stays = {each.tail: each.mission for each in future.aircraft if each.mission}
        return cls(future, policy, noise.after(state.work > 0), state, stays=stays)

    def advanced(self) -> "Replication":
        policy = self.policy
        instance = seen_from(self.future, len(self.lived), policy.horizon, self.state, self.stays)
        plan = solve(replace(instance, published=self.published), policy.method, policy.time_limit)
        fleet = Fleet.of(instance)
        flown = self._flown(fleet, plan)
        state = self._live_through(fleet, plan, flown)
        at_home = flown * np.array([row.mission_in(1) is None for row in plan.aircraft])
        available = state.in_date & ~fleet.down_next[0]
        lived = PeriodResult(
            hours_short=to_hours(shortfall_by_period(instance, plan)[0] + _waiting(fleet)),
            available=int(available.sum()),
            usable=int((available & (state.bank >= SLIVER)).sum()),
            bank_hours=to_hours(int(state.bank.sum())),
            dip_hours=to_hours(sum(squadron.dip[0] for squadron in plan.squadrons)),
            idle=sum(1 in row.idle for row in plan.aircraft),
            missed=float((fleet.by_squadron(at_home) < (fleet.least + fleet.least_cut)[0]).mean()),
        )
        published = None if policy.min_gain is None else one_period_on(plan, policy.min_gain)
        noise = self.noise.after((self.state.hours > 0) & (state.work > 0))
        causes = [event.message for event in plan.events if event.kind == "solver"]
        failures = (*self.failures, *causes[:1])
        stays = stays_after(self.stays, plan, self.future, len(self.lived))
        return Replication(
            self.future, policy, noise, state, published, (*self.lived, lived), failures, stays
        )

    def _flown(self, fleet: Fleet, plan: Plan) -> Ints:
        """Return what each aircraft flies in one period, off plan."""
        planned = np.array([row.flown[0] for row in plan.aircraft])
        # Not held to its limit for the period: that would spare the bank of a plan that is at it.
        strayed = np.minimum(self.noise.flown(len(self.lived), planned), fleet.start.bank)
        # An aircraft that is expected at the station flies its hours out.
        leaves = [1 in r.entries or _first_visit(fleet, r) != NO_VISIT for r in plan.aircraft]
        return np.where(leaves, planned, strayed)

    def _live_through(self, fleet: Fleet, plan: Plan, flown: Ints) -> State:
        """Simulate one period, with this flying and work off plan, and return the new state."""
        sent_in = np.array([1 in row.entries for row in plan.aircraft])
        visits = np.array([_first_visit(fleet, row) for row in plan.aircraft])
        step = Schedule(flown, self._progress(fleet, plan), sent_in, visits)
        return fleet.advance(fleet.start, step)

    def _progress(self, fleet: Fleet, plan: Plan) -> Ints:
        """How much each check's estimated work falls in the period."""
        estimate = fleet.start.work
        needed = np.ceil(estimate * self.noise.effort(fleet.size)).astype(np.int64)
        worked = work_in_every_station(fleet, 0, needed, _in_the_docks(fleet, plan))
        done: Ints = estimate * worked // np.maximum(needed, 1)
        return done


def _waiting(fleet: Fleet) -> Tenths:
    """What the aircraft that start past a date, in no station, add to the first period."""
    start = fleet.start
    return fleet.instance.overdue_hours * int(((start.dates_left <= 0) & ~start.in_a_station).sum())


def _in_the_docks(fleet: Fleet, plan: Plan) -> list[int]:
    """The grounded aircraft that have a dock, given out in the plan's order of exits."""

    def planned_exit(aircraft: int) -> int:
        return min(plan.aircraft[aircraft].exits, default=fleet.periods + 1)

    queue = sorted(least_work_first(fleet.start.work), key=planned_exit)
    return [
        aircraft
        for station, docks in enumerate(fleet.all_docks[0].tolist())
        for aircraft in [each for each in queue if fleet.station[each] == station][: max(1, docks)]
    ]


def _first_visit(fleet: Fleet, row: AircraftPlan) -> int:
    """The one that it leaves for as the first period ends."""
    names = [visit.name for visit in fleet.instance.visits]
    return next((names.index(name) for name, period in row.visits if period == 1), NO_VISIT)
