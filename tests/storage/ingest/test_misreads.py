"""Logs that other people designed: each gives its true hours, or a refusal that can be followed."""

import re
import shlex

import pytest

from benchmarks.layouts import try_layouts
from tests.support.wing import small_wing

D, E = "2026-03-02", "2026-03-03"
CLOCKS = "Date,Tail,Take-off,Landing"

# The minutes that 102 flew, and the lines of the log. The wing is in Athens.
READ = {
    "minutes": (19, f"{CLOCKS},Duration", f"{D},102,10:00,10:07,7", f"{E},102,10:00,10:12,12"),
    "h.mm": (160, f"{CLOCKS},Hours", f"{D},102,10:00,10:45,0.45", f"{E},102,10:00,11:55,1.55"),
    "hhmm": (110, f"{CLOCKS},Air time", f"{D},102,0900,0920,0020", f"{E},102,0900,1030,0130"),
    "tenths": (72, "Date,Tail,Hobbs out,Hobbs in,Duration", f"{D},102,50.0,51.2,12"),
    "decimal beside block times": (78, "Date,Tail,Out,In,Flight time", f"{D},102,09:00,10:30,1.3"),
    "unit in a column": (150, "Date,Tail,Duration,Unit", f"{D},102,90,min", f"{E},102,1,h"),
    "minutes after a colon": (90, "Date,Tail,Block hrs,Block mins", f"{D},102,1,:30"),
    "taxiing and rounding": (96, f"{CLOCKS},Hours", f"{D},102,09:10,10:28,1.6"),
    "twelve-hour clock": (90, f"{CLOCKS},Hours", f"{D},102,11:30,1:00,1.5"),
    "slow tach": (180, "Date,Tail,Hours,Tach out,Tach in", f"{D},102,3.0,10.0,12.2"),
    "meter not filled in": (
        *(156, "Date,Tail,Total time,Hobbs start,Hobbs end"),
        *(f"{D},102,1.6,0.00,0.00", f"{E},102,1.0,20.0,21.0"),
    ),
    "two meters": (
        *(72, "Date,Tail,Hobbs start,Hobbs end,Air meter start,Air meter end"),
        f"{D},102,500.0,501.6,400.0,401.2",
    ),
    "only a total": (90, "Date,Tail,Total hours", f"{D},102,1.5"),
    "running total": (210, "Date,Tail,Hours,Total hours", f"{D},102,1.5,1.5", f"{E},102,2,3.5"),
    "airborne at": (90, "Date,Tail,Airborne,Landed", f"{D},102,05:10,06:40"),
    "one status for all": (60, "Date,Tail,Hours,Status", f"{D},102,1,Archived"),
    "empty column": (90, "Date,Tail,Flight time,Block time", f"{D},102,,1.5"),
    "ground abort": (0, "Date,Tail,Block time,Air time", f"{D},102,0:15,0:00"),
    "Z beside an offset": (90, CLOCKS, f"{D},102,09:00-05:00,15:30Z"),
    "zone in brackets": (80, CLOCKS, f"{D},102,09:10 (UTC),12:30 (L)"),
    "zone in the headers": (60, "Date,Tail,Take-off (local),Landing (UTC)", f"{D},102,11:00,10:00"),
    "zone columns": (
        *(60, f"{CLOCKS},Dep TZ,Arr TZ"),
        f"{D},102,11:00,11:00,Europe/Athens,Europe/Rome",
    ),
    "clocks go forward": (90, CLOCKS, "2026-03-29,102,02:30,05:00"),
    "clocks go back": (210, CLOCKS, "2026-10-25,102,02:30,05:00"),
    "no change in UTC": (150, CLOCKS, "2026-03-29,102,0230Z,0500Z"),
    "hours show UTC": (150, f"{CLOCKS},Hours", "2026-03-29,102,02:30,05:00,2.5"),
    "local at each end": (90, f"{CLOCKS},From,To,Duration", f"{D},102,09:00,09:30,ATH,FCO,1:30"),
    "booking": (96, "Aircraft,Pilot,Start,Stop,Hobbs", f"102,A,{D} 09:00,{D} 17:00,1.6"),
    "cancelled": (60, "Date,Tail,Hours,Status", f"{D},102,1,Flown", f"{E},102,2,CNX weather"),
    "cancelled flag": (60, "Date,Tail,Hours,isDeleted", f"{D},102,1,false", f"{E},102,2,true"),
    "cancelled in a total": (
        *(60, "Date,Tail,Hours,Status", f"{D},102,1,Done", f"{E},102,2,Scheduled"),
        "Total,,3",
    ),
    "simulator": (60, "Date,Tail,Hours,Sim time", f"{D},102,1,", f"{E},Redbird,2,2"),
    "brought forward": (
        *(90, "Date,Tail,Hours", ",Brought forward,812.5", f"{D},102,1.5"),
        "Total,,814",
    ),
    "dated carry": (90, "Date,Tail,Hours,Remarks", f"{D},102,12,Hours B/F", f"{D},102,1.5,"),
    "twice in a file": (90, CLOCKS, f"{D},102,09:00,10:30", f"{D},102,09:00,10:30"),
    "legs by number": (150, "ID,Leg,Date,Tail,Hours", f"S,1,{D},102,1", f"S,2,{D},102,1.5"),
    "legs by time": (120, f"ID,{CLOCKS}", f"S,{D},102,09:00,10:00", f"S,{D},102,11:00,12:00"),
    "date once a day": (135, CLOCKS, f"{D},102,9:10,10:40", ",102,12:10,12:55"),
    "date in three": (90, "year,month,day,tailnum,hours", "2026,3,2,102,1.5"),
    "padded names": (95, "LOG_DATE;AC_REG;TIME_DEP;TIME_ARR", f"{D};102;09:00;10:35"),
    "tails by their values": (90, "Date,Bird,Hours", f"{D},102,1.5"),
    "airfields": (90, "DATE,A/C IDENT,FROM,TO,TOTAL DURATION OF FLIGHT", f"{D},102,AA,BB,1.5"),
    "harmless columns": (
        *(90, "Date,Tail,Hours,Wingman,Low level hours,Brief,Entered,Remarks,Airframe hours"),
        f"{D},102,1.5,103,0.5,07:30,2026-03-09,IFR cancelled,3200.5",
    ),
}

