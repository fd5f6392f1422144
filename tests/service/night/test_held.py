"""Whom a refused file concerns, and how it is corrected, accepted or survived."""

import subprocess
import sys

import pytest

from service.night.held import held_files
from service.night.intake import take_in
from service.wing import open_wing
from tests.support.night import FLIGHTS, alerts, drop, latest, night, night_wing

# A cycle that dies, as if killed, whenever it comes to read this file.
DYING = """
import os, sys
from cli.main import main
from saved_tables import reader

def read(path, *rest, read=reader.read_tables, **more):
    return os._exit(9) if path.name == "red.csv" else read(path, *rest, **more)

reader.read_tables = read
main(["--home", sys.argv[1], "daemon", "--once", "--as-of", "2026-03-03"])
"""


@pytest.fixture
def home(tmp_path):
    return night_wing(tmp_path)


def stamped(home):
    return set(latest(home)["unconfirmed"])


def note(home):
    [path] = home.path.glob("inbox/refused/*/*.problems.txt")
    return path.read_text("utf-8")


@pytest.mark.parametrize(("red", "blue"), [("Red/", "Blue/"), ("", "")])
def test_another_squadrons_log_of_the_same_name_clears_no_stamp(home, red, blue):
    drop(home, f"{red}log.csv", FLIGHTS, "2026-03-02,102,2", "2026-03-02,103,x")
    night(home, "2026-03-03")
    drop(home, f"{blue}log.csv", FLIGHTS, "2026-03-02,201,1")
    night(home, "2026-03-04")
    assert stamped(home) == {"Red"}


def test_the_next_days_log_under_the_same_name_is_no_correction(home):
    drop(home, "Red/log.csv", FLIGHTS, "2026-03-02,102,2", "2026-03-02,103,x")
    night(home, "2026-03-03")
    drop(home, "Red/log.csv", FLIGHTS, "2026-03-03,102,1")
    night(home, "2026-03-04")
    assert stamped(home) == {"Red"}


@pytest.mark.parametrize("folder", ["Red", "red sqn/2026/03", "logs/Red", "Ops room"])
def test_an_unreadable_file_stamps_only_the_squadron_of_its_folder(home, folder):
    drop(home, "Ops room/log.csv", FLIGHTS, "2026-03-01,102,1")
    night(home, "2026-03-02")
    drop(home, f"{folder}/scan.csv", "nonsense")
    night(home, "2026-03-03")
    assert stamped(home) == {"Red"}


def test_a_deep_folder_is_read_and_one_that_is_passed_over_is_named(home):
    drop(home, "Red/2026/March/log.csv", FLIGHTS, "2026-03-02,102,1")
    drop(home, "Blue/archive/log.csv", FLIGHTS, "2026-03-02,201,1")
    (home.path / "inbox" / "Blue" / "share").symlink_to(home.files)
    night(home, "2026-03-03")
    assert (home.hours("102"), home.hours("201")) == (139, 90)
    archive, share = sorted(alerts(home, "inbox"))
    assert "archive is not read" in archive and "share is a link" in share


def test_a_refusal_on_a_night_with_the_clock_ahead_shows_and_can_be_made_up_for(home):
    drop(home, "Red/log.csv", "nonsense")
    night(home, "2026-09-01")
    night(home, "2026-03-03")
    assert stamped(home) == {"Red"}
    drop(home, "Red/log.csv", FLIGHTS, "2026-03-02,102,2")
    night(home, "2026-03-04")
    assert stamped(home) == set()


@pytest.fixture
def disputed(home):
    """102 was logged with 2 h, and a second log of that day, with 3 h, is held."""
    for day, hours in ("03", 2), ("04", 3):
        drop(home, "Red/log.csv", FLIGHTS, f"2026-03-02,102,{hours}")
        night(home, f"2026-03-{day}")
    assert (home.hours("102"), stamped(home)) == (138, {"Red"})
    return home


