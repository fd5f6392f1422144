import socket
from functools import partial
from types import SimpleNamespace

import pytest
from sqlalchemy.exc import OperationalError

from storage.database.connection import Database, DatabaseError, database_url
from tests.support.night import FLIGHTS, drop, needs_linux, night_wing, started
from tests.support.wing import Home


@pytest.mark.parametrize(
    ("url", "code"),
    [
        ("postgresql://planner:hush@127.0.0.1:{port}/wing", 1),
        ("postgresql://planner@127.0.0.1:{port}/wing?password=hush", 1),
        ("postgresql://planner:a@hush@127.0.0.1:{port}/wing", 2),
        ("mysql://planner:hush@127.0.0.1:{port}/wing", 2),
    ],
)
def test_a_database_out_of_reach_is_reported_without_its_password(tmp_path, monkeypatch, url, code):
    (home := Home(tmp_path)).path.mkdir()
    (home.path / "planner.toml").touch()
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        monkeypatch.setenv("PLANNER_DATABASE_URL", url.format(port=deaf.getsockname()[1]))
        outcome = home.run("health")
    assert outcome.code == code
    assert outcome.err and "hush" not in outcome.err


@needs_linux
def test_a_database_that_cannot_grow_loses_no_log_and_the_next_run_recovers(tmp_path, monkeypatch):
    import resource

    monkeypatch.delenv("PLANNER_DATABASE_URL", raising=False)
    home = night_wing(tmp_path)
    log = drop(home, "log.csv", FLIGHTS, "2026-03-02,102,1.5")
    # Unlike permissions, this stops root too. Python would keep bytecode that it cuts short.
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    limit = partial(resource.setrlimit, resource.RLIMIT_FSIZE, (1000, 1000))
    with started(home, "daemon", "--once", preexec_fn=limit) as cycle:
        assert "planner.db cannot be used" in cycle.communicate()[1]
    assert (cycle.returncode, log.exists()) == (1, True)
    home.ok("daemon", "--once")
    assert home.hours("102") == 138.5


def test_a_full_disk_is_called_that(tmp_path, monkeypatch):
    monkeypatch.setattr("shutil.disk_usage", lambda _: SimpleNamespace(free=0))
    database = Database(database_url(tmp_path / "planner.db"))
    with pytest.raises(DatabaseError, match="its disk is full"), database.explained():
        raise OperationalError(None, None, Exception("disk I/O error"))
