"""A window's CP-SAT model is built from choices among starts, sums of them, and slack."""

import time
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from planner.model.arrays import Flags, Ints
from planner.solvers.daily.cheapest import Solution, cheapest
from planner.solvers.daily.starts import Starts

Sum: TypeAlias = cp_model.LinearExpr | int
# CP-SAT takes whole costs, so it counts in these parts of a tenth.
_PARTS = 100


@dataclass(frozen=True)
class Choice:
    """This picks a stay's start. Each but the last has a variable: has the stay begun by then?

    That keeps the sums short, and lets a search halve the days that are left.
    """

    starts: Starts
    variables: list[cp_model.IntVar]

    def chosen(self, solution: Solution) -> int:
        """Return the row of the start that a solution has chosen."""
        rows = (row for row, each in enumerate(self.variables) if solution[each.index])
        return next(rows, len(self.variables))


class Choices:
    """This is a CP-SAT model in the making, with the price of each variable."""

    def __init__(self) -> None:
        self.model = cp_model.CpModel()
        self._priced: list[cp_model.IntVar] = []
        self._prices: list[float] = []
        # By the index of each variable that is 0 or 1: the day that it decides about.
        self._days: dict[int, int] = {}

    def among(self, starts: Starts, costs: np.ndarray | int) -> Choice:
        """Add the choice of one start, at these costs."""
        prices = np.broadcast_to(costs, len(starts.first))
        steps = zip((prices[:-1] - prices[1:]).tolist(), starts.first.tolist(), strict=False)
        variables = [self.flag(price, day) for price, day in steps]
        for sooner, later in pairwise(variables):
            self.model.add(sooner <= later)
        return Choice(starts, variables)

    def flag(self, price: float, day: int) -> cp_model.IntVar:
        """Add a variable that is 0 or 1, and decides about this day."""
        variable = self.priced(self.model.new_bool_var(""), price)
        self._days[variable.index] = day
        return variable

    def slack(self, most: int, price: float) -> cp_model.IntVar:
        """Add a variable for what a constraint lacks, at this price for each unit."""
        return self.priced(self.model.new_int_var(0, most, ""), price)

    def priced(self, variable: cp_model.IntVar, price: float) -> cp_model.IntVar:
        """Add a price for each unit of a variable to the objective, and return the variable."""
        self._priced.append(variable)
        self._prices.append(price)
        return variable

    def sums(
        self, choices: Sequence[Choice], effects: Sequence[np.ndarray], columns: int = 0
    ) -> list[Sum]:
        """Sum the chosen starts' values in each column of the effects."""
        if not choices:
            return [0] * columns
        variables = [variable for choice in choices for variable in choice.variables]
        otherwise = sum(effect[-1].astype(np.int64) for effect in effects)
        changes = np.vstack([effect[:-1] * 1 - effect[1:] for effect in effects]).T
        return [
            cp_model.LinearExpr.weighted_sum(
                [variables[row] for row in column.nonzero()[0].tolist()],
                column[column != 0].tolist(),
            )
            + int(constant)
            for column, constant in zip(changes, np.atleast_1d(otherwise), strict=True)
        ]

    def forbid(self, one: Choice, other: Choice, clashes: Flags) -> None:
        """Rule out the pairs that are flagged, by the first one's start and then the other's."""
        for pattern in np.unique(clashes[clashes.any(axis=1)], axis=0):
            # All the starts that clash with at least these.
            rows = np.asarray(clashes[:, pattern].all(axis=1))
            [both] = self.sums([one, other], [rows[:, None], pattern[:, None]])
            self.model.add(both <= 1)

    def queue(
        self, used: Sequence[Sum], capacity: Ints, longest: Ints, prices: np.ndarray | float
    ) -> None:
        """Keep each step's use within its capacity, but for a queue that is carried to the next."""
        carried: Sum = 0
        most = 0
        for step, price in enumerate(np.broadcast_to(prices, len(used)).tolist()):
            # A step with no capacity must be able to carry on what it was left.
            most = max(int(longest[step]), most - int(capacity[step]))
            left: Sum = self.slack(most, price) if most else 0
            self.model.add(carried + used[step] - left <= int(capacity[step]))
            carried = left

    def minimise(self, seconds: float, gap: float) -> Solution | None:
        """Seek the cheapest solution within the effort, or one within `gap` of the cheapest."""
        prices = [round(_PARTS * price) for price in self._prices]
        costs = cp_model.LinearExpr.weighted_sum(self._priced, prices)
        return cheapest(self.model, costs, self._days, _PARTS * gap, time.monotonic() + seconds)
