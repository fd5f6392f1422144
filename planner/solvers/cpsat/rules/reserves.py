"""Rules 16 and 17: what reserves lack, and what overdue aircraft add to the shortfall."""

import numpy as np

from planner.model.arrays import Flags
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.individual import Individual
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule


def count_lacking_hours(wing: WingModel) -> None:
    """Add each hour that a reserve lacks to the shortfall."""
    if not (deployments := wing.fleet.deployments):
        return
    for t, reserve in np.argwhere(deployments.floor).tolist():
        floor, holds = int(deployments.floor[t, reserve]), deployments.holds[:, reserve]
        lacking = wing.model.new_int_var(0, floor, f"lacking[{reserve},{t}]")
        held = (
            _gives(wing, group, holds, t) for group in wing.groups if holds[group.members].any()
        )
        wing.model.add(lacking + total(held) >= floor)
        wing.short[t].append(lacking)


def count_overdue_periods(wing: WingModel) -> None:
    """Add each period that an aircraft waits past a date to the shortfall.

    Those of a pool are left out, which keeps the counts a relaxation.
    """
    deployments = wing.fleet.deployments
    if not (weight := deployments.overdue_weight if deployments else 0):
        return
    for one in wing.individuals:
        for t in wing.periods:
            waits = wing.model.new_bool_var(f"waits[{one.name},{t}]")
            for is_past in one.overdue:
                wing.model.add(waits >= is_past[t] - _in_a_station(one, t))
            wing.short[t].append(weight * waits)


def _gives(wing: WingModel, group: Group, holds: Flags, t: int) -> Amount:
    """Return what a group gives a reserve in period `t`.

    A pool is taken to give the most that its aircraft ever could.
    """
    fleet, members = wing.fleet, group.members
    if not isinstance(group, Individual):
        return int(np.maximum(fleet.interval, fleet.start.hours)[members] @ holds[members])
    bank = group.bank[t - 1] if t else int(fleet.start.bank[members[0]])
    return bank - group.flown[t] + int(fleet.interval[members[0]]) * _in_a_station(group, t)


def _in_a_station(one: Individual, t: int) -> Amount:
    """Return whether an aircraft begins period `t` in its phase check or on a visit."""
    return 1 - one.variables.up[t] + one.away[t]


RULE = Rule(on_wing=[count_lacking_hours, count_overdue_periods])
