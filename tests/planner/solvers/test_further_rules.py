"""A rule that is added by the documented recipe holds on every kind of wing, under every method."""

import math
import sys
from collections import Counter
from itertools import pairwise

import pytest

from benchmarks.generator import generate
from benchmarks.programme_generator import generate_programme
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.judge import RuleError
from planner.model.schedule import Schedule
from planner.solvers.starts import annealed
from planner.solvers.tails.plans import warm_start
from planner.solvers.worker import process
from tests.support import further_rules
from tests.support.instances import aircraft_of, messages, one_squadron, solved

pytestmark = pytest.mark.usefixtures("compiled_annealing")

WORKER = (
    "from tests.support.further_rules import add_both; add_both(); "
    "from planner.solvers.worker.main import main; main()"
)


def plain():
    """A and B are all but flown out, and the station has its hours for both in period 2."""
    wing = one_squadron(15, 20, 250, 300, required=[40, 90, 60, 90], docks=2)
    return wing | {"station_hours": [0, 200, 100, 100]}


def programme():
    """D is due for an overhaul as A and B are due for their phase checks."""
    wing, visit = plain(), {"name": "overhaul", "station": "Depot", "periods": 1}
    aircraft_of(wing)[3]["visits"] = {"overhaul": {"due_period": 1}}
    return wing | {"stations": {"Depot": {"docks": 1}}, "visits": [visit]}


def deployments():
    """One tail would serve both periods of the mission, and so fly 80 h in them."""
    return plain() | {
        "missions": [{"name": "Baltic", "first": 3, "last": 4, "aircraft": 1, "hours": 40}]
    }


WINGS = pytest.mark.parametrize("wing", [plain, programme, deployments])


def most_departures(plan):
    periods = (t for row in plan.aircraft for t in (*row.entries, *(v.period for v in row.visits)))
    return max(Counter(periods).values(), default=0)


def most_in_two_periods(plan):
    return max(map(sum, (pair for row in plan.aircraft for pair in pairwise(row.flown))))


def keeps_both(plan):
    is_rested = most_in_two_periods(plan) <= further_rules.MOST_IN_TWO_PERIODS
    return is_rested and most_departures(plan) <= 1


def flown(plan):
    return sum(sum(squadron.flown) for squadron in plan.squadrons) / 10


@pytest.fixture(scope="module")
def worker_with_the_rules():
    process.stop_idle_workers()
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(process, "COMMAND", (sys.executable, "-c", WORKER))
        yield
    process.stop_idle_workers()


@pytest.fixture
def with_the_rules(worker_with_the_rules):
    further_rules.add_both()
    yield
    further_rules.remove_both()


@WINGS
def test_without_the_rules_each_of_these_wings_breaks_both(wing):
    plan = solved(wing(), "afh1")
    assert most_departures(plan) > 1
    assert most_in_two_periods(plan) > further_rules.MOST_IN_TWO_PERIODS


@WINGS
@pytest.mark.parametrize("rolling", [False, True])
@pytest.mark.parametrize("method", ["auto", "cpsat", "hsh", "afh1", "afh2"])
def test_every_method_keeps_the_rules_and_still_flies(wing, method, rolling, with_the_rules):
    plan = solved(wing() | {"rolling": rolling}, method, time_limit=10)
    assert keeps_both(plan)
    assert not messages(plan, "solver")
    assert flown(plan) >= 0.7 * 280
    if method in ("auto", "cpsat") and not rolling:
        assert plan.proven


@WINGS
def test_windows_that_each_keep_a_rule_give_no_plan_that_breaks_it_between_them(
    wing, with_the_rules
):
    plan = solved(wing(), "hsh", window=1)
    assert keeps_both(plan) and not messages(plan, "solver")


@WINGS
def test_the_fallback_for_a_crashed_worker_keeps_the_rules(wing, with_the_rules, monkeypatch):
    process.stop_idle_workers()
    monkeypatch.setattr(process, "COMMAND", (sys.executable, "-c", "import os; os._exit(9)"))
    plan = solved(wing())
    assert plan.solver_failed and keeps_both(plan)
    assert flown(plan) >= 0.7 * 280


@pytest.mark.parametrize("data", [generate("steady-2x8x6-1"), generate_programme("depot-2x8x6-1")])
def test_a_heuristic_gives_the_hours_that_one_tail_may_not_fly_to_others(data, with_the_rules):
    plan = solved(data, "afh1")
    required = sum(sum(squadron["required_hours"]) for squadron in data["squadrons"])
    assert keeps_both(plan) and flown(plan) >= 0.9 * required


def test_the_annealing_hands_over_no_plan_that_the_judge_refuses(with_the_rules):
    # It always flies the requirement, which takes 100 h of the one aircraft in two periods.
    fleet = Fleet.of(instance_from_json(one_squadron(300, required=[50, 50])))
    assert annealed(fleet, warm_start(fleet), math.inf, effort=0.1) is None


def test_a_heuristic_that_breaks_a_built_in_rule_is_not_passed_over_in_silence(monkeypatch):
    fleet = Fleet.of(instance_from_json(plain()))
    fine = warm_start(fleet).schedule
    overflown = Schedule(fine.flown + 10_000, fine.worked, fine.sent_in)
    monkeypatch.setattr("planner.solvers.tails.plans.plain_pass", lambda *_: overflown)
    with pytest.raises(RuleError, match="cannot fly its hours"):
        warm_start(fleet)
