"""The server makes the nightly plan, and what goes wrong with a run is seen."""

import os
import signal
import socket
import sqlite3
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path

import pytest

from planner.solvers.worker.process import borrowed_worker
from service.replanning import replan
from service.wing import open_wing
from storage.database.locks import lock
from tests.support.night import (
    FLIGHTS,
    alerts,
    configure,
    drop,
    eventually,
    needs_linux,
    night,
    night_wing,
    plans_made,
    started,
)
from tests.support.web import Client, served, words
from tests.support.wing import Home
from webui.child import Child


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path, daemon="in_serve = false\nretry_seconds = 600")


def owe_a_night(home):
    with open_wing(home.path).store.writing() as records:
        records.daemon.update(last_cycle=datetime.now(UTC) - timedelta(days=2))


def health(home) -> list[str]:
    outcome = home.run("health")
    return outcome.out.splitlines() if outcome.code else []


def replan_for_ever(mark, wing, _):
    """Write the process's number once the run is open, and stay there."""
    from service.draft import Draft

    def stay(*_):
        mark.write_text(str(os.getpid()))
        time.sleep(600)

    Draft.solved = stay
    replan(wing, wing.as_of())


def stuck_replan(home, server):
    home.ok("daemon", "--once")
    mark = home.files / "pid"
    task = server.site.tasks.start("replan", "Replan", "x", partial(replan_for_ever, mark))
    pid = int(eventually(lambda: mark.exists() and mark.read_text()))
    assert health(home) == [] and home.json("log")["runs"][0]["ended_at"] is None
    return task, pid


def test_today_says_that_no_night_is_set_and_its_button_makes_up_the_one_that_is_owed(home, server):
    officer, viewer = server.officer(), server.person("Commander", "viewer")
    drop(home, "log.csv", FLIGHTS, "2026-03-02,101,1.5")
    owe_a_night(home)
    assert "No nightly plan is set" in words(officer.get("/"))
    assert "/upkeep" not in viewer.get("/").text

    officer.submit("/upkeep/nights", on="true")
    eventually(lambda: [task.state for task in server.site.tasks.all()] == ["done"])
    assert (home.hours("101"), plans_made(home), health(home)) == (18.5, 1, [])
    assert home.json("health")["daemon"]["state"] == "running"
    assert "The next nightly plan is on" in (today := words(viewer.get("/"))) and "02:30" in today

    officer.submit("/upkeep/nights", on="false")
    eventually(lambda: home.json("status")["daemon"]["state"] == "none")
    assert "No nightly plan is set" in words(officer.get("/")) and alerts(home, "daemon") == []


def test_a_night_that_a_scheduler_keeps_to_is_shown_and_one_that_it_dropped_is_not(home, server):
    night(home, "2026-03-02")
    assert "No nightly plan is set" in words(server.officer().get("/"))
    home.ok("daemon", "--once")
    assert "The next nightly plan is on" in words(server.officer().get("/"))


def test_the_server_leaves_alone_a_night_that_a_daemon_has(home):
    configure(home, "in_serve = false", "in_serve = true")
    owe_a_night(home)
    with lock(open_wing(home.path).store.database, "night"), served(home.path) as server:
        eventually(lambda: home.json("status")["daemon"]["state"] == "running")
        assert "The nightly plan is due now" in words(server.officer().get("/"))
        assert server.site.tasks.all() == []
    assert plans_made(home) == 0 and "was stopped" in health(home)[0]


def test_a_night_whose_process_dies_is_a_failure_and_waits_for_its_retry(home, monkeypatch):
    monkeypatch.setattr("webui.child.module_command", lambda _: (sys.executable, "-c", "exit(9)"))
    configure(home, "in_serve = false", "in_serve = true")
    owe_a_night(home)
    with served(home.path) as server:
        [alert] = eventually(lambda: alerts(home, "run_failed"))
        assert "The last nightly run failed: Its process ended early (exit code 9)." in alert
        retry = datetime.fromisoformat(home.json("status")["daemon"]["next_run"])
        assert timedelta(0) < retry - datetime.now(UTC) <= timedelta(seconds=600)
        assert len(server.site.tasks.all()) == 1


@needs_linux
@pytest.mark.long
def test_a_replan_that_is_killed_fails_health_until_the_next_one(home, server):
    task, pid = stuck_replan(home, server)
    os.kill(pid, signal.SIGKILL)
    task.ended.result()
    assert "The last replan failed: it never ended" in health(home)[0]
    assert home.json("log")["runs"][0]["ended_at"]
    page = server.officer().get("/upkeep")
    assert "it never ended" in words(page) and 'formaction="/replan"' in page.text
    home.ok("replan")
    assert health(home) == []


