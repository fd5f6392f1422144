from datetime import date

from planner.calendar.periods import Period, periods_after


def test_months_run_over_the_end_of_the_year():
    november = Period.holding(date(2027, 11, 30), "month")
    february = november + 3
    assert (february.name, february.days, february.since(november)) == ("February 2028", 29, 3)


def test_a_week_runs_from_monday_and_takes_its_iso_name():
    week = Period.holding(date(2027, 1, 3), "week")
    assert (week.start, week.last_day) == (date(2026, 12, 28), date(2027, 1, 3))
    assert (week.name, (week + 1).name) == ("2026-W53", "2027-W01")


def test_a_date_some_months_on_stays_inside_a_shorter_month():
    assert periods_after(date(2026, 1, 31), 1, "month") == date(2026, 2, 28)
    assert periods_after(date(2026, 1, 15), 2, "week") == date(2026, 1, 29)
