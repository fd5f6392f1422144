"""Why a squadron cannot fly what it must, in words."""

import numpy as np

from planner.model.fleet import UNPINNED, Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.units import to_hours

MAX_LISTED = 200


def shortfall_events(fleet: Fleet, verdict: Verdict) -> list[Event]:
    """One for each squadron and period that falls short, or for the first of very many."""
    places = np.argwhere(verdict.short).tolist()
    events = [
        Event("shortfall", fleet.period(t), describe_shortfall(fleet, verdict, t, squadron))
        for t, squadron in places[:MAX_LISTED]
    ]
    if rest := places[MAX_LISTED:]:
        message = f"{len(rest):,} more shortfalls follow: see each squadron's shortfall_hours."
        events.append(Event("shortfall", fleet.period(rest[0][0]), message))
    return events


def describe_shortfall(fleet: Fleet, verdict: Verdict, t: int, squadron: int) -> str:
    """Where, by how much and why."""
    state, members = verdict.states[t], fleet.members(squadron)
    can_fly = fleet.can_fly(state, t)[members]
    least = int(fleet.least[t, squadron])
    causes = [
        f"{np.count_nonzero(can_fly)} of its {len(members)} aircraft can fly, "
        f"{to_hours(int(can_fly.sum()))} h at most"
    ]
    if can_fly.sum() < least:
        limit = _station_limit(fleet, verdict, t)
        if waiting := np.count_nonzero(state.work[members]):
            causes.append(f"{waiting} in the station{limit}")
        elif limit:
            causes.append(f"it needs a check done sooner{limit}")
    flown = verdict.schedule.flown[t, members].sum()
    if flown < np.clip(state.hours[members] - fleet.min_hours, 0, can_fly).sum():
        pinned = (fleet.pinned_hours[:, members] != UNPINNED).any()
        causes.append(f"the rest is saved for later periods{' or held by a pin' * bool(pinned)}")
    elif flown < can_fly.sum():
        full = np.count_nonzero(verdict.states[t + 1].work) >= fleet.docks[t]
        causes.append(
            "no dock is free for an aircraft flown to zero"
            if full
            else "the rest would fly an aircraft to zero"
        )
    return (
        f"{fleet.squadron_name(squadron)} is {to_hours(int(verdict.short[t, squadron]))} h short "
        f"of {to_hours(least)} h in {fleet.period_name(t)}: {'; '.join(causes)}."
    )


def _station_limit(fleet: Fleet, verdict: Verdict, t: int) -> str:
    """What the station had run out of in the period before."""
    if t == 0:
        return ""
    spent = verdict.schedule.worked[t - 1].sum() + fleet.min_work > fleet.station_hours[t - 1]
    full = np.count_nonzero(verdict.states[t].work) >= fleet.docks[t - 1]
    limits = [name for name, hit in (("station hours", spent), ("docks", full)) if hit]
    return f", with all {' and '.join(limits)} used in {fleet.period_name(t - 1)}" if limits else ""