@pytest.mark.long
@pytest.mark.parametrize(("name", "left"), [("log.correction.csv", 137), ("log.addition.csv", 135)])
def test_the_sender_follows_the_note_and_sending_twice_counts_once(disputed, name, left):
    assert name in note(disputed)
    for day in "05", "06":
        drop(disputed, f"Red/{name}", FLIGHTS, "2026-03-02,102,3")
        night(disputed, f"2026-03-{day}")
        assert (disputed.hours("102"), stamped(disputed)) == (left, set())


def test_one_squadrons_folder_cannot_correct_anothers_hours(disputed):
    drop(disputed, "Blue/log.correction.csv", FLIGHTS, "2026-03-02,102,3")
    night(disputed, "2026-03-05")
    assert disputed.hours("102") == 138
    assert "would change the hours of Red" in disputed.ok("inbox")


@pytest.mark.parametrize(("flag", "left"), [("--replace", 137), ("--add", 135)])
def test_the_officer_accepts_a_held_file_once(disputed, flag, left):
    [held] = disputed.json("inbox")["held"]
    number = held["import_id"]
    assert (held["file"], held["squadrons"]) == ("Red/log.csv", ["Red"])
    assert f"planner accept {number}" in alerts(disputed, "unconfirmed")[0]
    assert "--replace" in disputed.refused("accept", number)
    disputed.ok("accept", number, flag, "--dry-run")
    assert disputed.hours("102") == 138

    disputed.ok("accept", number, flag)
    assert (disputed.hours("102"), alerts(disputed, "unconfirmed")) == (left, [])
    assert list(disputed.path.glob("inbox/refused/*/*")) == disputed.json("inbox")["held"] == []
    assert "already accepted" in disputed.refused("accept", number, flag)
    disputed.ok("undo", disputed.last_import())
    assert disputed.hours("102") == 138


def test_each_of_two_held_files_of_one_name_is_its_own(home):
    drop(home, "Red/log.csv", FLIGHTS, "2026-03-02,104,1")
    drop(home, "Blue/log.csv", FLIGHTS, "2026-03-02,204,2")
    night(home, "2026-03-03")
    home.ok("aircraft", "add", "204", "Blue", "--hours", "50", "--as-of", "2026-03-01")
    held = {each["file"]: each["import_id"] for each in home.json("inbox")["held"]}
    home.ok("accept", held["Blue/log.csv"])
    assert home.hours("204") == 48
    assert [each["file"] for each in home.json("inbox")["held"]] == ["Red/log.csv"]
    assert "not a refused file" in home.refused("accept", 1)


def die_reading(home):
    assert subprocess.run([sys.executable, "-c", DYING, home.path]).returncode == 9


@pytest.mark.long
@pytest.mark.parametrize("deadly", [False, True])
def test_a_file_that_a_run_died_on_is_set_aside_unless_it_proves_harmless(
    home, monkeypatch, deadly
):
    red = drop(home, "red.csv", FLIGHTS, "2026-03-02,102,2")
    drop(home, "blue.csv", FLIGHTS, "2026-03-02,201,1")
    die_reading(home)
    if deadly:
        monkeypatch.setattr("saved_tables.files.confined._idle", [])
        monkeypatch.setattr(
            "saved_tables.files.confined.COMMAND", (sys.executable, "-c", "exit(9)")
        )
    assert night(home, "2026-03-03")
    assert (home.hours("102"), home.hours("201")) == (140 if deadly else 138, 89)
    assert stamped(home) == ({"Red"} if deadly else set())
    assert [path for path in red.parent.iterdir() if path.is_file()] == []


@pytest.mark.long
def test_a_file_that_two_runs_died_on_is_set_aside(home):
    drop(home, "red.csv", FLIGHTS, "2026-03-02,102,2")
    die_reading(home)
    die_reading(home)
    assert night(home, "2026-03-03")
    assert "a run died while reading it" in note(home)
    assert "red.csv was refused" in alerts(home, "unconfirmed")[0]


def test_a_file_held_by_the_first_release_can_be_accepted(home):
    for day, hours in ("03", 2), ("04", 3):
        drop(home, "log.csv", FLIGHTS, f"2026-03-02,102,{hours}")
        night(home, f"2026-03-{day}")
    [old_note] = home.path.glob("inbox/refused/*/*.problems.txt")
    old_note.write_text("log.csv, row 2: it differs.\n", "utf-8")
    home.ok("accept", home.last_import(), "--replace")
    assert home.hours("102") == 137


