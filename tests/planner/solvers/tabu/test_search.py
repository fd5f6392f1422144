import math

import numpy as np
import pytest

from benchmarks.generator import generate
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.solvers.tabu.search import best_orders
from planner.solvers.tabu.shortfall_estimate import estimated_shortfall
from planner.solvers.tabu.timetable import CheckOrders
from planner.solvers.tails.plans import best_of
from planner.units import to_hours
from tests.support.instances import one_squadron, solved, tiny
from tests.support.oracle import optimum


def fleet_of(data):
    return Fleet.of(instance_from_json(data))


def overloaded(seed):
    data = generate(f"heavy-3x4x10-{seed}")
    for squadron in data["squadrons"]:
        squadron["required_hours"] = [round(hours * 1.25) for hours in squadron["required_hours"]]
    return data


def timetable_of(fleet, *order):
    return CheckOrders(fleet).timetable(np.array([order]))


def test_an_aircraft_enters_just_before_the_station_has_hours_for_it():
    fleet = fleet_of(one_squadron(-200, 40, 90, required=[40] * 5, docks=3))
    timetable = timetable_of(fleet, 0, 1, 2)
    assert timetable.entry[0, 1:].tolist() == [1, 3]
    assert timetable.exit[0].tolist() == [1, 2, 4]


@pytest.mark.parametrize(("docks", "exits"), [(1, [0, 1, 2]), (2, [0, 1, 1])])
def test_no_more_aircraft_enter_than_there_are_docks(docks, exits):
    data = one_squadron(-100, 10, 10, docks=docks, station_hours=[200] * 3)
    assert timetable_of(fleet_of(data), 0, 1, 2).exit[0].tolist() == exits


def test_the_lack_adds_up_the_spans_that_run_dry():
    # Period 2 asks 20 h more than A can fly alone, and period 4 asks 10 h more than both can.
    fleet = fleet_of(one_squadron(200, -150, required=[40, 70, 40, 110]))
    assert [int(hours[0]) for hours in estimated_shortfall(fleet, 0, timetable_of(fleet, 1))] == [
        300,
        0,
    ]


# With these seeds both heuristics miss the least shortfall by over 50 h, as the last line checks.
@pytest.mark.long
@pytest.mark.parametrize("seed", [3, 6])
def test_the_order_found_is_all_but_the_best_where_the_heuristics_are_far_off(seed):
    best = solved(data := overloaded(seed))
    assert best.shortfall_bound == best.shortfall_hours
    found = to_hours(best_of(best_orders(fleet_of(data), effort=10, deadline=math.inf)).shortfall)
    assert found == pytest.approx(best.shortfall_hours, abs=1)
    assert all(solved(data, method).shortfall_hours > found + 50 for method in ("afh1", "afh2"))


def test_the_search_ends_at_its_deadline():
    assert best_orders(fleet_of(overloaded(3)), effort=10, deadline=0) == []


def test_under_rules_that_it_does_not_know_it_finds_a_true_plan_or_none():
    cases = [tiny(seed, real_fleet=True) for seed in range(300, 330)]
    plans = [(data, best_of(best_orders(fleet_of(data), 1e-3, math.inf))) for data in cases]
    shortfalls = [(to_hours(plan.shortfall), optimum(data)[0]) for data, plan in plans if plan]
    assert shortfalls
    assert all(found >= least for found, least in shortfalls)
