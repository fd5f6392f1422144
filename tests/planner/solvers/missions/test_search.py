"""The roster search, on wings that fly only missions and on those that also fly at home."""

import math
import random
from dataclasses import replace

import pytest

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.judge import judge
from planner.solvers import tasks
from planner.solvers.job import Job
from planner.solvers.missions.home import suits_a_roster, with_home_flying_as_missions
from planner.solvers.missions.search import RosterSearch
from planner.solvers.parameters import ANNEALING, ROSTERS
from planner.solvers.portfolio import by_annealing
from planner.solvers.tails.plans import warm_start
from planner.units import to_hours
from tests.support.deployment_oracle import optimum
from tests.support.instances import aircraft_of, one_squadron, solved

pytestmark = pytest.mark.usefixtures("compiled_annealing")


def fleet_of(data):
    return Fleet.of(instance_from_json(data))


def tiny_roster(seed):
    """Four aircraft over five periods, small enough for the independent model."""
    chance = random.Random(seed)
    # No mission can fly an aircraft to exactly zero, where a roster would have to dock it.
    hours = [chance.choice([0.3, 0.7, 1.1, 1.5]) for _ in range(4)]
    check = {"interval_hours": 1.7, "work_hours": 0.5, "early_hours": 1.7}
    missions = [
        {"name": name, "first": chance.randint(1, 2), "last": 5, "least_periods": 2}
        | {"aircraft": chance.randint(1, 2), "hours": chance.choice([0.4, 0.6])}
        for name in ("Baltic", "Gulf")
    ]
    reserves = [{"name": "alert", "hours": chance.randint(20, 40) / 10}]
    wing = one_squadron(*hours, required=[0] * 5, check=check, station_hours=[0.5] * 5)
    return wing | {"max_flight_hours": 0.9, "missions": missions, "reserves": reserves}


def tight_wing(home_hours=0):
    """Ten aircraft over 24 periods, whose reserve leaves no room for a badly timed check."""
    check = {"interval_hours": 600, "work_hours": 200, "max_work_per_period": 100}
    hours = [90.5 + 55 * number for number in range(10)]
    wing = one_squadron(*hours, required=[home_hours] * 24, docks=2, station_hours=[200] * 24)
    return wing | {
        "check": check | {"early_hours": 600},
        "missions": [
            {"name": "Baltic", "first": 1, "last": 24, "aircraft": 3, "hours": 60}
            | {"least_periods": 3},
            {"name": "Gulf", "first": 4, "last": 20, "aircraft": 3, "hours": 40}
            | {"least_periods": 4},
        ],
        "reserves": [{"name": "alert", "hours": 3800}],
    }


def best_roster(fleet, effort):
    start = warm_start(fleet)
    *_, best = start, *RosterSearch(fleet, math.inf).better_plans(start, effort, enough=0)
    return start, best


def test_the_search_finds_the_least_shortfall_of_the_independent_model():
    gained = 0
    for seed in range(4):
        fleet = fleet_of(data := tiny_roster(seed))
        assert suits_a_roster(fleet)
        start, best = best_roster(fleet, effort=0.01)
        assert to_hours(best.shortfall) == optimum(data)[0], seed
        gained += best.shortfall < start.shortfall
    assert gained >= 2


def test_the_search_at_least_halves_the_heuristics_shortfall_where_a_reserve_is_tight():
    start, best = best_roster(fleet_of(tight_wing()), effort=0.05)
    assert best.shortfall < start.shortfall / 2


def test_flying_at_home_stands_as_a_mission_for_the_fewest_tails_that_can_fly_it():
    stand_in = with_home_flying_as_missions(fleet_of(tight_wing(home_hours=70)))
    assert not stand_in.most.any()
    assert stand_in.deployments.wanted[:, -1].tolist() == [2] * 24
    assert stand_in.deployments.hours[:, -1].tolist() == [350] * 24


def test_a_wing_that_also_flies_at_home_gets_its_plan_from_a_roster(monkeypatch):
    monkeypatch.setattr(by_annealing, "_anneal", lambda *_, **__: math.inf)
    monkeypatch.setattr(by_annealing, "ANNEALING", replace(ANNEALING, largest_bound=0))
    monkeypatch.setattr("planner.solvers.missions.search.ROSTERS", replace(ROSTERS, most_rounds=1))
    data, reports = tight_wing(home_hours=20), []
    tasks.run(Job(instance_from_json(data), "auto", 600), reports.append)
    plan = judge(fleet_of(data), reports[-1].schedule)
    assert plan.schedule.flown_at_home.sum() >= 0.9 * 24 * 200
    assert to_hours(plan.shortfall) < solved(data, "afh1").shortfall_hours / 2


def test_a_roster_is_not_tried_where_it_cannot_describe_the_wing():
    with_a_life = tight_wing()
    aircraft_of(with_a_life)[0]["life_hours"] = 500
    pinned = tight_wing() | {"pins": [{"tail": "A", "period": 2}]}
    slow_station = tight_wing() | {"station_hours": [150] * 24}
    # The missions fly 265 h in an average period, which is 85% of 311.8 h.
    assert suits_a_roster(fleet_of(tight_wing(home_hours=46)))
    for data in (with_a_life, pinned, slow_station, tight_wing(home_hours=47)):
        assert not suits_a_roster(fleet_of(data))
