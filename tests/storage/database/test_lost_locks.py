"""A lock on a server is kept however long it idles, and its loss is noticed before any write."""

import os
import time

import pytest

from service.draft import Draft
from service.wing import open_wing
from storage.database.locks import lock
from tests.support.night import alerts, night_wing, plans_made

pytestmark = pytest.mark.skipif(
    "PLANNER_TEST_POSTGRES" not in os.environ, reason="It needs PLANNER_TEST_POSTGRES."
)
OF_THIS_DATABASE = "database = (SELECT oid FROM pg_database WHERE datname = current_database())"


def as_its_administrator(statement: str) -> None:
    import psycopg

    with psycopg.connect(os.environ["PLANNER_DATABASE_URL"], autocommit=True) as server:
        server.execute(statement)


def test_the_nights_lock_outlasts_the_servers_limit_on_idle_sessions(tmp_path):
    database = open_wing(night_wing(tmp_path).path).store.database
    as_its_administrator(f"ALTER DATABASE {database.url.database} SET idle_session_timeout = 700")
    with lock(database, "night"):
        time.sleep(1.5)
        with lock(database, "night", wait=False) as second:
            assert not second


def test_a_replan_whose_lock_is_cut_stores_no_plan_and_is_seen_to_have_failed(
    tmp_path, monkeypatch
):
    def cut_and_solve(*arguments):
        holders = f"FROM pg_locks WHERE locktype = 'advisory' AND {OF_THIS_DATABASE}"
        as_its_administrator(f"SELECT pg_terminate_backend(pid, 5000) {holders}")
        return solved(*arguments)

    home, solved = night_wing(tmp_path), Draft.solved
    with monkeypatch.context() as patch:
        patch.setattr(Draft, "solved", cut_and_solve)
        outcome = home.run("replan")
    assert outcome.code == 1 and "held this run's lock" in outcome.err
    assert plans_made(home) == 0 and "it never ended" in alerts(home, "run_failed")[0]
    home.ok("replan")
    assert alerts(home, "run_failed") == []
