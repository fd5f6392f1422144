"""A wing with a mission, from night to night."""

import csv
import json
from datetime import date

from icalendar import Calendar
from python_calamine import CalamineWorkbook

from tests.support.missions import BALTIC, MISSIONS, on, tasked_wing, tours
from tests.support.shared import needs_shared, violations

RESERVE = '[reserves.alert]\nhours = 400\nneeds = ["night"]'


def kinds(status: dict) -> set[str]:
    return {alert["kind"] for alert in status["alerts"]}


def test_a_tour_holds_still_until_another_aircraft_stands_in(tmp_path):
    home = tasked_wing(tmp_path, BALTIC)
    [tour] = tours(home.json("replan", *on("03-01")))
    tail = tour[0]
    assert tour[1:] == ("Baltic", "2026-03-01", "2026-06-30")
    assert "deployment" in kinds(home.json("status", *on("03-01")))

    home.ok("aircraft", "deploy", tail, "Baltic", *on("03-01"))
    home.ingest("date,tail,hours,mission", f"2026-03-04,{tail},6,Baltic")
    plan, status = home.json("replan", *on("03-10")), home.json("status", *on("03-10"))
    assert tours(plan) == [tour] and not kinds(status)
    assert status["missions"][0]["deployed"] == [tail]
    assert [each["flown_hours"] for each in status["squadrons"]] == [0, 0]
    assert next(row for row in plan["aircraft"] if row["tail"] == tail)["flight_hours"][0] == 22
    assert "on Baltic since 1 Mar" in home.ok("explain", tail, *on("03-10"))

    other = "202" if tail == "103" else "103"
    home.ok("aircraft", "return", tail, *on("03-12"))
    home.ok("aircraft", "deploy", other, "Baltic", *on("03-12"))
    assert "stale" in kinds(home.json("status", *on("03-13")))
    assert tours(home.json("replan", *on("03-13"))) == [(other, "Baltic", "2026-03-12", tour[3])]
    assert {c["tail"]: c["why"] for c in home.json("diff")["changes"] if c["mission"]} == {
        tail: "it has come back from Baltic",
        other: "it deployed on 12 Mar",
    }


@needs_shared
def test_the_snapshot_is_an_instance_whose_plan_the_referee_accepts(tmp_path):
    home = tasked_wing(tmp_path, BALTIC, "Flag,2026-05-04,2026-05-15,1,31,,,Blue", config=RESERVE)
    home.ok("aircraft", "deploy", "102", "Baltic", *on("03-01"))
    file = home.write("snapshot.json", home.ok("snapshot", *on("04-01")))
    plan = home.json("solve", file, "--method", "afh1")
    assert violations(json.loads(file.read_bytes()), plan) == []


def test_the_shortfall_has_its_causes_and_a_cancelled_mission_makes_the_plan_stale(tmp_path):
    home = tasked_wing(tmp_path, "Arctic,2026-05,2026-06,2,20,,skis,", config=RESERVE)
    causes = home.json("replan", *on("03-01"))["shortfall_by_cause"]
    assert causes["missions"] == 2 * 2 * 20 and causes["reserves"] >= 400 - 260 - 90
    screen = " ".join(home.ok("status", *on("03-01")).split())
    for fact in ("Arctic has no aircraft in May 2026", "The reserve alert lacks", "lacks 2 in May"):
        assert fact in screen
    home.ingest(MISSIONS, "Arctic,2026-05,2026-06,0,20,,skis,", flags=on("03-02"))
    status = home.json("status", *on("03-02"))
    assert "stale" in kinds(status) and status["missions"] == []


def test_a_pin_chooses_the_tail_and_every_file_has_its_tour(tmp_path):
    home = tasked_wing(tmp_path, "=<b>Gulf,2026-04,2026-08,1,40,,pod,")
    pin = "--mission", "=<b>Gulf", *on("03-01")
    assert "it lacks pod" in home.run("pin", "101", *pin).err
    assert "its hours run out on 6 Jul" in home.run("pin", "102", *pin).err
    assert "from April 2026 through August 2026" in home.ok("pin", "202", *pin)
    assert tours(home.json("replan", *on("03-01"))) == [
        ("202", "=<b>Gulf", "2026-04-01", "2026-08-31")
    ]

    latest = home.path / "outbox" / "squadrons" / "Blue" / "latest"
    events = Calendar.from_ical(latest.with_suffix(".ics").read_bytes()).walk("VEVENT")
    [event] = [each for each in events if each["summary"] == "202 on =<b>Gulf"]
    assert (event["dtstart"].dt, event["dtend"].dt) == (date(2026, 4, 1), date(2026, 9, 1))
    sheet = CalamineWorkbook.from_path(latest.with_suffix(".xlsx")).get_sheet_by_name("Deployments")
    assert sheet.to_python()[1][:2] == ["=<b>Gulf", "202"] and sheet.to_python()[1][-1] == 200
    rows = csv.DictReader(latest.with_suffix(".csv").read_text("utf-8-sig").splitlines())
    assert {row["mission"] for row in rows} == {"", "'=<b>Gulf"}
    page = latest.with_suffix(".html").read_text("utf-8")
    assert "&lt;b&gt;Gulf" in page and "<b>Gulf" not in page

    home.ok("unpin", "202", *pin)
    assert home.state("2026-03-01").pins == ()


def test_who_goes_within_two_weeks_is_fixed_unless_a_pin_takes_the_place(tmp_path):
    home = tasked_wing(tmp_path, "Gulf,2026-03-23,2026-05-31,1,20,3,pod,")
    [(tail, *_)] = tours(home.json("replan", *on("03-01")))

    def fixed(day):
        entries = json.loads(home.ok("snapshot", *on(day))).get("fixed_entries", [])
        return [(each["tail"], each["period"]) for each in entries if "mission" in each]

    assert fixed("03-08") == []
    assert fixed("03-18") == [(tail, 1), (tail, 2)]
    home.ok("pin", "202" if tail == "103" else "103", "--mission", "Gulf", *on("03-18"))
    assert fixed("03-18") == []


def test_a_relief_does_not_slip_while_the_return_is_still_to_be_recorded(tmp_path):
    home = tasked_wing(tmp_path, "Gulf,2026-03-01,2026-05-31,1,80,,pod,Red")
    home.ok("aircraft", "deploy", "102", "Gulf", *on("03-01"))
    # Its 140 h, at 80 h a month, last 53 days.
    relief = ("103", "Gulf", "2026-05-24", "2026-05-31")
    assert relief in tours(home.json("replan", *on("04-01")))
    assert tours(home.json("replan", *on("05-24"))) == [relief]
    alerts = home.json("status", *on("05-24"))["alerts"]
    assert [each["tail"] for each in alerts if each["kind"] == "deployment"] == ["102", "103"]
