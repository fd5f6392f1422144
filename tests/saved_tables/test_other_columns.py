"""A column beside the hours either cannot matter, or is understood, or refuses the file."""

import re

import pytest

from tests.support.tables import MINUTE, entries, problems

D, E = "2026-03-02", "2026-03-03"
WING = {"tails": ["101", "102", "ZZ-TOW"], "squadrons": ["Red"]}


def beside(saved, header, first, second):
    """Sorties of 90 and 120 minutes, with one more column."""
    return saved(f"date,tail,hours,{header}", f"{D},101,1.5,{first}", f"{E},102,2,{second}")


def minutes(path, **options):
    return sum(entry.duration for entry in entries(path, **WING, **options)) / MINUTE


def advised(path):
    """The setting for a column that the file's refusal names."""
    header, field = re.search(r'--column "(.+?)=(\w+)"', problems(path, **WING)[0]).groups()
    return {header: field}


@pytest.mark.parametrize(
    "column",
    [
        ("Sim", 0, 1),
        ("AC_ISSIM", "False", "True"),
        ("Device", "Aircraft", "FNPT II"),
        ("deleted_at", "", f"{E} 10:00"),
        ("Cancellation reason", "none", "Late crew"),
        ("Sortie cancelled", 0, 1),
        ("Storniert", "nein", "ja"),
        ("Active", "true", "false"),
        ("Remarks", "Circuits", "Flight cancelled for weather"),
    ],
    ids=lambda column: column[0],
)
def test_a_mark_of_no_sortie_refuses_the_file_and_the_advice_leaves_that_row_out(saved, column):
    path = beside(saved, *column)
    assert minutes(path, columns=advised(path)) == 90


def test_a_one_under_is_simulator_is_no_hour(saved):
    assert minutes(beside(saved, "is_simulator", 0, 1)) == 90


@pytest.mark.parametrize(
    "column",
    [
        ("IFR cancelled", "no", "yes"),
        ("Sim approaches", 0, 1),
        ("Remarks", "Sim engine failure", "Cancelled IFR"),
        ("Status", "Mission complete", "U/S"),
        ("Verified", "2026-03-05", "2026-03-05"),
        ("Hours to phase", 18.5, 20),
        ("STD", "08:00", "14:00"),
        ("Report", "05:00", "0630"),
        ("Actual,Simulated", "0.2,0", "0.3,0.5"),
    ],
    ids=lambda column: column[0],
)
def test_a_column_that_cannot_matter_asks_no_question(saved, column):
    assert minutes(beside(saved, *column)) == 210


def test_actual_hours_beside_others_are_not_lost_to_them(saved):
    path = beside(saved, "Actual duration", 1.0, 1.5)
    assert minutes(path, columns=advised(path)) == 150


def test_actual_clock_times_come_before_the_others(saved):
    headers = "date,tail,Departure,Arrival,Actual departure,Actual arrival"
    assert minutes(saved(headers, f"{D},101,08:30,10:30,09:00,10:30")) == 90


def test_a_landing_at_one_may_be_in_the_afternoon_unless_the_clock_has_24_hours(saved):
    lines = "date,tail,takeoff,landing", f"{D},101,11:30,1:00"
    assert "may be in the afternoon" in problems(saved(*lines))[0]
    assert minutes(saved(*lines, f"{D},102,14:00,15:00")) == 13.5 * 60 + 60


def test_one_of_our_tails_among_other_tow_planes_is_not_passed_over(saved):
    assert "ZZ-TOW" in problems(beside(saved, "Tow aircraft", "ZZ-TOW", "D-EFGH"), **WING)[0]


def test_requirements_under_an_unknown_header_are_not_the_stations_hours(saved):
    path = saved("Element,month,hours", "Red,2026-04,40")
    [requirement] = entries(path, **WING, columns=advised(path))
    assert requirement.squadron == "Red"


def test_a_logs_only_date_counts_under_any_name_but_one_that_rules_it_out(saved):
    row = f"{D},101,09:00,10:30"
    assert minutes(saved("OPS_DATE,tail,takeoff,landing", row)) == 90
    [problem] = problems(saved("Invoice date,tail,takeoff,landing", row), **WING)
    assert "a flights table, but has no column for date" in problem


def test_a_log_with_no_hours_is_told_that_clock_times_will_do(saved):
    path = saved("day,registration,firstseen,lastseen", f"{D},101,{D} 09:00,{D} 10:30")
    assert "NAME=takeoff" in problems(path, **WING)[0]
    assert minutes(path, columns={"firstseen": "takeoff", "lastseen": "landing"}) == 90


@pytest.mark.parametrize(
    "lines",
    [
        ("date,tail,event,Status", f"{D},101,released,Planned"),
        ("date,tail,work hours,Outcome", f"{D},101,8,Cancelled"),
        ("tail,from,to,Cancelled", f"101,{D},{E},yes"),
        ("tail,squadron,Remaining,Units", "101,Red,60,days"),
        ("date,tail,pilot,hours", f"{D},101,Total,1.5"),
    ],
    ids=["release", "work", "downtime", "fleet", "total"],
)
def test_a_row_that_another_column_takes_back_is_refused_in_any_table(saved, lines):
    path = saved(*lines)
    assert list(advised(path).values()) == ["ignore"]
    assert len(entries(path, **WING, columns=advised(path))) == 1


def test_scheduled_maintenance_and_planned_downtime_go_in(saved):
    assert entries(saved("date,tail,work hours,Type", f"{D},101,8,Scheduled"))
    assert entries(saved("tail,from,to,Status", f"101,{D},{E},Planned"))
