import csv
import os
import sys
import zipfile
from pathlib import Path

import pytest
import xlsxwriter

from storage.inbox import Inbox
from tests.support.night import FLIGHTS, alerts, drop, latest, night, night_wing

GOOD, BAD = (FLIGHTS, "2026-03-02,201,1.5"), (FLIGHTS, "2026-03-02,102,2", "2026-03-02,1O3,1")


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path)


def in_inbox(home):
    inbox = home.path / "inbox"
    return sorted(path.relative_to(inbox).as_posix() for path in inbox.rglob("*") if path.is_file())


def test_a_bad_file_is_set_aside_and_stops_neither_the_others_nor_the_plan(home):
    drop(home, "a.csv", *BAD)
    drop(home, "b.csv", *GOOD)
    assert night(home, "2026-03-03")
    assert (home.hours("102"), home.hours("201")) == (140, 88.5)
    note = "refused/2026-03-03/a.csv.problems.txt"
    assert in_inbox(home) == ["archive/2026-03-03/b.csv", "refused/2026-03-03/a.csv", note]
    assert 'row 3, column "tail"' in (home.path / "inbox" / note).read_text("utf-8")


def test_every_format_of_the_plans_that_a_bad_file_touches_is_stamped_until_it_is_corrected(home):
    def stamped(folder):
        found = {}
        for path in (home.path / "outbox" / folder).glob("latest.*"):
            is_workbook = path.suffix == ".xlsx"
            strings = "xl/sharedStrings.xml"
            content = (zipfile.Path(path, strings) if is_workbook else path).read_bytes()
            day = b"2 mar" if path.suffix == ".html" else b"2026-03-02"
            found[path.suffix] = b"hours unconfirmed since " + day in content.lower()
        return found

    drop(home, "red.csv", *BAD)
    night(home, "2026-03-03")
    formats = ".csv", ".html", ".ics", ".json", ".txt", ".xlsx"
    assert stamped("squadrons/Red") == stamped("wing") == dict.fromkeys(formats, True)
    assert all(stamped("station").values()) and not any(stamped("squadrons/Blue").values())
    assert "red.csv was refused" in alerts(home, "unconfirmed")[0]

    drop(home, "red.csv", *BAD[:2])
    night(home, "2026-03-04")
    assert not any(stamped("squadrons/Red").values())


def test_lock_files_and_copies_under_way_are_left_alone(home):
    names = ".~lock.log.csv#", "Thumbs.db", "log.csv.part", "log.tmp", "~$log.xlsx"
    for name in names:
        drop(home, name, *GOOD)
    night(home, "2026-03-03")
    assert (in_inbox(home), home.hours("201")) == (list(names), 90)


@pytest.mark.skipif(sys.platform == "darwin", reason="macOS does not tell who has a file open.")
def test_a_file_that_is_open_for_writing_waits_for_the_next_run(home):
    with drop(home, "log.csv", *GOOD).open("a", encoding="utf-8") as writer:
        night(home, "2026-03-03")
        assert (in_inbox(home), home.hours("201")) == (["log.csv"], 90)
        writer.write("2026-03-02,201,1\n")
    night(home, "2026-03-04")
    assert home.hours("201") == 87.5


def test_a_file_that_grows_during_the_wait_is_not_ready(tmp_path, monkeypatch):
    growing, resting = tmp_path / "growing.csv", tmp_path / "resting.csv"
    growing.touch()
    resting.touch()
    monkeypatch.setattr("time.sleep", lambda _: growing.write_text("more"))
    ready, busy = Inbox(tmp_path).arrivals(5)
    assert ([each.path for each in ready], busy) == ([resting], [growing])


def test_a_log_sent_twice_under_one_name_counts_once_and_both_are_kept(home):
    drop(home, "Blue/log.csv", *GOOD)
    drop(home, "log.csv", *GOOD)
    night(home, "2026-03-03")
    assert home.hours("201") == 88.5
    assert in_inbox(home) == ["archive/2026-03-03/log-2.csv", "archive/2026-03-03/log.csv"]


def test_a_log_may_name_an_aircraft_that_comes_in_a_later_file(home):
    os.utime(drop(home, "log.csv", FLIGHTS, "2026-03-02,104,1"), (1, 1))
    drop(home, "new.csv", "tail,squadron,residual_hours,date", "104,Red,50,2026-03-02")
    night(home, "2026-03-03")
    assert home.hours("104") == 49


def test_a_file_that_cannot_be_moved_fails_the_run_but_is_counted_once(home):
    drop(home, "log.csv", *GOOD)
    (blocker := home.path / "inbox" / "archive").symlink_to("gone")
    assert not night(home, "2026-03-03")
    assert "log.csv cannot be moved" in alerts(home, "run_failed")[0]
    assert latest(home)["as_of"] == "2026-03-03"
    blocker.unlink()
    assert night(home, "2026-03-04")
    assert (in_inbox(home), home.hours("201")) == (["archive/2026-03-04/log.csv"], 88.5)


def test_a_folder_that_may_not_be_read_is_named(home, monkeypatch, capsys):
    def guarded(folder, iterdir=Path.iterdir):
        if folder.name == "Red":
            raise PermissionError
        return iterdir(folder)

    drop(home, "Red/log.csv", *BAD)
    drop(home, "log.csv", *GOOD)
    monkeypatch.setattr(Path, "iterdir", guarded)
    night(home, "2026-03-03")
    assert "Red cannot be read" in capsys.readouterr().err
    assert home.hours("201") == 88.5


@pytest.mark.skipif(sys.platform != "linux", reason="Other systems refuse such names.")
def test_no_name_and_no_content_costs_the_wing_its_plan(home):
    inbox = home.path / "inbox"
    drop(home, os.fsdecode(b"\xff\xfe.csv"), *BAD)
    drop(home, "line\nbreak\x1b[2J" + "g" * 230 + ".csv", "rubbish")
    (inbox / "empty.xlsx").touch()
    (inbox / "cut-short.xlsx").write_bytes(b"PK\x03\x04" + bytes(100))
    # PostgreSQL takes no NUL in any text, be it a value or a message about one.
    tables = {
        "tail": [FLIGHTS, "2026-03-02,1\x0001,1"],
        "id": [f"{FLIGHTS},id", "2026-03-02,101,1,a\x00b"],
        "reason": ["tail,from,to,reason", "101,2026-05-01,2026-05-02,a\x00b"],
        "sheet": [FLIGHTS, "2026-03-02,202,1"],
        "header": [f"{FLIGHTS},a\x00b", "2026-03-02,103,x,1"],
    }
    for name, lines in tables.items():
        with xlsxwriter.Workbook(inbox / f"{name}.xlsx") as workbook:
            sheet = workbook.add_worksheet("a_x0000_b" if name == "sheet" else None)
            for number, row in enumerate(csv.reader(lines)):
                sheet.write_row(number, 0, row)
    drop(home, "z.csv", *GOOD)
    assert night(home, "2026-03-03")
    assert home.hours("201") == 88.5
    assert [path for path in inbox.iterdir() if path.is_file()] == []
    assert "\x1b" not in home.ok("log")
