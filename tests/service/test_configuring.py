from datetime import date

import pytest

from service.configuring import change_settings
from tests.support.night import at
from tests.support.wing import small_wing

INTERVAL, WORK = ("check", "interval_hours"), ("check", "work_hours")


def edit(home, day, edits, **options):
    return change_settings(at(home, f"{day} 09:00"), edits, **options)


def release(home, tail, day):
    home.ingest("date,tail,work hours,event", f"{day},{tail},,inducted", f"{day},{tail},,released")


@pytest.fixture
def home(tmp_path):
    """101 was released under an interval of 3,000 h, and has flown 2 h since."""
    home = small_wing(tmp_path, "[check]\ninterval_hours = 3000\n[checks.oil]\nhours = 500")
    release(home, "101", "2026-03-05")
    home.ok("aircraft", "done", "101", "oil", "--as-of", "2026-03-05")
    home.ingest("date,tail,hours", "2026-03-06,101,2", name="flown.csv")
    return home


def test_a_mistyped_interval_is_mended_for_the_releases_since_and_again_on_a_later_day(home):
    trial = edit(home, "2026-04-01", {INTERVAL: 30}, is_correction=True, keep=False)
    assert [(c.tail, c.after.residual_hours / 3600) for c in trial.effect.aircraft] == [("101", 28)]
    assert home.hours("101") == 2998

    edit(home, "2026-04-01", {INTERVAL: 30}, is_correction=True)
    done = edit(
        home, "2026-04-09", {INTERVAL: 300, ("checks", "oil", "hours"): 50}, is_correction=True
    )
    assert (home.hours("101"), home.hours("102")) == (298, 140)
    assert done.limits == [("101", "oil", "498.0 h left", "48.0 h left")]


def test_mending_one_figure_leaves_the_rules_that_really_changed(home):
    edit(home, "2026-04-01", {INTERVAL: 4000})
    release(home, "102", "2026-04-05")
    edit(home, "2026-05-01", {WORK: 100})
    release(home, "103", "2026-05-05")
    edit(home, "2026-06-01", {INTERVAL: 400}, is_correction=True)
    assert [home.hours(tail) for tail in ("101", "102", "103")] == [2998, 400, 400]
    home.ok("aircraft", "induct", "201", "--as-of", "2026-04-10")
    assert home.state("2026-04-11").aircraft["201"].residual_work == 320 * 3600


def test_a_squadrons_own_interval_can_be_put_in_and_taken_out_for_the_past(home):
    edit(home, "2026-04-01", {("squadrons", "Red", *INTERVAL): 200}, is_correction=True)
    assert home.hours("101") == 198
    edit(home, "2026-04-02", {("squadrons", "Red"): None}, is_correction=True)
    assert home.hours("101") == 2998


def test_a_new_rule_does_not_take_over_the_date_of_an_earlier_edit(home):
    edit(home, "2026-04-01", {INTERVAL: 300, ("check", "since"): date(2026, 3, 1)})
    done = edit(home, "2026-04-01", {INTERVAL: 400})
    assert (home.hours("101"), done.counts_from) == (298, date(2026, 4, 1))