# The true minutes, the cause, which of the flags that the message names is right, and the log.
REFUSED = {
    "bare minutes": (
        155,
        "look like minutes",
        0,
        "Date,Tail,Air time",
        f"{D},102,95",
        f"{E},102,60",
    ),
    "short minutes": (
        *(25, "look like minutes", 0, "Date,Tail,Duration"),
        *(f"{D},102,7", f"{D},102,6", f"{E},102,12"),
    ),
    "minutes under hours": (95, "more than 24 h", 0, "Date,Tail,Hours", f"{D},102,95"),
    "bare hhmm": (20, "run together", 0, "Date,Tail,Flight time", f"{D},102,0020"),
    "bare h.mm": (
        *(235, "a point between", 0, "Date,Tail,Hours"),
        *(f"{D},102,0.45", f"{D},102,1.55", f"{E},102,1.15"),
    ),
    "hour of the day": (95, "minutes", 0, "year,month,day,tail,air_time,hour", "2026,3,2,102,95,9"),
    "zero air time": (100, "Block time", 0, "Date,Tail,Block time,Air time", f"{D},102,1:40,0:00"),
    "hours against clocks": (180, "makes 1.0 h", 0, f"{CLOCKS},Hours", f"{D},102,1000,1100,3:00"),
    "hours against a meter": (
        *(60, "makes 4.0 h", 0, "Date,Tail,Hours,Hobbs out,Hobbs in"),
        f"{D},102,1,10,14",
    ),
    "local against UTC": (
        *(60, "makes 2.0 h", 0, "Date,Tail,ATD local,ATA local,ATD UTC,ATA UTC"),
        f"{D},102,11:00,13:00,09:00,10:00",
    ),
    "repeated hour": (90, "change of the clocks", 0, CLOCKS, "2026-10-25,102,02:00,03:30"),
    "unknown state": (60, "whether", 0, "Date,Tail,Hours,Result", f"{D},102,1,Q"),
    "cancelled in a remark": (
        *(60, "not flown", 0, "Date,Tail,Hours,Notes"),
        *(f"{D},102,1,Circuits", f"{E},102,2,Cancelled for fog"),
    ),
    "work among flights": (
        *(60, "not flown", 0, "Date,Tail,Hours,Type"),
        *(f"{D},102,1,Flight", f"{E},102,8,Maintenance", f"{E},102,0.5,Ground run"),
    ),
    "other tails": (60, "a tail too", 0, "Date,Tail,Hours,Swapped to", f"{D},103,1,102"),
    "other dates": (60, "another date", 0, "Date,Tail,Hours,Flown on", f"{E},102,1,{D}"),
    "other hours": (180, "may be hours", 0, "Date,Tail,Hours,Revised hours", f"{D},102,1,3"),
    "other zone": (150, "the zone", 0, f"{CLOCKS},Basis", "2026-03-29,102,02:30,05:00,UTC"),
    "labour": (0, "record of work", 0, "Date,Aircraft,Technician,Hours", f"{D},102,Tech A,8"),
    "labour by its cells": (0, "of work", 0, "Date,Tail,Item,Hours", f"{D},102,Brake change,6"),
    "not labour": (90, "record of work", 1, "Date,Aircraft,Mechanic,Hours", f"{D},102,Tech A,1.5"),
    "simulator or aircraft": (60, "simulator", 0, "Date,Tail,Hours,Sim", f"{D},102,1,1"),
    "one start for all": (
        *(150, "both this and row 2", 0, "Date,Tail,Start,Hours"),
        *(f"{D},102,08:00,1", f"{D},102,08:00,1.5"),
    ),
}
FLAG = re.compile(r'give (--[\w-]+ (?:"[^"]+"|\w+))')
SETTING = re.compile(r'put (".+?" = ".+?") under (\[[\w.]+\])|set tables\.(\w+ = ".+?")')


