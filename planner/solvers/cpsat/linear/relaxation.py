"""A model's linear relaxation in Glop, which starts each solve from where the last one ended."""

import math
import time
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from ortools.linear_solver import linear_solver_pb2 as messages
from ortools.linear_solver.pywraplp import Solver
from ortools.sat.python.cp_model import CpModel, FlatIntExpr, LinearExpr

from planner.model.evenness import Floats
from planner.solvers.cpsat.counts.expressions import Amount
from planner.solvers.cpsat.linear.rows import LinearRows
from planner.solvers.parameters import DIVING

# By variable: its lowest and its highest value, where they are not the model's.
Limits: TypeAlias = Mapping[int, tuple[float, float]]

# Preprocessing would lose the basis between solves. The dual simplex suits a change of limits.
GLOP_SETTINGS = (
    "use_preprocessing: false use_dual_simplex: true dual_price_prioritize_norm: true "
    "change_status_to_imprecise: false"
)
MOST_STEPS = 10**9


@dataclass(frozen=True, slots=True)
class Ties:
    """Ties are broken by an amount that lies between zero and `most` in every plan."""

    amount: Amount
    most: int

    @property
    def unit(self) -> float:
        """Return a weight so small that a bound, rounded down to whole units, stays as it was."""
        return 0.9 / max(1, self.most)


class UnsolvedError(Exception):
    """The effort or the time ran out, or the arithmetic failed."""


@dataclass(frozen=True, slots=True)
class RelaxedSolution:
    """This is an optimum of the relaxation."""

    values: Floats
    # No whole solution within its limits has a higher objective.
    bound: int
    # By variable: how much it weighs in the rows that hold the objective down.
    weights: Floats

    def value(self, expression: Amount) -> int:
        """Return an expression's value here, rounded to a whole number."""
        terms = FlatIntExpr(LinearExpr.sum([expression]))
        values = self.values[[variable.index for variable in terms.vars]]
        return round(terms.offset + float(values @ terms.coeffs))


class Relaxation:
    """This maximises the `objective` with fractions allowed, and among equals the `ties`."""

    def __init__(
        self, model: CpModel, objective: Amount, ties: Ties, effort: float, deadline: float
    ) -> None:
        self.effort, self.deadline = effort, deadline
        self._rows = LinearRows.of(model)
        domains = [list(variable.domain) for variable in model.proto.variables]
        self._widest = np.array([(domain[0], domain[-1]) for domain in domains], float)
        self._limits: Limits = {}
        self._gains, self._offset = self._as_vector(objective)
        tie_gains, tie_offset = self._as_vector(ties.amount)
        self._gains += tie_gains * ties.unit
        self._offset += tie_offset * ties.unit
        self._load()

    def limits_of(self, variable: int, limits: Limits) -> tuple[float, float]:
        """Return a variable's lowest and highest value under these limits."""
        low, high = limits.get(variable, self._widest[variable])
        return low, high

    def solve(self, limits: Limits) -> RelaxedSolution | None:
        """Return the optimum within these limits, or None if nothing fits.

        Raise UnsolvedError if the effort or the time runs out.
        """
        status = self._run(limits)
        if status == Solver.ABNORMAL:
            # A basis can wear out.
            self._load()
            status = self._run(limits)
        if status == Solver.INFEASIBLE:
            return None
        if status != Solver.OPTIMAL:
            raise UnsolvedError
        response = messages.MPSolutionResponse()
        self._solver.FillSolutionResponseProto(response)
        return self._priced(np.array(response.variable_value), np.array(response.dual_value))

    def _run(self, limits: Limits) -> int:
        """Run Glop under these limits, charge its steps to the effort, and return its status."""
        cost = max(1, len(self._rows)) / DIVING.steps_per_effort
        seconds = self.deadline - time.monotonic()
        if self.effort <= 0 or seconds <= 0:
            raise UnsolvedError
        for variable in {*limits, *self._limits}:
            self._variables[variable].SetBounds(*self.limits_of(variable, limits))
        self._limits = limits
        steps = math.ceil(min(self.effort / cost, MOST_STEPS))
        self._solver.SetSolverSpecificParametersAsString(
            f"{GLOP_SETTINGS} max_number_of_iterations: {steps} max_time_in_seconds: {seconds}"
        )
        status: int = self._solver.Solve()
        self.effort -= cost * (DIVING.steps_to_start + self._solver.iterations())
        return status

    def _priced(self, values: Floats, prices: Floats) -> RelaxedSolution:
        """Attach the bound that these row prices prove, whatever Glop's tolerances."""
        rows, ranges = self._rows, self._widest.copy()
        for variable, limits in self._limits.items():
            ranges[variable] = limits
        sides = np.where(prices > 0, rows.high, rows.low)
        is_finite = np.isfinite(sides)
        terms = rows.times(prices * is_finite)
        gains = self._gains - np.bincount(rows.variables, terms, len(values))
        bound = self._offset + prices[is_finite] @ sides[is_finite]
        bound += (gains[:, None] * ranges).max(axis=1).sum()
        weights = np.bincount(rows.variables, abs(terms), len(values)).astype(float)
        return RelaxedSolution(values, math.floor(bound + 1e-3), weights)

    def _as_vector(self, expression: Amount) -> tuple[Floats, float]:
        """Return an expression's coefficient for each variable, and its constant."""
        terms, vector = FlatIntExpr(LinearExpr.sum([expression])), np.zeros(len(self._widest))
        vector[[variable.index for variable in terms.vars]] = terms.coeffs
        return vector, terms.offset

    def _load(self) -> None:
        """Load the rows and the objective into a new Glop solver."""
        rows, program = self._rows, messages.MPModelProto(maximize=True)
        for (low, high), gain in zip(self._widest.tolist(), self._gains.tolist(), strict=True):
            program.variable.add(lower_bound=low, upper_bound=high, objective_coefficient=gain)
        variables, coefficients = rows.variables.tolist(), rows.coefficients.tolist()
        for row in range(len(rows)):
            terms = slice(rows.edges[row], rows.edges[row + 1])
            program.constraint.add(
                var_index=variables[terms],
                coefficient=coefficients[terms],
                lower_bound=rows.low[row],
                upper_bound=rows.high[row],
            )
        self._solver = Solver.CreateSolver("GLOP")
        if fault := self._solver.LoadModelFromProto(program):
            raise RuntimeError(f"Glop refused the model: {fault}")
        self._variables, self._limits = self._solver.variables(), {}
