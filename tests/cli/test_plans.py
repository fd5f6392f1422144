import pytest

import service.draft
from tests.support.wing import small_wing

LOG = "date,tail,hours"


@pytest.fixture
def home(tmp_path):
    return small_wing(tmp_path)


def replan(home, day, *flags):
    return home.json("replan", "--as-of", f"2026-{day}", *flags)


def row_of(plan, tail):
    return next(row for row in plan["aircraft"] if row["tail"] == tail)


def test_a_stored_plan_reads_back_as_it_was_made(home):
    assert "planner replan" in home.refused("plan")
    assert replan(home, "03-01") == home.json("plan") == home.json("plan", 1)
    shown = home.ok("plan", "--squadron", "red")
    assert ("101" in shown, "201" in shown, "Mar 26" in shown) == (True, False, True)


def test_a_plan_for_a_past_date_never_replaces_a_later_one(home):
    later, earlier = replan(home, "04-10"), replan(home, "03-05")
    assert home.json("plan")["id"] == later["id"]
    assert home.json("plan", "--as-of", "2026-03-20")["id"] == earlier["id"]


def test_a_quiet_squadron_has_its_plan_stamped(home):
    home.ingest(LOG, "2026-03-02,102,1", "2026-03-14,202,1")
    assert replan(home, "03-16")["unconfirmed"] == {"Red": "hours unconfirmed since 2026-03-02"}
    assert "hours unconfirmed since 2026-03-02" in home.ok("plan")


@pytest.mark.parametrize("method", ["afh1", "auto"])
def test_with_nothing_new_the_plan_is_unchanged(tmp_path, method):
    home = small_wing(tmp_path, wing="horizon = 4")
    first, second = (replan(home, "03-10", "--method", method) for _ in range(2))
    assert (second["id"], second["aircraft"]) == (2, first["aircraft"])
    assert home.json("diff")["changes"] == []


def test_a_day_with_nothing_to_plan_from_is_refused(home):
    assert "no aircraft on record" in home.refused("replan", "--as-of", "2026-02-01")
    assert "cannot be planned" in home.refused("replan", "--as-of", "2040-01-01")
    assert "--time-limit" in home.refused("replan", "--time-limit", "nan")


def test_a_failed_replan_is_logged_and_leaves_the_last_plan_in_force(home, monkeypatch):
    def out_of_memory(*_, **__):
        raise MemoryError

    replan(home, "03-01")
    monkeypatch.setattr(service.draft, "solve_by_days", out_of_memory)
    assert home.run("replan", "--as-of", "2026-03-02").code == 1
    situation = home.situation("2026-03-02")
    assert (situation.alerts[0].kind, situation.version.id) == ("run_failed", 1)
    assert "failed: MemoryError" in home.ok("log")


def test_a_shortfall_is_a_plan_with_an_alert_and_shows_in_the_log(tmp_path):
    home = small_wing(tmp_path, required=200)
    assert replan(home, "03-01")["status"] == "shortfall"
    assert "shortfall" in {alert.kind for alert in home.situation("2026-03-01").alerts}
    assert "shortfall" in {event["kind"] for event in home.json("log")["runs"][0]["events"]}


def test_the_officers_pins_hold_until_they_are_freed(home):
    home.ok("pin", "102", "2026-04", "--hours", "7.5", "--as-of", "2026-03-01")
    home.ok("pin", "101", "May 2026", "--as-of", "2026-03-01")
    plan = replan(home, "03-01", "--method", "auto", "--time-limit", 10)
    assert (row_of(plan, "102")["flight_hours"][1], row_of(plan, "101")["entries"]) == (7.5, [3])
    assert plan["pin_cost"]["objective"] >= 0
    home.ok("unpin", "101")
    assert [pin["tail"] for pin in home.json("snapshot", "--as-of", "2026-03-01")["pins"]] == [
        "102"
    ]
    assert "has no pin" in home.refused("unpin", "101")


def test_pins_that_cannot_hold_together_are_named(home):
    today = "--as-of", "2026-03-01"
    home.ok("pin", "202", "2026-04", "--hours", 5, *today)
    home.ok("pin", "102", "2026-04", "--hours", 30, *today)
    message = home.refused("pin", "103", "2026-04", "--hours", 30, *today)
    assert "with 102 pinned to fly 30.0 h in April 2026." in message
    assert "on that day it still has 176.0 h" in home.refused("pin", "103", "2026-04", *today)
    assert "the plan runs from March 2026" in home.refused("pin", "103", "2027-04", *today)


def test_pinned_hours_that_cannot_be_flown_are_refused_with_the_limit(home):
    today = "--as-of", "2026-03-01"
    home.ok("aircraft", "down", "102", "--from", "2026-04-01", "--to", "2026-04-30")
    assert "it is down then" in home.refused("pin", "102", "2026-04", "--hours", 5, *today)
    assert "at most 50.0 h then" in home.refused("pin", "103", "2026-04", "--hours", 60, *today)


def test_an_overtaken_pin_raises_an_alert_and_stops_no_plan(home):
    home.ok("pin", "101", "2026-04", "--hours", 15, "--as-of", "2026-03-01")
    home.ingest(LOG, "2026-03-02,101,12")
    assert row_of(replan(home, "03-03"), "101")["flight_hours"][1] <= 8
    [alert] = [alert for alert in home.situation("2026-03-03").alerts if alert.kind == "pin"]
    assert "101" in alert.message


def test_a_wing_with_every_real_fleet_rule_is_planned_by_them(tmp_path):
    config = """
        [check]
        calendar_periods = 24
        early_hours = 5
        max_work_per_period = 110
        [squadrons.Blue.check]
        interval_hours = 200
    """
    home = small_wing(tmp_path, config, wing="horizon = 8")
    home.ok(
        "aircraft", "set", "103", "--due", "2026-06-10", "--reason", "card", "--as-of", "2026-03-01"
    )
    home.ok("aircraft", "down", "202", "--from", "2026-04-01", "--to", "2026-05-15")
    home.ingest("period,hours,docks", "2026-04,200,1")
    instance, plan = home.json("snapshot", "--as-of", "2026-03-10"), replan(home, "03-10")
    assert instance["squadrons"][0]["check"] == {"interval_hours": 200}
    assert (instance["docks"][:3], instance["check"]["early_hours"]) == ([3, 1, 3], 5)
    assert row_of(plan, "202")["flight_hours"][1] == 0
    assert row_of(plan, "103")["flight_hours"][3] <= 50 * 7 / 22
    assert row_of(plan, "203")["work_hours"][0] == 80.0
    assert "103 is due for its check on 10 Jun" in home.ok("plan")
