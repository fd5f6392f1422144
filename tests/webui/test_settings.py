"""The settings' forms and the grids, as an officer uses them."""

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest

from planner.calendar.periods import Period
from planner.ledger.entries import Capacity, Holiday, MissionOrder, Requirement, TaskedGo
from service.settings.reach import TOPICS
from service.wing import open_wing
from tests.support.night import configure
from tests.support.page_forms import PageForm, error_at, press
from tests.support.web import words

TODAY = datetime.now(UTC).date()
NOW = Period.holding(TODAY, "month")


@pytest.fixture
def officer(server):
    return server.officer()


def settings(home):
    return open_wing(home.path).settings


def on_record(home, kind):
    with open_wing(home.path).store.reading() as records:
        return records.ledger.entries([kind])


def required(home, squadron, period):
    figures = {(e.squadron, e.day): e.duration / 3600 for e in on_record(home, Requirement)}
    return figures.get((squadron, period.start))


def record(officer, page, typed):
    return press(officer, press(officer, page, "preview", typed), "record")


def test_an_edit_is_shown_first_and_then_saved_under_its_author(home, officer):
    for topic in TOPICS:
        page = officer.get(f"/settings/{topic.slug}", params={"name": "Red"} if topic.each else {})
        assert topic.title in words(page)
    typed = {"flying.max_flight_hours": "62,5", "flying.max_hours_per_day": "25"}
    page = press(officer, officer.get("/settings/flying"), "preview", typed)
    assert "less than or equal to 24" in error_at(page, "flying.max_hours_per_day")
    assert PageForm(page).fields["flying.max_flight_hours"] == ["62,5"]

    page = press(officer, page, "preview", {"flying.max_hours_per_day": "8"})
    assert "Most hours for one aircraft in a month 50 62.5" in words(page)
    assert settings(home).flying.max_flight_hours == 50
    saved = press(officer, page, "save")
    assert settings(home).flying.max_flight_hours == 62.5
    latest = home.json("log")["imports"][0]
    assert (latest["who"], latest["summary"][-15:]) == ("officer", "from 50 to 62.5")
    assert "edit of the settings" in home.refused("undo", latest["id"])
    undo = SimpleNamespace(text=saved.text.partition("Undo</button>")[0] + "</form>")
    press(officer, press(officer, undo), "save")
    assert settings(home).flying.max_flight_hours == 50


def test_a_forged_field_reaches_neither_mail_nor_the_webhook(home, officer):
    forged = {
        "mail.host": "x.example",
        "webhook.url": "https://x.example",
        "delivery.keep_plans": "1",
    }
    page = press(officer, officer.get("/settings/nights"), "preview", {"daemon.schedule": "04:00"})
    press(officer, page, "save", forged)
    now = settings(home)
    assert now.daemon.schedule == "0 4 * * *"
    assert (now.mail.host, now.webhook.url, now.delivery.keep_plans) == (None, None, 60)
    assert officer.submit("/settings/mail", step="save", **forged).status_code == 404


def test_a_setting_that_somebody_changed_meanwhile_is_not_overwritten(home, officer):
    form = officer.get("/settings/alerts")
    configure(home, "quiet_days = 10000", "quiet_days = 30")
    page = press(officer, form, "preview", {"alerts.quiet_days": "5"})
    assert "changed this to 30 meanwhile" in error_at(page, "alerts.quiet_days")

    page = press(officer, form, "preview", {"alerts.due_warning_days": "9"})
    configure(home, "quiet_days = 30", "quiet_days = 31  # by hand")
    page = press(officer, page, "save")
    assert settings(home).alerts.due_warning_days == 60
    press(officer, page, "save")
    assert (settings(home).alerts.quiet_days, settings(home).alerts.due_warning_days) == (31, 9)
    assert "# by hand" in (home.path / "planner.toml").read_text()


