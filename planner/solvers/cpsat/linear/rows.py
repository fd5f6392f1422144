"""The linear constraints of a model, as arrays."""

from dataclasses import dataclass
from itertools import chain

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Ints
from planner.model.evenness import Floats

# CP-SAT writes a side that has no limit as the largest integer.
UNLIMITED = 1e15


@dataclass(frozen=True, slots=True)
class LinearRows:
    """Each row is `low` ≤ Σ coefficient × variable ≤ `high`, with the terms from `edges[i]` on."""

    edges: Ints
    variables: Ints
    coefficients: Floats
    low: Floats
    high: Floats

    @classmethod
    def of(cls, model: CpModel) -> "LinearRows":
        """Read the linear constraints that always hold. Leaving out the others only loosens it."""
        variables, coefficients, sides = [], [], []
        for constraint in model.proto.constraints:
            if constraint.has_linear() and not len(constraint.enforcement_literal):
                linear = constraint.linear
                if terms := list(linear.vars):
                    domain = list(linear.domain)
                    variables.append(terms)
                    coefficients.append(list(linear.coeffs))
                    sides.append((domain[0], domain[-1]))
        limits = np.array(sides, float).reshape(-1, 2)
        low, high = np.where(abs(limits) < UNLIMITED, limits, np.copysign(np.inf, limits)).T
        return cls(
            np.cumsum([0, *map(len, variables)]),
            np.fromiter(chain(*variables), np.int64),
            np.fromiter(chain(*coefficients), float),
            low,
            high,
        )

    def __len__(self) -> int:
        return len(self.low)

    def times(self, prices: Floats) -> Floats:
        """Return each term's coefficient, times the price of its row."""
        priced: Floats = self.coefficients * np.repeat(prices, np.diff(self.edges))
        return priced
