"""Trackers' exports go into a wing: new checks, engines, old lists, and a meter that is changed."""

import re
import tomllib

import pytest

from service.night.intake import take_in
from service.wing import open_wing
from tests.support.night import drop
from tests.support.programme import left, programme_wing
from tests.support.shared import SHARED, needs_shared
from tests.support.wing import FLEET, Home

SETTINGS = """
# Agreed with the depot.
[checks."100 h"]
hours = 100  # not 120
[checks.wash]
hours = 40
part = "engine"
[checks.annual]
months = 12
month_end = true
"""
EXPORT = (
    "Registration,Report Date,Description,Interval Hours,Interval Days,Hours Left,Days Left",
    "101,2026-03-02,100 h,100,,30,",
    "101,2026-03-02,Power check,25,30,4,10",
)
POWER_CHECK = {"hours": 25, "days": 30, "squadrons": ["Red"]}


@pytest.fixture
def home(tmp_path):
    return programme_wing(tmp_path, SETTINGS)


def test_new_checks_go_in_with_their_list_or_not_at_all(home):
    config = home.path / "planner.toml"
    before, export = config.read_text(), home.write("export.csv", *EXPORT)
    assert "every 25 h or 30 days, for Red, give --add-checks" in " ".join(
        home.refused("ingest", export).split()
    )
    trial = home.json("ingest", export, "--add-checks", "--dry-run")
    assert trial["new_checks"] == [{"name": "Power check", "settings": POWER_CHECK}]
    spoilt = home.write("spoilt.csv", *EXPORT, "999,2026-03-02,Power check,25,30,4,10")
    assert 'no aircraft "999"' in home.refused("ingest", spoilt, "--add-checks")
    assert config.read_text() == before

    home.ok("ingest", export, "--add-checks")
    assert "# Agreed with the depot." in config.read_text() and "# not 120" in config.read_text()
    assert left(home, "101", "Power check") == (4, None, "2026-03-12")
    home.ingest("date,tail,check,event", "2026-03-05,101,power check,done")
    assert left(home, "101", "Power check") == (25, None, "2026-04-04")


def test_the_settings_are_put_back_if_the_import_cannot_be_stored(home, monkeypatch):
    def fail(_):
        raise OSError("No space left on device")

    before = (home.path / "planner.toml").read_text()
    monkeypatch.setattr("storage.database.store._finish", fail)
    assert home.run("ingest", home.write("export.csv", *EXPORT), "--add-checks").code
    assert (home.path / "planner.toml").read_text() == before


def test_a_wing_starts_with_the_checks_of_its_due_list(tmp_path):
    home = Home(tmp_path)
    tables = (
        home.write("fleet.csv", FLEET),
        home.write("hours.csv", "squadron,period,hours", "Red,2026-03,40", "Blue,2026-03,40"),
        home.write("station.csv", "period,hours", "2026-03,200"),
        home.write("export.csv", *EXPORT),
    )
    home.ok("init", *tables, "--add-checks", "--as-of", "2026-03-01")
    checks = tomllib.loads((home.path / "planner.toml").read_text())["checks"]
    assert checks == {"100 h": {"hours": 100, "squadrons": ["Red"]}, "Power check": POWER_CHECK}
    assert left(home, "101", "100 h")[0] == 30


def test_each_engine_on_record_gets_its_own_row_by_serial_or_by_position(home):
    fitted = (f"E{n},engine,101,2026-03-01,{n},{n}000" for n in (1, 2))
    home.ingest("serial,part,tail,date,position,total hours", *fitted, name="parts.csv")
    home.ingest(
        "Tail,Date,Tracked by,Equipment hours,Description,Serial Number,Interval hours,Due at",
        "101,2026-03-02,Engine 1,1000,Wash,,40,1007",
        "101,2026-03-02,Engine 2,2000,Wash,E2,40,2031",
        "101,2026-03-02,Engine 2,2000,Borescope,E2,300,2200",
        flags=["--add-checks"],
    )
    items = home.json("due", "--as-of", "2026-03-16")["items"]
    assert {(i["serial"], i["check"]): i["hours_left"] for i in items if i["serial"]} == {
        ("E1", "wash"): 7,
        ("E2", "wash"): 31,
        ("E1", "Borescope"): None,
        ("E2", "Borescope"): 200,
    }


