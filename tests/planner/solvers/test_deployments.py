"""Missions and reserves: every method against an independent model and the outside referee."""

import json
import time

import pytest

from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.solvers.cpsat.objectives import LeastShortfall, Score
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.starts import annealed
from planner.solvers.tails.plans import warm_start
from tests.support.deployment_oracle import optimum, replayed
from tests.support.instances import (
    aircraft_of,
    messages,
    one_squadron,
    published,
    row_of,
    solved,
    tiny_deployments,
)
from tests.support.long import long_after
from tests.support.shared import SHARED, needs_shared, violations

pytestmark = pytest.mark.usefixtures("compiled_annealing")

BALTIC = {"name": "Baltic", "first": 2, "last": 4, "aircraft": 2, "hours": 60, "least_periods": 3}


def deploying(**mission) -> dict:
    """Only C and D have the hours for the whole of it."""
    return one_squadron(70, 130, 240, 300, required=[30] * 5, missions=[BALTIC | mission])


def outside(name: str) -> dict:
    return json.loads((SHARED / "missions" / f"missions-{name}.json").read_text("utf-8"))


@pytest.mark.parametrize("seed", long_after(11, range(70), soak_after=30))
def test_plans_obey_the_rules_and_optimal_means_what_the_independent_model_finds(seed):
    data = tiny_deployments(seed, pins=seed % 5 == 0)
    best = optimum(data)
    for method in ("auto", "hsh", "afh1", "afh2"):
        plan = solved(data, method, window=2 if method == "hsh" else None)
        figures = plan.shortfall_hours, plan.objective
        rules = data | {"pins": []} if messages(plan, "pin") else data
        assert replayed(rules, plan.to_json()) == figures, method
        assert not messages(plan, "fallback")
        if best and method == "auto":
            assert figures == best
            assert (plan.shortfall_bound, plan.bound) == pytest.approx(best, rel=1e-4)


@pytest.mark.parametrize("seed", range(100, 116))
def test_the_annealing_obeys_the_rules_and_the_counts_bound_what_it_finds(seed):
    fleet, deadline = Fleet.of(instance_from_json(tiny_deployments(seed))), time.monotonic() + 600
    start = warm_start(fleet)
    # The judge has seen both, and would have raised.
    plan = annealed(fleet, start, deadline, effort=0.3)
    assert plan and plan.rank >= start.rank
    search, score = Search(fleet, deadline), Score(fleet.instance)
    assert search.bound(Goal(score, plan.unflown), 5, plan) >= score.value(plan)
    assert -search.bound(Goal(LeastShortfall(), None), 5, plan) <= plan.shortfall


@pytest.mark.parametrize("method", ["auto", "afh1"])
def test_the_tails_that_can_last_go_and_the_others_fly_the_requirement(method):
    plan = solved(deploying(), method)
    assert not plan.shortfall_hours
    for tail in "CD":
        assert row_of(plan, tail).missions[1:4] == ("Baltic",) * 3
        assert row_of(plan, tail).flown[1:4] == (600,) * 3


@pytest.mark.parametrize("method", ["auto", "afh2"])
def test_a_missing_tail_is_counted_by_its_cause_and_named(method):
    data = deploying(needs=["night"], weight_hours=100)
    aircraft_of(data)[3]["capabilities"] = ["night"]
    plan = solved(data, method)
    assert plan.to_json()["shortfall_by_cause"] == {"missions": 300}
    assert "Baltic has 1 of its 2 aircraft" in messages(plan, "uncovered")[0]


def test_a_rolling_plan_keeps_its_tails_on_a_mission_and_sends_no_more_than_it_wants():
    data = deploying(aircraft=1) | {"rolling": True}
    pins = [{"tail": "C", "period": 2, "mission": "Baltic"}]
    again = solved(data | {"published": published(solved(data | {"pins": pins}), min_gain=0.2)})
    assert [row.tail for row in again.aircraft if any(row.missions)] == ["C"]


@needs_shared
@pytest.mark.parametrize("method", ["afh1", "afh2"])
def test_the_heuristics_pass_the_referee_on_an_outside_wing(method):
    data = outside("45-8003")
    assert not violations(data, solved(data, method).to_json())


def test_the_heuristic_sends_an_aircraft_in_early_to_refill_a_reserve():
    check = {"interval_hours": 300, "work_hours": 100, "early_hours": 100}
    data = one_squadron(90, 300, required=[0] * 3, check=check)
    plan = solved(data | {"reserves": [{"name": "alert", "hours": [0, 500, 500]}]}, "afh1")
    assert (row_of(plan, "A").entries, plan.shortfall_hours) == ((1,), 0)
