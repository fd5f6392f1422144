"""Symmetry breaking among aircraft that differ only in their residuals.

If one with more hours enters first, the two can swap entries and share out the same flying, and
likewise for exits (Seif and Yu, 2018). Fixing the order loses no plan's score, and
spares the search its mirror images.
"""

from itertools import pairwise

from ortools.sat.python.cp_model import CpModel

from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.individual import Individual


def interchangeable(fleet: Fleet, members: list[int]) -> bool:
    """Say whether any two of a pool's aircraft can swap their entries and keep every rule."""
    caps = fleet.flight_cap[:, members]
    return bool(
        (caps == caps[:, :1]).all()
        and (fleet.work_cap[:, members] >= fleet.check_work[members]).all()
        and not fleet.early_hours[members].any()
        and (fleet.start.periods_left[members] > fleet.periods).all()
        and (fleet.start.work > 0).sum() <= fleet.docks.min()
        and not fleet.instance.published
        and (fleet.start.hours[members] <= fleet.interval[members]).all()
        and fleet.binding.one_check
    )


def break_symmetry(model: CpModel, fleet: Fleet, each: list[Individual]) -> None:
    """Make these aircraft enter and exit in the order of their residuals."""
    hours, work = fleet.start.hours, fleet.start.work
    up = sorted((one for one in each if hours[one.members]), key=lambda one: hours[one.members[0]])
    grounded = sorted(
        (one for one in each if work[one.members]), key=lambda one: work[one.members[0]]
    )
    for in_order in ([one.entries for one in up + grounded], [one.exits for one in grounded + up]):
        for t in range(fleet.periods):
            for earlier, later in pairwise(in_order):
                model.add(earlier[t] >= later[t])
            model.add(in_order[0][t] <= in_order[-1][t] + 1)
