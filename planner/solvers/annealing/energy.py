"""What the annealing minimises, in points of the score."""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import Ints
from planner.model.evenness import Floats
from planner.solvers.annealing.problem import (
    BROKEN_PINS,
    DEVIATION,
    FAULT,
    NONE,
    PHASE,
    Consequences,
    Decisions,
    OrderArrays,
)
from planner.solvers.compiled import compiled, in_place


class Weights(NamedTuple):
    """These say what each fault, cost and measure adds to the energy."""

    # By the index of a squadron's totals, and for each fault in the stations.
    totals: Floats
    station_fault: float
    # Of the four measures.
    measures: Floats
    # A point of the score counts this many times more below the least score.
    least_score: float
    below_least: float
    # Above zero for a rolling plan, as in `share_evenly`. Only then do the others count: a period
    # in a dock; by period, a tenth of work; and by squadron, its last bank's distance from ideal.
    most_shares: float
    docked: float
    work: Floats
    ideal_bank: Floats
    off_diagonal: Floats


class Smoothing(NamedTuple):
    """This lets the nearly worst periods count too, as the worst alone shows no way uphill."""

    # For availability: the part of the next aircraft that is earned is this to the power of the
    # periods that still lack it. For the bank: the scale of a soft minimum, in tenths.
    decay: float
    scale: float


@compiled
def energy(
    outcome: Consequences, station_faults: int, weights: Weights, smoothing: Smoothing
) -> float:
    """Weigh a plan's faults and costs against its smoothed score. Lower is better."""
    squadrons, periods = outcome.bank.shape
    wing_available, wing_bank = np.zeros((1, periods), np.int64), np.zeros((1, periods), np.int64)
    cost = weights.station_fault * station_faults
    for row in range(len(outcome.totals)):
        for index in range(len(weights.totals)):
            cost += weights.totals[index] * outcome.totals[row, index]
    for squadron in range(squadrons):
        for t in range(periods):
            wing_available[0, t] += outcome.available[squadron, t]
            wing_bank[0, t] += outcome.bank[squadron, t]
        if weights.most_shares:
            distance = outcome.bank[squadron, -1] - weights.ideal_bank[squadron]
            cost += weights.off_diagonal[squadron] * distance**2
    if weights.most_shares:
        cost += _station_costs(outcome, weights)
    score = smoothed = 0.0
    for index, (lowest, soft) in enumerate(
        (
            _fewest(wing_available, smoothing.decay),
            _soft_minimum(wing_bank, smoothing.scale),
            _fewest(outcome.available, smoothing.decay ** (1 / np.sqrt(squadrons))),
            _soft_minimum(outcome.bank, smoothing.scale / 2),
        )
    ):
        score += weights.measures[index] * lowest
        smoothed += weights.measures[index] * soft
    return cost - smoothed + weights.below_least * max(0, weights.least_score - score)


@in_place
def breaks_a_rule(outcome: Consequences, station_faults: int) -> bool:
    """Say whether the stations or any squadron's flying have a fault."""
    for squadron in range(len(outcome.totals)):
        station_faults += outcome.totals[squadron, FAULT]
    return station_faults > 0


@in_place
def count_orders(
    orders: OrderArrays, decisions: Decisions, first: int, stop: int, totals: Ints
) -> None:
    """Add these aircraft's broken pins, and deviation from the published plan, to `totals`."""
    for aircraft in range(first, stop if orders.has_any else first):
        for check in range(orders.pinned.shape[2]):
            ahead = 0
            for t in range(len(orders.weights)):
                departs = decisions.departs[aircraft, t] == check
                if departs:
                    totals[BROKEN_PINS] += orders.barred[aircraft, t, check]
                else:
                    totals[BROKEN_PINS] += orders.pinned[aircraft, t, check]
                ahead += departs
                very_late = max(0, -ahead)
                ahead -= orders.published[aircraft, t, check]
                totals[DEVIATION] += orders.weights[t] * (abs(ahead) + very_late)


@in_place
def _station_costs(outcome: Consequences, weights: Weights) -> float:
    """Sum a rolling plan's costs for periods in a dock, less the worth of the work done."""
    cost = 0.0
    for aircraft in range(len(outcome.worked)):
        for t in range(len(weights.work)):
            cost += weights.docked * (outcome.place[aircraft, t + 1] != NONE)
            if outcome.place[aircraft, t] == PHASE:
                cost += weights.work[t] * outcome.worked[aircraft, t]
    return cost


@compiled
def _fewest(counts: Ints, decay: float) -> tuple[float, float]:
    """Return the lowest count, and the same plus a part that grows as fewer periods have it."""
    lowest = counts.min()
    at_lowest = next_lowest = 0
    for count in counts.flat:
        at_lowest += count == lowest
        next_lowest += count == lowest + 1
    return float(lowest), lowest + decay**at_lowest + decay ** (at_lowest + next_lowest)


@compiled
def _soft_minimum(amounts: Ints, scale: float) -> tuple[float, float]:
    """Return the lowest amount, and a soft minimum that amounts within `scale` of it pull down."""
    lowest, weight = amounts.min(), 0.0
    if not scale:
        return float(lowest), float(lowest)
    for amount in amounts.flat:
        weight += np.exp((lowest - amount) / scale)
    return float(lowest), lowest - scale * np.log(weight)
