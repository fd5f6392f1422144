"""The missions table, and what tells it from a flight log."""

from datetime import date

import pytest

from planner.ledger.entries import Deployment, Downtime, Flight, MissionOrder
from saved_tables.export import write_table
from tests.support.tables import HOUR, entries, problems

KNOWN = {"tails": {"101", "102", "103"}, "squadrons": {"Red", "Blue"}, "missions": {"Baltic"}}
HEADER = "mission,from,to,aircraft,hours"
MAY, JULY = date(2026, 5, 1), date(2026, 7, 31)


@pytest.mark.parametrize(
    "lines",
    [
        (HEADER, "Baltic,2026-05-01,2026-07-31,2,30"),
        (HEADER, "baltic,May 2026,2026-07,2,30:00"),
        ("Deployment;Start;End;No. of aircraft;Hours each", "Baltic;01/05/26;31/07/26;2;30,0"),
    ],
)
def test_a_mission_is_read_as_people_write_it(saved, lines):
    assert entries(saved(*lines), **KNOWN) == [MissionOrder(MAY, "Baltic", JULY, 2, 30 * HOUR)]


def test_the_optional_columns_and_an_open_end_are_read(saved):
    row = 'Gulf,2026-05-01,,1,20,6 weeks,"pod, night",red; blue'
    assert entries(saved(f"{HEADER},least stay,needs,squadron", row), **KNOWN) == [
        MissionOrder(MAY, "Gulf", None, 1, 20 * HOUR, 2, "night\npod", "Blue\nRed")
    ]


@pytest.mark.parametrize(
    ("row", "column", "cause"),
    [
        ("A,2026-05-01,2026-04-01,2,30,", "to", "before the first day"),
        ("A,soon,2026-07-31,2,30,", "from", "is not a date"),
        (",2026-05-01,2026-07-31,2,30,", "mission", "gives no mission"),
        ("\x1b[32mA,2026-05-01,2026-07-31,2,30,", "mission", "control code"),
        ("A,2026-05-01,2026-07-31,1.5,30,", "aircraft", "not a number of aircraft"),
        ("A,2026-05-01,2026-07-31,101,30,", "aircraft", "is a tail"),
        ("A,2026-05-01,2026-07-31,2,0,", "hours", "gives no hours"),
        ("A,2026-05-01,2026-07-31,2,30,60", "least stay", "may be days or months"),
    ],
)
def test_a_bad_row_is_refused_with_its_place_and_cause(saved, row, column, cause):
    [problem] = problems(saved(f"{HEADER},least stay", row), **KNOWN)
    assert problem.startswith(f'log.csv, row 2, column "{column}"') and cause in problem


def test_missions_under_another_header_are_not_taken_for_the_downtime_of_tail_2(saved):
    table = saved("name,from,to,aircraft,hours", "Baltic,2026-05-01,2026-07-31,2,30")
    [problem] = problems(table, tails={"1", "2", "3"})
    assert 'no column is headed "mission"' in problem


def test_hours_a_week_are_not_taken_for_hours_a_month(saved):
    [problem] = problems(saved(f"{HEADER} per week", "A,2026-05-01,2026-07-31,2,8"), **KNOWN)
    assert "the wing plans by month" in problem


@pytest.mark.parametrize(
    ("header", "row", "kind"),
    [
        ("date,tail,hours,mission", "2026-05-01,102,1.5,Baltic", Flight),
        (f"date,{HEADER}", "2026-05-01,Baltic,EGXC,EGXW,102,1.5", Flight),
        (f"date,{HEADER}", "2026-05-01,Baltic,09:00,10:30,102,1.5", Flight),
        (f"date,{HEADER}", "2026-05-01,Baltic,2026-05-01,2026-05-01,109,1.5", Flight),
        (HEADER, "Baltic,2026-05-01 09:00,2026-05-01 10:30,102,1.5", Flight),
        ("tail,from,to,reason,mission", "102,2026-05-01,2026-05-03,bird,CAP", Downtime),
        ("tail,mission,from,to", "102,Baltic,2026-05-01,", Deployment),
    ],
)
def test_a_mission_column_does_not_make_a_missions_table(saved, header, row, kind):
    assert list(map(type, entries(saved(header, row), **KNOWN))) == [kind]


@pytest.mark.parametrize("period", ["month", "week"])
def test_exported_missions_read_back_unchanged(tmp_path, period):
    orders = [
        MissionOrder(MAY, "=1+1", JULY, 2, 30 * HOUR + 900, 3, "night\npod", "Blue\nRed"),
        MissionOrder(MAY, "007", None, 0, HOUR),
    ]
    write_table(tmp_path / "out.csv", "missions", orders, period)
    assert entries(tmp_path / "out.csv", period=period, **KNOWN) == orders
