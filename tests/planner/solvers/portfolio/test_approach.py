"""A limit that cannot bind changes neither the steps that a wing gets, nor their model."""

import pytest

from benchmarks.generator import generate
from benchmarks.idle_limits import IDLE_LIMITS, with_limit
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.solvers.cpsat.model import build_model
from planner.solvers.portfolio import BY_ANNEALING, BY_COUNTS, approach_for
from tests.support.instances import aircraft_of, solved

WING = generate("steady-2x4x6-1")


def fleet_of(data):
    return Fleet.of(instance_from_json(data))


def model_size(data):
    proto = build_model(fleet_of(data), {0}, None).model.proto
    return len(proto.variables), len(proto.constraints)


@pytest.mark.parametrize("limit", IDLE_LIMITS)
def test_a_limit_that_cannot_bind_gives_the_same_steps_model_and_plan(limit):
    data = with_limit(WING, limit)
    assert approach_for(fleet_of(data)) is BY_COUNTS
    assert model_size(data) == model_size(WING)
    plan = solved(data)
    assert plan.proven and plan.aircraft == solved(WING).aircraft


def test_a_life_within_reach_calls_for_the_annealing():
    data = generate("steady-2x4x6-1")
    aircraft_of(data)[0]["life_hours"] = 100
    assert approach_for(fleet_of(data)) is BY_ANNEALING


def test_a_wing_whose_checks_are_all_done_in_another_station_is_planned_as_if_in_its_own():
    north = {"North": {"docks": WING["docks"], "hours": WING["station_hours"]}}
    moved = WING | {"stations": north, "docks": 0, "station_hours": [0] * 6}
    moved["squadrons"] = [squadron | {"station": "North"} for squadron in WING["squadrons"]]
    for rolling in ({}, {"rolling": True}):
        assert solved(moved | rolling).aircraft == solved(WING | rolling).aircraft


def test_a_mission_and_a_reserve_that_cannot_bind_still_have_their_rows_in_the_plan():
    plan = solved(with_limit(WING, "a later mission, and an empty reserve"))
    assert plan.missions[0].serving == (0,) * 6
    assert min(plan.reserves[0].held) > 0
