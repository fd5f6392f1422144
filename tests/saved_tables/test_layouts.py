from datetime import date

import pytest

from planner.ledger.entries import Flight, Requirement, Work
from tests.support.tables import HOUR, MINUTE, entries, problems, read

HEADER, FIRST, SECOND = "Date,Tail,Hours", "2026-03-02,501,1.5", "2026-03-03,502,2"
FLIGHTS = [Flight(date(2026, 3, 2), "501", 90 * MINUTE), Flight(date(2026, 3, 3), "502", 2 * HOUR)]

ORDINARY = {
    "titles": ["Flying log", "Date:,2026-03-04", "Squadron,330", "", HEADER, FIRST, SECOND],
    "blank rows": [HEADER, "", FIRST, ",,", "   ", SECOND, ",,0:00"],
    "pages": ["Log", HEADER, FIRST, "Page 1 of 2", "Log", HEADER.upper(), SECOND],
    "captions": [HEADER, "March 2026", "330 Squadron", FIRST, "2026-03-03,,", SECOND],
    "footer": [HEADER, FIRST, SECOND, "Signed:,Duty officer", "Printed 4 March 2026"],
    "total": [HEADER, FIRST, SECOND, "Total,,3.5"],
    "total under tail": [HEADER, FIRST, SECOND, ",TOTAL:,3:30"],
    "total with a count": [HEADER, FIRST, SECOND, "Total,2,3.5"],
    "total on top": [HEADER, "Total,,3.5", FIRST, SECOND],
    "bare total": [HEADER, FIRST, SECOND, ",,3.5"],
    "subtotals": [
        HEADER,
        FIRST,
        "Subtotal,,1.5",
        SECOND,
        "2026-03-03 Total,,2",
        "Grand total,,3.5",
    ],
    "totals by tail": [HEADER, FIRST, SECOND, ",Total 501,1.5", ",502 total,2"],
    "remark says total": [f"{HEADER},Notes", f"{FIRST},total failure", f'{SECOND},"a, b\nc"'],
    "unnamed remark": [HEADER, f"{FIRST},night", f"{SECOND},"],
    "units row": ["Date,Tail,Duration", ",,min", "2026-03-02,501,90", "2026-03-03,502,120"],
    "units on one page": [
        *["Date,Tail,Duration", ",,min", "2026-03-02,501,90"],
        *["Date,Tail,Duration", "2026-03-03,502,120"],
    ],
    "group names": ["Sortie,,Flown", HEADER, FIRST, SECOND],
    "header in two rows": [
        *["Date,Tail,Hobbs,", ",,Start,End"],
        *["2026-03-02,501,10,11.5", "2026-03-03,502,20,22"],
    ],
    "new column order": [HEADER, FIRST, "Hours,Date,Tail", "2,2026-03-03,502"],
    "markdown": ["|Date|Tail|Hours|", "|--|--|--|", "|2026-03-02|501|1.5|", "|2026-03-03|502|2|"],
    "airfields": [f"{HEADER},From,To,Dep,Arr", f"{FIRST},LGTS,LGAV,A,B", f"{SECOND},LGAV,LGTS,B,A"],
    "airfields and remarks": [f"{HEADER},From,To,Remarks", f"{FIRST},LGTS,,x", f"{SECOND},,,"],
    "empty status": [f"{HEADER},Status,From", FIRST, SECOND],
    "time of day": [f"Time (UTC),{HEADER}", f"01:00,{FIRST}", f"02:00,{SECOND}"],
    "export details": [HEADER, FIRST, SECOND, "Exported,2026-03-04", "Rows,2"],
    "hours at start and end": [
        "Date,Tail,Start hours,End hours",
        "2026-03-02,501,10,11.5",
        "2026-03-03,502,20,22",
    ],
    "training events": [f"{HEADER},Event,Sortie no,Ldg", f"{FIRST},BFM,1,2", f"{SECOND},ACM,1,1"],
    "aircraft type": [f"Aircraft,{HEADER},Squadron", f"F-16,{FIRST},330", f"F-16,{SECOND},330"],
    "other hours": [f"Night hours,{HEADER},Total hours", f"1,{FIRST},900", f"0,{SECOND},800"],
}


@pytest.mark.parametrize("way", ORDINARY)
def test_an_ordinary_layout_reads_like_a_clean_one(saved, way):
    assert entries(saved(*ORDINARY[way])) == FLIGHTS
    assert entries(saved(*ORDINARY[way]), tails=["501", "502"], squadrons=["330"]) == FLIGHTS


