"""One squadron's flying for given checks, period by period, and what comes of it."""

import numpy as np

from planner.model.arrays import AT_HOME, UNPINNED, Flags, Ints
from planner.model.evenness import IDLE_SHARE, SCRAP
from planner.solvers.annealing.problem import (
    BROKEN_PINS,
    DIP,
    FAULT,
    NONE,
    PHASE,
    SHORTFALL,
    UNEVENNESS,
    WAITS,
    CheckArrays,
    Consequences,
    Decisions,
    FlyingArrays,
    MissionArrays,
    SquadronRows,
)
from planner.solvers.annealing.serving import hold_reserves, keep_for_missions, serve
from planner.solvers.annealing.sharing import (
    LAST,
    Needs,
    no_needs,
    share_evenly,
    share_for_the_bank,
)
from planner.solvers.compiled import compiled, in_place

# In even shares, for an idle period.
IDLE_COST = 3
# Beside 1 for an hour of uneven flying.
EXCESS_FLYING_COST = 3


@compiled
def fly_squadron(
    checks: CheckArrays,
    flying: FlyingArrays,
    missions: MissionArrays,
    decisions: Decisions,
    outcome: Consequences,
    squadron: int,
    most_shares: float,
) -> None:
    """Fly one squadron through the horizon, and fill in its part of the `outcome`.

    With `most_shares` it flies evenly, as `share_evenly` says, and with none for the most bank.
    """
    first, stop = flying.edges[squadron], flying.edges[squadron + 1]
    own = _rows_of(checks, flying, missions, decisions, outcome, first, stop)
    size, periods = own.departs.shape
    needs, due, totals = no_needs(size), np.empty(periods, np.int64), outcome.totals[squadron]
    least, full, most = flying.least[squadron], flying.full[squadron], flying.most[squadron]
    for index in range(len(totals)):
        totals[index] = 0
    for index in range(outcome.held.shape[1]):
        outcome.held[squadron, index] = 0
    for t in range(periods):
        for each in range(size):
            at_a_check = own.ends[each, t - 1] != NONE or own.departs[each, t - 1] != NONE
            if t == 0 or at_a_check or own.serves[each, t - 1] > AT_HOME >= own.serves[each, t]:
                _look_ahead(checks, missions, own, needs, each, t)
        must, broken_pins = _least_and_most(own, needs, due, flying.min_hours, t)
        # It flies above its requirement only if later periods could not stay within the band.
        to_share = max(0, min(most[t], max(full[t], must + _backlog(due, most, t))) - must)
        if most_shares:
            share_evenly(needs, to_share, t, most_shares)
            totals[UNEVENNESS] += _unevenness(own, needs, full[t], t)
        else:
            share_for_the_bank(needs, to_share, _backlog(due, full, t))

        flown, available, bank = _fly(own.left, needs), 0, 0
        for each in range(size):
            outcome.flown[own.first + each, t] = needs.hours[each]
            if missions.has_any:
                outcome.flown[own.first + each, t] += serve(missions, own, needs, each, t, totals)
                interval = checks.interval[own.first + each, PHASE]
                hold_reserves(missions, own, needs, interval, each, t, outcome.held[squadron])
            if own.ends[each, t] != NONE or own.departs[each, t] != NONE:
                totals[FAULT] += _pass_a_check(checks, own, needs, each, t)
            hours = needs.bank[each] * own.may_fly[each, t + 1]
            bank += hours
            available += hours > 0 and not flying.down_next[own.first + each, t]
            if hours < SCRAP <= own.left[each, -1]:
                totals[WAITS] += own.place[each, t + 1] == NONE
        outcome.available[squadron, t], outcome.bank[squadron, t] = available, bank
        totals[FAULT] += max(0, flown - most[t])
        totals[BROKEN_PINS] += broken_pins
        totals[SHORTFALL] += max(0, least[t] - flown)
        totals[DIP] += max(0, full[t] - max(flown, least[t]))


