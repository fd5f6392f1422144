"""What a live plan by days means for the hangar, through the real commands."""

import json
import runpy
import sys
from datetime import date

import pytest

from planner.solvers.worker import process
from tests.support.by_days import MARCH_1, fleet_with, school
from tests.support.missions import tasked_wing, tours
from tests.support.shared import SHARED, needs_shared
from tests.support.wing import Home, small_wing

AUTO = "--method", "auto", "--time-limit", 5


def row_of(plan, tail):
    return next(row for row in plan["aircraft"] if row["tail"] == tail)


def days_of(stay):
    return date.fromisoformat(stay["start"]), date.fromisoformat(stay["end"])


@pytest.mark.parametrize("method", ["auto", "afh1", "afh2"])
def test_a_two_day_check_costs_days_and_not_a_month(tmp_path, method):
    home = school(tmp_path)
    plan = home.json("replan", "--method", method, "--time-limit", 5, *MARCH_1)
    assert [row["flight_hours"] for row in plan["squadrons"]] == [[400] * 3] * 2
    stays = [days_of(stay) for row in plan["aircraft"] for stay in row["stays"] if stay["end"]]
    assert len(stays) >= 20 and max((end - start).days for start, end in stays) <= 5
    # 100 flies its last 20 h, has its check, and flies on, all in March.
    row = row_of(plan, "100")
    assert row["entries"][0] == row["exits"][0] == 1 and row["flight_hours"][0] > 100
    assert len(row["entries"]) > len(set(row["entries"]))
    status = home.json("status", *MARCH_1)
    assert status["alerts"] == []
    assert row_of(status, "100")["hours_to_fly"] == row["flight_hours"][0]


def test_an_engine_change_of_four_days_leaves_the_rest_of_its_month_to_fly(tmp_path):
    config = '[checks.engine]\nhours = 600\nstation = "Shop"\nduration_days = 4\n[stations.Shop]'
    home = small_wing(tmp_path, config, wing="horizon = 3", required=90)
    home.ingest("tail,check,date,hours left", "103,engine,2026-03-01,31")
    home.ok("pin", "103", "--on", "2026-04-01", "--check", "engine", *MARCH_1)
    row = row_of(home.json("replan", *AUTO, *MARCH_1), "103")
    assert days_of(row["stays"][0]) == (date(2026, 4, 1), date(2026, 4, 4))
    assert row["flight_hours"][1] > 25 and row["visits"] == [{"name": "engine", "period": 1}]


@pytest.mark.parametrize("method", ["auto", "afh1"])
def test_an_aircraft_that_is_due_on_a_saturday_flies_nothing_in_its_dock(tmp_path, method):
    fleet = fleet_with(150, 250).replace("residual_hours", "residual_hours,due")
    fleet = fleet.replace("100,Red,150", "100,Red,150,2026-05-02")
    home = small_wing(tmp_path, "[check]\ncalendar_periods = 24", wing="horizon = 5", fleet=fleet)
    row = row_of(home.json("replan", "--method", method, *MARCH_1), "100")
    start, end = days_of(row["stays"][0])
    assert start <= date(2026, 5, 1) and end >= date(2026, 5, 29) and not row["stays"][0]["waits"]
    assert row["flight_hours"][2] == 0


def test_a_mission_of_two_weeks_costs_two_weeks_at_home(tmp_path):
    home = tasked_wing(tmp_path, "Course,2026-04-06,2026-04-20,1,30,,pod,")
    plan = home.json("replan", *AUTO, *MARCH_1)
    [(tail, *tour)] = tours(plan)
    row = row_of(plan, tail)
    assert tour == ["Course", "2026-04-06", "2026-04-20"] and row["missions"][:3] == [
        None,
        "Course",
        None,
    ]
    assert row["mission_hours"][:3] == [0, 15, 0] and row["flight_hours"][1] > 15 + 3


def test_an_aircraft_that_waits_for_a_dock_is_not_available(tmp_path):
    home = small_wing(
        tmp_path, "[station]\ndocks = 1", wing="horizon = 2", fleet=fleet_with(0, 200)
    )
    plan = home.json("replan", *MARCH_1)
    assert [row["available"][0] for row in plan["squadrons"]] == [1, 1]
    first, second = sorted(row_of(plan, tail)["stays"][0]["start"] for tail in ("100", "200"))
    # 320 h of work at 200 h a month end on 20 April, and the dock takes the next on the 21st.
    assert (first, second) == ("2026-03-02", "2026-04-21")


@pytest.mark.parametrize("trouble", ["crash", "no time"])
def test_with_no_solver_an_overloaded_wing_flies_no_less_than_first_come(
    tmp_path, monkeypatch, trouble
):
    process.stop_idle_workers()
    if trouble == "crash":
        monkeypatch.setattr(process, "COMMAND", (sys.executable, "-c", "raise SystemExit(3)"))
    home = school(tmp_path, station=120)
    plan = home.json("replan", "--method", "auto", "--time-limit", 0.001, *MARCH_1)
    # The station can do five checks a month, and the last ends too late to be flown out.
    flown = sum(sum(row["flight_hours"]) for row in plan["squadrons"])
    assert 330 + 100 * 13 <= flown <= 330 + 100 * 15
    assert "fallback" in {event["kind"] for event in plan["events"]}


