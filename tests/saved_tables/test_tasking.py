import pytest

from tests.support.scheduled import AS_OF, TASKING, scheduled_wing, tails_on


@pytest.fixture
def home(tmp_path):
    holiday = "[station]\nholidays = [2026-03-05]"
    return scheduled_wing(tmp_path, ",Mon-Fri,Red,Early,08:30,1.5,2,,,", config=holiday)


def asked(home) -> list[tuple[str, str, str]]:
    sorties = home.json("reschedule", "--days", 7, *AS_OF)["sorties"]
    return sorted({(s["date"][-2:], s["name"], s["start"]) for s in sorties if not s["made_up"]})


def test_a_date_with_rows_of_its_own_or_a_holiday_takes_none_of_the_pattern(home):
    home.ingest(TASKING, "2026-03-03,Tue,Red,Night,1930,2:00,,,,", "2026-03-04,,Red,Off,8:00,,0,,,")
    assert asked(home) == [
        ("02", "Early", "08:30"),
        ("03", "Night", "19:30"),
        ("06", "Early", "08:30"),
    ]


def test_a_row_that_comes_again_with_another_start_moves_its_go(home):
    home.ingest("Day;Sqn;Go;Take-off;Duration", "monday;red;Early;9:15;1,5")
    assert asked(home)[:2] == [("02", "Early", "09:15"), ("03", "Early", "08:30")]
    assert len(tails_on(home.json("schedule"), "2026-03-02", "Early")) == 1
    home.ok("undo", home.last_import())
    assert asked(home)[0] == ("02", "Early", "08:30")


def test_an_export_reads_back_as_nothing_new(home, tmp_path):
    home.ingest(TASKING, "2026-03-03,,Red,=Hoist,09:00,2,1.0,3,hoist,2")
    for name in ("out.csv", "out.xlsx"):
        home.ok("export", "tasking", tmp_path / name)
        assert "0 recorded, 6 already known" in home.ok("ingest", tmp_path / name)


def test_a_bad_row_is_refused_by_its_cell(home):
    for row, words in {
        ",Mox,Red,A,08:00,1,,,,": 'column "weekday": "Mox" is not a day of the week',
        ",,Red,A,08:00,1,,,,": "the row gives no day",
        "2026-03-03,Mon,Red,A,08:00,1,,,,": "is not 2026-03-03, a Tue",
        ",Mon,Rde,A,08:00,1,,,,": 'there is no squadron "Rde"',
        ",Mon,Red,A,25:00,1,,,,": 'column "start": "25:00" is not a time of day',
        ",Mon,Red,A,08:00,0,,,,": "the row gives no hours",
        ",Mon,Red,A,08:00,1,,,,high": 'column "priority": "high" is not a whole number',
        ",Tue,Red,B,10:00,1,,,,": '"B" at 10:00 on Tue is also in row 2',
    }.items():
        table = home.write("bad.csv", TASKING, ",Tue,Red,B,10:00,1,,,,", row)
        assert words in home.refused("ingest", table)
    nameless = home.write(
        "bad.csv", "date,squadron,start,hours,aircraft", "2026-03-03,Red,08:00,1,2"
    )
    assert "no column for the name of each go" in home.refused("ingest", nameless)


def test_a_log_with_a_taskings_headers_stays_a_log(home):
    home.ingest("date,squadron,name,takeoff,hours,aircraft", "2026-03-02,Red,Early,08:30,1.5,101")
    assert home.hours("101", "2026-03-03") == 248.5


def test_a_correction_takes_the_place_of_the_whole_tasking(home):
    (first,) = (each for each in home.json("log")["imports"] if each["source"] == "tasking.csv")
    home.ingest(TASKING, ",Tue,Red,Late,14:00,1,1,,,", flags=("--corrects", first["id"]))
    assert asked(home) == [("03", "Late", "14:00")]
