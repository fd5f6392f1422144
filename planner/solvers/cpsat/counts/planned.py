"""A squadron that does as a plan says, as a group of constants."""

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.cpsat.counts.expressions import RunningTotal
from planner.solvers.cpsat.counts.group import Group


def as_planned(fleet: Fleet, plan: Verdict, squadron: int) -> Group:
    """Return a squadron as a group of constants, which does what the plan says."""
    members = list(fleet.members(squadron))

    def summed(by_aircraft: Ints | Flags) -> Ints:
        by_period: Ints = by_aircraft[:, members].sum(axis=1)
        return by_period

    return Group(
        squadron=squadron,
        members=members,
        entries=RunningTotal(np.cumsum(summed(plan.entries)).tolist()),
        exits=RunningTotal(np.cumsum(summed(plan.exits)).tolist()),
        flown=summed(plan.schedule.flown).tolist(),
        worked=summed(plan.schedule.worked).tolist(),
        grounded=summed(plan.states.work[1:] > 0).tolist(),
        available=plan.available[:, squadron].tolist(),
        bank=plan.bank[:, squadron].tolist(),
    )