@pytest.mark.long
def test_a_replan_that_the_officer_cancels_is_no_failure(home, server):
    task, _ = stuck_replan(home, server)
    officer = server.officer()
    assert "Cancelled" in words(officer.finish(officer.submit(f"/tasks/{task.id}/cancel")))
    assert (health(home), alerts(home, "run_failed")) == ([], [])
    assert "was cancelled" in home.ok("log") and "Failed" not in words(officer.get("/records"))


@pytest.mark.long
def test_a_replan_that_the_servers_end_cuts_short_is_a_failure(home):
    with served(home.path) as server:
        stuck_replan(home, server)
    assert "The last replan failed: it was stopped." in health(home)[0]


@pytest.mark.long
@needs_linux
def test_sigterm_during_a_replan_of_the_api_is_answered_and_leaves_no_traceback(home):
    token = home.json("access", "add", "script", "--role", "officer")["token"]
    busy = lock(open_wing(home.path).store.database, "replan")
    with busy, started(home, "serve", "--port", 0) as serve, ThreadPoolExecutor() as pool:
        url = eventually(lambda: (file := home.path / ".served-at").exists() and file.read_text())
        with Client(base_url=url, timeout=60, trust_env=False) as client:
            client.sign_in(token)
            asked = pool.submit(client.api, "POST", "replan")
            eventually(lambda: "Under way" in client.get("/access").text)
            # A sender on a slow line outlasts the server's grace.
            slow = socket.create_connection(("127.0.0.1", client.base_url.port))
            headers = f"Host: {url[7:]}", f"Authorization: Bearer {token}", "Content-Length: 9"
            slow.sendall("\r\n".join(["POST /api/ingest HTTP/1.1", *headers, "", ""]).encode())
            client.get("/access")
            serve.terminate()
            answer = asked.result()
        with slow:
            assert slow.recv(100).startswith(b"HTTP/1.1 503")
        assert answer.status_code == 503 and "server is stopping" in answer.json()["problems"][0]
        assert "Traceback" not in serve.communicate(timeout=60)[1] and serve.returncode == 0


def standard_input(*_):
    return os.path.samestat(os.fstat(0), os.stat(os.devnull))  # noqa: PTH116


@pytest.mark.long
@needs_linux
def test_a_child_waits_for_its_parent_on_a_pipe_that_is_not_its_standard_input(home):
    assert Child(home.path, "x", standard_input).result()
    with borrowed_worker() as worker:
        assert worker.wait_until_ready(time.monotonic() + 120)
        assert Path(f"/proc/{worker.pid}/fd/0").samefile(os.devnull)


def test_a_downloaded_backup_restores_the_wing_and_holds_no_secret(tmp_path, new_database):
    mail = '[mail]\nhost = "mail.invalid"\n[webhook]\nurl = "https://hook.invalid/s3cret"'
    home = night_wing(tmp_path, f"# Our own words.\n[station]\ndocks = 3\n{mail}")
    home.ingest(FLIGHTS, "2026-03-02,101,1.5")
    with served(home.path) as server:
        answer = server.officer().submit("/upkeep/backup")
        eventually(lambda: len(list(server.site.spool.folder.path().iterdir())) == 1)
    assert "planner-backup-" in answer.headers["content-disposition"]
    assert b".invalid" not in answer.content and b"# Our own words." in answer.content
    (file := tmp_path / "download.db").write_bytes(answer.content)
    with closing(sqlite3.connect(file)) as copy:
        query = "SELECT id FROM access UNION ALL SELECT id FROM sign_ins"
        assert copy.execute(query).fetchall() == []

    new_database()
    (elsewhere := Home(tmp_path / "new")).ok("restore", file)
    assert elsewhere.hours("101") == 18.5
    with served(elsewhere.path) as server:
        assert server.first_token


@pytest.mark.long
def test_the_check_of_the_machine_names_its_faults_and_no_path_or_command(home, server):
    (home.path / "outbox").rmdir()
    (home.path / "outbox").touch()
    home.run("daemon", "--once")
    officer = server.officer()
    page = words(officer.finish(officer.submit("/upkeep/check")))
    assert "Folders. Cannot write to outbox" in page and "The database is whole" in page
    assert "has not been saved to the folder of plans" in page
    assert not any(word in page for word in ("/", "`", "planner.", "--"))
