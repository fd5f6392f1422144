"""The heuristics' choice of who leaves for a visit, once a period's flying is settled."""

from dataclasses import replace

import numpy as np

from planner.model.arrays import NO_LIMIT, NO_VISIT, Flags
from planner.model.checks import LIFE
from planner.model.fleet import Fleet
from planner.model.schedule import Schedule, State
from planner.solvers.afh.lookahead import Lookahead


def with_visits(
    lookahead: Lookahead, t: int, state: State, step: Schedule, may_depart: Flags
) -> Schedule:
    """Add to the decisions of period `t` each visit that cannot wait, if it finds a dock."""
    fleet = lookahead.fleet
    if not fleet.binding.visits:
        return step
    after = fleet.advance(state, step)
    for aircraft, visit in _wanted(fleet, t, state, after):
        is_free = may_depart[aircraft] and step.leaves_for[aircraft] == NO_VISIT
        if is_free and _may_leave(fleet, t, state, step, after, aircraft, visit):
            visits, sent_in = step.leaves_for.copy(), step.sent_in.copy()
            visits[aircraft], sent_in[aircraft] = visit, False
            trial = replace(step, sent_in=sent_in, visits=visits)
            if lookahead.docks_hold(t, fleet.advance(state, trial)):
                step = trial
    return step


def _wanted(fleet: Fleet, t: int, state: State, after: State) -> list[tuple[int, int]]:
    """List pairs of an aircraft and a visit: the pinned, then those that cannot wait, by date."""
    checks, entering = fleet.checks, (after.work > 0) & (state.work == 0)
    able = np.maximum(1, fleet.by_squadron(state.in_date))
    share = np.maximum(1, fleet.full[t:].mean(axis=0) / able)[fleet.squadron]
    periods_left = np.minimum(after.periods_to, after.hours_to // share)
    wanted = [(-NO_LIMIT, a, visit) for a, visit in np.argwhere(fleet.pinned_visit[t]).tolist()]
    for visit in fleet.binding.visits:
        left = periods_left[check := visit + 1]
        ahead = (left < fleet.periods - t) & (after.place != check) & (after.hours_to[LIFE] > 0)
        queue = sorted(np.flatnonzero(ahead).tolist(), key=left.__getitem__)
        docks = max(1, fleet.all_docks[t, checks.station[check, 0]])
        # How long each would wait if the first went now.
        waits = np.arange(len(queue)) // docks * checks.periods[check, 0]
        pressed = queue[: 1 + np.flatnonzero(left[queue] <= waits).max(initial=-1)]
        if checks.clears_phase[visit]:
            # That saves the phase check that they are entering for.
            pressed += [aircraft for aircraft in queue if entering[aircraft]]
        wanted += [(left[aircraft], aircraft, visit) for aircraft in pressed]
    return [(aircraft, visit) for _, aircraft, visit in sorted(wanted)]


def _may_leave(
    fleet: Fleet, t: int, state: State, step: Schedule, after: State, aircraft: int, visit: int
) -> bool:
    """Say whether the rules and the pins let an aircraft leave for a visit as period `t` ends."""
    is_ordered_otherwise = fleet.barred_visit[t, aircraft, visit] or fleet.pinned_entry[t, aircraft]
    if is_ordered_otherwise or after.away[aircraft] or not fleet.opens(after)[visit + 1, aircraft]:
        return False
    if state.work[aircraft] or not after.work[aircraft]:
        return not after.work[aircraft]
    # It is entering for its phase check, which only a visit that clears it can replace.
    hours_left = state.hours[aircraft] - step.flown[aircraft]
    return bool(fleet.checks.clears_phase[visit]) and not 0 < hours_left < fleet.min_hours
