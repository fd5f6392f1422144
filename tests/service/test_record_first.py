"""What the wing's pages and files say once the record has moved on from the plan."""

from datetime import date, timedelta

import pytest

from planner.reports.figures.squadron import squadron_summary
from planner.reports.figures.wing_view import WingView
from service.downloads import MEDIA_TYPES, bulletin_of, download
from service.signing import brief_page
from service.squadron.reading import own_bulletin, own_status
from service.wing import open_wing
from tests.support.ledger import RULES, balance, figures, fold
from tests.support.night import configure
from tests.support.story import Clock, copy_of, csv_rows, planned_wing, said, sheet_rows, table_rows
from tests.support.story import text_of as text
from tests.support.web import served

FLIGHTS = "date,tail,hours"


@pytest.fixture
def new_database():
    """Each test has a copy of one wing, which stays in its own SQLite file."""


@pytest.fixture(scope="module")
def first(tmp_path_factory):
    return planned_wing(tmp_path_factory.mktemp("first"), approval=True)


@pytest.fixture
def clock(monkeypatch):
    return Clock(monkeypatch)


@pytest.fixture
def home(first, tmp_path, clock):
    return copy_of(first, tmp_path)


@pytest.fixture
def server(home):
    with served(home.path) as running:
        yield running


def march(day):
    return date(2026, 3, day)


def row_of(home, tail):
    return next(row for row in home.json("status")["aircraft"] if row["tail"] == tail)


def alerts(home, kind):
    return " ".join(a["message"] for a in home.json("status")["alerts"] if a["kind"] == kind)


def file_of(home, ending, **reader):
    return download(bulletin_of(open_wing(home.path), **reader), ending).content


def test_an_expired_annual_is_overdue_and_stands_beside_every_figure_of_its_hours(home, clock):
    clock.day = march(5)
    status, row = home.json("status"), row_of(home, "102")
    assert (row["state"], row["do_first"]) == ("overdue", "annual first") and row["hours_to_fly"]
    assert (status["squadrons"][1]["available"], status["squadrons"][1]["bank_hours"]) == (2, 272)
    assert "annual first" in home.ok("status", "--squadron", "Red")
    assert (
        f"102: {row['hours_to_fly']} h, annual first" in bulletin_of(open_wing(home.path)).to_text()
    )
    grid = sheet_rows(file_of(home, "xlsx"), "Flight hours")
    assert next(each for each in grid if each["Tail"] == "102")["Do first"] == "annual first"
    lines = [each for each in csv_rows(file_of(home, "csv")) if each["tail"] == "102"]
    assert lines[0]["do_first"] == "annual first"
    periods = table_rows(file_of(home, "html", squadron="Red").decode(), "periods")
    assert [each[0] for each in periods] == ["101", "102 annual first", "103"]


def test_a_sortie_past_a_limit_raises_an_alert_that_doing_the_check_does_not_clear(home, clock):
    clock.day = march(9)
    home.ingest(FLIGHTS, "2026-03-06,102,2")
    log = home.last_import()
    home.ok("aircraft", "done", "102", "annual")
    assert row_of(home, "102")["state"] == "available"
    assert "102 flew on 6 Mar past its annual" in alerts(home, "flown_past")
    clock.day = date(2026, 4, 20)
    assert not alerts(home, "flown_past")
    clock.day = march(9)
    home.ok("undo", log)
    assert not alerts(home, "flown_past")


def test_docks_follows_work_a_release_and_an_induction_and_today_says_so(home, clock, server):
    def jobs():
        return {
            tail: cells for tail, *cells in table_rows(officer.get("/docks").text, "jobs")[::-1]
        }

    officer, clock.day = server.officer(), march(3)
    home.ingest("date,tail,work hours", "2026-03-02,203,60")
    assert jobs()["203"][2] == "40.0 h" and "under way" in jobs()["203"][-1]
    home.ok("aircraft", "release", "203")
    home.ok("aircraft", "induct", "103")
    assert "203" not in jobs() and jobs()["103"][:3] == ["3 Mar", "not planned", "160.0 h"]
    today = text(officer.get("/").text)
    assert "Nothing needs a decision" not in today
    assert "103 went in for its phase check on 3 Mar" in today
    # Its 100 h of work, at 200 h in 22 working days, were to take eleven of them.
    assert "203 came out of its phase check on 3 Mar, not 16 Mar" in today
    work = {row["Tail"]: row for row in sheet_rows(file_of(home, "xlsx", station=""), "Work hours")}
    assert not work["203"]["March 2026"]


