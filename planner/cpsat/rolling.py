"""A plan that will be made again does not cut the flying now, for a shortfall that lies ahead.

The score would, to keep its lowest bank up. But hours not flown are lost for certain, while a
shortfall near the horizon's end may never come, and each replan would cut them anew.
"""

from planner.cpsat.tails.plans import flown_while_it_can, staggered
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import to_hours


def shortfall_put_off(fleet: Fleet, plan: Verdict) -> tuple[Verdict, list[Event]]:
    """The plan to fly, and what that costs the score, if anything."""
    if not (fleet.instance.rolling and plan.shortfall):
        return plan, []
    later = flown_while_it_can(fleet, plan)
    regained = (plan.short - later.short).sum(axis=1).cumsum()
    if regained.min() < 0 or regained.max() == 0:
        return plan, []
    first, cost = int((regained > 0).argmax()), 1 - later.objective / max(plan.objective, 1)
    message = (
        f"{to_hours(int(regained.max()))} h of the shortfall are put off, from "
        f"{fleet.period_name(first)} on, since they may yet be flown. "
        f"That costs {cost:.1%} of the score."
    )
    return staggered(fleet, later), [Event("postponed", fleet.period(first), message)] * (cost > 0)
