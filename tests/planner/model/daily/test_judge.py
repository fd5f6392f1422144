from dataclasses import replace

import pytest

from planner.model.daily import rules
from planner.model.daily.bound import best_objective, least_shortfall
from planner.model.daily.fleet import DayFleet
from planner.model.daily.judge import judge_days
from planner.model.judge import RuleError
from planner.solvers.daily.heuristics import first_come
from planner.solvers.daily.job import DayJob
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.search import plan_by_days
from planner.solvers.solve_by_days import solve_by_days
from tests.support.by_days import school


@pytest.fixture(scope="module")
def problem(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PLANNER_DATABASE_URL", raising=False)
        return school(tmp_path_factory.mktemp("school")).situation("2026-03-01").problem()


def spoilt(plan, change):
    flown, (day, aircraft, check) = plan.flown.copy(), plan.starts[0]
    starts = list(plan.starts)
    match change:
        case "later":
            starts[0] = day + 1, aircraft, check
        case "sooner":
            starts[0] = 1, aircraft, check
        case "on a Sunday":
            starts[0] = 0, aircraft, check
        case "flown in its dock":
            flown[day, aircraft] = 1
        case "nine hours in a day":
            flown[-1, flown[-1].argmax()] = 90
    return plan._replace(starts=tuple(starts), flown=flown)


@pytest.mark.parametrize(
    ("change", "fault"),
    [
        ("later", "waits at a limit while a dock is free"),
        ("sooner", "may give up only 2.0 h"),
        ("on a Sunday", "does not work then"),
        ("flown in its dock", "cannot fly its hours"),
        ("nine hours in a day", "cannot fly its hours"),
    ],
)
def test_a_plan_that_breaks_a_rule_is_refused(problem, change, fault):
    fleet = DayFleet(problem)
    plan = first_come(Pace(fleet)).plan.replay.plan
    judge_days(fleet, plan)
    with pytest.raises(RuleError, match=fault):
        judge_days(fleet, spoilt(plan, change))


@pytest.mark.parametrize("method", ["auto", "cpsat", "hsh", "afh1", "afh2"])
def test_a_new_rule_for_stays_is_one_function_and_holds_under_every_method(
    problem, method, monkeypatch
):
    def not_on_mondays(replay, aircraft, check, time):
        is_monday = replay.fleet.horizon.date_of(time.first).weekday() == 0
        return "the inspector is away on Mondays" if is_monday else None

    def weekdays():
        if method.startswith("afh"):
            plan = solve_by_days(problem, method).decisions
        else:
            # In this process, since the worker would not see the rule.
            plan_by_days(DayJob(problem, method, 2), (sent := []).append)
            plan = sent[-1].plan
        fleet = DayFleet(problem)
        judge_days(fleet, plan)
        return {fleet.horizon.date_of(day).weekday() for day, _, _ in plan.starts}

    assert 0 in weekdays()
    monkeypatch.setattr(rules, "ENTRY_RULES", [*rules.ENTRY_RULES, not_on_mondays])
    assert weekdays() == {1, 2, 3, 4}


def test_a_shortfall_is_called_unavoidable_only_where_no_dock_could_help(problem):
    [station] = problem.stations
    slow = replace(problem, stations=(replace(station, hours=(240,) * 3),))
    assert solve_by_days(slow, "afh1").plan.shortfall_hours > 0
    assert least_shortfall(DayFleet(slow)) == 0
    # Three aircraft at 100 h each leave 80 h of a squadron's 380, in each of three months.
    assert least_shortfall(DayFleet(replace(problem, max_flight_hours=1000))) == 2 * 3 * 800


def test_the_bound_from_a_poor_plan_holds_for_a_good_one_that_flies_as_much(problem):
    poor = first_come(Pace(DayFleet(problem))).plan
    plan_by_days(DayJob(replace(problem, evenness_budget=0), "auto", 3), (sent := []).append)
    good = judge_days(poor.fleet, sent[-1].plan)
    assert good.unflown <= poor.unflown
    assert poor.objective < good.objective <= best_objective(poor)