def test_an_early_induction_keeps_the_length_of_its_stay(home, clock):
    planned = row_of(home, "101")["next_stay"]
    days = [date.fromisoformat(planned[key]).toordinal() for key in ("start", "end")]
    # Exactly a week early, so that its weekends fall alike.
    clock.day = date.fromordinal(days[0] - 7)
    home.ok("aircraft", "induct", "101")
    stay = row_of(home, "101")["next_stay"]
    assert (stay["start"], stay["end"]) == tuple(str(date.fromordinal(day - 7)) for day in days)
    assert stay["dock"] != row_of(home, "203")["next_stay"]["dock"]


def test_a_download_gives_no_hours_that_a_breakage_or_a_late_log_has_taken(home):
    assert row_of(home, "101")["hours_to_fly"] == 12 and row_of(home, "103")["hours_to_fly"]
    home.ok("aircraft", "down", "103", "--reason", "hydraulic leak")
    home.ok("aircraft", "set", "101", "--hours", "8.2", "--reason", "its records")
    grid = {row["Tail"]: row for row in sheet_rows(file_of(home, "xlsx"), "Flight hours")}
    assert (grid["101"]["March 2026"], grid["103"]["March 2026"]) == (8.2, "")
    page = file_of(home, "html", squadron="Red").decode()
    to_fly = {row[0]: row[4] for row in table_rows(page, "tails")}
    assert (to_fly["101"], to_fly["103"]) == ("8.2 h", "–")
    assert "Plan 1 is out of date: 103 is down: hydraulic leak" in text(page)
    assert "flies the whole requirement (as made)" in text(page)


def test_a_squadron_is_told_that_its_plan_is_out_of_date_and_hears_of_no_other(home):
    home.ok("aircraft", "down", "202", "--reason", "hydraulic leak")
    wing = open_wing(home.path)
    [stale] = [each.what for each in own_status(wing, "Blue").alerts if each.kind == "stale"]
    assert stale.startswith("Plan 1 is out of date: 202 is down: hydraulic leak")
    assert own_bulletin(wing, "Blue").notices == [stale]
    assert "stale" not in {each.kind for each in own_status(wing, "Red").alerts}
    assert own_bulletin(wing, "Red").notices == []


def test_a_late_log_makes_the_plan_stale_and_a_usual_days_log_does_not(home, clock):
    clock.day = march(3)
    home.ingest(FLIGHTS, "2026-03-02,102,1.5", "2026-03-02,103,1.5")
    assert not alerts(home, "stale")
    home.ingest(FLIGHTS, "2026-03-01,201,7.5", "2026-03-01,202,7.3", name="late.csv")
    assert "Blue has logged 14.8 h that the plan did not know" in alerts(home, "stale")


def test_a_held_plan_shows_only_under_its_label_and_a_page_links_to_its_own_plan(home, server):
    before, officer = row_of(home, "201"), server.officer()
    clerk = server.person("clerk", "squadron", "Blue")
    home.ok("pin", "201", "2026-03", "--hours", "3")
    home.ok("replan")
    assert row_of(home, "201") == before and before["hours_to_fly"] != 3
    for path in ("/", "/fleet", "/docks", "/squadron?name=Blue"):
        assert "Plan 2 awaits approval , and is not shown here" in text(officer.get(path).text)
    assert "Plan 1 of" in officer.get("/download/html?station=").text
    held = text(officer.get("/download/html?number=2").text)
    assert "awaits approval" in held and "Plan 2 is not in force. Plan 1 is." in held
    assert 'href="/download/csv?number=1"' in clerk.get("/").text
    assert clerk.get("/download/csv?number=2").status_code == 403
    home.ok("approve")
    [line, *_] = csv_rows(clerk.get("/download/csv?number=1").content)
    assert line["plan"] == "1" and "Plan 1 is not in force. Plan 2 is." in line["notice"]


