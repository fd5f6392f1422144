"""What an officer does through the forms."""

import time
from functools import partial

import pytest

from tests.support.night import FLIGHTS, drop, eventually, needs_linux, night_wing
from tests.support.web import served, words


@pytest.fixture
def officer(server):
    return server.person("Flt Lt Grey", "officer")


def test_orders_move_the_hours_and_are_recorded_under_the_officers_name(tmp_path):
    home = night_wing(tmp_path, "[checks.oil]\nhours = 50")
    with served(home.path) as server:
        order = partial(
            server.person("Flt Lt Grey", "officer").submit, tail="102", confirmed="true"
        )
        order("/aircraft/set", hours="100", reason="audit", day="2026-03-02")
        order("/aircraft/extend", hours="7.5", reason="HQ", day="2026-03-03")
        assert home.hours("102") == 107.5
        order("/aircraft/done", check="oil", day="2026-03-04")
        order("/aircraft/down", day="2026-03-05", reason="bird")
        assert len(home.state().downtimes) == 1
        order("/aircraft/up", day="2026-03-07")
        order("/aircraft/induct", check="phase", day="2026-03-09")
        assert home.state().aircraft["102"].in_station
        page = order("/aircraft/release", day="2026-04-01")
    assert "extended by 7.5 h (HQ)" in words(page)
    assert (home.hours("102"), home.state().downtimes) == (300, ())
    oil = next(i for i in home.json("due")["items"] if (i["tail"], i["check"]) == ("102", "oil"))
    assert oil["last_done"] == "2026-03-04"
    assert [each["who"] for each in home.json("log")["imports"][:7]] == ["Flt Lt Grey"] * 7


def test_a_refused_form_names_the_field_and_keeps_what_was_typed(home, officer):
    typed = {
        "tail": "102",
        "hours": "ten",
        "reason": "a long story",
        "back": "/aircraft/extend?tail=102",
    }
    page = officer.submit("/aircraft/extend", **typed)
    assert "Nothing was changed. Hours: 'ten' is not a number of hours" in words(page)
    assert 'value="a long story"' in page.text and home.hours("102") == 140


def test_a_log_is_recorded_once_however_often_it_is_confirmed_and_can_be_undone(
    home, server, officer
):
    review = officer.upload("date,tail,aloft for", "2026-03-02,102,90")
    assert server.officer().get(review.url.path).status_code == 404
    said = {"header": "aloft for", "field": "hours", "unit": "minutes", "ruling": "add"}
    assert "138.5 h left" in words(officer.get(review.url.path, params=said))
    assert "Nothing was changed" in words(officer.submit(f"{review.url.path}/record"))
    assert home.hours("102") == 140

    officer.submit(f"{review.url.path}/record", **said, save_as="tower")
    assert "no longer here" in words(officer.submit(f"{review.url.path}/record", **said))
    assert home.hours("102") == 138.5
    number = home.last_import()
    assert "140.0 h left" in words(officer.get(f"/undo/{number}"))
    assert home.hours("102") == 138.5
    officer.submit(f"/undo/{number}")
    assert home.hours("102") == 140
    home.ingest("date,tail,aloft for", "2026-03-03,102,30")
    assert home.hours("102") == 139.5


@pytest.mark.long
def test_a_large_file_is_read_in_a_child_with_the_same_result(home, officer, monkeypatch):
    monkeypatch.setattr("webui.work.LARGEST_READ_IN_THE_SERVER", 0)
    refusal = officer.api(
        "POST", "ingest", files={"file": ("a.csv", f"{FLIGHTS}\n2026-03-02,102,x")}
    )
    assert refusal.status_code == 422 and "a.csv, row 2" in refusal.json()["problems"][0]
    review = officer.upload(FLIGHTS, "2026-03-02,102,2")
    officer.submit(f"{review.url.path}/record")
    assert (home.hours("102"), home.json("log")["imports"][0]["who"]) == (138, "Flt Lt Grey")


def test_a_held_file_is_put_right_and_accepted_or_dismissed(home, officer):
    drop(home, "odd.csv", "date,tail,aloft for", "2026-03-02,102,2")
    drop(home, "junk.csv", "nothing")
    home.ok("daemon", "--once")
    held = {each["file"]: each["import_id"] for each in home.json("inbox")["held"]}
    assert "Held by the inbox" in words(officer.get("/records"))
    officer.submit(f"/undo/{held['junk.csv']}")
    officer.submit(f"/held/{held['odd.csv']}/record", header="aloft for", field="hours")
    assert (home.hours("102"), home.json("inbox")["held"]) == (138, [])


def test_a_rejected_plan_goes_nowhere_and_an_overtaken_one_cannot_be_approved(home, officer):
    home.ok("replan")
    home.ok("replan")
    assert "Plan 1 does not await approval" in words(officer.submit("/plan/1/approve"))
    page = officer.submit("/plan/2/reject", reason="Too many in May")
    assert "rejected by Flt Lt Grey" in words(page)
    assert home.json("plan", 2)["approval"]["reason"] == "Too many in May"
    assert not (home.path / "outbox" / "wing").exists()


def endless(mark, wing, on_progress):
    from planner.solvers.progress import Progress

    on_progress(Progress(objective=100, shortfall_hours=0, bound=110, seconds_left=60))
    try:
        time.sleep(600)
    finally:
        mark.touch()


@needs_linux
@pytest.mark.long
def test_a_solve_shows_its_progress_and_is_cancelled_with_those_behind_it(home, server, officer):
    mark = home.files / "unwound"
    running = server.site.tasks.start("whatif", "Long", "x", partial(endless, mark))
    waiting = officer.submit("/replan")
    assert "Waiting for the work before it" in words(waiting)
    progress = partial(officer.get, f"/tasks/{running.id}/progress")
    eventually(lambda: "At most 60 s to go" in progress().json()["words"])

    assert "Cancelled" in words(officer.submit(f"{waiting.url.path}/cancel"))
    assert "Cancelled" in words(officer.finish(officer.submit(f"/tasks/{running.id}/cancel")))
    assert mark.exists() and home.json("log")["runs"] == []


def test_a_doubtful_row_is_refused_with_the_controls_that_settle_it(home, officer):
    home.ingest("date,tail,hours", "2026-03-02,102,1.5")
    page = words(officer.upload("date,tail,hours", "2026-03-02,102,2"))
    assert "Count them as more sorties" in page and "Take them as corrections" in page
    assert "--" not in page
