"""Trackers' exports go into a wing: new checks, engines, old lists, and a meter that is changed."""

import tomllib

import pytest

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
"""
EXPORT = (
    "Registration,Report Date,Description,Interval Hours,Interval Days,Hours Left,Days Left",
    "101,2026-03-02,100 h,100,,30,",
    "101,2026-03-02,Power check,25,30,4,10",
)


@pytest.fixture
def home(tmp_path):
    return programme_wing(tmp_path, SETTINGS)


def test_new_checks_go_in_with_their_list_or_not_at_all(home):
    config = home.path / "planner.toml"
    before, export = config.read_text(), home.write("export.csv", *EXPORT)
    assert "every 25 h or 30 days, give --add-checks" in " ".join(
        home.refused("ingest", export).split()
    )
    trial = home.json("ingest", export, "--add-checks", "--dry-run")
    assert trial["new_checks"] == [{"name": "Power check", "settings": {"hours": 25, "days": 30}}]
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
    assert checks == {"100 h": {"hours": 100}, "Power check": {"hours": 25, "days": 30}}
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
