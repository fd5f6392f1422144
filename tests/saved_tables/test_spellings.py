from datetime import date

import pytest

from tests.support.tables import HOUR, MINUTE, entries, problems, read, save_workbook


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        *(("Hours", cell) for cell in ["1.5", "1,5", "1.500", "1,500", "1.5E+00", "\uff11.\uff15"]),
        *(("Hours", cell) for cell in ["1:30", "01:30:00", "1+30", "1:30 h", "1:30:00 AM"]),
        *(("Hours", cell) for cell in ["1h30", "1 h 30", "1h 30m", "1 hr 30 mins", "PT1H30M"]),
        *(("Hours", cell) for cell in ["1,5 h", "1.5hrs", "90 min", "90m", "5400 s"]),
        *((header, "90") for header in ["Minutes", "Duration (min)", "flight_time_mins"]),
        *((header, "90") for header in ["Flight minutes", "Minutes flown", "Duration in minutes"]),
        ("Duration (min)", "1.5 h"),
        ("Flight time [h]", "1.5"),
        ("FlightTime", "1.5"),
        ("Duration (hh:mm)", "1:30"),
        ("Duration (hh.mm)", "1.30"),
        ("Duration (HHMM)", "0130"),
        ("Hour(s)", "1.5"),
        ("Hrs/Mins", "1:30"),
        ("Time", "1:30"),
    ],
)
def test_an_hour_and_a_half_in_any_spelling(saved, header, cell):
    path = saved(f"Date;Tail;{header}", f"2026-03-02;501;{cell}")
    assert entries(path)[0].duration == 90 * MINUTE


@pytest.mark.parametrize(
    ("header", "cell", "cause"),
    [
        *(("Hours", cell, "negative") for cell in ["-1.5", "−0:30", "(1.5)"]),
        *(("Hours", cell, "impossible") for cell in ["24.1", "90", "1:75", "1h75", "1e99"]),
        *(("Hours", cell, "not a duration") for cell in ["NaN", "inf", "#REF!", "about 1", "1:5"]),
        *(("Hours", cell, "not a") for cell in ["1.2.3", "1 5", "1½", "1²", "h", "1h5", "1-30"]),
        *(("Hours", cell, "gives no time") for cell in ["", "-", "n/a"]),
        ("Minutes", "1:30", "minutes and seconds"),
        ("Duration (h:mm)", "1.30", "decimal number"),
        ("Time", "14:30", "time of day"),
        ("Duration", "0.0458333333", "fraction of a day"),
    ],
)
def test_a_doubtful_duration_is_refused_by_row_and_column(saved, header, cell, cause):
    [problem] = problems(saved(f"Date;Tail;{header}", f"2026-03-02;501;{cell}"))
    assert problem.startswith(f'log.csv, row 2, column "{header}": ')
    assert cause in problem


def test_hours_and_minutes_in_two_columns_add_up_or_agree(saved):
    header = "Date,Tail,Hours,Minutes"
    rows = [f"2026-03-02,501,{cells}" for cells in ("1,30", "1.5,90", ",90", "1.5,")]
    assert [f.duration for f in entries(saved(header, *rows, "Total,,4,120"))] == [90 * MINUTE] * 4
    assert "disagrees" in problems(saved(header, "2026-03-02,501,2,90"))[0]


@pytest.mark.parametrize(
    ("cells", "options", "hours"),
    [
        (["1,250", "480.5"], {}, 1250),
        (["1,250", "480,5"], {}, 1.25),
        (["1.250", "480,5"], {"decimal": "."}, 1250),
        (["1.250", "480"], {"decimal": ","}, 1250),
        (["1.250", "480.000"], {}, 1.25),
        (["1.250,5", "1"], {}, 1250.5),
        (["1\xa0250,5", "1"], {}, 1250.5),
        (["1'250.5", "1"], {}, 1250.5),
    ],
)
def test_the_table_or_else_the_config_gives_the_decimal_mark(saved, cells, options, hours):
    path = saved("period;hours", f"2026-03;{cells[0]}", f"2026-04;{cells[1]}")
    assert entries(path, **options)[0].duration == hours * HOUR


def test_a_thousand_is_never_guessed(saved):
    [problem] = problems(saved("period;hours", "2026-03;1,250", "2026-04;1,300"))
    assert "1.250 or 1250" in problem
    assert "tables.decimal" in problem


@pytest.mark.parametrize(
    "cell",
    [
        *["2026-03-13", "2026/3/13", "2026.03.13", "20260313", "2026年3月13日", "46094", "46094.5"],
        *["13/03/2026", "3/13/2026", "13.03.26", "13-3-2026", "13. 3. 2026"],
        *["13 Mar 2026", "13-MAR-26", "13MAR26", "March 13, 2026", "13th of March 2026"],
        *["Fri 13 Mar 2026", "Friday, March 13, 2026", "13. März 2026", "2026-Mar-13"],
        *["2026-03-13 00:00:00", "2026-03-13T23:30:00Z", "3/13/2026 11:30 PM"],
    ],
)
def test_the_13th_of_march_in_any_spelling(saved, cell):
    assert entries(saved("date;tail;hours", f"{cell};501;1"))[0].day == date(2026, 3, 13)


@pytest.mark.parametrize(
    "cell",
    [
        "2026-02-30",
        "31/31/2026",
        "13/03",
        "13 Mar",
        "26-03-02",
        "0226-03-02",
        "today",
        "",
        "10:15:30",
    ],
)
def test_what_is_no_date_is_refused(saved, cell):
    [problem] = problems(saved("date;tail;hours", f"{cell};501;1"))
    assert problem.startswith('log.csv, row 2, column "date"')


