"""Aircraft that count as available with next to no hours left."""

import numpy as np

from planner.model.fleet import Fleet
from planner.model.idle import why_it_stays_out
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import Tenths, to_hours

# About one sortie.
SLIVER: Tenths = 20
MAX_LISTED = 50


def slivers(fleet: Fleet, plan: Verdict) -> list[tuple[int, int]]:
    """List each period and aircraft that is flown down to a sliver and left there."""
    hours = plan.states.hours
    thin = (hours > 0) & (hours <= max(SLIVER, fleet.min_hours))
    flown_down = thin[1:] & ~thin[:-1] & (hours[:-1] > 0)
    return [(t, aircraft) for t, aircraft in np.argwhere(flown_down).tolist()]


def sliver_events(fleet: Fleet, plan: Verdict) -> list[Event]:
    """Make an event for each aircraft that is left on a sliver, and say why it stays out."""
    events = []
    for t, aircraft in slivers(fleet, plan)[:MAX_LISTED]:
        hours, reason = plan.states.hours[t + 1], why_it_stays_out(fleet, plan, t, aircraft)
        message = (
            f"{fleet.tails[aircraft]} ends {fleet.period_name(t)} with only "
            f"{to_hours(int(hours[aircraft]))} h and stays out of the station: {reason}."
        )
        events.append(Event("sliver", fleet.period(t), message))
    return events
