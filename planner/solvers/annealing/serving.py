"""What missions and reserves ask of one squadron's flying, and how far the wing covers them."""

from planner.model.arrays import AT_HOME, UNPINNED, Ints
from planner.solvers.annealing.problem import (
    BROKEN_PINS,
    DEVIATION,
    FAULT,
    NONE,
    PHASE,
    SHORTFALL,
    SURPLUS,
    UNEVENNESS,
    CheckArrays,
    Consequences,
    MissionArrays,
    SquadronRows,
)
from planner.solvers.annealing.sharing import Needs
from planner.solvers.compiled import compiled, in_place

# For each stay, beside 1 for a tenth of uneven flying: a change of tails takes ferry flights.
STAY_COST = 500


@in_place
def keep_for_missions(
    checks: CheckArrays, missions: MissionArrays, own: SquadronRows, each: int, t: int
) -> None:
    """Set aside the hours of an aircraft's missions from period `t` until each limit's renewal."""
    aircraft, periods = own.first + each, own.serves.shape[1]
    for check in range(own.left.shape[1]):
        promised, is_flown_out = 0, True
        for later in range(t, periods):
            leaves_for = own.departs[each, later]
            if own.serves[each, later] > AT_HOME:
                promised += missions.hours[own.serves[each, later], later]
                is_flown_out = leaves_for != NONE
            if leaves_for != NONE and checks.renews[aircraft, leaves_for, check]:
                break
        # It keeps the least residual, and so stays out of the station, until it departs.
        own.promised[each, check] = promised + missions.min_hours * (not is_flown_out)


@in_place
def serve(
    missions: MissionArrays, own: SquadronRows, needs: Needs, each: int, t: int, totals: Ints
) -> int:
    """After the flying at home, take a mission's hours off every limit. Return those hours."""
    aircraft, mission = own.first + each, own.serves[each, t]
    if own.place[each, t] == NONE and not own.may_fly[each, t]:
        totals[SHORTFALL] += missions.overdue_weight
    totals[FAULT] += _leaves_too_soon(missions, own, needs, each, t)
    if mission <= AT_HOME:
        return 0
    hours = missions.hours[mission, t]
    beyond = max(1, hours) - needs.bank[each] * own.may_fly[each, t]
    if own.departs[each, t] != PHASE and hours:
        beyond = max(beyond, hours + missions.min_hours - own.left[each, PHASE])
    if beyond > 0 or not missions.allowed[aircraft, mission, t]:
        totals[FAULT] += max(1, beyond) + missions.weight[mission, t]
        return 0
    totals[BROKEN_PINS] += own.pinned_hours[each, t] not in (UNPINNED, hours)
    for check in range(own.left.shape[1]):
        own.left[each, check] -= hours
    needs.bank[each] -= hours
    return int(hours)


@in_place
def _leaves_too_soon(
    missions: MissionArrays, own: SquadronRows, needs: Needs, each: int, t: int
) -> int:
    """Return the fault of ending a stay that began before the plan, while it can be flown."""
    aircraft = own.first + each
    mission, first = missions.inherited[aircraft], missions.owed_from[aircraft]
    if t < first or t >= missions.owed_until[aircraft] or own.serves[each, t] == mission:
        return 0
    for earlier in range(first, t):
        if own.serves[each, earlier] != mission:
            return 0
    hours = max(1, missions.hours[mission, t])
    left = own.left[each, PHASE] + needs.hours[each] - hours
    can_fly = own.may_fly[each, t] and needs.bank[each] + needs.hours[each] >= hours
    is_able = (
        can_fly
        and missions.allowed[aircraft, mission, t]
        and (left == 0 or left >= missions.min_hours)
    )
    return int(hours + missions.weight[mission, t]) if is_able else 0


@in_place
def hold_reserves(
    missions: MissionArrays,
    own: SquadronRows,
    needs: Needs,
    interval: int,
    each: int,
    t: int,
    held: Ints,
) -> None:
    """Add what an aircraft gives each of its reserves, once the period is flown."""
    gives = needs.bank[each] * own.may_fly[each, t] if own.place[each, t] == NONE else interval
    for reserve in range(len(missions.floor)):
        if missions.holds[own.first + each, reserve]:
            held[reserve * missions.floor.shape[1] + t] += gives


@compiled
def count_cover(
    missions: MissionArrays, serves: Ints, weights: Ints, outcome: Consequences
) -> None:
    """Total the missing tails, lacking reserves and faulty stays of the whole wing.

    `weights` are those of a change from the published plan.
    """
    totals, periods = outcome.totals[-1], serves.shape[1]
    for index in range(len(totals)):
        totals[index] = 0
    missing = missions.wanted.copy()
    for aircraft in range(len(serves)):
        for t in range(periods):
            mission = serves[aircraft, t]
            missing[mission, t] -= 1
            if mission > AT_HOME and (t == 0 or serves[aircraft, t - 1] != mission):
                totals[UNEVENNESS] += STAY_COST * (t > 0 or mission != missions.inherited[aircraft])
                totals[FAULT] += _cut_short(missions, serves[aircraft], aircraft, t)
            totals[BROKEN_PINS] += missions.pinned[aircraft, t] not in (AT_HOME, mission)
            if missions.published[aircraft, t] not in (AT_HOME, mission):
                totals[DEVIATION] += weights[t]
    for t in range(periods):
        for mission in range(len(missing) - 2):
            totals[SHORTFALL] += max(0, missing[mission, t]) * missions.weight[mission, t]
            totals[SURPLUS] += max(0, -missing[mission, t])
        for reserve in range(len(missions.floor)):
            lacking = missions.floor[reserve, t]
            for squadron in range(len(outcome.held)):
                lacking -= outcome.held[squadron, reserve * periods + t]
            totals[SHORTFALL] += max(0, lacking)


@in_place
def _cut_short(missions: MissionArrays, serves: Ints, aircraft: int, first: int) -> int:
    """Return the fault of a stay that begins in period `first`, if it is too short."""
    if is_long_enough(missions, serves, aircraft, first):
        return 0
    return int(1 + missions.weight[serves[first], first] * missions.least_stay[serves[first]])


@in_place
def is_long_enough(missions: MissionArrays, serves: Ints, aircraft: int, first: int) -> bool:
    """Say whether the stay that begins in period `first` lasts its least.

    One that began before the plan counts as doing so.
    """
    mission = serves[first]
    if mission == missions.inherited[aircraft] and first == missions.owed_from[aircraft]:
        return True
    for t in range(first, min(len(serves), first + missions.least_stay[mission])):
        if serves[t] != mission:
            return False
    return True