@compiled
def _rows_of(
    checks: CheckArrays,
    flying: FlyingArrays,
    missions: MissionArrays,
    decisions: Decisions,
    outcome: Consequences,
    first: int,
    stop: int,
) -> SquadronRows:
    """Gather the rows of the aircraft from `first` up to `stop`, with their first hours left."""
    may_fly, by_date = _dates(checks, decisions, outcome, first, stop)
    serves, cap = decisions.serves[first:stop], flying.cap[first:stop]
    if missions.has_any:
        cap = cap.copy()
        for each in range(len(cap)):
            for t in range(cap.shape[1]):
                cap[each, t] *= serves[each, t] == AT_HOME
    left = checks.first_hours[first:stop].copy()
    return SquadronRows(
        first,
        decisions.departs[first:stop],
        outcome.ends[first:stop],
        outcome.place[first:stop],
        serves,
        cap,
        flying.pinned_hours[first:stop],
        may_fly,
        by_date,
        left,
        np.zeros(left.shape, np.int64),
    )


@compiled
def _dates(
    checks: CheckArrays, decisions: Decisions, outcome: Consequences, first: int, stop: int
) -> tuple[Flags, Flags]:
    """Flag when each aircraft is in date and in no station, and which departures a date allows."""
    periods, count = decisions.departs.shape[1], checks.applies.shape[1]
    may_fly = np.empty((stop - first, periods + 1), np.bool_)
    by_date, last = np.zeros((stop - first, periods), np.bool_), np.empty(count, np.int64)
    for aircraft in range(first, stop):
        # For each check, the last period that it may fly in, counted from 1.
        soonest = LAST
        for check in range(count):
            last[check] = checks.first_periods[aircraft, check]
            soonest = min(soonest, last[check])
        may_fly[aircraft - first, 0] = outcome.place[aircraft, 0] == NONE and soonest > 0
        for t in range(periods):
            ended, leaves_for = outcome.ends[aircraft, t], decisions.departs[aircraft, t]
            if ended != NONE:
                soonest = LAST
                for check in range(count):
                    if checks.renews[aircraft, ended, check]:
                        last[check] = t + 1 + checks.calendar[aircraft, check]
                    soonest = min(soonest, last[check])
            if leaves_for != NONE:
                opens = last[leaves_for] - checks.early_periods[aircraft, leaves_for]
                by_date[aircraft - first, t] = opens <= t + 1
            is_free = outcome.place[aircraft, t + 1] == NONE
            may_fly[aircraft - first, t + 1] = is_free and t + 1 < soonest
    return may_fly, by_date


@in_place
def _look_ahead(
    checks: CheckArrays, missions: MissionArrays, own: SquadronRows, needs: Needs, each: int, t: int
) -> None:
    """Note in `needs` what an aircraft's next departure, from period `t` on, asks of it."""
    aircraft, periods = own.first + each, own.departs.shape[1]
    needs.bank[each] = bank = _least(own.left, each)
    needs.owed[each], needs.deadline[each], needs.lost_in[each] = 0, periods - 1, LAST
    if missions.has_any:
        keep_for_missions(checks, missions, own, each, t)
    on_missions = 0
    for later in range(t, periods):
        check = own.departs[each, later]
        on_missions += missions.hours[own.serves[each, later], later]
        if check == NONE:
            continue
        owed = own.left[each, check] - checks.early_hours[aircraft, check] - on_missions
        owed = 0 if own.by_date[each, later] else max(0, min(owed, bank - on_missions))
        ends_the_stint = checks.renews[aircraft, check, PHASE]
        if owed or ends_the_stint:
            needs.owed[each], needs.deadline[each] = owed, later
            needs.lost_in[each] = later if ends_the_stint and owed < bank - on_missions else LAST
            return


