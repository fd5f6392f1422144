"""Sums, running totals and variables of a CP-SAT model."""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import TypeAlias

from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

Amount: TypeAlias = LinearExpr | int


class Model(CpModel):
    """This is a CpModel without the old CamelCase methods, which take a millisecond to add."""

    def _add_pre_pep8_methods(self) -> None:
        pass

    def clone(self) -> "Model":
        """Copy the model, so that constraints can be added to the copy alone."""
        clone = Model()
        clone.proto.copy_from(self.proto)
        clone.rebuild_constant_map()
        return clone


class RunningTotal:
    """A running total runs up to the end of each period, and is zero before the first."""

    def __init__(self, totals: Sequence[Amount]) -> None:
        self.totals = totals

    def __getitem__(self, t: int) -> Amount:
        return self.totals[t] if t >= 0 else 0

    def during(self, t: int) -> Amount:
        """Return what period `t` adds to the total."""
        return self[t] - self[t - 1]

    @classmethod
    def of_variables(cls, model: CpModel, name: str, highest: Iterable[int]) -> "RunningTotal":
        """Add a variable for each period, up to its highest value.

        Nothing keeps them from falling.
        """
        return cls(
            [
                model.new_int_var(0, int(top), f"{name}[{t}]") if top else 0
                for t, top in enumerate(highest)
            ]
        )

    @classmethod
    def rising(cls, model: CpModel, name: str, highest: Iterable[int]) -> "RunningTotal":
        """Add variables that never fall, each up to its highest value."""
        running = cls.of_variables(model, name, highest)
        for earlier, later in pairwise(running.totals):
            if not isinstance(earlier, int):
                model.add(later >= earlier)
        return running

    @classmethod
    def summing(
        cls, model: CpModel, name: str, amounts: Sequence[Amount], most: int
    ) -> "RunningTotal":
        """Add variables for the running sums of these amounts, none of which is above `most`."""
        running = cls.of_variables(model, name, (most * (t + 1) for t in range(len(amounts))))
        for t, amount in enumerate(amounts):
            model.add(running.during(t) == amount)
        return running

    @classmethod
    def summed(cls, parts: Sequence["RunningTotal"]) -> "RunningTotal":
        """Add several running totals up, with no new variables."""
        if len(parts) == 1:
            return parts[0]
        return cls([total(each) for each in zip(*(part.totals for part in parts), strict=True)])

    @classmethod
    def joint(
        cls, model: CpModel, name: str, parts: Sequence["RunningTotal"], highest: int
    ) -> "RunningTotal":
        """Add several running totals up, as variables that a search can branch on."""
        if len(parts) == 1:
            return parts[0]
        sums = cls.summed(parts).totals
        return cls([variable(model, f"{name}[{t}]", each, highest) for t, each in enumerate(sums)])

    @classmethod
    def of(cls, amounts: Sequence[Amount]) -> "RunningTotal":
        """Sum these amounts period by period, with no new variables."""
        return cls([total(amounts[: t + 1]) for t in range(len(amounts))])


def total(amounts: Iterable[Amount]) -> Amount:
    """Add amounts up into one linear expression."""
    return LinearExpr.sum(list(amounts))


def variable(model: CpModel, name: str, amount: Amount, highest: int) -> IntVar:
    """Give an amount a variable of its own, which the search can branch on."""
    named = model.new_int_var(0, int(highest), name)
    model.add(named == amount)
    return named