@pytest.fixture(scope="module")
def shared_home(tmp_path_factory):
    """Dry runs leave it as it is, so one wing on SQLite serves them all."""
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PLANNER_DATABASE_URL", raising=False)
        return small_wing(tmp_path_factory.mktemp("wing"))


@pytest.fixture
def home(shared_home, monkeypatch):
    monkeypatch.delenv("PLANNER_DATABASE_URL", raising=False)
    settle(shared_home)
    return shared_home


def settle(home, *lines):
    settings = "\n".join(['[wing]\ntimezone = "Europe/Athens"', *lines])
    (home.path / "planner.toml").write_text(settings, "utf-8")


def minutes_flown(home, path, *flags):
    report = home.json("ingest", path, "--dry-run", "--as-of", "2026-12-01", *flags)
    assert {change["tail"] for change in report["aircraft"]} <= {"102"}
    return round(sum(60 * (140 - each["after"]["residual_hours"]) for each in report["aircraft"]))


@pytest.mark.parametrize("kind", READ)
def test_a_log_that_tells_enough_is_read_with_no_setting(home, kind):
    minutes, *lines = READ[kind]
    assert minutes_flown(home, home.write("log.csv", *lines)) == minutes


@pytest.mark.parametrize("kind", REFUSED)
def test_a_doubtful_log_is_refused_with_a_flag_and_a_setting_that_read_it(home, kind):
    minutes, cause, choice, *lines = REFUSED[kind]
    path = home.write("log.csv", *lines)
    message = home.refused("ingest", path, "--as-of", "2026-12-01")
    assert cause in message
    flag = shlex.split(FLAG.findall(message)[choice])
    assert minutes_flown(home, path, *flag) == minutes
    if flag[0] != "--table":
        key, section, plain_key = SETTING.search(message).groups()
        settle(home, section or "[tables]", key or plain_key)
        assert minutes_flown(home, path) == minutes