def test_a_parts_check_is_due_at_whichever_total_can_be_meant(home):
    fitted = "E1,engine,101,2026-03-01,1000", "E2,engine,102,2026-03-01,1990"
    home.ingest("serial,part,tail,date,total hours", *fitted, name="parts.csv")
    home.ingest("tail,check,date,total hours,hours left", "102,,2026-03-01,2000,")

    def wash_left(tail):
        items = home.json("due", "--tail", tail, "--as-of", "2026-03-16")["items"]
        return next(item["hours_left"] for item in items if item["check"] == "wash")

    header = "Tail,Check,Serial,Date,Aircraft hours,"
    assert "cannot be" in " ".join(
        home.ingest(header + "Due at", "101,wash,E1,2026-03-02,2380,2410").split()
    )
    assert wash_left("101") == 30
    home.ingest(header + "Last done hours", "101,wash,E1,2026-03-03,2380,2365")
    assert wash_left("101") == 25
    home.ingest(header + "Due at", "101,wash,E1,2026-03-04,2380,1012")
    assert wash_left("101") == 12

    either = home.write("either.csv", "Tail,Check,Date,Due at", "102,wash,2026-03-02,2020")
    assert "or 30.0 h by that of E2" in " ".join(home.refused("ingest", either).split())
    for day, whose, hours in (2, "airframe", 20), (3, "part", 30):
        home.ingest(f"Tail,Check,Date,Due at {whose} hours", f"102,wash,2026-03-0{day},2020")
        assert wash_left("102") == hours


def test_more_left_than_a_whole_interval_is_warned_of(home):
    said = home.ingest(
        "tail,check,date,hours left,total hours,due at,due date",
        "101,100 h,2026-03-02,100,,,",
        "102,100 h,2026-03-02,,900,1050,",
        "101,annual,2026-03-02,,,,2027-03-31",
        "102,annual,2026-03-02,,,,2028-03-31",
        "102,phase,2026-03-02,2500,,,",
    )
    assert re.findall(r"row (\d):[^:]*whole interval", " ".join(said.split())) == ["3", "5", "6"]


def test_an_annual_that_is_due_in_a_month_or_on_its_last_day_holds_through_it(home):
    rows = "101,annual,05/31/2026", "102,annual,04/2026", "201,annual,05/14/2026"
    home.ingest("Tail,Inspection,Next due", *rows, flags=("--as-of", "2026-03-02"))
    dates = [left(home, tail, "annual")[2] for tail in ("101", "102", "201")]
    assert dates == ["2026-06-01", "2026-05-01", "2026-05-14"]


def test_a_sheets_directives_are_for_its_squadron_until_anothers_sheet_has_them(home):
    def directive():
        settings = tomllib.loads((home.path / "planner.toml").read_text())
        return settings["checks"]["11-10-09 Seat rails"]

    sheet = "AD no,Subject,Interval hours,Hours left", "11-10-09,Seat rails,100,45"
    home.ingest(*sheet, name="101.csv", flags=["--add-checks", "--as-of", "2026-03-02"])
    assert directive() == {"hours": 100, "squadrons": ["Red"]}
    assert "Checks added from a due list" in " ".join(home.ok("log").split())
    other = home.write("201.csv", "AD no,Hours left", "11-10-09,7")
    assert "--add-checks" in home.refused("ingest", other)
    home.ok("ingest", other, "--add-checks", "--as-of", "2026-03-02")
    assert directive() == {"hours": 100, "squadrons": ["Blue", "Red"]}
    assert left(home, "201", "11-10-09 Seat rails")[0] == 7


def test_a_held_due_list_is_accepted_with_its_checks(home):
    drop(home, "export.csv", *EXPORT)
    take_in(open_wing(home.path), None)
    home.ok("accept", home.last_import(), "--add-checks")
    assert left(home, "101", "Power check") == (4, None, "2026-03-12")


