"""Diving on the stint model, held against the independent model."""

import math
import random
import time

import pytest

from benchmarks.hard_generator import generate_hard
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.unflown import ALL_FLOWN, Unflown
from planner.solvers.cpsat.linear.search import LinearSearch
from planner.solvers.cpsat.objectives import LeastShortfall, Score
from planner.solvers.cpsat.optimise import optimise
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.tails.plans import warm_start
from tests.support.instances import aircraft_of, one_squadron, tiny
from tests.support.oracle import optimum


def search_for(data, kind=LinearSearch):
    instance = instance_from_json(data)
    return kind(Fleet.of(instance).pinned(instance.pins), time.monotonic() + 600)


def optimised(data, kind=LinearSearch, effort=1):
    search = search_for(data, kind)
    return optimise(search, Score(search.fleet.instance), effort)


def with_dates(seed):
    data, chance = tiny(seed, real_fleet=True, pins=seed % 5 == 0), random.Random(seed)
    for aircraft in aircraft_of(data):
        if chance.random() < 0.4:
            aircraft["due_period"] = chance.randint(0, 6)
    return data


@pytest.mark.parametrize("seed", range(1, 19))
def test_no_plan_beats_the_bounds_and_a_proof_is_of_the_true_optimum(seed):
    data = with_dates(seed)
    found, best = optimised(data), optimum(data)
    if not best:
        assert not found.plan
        return
    least = Unflown(round(best[0] * 10))
    assert found.bounds.unflown <= least
    assert found.bounds.objective(least) >= best[1] - 1e-6
    if found.proven:
        assert (found.plan.unflown, found.plan.objective) == (least, pytest.approx(best[1]))


def test_an_exit_sets_the_date_after_which_an_aircraft_flies_no_more():
    # A is out after period 1 and flies in 2 and 3. With no dock it then stands, so 2 × 40 h lack.
    data = one_squadron(-100, required=[0, 40, 40, 40, 40], docks=0, station_hours=[100] + [0] * 4)
    data["check"]["calendar_periods"] = 2
    outcome = search_for(data).solve(Goal(LeastShortfall(), None), 1)
    assert (outcome.plan.shortfall, outcome.bound) == (800, -800)


def test_an_aircraft_keeps_its_least_residual_unless_it_can_enter():
    data = one_squadron(40, required=[40], docks=0, min_residual_hours=3)
    assert search_for(data).solve(Goal(LeastShortfall(), None), 1).bound == -30


# Both searches prove these within the effort given, which not every seed allows.
@pytest.mark.parametrize("name", ["broken-2x6x10-2", "fleet-2x7x12-1", "fleet-2x7x12-3"])
def test_diving_proves_what_cpsat_does_and_gives_the_same_plan_each_time(name):
    data = generate_hard(name)
    first, again, other = optimised(data), optimised(data), optimised(data, Search, effort=20)
    assert first.proven and other.proven
    assert first.plan.rank == other.plan.rank
    assert (first.plan.schedule.flown == again.plan.schedule.flown).all()


def test_the_bound_of_the_first_periods_holds_for_the_whole_horizon():
    data = generate_hard("broken-2x6x10-2")
    fleet, best = search_for(data).fleet, optimised(data).plan
    score, first = Score(fleet.instance), LinearSearch(fleet.window(0, 5, fleet.start), math.inf)
    bound = first.bound(Goal(score, best.unflown), 1, warm_start(fleet))
    assert score.value(warm_start(fleet)) < score.value(best) <= bound < math.inf


def test_with_no_effort_it_keeps_its_start_and_proves_nothing():
    search = search_for(generate_hard("annual-2x5x12-1"))
    start = warm_start(search.fleet)
    outcome = search.solve(Goal(Score(search.fleet.instance), ALL_FLOWN), 0, start)
    assert (outcome.plan, outcome.bound, outcome.proven) == (start, math.inf, False)
