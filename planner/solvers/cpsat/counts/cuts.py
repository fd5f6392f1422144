"""Constraints that the rules already imply for whole aircraft, but not for fractions of one.

The linear relaxation would let half an aircraft exit with half an interval. Ruling that out is
what makes proofs fast.
"""

from collections.abc import Sequence
from itertools import chain, pairwise

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import Ints
from planner.model.bound import gives_hours, most_exits, unrenewed_bank
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total, variable
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.visits import Visits
from planner.solvers.cpsat.counts.wing import WingModel
from planner.units import Tenths


def add_cuts(wing: WingModel) -> None:
    """Add the cuts on whole checks and, where all types have one interval, on whole intervals."""
    fleet, model, measures = wing.fleet, wing.model, wing.measures
    by_station = [
        count_whole_checks(model, fleet, station, wing.groups_in(station))
        for station in np.unique(fleet.station).tolist()
    ]
    if wing.allowed is None or len(set(fleet.interval.tolist())) > 1 or not all(wing.squadrons):
        return
    interval, bank = int(fleet.interval[0]), unrenewed_bank(fleet, wing.allowed)
    # Returns from the visits that give hours count like exits.
    giving = gives_hours(fleet)
    visits = [[Visits(fleet, g.members, g.starts) for g in groups] for groups in wing.squadrons]
    returns = [
        [[each.back(giving, t) for each in own] if giving.any() else [] for own in visits]
        for t in wing.periods
    ]
    renewals = [
        total([*(g.exits[t] for g in groups), *returns[t][squadron]])
        for t in wing.periods
        for squadron, groups in enumerate(wing.squadrons)
    ]
    wing_renewals = [
        total([*(exits[t] for exits in by_station), *chain(*returns[t])]) for t in wing.periods
    ]
    count_whole_intervals(model, measures.squadron_bank, interval, bank.ravel(), renewals)
    count_whole_intervals(model, measures.wing_bank, interval, bank.sum(axis=1), wing_renewals)


def count_whole_checks(
    model: CpModel, fleet: Fleet, station: int, groups: list[Group]
) -> Sequence[Amount]:
    """Let no more checks begin and end within a span than fit, whole, into its station hours.

    With mixed types this holds for each size of check, among those at least as large.
    Returns the station's running total of exits.
    """
    hours = np.cumsum(fleet.all_hours[:, station]).tolist()
    is_own = fleet.station == station
    totals = []
    for check in np.unique(fleet.check_work[is_own]).tolist():
        among = np.flatnonzero(is_own & (fleet.check_work >= check))
        larger = [group for group in groups if fleet.check_work[group.members[0]] >= check]
        most = most_exits(fleet, among).tolist()
        exits = [
            variable(
                model, f"station_exits[{station},{check},{t}]", total(g.exits[t] for g in larger), n
            )
            for t, n in enumerate(most)
        ]
        entries = RunningTotal(
            [
                variable(
                    model,
                    f"station_entries[{station},{check},{t}]",
                    total(g.entries[t] for g in larger),
                    n + len(among),
                )
                for t, n in enumerate(most)
            ]
        )
        grounded = int(np.count_nonzero(fleet.start.work[among]))
        for last, exited in enumerate(exits):
            for first in range(last + 1):
                fit = (hours[last] - hours[first]) // check
                if grounded + fit < most[last]:
                    model.add(exited <= grounded + entries[first - 1] + fit)
        totals.append(exits)
    return totals[0]


def count_whole_intervals(
    model: CpModel, lowest: IntVar, interval: Tenths, banks: Ints, exits: Sequence[Amount]
) -> None:
    """Hold `lowest` to bank + interval × exits for each pair, tightly for whole exits.

    Write the lowest bank as whole intervals and a rest. A bank whose own rest is smaller
    needs one exit more.
    """
    wholes, rests = (part.tolist() for part in np.divmod(banks, interval))
    steps = sorted(set(rests))
    whole = model.new_int_var(0, lowest.domain.max() // interval, f"whole_intervals[{lowest.name}]")
    above = {rest: model.new_bool_var(f"rest_above[{lowest.name},{rest}]") for rest in steps}
    for lower, higher in pairwise(steps):
        model.add(above[higher] <= above[lower])
    rest = lowest - interval * whole
    up = total((top - step) * above[step] for step, top in pairwise([*steps, interval - 1]))
    down = total((step - below) * above[step] for below, step in pairwise([-1, *steps]))
    model.add(rest <= steps[0] + up)
    model.add(rest >= down)
    for exited, own_whole, own_rest in zip(exits, wholes, rests, strict=True):
        model.add(exited >= whole - own_whole + above[own_rest])
