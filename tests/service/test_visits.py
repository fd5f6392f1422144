import csv
import json
from datetime import date

import pytest
from icalendar import Calendar
from python_calamine import load_workbook

from tests.support.programme import DEPOT, LINE_CHECKS, due
from tests.support.wing import MONTHS, small_wing

MARCH_1 = "--as-of", "2026-03-01"
TAILS = "101", "102", "103", "201", "202", "203"


def depot_wing(tmp_path, config="", **dates):
    """102's overhaul falls due on 15 June, and 202's a month later. The others' are years off."""
    home = small_wing(tmp_path, DEPOT + config)
    dates = {"102": "2026-06-15", "202": "2026-07-15"} | dates
    rows = (f"{tail},overhaul,2026-03-01,1000,{dates.get(tail, '2030-01-01')}" for tail in TAILS)
    home.ingest("tail,check,date,hours left,due date", *rows, name="due.csv")
    return home


@pytest.fixture
def home(tmp_path):
    return depot_wing(tmp_path)


def replan(home, day="2026-03-01"):
    return home.json("replan", "--as-of", day)


def row_of(plan, tail):
    return next(row for row in plan["aircraft"] if row["tail"] == tail)


def visit_of(plan, tail):
    return next(stay for stay in row_of(plan, tail)["stays"] if stay["check"] == "overhaul")


def aircraft_in(home, tail, day="2026-03-01"):
    squadrons = home.json("snapshot", "--as-of", day)["squadrons"]
    return next(a for squadron in squadrons for a in squadron["aircraft"] if a["tail"] == tail)


def alerts(home, day):
    """Return all the messages of each kind, as one text."""
    found = home.json("status", "--as-of", day)["alerts"]
    return {
        a["kind"]: " ".join(b["message"] for b in found if b["kind"] == a["kind"]) for a in found
    }


def test_the_snapshot_has_the_programme_in_periods_with_its_clears_closed(tmp_path):
    config = """
        [check]
        work_hours = [100, 300]
        clears = ["wash"]
        [checks.wash]
        days = 30
        clears = ["paint"]
        [checks.paint]
        months = 24
        station = "Station"
        duration_days = 10
        [checks.life]
        life = true
        hours = 8000
    """
    home = depot_wing(tmp_path, config)
    home.ok(
        "aircraft", "set", "102", "--total-hours", 7900, "--phase", 2, "--reason", "log", *MARCH_1
    )
    instance = home.json("snapshot", *MARCH_1)
    overhaul, paint = instance["visits"]
    assert (overhaul["periods"], overhaul["clears"]) == (2, ["phase", "paint"])
    assert (paint["station"], instance["check"]["clears"]) == ("", ["paint"])
    assert instance["stations"].keys() == {"Depot"}
    aircraft = aircraft_in(home, "102")
    assert (aircraft["phase"], aircraft["life_hours"]) == (2, 100)
    # Its paint is unknown, so it is not planned.
    assert aircraft["visits"] == {"overhaul": {"hours": 1000, "due_period": 4}}


def test_a_visit_has_its_days_and_a_dock_of_its_station(home):
    plan = replan(home)
    first, second = sorted(
        (visit_of(plan, tail) for tail in ("102", "202")), key=lambda s: s["start"]
    )
    for stay in (first, second):
        days = date.fromisoformat(stay["end"]) - date.fromisoformat(stay["start"])
        assert (stay["station"], stay["dock"], days.days + 1) == ("Depot", 1, 60)
    assert first["end"] < second["start"]
    assert first["start"] <= "2026-06-15"
    assert "Depot dock 1 for overhaul" in home.ok("plan", *MARCH_1)
    assert "Depot 1" in home.ok("status", *MARCH_1)
    told = home.json("explain", "102", *MARCH_1)
    assert any("leaves for overhaul" in period["notes"] for period in told["plan"])