def test_checks_come_from_an_example_and_are_added_and_removed(home, officer):
    page = officer.submit("/settings/checks", ask="example", example="fighter")
    assert "Check “overhaul” not there every 1600 flight hours" in words(page)
    press(officer, page, "correct")

    new = officer.get("/settings/checks", params={"name": ""})
    page = press(officer, new, "preview", {"name": "WASH", "checks.days": "7"})
    assert "taken by another check" in error_at(page, "name")
    press(officer, press(officer, page, "preview", {"name": "rinse"}), "save")
    page = officer.get("/settings/checks", params={"name": "100 h"})
    press(officer, press(officer, page, ask="remove"), "save")
    checks = settings(home).checks
    assert (checks["rinse"].days, checks["wash"].days, checks["200 h"].clears) == (7, 90, [])
    assert "100 h" not in checks
    assert settings(home).wing.period == "month"

    page = press(officer, officer.get("/settings/stations?name=Depot"), ask="remove")
    assert "/settings/checks?name=overhaul#checks.station" in page.text


def test_a_remembered_reading_unlearns_one_column_and_learns_another(home, officer):
    flags = ["--column", "Aloft=hours", "--column", "Kite=tail", "--save-layout", "Tower"]
    home.ingest("Date,Kite,Aloft,Pilot", "2026-03-02,101,1.5,Grey", flags=flags)
    assert "Tower" in words(officer.get("/layouts"))
    page = officer.get("/settings/layouts?name=Tower")
    assert PageForm(page).fields["tables.layouts.columns"] == [
        "",
        "Kite = tail",
        "Aloft = hours",
        "",
    ]
    typed = {"tables.layouts.columns": ["Aloft = hours", "Pilot = ignore"]}
    press(officer, press(officer, page, "preview", typed), "save")
    assert settings(home).tables.layouts["Tower"].columns == {"Aloft": "hours", "Pilot": "ignore"}


def test_the_requirement_is_last_years_and_a_tenth_more_until_that_is_undone(home, officer):
    first, second = NOW + 14, NOW + 15
    home.ingest("squadron,period,hours", f"Red,{(first + -12).start},55")
    before = on_record(home, Requirement)
    tool = {"first": str(first.start), "last": str(second.start), "column": "Red", "percent": "10"}
    page = press(officer, officer.get("/wing/requirements"), "fill", tool)
    page = press(officer, page, "preview")
    assert on_record(home, Requirement) == before
    assert "Undo" in words(press(officer, page, "record"))
    assert [required(home, "Red", each) for each in (first, second)] == [60.5, 44]
    assert required(home, "Blue", first) is None
    home.ok("undo", home.last_import())
    assert set(on_record(home, Requirement)) == set(before)


def test_a_grid_keeps_what_was_typed_and_what_somebody_else_recorded(home, officer):
    form, red, blue = officer.get("/wing/requirements"), f"{NOW.start}.Red", f"{NOW.start}.Blue"
    page = press(officer, form, "preview", {red: "-4", blue: "45"})
    assert "-4" in error_at(page, red)
    assert PageForm(page).fields[blue] == ["45"]

    home.ingest("squadron,period,hours", f"Red,{NOW.start},70")
    assert "to 70 meanwhile" in error_at(press(officer, form, "preview", {red: "50"}), red)
    page = press(officer, form, "preview", {blue: "45"})
    home.ingest("squadron,period,hours", f"Blue,{NOW.start},80")
    page = press(officer, page, "record")
    assert (required(home, "Red", NOW), required(home, "Blue", NOW)) == (70, 80)
    record(officer, page, {})
    assert (required(home, "Red", NOW), required(home, "Blue", NOW)) == (70, 45)


def test_records_offers_the_tables_and_a_grid_is_not_left_unawares(officer):
    assert 'href="/export/requirements"' in officer.get("/records").text
    form, later = officer.get("/wing/requirements"), "/wing/requirements?page=1"
    assert "not recorded yet" in words(
        press(officer, form, None, {f"{NOW.start}.Red": "1"}, go=later)
    )
    assert (NOW + 18).name in words(press(officer, form, go=later))


