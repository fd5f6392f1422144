from tests.support.wing import MONTHS, small_wing

MARCH = "--as-of", "2026-03-01"


def planned(tmp_path, **figures):
    home = small_wing(tmp_path, periods=MONTHS[:6], **figures)
    return home, home.json("replan", "--method", "auto", *MARCH)


def test_each_measure_is_traced_to_its_period_and_squadron_and_tested_by_replanning(tmp_path):
    home, plan = planned(tmp_path, station=90)
    found, shown = home.json("explain", *MARCH), home.ok("explain", *MARCH)
    banks = [
        (hours, period, row["name"])
        for row in plan["squadrons"]
        for period, hours in enumerate(row["bank_hours"], 1)
    ]
    assert tuple(found["plan"]["measures"]["squadron_bank"].values()) == min(banks)
    assert f"{min(banks)[0]} h" in shown
    assert all(limit["objective"] >= plan["objective"] for limit in found["limits"])
    assert "10% less flying: lowest bank" in shown
    assert found["remedies"] == []


def test_a_shortfall_comes_with_the_fewest_station_hours_that_remove_it(tmp_path):
    fleet = (
        "tail,squadron,residual_hours,residual_work\n101,Red,290,\n201,Blue,45,\n202,Blue,,100\n"
    )
    home, plan = planned(tmp_path, fleet=fleet, station=40)
    assert plan["status"] == "shortfall"
    # Blue's 45 h last into April, so 202 must be out late in that month: 100 hours in under two.
    [remedy] = home.json("explain", *MARCH)["remedies"]
    assert (remedy["docks"], remedy["proven"]) == (0, False)
    assert 50 < 40 + remedy["station_hours"] < 70
    assert "more station hours each month, and less may do" in home.ok("explain", *MARCH)


def test_the_live_wing_puts_a_shortfall_off_and_explain_says_why(tmp_path):
    fleet = (
        "tail,squadron,residual_hours,residual_work\n101,Red,290,\n201,Blue,100,\n202,Blue,,100\n"
    )
    home, plan = planned(tmp_path, fleet=fleet, station=34)
    blue = next(row for row in plan["squadrons"] if row["name"] == "Blue")
    assert [hours > 0 for hours in blue["shortfall_hours"][:3]] == [False, False, True]
    shown = home.ok("explain", *MARCH)
    assert "Blue is" in shown and "h short of 40.0 h in May 2026" in shown


def test_with_no_plan_there_is_nothing_to_explain(tmp_path):
    assert "Make one with `planner replan`" in small_wing(tmp_path).refused("explain", *MARCH)


def test_no_dock_is_offered_for_hours_that_a_squadron_has_no_days_left_to_fly(tmp_path):
    home, late = small_wing(tmp_path, wing="horizon = 3"), ("--as-of", "2026-03-30")
    home.ok("replan", *late)
    found = home.json("explain", *late)
    assert found["afresh"]["shortfall_hours"] > 0 and found["remedies"] == []
