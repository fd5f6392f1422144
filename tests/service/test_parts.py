"""The plan, the schedule and the alerts keep to the checks of parts."""

from datetime import date

from tests.support.parts import CHECKS, ENGINES, engine_wing, part_due

MARCH_2 = "2026-03-02"
ON_THE_LINE = CHECKS.replace("duration_days = 4", "line_days = 3")


def alerts(home, kind, day):
    found = home.json("status", "--as-of", day)["alerts"]
    return [alert["message"] for alert in found if alert["kind"] == kind]


def test_an_engine_at_its_life_limit_is_changed_and_its_aircraft_flies_on(tmp_path):
    engines = [*ENGINES, "E5,engine,201,2026-03-01,1,2980,", "E6,engine,201,2026-03-01,2,2950,"]
    home = engine_wing(tmp_path, engines=engines, required=60)
    plan = home.json("replan", "--as-of", MARCH_2)
    rows = {row["tail"]: row for row in plan.get("plan", plan)["aircraft"]}
    for tail, positions, life in ("102", [None], 30), ("201", ["1", "2"], 50):
        changes = [stay for stay in rows[tail]["stays"] if stay["check"] == "engine life"]
        assert [stay["position"] for stay in changes] == positions
        for stay in changes:
            days = date.fromisoformat(stay["end"]) - date.fromisoformat(stay["start"])
            assert (days.days + 1, stay["station"]) == (4, "Line")
        assert sum(rows[tail]["flight_hours"]) > 2 * life

    # The one spare goes to the engine that has least left.
    items = part_due(home, MARCH_2)
    assert [items[s, "engine life"]["spare"] for s in ("E5", "E3", "E6")] == ["E9", None, None]
    assert items["E3", "engine life"]["change_days"] == 4
    assert items["E3", "engine life"]["stay"]["check"] == "engine life"

    # The change itself ends a stay for it, and the plan asks for no second one.
    home.ok("aircraft", "induct", "102", "--check", "engine life", "--as-of", "2026-03-03")
    home.ok("part", "swap", "E3", "E9", "--as-of", "2026-03-06")
    assert home.state("2026-03-09").aircraft["102"].away is None
    plan = home.json("replan", "--as-of", "2026-03-09")
    [row] = [row for row in plan.get("plan", plan)["aircraft"] if row["tail"] == "102"]
    assert "engine life" not in [stay["check"] for stay in row["stays"]]


def test_an_alert_asks_for_the_change_and_says_whether_the_shelf_has_one(tmp_path):
    home = engine_wing(tmp_path)
    home.ingest("date,tail,hours", *(f"2026-03-0{day},102,7.8" for day in (2, 3, 4, 5)))
    [alert] = alerts(home, "overdue", "2026-03-06")
    assert alert.startswith("102 is past engine life of E3 (by 1.2 h), and must not fly.")
    assert "takes 4 days, and the shelf has E9 (2900.0 h left)" in alert
    assert "`planner part swap E3 E9`" in alert
    assert "never done" in home.refused("aircraft", "done", "102", "engine life")

    home.ok("part", "fit", "E9", "201", "--as-of", "2026-03-06")
    [alert] = alerts(home, "overdue", "2026-03-06")
    assert "the shelf has no engine with more life left" in alert
    lacking = "No engine is on record on 202 and 203"
    assert any(lacking in alert for alert in alerts(home, "unknown", "2026-03-06"))
    home.ok("part", "fit", "N1", "102", "--kind", "engine", "--position", "2", "--as-of", MARCH_2)
    short = "Of the usual 2, at least one engine is missing on 103."
    assert any(short in alert for alert in alerts(home, "unknown", "2026-03-06"))


