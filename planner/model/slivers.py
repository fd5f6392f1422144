"""Aircraft that count as available with next to no hours left."""

import numpy as np

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import Tenths, to_hours

# About one sortie.
SLIVER: Tenths = 20
MAX_LISTED = 50


def slivers(fleet: Fleet, plan: Verdict) -> list[tuple[int, int]]:
    """Each period and aircraft that is flown down to a sliver and left there."""
    hours = plan.states.hours
    thin = (hours > 0) & (hours <= max(SLIVER, fleet.min_hours))
    flown_down = thin[1:] & ~thin[:-1] & (hours[:-1] > 0)
    return [(t, aircraft) for t, aircraft in np.argwhere(flown_down).tolist()]


def sliver_events(fleet: Fleet, plan: Verdict) -> list[Event]:
    events = []
    for t, aircraft in slivers(fleet, plan)[:MAX_LISTED]:
        state, squadron = plan.states[t + 1], fleet.squadron[aircraft]
        if np.count_nonzero(state.work) >= fleet.docks[t]:
            reason = "no dock is free"
        elif plan.available[t].sum() == plan.measures.wing_available:
            reason = "the wing's lowest availability needs it"
        elif plan.available[t, squadron] == plan.measures.squadron_available:
            reason = "its squadron's lowest availability needs it"
        else:
            reason = "entering sooner would cost bank, or move another entry"
        message = (
            f"{fleet.tails[aircraft]} ends {fleet.period_name(t)} with only "
            f"{to_hours(int(state.hours[aircraft]))} h and stays out of the station: {reason}."
        )
        events.append(Event("sliver", fleet.period(t), message))
    return events
