import time
from dataclasses import replace
from random import Random

import pytest

from planner.model.sorties.judge import SortieJudge
from planner.model.sorties.problem import LimitLeft, LineJob
from planner.solvers import solve_sorties as solving
from planner.solvers.job import Findings
from planner.solvers.sorties.clerk import by_the_clerk
from planner.solvers.sorties.job import SortieFindings, SortieJob
from planner.solvers.sorties.search import improve_schedule
from planner.solvers.sorties.window import SortieWindow, solve_window
from tests.support.sorties import go, problem_of, tail


def searched(problem):
    judge, sent = SortieJudge(problem), []
    improve_schedule(SortieJob(problem, by_the_clerk(judge).duties, 0.5, 60), sent.append)
    return judge.verdict(sent[-1].duties)


def bunched():
    """Three tails each have two sorties left, and the line has one slot."""
    fleet = [tail(name, 5, LimitLeft("large", "minutes", 240, 3000)) for name in "123"]
    return problem_of(5, [go(day, aircraft=1 + (day > 2)) for day in range(5)], fleet)


def test_checks_that_come_due_together_are_staggered_where_the_clerk_loses_sorties():
    fleet = [tail(name, 4, LimitLeft("small", "minutes", 120, 3000)) for name in "123"]
    problem = problem_of(4, [go(2, aircraft=3), go(3, aircraft=2)], fleet)
    assert by_the_clerk(SortieJudge(problem)).uncovered == 2
    best = searched(problem)
    assert best.uncovered == 0
    assert sorted(job.start for own in best.duties for job in own.jobs)[:2] == [0, 1]


def test_the_last_hours_of_a_tail_are_kept_for_the_sortie_that_comes_first_in_priority():
    only = tail("1", 3, LimitLeft("phase", "minutes", 240))
    goes = [go(0, priority=2), go(1, priority=2), go(2, minutes=240, priority=1)]
    assert searched(problem_of(3, goes, [only])).open_seats == [1, 1, 0]


def test_two_checks_are_done_together_and_inside_a_stay():
    limits = LimitLeft("small", "days", 4, 90), LimitLeft("large", "minutes", 0, 3000)
    aircraft = tail("1", 5, *limits, absences={1: "stay", 2: "stay"})
    best = searched(problem_of(5, [go(4)], [aircraft]))
    assert best.duties[0].jobs == {LineJob(1, "large")} and best.uncovered == 0


def test_a_check_is_done_on_the_eve_of_its_date_even_if_no_sortie_needs_its_tail():
    fleet = [tail("1", 5, LimitLeft("small", "days", 2, 90)), tail("2", 5)]
    assert searched(problem_of(5, [go(0)], fleet)).duties[0].jobs == {LineJob(1, "small")}


def test_a_breakage_moves_no_other_tail_and_a_search_repeats():
    fleet = [tail(name, 4) for name in "1234"]
    problem = problem_of(4, [go(day, aircraft=2) for day in range(4)], fleet)
    before = searched(problem).duties
    assert searched(problem).duties == before
    broken = next(index for index, own in enumerate(before) if 1 in own.goes)
    fleet[broken] = tail("broken", 4, absences=dict.fromkeys(range(4), "down"))
    after = searched(replace(problem, aircraft=tuple(fleet), published=before, published_days=4))
    assert after.uncovered == 0
    assert all(before[i].goes <= after.duties[i].goes for i in range(4) if i != broken)


@pytest.mark.parametrize("seed", range(25))
def test_whatever_a_window_finds_obeys_the_judge_and_costs_no_more(seed):
    random, days = Random(seed), 9

    def aircraft(name):
        limits = (
            LimitLeft("small", "minutes", random.randint(-30, 400), 500),
            LimitLeft("large", "landings", random.randint(0, 8), 8),
            LimitLeft("large", "days", random.randint(-1, 6), 6),
            LimitLeft("quick", "minutes", random.randint(0, 200), 250),
            LimitLeft("phase", "minutes", random.randint(200, 1500), 9000),
        )
        away = {random.randrange(days): random.choice(["stay", "down", "away"]) for _ in range(2)}
        renewals = {day: ("phase", "small") for day in away if away[day] == "stay"}
        has = ("hoist",) * random.randint(0, 1)
        return tail(name, days, *limits, absences=away, renewals=renewals, has=has, milestones=(8,))

    goes = [
        go(day, start, random.choice([60, 150]), random.randint(1, 2), needs=needs)
        for day in range(days)
        for start, needs in ((60, ()), (600, ("hoist",)), (700, ()), (1380, ()))
        if random.random() < 0.5
    ]
    judge = SortieJudge(problem_of(days, goes, list(map(aircraft, "1234")), spares=1))
    now = by_the_clerk(judge)
    for first in (0, 2, 5):
        window = SortieWindow(sorted(random.sample(range(4), 3)), range(first, first + 4), 0.01)
        found = judge.verdict(solve_window(judge, now, window, time.monotonic() + 60).duties)
        assert found.cost <= now.cost
        now = found


@pytest.mark.parametrize("is_unsound", [False, True])
def test_the_clerks_rule_stands_in_for_a_solver_that_dies_or_breaks_a_rule(monkeypatch, is_unsound):
    problem = bunched()
    clerks = by_the_clerk(SortieJudge(problem))
    all_fly = tuple(replace(own, goes=frozenset(range(5))) for own in clerks.duties)
    findings = SortieFindings(duties=all_fly) if is_unsound else Findings(failure="it died")
    monkeypatch.setattr(solving, "work_on", lambda *_: iter([findings]))
    solved = solving.solve_sorties(problem, 5)
    assert solved.method == "clerk" and solved.verdict.cost <= clerks.cost
    assert ("broke a rule" if is_unsound else "it died") in solved.failure