def test_the_schedule_keeps_to_each_engine_and_gives_a_change_its_days(tmp_path):
    fleet = "tail,squadron,residual_hours\n101,Red,200\n201,Blue,200"
    engines = "E1,engine,101,2026-03-01,left,2995,", "E2,engine,101,2026-03-01,right,100,"
    home = engine_wing(tmp_path, ON_THE_LINE, engines, fleet=fleet)
    figures = "--check", "wash", "--hours", "3", "--reason", "card", "--as-of", "2026-03-01"
    home.ok("part", "set", "E2", *figures)
    days = "Mon", "Tue", "Wed", "Thu", "Fri"
    home.ingest("weekday,squadron,name,start,hours", *(f"{day},Red,Nav,09:00,2" for day in days))
    home.ok("replan", "--as-of", MARCH_2)
    schedule = home.json("reschedule", "--as-of", MARCH_2, "--time-limit", "3")

    jobs = {(job["check"], job["serial"]): job for job in reversed(schedule["checks"])}
    change, wash = jobs["engine life", "E1"], jobs["wash", "E2"]
    assert (change["position"], change["line_days"]) == ("left", 3)
    flown = [sortie["date"] for sortie in schedule["sorties"] if sortie["tail"] == "101"]
    assert sum(day < change["start"] for day in flown) <= 5 // 2
    assert sum(day < wash["start"] for day in flown) <= 3 // 2
    assert not any(change["start"] <= day <= change["end"] for day in flown)
    assert len(flown) == 10 - 3


def test_only_a_serviceable_part_with_more_life_left_is_a_spare(tmp_path):
    engines = "E3,engine,102,2026-03-01,,2988,", "S1,engine,,2026-03-01,,2975,"
    home = engine_wing(tmp_path, engines=engines, required=60)
    home.ok("replan", "--as-of", MARCH_2)
    [alert] = [each for each in alerts(home, "check_due", MARCH_2) if "E3" in each]
    assert "the shelf has S1 (25.0 h left)" in alert
    assert "so it counts on another engine being found" in alert

    home.ok("part", "mark", "S1", "scrapped", "--as-of", "2026-03-03")
    items = part_due(home, "2026-03-03")
    assert items["E3", "engine life"]["spare"] is None
    assert ("S1", "engine life") not in items
    assert "S1 is scrapped" in home.refused("part", "swap", "E3", "S1", "--as-of", "2026-03-04")
    home.ok("undo", home.last_import())
    home.ok("part", "swap", "E3", "S1", "--as-of", "2026-03-04")
    assert part_due(home)["S1", "engine life"]["spare"] is None


def test_an_aircraft_is_down_while_an_engine_is_off(tmp_path):
    home = engine_wing(tmp_path)

    def down(day):
        return [(each.tail, each.reason) for each in home.state(day).downtimes]

    home.ok("replan", "--as-of", MARCH_2)
    home.ok("reschedule", "--as-of", MARCH_2, "--days", "5", "--time-limit", "1")
    both = home.ok("part", "swap", "E1", "E4", "--as-of", MARCH_2)
    assert "101: engine life (left)" in both
    assert "103: engine life" in both
    home.ok("part", "remove", "E2", "--as-of", "2026-03-03")
    assert (down(MARCH_2), down("2026-03-03")) == ([], [("101", "engine removed")])
    assert not any("left the wing" in each for each in alerts(home, "schedule", "2026-03-03"))
    schedule = home.json("reschedule", "--as-of", "2026-03-03", "--days", "3", "--time-limit", "1")
    assert "101" not in {sortie["tail"] for sortie in schedule["sorties"]}

    assert "101 has E4 (left)" in home.refused("part", "fit", "E9", "101", "--as-of", "2026-03-06")
    home.ok("part", "fit", "E9", "101", "--position", "right", "--as-of", "2026-03-06")
    assert down("2026-03-06") == []
    home.ok("undo", home.last_import())
    home.ok("aircraft", "up", "101", "--as-of", "2026-03-09")
    assert down("2026-03-09") == []


def test_a_new_part_counts_from_new_and_a_slip_in_its_total_is_doubted(tmp_path):
    home = engine_wing(tmp_path)
    home.ingest("date,tail,hours", *(f"2026-03-0{day},102,7.8" for day in (2, 3, 4, 5)))
    home.ok("part", "fit", "N1", "--instead-of", "E3", "--total-hours", 0, "--as-of", "2026-03-09")
    home.ingest("date,tail,hours", "2026-03-10,102,2", name="later.csv")
    item = part_due(home)["N1", "hot section"]
    assert (item["hours_left"], item["unknown"]) == (398, ["date"])
    [alert] = alerts(home, "flown_past", "2026-03-16")
    assert alert.startswith(
        "102 flew on 5 Mar past the engine life of E3, which came off on 9 Mar."
    )

    slip = home.ok("part", "set", "E1", "--total-hours", "100", "--reason", "card")
    assert "100.0 h in all is far from the 1000.0 h on record for E1" in slip
    assert home.ok("status").count("engine life at 3000 h") <= 1
    assert "engine life (left) at" not in home.ok("status")
