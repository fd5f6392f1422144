"""The annealing's inner loop: many moves at one temperature."""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.solvers.annealing.energy import (
    Smoothing,
    Weights,
    breaks_a_rule,
    count_orders,
    energy,
)
from planner.solvers.annealing.flying import fly_squadron
from planner.solvers.annealing.moves import move
from planner.solvers.annealing.problem import NONE, Consequences, Decisions, WingArrays
from planner.solvers.annealing.serving import count_cover
from planner.solvers.annealing.stations import run_stations
from planner.solvers.annealing.stays import move_stays
from planner.solvers.compiled import entry_point, in_place

# With deployments, the share of the moves that change who serves a mission.
STAY_MOVES = 0.4


class CoolingStage(NamedTuple):
    """A stage is so many moves at one temperature, with the weights that hold for them."""

    moves: int
    temperature: float
    weights: Weights
    smoothing: Smoothing
    seed: int


@entry_point
def run_stage(
    problem: WingArrays,
    stage: CoolingStage,
    ranking: Weights,
    now: tuple[Decisions, Consequences],
    trial: tuple[Decisions, Consequences],
    best: Decisions,
    best_energy: float,
) -> tuple[float, bool]:
    """Make a stage's moves on `now`, and keep in `best` any valid plan that the `ranking` prefers.

    `trial` is room to work in, and with no moves it gets the whole outcome of `now`.
    Returns the energy of `best`, and whether `now` ends valid.
    """
    np.random.seed(stage.seed)
    (decisions, outcome), (tried, found) = now, trial
    weights, edges, missions = stage.weights, problem.flying.edges, problem.missions
    _copy_decisions(decisions, tried)
    changed = np.empty(len(outcome.bank), np.bool_)
    current, faults, is_valid = np.inf, 0, False
    for step in range(stage.moves + 1):
        # The first step changes nothing, and works out the start.
        one = other = 0
        if step and missions.has_any and np.random.random() < STAY_MOVES:
            one, other = move_stays(missions, tried)
        elif step:
            one, other = move(problem.checks, edges, tried)
        if one == NONE:
            continue
        new_faults = run_stations(problem.checks, problem.stations, tried, found)
        allowance = -stage.temperature * np.log(np.random.random())
        # A new fault in the stations is hardly ever accepted, so its flying is not worth a look.
        hopeless = step > 0 and weights.station_fault * (new_faults - faults) > 2 * allowance
        for squadron in range(len(changed)):
            first, stop = edges[squadron], edges[squadron + 1]
            moved = first <= one < stop or first <= other < stop
            changed[squadron] = not hopeless and (
                step == 0 or moved or _differ(outcome.ends, found.ends, first, stop)
            )
            if changed[squadron]:
                fly_squadron(
                    problem.checks,
                    problem.flying,
                    missions,
                    tried,
                    found,
                    squadron,
                    weights.most_shares,
                )
                count_orders(problem.orders, tried, first, stop, found.totals[squadron])
        if missions.has_any and not hopeless:
            count_cover(missions, tried.serves, problem.orders.weights, found)
        new = np.inf if hopeless else energy(found, new_faults, weights, stage.smoothing)
        if new <= current + allowance:
            current, faults = new, new_faults
            _keep(tried, found, decisions, outcome, one, other, changed)
            _copy(found.ends, outcome.ends)
            is_valid = not breaks_a_rule(found, faults)
            if is_valid:
                exact = energy(found, faults, ranking, Smoothing(0.0, 0.0))
                if exact < best_energy:
                    best_energy = exact
                    _copy_decisions(tried, best)
        else:
            _keep(decisions, outcome, tried, found, one, other, changed)
    return best_energy, is_valid


@in_place
def _differ(before: Ints, after: Ints, first: int, stop: int) -> bool:
    """Say whether two arrays differ in any row from `first` up to `stop`."""
    differs = False
    for row in range(first, stop):
        for t in range(before.shape[1]):
            differs |= before[row, t] != after[row, t]
    return differs


@in_place
def _keep(
    decisions: Decisions,
    outcome: Consequences,
    into_decisions: Decisions,
    into_outcome: Consequences,
    one: int,
    other: int,
    changed: Flags,
) -> None:
    """Copy what a move can have changed, except what `run_stations` fills anew each time."""
    for aircraft in (one, other):
        _copy_row(decisions.departs, into_decisions.departs, aircraft)
        _copy_row(decisions.delay, into_decisions.delay, aircraft)
        _copy_row(decisions.serves, into_decisions.serves, aircraft)
    for squadron in range(len(changed)):
        if changed[squadron]:
            _copy_row(outcome.available, into_outcome.available, squadron)
            _copy_row(outcome.bank, into_outcome.bank, squadron)
            _copy_row(outcome.held, into_outcome.held, squadron)
            _copy_row(outcome.totals, into_outcome.totals, squadron)


@in_place
def _copy_decisions(source: Decisions, target: Decisions) -> None:
    """Overwrite all decisions of the `target` with those of the `source`."""
    _copy(source.departs, target.departs)
    _copy(source.delay, target.delay)
    _copy(source.serves, target.serves)


@in_place
def _copy(source: Ints, target: Ints) -> None:
    """Overwrite a two-dimensional `target` with the `source`."""
    for row in range(len(source)):
        _copy_row(source, target, row)


@in_place
def _copy_row(source: Ints, target: Ints, row: int) -> None:
    """Overwrite one row of the `target` with that of the `source`."""
    # Assigning a slice takes seconds longer to compile.
    for column in range(source.shape[1]):
        target[row, column] = source[row, column]
