import pytest

from benchmarks.generator import generate
from planner.model.instance_file import instance_from_json
from planner.model.to_json import instance_to_json
from tests.support.instances import messages, one_squadron, published, row_of, solved, tiny
from tests.support.oracle import replayed

ROLLING = {"rolling": True}
TOLERANT = {"tolerance": {"lower": 0.95, "upper": 1.05}}
# A's 100 hours must last until B is out, after period 3.
RUNNING_DRY = one_squadron(100, -100, required=[40] * 4, station_hours=[0, 0, 100, 0])
# With this seed the station cannot replace the hours flown, yet the best score leaves it idle.
OVERLOADED = generate("heavy-2x18x5-4")
IN_FULL = OVERLOADED | {"tolerance": {"lower": 1, "upper": 1.05}}


def worked(plan):
    return sum(sum(row.worked) for row in plan.aircraft)


def test_a_plan_made_once_cuts_the_flying_early_for_its_score():
    plan = solved(RUNNING_DRY)
    assert plan.squadrons[0].shortfall == (0, 200, 0, 0)
    assert plan.objective == plan.bound


def test_a_rolling_plan_flies_while_it_can_and_says_what_that_costs():
    plan = solved(RUNNING_DRY | ROLLING)
    assert plan.squadrons[0].shortfall == (0, 0, 200, 0)
    assert (plan.objective, plan.bound) == (85, 95)
    assert messages(plan, "postponed") == [
        "20.0 h of the shortfall are put off, from period 2 on, since they may yet be flown. "
        "That costs 10.5% of the score."
    ]


@pytest.mark.long
@pytest.mark.soak
def test_rolling_keeps_the_rules_and_the_least_shortfall_and_says_what_it_gives_up():
    gave_up = 0
    for seed in range(100, 140):
        data = tiny(seed, real_fleet=True)
        once, rolling = solved(data), solved(data | ROLLING)
        assert replayed(data, rolling.to_json()) == (rolling.shortfall_hours, rolling.objective)
        assert rolling.shortfall_hours == once.shortfall_hours
        if rolling.objective < rolling.bound / 1.001:
            assert any(messages(rolling, kind) for kind in ("postponed", "evenness", "station"))
            gave_up += 1
    assert gave_up


def test_a_rolling_plan_flies_the_whole_requirement_where_a_plan_made_once_flies_95_percent():
    data = one_squadron(100, 200, 300) | TOLERANT
    assert solved(data).squadrons[0].flown == (380, 380, 380)
    plan = solved(data | ROLLING)
    assert (plan.squadrons[0].flown, plan.dip_hours) == ((400, 400, 400), 0)
    # The bound is among plans that fly as much.
    assert plan.bound == solved(data | {"tolerance": {"lower": 1, "upper": 1.05}}).objective


def test_a_plan_that_dips_into_the_tolerance_says_where_and_why():
    plan = solved(one_squadron(300, required=[40, 52, 40]) | TOLERANT | ROLLING)
    assert (plan.squadrons[0].dip, plan.shortfall_hours) == ((0, 20, 0), 0)
    (message,) = messages(plan, "dip")
    assert "2.0 h" in message and "period 2" in message and "Red" in message


@pytest.mark.parametrize("name", ["steady-3x8x12-1", "bunched-3x8x12-2", "spare-3x8x12-1"])
def test_a_rolling_plan_is_flown_evenly_for_at_most_its_budget(name):
    plan = solved(generate(name) | ROLLING)
    measures = plan.flyability
    assert (measures.flown, measures.scraps) == (1, 0)
    assert measures.idle <= 0.02 and measures.swing <= 0.25 and measures.surplus <= 1.15
    assert plan.objective >= 0.97 * plan.bound


def test_with_no_budget_only_the_evenness_that_is_free_is_taken():
    plan = solved(generate("steady-3x8x12-1") | ROLLING | {"evenness_budget": 0})
    assert plan.status == "optimal" and plan.flyability.swing <= 0.25


def test_an_aircraft_with_few_hours_left_is_flown_out_and_not_parked():
    data = one_squadron(49, 150, 225, 300, required=[60] * 12) | ROLLING
    row = row_of(solved(data), "A")
    assert all(row.flown[: row.entries[0]]) and row.entries[0] <= 6


def test_an_aircraft_that_is_due_by_date_does_not_take_its_mates_hours():
    data = one_squadron(140, 150, 200, 250, 300, required=[50] * 6) | ROLLING
    data["squadrons"][0]["aircraft"][0]["due_period"] = 3
    plan = solved(data)
    assert plan.objective >= 0.97 * plan.bound
    flown = [row.flown[:3] for row in solved(data | {"evenness_budget": 0.1}).aircraft]
    assert max(flown[0]) <= 250 and min(map(min, flown)) >= 50


def test_each_tail_gets_the_least_hours_that_are_set():
    data = one_squadron(120, 130, 140, 300, required=[60] * 4) | ROLLING
    assert min(min(row.flown) for row in solved(data).aircraft) < 120
    plan = solved(data | {"min_flight_hours": 12})
    assert min(min(row.flown) for row in plan.aircraft) >= 120


def test_an_aircraft_that_is_left_idle_has_a_reason():
    plan = solved(one_squadron(1, 300, docks=0) | ROLLING)
    assert set(row_of(plan, "A").idle.values()) == {
        "its last 1.0 h must last through period 3: no dock is free"
    }
    assert row_of(plan, "B").idle == {}


def test_a_station_that_cannot_keep_up_is_kept_busy_for_a_little_of_the_score():
    once, rolling = solved(IN_FULL), solved(IN_FULL | ROLLING)
    assert worked(rolling) > worked(once)
    assert 0.97 * once.objective <= rolling.objective < once.objective
    assert (once.status, rolling.status) == ("optimal", "feasible")
    cost = f"costs {1 - rolling.objective / once.objective:.2%} of the score."
    assert messages(rolling, "evenness")[0].endswith(cost)


def test_an_overloaded_station_is_not_left_idle_next_period_even_if_that_is_past_the_budget():
    # Its check in hand is all but done after period 1, and one more aircraft can be flown out.
    data = one_squadron(-110, 40, 280, 290, 300, required=[100] * 3, docks=2) | ROLLING
    data["check"]["work_hours"], data["station_hours"] = 320, [100] * 3
    plan = solved(data)
    assert row_of(plan, "B").entries == (1,)
    assert sum(row.worked[1] for row in plan.aircraft) == 1000
    assert solved(data | {"evenness_budget": 0}).objective > plan.objective * 1.03
    assert "90.0 h more of its time" in messages(plan, "station")[0]


def test_a_station_with_hours_to_spare_does_no_checks_that_the_flying_does_not_need():
    data = generate("spare-3x8x12-1")
    once, rolling = solved(data), solved(data | ROLLING)
    assert worked(rolling) < worked(once)
    assert rolling.flyability.surplus <= 1.15 < once.flyability.surplus


def test_the_next_replan_keeps_the_station_busy():
    first = solved(data := OVERLOADED | ROLLING)
    again = solved(data | {"published": published(first)})
    assert [row.entries for row in again.aircraft] == [row.entries for row in first.aircraft]


def test_the_station_is_kept_busy_past_the_published_periods():
    held = {"published": published(solved(OVERLOADED)) | {"periods": 1}}
    assert worked(solved(OVERLOADED | held | ROLLING)) > worked(solved(OVERLOADED | held))


def test_an_instance_file_says_whether_it_is_rolling():
    assert not instance_from_json(RUNNING_DRY).rolling
    assert instance_to_json(instance_from_json(RUNNING_DRY | ROLLING))["rolling"]
