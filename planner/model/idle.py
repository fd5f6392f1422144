"""Why a serviceable aircraft is given next to no flying, in words."""

import numpy as np

from planner.model.arrays import NO_LIMIT, UNPINNED
from planner.model.checks import LIFE, VISITS
from planner.model.evenness import IDLE_SHARE, SCRAP, even_shares, idle_periods, serviceable
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.schedule import State
from planner.units import to_hours


def idle_reasons(fleet: Fleet, plan: Verdict) -> list[dict[int, str]]:
    """Say, for each aircraft and by period, why it is idle or below the wing's least hours."""
    flown, up = plan.schedule.flown_at_home, serviceable(fleet, plan)
    shares = even_shares(fleet, fleet.by_squadron(flown), up)
    so_far = flown + fleet.flown_before
    idle = idle_periods(fleet, plan) & (so_far < IDLE_SHARE * shares)
    idle |= up & ~plan.departures & (shares > 0) & (so_far < fleet.instance.min_flight_hours)
    reasons: list[dict[int, str]] = [{} for _ in fleet.tails]
    for t, aircraft in np.argwhere(idle).tolist():
        reasons[aircraft][fleet.period(t)] = _reason(fleet, plan, t, aircraft, shares[t, aircraft])
    return reasons


def why_it_stays_out(fleet: Fleet, plan: Verdict, t: int, aircraft: int) -> str:
    """Say why an aircraft does not enter the station at the end of period `t`."""
    if fleet.barred_entry[t, aircraft]:
        return "its induction is pinned or fixed for later"
    if plan.has_no_free_dock(fleet, t, fleet.station[aircraft]):
        return "no dock is free"
    if plan.available[t].sum() == plan.measures.wing_available:
        return "the wing's lowest availability needs it"
    if plan.available[t, fleet.squadron[aircraft]] == plan.measures.squadron_available:
        return "its squadron's lowest availability needs it"
    return "entering sooner would cost bank, or move another entry"


def nearer_limit(fleet: Fleet, state: State, aircraft: int) -> str | None:
    """Name the visit or life limit that stops an aircraft before its phase check does, if any."""
    if state.other_limits_allow[aircraft] >= state.hours[aircraft]:
        return None
    by_visit = (state.hours_to * (state.periods_to > 0))[VISITS, aircraft]
    if state.hours_to[LIFE, aircraft] <= by_visit.min(initial=NO_LIMIT):
        return "life limit"
    return fleet.instance.visits[int(by_visit.argmin())].name


def _reason(fleet: Fleet, plan: Verdict, t: int, aircraft: int, share: float) -> str:
    """Say why an aircraft flies so much less than an even `share` in period `t`."""
    state, flown = plan.states[t], plan.schedule.flown[t, aircraft]
    hours, least = int(state.bank[aircraft]), fleet.instance.min_flight_hours
    entries = np.flatnonzero(plan.departures[t:, aircraft])
    periods_to_last = entries[0] + 1 if entries.size else fleet.periods - t
    if not state.in_date[aircraft]:
        return f"it is past its date, and waits: {_why_it_waits(fleet, plan, t, aircraft)}"
    if fleet.pinned_hours[t, aircraft] != UNPINNED:
        return "its hours are pinned"
    if fleet.flight_cap[t, aircraft] < flown + SCRAP:
        return "downtime, or the days that are left, allow no more"
    if share < max(SCRAP, least):
        return f"its squadron has only {to_hours(round(share))} h to fly for each aircraft"
    if (later := np.flatnonzero(plan.schedule.deployed[t : t + periods_to_last, aircraft])).size:
        mission = fleet.instance.missions[plan.schedule.serves[t + later[0], aircraft]]
        return f"its hours are kept for {mission.name}, from {fleet.period_name(t + later[0])}"
    if reserve := _tight_reserve(fleet, plan, t, aircraft, share):
        return f"its hours are kept for the reserve {reserve}"
    if hours < share * periods_to_last:
        until = fleet.period_name(t + periods_to_last - 1)
        if limit := nearer_limit(fleet, state, aircraft):
            return (
                f"it has only {to_hours(hours)} h to its {limit}, which must last through {until}"
            )
        stays_out = why_it_stays_out(fleet, plan, t, aircraft)
        return f"its last {to_hours(hours)} h must last through {until}: {stays_out}"
    if plan.entries[t:, fleet.members(fleet.squadron[aircraft])].any():
        return "the squadron's hours go to aircraft that must be flown out for their checks"
    return "the squadron's hours go to aircraft that lie above the diagonal"


def _tight_reserve(fleet: Fleet, plan: Verdict, t: int, aircraft: int, share: float) -> str | None:
    """Name a reserve of this aircraft that could not give up a share, in period `t` or later."""
    if not (fleet.deployments and plan.cover):
        return None
    floor = fleet.deployments.floor[t:]
    is_tight = ((floor > 0) & (plan.cover.held[t:] < floor + share)).any(axis=0)
    tight = np.flatnonzero(is_tight & fleet.deployments.holds[aircraft])
    return fleet.instance.reserves[tight[0]].name if tight.size else None


def _why_it_waits(fleet: Fleet, plan: Verdict, t: int, aircraft: int) -> str:
    """Say why an aircraft that is past its date does not enter as period `t` ends."""
    if plan.has_no_free_dock(fleet, t, fleet.station[aircraft]):
        return "no dock is free"
    return "the docks are needed for other checks before it could be done"