@pytest.mark.long
def test_on_the_weekend_before_its_induction_an_aircraft_is_still_available(home, clock):
    home.ok("pin", "101", "--on", "2026-03-16")
    home.ok("replan")
    home.ok("approve")
    clock.day = march(14)
    home.ingest(FLIGHTS, "2026-03-12,101,5", "2026-03-13,101,6.5")
    home.ok("replan")
    home.ok("approve")
    lines = csv_rows((home.path / "outbox" / "squadrons" / "Red" / "latest.csv").read_bytes())
    assert ("101", "induction", "2026-03-16") in {(r["tail"], r["event"], r["date"]) for r in lines}
    assert row_of(home, "101")["state"] == "available"
    clock.day = march(16)
    page = table_rows(file_of(home, "html", squadron="Red").decode(), "tails")
    assert row_of(home, "101")["state"] == page[0][1] == "grounded"


def test_the_first_pages_soonest_checks_skip_none(home, server):
    home.ingest("tail,check,date,due date", "202,annual,2026-03-02,2026-03-24", name="due.csv")
    shown = server.officer().get("/").text.partition('id="due"')[2].partition("</section>")[0]
    soon = home.json("due", "--within", 90)["items"]
    wanted = [[item["tail"], item["check"]] for item in soon if item["state"] != "under_way"]
    assert [row[:2] for row in table_rows(shown, "figures")] == wanted[:10]
    assert ["202", "annual"] in wanted[:10]


def test_a_receipt_calls_the_hours_left_what_the_tables_do(home):
    receipt = home.ingest(FLIGHTS, "2026-03-02,102,2")
    assert "138.0 h left" in receipt and "to fly" not in receipt


def test_a_plan_with_hours_for_a_month_of_downtime_is_not_approved(home, server):
    home.ok("replan")
    april = "--from", "2026-04-01", "--to", "2026-04-30"
    home.ok("aircraft", "down", "202", *april, "--reason", "hail")
    refusal = " ".join(home.refused("approve").split())
    assert "202 is down from 1 Apr through 30 Apr: hail; 202 can fly none of its" in refusal
    assert "`planner replan`" in refusal and home.json("status")["plan_in_force"] == 1
    officer = server.officer()
    decision = officer.get("/plan").text.partition('id="decision"')[2].partition("</section>")[0]
    assert "Plan 2 cannot go out" in text(officer.get("/brief").text)
    assert 'action="/replan"' in decision and "/approve" not in decision
    assert officer.api("POST", "approve").status_code == 422
    home.ok("replan")
    assert home.run("approve").err == ""


def test_a_plan_that_is_a_little_out_of_date_says_how_before_it_goes(home, server):
    home.ok("replan")
    home.ok("aircraft", "down", "202", "--to", "2026-03-03", "--reason", "tyre")
    how, officer = "Plan 2 is out of date: 202 is down through 3 Mar: tyre.", server.officer()
    assert how in text(officer.get("/plan").text)
    # This form is from a page that was read before the tyre went.
    assert how in text(officer.submit("/plan/2/approve", seen="").text)
    assert home.json("status")["plan_in_force"] == 1
    outcome = home.run("approve")
    assert (outcome.code, " ".join(outcome.err.split())) == (0, how)
    assert how in (home.path / "outbox" / "squadrons" / "Blue" / "latest.txt").read_text("utf-8")


@pytest.mark.long
def test_a_release_does_not_slip_where_no_work_is_logged(home, clock):
    for day in (5, 10, 13):
        clock.day = march(day)
        home.ok("replan")
        home.ok("approve")
        assert row_of(home, "203")["next_stay"]["end"] == "2026-03-16"
    assert row_of(home, "203")["residual_work"] == 100


def test_the_fleet_is_searched_filtered_and_cut_into_sheets(home, server, monkeypatch):
    def tails(query):
        return [row[0] for row in table_rows(officer.get(f"/fleet?{query}").text, "fleet")]

    officer = server.officer()
    assert tails("find=02") == ["202", "102"] and tails("state=grounded") == ["203"]
    assert tails("squadron=Red&find=10 red") == ["101", "102", "103"] and tails("find=<b>") == []
    monkeypatch.setattr("webui.fleet_list.ROWS_TO_A_SHEET", 4)
    assert tails("") == ["203", "201", "202", "101"] and tails("sheet=2") == ["102", "103"]


