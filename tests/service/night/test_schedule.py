from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest

from service.night.cycle import run_if_due
from service.night.schedule import next_time
from tests.support.night import alerts, at, night, night_wing, plans_made

BERLIN = ZoneInfo("Europe/Berlin")


def times(line, after, count, zone=UTC):
    """In UTC."""
    moment, found = datetime.fromisoformat(after).replace(tzinfo=UTC), []
    for _ in range(count):
        moment = next_time(line, zone, moment)
        found.append(f"{moment:%a %d %H:%M}")
    return found


def test_weekday_0_is_sunday_and_1_is_monday():
    assert times("0 3 * * 0,1", "2026-03-03", 3) == ["Sun 08 03:00", "Mon 09 03:00", "Sun 15 03:00"]


def test_a_day_of_the_month_and_a_weekday_mean_either():
    assert times("0 3 10 * 5", "2026-03-03", 3) == ["Fri 06 03:00", "Tue 10 03:00", "Fri 13 03:00"]


def test_a_night_whose_hour_the_clocks_skip_runs_once():
    found = times("30 2 * * *", "2026-03-28", 3, BERLIN)
    assert found == ["Sat 28 01:30", "Sun 29 01:30", "Mon 30 00:30"]


def test_a_night_whose_hour_the_clocks_repeat_runs_once():
    found = times("30 2 * * *", "2026-10-24", 3, BERLIN)
    assert found == ["Sat 24 00:30", "Sun 25 00:30", "Mon 26 01:30"]


@pytest.mark.long
@pytest.mark.parametrize("zone", ["America/Santiago", "Australia/Lord_Howe", "Europe/Athens"])
@pytest.mark.parametrize("line", ["0 0 * * *", "15 2 * * *", "30 3 * * *"])
def test_every_day_of_a_year_has_one_run(zone, line):
    zone = ZoneInfo(zone)
    moment, days = datetime(2025, 12, 31, 12, tzinfo=zone), []
    for _ in range(365):
        moment = next_time(line, zone, moment)
        days.append(moment.astimezone(zone).timetuple().tm_yday)
    assert days == list(range(1, 366))


@pytest.fixture
def home(tmp_path):
    home = night_wing(tmp_path)
    night(home, "2026-03-02")
    return home


def ran(home, *moments):
    return [run_if_due(at(home, f"2026-03-{moment}")) for moment in moments]


def test_a_run_that_is_late_still_takes_place(home):
    assert ran(home, "03 02:29:59", "03 02:30:07", "03 02:31") == [False, True, False]


def test_one_run_makes_up_for_a_week_of_downtime(home):
    assert ran(home, "09 14:00", "09 14:01", "10 02:29", "10 02:30") == [True, False, False, True]
    assert plans_made(home) == 3


def test_a_clock_that_was_years_ahead_costs_no_night(home):
    night(home, "2027-06-01")
    assert ran(home, "03 02:30", "03 02:31", "04 02:30") == [True, False, True]


def test_a_failed_run_shows_and_is_retried_after_longer_and_longer_pauses(home, monkeypatch):
    def fail(*_, **__):
        raise MemoryError

    with monkeypatch.context() as patch:
        patch.setattr("service.draft.solve_by_days", fail)
        tries = "03 02:30", "03 02:30:59", "03 02:31", "03 02:32:59", "03 02:33", "03 02:36:59"
        assert ran(home, *tries) == [True, False] * 3
    [alert] = alerts(home, "run_failed")
    assert "MemoryError" in alert
    assert ran(home, "03 02:37", "03 12:00") == [True, False]
    assert (alerts(home, "run_failed"), plans_made(home)) == ([], 2)
