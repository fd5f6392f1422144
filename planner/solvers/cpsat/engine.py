"""CP-SAT itself: its parameters, and what it reports while it runs."""

import math
import time
from collections.abc import Callable
from typing import Protocol

from ortools.sat.python import cp_model

from planner.solvers.cpsat.counts.expressions import Amount

# Seconds between the solutions that a running solve hands over.
REPORT_INTERVAL = 0.5
# Up to this many squadrons, the relaxation is quicker with every constraint in from the start.
FEW_SQUADRONS = 20


class Solution(Protocol):
    """A solution gives a value to every expression of a model."""

    def value(self, expression: Amount) -> int:
        """Return an expression's value in this solution."""


def new_solver(
    effort: float, deadline: float, squadrons: int, *, lp_search: bool
) -> cp_model.CpSolver:
    """Set up a repeatable CP-SAT solver.

    With `lp_search`, it branches as the linear relaxation says and does little else.
    """
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    # One worker makes the search repeatable, and on two cores it beats a portfolio here.
    parameters.num_workers = 1
    parameters.max_deterministic_time = effort
    parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    parameters.catch_sigint_signal = False
    # The models come with their symmetry broken and their domains narrowed.
    parameters.symmetry_level = 0
    parameters.cp_model_probing_level = 0
    parameters.max_presolve_iterations = 1
    parameters.new_linear_propagation = False
    parameters.add_lp_constraints_lazily = squadrons > FEW_SQUADRONS
    parameters.root_lp_iterations = 1_000_000
    if lp_search:
        parameters.search_branching = cp_model.LP_SEARCH
        parameters.cp_model_presolve = False
        parameters.use_sat_inprocessing = False
        parameters.cut_level = 0
        parameters.boolean_encoding_level = 0
    else:
        parameters.search_branching = cp_model.PSEUDO_COST_SEARCH
    return solver


class Relay(cp_model.CpSolverSolutionCallback):
    """This hands over solutions and bounds while CP-SAT runs, so that killing it loses little."""

    def __init__(self, on_update: Callable[[Solution | None, float], None]) -> None:
        super().__init__()
        self._on_update = on_update
        self._next_solution = time.monotonic() + REPORT_INTERVAL
        self.bound = math.inf

    def on_solution_callback(self) -> None:
        """Hand over the new solution, unless the last was less than REPORT_INTERVAL ago."""
        if time.monotonic() >= self._next_solution:
            self._on_update(self, self.bound)
            self._next_solution = time.monotonic() + REPORT_INTERVAL

    def on_bound(self, bound: float) -> None:
        """Note a better bound, and hand it over."""
        self.bound = bound
        self._on_update(None, bound)
