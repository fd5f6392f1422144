"""The neighbourhood of the missions: small random changes to who serves which."""

import numpy as np

from planner.model.arrays import AT_HOME, Ints
from planner.solvers.annealing.problem import NONE, PHASE, SPARED, Decisions, MissionArrays
from planner.solvers.annealing.serving import is_long_enough
from planner.solvers.compiled import in_place

# Running totals of the chances of each move. The rest begins or ends sparing an aircraft.
SERVE, GO_HOME, EXCHANGE, EXCHANGE_WITH_CHECKS = np.cumsum([0.3, 0.1, 0.3, 0.15]).tolist()
# How often it draws before it gives up on finding an aircraft and a period that a move applies to.
DRAWS = 20


@in_place
def move_stays(missions: MissionArrays, decisions: Decisions) -> tuple[int, int]:
    """Change a stay at random. Return the two aircraft changed, maybe one, or NONE twice."""
    serves, kind = decisions.serves, np.random.random()
    size, periods = serves.shape
    for _ in range(DRAWS):
        one, other = np.random.randint(0, size), np.random.randint(0, size)
        t = np.random.randint(0, periods)
        mission = serves[one, t]
        if kind < SERVE:
            mission = np.random.randint(0, len(missions.least_stay))
            is_pinned = missions.pinned[one, t] == mission != AT_HOME
            if not (is_pinned or missions.wanted[mission, t]) or serves[one, t] == mission:
                continue
            if not missions.allowed[one, mission, t]:
                continue
            other = _serve(missions, serves, one, mission, t)
        elif kind >= EXCHANGE_WITH_CHECKS:
            if not _spare(missions, serves, one, t):
                continue
            other = one
        elif mission <= AT_HOME:
            continue
        elif kind < GO_HOME:
            serves[one, t], other = AT_HOME, one
        elif serves[other, t] == mission or not missions.allowed[other, mission, t]:
            continue
        else:
            _exchange(missions, decisions, one, other, t, kind >= EXCHANGE)
        _drop_short_stays(missions, serves, one)
        _drop_short_stays(missions, serves, other)
        return one, other
    return NONE, NONE


@in_place
def _serve(missions: MissionArrays, serves: Ints, one: int, mission: int, t: int) -> int:
    """Begin a stay or lengthen one. Return the aircraft that this relieves, or else itself."""
    size, periods = serves.shape
    is_beside = (
        serves[one, max(0, t - 1)] == mission or serves[one, min(t + 1, periods - 1)] == mission
    )
    length = 1 if is_beside else missions.least_stay[mission] + np.random.randint(0, 2) * 2
    first = max(0, t - np.random.randint(0, length))
    other, offset = one, np.random.randint(0, size)
    for step in range(size if np.random.random() < 0.5 else 0):
        if serves[(offset + step) % size, t] == mission:
            other = (offset + step) % size
    for later in range(first, min(periods, first + length)):
        if missions.allowed[one, mission, later]:
            if serves[other, later] == mission:
                serves[other, later] = AT_HOME
            serves[one, later] = mission
    return other


@in_place
def _spare(missions: MissionArrays, serves: Ints, one: int, t: int) -> bool:
    """Begin or end sparing an aircraft in periods up to `t`. Say whether it is in any reserve."""
    in_a_reserve = False
    for holds in missions.holds[one]:
        in_a_reserve |= holds
    now = SPARED if serves[one, t] == AT_HOME else AT_HOME
    first = t - np.random.randint(0, 2) * np.random.randint(0, t + 1)
    for earlier in range(first, t + 1 if in_a_reserve else 0):
        if serves[one, earlier] <= AT_HOME:
            serves[one, earlier] = now
    return in_a_reserve


@in_place
def _exchange(
    missions: MissionArrays, decisions: Decisions, one: int, other: int, t: int, with_checks: bool
) -> None:
    """Swap with `other` the stay that `one` serves in period `t`: all, up to `t`, or from `t`."""
    departs, serves = decisions.departs, decisions.serves
    periods, part = serves.shape[1], np.random.randint(0, 4)
    first, stop = t, t + 1
    for earlier in range(t - 1 if part != 0 else -1, -1, -1):
        if first == earlier + 1 and serves[one, earlier] == serves[one, t]:
            first = earlier
    for later in range(t + 1 if part != 1 else periods, periods):
        if stop == later and serves[one, later] == serves[one, t]:
            stop = later + 1
    for each in range(first, periods if with_checks else stop):
        mine, theirs = serves[one, each], serves[other, each]
        if missions.allowed[one, theirs, each] and missions.allowed[other, mine, each]:
            serves[one, each], serves[other, each] = theirs, mine
        if with_checks and max(departs[one, each], departs[other, each]) == PHASE:
            departs[one, each], departs[other, each] = departs[other, each], departs[one, each]


@in_place
def _drop_short_stays(missions: MissionArrays, serves: Ints, aircraft: int) -> None:
    """Send an aircraft home from each stay that is shorter than its least."""
    row = serves[aircraft]
    for t in range(len(row)):
        begins = row[t] > AT_HOME and (t == 0 or row[t - 1] != row[t])
        if begins and not is_long_enough(missions, row, aircraft, t):
            row[t] = AT_HOME
