"""The baseline: a MILP with variables for each aircraft and period, solved by HiGHS.

It knows none of the real-fleet rules, and allows no shortfall. It leaves out the rule against an
idle station, which never changes the optimum.
"""

import time
from datetime import timedelta
from typing import NamedTuple

from ortools.math_opt.python import mathopt

from planner.model.fleet import Fleet
from planner.model.objective import unit_values
from planner.units import to_hours


class Solved(NamedTuple):
    objective: float | None
    bound: float
    seconds: float


class _Period(NamedTuple):
    """Of one aircraft, in hours. `up` and `hours` are as the period ends."""

    flown: mathopt.Variable
    worked: mathopt.Variable
    up: mathopt.Variable
    hours: mathopt.Variable


def solve_milp(fleet: Fleet, time_limit: float) -> Solved:
    started, model, total = time.perf_counter(), mathopt.Model(), mathopt.fast_sum
    add = model.add_linear_constraint
    lows = [model.add_variable(lb=0, is_integer=whole) for whole in (True, False, True, False)]
    lives = [_life(model, fleet, aircraft) for aircraft in range(fleet.size)]
    for t, wing in enumerate(zip(*lives, strict=True)):
        add(total(one.worked for one in wing) <= to_hours(int(fleet.station_hours[t])))
        add(total(1 - one.up for one in wing) <= int(fleet.docks[t]))
        add(lows[0] <= total(one.up for one in wing))
        add(lows[1] <= total(one.hours for one in wing))
        for m in range(fleet.squadrons):
            own = [wing[aircraft] for aircraft in fleet.members(m)]
            least, most = (to_hours(int(side[t, m])) for side in (fleet.least, fleet.most))
            add(lb=least, ub=most, expr=total(one.flown for one in own))
            add(lows[2] <= total(one.up for one in own))
            add(lows[3] <= total(one.hours for one in own))
    worth = zip(unit_values(fleet.instance), (1, 10, 1, 10), lows, strict=True)
    model.maximize(total(value * units * low for value, units, low in worth))

    limit = mathopt.SolveParameters(time_limit=timedelta(seconds=time_limit))
    result = mathopt.solve(model, mathopt.SolverType.HIGHS, params=limit)
    objective = result.objective_value() if result.has_primal_feasible_solution() else None
    return Solved(objective, result.best_objective_bound(), time.perf_counter() - started)


def _life(model: mathopt.Model, fleet: Fleet, aircraft: int) -> list[_Period]:
    add = model.add_linear_constraint
    amounts = fleet.start.hours, fleet.start.work, fleet.interval, fleet.check_work
    hours, work, interval, check = (to_hours(int(each[aircraft])) for each in amounts)
    most_hours, most_work, up, life = max(hours, interval), max(work, check), int(hours > 0), []
    for t in range(fleet.periods):
        flown, worked, hours_after, work_after = (model.add_variable(lb=0) for _ in range(4))
        enters, exits, up_after = (model.add_binary_variable() for _ in range(3))
        add(up_after == up - enters + exits)
        add(enters <= up)
        add(exits <= 1 - up)
        add(flown <= hours)
        add(flown <= to_hours(int(fleet.flight_cap[t, aircraft])) * up)
        add(worked <= work)
        for after, becomes, present, least, most in (
            (hours_after, hours - flown + interval * exits, up_after, fleet.min_hours, most_hours),
            (work_after, work - worked + check * enters, 1 - up_after, fleet.min_work, most_work),
        ):
            add(after == becomes)
            add(after >= to_hours(least) * present)
            add(after <= most * present)
        hours, work, up = hours_after, work_after, up_after
        life.append(_Period(flown, worked, up, hours))
    return life
