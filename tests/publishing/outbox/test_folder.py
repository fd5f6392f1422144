import csv
import errno
import os
import zipfile
from datetime import date
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from publishing.outbox.folder import safe_name
from service.replanning import replan
from storage.atomic import UNFINISHED
from tests.support.night import alerts, at, latest, night, night_wing, plans_made


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path, "[delivery]\nkeep_plans = 2")


def files(home):
    return {p: p.read_bytes() for p in (home.path / "outbox").rglob("*") if p.is_file()}


def test_each_reader_gets_its_own_aircraft_with_the_same_hours_in_every_format(home):
    plan = home.json("replan", "--as-of", "2026-03-02")
    red = {row["tail"]: row["flight_hours"] for row in plan["aircraft"] if row["tail"] < "200"}
    folder = home.path / "outbox" / "squadrons" / "Red"

    in_json = latest(home, "squadrons/Red")["aircraft"]
    assert {row["tail"]: row["flight_hours"] for row in in_json} == red
    rows = list(csv.DictReader((folder / "latest.csv").read_text("utf-8").splitlines()))
    assert [(row["tail"], float(row["flight_hours"])) for row in rows] == [
        (tail, hours) for tail in red for hours in red[tail]
    ]
    sheet = CalamineWorkbook.from_path(folder / "latest.xlsx").get_sheet_by_name("Flight hours")
    grid = {row[0]: [cell or 0 for cell in row[2:]] for row in sheet.to_python()}
    assert {tail: grid[tail] for tail in red} == red
    visiting = {row["tail"] for row in plan["aircraft"] if row["entries"] or row["exits"]}
    assert {row["tail"] for row in latest(home, "station")["aircraft"]} == visiting


def test_only_the_newest_dated_plans_are_kept_and_other_files_are_left_alone(home):
    (folder := home.path / "outbox" / "wing").mkdir()
    (folder / "my-plan-notes.csv").touch()
    for day in "02", "03", "04":
        night(home, f"2026-03-{day}")
    kept = ["2026-03-03-plan-00002", "2026-03-04-plan-00003", "latest", "my-plan-notes"]
    assert sorted(path.stem for path in folder.glob("*.csv")) == [*kept, "schedule"]


def test_a_plan_for_a_past_date_is_filed_but_is_not_the_latest(home):
    night(home, "2026-03-10")
    home.ok("replan", "--as-of", "2026-03-05")
    assert latest(home)["as_of"] == "2026-03-10"
    assert (home.path / "outbox" / "wing" / "2026-03-05-plan-00002.json").exists()


def test_a_squadron_that_has_left_the_plan_has_no_latest(home):
    night(home, "2026-03-02")
    for tail in "201", "202", "203":
        home.ok("aircraft", "move", tail, "Red", "--as-of", "2026-03-03")
    night(home, "2026-03-03")
    assert {p.parent.name for p in home.path.glob("outbox/squadrons/*/latest.*")} == {"Red"}


@pytest.mark.parametrize("code", [errno.ENOSPC, errno.EROFS])
def test_a_full_or_read_only_outbox_is_named_and_the_next_run_recovers(home, monkeypatch, code):
    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[: len(content) // 2])
        raise OSError(code, os.strerror(code))

    night(home, "2026-03-02")
    before = files(home)
    with monkeypatch.context() as patch:
        # Permissions would not stop root, who runs the tests in CI.
        patch.setattr(Path, "write_bytes", write_half)
        outcome = home.run("daemon", "--once")
    assert outcome.code == 1
    assert f"cannot be written: {os.strerror(code)}" in outcome.err
    assert str(home.path / "outbox") in alerts(home, "delivery")[0]
    assert (files(home), plans_made(home)) == (before, 2)

    home.ok("daemon", "--once")
    assert (latest(home)["id"], home.run("health").code) == (3, 0)


def test_one_file_that_cannot_be_replaced_holds_up_no_other(home):
    (blocker := home.path / "outbox" / "squadrons" / "Red" / "latest.xlsx").mkdir(parents=True)
    (draft := blocker.with_name(f"{UNFINISHED}1")).touch()
    outcome = home.run("replan")
    assert (outcome.code, "latest.xlsx cannot be written" in outcome.err) == (1, True)
    assert latest(home, "squadrons/Red")["id"] == latest(home)["id"] == 1
    assert not draft.exists()


def test_hostile_names_stay_text_in_paths_and_cells(tmp_path):
    home = night_wing(tmp_path)
    lines = "=1+1,../../x,5,2026-03-02", '"@MAX(1,2)",=2+2,50,2026-03-02'
    home.ingest("tail,squadron,residual_hours,date", *lines)
    before = set(tmp_path.rglob("*.json"))
    night(home, "2026-03-03")
    outbox = home.path / "outbox"
    folders = {path.parent for path in set(tmp_path.rglob("*.json")) - before}
    assert [folder.parent for folder in folders].count(outbox / "squadrons") == 4
    assert len(folders) == 7

    rows = list(csv.reader((outbox / "wing" / "latest.csv").read_text("utf-8").splitlines()))
    assert {"'=1+1", "'@MAX(1,2)"} <= {row[2] for row in rows}
    assert not [cell for row in rows for cell in row if cell.startswith(("=", "@"))]
    with zipfile.ZipFile(outbox / "wing" / "latest.xlsx") as workbook:
        assert b"=1+1" in workbook.read("xl/sharedStrings.xml")
        assert not any(b"<f>" in workbook.read(name) for name in workbook.namelist())


def test_folder_names_are_legal_and_distinct_on_every_file_system():
    names = [
        "Red",
        "red",
        "..",
        ".",
        "a/b",
        "a\\b",
        "CON",
        "x.",
        "c:",
        "n" * 100,
        "n" * 99,
        "Ώρα 1",
    ]
    folders = [safe_name(name, names) for name in names]
    assert len({folder.casefold() for folder in folders}) == len(names)
    assert not set("".join(folders)) & set('./\\:*?"<>|')
    assert "CON" not in folders and folders[-1] == "Ώρα 1"


def test_a_locked_old_file_is_named_and_holds_up_nobody(home, monkeypatch, capsys):
    def guarded(path, missing_ok=False, unlink=Path.unlink):
        if path == locked:
            raise PermissionError(errno.EACCES, "In use", str(path))
        unlink(path, missing_ok)

    locked = home.path / "outbox" / "squadrons" / "Red" / "2026-03-02-plan-00001.xlsx"
    with monkeypatch.context() as patch:
        patch.setattr(Path, "unlink", guarded)
        assert [night(home, f"2026-03-{day}") for day in ("02", "03", "04")] == [True] * 3
    readers = "squadrons/Red", "squadrons/Blue", "station", "wing"
    assert [latest(home, folder)["id"] for folder in readers] == [3] * 4
    assert list(home.path.glob("outbox/**/*-plan-00001.*")) == [locked]
    assert locked.name in capsys.readouterr().err and locked.name in home.ok("log")
    night(home, "2026-03-05")
    assert not locked.exists()


def test_a_past_plan_that_cannot_be_filed_does_not_hold_up_the_latest(home):
    night(home, "2026-03-10")
    home.ok("aircraft", "retire", "101", "--as-of", "2026-03-02")
    (home.path / "outbox" / "wing" / "2026-03-05-plan-00002.csv").mkdir()
    replan(wing := at(home, "2026-03-10 12:00"), wing.as_of(date(2026, 3, 5)))
    night(home, "2026-03-11")
    assert latest(home)["id"] == 3
