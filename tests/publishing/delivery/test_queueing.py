import socket

import pytest

from publishing.delivery.webhook import post_plan
from service.replanning import replan
from tests.support.night import (
    FLIGHTS,
    alerts,
    at,
    drop,
    latest,
    night,
    night_wing,
    plans_made,
    retry,
    waiting,
)

READERS = {"Red", "Blue", "station", "wing"}


@pytest.fixture
def home(tmp_path, web):
    return night_wing(tmp_path, web.settings())


def told(web, plan_id):
    return {each.to: each.plan for each in web.received if each.plan["id"] == plan_id}


def require(home, hours):
    drop(home, "required.csv", "squadron,period,hours", f"Red,2026-04,{hours}")


def test_nothing_leaves_the_machine_unless_the_settings_name_a_destination(tmp_path, monkeypatch):
    tried = []
    monkeypatch.setattr(socket.socket, "connect", lambda _, place: tried.append(place))
    home = night_wing(tmp_path, '[mail]\nhost = "127.0.0.1"\nsender = "planner@wing.test"')
    assert night(home, "2026-03-02")
    assert (tried, waiting(home)) == ([], [])


def test_readers_hear_at_the_start_of_a_period_and_not_on_a_quiet_night(home, web):
    for day in "03-02", "03-03", "04-01":
        night(home, f"2026-{day}")
    assert [set(told(web, plan)) for plan in (1, 2, 3)] == [READERS, set(), READERS]


def test_small_changes_add_up_until_they_matter_to_the_reader_whom_they_concern(home, web):
    for day, hours in ("02", 40), ("03", 43), ("04", 46):
        require(home, hours)
        night(home, f"2026-03-{day}")
    assert told(web, 2) == {} and "Blue" not in told(web, 3)
    assert told(web, 3)["Red"]["previous_id"] == 1


def test_a_moved_induction_is_sent_with_its_reason_and_a_refused_log_is_news_too(home, web):
    night(home, "2026-03-02")
    drop(home, "work.csv", "date,tail,work_hours,event", "2026-03-02,102,0,inducted")
    drop(home, "blue.csv", FLIGHTS, "2026-03-02,201,1", "2026-03-02,201,x")
    night(home, "2026-03-03")
    news = told(web, 2)
    assert any(change["tail"] == "102" and change["why"] for change in news["Red"]["changes"])
    assert news["Blue"]["unconfirmed"] == {"Blue": "hours unconfirmed since 2026-03-02"}


def test_a_newer_plan_takes_the_place_of_one_that_still_waits(home, web):
    web.mood = "refusing"
    night(home, "2026-03-02")
    web.mood = "well"
    require(home, 60)
    night(home, "2026-03-03")
    retry(home, "2026-03-04 01:00")
    assert [each.plan["id"] for each in web.received if each.to == "Red"] == [2]
    assert ({each.to for each in web.received}, waiting(home)) == (READERS, [])


def test_a_newer_plan_waits_for_an_older_one_that_is_on_its_way(home, web, monkeypatch):
    def post_slowly(url, bulletin, *rest):
        if bulletin.audience.name == "Red" and not overtaken:
            overtaken.append(True)
            home.ok("aircraft", "retire", "101", "--as-of", "2026-03-02")
            replan(wing := at(home, "2026-03-02 02:31"), wing.as_of())
            retry(home, "2026-03-02 02:31")
        post_plan(url, bulletin, *rest)

    overtaken = []
    monkeypatch.setattr("publishing.delivery.courier.post_plan", post_slowly)
    night(home, "2026-03-02")
    retry(home, "2026-03-02 02:32")
    assert [each.plan["id"] for each in web.received if each.to == "Red"] == [1, 2]


def test_a_plan_for_an_earlier_date_is_never_sent(home, web):
    home.ok("replan", "--as-of", "2026-03-02")
    night(home, "2026-04-02")
    # The clock is put back.
    night(home, "2026-03-20")
    assert {each.plan["id"] for each in web.received} == {2}


def test_the_pause_between_two_attempts_doubles(home, web):
    web.mood, tried = "refusing", []
    night(home, "2026-03-02")
    for minute in range(31, 38):
        before = web.requests
        retry(home, f"2026-03-02 02:{minute}")
        tried += [minute] if web.requests > before else []
    assert tried == [31, 33, 37]
    assert len(home.json("log")["runs"][0]["events"]) == 5


def test_a_plan_is_not_stored_without_its_deliveries(home, monkeypatch):
    def fail(*_):
        raise OSError("The queue failed.")

    monkeypatch.setattr("storage.database.deliveries.Deliveries.release", fail)
    assert not night(home, "2026-03-02")
    assert (plans_made(home), home.json("status")["plan"], waiting(home)) == (0, None, [])


def test_with_approval_only_the_newest_plan_goes_out_and_only_when_approved(tmp_path, web):
    home = night_wing(tmp_path, f"{web.settings()}[delivery]\napproval = true")
    assert "No plan awaits" in home.refused("approve")
    home.ok("daemon", "--once")
    home.ok("daemon", "--once")
    assert (web.received, list((home.path / "outbox").iterdir())) == ([], [])
    assert "planner approve 2" in alerts(home, "approval")[0]
    assert home.run("health").code == 0
    assert "Plan 2 does" in home.refused("approve", 1)

    home.ok("approve")
    assert (latest(home)["id"], set(told(web, 2)), len(web.received)) == (2, READERS, 4)
    assert "Plan 2 approved by" in home.ok("log")
    assert alerts(home, "approval") == []
