"""Programmes: every method against an independent model and the outside referee."""

import json
import time

import pytest

from benchmarks.programme_generator import generate_programme
from planner.model.fleet import Fleet
from planner.model.instance import PlannedVisit
from planner.model.instance_file import instance_from_json
from planner.solvers.cpsat.objectives import LeastShortfall, Score
from planner.solvers.cpsat.search import Goal, Search
from planner.solvers.starts import annealed
from planner.solvers.tails.plans import warm_start
from planner.study.future import extended
from planner.study.noise import Noise
from planner.study.replication import Policy, Replication
from tests.support.instances import (
    aircraft_of,
    messages,
    one_squadron,
    published,
    row_of,
    solved,
    tiny_programme,
)
from tests.support.long import long_after
from tests.support.programme_oracle import optimum, replayed
from tests.support.shared import SHARED, needs_shared, violations

pytestmark = pytest.mark.usefixtures("compiled_annealing")

ROLLING = {"rolling": True}
SMALL = generate_programme("campaign-2x6x12-1")


def with_depot(left, *residuals, **fields):
    """A has this left until an overhaul, which takes two periods and clears the phase check."""
    data = one_squadron(*residuals, **fields)
    aircraft_of(data)[0]["visits"] = {"overhaul": left}
    visit = {"name": "overhaul", "station": "Depot", "periods": 2, "clears": ["phase"]}
    visit |= {"interval_hours": 1200, "early_periods": 2}
    return data | {"stations": {"Depot": {"docks": 1}}, "visits": [visit]}


@pytest.mark.parametrize("seed", long_after(8, range(24)))
def test_plans_obey_the_rules_and_optimal_means_what_the_independent_model_finds(seed):
    data = tiny_programme(seed, pins=seed % 5 == 0)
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
        elif best and method == "hsh":
            assert plan.shortfall_bound <= best[0] and plan.bound >= best[1]


@pytest.mark.parametrize("seed", range(100, 140))
def test_the_annealing_obeys_the_rules_and_the_counts_bound_what_it_finds(seed):
    fleet, deadline = Fleet.of(instance_from_json(tiny_programme(seed))), time.monotonic() + 600
    start = warm_start(fleet)
    # The judge has seen both, and would have raised.
    plan = annealed(fleet, start, deadline, effort=1)
    assert plan and plan.rank >= start.rank
    search, score = Search(fleet, deadline), Score(fleet.instance)
    assert search.bound(Goal(score, plan.unflown), 5, plan) >= score.value(plan)
    assert -search.bound(Goal(LeastShortfall(), None), 5, plan) <= plan.shortfall


@pytest.mark.long
@needs_shared
@pytest.mark.parametrize("method", ["auto", "afh1", "afh2", "cpsat", "hsh"])
def test_every_method_passes_the_referee_on_outside_programmes_even_in_a_hurry(method):
    sizes = "*" if method.startswith("afh") else "*-2x6x12-1"
    for path in sorted(SHARED.glob(f"programmes/{sizes}.json")):
        data = json.loads(path.read_text("utf-8"))
        assert not violations(data, solved(data, method, time_limit=1).to_json()), path.name


def test_auto_is_well_above_the_heuristics_and_near_its_bound():
    data = generate_programme("depot-3x6x12-1")
    plan = solved(data, time_limit=20)
    assert plan.gap <= 0.05 and not plan.shortfall_hours
    assert all(plan.objective > 1.05 * solved(data, each).objective for each in ("afh1", "afh2"))


@pytest.mark.parametrize("method", ["auto", "afh1"])
def test_an_aircraft_leaves_for_its_overhaul_by_its_date_and_needs_no_phase_check(method):
    data = with_depot({"due_period": 2}, 60, 200, 300, required=[40] * 8) | ROLLING
    row = row_of(solved(data, method), "A")
    assert [name for name, period in row.visits if period <= 2] == ["overhaul"]
    assert row.entries == () and sum(row.flown[4:]) > 0


def test_a_rolling_plan_leaves_no_aircraft_past_its_date_though_that_gains_no_score():
    data = with_depot({"due_period": 11}, 250, 200, 300, 100, required=[40] * 12) | ROLLING
    unaware = published(solved(one_squadron(250, 200, 300, 100, required=[40] * 12) | ROLLING))
    for each in (data, data | {"published": unaware}):
        ((_, period),) = row_of(solved(each), "A").visits
        assert period <= 11


def test_an_aircraft_that_is_back_from_its_overhaul_is_not_rushed():
    data = with_depot({"due_period": 1}, 20, 130, 200, 270, required=[40] * 8) | ROLLING
    flown = [sum(row.flown[3:]) for row in solved(data).aircraft]
    assert flown[0] <= 1.3 * max(flown[1:])


def test_a_visit_can_be_pinned():
    data = with_depot({"due_period": 3}, 200, 200, 300, required=[40] * 6)
    plan = solved(data | {"pins": [{"tail": "A", "period": 1, "visit": "overhaul"}]})
    assert row_of(plan, "A").visits == (PlannedVisit("overhaul", 1),)


def test_a_pin_before_a_visit_can_be_due_is_set_aside_by_name():
    data = with_depot({"due_period": 6}, 200, 200, 300, required=[40] * 6)
    plan = solved(data | {"pins": [{"tail": "A", "period": 1, "visit": "overhaul"}]})
    assert "A leaves for its overhaul in period 1" in messages(plan, "pin")[0]


def test_an_aircraft_near_its_life_limit_has_that_for_a_reason():
    data = one_squadron(200, 300, required=[40] * 4) | ROLLING
    aircraft_of(data)[0]["life_hours"] = 1.5
    row = row_of(solved(data), "A")
    assert sum(row.flown) <= 15 and "to its life limit" in next(iter(row.idle.values()))


@pytest.mark.long
def test_a_rolling_programme_is_flown_evenly_within_its_budget_and_holds_still():
    best = solved(SMALL | ROLLING | {"evenness_budget": 0})
    plan = solved(SMALL | ROLLING)
    assert plan.flyability.idle <= 0.03 and plan.flyability.swing <= 0.25
    assert plan.shortfall_hours <= best.shortfall_hours and plan.objective >= 0.97 * best.objective
    again = solved(SMALL | ROLLING | {"published": published(plan, min_gain=0.03)})
    assert [(r.entries, r.visits) for r in again.aircraft] == [
        (r.entries, r.visits) for r in plan.aircraft
    ]


def test_a_simulation_carries_visits_from_one_replan_to_the_next():
    data = with_depot({"due_period": 2}, 60, 200, 300, required=[40] * 4)
    run = Replication.start(
        extended(instance_from_json(data), 10, 4), Policy("afh1", 4, 10), Noise(0, (1, 0))
    )
    for _ in range(5):
        run = run.advanced()
    assert [period.available for period in run.lived] == [3, 2, 2, 3, 3]
    assert run.state.hours_to[1, 0] > 11_000
