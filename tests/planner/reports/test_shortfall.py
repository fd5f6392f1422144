"""A shortfall counts from the whole requirement, and names what was shown to hold it back."""

import pytest

from planner.remedies import Command, EditSettings
from planner.reports.quality import quality
from planner.reports.shortfall import shortfalls
from tests.support.by_days import fleet_with
from tests.support.wing import HOUR, Home, small_wing

MARCH_1 = "2026-03-01"


def short_of(tmp_path, config, *, hours=(280, 290, 300), months=1, **options):
    fleet = fleet_with(*hours)
    home = small_wing(tmp_path, config, wing=f"horizon = {months}", fleet=fleet, **options)
    data = home.json("replan", "--as-of", MARCH_1)
    version = home.situation(MARCH_1).version
    return data, quality(version.plan), shortfalls(version, "Red")[0], version.plan.squadrons[0]


def test_135_hours_of_142_5_are_7_5_short_and_the_setting_that_binds_is_named(tmp_path):
    data, said, red, _ = short_of(tmp_path, "[flying]\nmax_flight_hours = 45", required=142.5)
    assert said == "15.0 h short of the requirement, which no plan can avoid"
    assert red.what == (
        "Red is 7.5 h short of its requirement in March 2026: it will have flown 135.0 h of "
        "142.5 h. It is held back by the 45.0 h that an aircraft may fly in a month."
    )
    assert red.alert.message.endswith("raise flying.max_flight_hours in planner.toml.")
    (step,) = red.alert.steps
    assert isinstance(step, EditSettings) and step.setting == ("flying", "max_flight_hours")
    first = next(each for each in data["events"] if each["kind"] == "shortfall")
    assert first["message"].startswith("Blue is 7.5 h short of 142.5 h in March 2026")
    # The key still holds the hours below the band, which begins at 135.4 h.
    assert data["squadrons"][0]["shortfall_hours"] == [0.4]


def test_a_short_day_is_named_and_the_monthly_limit_is_not(tmp_path):
    *_, red = short_of(tmp_path, "[flying]\nmax_hours_per_day = 1", required=100)
    # Three aircraft fly 1 h on each of the 22 weekdays of March 2026.
    assert red.held_back_by == {"max_hours_per_day": 10 * (100 - 3 * 22)}


def test_a_starved_station_is_named_and_nothing_is_called_unavoidable(tmp_path):
    config = "[station]\ndocks = 6"
    _, said, red, row = short_of(tmp_path, config, hours=(10, 20, 30), months=3, station=10)
    assert list(row.held_back_by) == ["station_hours"] and "avoid" not in said
    assert red.alert.steps == [Command("ingest", table="station")]


@pytest.fixture
def begun_on_the_20th(tmp_path):
    home = Home(tmp_path)
    tables = (
        home.write("fleet.csv", fleet_with(200, 250, 300)),
        home.write("asked.csv", "squadron,period,hours", "Red,2026-03,110", "Blue,2026-03,110"),
        home.write("station.csv", "period,hours", "2026-03,200"),
    )
    home.ok("init", *tables, "--as-of", "2026-03-20")
    return home


def test_a_wing_begun_on_the_20th_is_asked_only_for_the_rest_of_its_month(begun_on_the_20th):
    home = begun_on_the_20th
    plan = home.json("replan", "--method", "afh1", "--as-of", "2026-03-20")
    # Of March's 22 weekdays 8 are left, at 5 h each.
    assert [row["flight_hours"] for row in plan["squadrons"]] == [[40.0], [40.0]]
    situation = home.situation("2026-03-20")
    assert quality(situation.version.plan) == "flies the whole requirement"
    assert not {"behind", "shortfall", "dip"} & {alert.kind for alert in situation.alerts}


def test_only_the_squadron_that_sends_its_earlier_flights_is_asked_for_all(begun_on_the_20th):
    home = begun_on_the_20th
    # Blue's first log only reaches back to the evening before.
    home.ingest("date,tail,hours", "2026-03-04,100,6", "2026-03-19,200,2")
    state = home.state("2026-03-20")
    assert (state.asked("Red") / HOUR, state.asked("Blue") / HOUR) == (110, 9 * 5)
