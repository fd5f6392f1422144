"""Uploads outlast a cleaning of the temporary folder, and do not outlast their server."""

import shutil
import tempfile

import pytest

from tests.support.night import FLIGHTS
from tests.support.web import words
from webui.spool_folder import SpoolFolder


@pytest.fixture(autouse=True)
def temporary(tmp_path, monkeypatch):
    (folder := tmp_path / "temporary").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def test_uploads_go_on_after_the_system_has_cleaned_their_folder(home, server, temporary):
    officer, row = server.officer(), "2026-03-02,101,1.5"
    waiting = officer.upload(FLIGHTS, row).url.path
    shutil.rmtree(temporary)
    assert "no longer here" in words(officer.get(waiting))
    officer.submit(f"{officer.upload(FLIGHTS, row).url.path}/record")
    shutil.rmtree(temporary)
    sent = officer.api(
        "POST", "ingest", files={"file": ("log.csv", f"{FLIGHTS}\n2026-03-03,101,1")}
    )
    assert (sent.status_code, home.hours("101")) == (200, 17.5)


def test_a_new_server_removes_the_uploads_of_a_killed_one_and_not_of_a_running_one(temporary):
    running = SpoolFolder()
    (running.path() / "log.csv").touch()
    # The system frees the lock of a process that is killed, and leaves its files.
    shutil.copytree(running.path(), temporary / "planner-uploads-killed")
    SpoolFolder()
    assert [each.parent for each in temporary.glob("*/log.csv")] == [running.path()]
    running.remove()
    assert list(temporary.iterdir()) == []
