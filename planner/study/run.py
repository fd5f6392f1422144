"""One run of a simulation: plan, live through a period that does not go to plan, and plan again."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from planner.methods import solve
from planner.model.fleet import Fleet, Ints, Schedule, State
from planner.model.instance import Instance, Published
from planner.model.plan import Method, Plan
from planner.model.slivers import SLIVER
from planner.model.station import least_work_first, work_through
from planner.study.future import one_period_on, seen_from
from planner.units import Hours, to_hours


@dataclass(frozen=True, slots=True)
class Policy:
    method: Method
    horizon: int
    time_limit: float
    # With this, each replan holds on to the last plan, as the nightly one does.
    min_gain: float | None = None


class Lived(NamedTuple):
    """One period. The counts and the bank are those that it ends with."""

    # What its plan could not give the squadrons.
    hours_short: Hours
    available: int
    # Available, with at least a sortie left.
    usable: int
    bank_hours: Hours


@dataclass(frozen=True, slots=True)
class Run:
    future: Instance
    policy: Policy
    noise: float
    # Runs with the same seed meet the same luck, whatever their policy.
    seed: tuple[int, int]
    state: State
    published: Published | None = None
    lived: tuple[Lived, ...] = ()

    def advanced(self) -> Self:
        policy = self.policy
        instance = seen_from(self.future, len(self.lived), policy.horizon, self.state)
        plan = solve(replace(instance, published=self.published), policy.method, policy.time_limit)
        fleet = Fleet.of(instance)
        state = self._live_through(fleet, plan)
        available = state.in_date & ~fleet.down_next[0]
        lived = Lived(
            hours_short=to_hours(sum(squadron.shortfall[0] for squadron in plan.squadrons)),
            available=int(available.sum()),
            usable=int((available & (state.hours >= SLIVER)).sum()),
            bank_hours=to_hours(int(state.hours[state.in_date].sum())),
        )
        published = None if policy.min_gain is None else one_period_on(plan, policy.min_gain)
        return replace(self, state=state, published=published, lived=(*self.lived, lived))

    def _live_through(self, fleet: Fleet, plan: Plan) -> State:
        """Each aircraft's flying, the station's output and each new check's size are all off."""
        chance = np.random.default_rng([*self.seed, len(self.lived)])
        flying, findings, output = 1 + chance.uniform(-self.noise, self.noise, (3, fleet.size))
        before = fleet.start
        planned = np.array([row.flown[0] for row in plan.aircraft])
        # An aircraft that is expected at the station flies its hours out.
        sent_in = np.array([1 in row.entries for row in plan.aircraft])
        # Not held to its limit for the period: that would spare the bank of a plan that is at it.
        strayed = np.minimum(np.rint(planned * flying).astype(np.int64), before.hours)
        worked = _station_work(fleet, plan, output[0])
        after = fleet.advance(
            before, Schedule(np.where(sent_in, planned, strayed), worked, sent_in)
        )
        found = np.ceil(after.work * findings).astype(np.int64)
        return replace(after, work=np.where(after.has_entered, found, after.work))


def _station_work(fleet: Fleet, plan: Plan, output: float) -> Ints:
    """The station keeps to the plan's order, and gets through more or less than its hours."""

    def planned_exit(aircraft: int) -> int:
        return min(plan.aircraft[aircraft].exits, default=fleet.periods + 1)

    queue = sorted(least_work_first(fleet.start.work), key=planned_exit)
    # More may be grounded than there are docks. Those wait outside.
    queue = queue[: max(1, fleet.docks[0])]
    hours = np.rint(fleet.station_hours * output).astype(np.int64)
    return work_through(replace(fleet, station_hours=hours), 0, fleet.start.work, queue)