LOSING_HOURS = {
    "wrong total": ([HEADER, FIRST, SECOND, "Total,,3.6"], "row 4", "add up to 3.5 h"),
    "wrong bare total": ([HEADER, FIRST, SECOND, ",,1.2"], "row 4", "add up to 3.5 h"),
    "wrong subtotal": ([HEADER, FIRST, "Total,,2", SECOND], "row 3", "add up to 1.5 h"),
    "a minute out": ([HEADER, FIRST, SECOND, "Total,,3:31"], "row 4", "add up"),
    "no date": ([HEADER, FIRST, ",502,2"], "row 3", "gives no date"),
    "no tail": ([HEADER, "2026-03-03,,2", FIRST], "row 2", "gives no tail"),
    "cut off": ([HEADER, FIRST, "2026-03-03,502"], "row 3", "gives no time"),
    "other separator": ([HEADER, FIRST, "2026-03-03;502;2"], "row 3", "not a date"),
    "split decimal": ([HEADER, "2026-03-02,501,1,5"], "row 2", "more cells"),
    "split before a remark": ([f"{HEADER},Notes", "2026-03-02,501,1,5,"], "row 2", "more cells"),
    "open quote": ([f"{HEADER},Notes", f'{FIRST},"night', f"{SECOND},"], "row 2", "quotation"),
    "ditto marks": ([f"{HEADER},Notes", f'{FIRST},"', f'{SECOND},"'], "row 2", "quotation"),
    "sorted header": ([FIRST, HEADER, SECOND], "row 1", "above the header"),
    "side by side": ([f"{HEADER},,{HEADER}", f"{FIRST},,{SECOND}"], "row 1", "two columns"),
    "two kinds": ([f"{HEADER},Flight time,Work hours", f"{FIRST},1,1"], "row 1", "fit both"),
    "work or flying": ([f"{HEADER},Event", f"{FIRST},"], "row 1", "fit both"),
    "only a time of day": (["Date,Tail,Time (UTC)", "2026-03-02,501,01:30"], "row 1", "no column"),
    "unknown tail column": (["Date,Bird,Hours", FIRST], "row 1", "no column for tail"),
    "no tail column": (["Date,Hours", "2026-03-02,1"], "row 1", "no column for tail"),
    "log by squadron": (["Date,Squadron,Bird,Hours", "2026-03-02,A,501,1"], "row 1", "no column"),
    "unknown second table": ([HEADER, FIRST, "Tail,Landings", "501,3"], "row 4", "not a date"),
}


@pytest.mark.parametrize("way", LOSING_HOURS)
def test_a_layout_that_could_lose_hours_is_refused(saved, way):
    lines, row, cause = LOSING_HOURS[way]
    assert any(row in problem and cause in problem for problem in problems(saved(*lines)))


def test_a_total_may_be_rounded_or_shown_without_its_days(saved):
    rows = ["2026-03-02,501,13:20", "2026-03-02,502,13:00"]
    for total in "26.3", "26:20", "2:20":
        assert len(entries(saved(HEADER, *rows, f"Total,,{total}"))) == 2


def test_rows_that_were_passed_over_are_named(saved):
    [table] = read(saved(*ORDINARY["footer"]))
    assert table.notes == ["log.csv: passed over, as text with no figures: row 4, 5."]


def test_the_callers_problems_join_the_readers_in_row_order(saved):
    [table] = read(saved("DATE,Tail No.,Hours", "2026-03-02,5O7,1", "x,501,y", SECOND))
    table.refuse(2, "tail", "there is no such aircraft.")
    assert [problem.split(":")[0] for problem in table.problems] == [
        'log.csv, row 2, column "Tail No."',
        'log.csv, row 3, column "DATE"',
        'log.csv, row 3, column "Hours"',
    ]
    assert [number for number, _ in table.rows] == [2, 4]


def test_the_config_names_and_ignores_columns(saved):
    path = saved("Tag,Kennung,Tail,Zeit (min),Work", "2026-03-02,501,x,90,4")
    columns = {"tag": "date", "KENNUNG": "tail", "Zeit": "hours", "Work": "ignore"}
    assert entries(path, columns=columns) == FLIGHTS[:1]


def test_of_two_columns_of_tails_the_known_ones_are_read(saved):
    path = saved("Date,Registration,Serial,Hours", "2026-03-02,SX-A,501,1.5")
    assert entries(path, tails=["501"]) == FLIGHTS[:1]


def test_hours_beside_inductions_are_work(saved):
    path = saved(f"{HEADER},Event", f"{FIRST},inducted")
    assert entries(path) == [Work(date(2026, 3, 2), "501", 90 * MINUTE, "inducted")]


def test_a_work_log_may_say_when_each_shift_began_and_ended(saved):
    path = saved("Date,Tail,Work hours,Start time,End time", f"{FIRST},08:00,09:30")
    assert entries(path) == [Work(date(2026, 3, 2), "501", 90 * MINUTE)]


def test_tables_may_stand_one_under_another(saved):
    path = saved("Period,Hours", "2026-03,481", "", "Flying", HEADER, FIRST)
    assert [(table.kind.name, len(table.rows)) for table in read(path)] == [
        ("station", 1),
        ("flights", 1),
    ]


def test_requirements_may_have_a_column_per_period(saved):
    lines = ["Squadron,Type,Mar 2026,2026-04,Total", "Red,F-16,10,20,30", "Blue,F-4,5,,5"]
    assert entries(saved(*lines, "Total,,15,20,35")) == [
        Requirement(date(2026, 3, 1), "Red", 10 * HOUR),
        Requirement(date(2026, 4, 1), "Red", 20 * HOUR),
        Requirement(date(2026, 3, 1), "Blue", 5 * HOUR),
    ]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["Squadron,2026-03,2026-04,Total", "Red,10,20,31"], "add up to 30.0 h"),
        (["Squadron,2026-03,2026-04", "Red,10,20", "Total,10,21"], "add up to 20.0 h"),
        (["Squadron,2026-03,2026-13", "Red,10,20"], 'row 1, column "2026-13"'),
        (["Squadron,2026-03,Mar 2026", "Red,10,20"], "same month"),
        (["Squadron,March", "Red,10"], "with its year"),
        (["Squadron,2026-03", "Red,10", "red,20"], "listed twice"),
        (["Squadron,2026-03", "Red,-10"], "negative"),
        (["Squadron,2026-03", "Red Arrows,lots"], "not a duration"),
    ],
)
def test_a_mistake_in_a_column_per_period_is_refused(saved, lines, cause):
    [problem] = problems(saved(*lines))
    assert cause in problem
