from itertools import accumulate

from planner.model.instance_file import instance_from_json, instance_to_json
from tests.support.instances import messages, one_squadron, solved, tiny
from tests.support.oracle import replayed

# A's 100 hours must last until B is out, after period 3.
RUNNING_DRY = one_squadron(100, -100, required=[40] * 4, station_hours=[0, 0, 100, 0])


def short_so_far(plan):
    return list(accumulate(map(sum, zip(*(row.shortfall for row in plan.squadrons), strict=True))))


def test_a_plan_made_once_cuts_the_flying_early_for_its_score():
    plan = solved(RUNNING_DRY)
    assert plan.squadrons[0].shortfall == (0, 200, 0, 0)
    assert plan.objective == plan.bound


def test_a_rolling_plan_flies_while_it_can_and_says_what_that_costs():
    plan = solved(RUNNING_DRY | {"rolling": True})
    assert plan.squadrons[0].shortfall == (0, 0, 200, 0)
    assert (plan.objective, plan.bound) == (85, 95)
    assert messages(plan, "postponed") == [
        "20.0 h of the shortfall are put off, from period 2 on, since they may yet be flown. "
        "That costs 10.5% of the score."
    ]


def test_rolling_keeps_the_rules_and_never_adds_to_the_shortfall_so_far():
    put_off = 0
    for seed in range(100, 140):
        data = tiny(seed, real_fleet=True)
        once, rolling = solved(data), solved(data | {"rolling": True})
        assert replayed(data, rolling.to_json()) == (rolling.shortfall_hours, rolling.objective)
        assert all(a <= b for a, b in zip(short_so_far(rolling), short_so_far(once), strict=True))
        assert rolling.objective == once.objective or messages(rolling, "postponed")
        put_off += rolling.objective < once.objective
    assert put_off


def test_an_instance_file_says_whether_it_is_rolling():
    assert not instance_from_json(RUNNING_DRY).rolling
    assert instance_to_json(instance_from_json(RUNNING_DRY | {"rolling": True}))["rolling"]