def test_a_pin_fixes_the_day_of_a_visit_and_the_diff_says_so(home):
    replan(home)
    home.ok("pin", "102", "--on", "2026-04-15", "--check", "Overhaul", *MARCH_1)
    assert visit_of(replan(home), "102")["start"] == "2026-04-15"
    changes = [
        c for c in home.json("diff")["changes"] if (c["tail"], c["check"]) == ("102", "overhaul")
    ]
    assert [(c["station"], c["why"]) for c in changes] == [("Depot", "it is pinned to that day")]


@pytest.mark.parametrize(
    ("pin", "problem"),
    [
        (("103", "2026-04"), "and may give up only 120.0 h"),
        (("102", "--on", "2026-06-17"), "its overhaul is due on 15 Jun"),
        (("102", "2026-04", "--hours", 3), "not both"),
    ],
)
def test_a_pin_that_a_visit_cannot_keep_is_refused(home, pin, problem):
    assert problem in home.refused("pin", *pin, "--check", "overhaul", *MARCH_1)


@pytest.mark.long
def test_a_visit_holds_still_from_its_plan_to_its_release(home):
    home.ok("pin", "102", "2026-04", "--check", "overhaul", *MARCH_1)
    planned = visit_of(replan(home), "102")
    assert (planned["start"], planned["end"]) == ("2026-05-01", "2026-06-29")
    home.ok("unpin", "102")
    published = home.json("snapshot", "--as-of", "2026-04-20")["published"]
    assert row_of(published, "102")["visits"] == [{"name": "overhaul", "period": 1}]

    # The log of its induction is late, and it is planned as gone all the same.
    for day in ("2026-04-20", "2026-05-01", "2026-05-05"):
        # No flights are logged, so it comes to the visit with more hours each time.
        visit = visit_of(replan(home, day), "102")
        assert visit == planned | {key: visit[key] for key in ("due", "given_up_hours")}
        assert "overhaul" not in {
            c["check"] for c in home.json("diff")["changes"] if c["tail"] == "102"
        }
    assert "102 was to leave for overhaul on 1 May" in alerts(home, "2026-05-05")["no_induction"]
    home.ok("aircraft", "induct", "102", "--check", "overhaul", "--as-of", "2026-05-01")
    assert "no_induction" not in alerts(home, "2026-05-05")
    assert aircraft_in(home, "102", "2026-05-05")["visits"]["overhaul"]["periods_left"] == 2
    assert row_of(home.json("status", "--as-of", "2026-05-05"), "102")["state"] == "away"

    assert "was due back from overhaul on 29 Jun" in alerts(home, "2026-07-02")["work_overrun"]
    home.ok("aircraft", "release", "102", "--as-of", "2026-07-02")
    item = due(home, "2026-07-03")["102", "overhaul"]
    assert (item["hours_left"], item["due_date"], home.hours("102")) == (1200, "2031-03-02", 300)


def test_an_aircraft_that_flew_after_its_day_is_not_taken_as_gone(home):
    home.ok("pin", "102", "2026-04", "--check", "overhaul", *MARCH_1)
    replan(home)
    home.ingest("date,tail,hours", "2026-05-04,102,1")
    assert home.state("2026-05-05").aircraft["102"].away is None


def test_an_aircraft_with_no_hours_left_waits_for_the_visit_that_clears_its_phase(home):
    home.ok("pin", "102", "2026-04", "--check", "overhaul", *MARCH_1)
    replan(home)
    home.ok("aircraft", "set", "102", "--hours", 0, "--reason", "log", "--as-of", "2026-04-20")
    row = row_of(replan(home, "2026-04-21"), "102")
    assert (row["stays"][0]["check"], row["flight_hours"][:2]) == ("overhaul", [0, 0])


def test_more_aircraft_away_than_a_station_has_docks_still_get_a_plan(home):
    rows = (f"2026-03-02,{tail},overhaul,inducted" for tail in ("102", "202"))
    home.ingest("date,tail,check,event", *rows)
    plan = replan(home, "2026-03-03")
    assert {visit_of(plan, tail)["dock"] for tail in ("102", "202")} == {1, 2}
    assert "Depot has 1 dock" in alerts(home, "2026-03-03")["docks"]


