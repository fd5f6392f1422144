"""The count model is a relaxation: it admits every true plan, and rules out what counts can."""

import pytest
from ortools.sat.python import cp_model

from benchmarks.generator import generate
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.judge import judge
from planner.model.unflown import ALL_FLOWN
from planner.solvers.afh.backtracking import plain_pass
from planner.solvers.cpsat.model import build_model, poolable
from planner.solvers.cpsat.objectives import Score
from tests.support.instances import aircraft_of, one_squadron, tiny


def fleet_of(data):
    instance = instance_from_json(data)
    return Fleet.of(instance).pinned(instance.pins)


def best(wing, expression):
    """The highest value that the model allows, or None if it has no solution."""
    wing.model.maximize(expression)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = 1
    return solver.objective_value if solver.solve(wing.model) == cp_model.OPTIMAL else None


@pytest.mark.parametrize("seed", range(40))
def test_the_counts_of_a_true_plan_are_a_solution_with_at_least_its_score(seed):
    fleet = fleet_of(tiny(seed, real_fleet=True))
    plan = judge(fleet, plain_pass(fleet, "afh2"))
    wing, score = build_model(fleet, (), plan.unflown), Score(fleet.instance)
    for group in wing.everyone:
        for t in wing.periods:
            wing.model.add(group.entries[t] == int(plan.entries[: t + 1, group.members].sum()))
            wing.model.add(group.exits[t] == int(plan.exits[: t + 1, group.members].sum()))
    assert best(wing, score.build(wing.model, wing)) >= score.value(plan)


def test_no_aircraft_enters_before_it_can_have_flown_its_hours():
    # At 50 h a period, 120 h take three periods.
    fleet = fleet_of(one_squadron(120, 300, 300, required=[80] * 4))
    for t, entries in enumerate([0, 0, 1, 1]):
        wing = build_model(fleet, (), ALL_FLOWN)
        assert best(wing, wing.everyone[0].entries[t]) == entries


def test_no_more_checks_end_than_fit_whole_into_the_stations_hours():
    data = one_squadron(-100, -100, -100, 300, docks=3, station_hours=[90, 90, 90])
    wing = build_model(fleet_of(data), (), None)
    assert best(wing, wing.everyone[0].exits[2]) == 2


def test_a_requirement_that_the_bank_cannot_fly_has_no_solution():
    wing = build_model(fleet_of(one_squadron(50, 60, docks=0)), (), ALL_FLOWN)
    assert best(wing, wing.measures.wing_bank) is None


def test_only_an_aircraft_with_a_rule_of_its_own_gets_variables_of_its_own():
    data = one_squadron(100, 100, 100, -101, 100, 301, pins=[{"tail": "C", "period": 3}])
    aircraft_of(data)[1]["down"] = [2]
    aircraft_of(data)[4]["due_period"] = 2
    assert poolable(fleet_of(data)).tolist() == [True, False, False, False, True, True]


def test_every_variable_has_a_name_of_its_own():
    data = generate("steady-2x3x4-1")
    data["check"] |= {"early_hours": 5}
    aircraft_of(data)[0] |= {"down": [2], "due_period": 2}
    proto = build_model(fleet_of(data), {0, 1}, None).model.proto
    names = [each.name for each in proto.variables if len(set(each.domain)) > 1]
    assert all(names) and len(set(names)) == len(names)


def test_one_with_more_than_an_interval_is_pooled_and_can_be_overtaken_by_a_fresh_one():
    # B flies 50 h, is out after period 2, and flies 100 h more by period 4. A has 400 h to fly.
    data = one_squadron(400, 50, required=[50, 0, 50, 50])
    data["check"]["interval_hours"] = 100
    assert poolable(fleet_of(data)).all()
    wing = build_model(fleet_of(data), (), ALL_FLOWN)
    assert best(wing, wing.everyone[0].entries[3]) == 2