def test_an_aircraft_that_changes_squadron_or_retires_takes_no_planned_hours_along(home):
    stay = row_of(home, "101")["next_stay"]
    home.ok("aircraft", "move", "101", "Blue")
    home.ok("aircraft", "retire", "103")
    wing = open_wing(home.path)
    assert (row_of(home, "101")["hours_to_fly"], row_of(home, "101")["next_stay"]) == (None, stay)
    for name, tails in (("Red", {"102"}), ("Blue", {"101", "201", "202", "203"})):
        files = {end: download(own_bulletin(wing, name), end).content for end in MEDIA_TYPES}
        assert {row["Tail"] for row in sheet_rows(files["xlsx"], "Aircraft")} == tails
        assert {row[0] for row in table_rows(files["html"].decode(), "tails")} == tails
        assert {row["tail"] for row in csv_rows(files["csv"])} == tails - {"101"}
    assert own_bulletin(wing, "Red").notices == [
        "Plan 1 is out of date: 101 has left Red; 103 has left the wing."
    ]
    assert own_bulletin(wing, "Blue").notices == ["Plan 1 is out of date: 101 has joined Blue."]


def test_a_breakage_with_no_estimate_takes_this_months_hours_and_not_the_whole_plan(home):
    before = [step["flight_hours"] for step in home.json("explain", "103")["plan"]]
    home.ok("aircraft", "down", "103")
    steps = home.json("explain", "103")["plan"]
    assert [step["flight_hours"] for step in steps] == [0, *before[1:]] and all(before)
    left = [260, 260 - before[1], 260 - before[1] - before[2]]
    assert [step["residual_hours"] for step in steps] == pytest.approx(left)
    assert "Plan 1 is out of date: 103 is down" in " ".join(home.ok("plan").split())
    assert "Plan 1 is out of date: 103 is down" in text(brief_page(open_wing(home.path), 1))


def test_an_early_induction_takes_its_work_along_and_its_hours_fit_the_days_left(home):
    home.ok("aircraft", "induct", "101")
    stay, steps = row_of(home, "101")["next_stay"], home.json("explain", "101")["plan"]
    month = date.fromisoformat(stay["end"]).month - 3
    assert sum(step["work_hours"] for step in steps[: month + 1]) == pytest.approx(160)
    assert not steps[month]["residual_work"] and not any(
        s["work_hours"] for s in steps[month + 1 :]
    )
    assert steps[month]["residual_hours"] == pytest.approx(300 - steps[month]["flight_hours"])


def test_a_stay_that_is_days_late_is_news_and_is_not_next_into_the_docks(home, clock):
    start = date.fromisoformat(row_of(home, "101")["next_stay"]["start"])
    clock.day = start + timedelta(days=3)
    assert f"101 was to go in on {said(start)}, and has not" in alerts(home, "stale")
    assert f"101 was to go in for its phase check on {said(start)}" in alerts(home, "no_induction")
    tile = text(file_of(home, "html").decode()).partition("Next into the docks")[2]
    assert not tile.startswith(" 101")


def test_a_new_aircraft_does_not_vouch_for_its_squadrons_log(home, clock):
    configure(home, "quiet_days = 10000", "quiet_days = 7")
    clock.day = march(12)
    home.ingest(FLIGHTS, "2026-03-03,102,2")
    home.ok("aircraft", "add", "104", "Red", "--hours", 200)
    assert "Red: hours unconfirmed since 2026-03-03" in alerts(home, "unconfirmed")


def test_a_squadron_that_begins_on_the_20th_is_not_behind_on_that_day():
    def so_far(day):
        state = fold([*figures(required=44), balance(100, day=20)], march(day))
        return squadron_summary(WingView.live(state, RULES, None), "Red").required_so_far

    # March has 22 flying days, so each is 2 h. The 20th is a Friday.
    assert (so_far(20), so_far(24)) == (0, pytest.approx(4))


@pytest.mark.long
def test_the_schedule_marks_a_broken_tail_and_no_check_falls_due_after_its_stay(home, server):
    home.ok("reschedule", "--time-limit", 2)
    phases = [item for item in home.json("due")["items"] if item["tail"] == "101" and item["stay"]]
    assert phases and all(item["forecast_date"] <= item["stay"]["start"] for item in phases)
    tail = next(each["tail"] for each in home.json("schedule")["sorties"] if each["tail"])
    home.ok("aircraft", "down", tail)
    assert any(
        f"{tail} is down: it must not fly on 2 Mar" in n for n in home.json("schedule")["notes"]
    )
    page = server.officer().get("/schedule").text
    assert '<span class="badge bad">down</span>' in page and 'class="mark-unfit">down' in page
