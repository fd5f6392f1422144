"""A window is solved by a dive on its linear relaxation, which CP-SAT then improves on."""

import math
import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TypeAlias

import numpy as np
from ortools.sat.python import cp_model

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
    """Return the cheapest solution found. It is the same every time, unless time runs out.

    `days` has the variables that are 0 or 1, with the day that each decides about. The search ends
    within `gap` of its bound.
    """
    dive = _Dive(Relaxation(model, -costs, Ties(0, 0), math.inf, deadline), days, gap)
    with suppress(UnsolvedError):
        dive.run()
    # The runner takes a timetable that cannot be kept too, so a dive cut short is worth rounding.
    rounded: list[int] = np.rint(dive.point.values).astype(int).tolist() if dive.point else []
    if dive.loss <= gap or time.monotonic() >= deadline:
        return rounded or None
    model.minimize(costs)
    for index in days if rounded else ():
        model.add_hint(model.get_bool_var_from_proto_index(index), bool(rounded[index]))
    solver = _new_solver(gap, deadline)
    is_solved = solver.solve(model) in (cp_model.OPTIMAL, cp_model.FEASIBLE)
    if is_solved and solver.objective_value <= dive.cost:
        return list(solver.response_proto.solution)
    return rounded or None


class _Dive:
    """A dive makes the flags of a relaxed solution whole, in the order of their days.

    It rounds several at once for as long as that loses little. Where it does not, it takes one flag
    at a time, and gives it the value that loses less.
    """

    def __init__(self, relaxation: Relaxation, days: Mapping[int, int], small_loss: float) -> None:
        self._relaxation, self._small_loss = relaxation, small_loss
        self._flags = np.array(sorted(days, key=days.__getitem__), np.int64)
        self._limits: dict[int, tuple[float, float]] = {}
        # Where it has got to, and what it lost on the way, which is known once all is whole.
        self.point: RelaxedSolution | None = None
        self.loss = math.inf

    @property
    def cost(self) -> float:
        """Return the cost of the solution that the dive has got to."""
        return -self.point.bound if self.point else math.inf

    def run(self) -> None:
        """Dive until all is whole, or a flag can take no value. Raises UnsolvedError when late."""
        self.point, at_once = self._relaxation.solve({}), 1
        least = self.cost
        while self.point:
            values = self.point.values[self._flags]
            [undecided] = (np.minimum(values, 1 - values) > _WHOLE).nonzero()
            if not undecided.size:
                self.loss = self.cost - least
                return
            begun = self._flags[: undecided[0]][values[: undecided[0]] > 0.5]
            self._limits = self._limits | dict.fromkeys(begun.tolist(), (1, 1))
            chosen = undecided[:at_once]
            nearer = dict(zip(self._flags[chosen].tolist(), np.rint(values[chosen]), strict=True))
            found = self._solved_with(nearer)
            if found and self.point.bound - found.bound <= self._small_loss:
                self._settle(nearer, found)
                at_once *= 2
            elif len(nearer) > 1:
                at_once = max(1, len(nearer) // 4)
            elif not self._settle_the_better_way(nearer, found):
                return

    def _settle_the_better_way(
        self, nearer: dict[int, float], found: RelaxedSolution | None
    ) -> bool:
        """Try a flag's other value too, and keep the better. Returns whether either fits."""
        farther = {flag: 1 - value for flag, value in nearer.items()}
        both = (found, nearer), (self._solved_with(farther), farther)
        tried = [(each, values) for each, values in both if each]
        if tried:
            best, values = max(tried, key=lambda pair: pair[0].bound)
            self._settle(values, best)
        return bool(tried)

    def _solved_with(self, values: Mapping[int, float]) -> RelaxedSolution | None:
        """Solve the relaxation with these flags fixed too. Returns None if nothing fits."""
        return self._relaxation.solve(self._limits | {flag: (v, v) for flag, v in values.items()})

    def _settle(self, values: Mapping[int, float], found: RelaxedSolution) -> None:
        """Keep these flags fixed from now on, and go on from the solution that they gave."""
        self._limits = self._limits | {flag: (value, value) for flag, value in values.items()}
        self.point = found


def _new_solver(gap: float, deadline: float) -> cp_model.CpSolver:
    """Set CP-SAT up to improve on a dive, with an effort that repeats exactly."""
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