def test_made_again_with_nothing_new_the_plan_is_the_same(tmp_path):
    home = school(tmp_path)
    before, after = (home.json("replan", *AUTO, *MARCH_1) for _ in range(2))
    assert after["aircraft"] == before["aircraft"]


def test_a_downtime_moves_no_stay_that_can_still_be_flown_to(tmp_path):
    home = small_wing(tmp_path, wing="horizon = 8", required=60, station=400)
    before = home.json("replan", *AUTO, *MARCH_1)
    home.ok("aircraft", "down", "103", "--from", "2026-03-09", "--to", "2026-03-13")
    after = home.json("replan", *AUTO, *MARCH_1)
    assert [row["stays"] for row in after["aircraft"]] == [r["stays"] for r in before["aircraft"]]


def test_the_hangar_is_used_before_it_shuts_so_that_no_aircraft_waits_past_its_date(tmp_path):
    config = "[check]\ncalendar_periods = 24\nearly_periods = 3\nwork_hours = 100"
    fleet = "tail,squadron,residual_hours,due\n101,Red,280,2026-06-15\n102,Red,290,\n201,Blue,290,"
    home = small_wing(tmp_path, config, wing="horizon = 6", fleet=fleet)
    shut = (f"2026-{month:02},200,3" for month in (5, 6, 7))
    home.ingest("period,hours,closed docks", *shut, flags=MARCH_1)
    [stay] = row_of(home.json("replan", *AUTO, *MARCH_1), "101")["stays"]
    assert date(2026, 4, 24) <= days_of(stay)[1] <= date(2026, 4, 30)


@needs_shared
@pytest.mark.long
@pytest.mark.parametrize("name", ["school", "bunched", "engines", "airline"])
def test_the_outside_referee_finds_the_short_wings_flown_and_better_than_its_baseline(
    tmp_path, name
):
    folder, referee = (
        SHARED / "short" / name,
        runpy.run_path(SHARED / "tools" / "calendar_referee.py"),
    )
    wing, home = referee["Wing"](folder), Home(tmp_path)
    home.ok(
        "init", *folder.glob("*.csv"), "--config", folder / "planner.toml", "--as-of", wing.start
    )
    plan = json.loads(home.ok("replan", "--time-limit", 30, "--as-of", wing.start, "--json"))
    ours, baseline = (referee["judge"](wing, each) for each in (plan, referee["first_come"](wing)))
    assert ours["violations"] == [] and ours["flown"] >= 0.995
    assert ours["parked"] <= baseline["parked"]
    assert not any(stay["waits"] for row in plan["aircraft"] for stay in row["stays"])
    if name != "airline":
        assert ours["given_up"] <= 0.03 and ours["lowest_bank"] >= 1.1 * baseline["lowest_bank"]


def test_the_due_list_has_each_aircraft_flown_out_on_the_eve_of_its_stay(tmp_path):
    home = school(tmp_path)
    home.ok("replan", *AUTO, *MARCH_1)
    items = home.json("due", *MARCH_1)["items"]
    flown_out = [item for item in items if not item["stay"]["given_up_hours"]]
    assert len(flown_out) >= 3
    for item in flown_out:
        gap = date.fromisoformat(item["stay"]["start"]) - date.fromisoformat(item["forecast_date"])
        assert gap.days == 1, item


def test_a_check_that_is_not_released_on_its_day_raises_an_alert(tmp_path):
    home = small_wing(tmp_path, wing="horizon = 3")
    end = row_of(home.json("replan", *MARCH_1), "203")["stays"][0]["end"]
    on_its_day, later = (home.json("status", "--as-of", day) for day in (end, "2026-03-31"))
    assert "work_overrun" not in {alert["kind"] for alert in on_its_day["alerts"]}
    late = f"203 was to be released on {int(end[-2:])} Mar"
    assert any(late in each["message"] for each in later["alerts"])


def test_a_pinned_stay_takes_no_hours_from_one_that_must_go_in_before_it(tmp_path):
    config = (
        "[check]\ncalendar_periods = 24\nwork_hours = 150\nearly_hours = 20\n[station]\ndocks = 2"
    )
    fleet = "tail,squadron,residual_hours,due\n101,Red,200,2026-03-20\n102,Red,290,\n201,Blue,20,"
    home = small_wing(tmp_path, config, wing="horizon = 3", fleet=fleet + "\n202,Blue,250,")
    home.ok("pin", "201", "--on", "2026-03-23", *MARCH_1)
    plan = home.json("replan", *AUTO, *MARCH_1)
    first, pinned = (row_of(plan, tail)["stays"][0] for tail in ("101", "201"))
    assert not first["waits"] and pinned["start"] == "2026-03-23" and first["end"] < pinned["end"]


def test_the_dashboard_draws_every_stay_in_its_place_where_they_are_too_many_to_name(tmp_path):
    home = school(tmp_path, "[solver]\nmethod = 'afh1'")
    home.ok("replan", *MARCH_1)
    lane = next(line for line in home.ok("status", *MARCH_1).splitlines() if "Dock 1" in line)
    assert not any(tail in lane for tail in ("100", "101", "102")) and len(lane.split()) > 6