@pytest.mark.parametrize(
    ("header", "other", "options", "day"),
    [
        ("Date", "13/03/2026", {}, date(2026, 3, 2)),
        ("Date", "03/13/2026", {}, date(2026, 2, 3)),
        ("Date", "03/13/2026", {"date_order": "dmy"}, date(2026, 2, 3)),
        ("Date", "04/03/2026", {"date_order": "mdy"}, date(2026, 2, 3)),
        ("Date (dd/mm/yyyy)", "04/03/2026", {}, date(2026, 3, 2)),
    ],
)
def test_the_table_or_else_the_config_orders_day_and_month(saved, header, other, options, day):
    path = saved(f"{header},Tail,Hours", "02/03/2026,501,1", f"{other},501,1")
    assert entries(path, **options)[0].day == day


@pytest.mark.parametrize("others", [["04/03/2026"], ["13/03/2026", "03/14/2026"]])
def test_day_and_month_are_never_guessed(saved, others):
    path = saved("date,tail,hours", *(f"{day},501,1" for day in ["02/03/2026", *others]))
    [problem] = problems(path)
    assert "3 February or 2 March" in problem
    assert "tables.date_order" in problem


def test_one_sheet_settles_day_and_month_for_the_others(tmp_path):
    header = ["Date", "Tail", "Hours"]
    red, blue = [header, ["02/03/2026", 501, 1]], [header, ["13/03/2026", 601, 1]]
    assert entries(save_workbook(tmp_path / "a.xlsx", Red=red, Blue=blue))[0].day.month == 3


def test_dates_that_a_spreadsheet_has_half_swapped_are_refused(tmp_path):
    def log(*days):
        rows = [["Date", "Tail", "Hours"], *([day, 501, 1] for day in (*days, "13/03/2026"))]
        return save_workbook(tmp_path / "log.xlsx", Log=rows)

    assert "swapped" in problems(log(date(2026, 2, 3), date(2026, 4, 3)))[0]
    assert len(entries(log(date(2026, 3, 2), date(2026, 3, 4)))) == 3


@pytest.mark.parametrize(
    ("period", "cell", "day"),
    [
        *(("month", c, date(2026, 3, 1)) for c in ["2026-03", "03/2026", "202603", "2026M03"]),
        *(("month", c, date(2026, 3, 1)) for c in ["Mar 2026", "March 2026", "Mar-26", "2026 Mar"]),
        ("month", "2026-03-17", date(2026, 3, 17)),
        *(("week", c, date(2026, 3, 2)) for c in ["2026-W10", "2026W10", "Week 10 2026", "W10/26"]),
        ("week", "2026-W01", date(2025, 12, 29)),
    ],
)
def test_a_period_is_a_month_a_week_or_a_date_in_it(saved, period, cell, day):
    assert entries(saved("period;hours", f"{cell};481"), period=period)[0].day == day


@pytest.mark.parametrize(
    ("period", "cell", "cause"),
    [
        ("week", "2026-03", "plans by week"),
        ("month", "2026-W10", "plans by month"),
        ("week", "2026-W54", "not a week"),
        ("month", "2026-13", "calendar"),
        ("month", "March", "with its year"),
    ],
)
def test_a_period_that_the_wing_does_not_have_is_refused(saved, period, cell, cause):
    assert cause in problems(saved("period;hours", f"{cell};481"), period=period)[0]


def test_the_firsts_of_months_settle_their_own_order(saved):
    path = saved("period,hours", "01/03/2026,1", "01/04/2026,1")
    assert [capacity.day.month for capacity in entries(path)] == [3, 4]


@pytest.mark.parametrize(
    ("cell", "known", "tail"),
    [
        ("007", [], "007"),
        ("501.0", [], "501"),
        (" 501 ", ["501"], "501"),
        ("7", ["007"], "007"),
        ("7.0", ["007"], "007"),
        ("7", ["007", "7"], "7"),
        ("007", ["7"], "007"),
        ('"=""007"""', [], "007"),
        ("sx\u2011abc", ["SX-ABC"], "SX-ABC"),
        ("zk 101", ["ZK101"], "ZK101"),
        ("5O7", ["507"], "5O7"),
    ],
)
def test_a_tail_takes_the_spelling_that_the_wing_knows(saved, cell, known, tail):
    assert entries(saved("date,tail,hours", f"2026-03-02,{cell},1"), tails=known)[0].tail == tail


def test_a_number_that_fits_two_tails_is_refused(saved):
    path = saved("date,tail,hours", "2026-03-02,7,1")
    assert 'may be "007" or "07"' in problems(path, tails=["007", "07"])[0]


def test_a_workbooks_fleet_names_the_aircraft_of_its_other_sheets(tmp_path):
    path = save_workbook(
        tmp_path / "wing.xlsx",
        Log=[["Date", "Tail", "Hours"], ["2026-03-02", 7, 1]],
        Fleet=[["Tail", "Squadron", "Residual hours"], ["007", "Red", 1], ["8", "RED ", 1]],
    )
    first, second, flight = entries(path)
    assert (first.squadron, second.squadron, flight.tail) == ("Red", "Red", "007")


def test_control_codes_in_a_cell_do_not_reach_the_terminal(saved):
    [table] = read(saved("date,tail,hours", "2026-03-02,501,\x1b[2J"))
    assert '"\\x1b[2J" is not a duration' in table.problems[0]
