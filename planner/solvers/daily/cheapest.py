"""Solving a window's model: a dive on its linear relaxation, which CP-SAT then improves on."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from planner.model.arrays import Ints
from planner.solvers.cpsat.linear.relaxation import Relaxation, RelaxedSolution, Ties, UnsolvedError
from planner.solvers.daily.parameters import SIZE

# Each variable's value, by its index.
Solution: TypeAlias = Sequence[int]
_WHOLE = 1e-4


def cheapest(
    model: cp_model.CpModel,
    costs: cp_model.LinearExpr,
    days: Mapping[int, int],
    gap: float,
    deadline: float,
) -> Solution | None:
    """The cheapest solution that is found. It is the same every time, unless time runs out.

    `days` has the variables that are 0 or 1, with the day that each decides about. The search ends
    within `gap` of its bound.
    """
    relaxation = Relaxation(model, -costs, Ties(0, 0), math.inf, deadline)
    flags = np.array(sorted(days, key=days.__getitem__), np.int64)
    root = dived = None
    with suppress(UnsolvedError):
        root = relaxation.solve({})
        dived = root and _dive(relaxation, root, flags, gap / 10)
    best: list[int] | None = np.rint(dived.values).astype(int).tolist() if dived else None
    if (root and dived and root.bound - dived.bound <= gap) or time.monotonic() >= deadline:
        return best
    model.minimize(costs)
    for index in days if best else ():
        assert best
        model.add_hint(model.get_bool_var_from_proto_index(index), bool(best[index]))
    solver = _new_solver(gap, deadline)
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    is_better = is_solved and (not dived or solver.objective_value <= -dived.bound)
    return list(solver.response_proto.solution) if is_better else best


def _dive(
    relaxation: Relaxation, point: RelaxedSolution, flags: Ints, small_loss: float
) -> RelaxedSolution | None:
    """Make the flags whole one by one, in their order. Each takes the value that loses less.

    One whose nearer value loses little takes that, without a look at the other.
    """
    limits: dict[int, tuple[float, float]] = {}
    while True:
        values = point.values[flags]
        [open_ones] = (np.minimum(values, 1 - values) > _WHOLE).nonzero()
        if not open_ones.size:
            return point
        first = int(open_ones[0])
        settled = dict.fromkeys(flags[:first][values[:first] > 0.5].tolist(), (1.0, 1.0))
        tried = []
        for side in sorted((0, 1), key=lambda side: abs(side - values[first])):
            narrower = limits | settled | {int(flags[first]): (side, side)}
            if found := relaxation.solve(narrower):
                tried.append((found, narrower))
                if point.bound - found.bound <= small_loss:
                    break
        if not tried:
            return None
        point, limits = max(tried, key=lambda pair: pair[0].bound)


def _new_solver(gap: float, deadline: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    parameters.num_workers = 1
    parameters.max_time_in_seconds = max(0, deadline - time.monotonic())
    parameters.max_deterministic_time = SIZE.effort
    parameters.absolute_gap_limit = gap
    parameters.catch_sigint_signal = False
    # The linear relaxation is nearly whole, so following it beats all else that CP-SAT can do.
    parameters.linearization_level = 2
    parameters.search_branching = cp_model.LP_SEARCH
    parameters.add_lp_constraints_lazily = False
    parameters.root_lp_iterations = 1_000_000
    parameters.cp_model_presolve = False
    parameters.symmetry_level = parameters.cp_model_probing_level = parameters.cut_level = 0
    parameters.use_sat_inprocessing = False
    return solver