@in_place
def _least_and_most(
    own: SquadronRows, needs: Needs, due: Ints, min_hours: int, t: int
) -> tuple[int, int]:
    """Note what each must and can fly now, and in `due` what all must fly in later periods.

    Returns the sum that must be flown now, and how many pins on hours are broken.
    """
    for later in range(t, len(due)):
        due[later] = 0
    must = broken_pins = 0
    for each in range(len(needs.hours)):
        # It keeps a tenth, and so stays available, until it departs.
        most = needs.bank[each] - (own.departs[each, t] == NONE)
        if own.departs[each, t] != PHASE:
            most = min(most, own.left[each, PHASE] - min_hours)
        for check in range(own.left.shape[1] if own.promised[each, -1] else 0):
            most = min(most, own.left[each, check] - own.promised[each, check])
        most = max(0, min(most, own.cap[each, t] * own.may_fly[each, t]))
        owed, start = needs.owed[each], needs.deadline[each]
        while owed and start > t:
            pinned = own.pinned_hours[each, start]
            is_free = pinned == UNPINNED or own.serves[each, start] != AT_HOME
            cap = own.cap[each, start] if is_free else pinned
            then = min(owed, cap * own.may_fly[each, start])
            due[start] += then
            owed, start = owed - then, start - 1
        if own.pinned_hours[each, t] != UNPINNED and own.serves[each, t] <= AT_HOME:
            owed = most = min(own.pinned_hours[each, t], most)
            broken_pins += most != own.pinned_hours[each, t]
        needs.hours[each], needs.most[each], needs.latest_start[each] = min(owed, most), most, start
        must += needs.hours[each]
    return must, broken_pins


@in_place
def _fly(left: Ints, needs: Needs) -> int:
    """Take the period's hours off every limit. Return their sum."""
    flown = 0
    for each in range(len(needs.hours)):
        hours = needs.hours[each]
        if hours:
            flown += hours
            for check in range(left.shape[1]):
                left[each, check] -= hours
            needs.bank[each] -= hours
            needs.owed[each] = max(0, needs.owed[each] - hours)
    return flown


@in_place
def _pass_a_check(checks: CheckArrays, own: SquadronRows, needs: Needs, each: int, t: int) -> int:
    """Renew what ends with period `t`. Return the hours by which a departure then is too soon."""
    aircraft, ended, check = own.first + each, own.ends[each, t], own.departs[each, t]
    for other in range(own.left.shape[1]):
        if ended != NONE and checks.renews[aircraft, ended, other]:
            own.left[each, other] = checks.interval[aircraft, other]
    needs.bank[each] = _least(own.left, each)
    if check == NONE or own.by_date[each, t]:
        return 0
    too_soon = max(0, own.left[each, check] - checks.early_hours[aircraft, check])
    return int(min(too_soon, checks.interval[aircraft, PHASE]))


@in_place
def _least(left: Ints, each: int) -> int:
    """Return the fewest hours that one aircraft has left to any limit."""
    least = LAST
    for check in range(left.shape[1]):
        least = min(least, left[each, check])
    return least


@in_place
def _backlog(due: Ints, load: Ints, t: int) -> int:
    """Return the most by which the hours due after period `t` come to exceed the load."""
    most = excess = 0
    for later in range(t + 1, len(due)):
        excess += due[later] - load[later]
        most = max(most, excess)
    return most


@in_place
def _unevenness(own: SquadronRows, needs: Needs, full: int, t: int) -> int:
    """Return one period's cost in tenths for uneven flying, idle aircraft and excess hours."""
    flown = able = 0
    for each in range(len(needs.hours)):
        flown += needs.hours[each]
        able += needs.most[each] > 0
    share = max(1, max(flown, full) // max(1, able))
    cost = EXCESS_FLYING_COST * max(0, flown - full)
    for each in range(len(needs.hours)):
        hours = needs.hours[each]
        if needs.most[each] > 0:
            cost += (hours - share) ** 2 // share
        stays_home = own.departs[each, t] == NONE and own.serves[each, t] <= AT_HOME
        if own.may_fly[each, t] and stays_home and hours < IDLE_SHARE * share:
            cost += IDLE_COST * share
    return cost
