"""From the departures to where each aircraft is, and to the stations' work."""

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.solvers.annealing.problem import (
    NONE,
    PHASE,
    CheckArrays,
    Consequences,
    Decisions,
    StationArrays,
)
from planner.solvers.compiled import compiled, in_place


@compiled
def run_stations(
    checks: CheckArrays, stations: StationArrays, decisions: Decisions, outcome: Consequences
) -> int:
    """Work out where each aircraft is, and its work. Count docks lacking and void departures."""
    size, periods = decisions.departs.shape
    departs, place, ends, worked = decisions.departs, outcome.place, outcome.ends, outcome.worked
    work, away = stations.first_work.copy(), stations.first_away.copy()
    has_entered, done = stations.has_entered.copy(), np.zeros(size, np.int64)
    # The grounded aircraft, in the order in which they are worked on.
    queue, turn, waiting = np.empty(size, np.int64), np.zeros(size, np.int64), 0
    spare = np.empty(stations.docks.shape[1], np.int64)
    inside, any_entered = np.empty_like(spare), np.empty(len(spare), np.bool_)
    faults = 0
    for aircraft in range(size):
        place[aircraft, 0] = stations.first_place[aircraft]
        if work[aircraft]:
            turn[aircraft] = decisions.delay[aircraft, 0]
            waiting = _join(queue, waiting, aircraft, turn, work)

    for t in range(periods):
        for station in range(len(spare)):
            spare[station], inside[station], any_entered[station] = (
                stations.hours[t, station],
                0,
                False,
            )
        for aircraft in range(size):
            worked[aircraft, t] = 0
        waiting = _serve(checks, stations, t, queue, waiting, work, spare, worked)

        for aircraft in range(size):
            now, check = place[aircraft, t], departs[aircraft, t]
            ends[aircraft, t] = NONE
            if now != NONE:
                away[aircraft] -= now != PHASE
                if work[aircraft] == 0 and away[aircraft] == 0:
                    done[aircraft] += now == PHASE
                    ends[aircraft, t], now = now, NONE
            if check == PHASE and place[aircraft, t] == NONE:
                work[aircraft] = stations.sizes[
                    aircraft, done[aircraft] % stations.phases[aircraft]
                ]
                turn[aircraft] = t + 1 + decisions.delay[aircraft, t + 1]
                waiting = _join(queue, waiting, aircraft, turn, work)
                now, has_entered[aircraft] = check, True
            elif check > PHASE and now == NONE:
                away[aircraft] = checks.periods[aircraft, check]
                now, has_entered[aircraft] = check, True
            elif check != NONE:
                faults += 1
            place[aircraft, t + 1] = now
            if now != NONE:
                inside[checks.station[aircraft, now]] += 1
                any_entered[checks.station[aircraft, now]] |= has_entered[aircraft]
        faults += _docks_lacking(stations.docks[t], inside, any_entered)
    return faults


@in_place
def _join(queue: Ints, waiting: int, aircraft: int, turn: Ints, work: Ints) -> int:
    """Queue an aircraft by its turn, and then by its work. Return how many now wait."""
    at = waiting
    while at and (turn[queue[at - 1]], work[queue[at - 1]]) > (turn[aircraft], work[aircraft]):
        queue[at] = queue[at - 1]
        at -= 1
    queue[at] = aircraft
    return waiting + 1


@in_place
def _serve(
    checks: CheckArrays,
    stations: StationArrays,
    t: int,
    queue: Ints,
    waiting: int,
    work: Ints,
    spare: Ints,
    worked: Ints,
) -> int:
    """Work through the queue in period `t`, and drop the finished. Return how many still wait."""
    staying = 0
    for at in range(waiting):
        aircraft = queue[at]
        station = checks.station[aircraft, PHASE]
        wanted = min(work[aircraft], stations.work_cap[aircraft, t])
        given = min(wanted, spare[station])
        if 0 < work[aircraft] - given < stations.min_work:
            given = max(0, work[aircraft] - stations.min_work)
        spare[station] = 0 if wanted >= spare[station] else spare[station] - given
        worked[aircraft, t] = given
        work[aircraft] -= given
        if work[aircraft]:
            queue[staying] = aircraft
            staying += 1
    return staying


@in_place
def _docks_lacking(docks: Ints, inside: Ints, any_entered: Flags) -> int:
    """Count the aircraft beyond the docks, in the stations that any has entered."""
    lacking = 0
    for station in range(len(docks)):
        if any_entered[station]:
            lacking += max(0, inside[station] - docks[station])
    return lacking
