from datetime import date

import pytest

from tests.support.tables import HOUR, MINUTE, entries, problems, read

TIMES = "Date,Tail,Take-off,Landing"
METERS = "Date,Tail,Hobbs out,Hobbs in"


@pytest.mark.parametrize(
    "times",
    [
        *["23:30,00:36", "2330,0036", "2330,36", "2330Z,0036Z", "23.30,0.36", "23h30,0h36"],
        *["11:30 PM,12:36 AM", "23:30:00,00:36 +1", "23:30+02:00,23:36+01:00"],
        "2026-03-02 23:30,2026-03-03 00:36",
    ],
)
def test_a_sortie_over_midnight_belongs_to_the_day_of_its_take_off(saved, times):
    [flight] = entries(saved(TIMES, f"2026-03-02,501,{times}"))
    assert (flight.day, flight.takeoff) == (date(2026, 3, 2), 1410 * MINUTE)
    assert flight.duration == 66 * MINUTE


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        ("11:40,10:10", "22.5 h over midnight"),
        ("10:10,10:10", "also the time of the take-off"),
        ("10:10,25:00", "not a time of day"),
        ("10:10,11:75", "not a time of day"),
        ("10:10,", "gives no time"),
        ("2026-03-02 10:00,2026-03-04 11:00", "not within the 24 h"),
    ],
)
def test_impossible_times_are_refused(saved, times, cause):
    [problem] = problems(saved(TIMES, f"2026-03-02,501,{times}"))
    assert 'row 2, column "Landing"' in problem
    assert cause in problem


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("Block time,Flight time", "2,1"),
        ("Block hours,Take-off,Landing", "2,10:30,11:30"),
        ("Time out,Time off,Time on,Time in", "10:00,10:30,11:30,12:00"),
        ("Out,Off,On,In", "10:00,10:30,11:30,12:00"),
    ],
)
@pytest.mark.parametrize(("time", "hours"), [("flight", 1), ("block", 2)])
def test_the_config_chooses_flight_or_block_time_and_a_note_says_so(
    saved, header, cells, time, hours
):
    [table] = read(saved(f"Date,Tail,{header}", f"2026-03-02,501,{cells}"), time=time)
    assert table.rows[0][1].duration == hours * HOUR
    assert table.notes[0].startswith(f"log.csv: {time} time was used")


def test_times_stand_in_for_blank_hours_but_block_time_does_not(saved):
    path = saved(f"{TIMES},Hours", "2026-03-02,501,10:00,11:00,", "2026-03-02,501,,,2")
    assert [flight.duration for flight in entries(path)] == [HOUR, 2 * HOUR]
    rows = "2026-03-02,501,,10:00,11:00", "2026-03-03,501,0.8,10:00,11:00"
    path = saved("Date,Tail,Flight time,Off block,On block", *rows)
    assert "gives no time" in problems(path)[0]


def test_meter_readings_give_the_hours_in_any_order_of_rows(saved):
    path = saved(METERS, '2026-03-03,501,"8,864.8",8866:18', "2026-03-02,501,8863.7,8864.8")
    assert [flight.duration for flight in entries(path)] == [90 * MINUTE, 66 * MINUTE]


@pytest.mark.parametrize(
    ("readings", "cause"),
    [
        ("102,101.5", "runs backwards"),
        ("100.5,102", "where row 2 ended"),
        ("101,201", "impossible 100.0 h"),
    ],
)
def test_a_meter_only_runs_forward(saved, readings, cause):
    [problem] = problems(saved(METERS, "2026-03-02,501,100,101", f"2026-03-03,501,{readings}"))
    assert "row 3" in problem
    assert cause in problem


def test_two_equal_rows_are_two_sorties(saved):
    assert len(entries(saved("date,tail,hours", *["2026-03-02,501,1"] * 2))) == 2
