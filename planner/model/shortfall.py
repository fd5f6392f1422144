"""Why a squadron cannot fly what it must, in words."""

import numpy as np

from planner.model.arrays import UNPINNED, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event, EventKind
from planner.units import Tenths, to_hours

MAX_LISTED = 200


def below_requirement(fleet: Fleet, verdict: Verdict) -> tuple[Ints, Ints]:
    """Return the shortfall and the dip by period and squadron, with what its limit cuts off."""
    return verdict.short + fleet.least_cut, verdict.dip + fleet.full_cut - fleet.least_cut


def shortfall_events(fleet: Fleet, verdict: Verdict) -> list[Event]:
    """Make an event for each squadron and period that falls short or dips, up to MAX_LISTED."""
    short, dip = below_requirement(fleet, verdict)
    kinds: dict[EventKind, Ints] = {"shortfall": short, "dip": dip * (short == 0)}
    events = []
    for kind, amounts in kinds.items():
        places = np.argwhere(amounts).tolist()
        events += [
            Event(kind, fleet.period(t), describe_shortfall(fleet, verdict, t, squadron))
            for t, squadron in places[:MAX_LISTED]
        ]
        if rest := places[MAX_LISTED:]:
            message = f"{len(rest):,} more {kind}s follow: see each squadron's {kind}_hours."
            events.append(Event(kind, fleet.period(rest[0][0]), message))
    return events


def describe_shortfall(fleet: Fleet, verdict: Verdict, t: int, squadron: int) -> str:
    """Say by how much a squadron falls short or dips in period `t`, and why."""
    place = t, squadron
    flown = int(verdict.schedule.flown_at_home[t, fleet.members(squadron)].sum())
    least = int(fleet.least[place] + fleet.least_cut[place])
    full = int(fleet.full[place] + fleet.full_cut[place])
    if flown < least:
        what = f"is {to_hours(least - flown)} h short of {to_hours(least)} h"
    else:
        what = f"flies {to_hours(flown)} h of {to_hours(full)} h, within its band,"
    if flown == fleet.most[place]:
        why = f"it can fly no more than {to_hours(flown)} h in the days that it has"
    else:
        why = "; ".join(_causes(fleet, verdict, t, squadron, least if flown < least else full))
    return f"{fleet.squadron_name(squadron)} {what} in {fleet.period_name(t)}: {why}."


def _causes(fleet: Fleet, verdict: Verdict, t: int, squadron: int, wanted: Tenths) -> list[str]:
    """List, in words, what keeps a squadron from flying the hours `wanted` in period `t`."""
    state, members = verdict.states[t], fleet.members(squadron)
    deployed = verdict.schedule[t].deployed[members]
    can_fly = fleet.can_fly(state, t)[members] * ~deployed
    station = int(fleet.station[members[0]]) if members else 0
    causes = [
        f"{np.count_nonzero(can_fly)} of its {len(members)} aircraft can fly, "
        f"{to_hours(int(can_fly.sum()))} h at most"
    ]
    if can_fly.sum() < wanted:
        limit = _station_limit(fleet, verdict, t, station)
        if waiting := np.count_nonzero(state.work[members]):
            causes.append(f"{waiting} in the station{limit}")
        elif limit:
            causes.append(f"it needs a check done sooner{limit}")
        if away := np.count_nonzero(state.away[members]):
            causes.append(f"{away} away on a visit")
        if deployed.any():
            causes.append(f"{deployed.sum()} deployed")
        stopped = ((state.hours > 0) & ~state.away & ~state.in_date)[members]
        if stopped.any():
            causes.append(f"{stopped.sum()} at a limit")
    flown = verdict.schedule.flown_at_home[t, members].sum()
    if flown < np.clip(state.hours[members] - fleet.min_hours, 0, can_fly).sum():
        pinned = (fleet.pinned_hours[:, members] != UNPINNED).any()
        or_pinned = " or held by a pin" if pinned else ""
        causes.append(f"the rest is saved for later periods{or_pinned}")
    elif flown < can_fly.sum():
        full = verdict.has_no_free_dock(fleet, t, station)
        causes.append(
            "no dock is free for an aircraft flown to zero"
            if full
            else "the rest would fly an aircraft to zero"
        )
    return causes


def _station_limit(fleet: Fleet, verdict: Verdict, t: int, station: int) -> str:
    """Say what a station had run out of in the period before `t`, or return ""."""
    if t == 0:
        return ""
    worked = verdict.schedule.worked[t - 1, fleet.station == station].sum()
    spent = worked + fleet.min_work > fleet.all_hours[t - 1, station]
    full = verdict.has_no_free_dock(fleet, t - 1, station)
    limits = [name for name, hit in (("station hours", spent), ("docks", full)) if hit]
    return f", with all {' and '.join(limits)} used in {fleet.period_name(t - 1)}" if limits else ""