def test_a_new_figure_for_a_visit_makes_the_plan_stale_and_is_the_reason_for_its_move(home):
    replan(home)
    home.ok(
        "aircraft",
        "set",
        "102",
        "--check",
        "overhaul",
        "--due",
        "2026-11-16",
        "--reason",
        "waiver",
        *MARCH_1,
    )
    assert "a new figure for overhaul" in alerts(home, "2026-03-01")["stale"]
    replan(home)
    (change,) = (
        c for c in home.json("diff")["changes"] if (c["tail"], c["kind"]) == ("102", "visit")
    )
    assert change["what"] == "102 leaves for overhaul on 16 Nov, not 15 Jun"
    assert change["why"].startswith("what is left to its overhaul was set from its records")


def test_a_squadron_with_a_station_of_its_own_has_its_phase_checks_there(tmp_path):
    home = small_wing(tmp_path, '[squadrons.Blue]\nstation = "North"\n[stations.North]\ndocks = 1')
    assert "station hours for North" in home.refused("replan", *MARCH_1)
    home.ingest("station,period,hours", *(f"north,{month},150" for month in MONTHS))
    plan = replan(home)
    places = {(row["squadron"], s["station"]) for row in plan["aircraft"] for s in row["stays"]}
    assert places == {("Red", "Station"), ("Blue", "North")}
    for folder, squadron in (("station", "Red"), ("stations/North", "Blue")):
        sent = json.loads((home.path / "outbox" / folder / "latest.json").read_text("utf-8"))
        assert {row["squadron"] for row in sent["aircraft"]} == {squadron}


def events_in(path):
    events = Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    return {str(event["summary"]): event for event in events}


def test_each_station_is_sent_its_own_stays_and_each_squadron_its_due_list(tmp_path):
    home = depot_wing(tmp_path, LINE_CHECKS)
    home.ingest("tail,check,date,due date", "103,annual,2026-03-01,2026-03-10", name="more.csv")
    start = visit_of(replan(home), "102")["start"]
    outbox = home.path / "outbox"
    depot, own = (events_in(outbox / each / "latest.ics") for each in ("stations/Depot", "station"))
    assert str(depot["Induction of 102 for overhaul"]["dtstart"].dt) == start
    assert "Induction of 101" in own.keys() - depot.keys()
    assert not any("overhaul" in summary for summary in own)
    with (outbox / "stations/Depot/latest.csv").open(encoding="utf-8-sig") as file:
        assert {(row["check"], row["station"]) for row in csv.DictReader(file)} == {
            ("overhaul", "Depot")
        }
    assert "60 days" in (outbox / "stations/Depot/latest.html").read_text("utf-8")

    red = outbox / "squadrons" / "Red"
    annual = events_in(red / "latest.ics")["103: annual due"]
    assert annual["dtstart"].dt == date(2026, 3, 10)
    sheet = load_workbook(red / "latest.xlsx").get_sheet_by_name("Due")
    rows = {(row[0], row[2]): row for row in sheet.to_python()}
    assert (rows["103", "annual"][4], rows["101", "50 h"][3]) == (
        date(2026, 3, 10),
        "unknown",
    )
    assert "103: annual, 10 Mar" in (red / "latest.txt").read_text("utf-8")
    assert "It is unknown when" in (red / "latest.html").read_text("utf-8")

    home.ok("aircraft", "done", "103", "annual", "--as-of", "2026-03-03")
    replan(home, "2026-03-04")
    again = events_in(red / "latest.ics")["103: annual due"]
    assert (again["uid"], again["status"]) == (annual["uid"], "CANCELLED")


def test_a_station_whose_name_is_no_folder_name_stays_inside_the_outbox(tmp_path):
    home = small_wing(tmp_path, DEPOT.replace('"Depot"', '"../<b>"').replace(".Depot", '."../<b>"'))
    replan(home)
    (page,) = (home.path / "outbox" / "stations").glob("*/latest.html")
    assert "<h1>../&lt;b&gt;</h1>" in page.read_text("utf-8")