def test_a_dock_is_closed_for_a_month(home, officer):
    record(officer, officer.get("/wing/station"), {f"{NOW.start}.closed docks": "1"})
    assert Capacity(NOW.start, 200 * 3600, None, 1) in on_record(home, Capacity)


def test_the_tasking_is_typed_changed_and_removed_by_lines(home, officer):
    def goes():
        return sorted(
            (e.weekday, e.takeoff / 3600, e.duration / 60) for e in on_record(home, TaskedGo)
        )

    def key_of(page, start):
        return next(n for n, texts in PageForm(page).fields.items() if texts == [start])[:-6]

    home.ingest("weekday,squadron,name,start,hours", "Mon,Red,Go,08:00,1:20")
    typed = {"new0.name": "Go", "new0.weekday": "Mon-Wed", "new0.start": "14:00", "new0.hours": "2"}
    page = record(officer, officer.get("/wing/tasking?of=Red"), typed)
    assert goes() == [(0, 8, 80), (0, 14, 120), (1, 14, 120), (2, 14, 120)]

    page = press(
        officer, page, "percent", {f"{key_of(page, '14:00')}.weekday": "Tue"}, percent="-25"
    )
    page = record(officer, page, {})
    assert goes() == [(0, 8, 60), (1, 14, 90)]
    record(officer, page, {f"{key_of(page, '08:00')}.remove": "true"})
    assert goes() == [(1, 14, 90)]
    home.ok("undo", home.last_import())
    assert goes() == [(0, 8, 60), (1, 14, 90)]


def test_last_years_mission_and_holiday_come_round_again(home, officer):
    start = TODAY.replace(day=1) - timedelta(days=20)
    home.ingest("mission,from,to,aircraft,hours", f"North,{start},{start + timedelta(5)},2,20")
    home.ingest("date,holiday", f"{start},Founders")
    again = start.replace(year=start.year + 1)
    for kind in ("missions", "holidays"):
        record(officer, press(officer, officer.get(f"/wing/{kind}"), "last year", percent="50"), {})
    new = on_record(home, MissionOrder)[-1]
    assert (new.mission, new.day, new.aircraft) == (f"North {again.year}", again, 2)
    assert new.duration == 30 * 3600
    assert on_record(home, Holiday)[-1] == Holiday(again, "Founders")


def test_a_new_check_leads_to_the_grid_in_which_each_aircraft_gets_its_figures(home, officer):
    def left():
        items = (i for i in home.json("due")["items"] if i["check"] == "wash")
        return {i["tail"]: (i["hours_left"], i["due_date"]) for i in items if not i["unknown"]}

    def cell(page, tail, header):
        return page.text.split(f"<th>{tail}</th>")[1].split('name="')[1].split(".")[0] + header

    new = {"name": "wash", "checks.days": "30", "checks.hours": "25", "checks.line_days": "3"}
    page = press(officer, officer.get("/settings/checks?name="), "preview", new)
    saved = press(officer, page, "save")
    assert "added: every 25 flight hours; every 30 days; 3 working days on" in words(saved)
    assert 'href="/wing/due?of=wash">Where checks stand<' in saved.text
    assert 'href="/wing/due' in officer.get("/").text

    page, day = officer.get("/wing/due"), lambda days: str(TODAY + timedelta(days))
    typed = {
        cell(page, "101", ".last done date"): day(-10),
        cell(page, "101", ".hours left"): "12:30",
        cell(page, "102", ".due date"): day(5),
        cell(page, "102", ".hours left"): "many",
    }
    page = press(officer, page, "preview", typed)
    assert error_at(page, cell(page, "102", ".hours left"))
    page = record(officer, page, {cell(page, "102", ".hours left"): "-2"})
    assert left() == {"101": (12.5, day(20)), "102": (-2, day(5))}
    record(officer, page, {cell(page, "101", ".last done date"): day(-12)})
    assert left()["101"] == (12.5, day(18))
