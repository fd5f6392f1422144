"""What follows from a task: the daily schedule, the way back, and a night that is made up."""

from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

from service.night.daemon import Daemon
from service.wing import open_wing
from tests.support.night import alerts, configure
from tests.support.web import words
from webui import work
from webui.tasks import Task


def schedules(home):
    with (wing := open_wing(home.path)).store.reading() as records:
        outline = records.schedules.outline(wing.as_of().day)
    return outline and (outline.id, outline.plan)


def test_a_plan_has_its_schedule_once_it_is_approved_and_not_before(home, server):
    work.replan(open_wing(home.path), lambda _: None)
    assert schedules(home) is None
    assert "Plan 1 has gone out." in words(server.officer().submit("/plan/1/approve"))
    server.site.tasks.all()[-1].ended.result()
    assert schedules(home) == (1, 1)


def test_with_no_approval_the_browsers_replan_brings_a_schedule_and_the_apis_does_not(home):
    configure(home, "approval = true", "approval = false")
    work.replan_alone(open_wing(home.path), lambda _: None)
    assert schedules(home) is None
    work.replan(open_wing(home.path), lambda _: None)
    assert schedules(home) == (1, 2)


def test_a_task_says_at_once_that_it_is_stopping_and_leads_back_to_what_was_typed(server):
    officer, tasks = server.officer(), server.site.tasks
    task = Task("whatif", "More hours", "officer", state="running")
    task.child = SimpleNamespace(cancel=lambda: None, stop=lambda: None)
    tasks._tasks[task.id] = task
    tasks.keep_form(f"/tasks/{task.id}", "/access", {"back": "/access", "name": "Typed before"})
    page = officer.submit(f"/tasks/{task.id}/cancel")
    assert "Stopping." in words(page) and "Cancel" not in words(page)

    task.state, task.problems = "refused", ["It cannot be flown."]
    assert f"/tasks/{task.id}?back=true" in officer.get(f"/tasks/{task.id}").text
    page = officer.get(f"/tasks/{task.id}?back=true", follow_redirects=True)
    assert 'value="Typed before"' in page.text and "It cannot be flown." in page.text


def test_a_night_that_was_missed_while_the_planner_was_off_is_made_up_with_no_alert(home):
    then = datetime.now(UTC) - timedelta(days=10)
    with open_wing(home.path).store.writing() as records:
        records.daemon.update(last_cycle=then, heartbeat=then, stopped=True, next_run=then)
    with (daemon := Daemon(home.path)).on_duty():
        assert alerts(home, "daemon") == []
        daemon.look()
        assert (alerts(home, "clock"), len(home.json("log")["runs"])) == ([], 1)
