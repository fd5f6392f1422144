"""Objectives, all maximised. Each is built into a model, and evaluated on a judged plan.

A model is a relaxation, so its value is never below that of the best plan with the same counts.
"""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Flags, Ints
from planner.model.changes import change
from planner.model.instance import Instance
from planner.model.judge import Verdict
from planner.model.objective import Measures, unit_values
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.wing import WingModel


class Objective(Protocol):
    """An objective is maximised. It can be built into a model, and evaluated on a plan."""

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Return its expression in `model`, which is a copy of the wing's that it may add to."""

    def value(self, plan: Verdict) -> int:
        """Return its value for a judged plan."""


class LeastShortfall:
    """This is minus the shortfall of all causes."""

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Sum minus the model's shortfall."""
        return -total(map(total, wing.short))

    def value(self, plan: Verdict) -> int:
        """Return minus the plan's shortfall."""
        return -plan.shortfall


class LeastUnflown:
    """This is minus the shortfall and the dips together."""

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Sum minus the model's shortfall and dips."""
        return -total(map(total, [*wing.short, *wing.dips]))

    def value(self, plan: Verdict) -> int:
        """Return minus the plan's shortfall and dips."""
        return -plan.unflown.total


class Score:
    """This is the score in whole units. Measures above a `ceiling` earn nothing more."""

    def __init__(self, instance: Instance, ceiling: Measures | None = None) -> None:
        # Rounded up, so that a bound on the score is a bound on the objective.
        scaled = [
            math.ceil(value * 1e7 - 1e-4) or int(value > 0) for value in unit_values(instance)
        ]
        self._weights = [weight // math.gcd(*scaled) for weight in scaled]
        self.unit = math.gcd(*scaled) / 1e7
        self._ceiling = ceiling

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Weigh the model's four measures, each held to its ceiling."""
        for measure, top in zip(wing.measures, self._ceiling or (), strict=False):
            model.add(measure <= top)
        return total(weight * z for weight, z in zip(self._weights, wing.measures, strict=True))

    def value(self, plan: Verdict) -> int:
        """Weigh the plan's four measures, each cut to its ceiling."""
        return sum(weight * z for weight, z in zip(self._weights, self.counted(plan), strict=True))

    def counted(self, plan: Verdict) -> Measures:
        """Return a plan's measures, each cut to its ceiling."""
        return Measures(*map(min, plan.measures, self._ceiling or plan.measures))


@dataclass(frozen=True)
class OneMeasure:
    """This is one of the four measures, by its place in `Measures`."""

    index: int

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Return the measure's variable."""
        return wing.measures[self.index]

    def value(self, plan: Verdict) -> int:
        """Return the measure of a plan."""
        return plan.measures[self.index]


class LateShortfall:
    """This is minus the hours unflown so far, summed over all periods."""

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Charge each of the model's unflown hours for the periods that are left."""
        periods = len(wing.periods)
        return -total((periods - t) * total([*wing.short[t], *wing.dips[t]]) for t in wing.periods)

    def value(self, plan: Verdict) -> int:
        """Charge each of the plan's unflown hours for the periods that are left."""
        return -int((plan.short + plan.dip).cumsum(axis=0).sum())


@dataclass(frozen=True)
class MostBank:
    """This is the bank summed over all periods. Among equals, entries come sooner or later."""

    sooner: bool

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Sum the model's bank, plus or minus its periods in a dock."""
        return wing.summed_bank + (1 if self.sooner else -1) * wing.summed_grounded

    def value(self, plan: Verdict) -> int:
        """Sum the plan's bank, plus or minus its periods in a dock."""
        grounded = np.count_nonzero(plan.states.work[1:])
        return int(plan.bank.sum() + (grounded if self.sooner else -grounded))


@dataclass(frozen=True)
class LeastDeviation:
    """This is minus the weighted deviation from the given entries, such as the published."""

    entries: Flags
    weights: Ints

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Add variables for how far each group's entries have moved, and weigh them."""
        costs: list[Amount] = []
        for group in wing.groups:
            given = np.cumsum(self.entries[:, group.members].sum(axis=1)).tolist()
            for t in np.flatnonzero(self.weights).tolist():
                moved = model.new_int_var(
                    0, len(group.members) * (t + 1), f"moved[{group.name},{t}]"
                )
                model.add(moved >= group.entries[t] - given[t])
                model.add(moved >= given[t] - group.entries[t])
                costs.append(int(self.weights[t]) * moved)
                if t and given[t - 1]:
                    very_late = model.new_int_var(0, given[t - 1], f"very_late[{group.name},{t}]")
                    model.add(very_late >= given[t - 1] - group.entries[t])
                    costs.append(int(self.weights[t]) * very_late)
        return -total(costs)

    def value(self, plan: Verdict) -> int:
        """Weigh how far the plan's entries lie from the given ones."""
        return -change(plan.entries, self.entries, self.weights)
