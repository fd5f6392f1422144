import pytest

from planner.model.judge import RuleError
from planner.model.sorties.judge import SortieJudge
from planner.model.sorties.problem import Duties, LimitLeft, LineJob
from tests.support.sorties import go, problem_of, tail

LOW = LimitLeft("small", "minutes", 119, 600)
BY_DATE = LimitLeft("small", "days", 1, 30)


def duties(goes=(), spares=(), jobs=()) -> Duties:
    return Duties(frozenset(goes), frozenset(spares), frozenset(LineJob(*job) for job in jobs))


def judged(goes, aircraft, *all_duties):
    return SortieJudge(problem_of(8, goes, aircraft, spares=1)).verdict(all_duties)


@pytest.mark.parametrize(
    ("goes", "aircraft", "own", "fault"),
    [
        ([go(0, squadron="Blue")], tail("1", 8), duties([0]), "unfit"),
        ([go(0, needs=("hoist",))], tail("1", 8), duties([0]), "unfit"),
        ([go(0), go(0, 659)], tail("1", 8), duties([0, 1]), "turn"),
        ([go(0, 1380), go(1, 119)], tail("1", 8), duties([0, 1]), "turn"),
        ([go(0), go(0, 660, 181)], tail("1", 8), duties([0, 1]), "long_day"),
        ([go(0)], tail("1", 8, flown_minutes=181), duties([0]), "long_day"),
        ([go(1)], tail("1", 8, absences={1: "down"}), duties([0]), "down"),
        ([go(0)], tail("1", 8, LOW), duties([0]), "limit small"),
        ([go(1)], tail("1", 8, BY_DATE), duties([0]), "limit small"),
        ([go(7)], tail("1", 8), duties([0], jobs=[(4, "large")]), "in_check large"),
        ([go(0)], tail("1", 8), duties(jobs=[(5, "small")]), "cannot start"),
        ([go(0)], tail("1", 8), duties([0], spares=[0]), "spare"),
        ([go(0)], tail("1", 8, LOW), duties(spares=[0]), "spare"),
        ([go(0)], tail("1", 8, fixed_jobs=frozenset([LineJob(1, "small")])), duties(), "fixed"),
    ],
)
def test_a_schedule_that_breaks_a_rule_is_refused(goes, aircraft, own, fault):
    with pytest.raises(RuleError, match=fault):
        judged(goes, [aircraft], own)


def test_a_tail_may_fly_to_the_very_minute_of_its_turn_its_day_and_its_limit():
    aircraft = tail("1", 8, LimitLeft("small", "minutes", 300, 600))
    assert judged([go(0), go(0, 660, 180)], [aircraft], duties([0, 1])).uncovered == 0


def test_a_check_renews_what_it_clears_and_a_quick_one_does_so_before_the_days_flying():
    aircraft = tail("1", 8, LOW, LimitLeft("quick", "landings", 0, 10))
    own = duties([0], jobs=[(0, "large"), (2, "quick")])
    assert judged([go(2)], [aircraft], own).uncovered == 0


def test_one_tails_checks_share_a_slot_and_a_check_inside_a_stay_takes_none():
    both, one = duties(jobs=[(0, "large"), (0, "small")]), duties(jobs=[(1, "small")])
    in_a_dock = tail("2", 8, absences={1: "stay"})
    assert judged([], [tail("1", 8), in_a_dock], both, one).on_line == {0: 1, 1: 1}
    with pytest.raises(RuleError, match="2 aircraft are on the line on 2026-03-03"):
        judged([], [tail("1", 8), tail("2", 8)], both, one)