@pytest.mark.parametrize(
    ("cause", "lines"),
    [
        ("left out", [f"{CLOCKS},Duration", f"{D},102,14:00,00:00,", f"{E},102,9:00,10:00,1"]),
        ("gives no time", ["Date,Tail,Hobbs out,Hobbs in", f"{D},102,0.00,0.00"]),
        ("gives no date", [CLOCKS, f"{D},102,12:10,12:55", ",102,9:10,10:40"]),
        ("not on the row's date", [CLOCKS, f"{D},102,2026-03-09 09:00,2026-03-09 10:00"]),
        ("planned flying", ["Booking,Date,Aircraft,Start,End", f"B1,{D},102,09:00,12:00"]),
        ("record of downtime", ["Date,Tail,Fault,Hours", f"{D},102,Radio,6"]),
        ("last day out", ["Tail,From,Home on,Reason", f"102,{D},{E},leak"]),
    ],
)
def test_a_table_that_lacks_the_facts_is_refused(home, cause, lines):
    assert cause in home.refused("ingest", home.write("log.csv", *lines))


def test_another_units_aircraft_are_passed_over_once_the_settings_list_them(home):
    path = home.write("log.csv", "Date,Tail,Hours", f"{D},102,1", f"{D},N731XY,2")
    settle(home, "[tables]", re.search(r"put (.+?) under", home.refused("ingest", path))[1])
    assert minutes_flown(home, path) == 60


def test_one_aircrafts_log_takes_its_tail_from_its_name_or_a_flag(home):
    lines = "Date,Flight hours", f"{D},1:30"
    assert minutes_flown(home, home.write("102 March.csv", *lines)) == 90
    assert "--tail" in home.refused("ingest", unnamed := home.write("own.csv", *lines))
    assert minutes_flown(home, unnamed, "--tail", "102") == 90
    mixed = home.write("102.csv", *lines, "Aircraft 103", f"{E},1:00")
    assert "another aircraft" in home.refused("ingest", mixed)


def test_a_setting_or_a_flag_that_does_not_fit_the_file_refuses_it(home):
    path = home.write("log.csv", "Date,Tail,Flight time", f"{D},102,1.5")
    assert "Leave out --table" in home.refused("ingest", path, "--table", "work")
    settle(home, "[tables.units]", '"Flight time" = "minutes"')
    flag = shlex.split(FLAG.search(home.refused("ingest", path))[1])
    assert minutes_flown(home, path, *flag) == 90


def test_the_reading_says_what_each_column_became(home):
    rows = f"{D},102,10:00,10:07,7,Flown,A", f"{E},102,10:00,10:30,30,Cancelled,B"
    path = home.write("log.csv", f"{CLOCKS},Duration,Status,Pilot", *rows)
    [reading] = home.json("ingest", path, "--dry-run")["files"][0]["readings"]
    columns = {c["header"]: (c["use"], c["field"], c["unit"]) for c in reading["columns"]}
    assert columns["Duration"] == ("read", "hours", "minutes")
    assert columns["Landing"] == ("checked", "landing", "Europe/Athens, the wing's zone")
    assert columns["Pilot"] == ("passed over", None, None)
    assert reading["passed_over"] == [{"why": "cancelled or not flown", "rows": [3]}]
    assert "hours, in minutes" in home.ok("ingest", path, "--dry-run")


def test_a_saved_layout_is_recognised_by_its_headers_and_touches_no_other(tmp_path):
    home, headers = small_wing(tmp_path), "Tag;Kennung;Duration"
    flags = "--column", "Tag=date", "--unit", "Duration=minutes", "--save-layout", 'Red "A"'
    before = (home.path / "planner.toml").read_text("utf-8")
    home.ingest(headers, f"{D};102;3", flags=[*flags, "--dry-run"])
    assert (home.path / "planner.toml").read_text("utf-8") == before
    home.ingest(headers, f"{D};102;3", flags=flags)
    assert 'by the layout "Red "A""' in home.ingest(headers, f"{E};102;3")
    home.ingest("Date,Tail,Duration", "2026-03-04,102,3")
    assert home.hours("102") == 136.9
    assert "already" in home.refused("ingest", home.write("b.csv", headers, f"{D};103;3"), *flags)


@pytest.mark.long
def test_a_true_log_in_any_layout_gives_its_hours_or_a_refusal():
    results = try_layouts(range(100))
    assert {seed: why for seed, (outcome, why) in results.items() if outcome == "misread"} == {}
    assert sum(outcome == "read" for outcome, _ in results.values()) > 70
