import pytest

from tests.support.wing import MONTHS, small_wing

MARCH = "--as-of", "2026-03-16"


@pytest.mark.long
def test_the_live_wing_is_flown_past_its_tables_with_the_same_luck_every_time(tmp_path):
    home = small_wing(tmp_path, periods=MONTHS[:6])
    before = home.json("log")
    flags = "simulate", "--periods", "6", "--runs", "2", "--method", "auto,afh2", *MARCH
    found = home.json(*flags)
    assert [(m["method"], len(m["periods"])) for m in found["methods"]] == [
        ("auto", 6),
        ("afh2", 6),
    ]
    shown = home.ok(*flags)
    assert all(f"{m['mean']['bank_hours']:,.0f}" in shown for m in found["methods"])
    assert "August 2026" in shown
    assert home.json("log") == before


def test_options_that_make_no_sense_are_refused(tmp_path):
    home = small_wing(tmp_path)
    for flags in (["--noise", "15"], ["--runs", "0"], ["--periods", "5000"], ["--method", "best"]):
        assert flags[0].lstrip("-") in home.refused("simulate", *flags, *MARCH)


def test_a_pin_holds_in_its_own_period_as_the_simulation_rolls_on(tmp_path):
    home = small_wing(tmp_path, wing="horizon = 2")
    for tail in "101", "102", "103":
        home.ok("pin", tail, "2026-04", "--hours", 0, *MARCH)
    flags = "--periods", 3, "--runs", 1, "--noise", 0, "--method", "afh1"
    [method] = home.json("simulate", *flags, *MARCH)["methods"]
    assert [period["hours_short"] for period in method["periods"]] == [0, 38, 0]
