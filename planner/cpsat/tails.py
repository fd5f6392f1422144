"""From a rotation to a judged plan, and from there to one that an officer would sign."""

import numpy as np

from planner.cpsat.flying import Flying
from planner.cpsat.rotation import Rotation, next_time
from planner.cpsat.work import plan_work
from planner.model.changes import published_hours
from planner.model.fleet import Fleet, Schedule
from planner.model.judge import Verdict, judge
from planner.model.slivers import slivers

# Each try is a flow for every squadron.
SLIVER_TRIES = 12


def realise(fleet: Fleet, rotation: Rotation) -> Verdict | list[int]:
    """The best plan with these entries, or else the squadrons that cannot make them."""
    if not (work := plan_work(fleet, rotation)):
        return list(range(fleet.squadrons))
    worked, rotation = work
    flying = Flying(fleet, rotation)
    hours = [flying.sparing(squadron) for squadron in range(fleet.squadrons)]
    if failed := [squadron for squadron, flown in enumerate(hours) if flown is None]:
        return failed
    flown = np.hstack([flown for flown in hours if flown is not None])
    return judge(fleet, Schedule(flown, worked, rotation.entries))


def staggered(fleet: Fleet, plan: Verdict) -> Verdict:
    """The same entries, exits and totals, with the hours spread toward the diagonal."""
    flying = Flying(fleet, Rotation(plan.entries, plan.exits))
    flown, published = plan.schedule.flown, published_hours(fleet)
    left = np.array([state.hours for state in plan.states[:-1]]) - flown
    hours = [flying.staggered(m, flown, left, published) for m in range(fleet.squadrons)]
    return judge(fleet, Schedule(np.hstack(hours), plan.schedule.worked, plan.entries))


def polished(fleet: Fleet, plan: Verdict, held_periods: int = 0) -> Verdict:
    """Staggered, and with an aircraft sent in sooner wherever it would be parked for nothing."""
    plan, tried = staggered(fleet, plan), set()
    for _ in range(SLIVER_TRIES):
        untried = [p for p in slivers(fleet, plan) if p not in tried and p[0] >= held_periods]
        if not untried:
            break
        tried.add(untried[0])
        sooner = realise(fleet, _entering_at(plan, *untried[0]))
        if isinstance(sooner, Verdict) and sooner.rank >= plan.rank:
            plan = staggered(fleet, sooner)
    return plan


def _entering_at(plan: Verdict, t: int, aircraft: int) -> Rotation:
    entries = plan.entries.copy()
    entries[t : next_time(entries)[t, aircraft] + 1, aircraft] = False
    entries[t, aircraft] = True
    return Rotation(entries, plan.exits)
