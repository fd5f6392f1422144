from datetime import date

import pytest

from tests.support.wing import HOUR, Home, small_wing

MARCH_10 = "--as-of", "2026-03-10"


@pytest.fixture
def home(tmp_path):
    return small_wing(tmp_path)


def test_an_aircraft_joins_moves_retires_and_comes_back(home):
    home.ok("aircraft", "add", "007", "red", "--hours", 120, *MARCH_10)
    home.ok("aircraft", "move", "007", "Blue", "--as-of", "2026-03-12")
    home.ok("aircraft", "retire", "007", "--as-of", "2026-03-14")
    home.ok("aircraft", "add", "007", "Red", "--work", 50, "--as-of", "2026-03-16")
    days = (home.state(f"2026-03-{day:02}").aircraft.get("007") for day in (9, 10, 12, 14, 16))
    assert [each and each.squadron for each in days] == [None, "Red", "Blue", None, "Red"]


def test_a_residual_is_set_with_a_reason_that_the_log_keeps(home):
    home.ingest("date,tail,hours", "2026-03-09,102,5", "2026-03-10,102,2")
    home.ok("aircraft", "set", "102", "--hours", 133.25, "--reason", "logbook audit", *MARCH_10)
    assert home.hours("102") == 131.25
    assert "logbook audit" in home.ok("log")
    home.ok("undo", home.last_import())
    assert home.hours("102") == 133


def test_a_new_due_date_does_not_stop_a_late_flight_from_counting(home):
    home.ok("aircraft", "set", "102", "--due", "2027-01-05", "--reason", "extension", *MARCH_10)
    home.ingest("date,tail,hours", "2026-03-09,102,5")
    aircraft = home.state().aircraft["102"]
    assert (aircraft.residual_hours, aircraft.due) == (135 * HOUR, date(2027, 1, 5))


def test_a_downtime_ends_the_day_before_the_aircraft_is_up(home):
    home.ok("aircraft", "down", "102", "--from", "2026-03-05", "--reason", "bird strike")
    home.ok("aircraft", "up", "102", *MARCH_10)
    [downtime] = home.state("2026-03-06").downtimes
    assert (downtime.last_day, downtime.reason) == (date(2026, 3, 9), "bird strike")


def test_a_downtime_still_to_come_is_cancelled_as_of_its_first_day(home):
    home.ok("aircraft", "down", "102", "--from", "2099-03-05")
    assert "--as-of" in home.refused("aircraft", "up", "102")
    home.ok("aircraft", "up", "102", "--as-of", "2099-03-05")
    assert not home.state("2099-03-06").downtimes


def test_a_downtime_needs_the_aircraft_in_service_on_its_own_first_day(tmp_path):
    home = Home(tmp_path)
    home.ok("template", tmp_path / "wing.xlsx", "--as-of", "2099-03-01")
    home.ok("init", tmp_path / "wing.xlsx", "--as-of", "2099-03-01")
    home.ok("aircraft", "down", "103", "--from", "2099-03-05")
    assert [each.tail for each in home.state("2099-03-06").downtimes] == ["103"]


def test_a_retired_aircraft_takes_no_flight_and_no_pin(home):
    home.ok("aircraft", "retire", "102", *MARCH_10)
    late = home.write("late.csv", "date,tail,hours", "2026-03-10,102,1")
    assert "retired on 2026-03-10" in home.refused("ingest", late)
    assert "retired on 2026-03-10" in home.refused("pin", "102", "2026-06", *MARCH_10)


def test_an_order_that_contradicts_the_ledger_is_refused(home):
    home.ingest("date,tail,hours", "2026-03-11,102,1")
    for order, cause in [
        ("add 102 Red --hours 5", "on record already"),
        (f"add {'9' * 101} Red --hours 5", "at most 100 characters"),
        ("add 104 Rde --hours 5", 'Did you mean "Red"?'),
        ("add 104 Red --hours 5 --work 5", "Give --hours"),
        ("add 104 Red --hours nan", "not a number of hours"),
        ("set 102 --hours 5", "--reason"),
        ("set 102 --hours 5 --reason x --as-of 2099-01-01", "in the future"),
        ("move 102 Red", "already in Red"),
        ("retire 102 --as-of 2026-03-10", "entries up to 2026-03-11"),
        ("down 102 --from 2026-05-02 --to 2026-05-01", "before it starts"),
        ("up 102", "not down"),
    ]:
        assert cause in home.refused("aircraft", *order.split())
