"""A tabu search for the order of checks that leaves the least shortfall.

CP-SAT is slow to find it, since in the relaxation a fraction of an aircraft is always at hand.
The search knows nothing of pins, dates and early entries: the judge has the last word.
"""

import heapq
import time
from collections.abc import Iterator
from operator import itemgetter

import numpy as np

from planner.model.arrays import Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.tabu.shortfall_estimate import estimated_shortfall
from planner.solvers.tabu.timetable import CheckOrders
from planner.solvers.tails.plans import plan_for
from planner.solvers.tails.rotation import rotations

# Steps of the walk, and the neighbours that each one draws.
STEPS, NEIGHBOURS = 100, 64
# How far apart two checks may be that change places, and for how many steps they then stay.
REACH, REST = 4, 4
# The share of the moves that give a check to another squadron.
HANDOVERS = 0.3
# The estimate can be too hopeful, so this many of the best orders are flown.
SHORTLIST = 8
# Stints × spans that are estimated in one of CP-SAT's deterministic seconds.
CELLS_PER_EFFORT = 2e8


def best_orders(fleet: Fleet, effort: float, deadline: float) -> list[Verdict]:
    """Return the plans of the most promising orders that the search came across."""
    checks = CheckOrders(fleet)
    if checks.begun.all() or not checks.first_order.size:
        return []
    cells = NEIGHBOURS * (fleet.size + len(checks.first_order)) * fleet.periods**2 / 2
    steps = min(STEPS, int(effort * CELLS_PER_EFFORT / cells))
    shortlist = heapq.nsmallest(SHORTLIST, _walk(checks, steps, deadline), key=itemgetter(0))
    plans = (
        plan_for(fleet, rotation)
        for _, order in shortlist
        for rotation in rotations(fleet, checks.timetable(order[None]).moves(fleet), None)
    )
    return [plan for plan in plans if isinstance(plan, Verdict)]


def _walk(checks: CheckOrders, steps: int, deadline: float) -> Iterator[tuple[int, Ints]]:
    """Step to the best new neighbour, also uphill. Yield the orders whose entries are in reach."""
    fleet, order, chance = checks.fleet, checks.first_order, np.random.default_rng(0)
    # Many orders come to the same exits. A sum of these marks tells those that do not.
    marks = chance.integers(2**40, size=(fleet.squadrons, fleet.periods + 1))
    marks[:, -1] = 0
    visited: list[int] = []
    resting_until, least = np.zeros_like(order), np.inf
    for step in range(steps):
        if not least or time.monotonic() >= deadline:
            return
        orders = _neighbours(checks, order, chance)
        timetable = checks.timetable(orders)
        mark, new = np.unique(marks[timetable.squadron, timetable.exit].sum(axis=1), True)
        unseen = ~np.isin(mark, visited)
        if not unseen.any():
            continue
        mark, new = mark[unseen], new[unseen]
        estimates = [
            estimated_shortfall(fleet, squadron, timetable[new])
            for squadron in range(fleet.squadrons)
        ]
        short, out_of_reach = np.sum(estimates, axis=0)
        cost, moved = short + out_of_reach, orders[new] != order
        resting = (moved & (resting_until > step)).any(axis=1) & (cost >= least)
        best = np.lexsort((cost, resting))[0]
        order, least = orders[new[best]], min(least, cost[best])
        visited.append(mark[best])
        resting_until[moved[best]] = step + REST
        if not out_of_reach[best]:
            yield int(short[best]), order


def _neighbours(checks: CheckOrders, order: Ints, chance: np.random.Generator) -> Ints:
    """Draw orders in which two checks change places, or one goes to another squadron."""
    orders, rows = np.tile(order, (NEIGHBOURS, 1)), np.arange(NEIGHBOURS)
    one = chance.integers(len(order), size=NEIGHBOURS)
    other = np.clip(one + chance.integers(-REACH, REACH + 1, NEIGHBOURS), 0, len(order) - 1)
    handed_over = (chance.random(NEIGHBOURS) < HANDOVERS) & ~checks.begun[order[one]]
    anyone = chance.choice(np.flatnonzero(~checks.begun), NEIGHBOURS)
    orders[rows, np.where(handed_over, one, other)] = order[one]
    orders[rows, one] = np.where(handed_over, anyone, order[other])
    return orders
