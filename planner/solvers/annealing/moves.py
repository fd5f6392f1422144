"""The neighbourhood: small random changes to the departures."""

import numpy as np

from planner.model.arrays import Ints
from planner.solvers.annealing.problem import NONE, PHASE, CheckArrays, Decisions
from planner.solvers.compiled import in_place

# Running totals of the chances of each move. The rest adds a departure.
SHIFT, EXCHANGE, SWAP_FUTURES, HAND_OVER, REORDER, REMOVE, OTHER_CHECK = np.cumsum(
    [0.36, 0.2, 0.08, 0.08, 0.06, 0.05, 0.03]
).tolist()
# In periods: the most that a departure is moved, and the most that a check falls back.
REACH, MOST_DELAY = 3, 3


@in_place
def move(checks: CheckArrays, edges: Ints, decisions: Decisions) -> tuple[int, int]:
    """Change a departure at random. Return the two aircraft changed, maybe one, or NONE twice."""
    departs, delay = decisions.departs, decisions.delay
    size, periods = departs.shape
    one, kind = np.random.randint(0, size), np.random.random()
    t = _any_departure(departs[one])
    if HAND_OVER <= kind < REORDER:
        begins = t + 1 if np.random.random() < 0.8 else 0
        delay[one, begins] = np.random.randint(0, MOST_DELAY + 1)
        return one, one
    if kind >= OTHER_CHECK:
        departs[one, np.random.randint(0, periods)] = _any_check(checks, one)
        return one, one
    if t == NONE:
        return NONE, NONE
    if kind < SHIFT:
        far = 1 if np.random.random() < 0.75 else np.random.randint(2, REACH + 1)
        _shift(decisions, one, t, t + far if np.random.random() < 0.5 else t - far)
    elif kind < EXCHANGE:
        return one, _exchange(checks, decisions, one, t)
    elif kind < SWAP_FUTURES:
        return one, _swap_futures(edges, decisions, one, t)
    elif kind < HAND_OVER:
        other = np.random.randint(0, size)
        if not checks.applies[other, departs[one, t]]:
            return NONE, NONE
        departs[one, t], departs[other, t] = NONE, departs[one, t]
        return one, other
    elif kind < REMOVE:
        departs[one, t] = NONE
    else:
        departs[one, t] = _any_check(checks, one)
    return one, one


@in_place
def _any_departure(departs: Ints) -> int:
    """Draw the period of one of an aircraft's departures, or return NONE if it has none."""
    found, seen = NONE, 0
    for t in range(len(departs)):
        if departs[t] != NONE:
            seen += 1
            if np.random.random() * seen < 1:
                found = t
    return found


@in_place
def _any_check(checks: CheckArrays, aircraft: int) -> int:
    """Draw one of the checks that apply to an aircraft."""
    check = np.random.randint(0, checks.applies.shape[1])
    return check if checks.applies[aircraft, check] else PHASE


@in_place
def _shift(decisions: Decisions, aircraft: int, t: int, to: int) -> None:
    """Move a departure from period `t` to another, in exchange for any that is there.

    Past the horizon it is dropped.
    """
    departs, delay = decisions.departs, decisions.delay
    if to >= departs.shape[1]:
        departs[aircraft, t] = NONE
    elif to >= 0:
        departs[aircraft, t], departs[aircraft, to] = departs[aircraft, to], departs[aircraft, t]
        delay[aircraft, to + 1] = delay[aircraft, t + 1]


@in_place
def _exchange(checks: CheckArrays, decisions: Decisions, one: int, t: int) -> int:
    """Swap periods with a near departure to the same station, and return that one's aircraft."""
    departs = decisions.departs
    size, periods = departs.shape
    station, offset = checks.station[one, departs[one, t]], np.random.randint(0, size)
    then = t + np.random.randint(1, REACH + 1) * (1 if np.random.random() < 0.5 else -1)
    for step in range(size if 0 <= then < periods else 0):
        other: int = (offset + step) % size
        if departs[other, then] != NONE and checks.station[other, departs[other, then]] == station:
            _shift(decisions, one, t, then)
            _shift(decisions, other, then, t)
            return other
    return one


@in_place
def _swap_futures(edges: Ints, decisions: Decisions, one: int, t: int) -> int:
    """Exchange phase checks from about period `t` on with a squadron mate. Return the mate."""
    squadron = 0
    while edges[squadron + 1] <= one:
        squadron += 1
    other: int = np.random.randint(edges[squadron], edges[squadron + 1])
    departs = decisions.departs
    for later in range(max(0, t - REACH), departs.shape[1]):
        if max(departs[one, later], departs[other, later]) == PHASE:
            departs[one, later], departs[other, later] = departs[other, later], departs[one, later]
    return other