def test_a_third_engine_with_no_position_is_warned_of(home):
    rows = "E1,engine,101,2026-03-01,left", "E2,engine,101,2026-03-01,"
    said = home.ingest("serial,part,tail,date,position", *rows, name="parts.csv")
    assert "E2 has no position" in " ".join(said.split())


def test_days_left_count_from_the_import_and_a_correction_from_the_same_day(tmp_path):
    home, header = programme_wing(tmp_path), "tail,check,remaining"
    home.ingest(header, "101,annual,45 days", flags=("--as-of", "2026-03-01"))
    assert left(home, "101", "annual")[2] == "2026-04-15"
    home.ingest(header, "101,annual,35 days", flags=("--corrects", home.last_import()))
    assert left(home, "101", "annual")[2] == "2026-04-05"


def test_an_undated_list_that_is_older_than_the_logs_gives_no_hours_back(home):
    home.ingest("tail,check,date,total hours,due at", "102,100 h,2026-03-01,900,990")
    home.ingest("tail,check,date,total hours,hours left", "101,,2026-03-01,1200,")
    home.ingest("date,tail,hours", "2026-03-02,101,6")
    home.ingest(
        "tail,check,due at,hours left", "101,100 h,1230,30", flags=("--as-of", "2026-03-09")
    )
    assert left(home, "101", "100 h")[0] == 24


def test_two_faults_of_one_day_keep_an_aircraft_down_until_both_are_mended(home):
    rows = "101,2026-03-03,2026-03-05,tyre", "101,2026-03-03,2026-03-10,leak"
    home.ingest("Tail,OOS date,RTS date,Reason", *rows)
    home.ok("export", "downtime", out := home.files / "out.csv")
    assert out.read_text("utf-8-sig").splitlines()[1:] == ["101,2026-03-03,2026-03-09,tyre; leak"]


def test_a_meter_that_is_changed_between_two_sorties_of_a_day_loses_no_hours(home):
    header, first = "date,tail,tach start,tach end", "2026-03-02,102,2196.5,2198.0"
    rows = "2026-03-03,102,12.0,13.2", "2026-03-03,102,2198.0,2200.0", "2026-03-04,102,13.2,15.0"
    slip = home.write(
        "slip.csv", header, first, "2026-03-03,102,219.8,221.0", "2026-03-04,102,2199.2,2201"
    )
    assert "runs backwards" in home.refused("ingest", slip)
    assert "started again" in " ".join(home.ingest(header, first, *rows).split())
    assert home.hours("102") == 140 - 1.5 - 1.2 - 2 - 1.8
    assert home.state().aircraft["102"].meter.gap == 0


@needs_shared
def test_the_shared_trackers_give_their_results(tmp_path):
    home, trackers = Home(tmp_path), SHARED / "trackers"
    start = *(SHARED / "records" / "wing").glob("*.csv"), "--config", trackers / "planner.toml"
    home.ok("init", *start, "--as-of", "2026-03-01")
    assert "a list of parts" in home.refused("ingest", trackers / "part-changes.csv")
    refusal = " ".join(home.refused("ingest", trackers / "fleet-without-hours.csv").split())
    assert "a fleet table, but has no column for squadron or for hours left" in refusal

    totals = "--total-hours", 20400, "--total-landings", 15100, "--reason", "logbook"
    home.ok("aircraft", "set", "ZZ-AAA", *totals, "--as-of", "2026-03-01")
    home.ok("ingest", trackers / "ZZ-AAA.csv", "--as-of", "2026-03-01")
    assert left(home, "ZZ-AAA", "11-01-01") == (None, 1900, None)
    assert left(home, "ZZ-AAA", "12-02-02") == (200, None, "2026-04-15")

    assert "started again" in " ".join(home.ok("ingest", trackers / "tach-replaced.csv").split())
    assert home.hours("ZZ-AAA") == pytest.approx(283.5)

    home.ok("ingest", trackers / "due-list.csv", "--as-of", "2026-03-17")
    assert left(home, "ZZ-AAA", "POWER CHECK", "2026-03-17") == (3.8, None, "2026-03-27")
    washes = [left(home, tail, "ENGINE WASH", "2026-03-17")[0] for tail in ("ZZ-AAA", "ZZ-BBB")]
    assert washes == [5.5, 12]
