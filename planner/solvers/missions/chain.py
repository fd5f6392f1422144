"""The annealing's inner loop: many moves at one temperature."""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import Ints
from planner.model.evenness import Floats
from planner.solvers.compiled import entry_point, inlined
from planner.solvers.missions.moves import ONE, OTHER, RosterMove, below, propose
from planner.solvers.missions.problem import DOCKED, HOME, DutyRoster, DutyRows, RosterProblem
from planner.solvers.missions.replay import BROKEN, keeps_its_inherited_stay, replay


class RosterStage(NamedTuple):
    """A stage is so many moves at one temperature. Costs are in tenths of an hour of shortfall."""

    # The aircraft that moves start from. One that is listed twice is moved twice as often.
    among: Ints
    moves: int
    temperature: float
    # By aircraft, for a tenth beyond its hours. By period, for an aircraft with no dock.
    overflown_cost: Floats
    dock_cost: Floats
    # For a period of a tail that its mission does not need.
    surplus_cost: float
    # The kinds of move, each as often as it is to be made.
    kinds: Ints
    seed: int


@entry_point
def run_stage(
    problem: RosterProblem, stage: RosterStage, roster: DutyRoster, new: DutyRows
) -> None:
    """Make a stage's moves on the roster. `new` is room for the two rows of a move."""
    np.random.seed(stage.seed)
    sides = np.zeros((4, 2), np.int64)
    _run(problem, stage, roster, RosterMove(sides[0], new.duty, sides[1], sides[2], sides[3]), new)


@inlined
def _run(
    problem: RosterProblem, stage: RosterStage, roster: DutyRoster, move: RosterMove, new: DutyRows
) -> None:
    """Propose each of a stage's moves for a random aircraft and one of its mates, and try it."""
    rows, periods = roster.rows, new.duty.shape[1]
    for _ in range(stage.moves):
        one = stage.among[below(len(stage.among))]
        move.aircraft[ONE] = one
        move.aircraft[OTHER] = problem.mates[one, 1 + below(problem.mates[one, 0])]
        for side in range(2):
            move.first[side], move.stop[side], move.reach[side] = periods, 0, 0
            _copy(rows.duty[move.aircraft[side]], new.duty[side])
        propose(problem, move, stage.kinds)
        if move.stop[ONE] or move.stop[OTHER]:
            _try(problem, stage, roster, move, new)


@inlined
def _try(
    problem: RosterProblem, stage: RosterStage, roster: DutyRoster, move: RosterMove, new: DutyRows
) -> None:
    """Price a move, and keep it if the temperature allows that cost, or else undo it."""
    allowance = -stage.temperature * np.log(np.random.random())
    cost = _refill(problem, stage, roster, move)
    cost += _own_costs(problem, stage, roster.rows, move, new)
    if cost < np.inf:
        cost += _draw_on_reserves(problem, roster, move, new, 1)
        if cost <= allowance:
            _keep(move, new, roster.rows)
            return
        _draw_on_reserves(problem, roster, move, new, -1)
    for side in range(2):
        for t in range(move.first[side], move.stop[side]):
            roster.vacant[roster.rows.duty[move.aircraft[side], t], t] -= 1
            roster.vacant[move.duty[side, t], t] += 1


@inlined
def _refill(
    problem: RosterProblem, stage: RosterStage, roster: DutyRoster, move: RosterMove
) -> float:
    """Count each aircraft into its new duties. Return what that adds to the cost."""
    cost = 0.0
    for side in range(2):
        for t in range(move.first[side], move.stop[side]):
            before, after = roster.rows.duty[move.aircraft[side], t], move.duty[side, t]
            if before != after:
                roster.vacant[before, t] += 1
                cost += _vacancy_cost(problem, stage, roster, before, t)
                cost -= _vacancy_cost(problem, stage, roster, after, t)
                roster.vacant[after, t] -= 1
    return cost


@inlined
def _vacancy_cost(
    problem: RosterProblem, stage: RosterStage, roster: DutyRoster, duty: int, t: int
) -> float:
    """Return what it costs to have one aircraft fewer on this duty in period `t`."""
    if duty == DOCKED:
        return -stage.dock_cost[t] if roster.vacant[duty, t] <= 0 else 0.0
    if duty == HOME:
        return 0.0
    return float(problem.weight[duty, t]) if roster.vacant[duty, t] > 0 else -stage.surplus_cost


@inlined
def _own_costs(
    problem: RosterProblem, stage: RosterStage, rows: DutyRows, move: RosterMove, new: DutyRows
) -> float:
    """Replay both aircraft. Return what their hours and dates add, or infinity."""
    cost = 0.0
    for side in range(2):
        if move.stop[side]:
            aircraft, first = move.aircraft[side], max(0, move.first[side] - 1)
            reach, overflown, overdue = replay(
                problem, rows, aircraft, new, side, first, move.stop[side]
            )
            if reach == BROKEN or not keeps_its_inherited_stay(
                problem, rows, aircraft, new, side, first, reach
            ):
                return np.inf
            move.first[side], move.reach[side] = first, reach
            cost += overflown * stage.overflown_cost[aircraft] + overdue * problem.overdue_weight
    return cost


@inlined
def _draw_on_reserves(
    problem: RosterProblem, roster: DutyRoster, move: RosterMove, new: DutyRows, sign: int
) -> int:
    """Charge a move's flying to the reserves, or refund it if `sign` is −1.

    Return the added shortfall.
    """
    more = 0
    for side in range(2):
        aircraft, first, stop = move.aircraft[side], move.first[side], move.reach[side]
        before, after = roster.rows.gives[aircraft, first:stop], new.gives[side, first:stop]
        for index in range(problem.reserves[aircraft, 0]):
            lacking = roster.lacking[problem.reserves[aircraft, 1 + index], first:stop]
            for t in range(len(lacking)):
                was = lacking[t]
                lacking[t] = now = was + sign * (before[t] - after[t])
                more += max(0, now) - max(0, was)
    return more


@inlined
def _keep(move: RosterMove, new: DutyRows, rows: DutyRows) -> None:
    """Write the replayed periods of a move's two rows into the roster."""
    for side in range(2):
        aircraft = move.aircraft[side]
        for t in range(move.first[side], move.reach[side]):
            rows.duty[aircraft, t], rows.gives[aircraft, t] = new.duty[side, t], new.gives[side, t]
            rows.left[aircraft, t], rows.due[aircraft, t] = new.left[side, t], new.due[side, t]
            rows.overflown[aircraft, t] = new.overflown[side, t]


@inlined
def _copy(source: Ints, target: Ints) -> None:
    """Overwrite one row with another."""
    for t in range(len(source)):
        target[t] = source[t]
