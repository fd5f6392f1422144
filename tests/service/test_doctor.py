import json
import os
import sqlite3
import sys
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest

from planner.solvers.worker import process
from service.wing import Wing
from tests.support.night import night, night_wing
from tests.support.servers import PASSWORD, LocalMailServer, certified
from tests.support.wing import Home

needs_sqlite = pytest.mark.skipif("PLANNER_TEST_POSTGRES" in os.environ, reason="It is a file.")


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path)


def failures(home):
    """By check, what the doctor says of each that failed."""
    outcome = home.run("doctor", "--json")
    failed = [each for each in json.loads(outcome.out)["checks"] if each["result"] == "failed"]
    assert outcome.code == bool(failed) and all(each["advice"] for each in failed)
    return {each["check"]: f"{each['message']} {each['advice']}" for each in failed}


def test_a_sound_wing_passes_and_is_left_as_it_was(home):
    night(home, "2026-03-02")
    before = home.json("log"), sorted(home.path.glob("*box/**/*"))
    results = [line.split()[:2] for line in home.ok("doctor").splitlines()]
    passed = [check for result, check in results if result == "ok"]
    assert passed == ["solver", "settings", "database", "folders", "clock"]
    assert (home.json("log"), sorted(home.path.glob("*box/**/*"))) == before


def test_with_no_wing_the_solver_is_still_checked(tmp_path, monkeypatch):
    monkeypatch.setattr(process, "_idle", [])
    monkeypatch.setattr(process, "COMMAND", (sys.executable, "-c", "import ortools_gone"))
    found = failures(Home(tmp_path))
    assert "No module named" in found["solver"] and "pip install" in found["solver"]
    assert "planner init" in found["settings"]


@needs_sqlite
def test_a_damaged_database_and_a_blocked_folder_are_both_found(home):
    (home.path / "planner.db").write_bytes(b"not a database" * 100)
    (home.path / "outbox").rmdir()
    (home.path / "outbox").touch()
    found = failures(home)
    assert found.keys() == {"database", "folders"}
    assert "planner restore" in found["database"] and "outbox" in found["folders"]


@needs_sqlite
def test_rows_that_have_lost_their_import_are_found(home):
    with closing(sqlite3.connect(home.path / "planner.db")) as database, database:
        database.execute("DELETE FROM imports WHERE id = 2")
    assert "ledger refers to lost rows of imports" in failures(home)["database"]


def test_a_clock_that_another_contradicts_is_found(home, monkeypatch):
    monkeypatch.setattr(Wing, "now", lambda _: datetime.now(UTC) + timedelta(hours=3))
    assert failures(home).keys() == {"clock"}


def test_a_run_from_the_future_casts_doubt_on_the_clock(home):
    night(home, str(datetime.now(UTC).date() + timedelta(days=40)))
    assert "still to come" in failures(home)["clock"]


def test_the_mail_server_must_answer_and_take_the_login_and_is_sent_nothing(tmp_path, monkeypatch):
    context, environment = certified(tmp_path)
    for name, value in environment.items():
        monkeypatch.setenv(name, value)
    server = LocalMailServer(context)
    home = night_wing(tmp_path, server.settings())
    assert "cannot be used" in failures(home)["mail"]
    with server.running():
        assert failures(home) == {}
        monkeypatch.setenv("PLANNER_SMTP_PASSWORD", PASSWORD[::-1])
        assert "refused the login" in failures(home)["mail"]
    assert server.received == []
