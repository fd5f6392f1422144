from itertools import accumulate

from benchmarks.generator import generate
from planner.model.instance_file import instance_from_json, instance_to_json
from tests.support.instances import messages, one_squadron, published, solved, tiny
from tests.support.oracle import replayed

# A's 100 hours must last until B is out, after period 3.
RUNNING_DRY = one_squadron(100, -100, required=[40] * 4, station_hours=[0, 0, 100, 0])
# Its station cannot replace the hours that it flies.
OVERLOADED = generate("heavy-2x18x5-4")


def short_so_far(plan):
    return list(accumulate(map(sum, zip(*(row.shortfall for row in plan.squadrons), strict=True))))


def worked(plan):
    return sum(sum(row.worked) for row in plan.aircraft)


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


def test_a_station_that_cannot_keep_up_is_kept_busy_for_a_little_of_the_score():
    once, rolling = solved(OVERLOADED), solved(OVERLOADED | {"rolling": True})
    assert worked(rolling) > worked(once)
    assert once.objective / 1.01 <= rolling.objective < once.objective
    assert (once.status, rolling.status) == ("optimal", "feasible")
    (message,) = messages(rolling, "station")
    assert message.endswith(
        f"That costs {1 - rolling.objective / once.objective:.2%} of the score."
    )


def test_a_station_with_hours_to_spare_costs_no_score():
    ample = {"station_hours": [hours + 200 for hours in OVERLOADED["station_hours"]]}
    plan = solved(OVERLOADED | ample | {"rolling": True})
    assert worked(plan) < 10 * sum(ample["station_hours"])
    assert plan.status == "optimal"


def test_the_next_replan_keeps_the_station_busy():
    first = solved(data := OVERLOADED | {"rolling": True})
    again = solved(data | {"published": published(first)})
    assert [row.entries for row in again.aircraft] == [row.entries for row in first.aircraft]


def test_the_station_is_kept_busy_past_the_published_periods():
    held = {"published": published(solved(OVERLOADED)) | {"periods": 1}}
    assert worked(solved(OVERLOADED | held | {"rolling": True})) > worked(solved(OVERLOADED | held))


def test_an_instance_file_says_whether_it_is_rolling():
    assert not instance_from_json(RUNNING_DRY).rolling
    assert instance_to_json(instance_from_json(RUNNING_DRY | {"rolling": True}))["rolling"]
