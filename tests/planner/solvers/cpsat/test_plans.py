from dataclasses import replace

import pytest

import planner
from benchmarks.generator import FAMILIES, generate
from planner.model.instance_file import instance_from_json
from planner.solvers.worker.process import stop_idle_workers
from tests.support.instances import messages, one_squadron, published, row_of, solved


def entries(plan):
    return {row.tail: row.entries for row in plan.aircraft}


@pytest.mark.parametrize("family", FAMILIES)
def test_auto_proves_its_plan_and_is_never_worse_than_a_heuristic(family):
    data = generate(f"{family}-3x8x12-1")
    plan = solved(data)
    assert plan.gap <= 1e-4
    assert plan.shortfall_bound == plan.shortfall_hours
    for other in (solved(data, "afh1"), solved(data, "afh2"), solved(data, "hsh", window=[2, 5])):
        assert (-plan.shortfall_hours, plan.bound) >= (-other.shortfall_hours, other.objective)


def test_a_proven_plan_is_the_same_every_time():
    first = solved(data := generate("bunched-4x18x12-1"))
    stop_idle_workers()
    assert first.status == "optimal"
    assert replace(solved(data), seconds=first.seconds) == first


def test_a_window_that_drains_the_fleet_is_undone_and_the_log_says_why():
    # Alone, the first window keeps A out of the station, and so has no fresh aircraft for the rush.
    data = one_squadron(30, 60, required=[30, 5, 90], tolerance={"lower": 1, "upper": 1})
    plan = solved(data, "hsh", window=1)
    assert not plan.shortfall_hours
    assert "The window of period 3 has no solution. Red is" in messages(plan, "backtrack")[0]
    assert "Undid period 1 and solved period 1 to period 3" in messages(plan, "backtrack")[-1]


def test_a_shortfall_is_proven_least_and_says_where_how_much_and_why():
    plan = solved(one_squadron(200, -150, required=[40, 70, 40]))
    assert (plan.status, plan.shortfall_hours, plan.shortfall_bound) == ("shortfall", 20, 20)
    assert messages(plan, "shortfall") == [
        "Red is 20.0 h short of 70.0 h in period 2: 1 of its 2 aircraft can fly, 50.0 h at most; "
        "1 in the station, with all station hours and docks used in period 1."
    ]


def test_flying_is_spread_toward_the_diagonal():
    plan = solved(one_squadron(120, 230, 290, required=[76]))
    flown = [row.flown[0] / 10 for row in plan.aircraft]
    assert flown == pytest.approx([32, 42, 2], abs=6)


def test_an_aircraft_is_left_on_a_sliver_only_for_a_reason_that_is_given():
    plan = solved(one_squadron(31, 200, required=[80]))
    assert messages(plan, "sliver") == [
        "A ends period 1 with only 1.0 h and stays out of the station: "
        "the wing's lowest availability needs it."
    ]


def test_with_nothing_new_the_published_plan_comes_back():
    plan = solved(data := generate("steady-3x8x12-2"))
    assert solved(data | {"published": published(plan)}).aircraft == plan.aircraft


def test_published_entries_give_way_only_to_a_gain_above_the_set_share():
    # With this seed AFH1 flies in full, so only the score can call for other entries.
    heuristic = solved(data := generate("steady-3x8x12-2"), "afh1")
    kept = solved(data | {"published": published(heuristic, min_gain=0.9)})
    moved = solved(data | {"published": published(heuristic)})
    assert entries(kept) == entries(heuristic) != entries(moved)
    assert moved.objective * 1.01 >= solved(data).objective > kept.objective * 1.01
    assert "because that gains" in messages(moved, "stability")[0]


def test_a_fixed_entry_holds_while_it_can_be_flown():
    fixed = [{"tail": "A", "period": 1}]
    assert row_of(solved(one_squadron(40, 200, 250, fixed_entries=fixed)), "A").entries == (1,)
    plan = solved(one_squadron(45, 200, 250, fixed_entries=fixed))
    assert messages(plan, "stability") == [
        "No longer fixed, as it cannot be flown: A enters in period 1."
    ]


def test_a_plan_says_what_its_pins_cost():
    data = one_squadron(70, 200, 250)
    pinned = solved(data | {"pins": [{"tail": "A", "period": 3}]})
    assert row_of(pinned, "A").entries == (3,)
    assert pinned.pin_cost.objective == solved(data).objective - pinned.objective > 0


def test_pins_that_cannot_hold_together_are_named_and_the_newest_gives_way():
    pins = [{"tail": "C", "period": 1, "hours": 0}, *({"tail": t, "period": 2} for t in "AB")]
    plan = solved(one_squadron(30, 35, 250, pins=pins))
    assert row_of(plan, "A").entries == (2,)
    assert messages(plan, "pin") == [
        "The pin is set aside: B enters in period 2; "
        "it cannot hold together with: A enters in period 2."
    ]


@pytest.mark.parametrize(
    "options",
    [{"method": "best"}, {"time_limit": -1}, {"window": 0}, {"method": "afh1", "window": 2}],
)
def test_an_option_that_makes_no_sense_is_refused(options):
    with pytest.raises(planner.InputError, match=list(options)[-1].replace("_", " ")):
        planner.solve(instance_from_json(one_squadron(100)), **options)


def test_a_shortfall_that_must_come_is_put_off_while_there_are_hours_to_fly():
    plan = solved(one_squadron(100, docks=0))
    assert plan.squadrons[0].shortfall == (0, 0, 201)
    assert "no dock is free" in messages(plan, "shortfall")[0]
