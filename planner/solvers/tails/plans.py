"""From a rotation to a judged plan, with its hours shared out among the tails."""

import time
from collections.abc import Iterable

import numpy as np

from planner.model.arrays import Ints
from planner.model.changes import published_hours
from planner.model.fleet import Fleet
from planner.model.judge import RuleError, Verdict, judge, unless_refused
from planner.model.objective import Measures
from planner.model.schedule import Schedule
from planner.model.slivers import slivers
from planner.solvers.afh.backtracking import plain_pass
from planner.solvers.afh.period import Heuristic
from planner.solvers.tails.flying import FlyingFlow, flow_of, with_hours
from planner.solvers.tails.rotation import Rotation, next_time
from planner.solvers.tails.work import plan_work, work_for_exits_on_time

# Each try is a flow for every squadron.
SLIVER_TRIES = 20


def plan_for(
    fleet: Fleet, rotation: Rotation, *, on_time: bool = False, like: Verdict | None = None
) -> Verdict | list[int]:
    """Return the best plan with these entries, or else the squadrons that cannot make them.

    With `on_time`, checks end no sooner than the rotation says, as far as the rules allow.
    A squadron that enters and exits as it does in the plan `like` it keeps its hours from that.
    """
    if not (work := (work_for_exits_on_time if on_time else plan_work)(fleet, rotation)):
        return every_squadron(fleet)
    worked, rotation = work
    flying = FlyingFlow(fleet, rotation)
    kept = _hours_kept(fleet, rotation, like) if like else {}
    hours = [kept[m] if m in kept else flying.most_bank(m) for m in range(fleet.squadrons)]
    if failed := [squadron for squadron, flown in enumerate(hours) if flown is None]:
        return failed
    flown = np.hstack([flown for flown in hours if flown is not None])
    if not (plan := unless_refused(fleet, Schedule(flown, worked, rotation.entries))):
        return every_squadron(fleet)
    if not plan.unflown.total:
        return plan
    # The flow with the most bank cuts the flying in the first periods, so move the cuts later.
    later = _postponed(flying, plan, plan.measures)
    # That ignores the hours that an early entry gives up, so it can come out worse.
    return later if later.rank >= plan.rank else plan


def every_squadron(fleet: Fleet) -> list[int]:
    """List all squadrons, as those at fault where a plan fails for the wing as a whole."""
    return list(range(fleet.squadrons))


def _hours_kept(fleet: Fleet, rotation: Rotation, plan: Verdict) -> dict[int, Ints]:
    """Return a plan's hours by squadron, for those whose moves are the same in the rotation."""
    moved = (rotation.entries != plan.entries) | (rotation.exits != plan.exits)
    same = np.flatnonzero(fleet.by_squadron(moved.any(axis=0)) == 0).tolist()
    return {squadron: plan.schedule.flown[:, fleet.members(squadron)] for squadron in same}


def best_of(plans: Iterable[object]) -> Verdict | None:
    """Return the first plan of the highest rank. Anything that is no plan is skipped."""
    judged = (plan for plan in plans if isinstance(plan, Verdict))
    return max(judged, key=lambda plan: plan.rank, default=None)


def flown_while_it_can(fleet: Fleet, plan: Verdict) -> Verdict:
    """Put a plan's shortfall as late as its entries allow, however low the banks then fall."""
    return _postponed(
        FlyingFlow(fleet, Rotation(plan.entries, plan.exits)), plan, Measures(0, 0, 0, 0)
    )


def _postponed(flying: FlyingFlow, plan: Verdict, lows: Measures) -> Verdict:
    """Put a plan's shortfall as late as it can be without taking a bank below the `lows`."""
    fleet, flown = flying.fleet, plan.schedule.flown.copy()
    wing_spare = plan.bank.sum(axis=1) - lows.wing_bank
    for squadron in np.flatnonzero((plan.short + plan.dip).any(axis=0)).tolist():
        own = fleet.members(squadron)
        so_far = flown[:, own].sum(axis=1).cumsum()
        spare = np.minimum(wing_spare, plan.bank[:, squadron] - lows.squadron_bank)
        if (hours := flying.latest_shortfall(squadron, so_far + spare)) is not None:
            flown[:, own] = hours
            wing_spare -= hours.sum(axis=1).cumsum() - so_far
    return with_hours(fleet, plan, flown)


def warm_start(fleet: Fleet, name: Heuristic = "afh1") -> Verdict | None:
    """Return a heuristic's plan, with the hours that leave most bank where flows can give them.

    Only a later window can have none.
    """
    try:
        heuristic = judge(fleet, plain_pass(fleet, name))
    except RuleError:
        if not fleet.offset:
            raise
        # The windows before this one have left it a state that the heuristic cannot get out of.
        return None
    if not fleet.binding.one_check:
        return heuristic
    richer = plan_for(fleet, Rotation(heuristic.entries, heuristic.exits))
    return richer if isinstance(richer, Verdict) and richer.rank >= heuristic.rank else heuristic


def staggered(fleet: Fleet, plan: Verdict) -> Verdict:
    """Spread a plan's hours toward the diagonal, and keep its entries, exits and totals."""
    flying = flow_of(fleet, plan)
    flown, published = plan.schedule.flown, published_hours(fleet)
    left = flying.hours_left(plan)
    hours = [flying.staggered(m, flown, left, published) for m in range(fleet.squadrons)]
    return with_hours(fleet, plan, np.hstack(hours))


def without_slivers(fleet: Fleet, plan: Verdict, deadline: float, held_periods: int = 0) -> Verdict:
    """Stagger a plan, and send an aircraft in sooner wherever it would be parked for nothing."""
    best = plan = staggered(fleet, plan)
    parked = [(t, aircraft) for t, aircraft in slivers(fleet, plan) if t >= held_periods]
    # The latest first, so that no move changes where an aircraft is at the next one tried.
    for t, aircraft in reversed(parked[:SLIVER_TRIES]):
        if time.monotonic() >= deadline:
            break
        sooner = plan_for(fleet, _entering_at(best, t, aircraft))
        if isinstance(sooner, Verdict) and sooner.rank >= best.rank:
            best = sooner
    return plan if best is plan else staggered(fleet, best)


def _entering_at(plan: Verdict, t: int, aircraft: int) -> Rotation:
    """Return a plan's rotation with an aircraft's next entry brought forward to period `t`."""
    entries = plan.entries.copy()
    entries[t : next_time(entries)[t, aircraft] + 1, aircraft] = False
    entries[t, aircraft] = True
    return Rotation(entries, plan.exits)
