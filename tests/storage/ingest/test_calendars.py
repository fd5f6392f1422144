"""Holidays come as a table, and an edit of a calendar rule leaves past intervals as they were."""

from datetime import date

import pytest

from service.wing import open_wing
from tests.support.programme import left
from tests.support.wing import small_wing

GOOD_FRIDAY, EASTER_MONDAY = date(2026, 4, 3), date(2026, 4, 6)
# In the shapes that Australia, France, Singapore, Taiwan and others publish.
PUBLISHED = {
    "plain.csv": ("date", "2026-04-03", "2026-04-06"),
    "named.csv": ("date,name", "2026-04-03,Good Friday", "2026-04-06,Easter", "2026-04-06,Twin"),
    "au.csv": (
        "Date,Holiday Name,Information,More Information,Jurisdiction",
        '20260403,Good Friday,"Four days, in all",,act',
        "20260406,Easter Monday,,,act|nsw",
    ),
    "fr.csv": (
        "date,annee,zone,nom_jour_ferie",
        "2026-04-03,2026,Alsace-Moselle,Vendredi saint",
        "2026-04-06,2026,Alsace-Moselle,Lundi de Pâques",
    ),
    "sg.csv": ("date,day,holiday", "2026-04-03,Friday,Good Friday", "2026-04-06,Monday,Easter"),
    "tw.csv": (
        "西元日期,星期,是否放假,備註",
        "20260402,四,0,",
        "20260403,五,2,補假",
        "20260406,一,2,",
    ),
    "every-day.csv": ("Day,Holiday", "2026-04-02,no", "2026-04-03,yes", "2026-04-06,yes"),
    "observed.csv": ("Holiday,Date,Observed", "Founding Day,3 April 2026,6 April 2026"),
    "typed.csv": (
        "Date,Name,Type",
        "2026-04-02,Maundy Thursday,Observance",
        "2026-04-03,Good Friday,Public holiday",
        "2026-04-06,Easter Monday,Public holiday",
    ),
}


def test_holidays_are_read_as_governments_publish_them_and_can_be_undone(tmp_path):
    home = small_wing(tmp_path)
    wing = open_wing(home.path)
    for name, lines in PUBLISHED.items():
        home.ingest(*lines, name=name)
        assert wing.recorded_rules().working_days.holidays == {GOOD_FRIDAY, EASTER_MONDAY}, name
        home.ok("undo", home.last_import())
    assert not wing.recorded_rules().working_days.holidays

    regions = "date,holiday,state", "2026-03-09,Canberra Day,act", "2026-03-02,Labour Day,wa"
    assert "several regions: act and wa" in home.refused("ingest", home.write("a.csv", *regions))
    span = "Holiday,Start date,End date", "Easter,2026-04-03,2026-04-06"
    assert "each day needs a row" in home.refused("ingest", home.write("b.csv", *span))
    for other in ("date,name,in,out", "2026-04-03,Jo,08:00,16:00"), ("date,name", "2026-03-03,101"):
        home.refused("ingest", home.write("c.csv", *other))


@pytest.mark.parametrize(("flying", "flies"), [("", False), ("[flying]\nholidays = []", True)])
def test_the_station_and_the_line_keep_holidays_and_flying_does_unless_it_has_its_own(
    tmp_path, flying, flies
):
    home = small_wing(tmp_path, f"[station]\nholidays = [2026-03-04]\n{flying}", required=66)
    home.ingest("date,name", "2026-03-03,Founding Day")
    home.ok("replan", "--as-of", "2026-03-02")
    situation = home.situation("2026-03-02")
    holidays = {date(2026, 3, 3), date(2026, 3, 4)}
    assert situation.version.basis.working_days.holidays == holidays
    assert situation.rules.line.working_days.holidays == holidays
    schedule = home.json("reschedule", "--as-of", "2026-03-02", "--days", "2", "--time-limit", "1")
    assert any(sortie["date"] == "2026-03-03" for sortie in schedule["sorties"]) == flies


def test_an_edit_of_month_end_or_next_from_leaves_earlier_intervals_as_they_were(tmp_path):
    home = small_wing(tmp_path, "[checks.annual]\nmonths = 12\n[check]\ninterval_hours = 300")
    home.ingest("date,tail,hours", "2026-03-02,101,24", "2026-03-02,201,24")
    home.ok("aircraft", "set", "201", "--hours", "20", "--reason", "card", "--as-of", "2026-03-02")
    for tail, day in ("101", "2026-03-08"), ("201", "2026-03-12"):
        home.ok("aircraft", "done", tail, "annual", "--as-of", day)
        home.ok("aircraft", "release", tail, "--as-of", day)
    settings = home.path / "planner.toml"
    text = settings.read_text("utf-8")
    text = text.replace("months = 12", "months = 12\nmonth_end = true\nsince = 2026-03-10")
    text = text.replace("hours = 300", 'hours = 300\nnext_from = "earlier"\nsince = 2026-03-10')
    settings.write_text(text, "utf-8")
    assert [left(home, tail, "annual")[2] for tail in ("101", "201")] == [
        "2027-03-08",
        "2027-04-01",
    ]
    assert [home.hours(tail, "2026-03-16") for tail in ("101", "201")] == [300, 296]