def test_accept_takes_the_flag_that_the_refusal_names(home):
    drop(home, "log.csv", "date,tail,air time", "2026-03-01,102,45", "2026-03-02,102,75")
    night(home, "2026-03-03")
    held = home.json("inbox")["held"][0]["import_id"]
    assert '--unit "air time=minutes"' in home.refused("accept", held)
    home.ok("accept", held, "--unit", "air time=minutes")
    assert (home.hours("102"), home.json("inbox")["held"]) == (138, [])


def held_names(home):
    return [each.file for each in held_files(open_wing(home.path))]


def arrive(home, name, *lines):
    drop(home, name, *lines)
    take_in(open_wing(home.path), None)


@pytest.mark.parametrize("head", [FLIGHTS, "wann,wer,wieviel"])
def test_a_held_file_stays_until_its_rows_are_in(home, head):
    arrive(home, "Red/log.csv", head, "2026-03-02,102,5", "2026-03-03,103,six")
    for name in "Red/other.csv", "Red/log.csv":
        arrive(home, name, FLIGHTS, "2026-03-01,101,1", "2026-03-03,101,1")
        assert held_names(home) == ["Red/log.csv"]
    arrive(home, "Red/mended.csv", FLIGHTS, "2026-03-02,102,5", "2026-03-03,103,6")
    assert held_names(home) == []
    home.ok("undo", home.last_import())
    assert held_names(home) == ["Red/log.csv"]


def test_a_dismissal_is_undone_and_the_file_can_then_be_accepted(home):
    arrive(home, "Red/log.csv", FLIGHTS, "2026-03-02,102,2")
    first = home.last_import()
    arrive(home, "Red/log.csv", FLIGHTS, "2026-03-02,102,3")
    home.ok("undo", number := home.last_import())
    assert held_names(home) == []
    home.ok("undo", home.last_import())
    assert held_names(home) == ["Red/log.csv"]
    home.ok("accept", number, "--corrects", first)
    assert (home.hours("102"), held_names(home)) == (137, [])


def test_accepting_an_older_held_file_leaves_a_newer_one_held(home):
    arrive(home, "Red/log.csv", FLIGHTS, "2026-03-01,102,1", "2026-03-02,101,1")
    numbers = []
    for hours in 1.5, 1.7:
        arrive(home, "Red/log.csv", FLIGHTS, f"2026-03-01,102,{hours}", "2026-03-02,101,1")
        numbers.append(home.last_import())
    home.ok("accept", numbers[0], "--replace")
    assert held_names(home) == ["Red/log.csv"]
    home.ok("undo", numbers[1])
    assert f"undo {home.last_import()}` holds it again" in home.refused("accept", numbers[1])


def test_the_sender_hears_of_a_row_that_a_correction_removes(home):
    rows = "2026-03-01,102,1", "2026-03-02,101,2", "2026-03-03,102,3"
    arrive(home, "Red/log.csv", FLIGHTS, *rows)
    arrive(home, "Red/log.correction.csv", FLIGHTS, *rows[::2])
    [told] = home.path.glob("inbox/archive/*/*.problems.txt")
    assert "Removed: 101 on 2026-03-02: flew 2.0 h" in told.read_text("utf-8")


def test_the_sender_and_the_officer_hear_of_a_row_that_a_correction_leaves(home):
    arrive(home, "Red/log.csv", FLIGHTS, "2026-03-01,102,1", "2026-03-02,102,2")
    drop(home, "Red/log.correction.csv", FLIGHTS, "2026-03-01,102,1.5")
    night(home, "2026-03-03")
    [left] = home.path.glob("inbox/archive/*/*.problems.txt")
    for told in left.read_text("utf-8"), *alerts(home, "inbox"):
        assert "102 on 2026-03-02: flew 2.0 h" in told and "--corrects" in told
    assert len(alerts(home, "inbox")) == 1
