import tempfile
from dataclasses import replace
from datetime import UTC, datetime
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from planner.calendar.periods import AsOf
from planner.ledger.matching.roster import Roster
from saved_tables.options import TableOptions
from storage.database.imports import Occasion, Signature
from storage.database.store import Store
from storage.ingest.files import read_files, record_files
from tests.support.ledger import RULES, march
from tests.support.wing import FLEET, HOUR, small_wing

PLAIN = "date,tail,hours"
WITH_IDS = "date,tail,hours,id"
TIMED = "date,tail,takeoff,landing"
WORK = "date,tail,work_hours,event"


@pytest.fixture
def home(tmp_path):
    return small_wing(tmp_path)


def test_two_equal_rows_in_one_file_are_two_sorties_however_often_it_is_sent(home):
    rows = PLAIN, "2026-03-02,102,1.5", "2026-03-02,102,1.5"
    home.ingest(*rows, name="monday.csv")
    assert "Skipped 2 rows from monday.csv" in home.ingest(*rows, name="copy.csv")
    assert home.hours("102") == 137
    home.ingest(*rows, flags=["--add"])
    assert home.hours("102") == 134


def test_a_file_with_all_the_known_rows_of_a_day_adds_the_rest(home):
    home.ingest(PLAIN, "2026-03-02,102,1.5")
    home.ingest(PLAIN, "2026-03-02,102,2", "2026-03-02,102,1.5")
    assert home.hours("102") == 136.5


@pytest.mark.parametrize(("flag", "left"), [("--add", 136.5), ("--replace", 138)])
def test_a_row_that_may_be_a_sortie_or_a_correction_waits_for_a_ruling(home, flag, left):
    home.ingest(PLAIN, "2026-03-02,102,1.5", "2026-03-02,103,1", name="monday.csv")
    doubtful = home.write("again.csv", PLAIN, "2026-03-02,103,1", "2026-03-02,102,2")
    message = home.refused("ingest", doubtful)
    for part in ("again.csv, row 3", "2.0 h", "1.5 h", "monday.csv", "--add", "--replace"):
        assert part in message
    home.ok("ingest", doubtful, flag)
    assert (home.hours("102"), home.hours("103")) == (left, 259)


def test_replace_takes_back_a_sortie_that_was_logged_twice(home):
    home.ingest(PLAIN, "2026-03-02,102,1.5", "2026-03-02,102,1.5", "2026-03-03,102,1")
    home.ingest(PLAIN, "2026-03-02,102,1.5", flags=["--replace"])
    assert home.hours("102") == 137.5


def test_take_off_times_tell_the_sorties_of_a_day_apart(home):
    home.ingest(TIMED, "2026-03-02,102,09:00,10:00")
    home.ingest(TIMED, "2026-03-02,102,14:00,15:00")
    home.ingest(PLAIN, "2026-03-02,102,1", "2026-03-02,102,1")
    assert home.hours("102") == 138
    home.refused("ingest", home.write("late.csv", TIMED, "2026-03-02,102,14:00,15:30"))


def test_an_old_export_does_not_take_back_a_correction_by_id(home):
    home.ingest(WITH_IDS, "2026-03-02,102,1.5,S1")
    home.ingest(WITH_IDS, "2026-03-09,103,2,S1")
    home.ingest(WITH_IDS, "2026-03-02,102,1.5,S1")
    assert (home.hours("102"), home.hours("103")) == (140, 258)


def test_two_squadrons_may_use_the_same_id(home):
    home.ingest(WITH_IDS, "2026-03-02,102,1,S1", "2026-03-02,202,2,S1")
    assert (home.hours("102"), home.hours("202")) == (139, 208)
    twice = home.write("twice.csv", WITH_IDS, "2026-03-03,102,1,S2", "2026-03-03,103,1,S2")
    assert "row 3" in home.refused("ingest", twice)


def test_a_log_that_gains_ids_doubles_nothing_and_can_then_be_corrected(home):
    home.ingest(PLAIN, "2026-03-02,102,1.5")
    home.ingest(WITH_IDS, "2026-03-02,102,1.5,S1")
    assert home.hours("102") == 138.5
    home.ingest(WITH_IDS, "2026-03-02,102,2,S1")
    assert home.hours("102") == 138


def test_work_and_its_events_count_once_whether_sent_together_or_apart(home):
    home.ingest(WORK, "2026-03-02,203,30,", "2026-03-03,203,20,")
    home.ingest(WORK, "2026-03-03,203,,released")
    assert "3 already known" in home.ingest(
        WORK, "2026-03-02,203,30,", "2026-03-03,203,20,released"
    )
    assert home.state("2026-03-03").aircraft["203"].residual_work == 70 * HOUR
    assert home.hours("203") == 300


def test_a_refusal_lists_every_problem_and_keeps_no_good_row_or_file(home):
    good = home.write("good.csv", PLAIN, "2026-03-02,103,1")
    rows = "2026-03-02,102,1", "2026-03-02,1O2,1", "2026-03-03,102,-1", "2099-03-02,102,1"
    lines = home.refused("ingest", good, home.write("bad.csv", PLAIN, *rows)).splitlines()
    assert lines[0] == (
        'bad.csv, row 3, column "tail": there is no aircraft "1O2". Did you mean "102"?'
    )
    assert lines[1].startswith('bad.csv, row 4, column "hours"')
    assert lines[2].startswith('bad.csv, row 5, column "date": 2099-03-02 is in the future')
    assert lines[3:] == ["Nothing was recorded."]
    assert (home.hours("102"), home.hours("103")) == (140, 260)


def test_no_aircraft_flies_more_than_a_day_has_hours_over_several_files(home):
    home.ingest(WITH_IDS, "2026-03-02,102,14,S1")
    more = home.write("more.csv", WITH_IDS, "2026-03-02,102,10.5,S2")
    assert "24.5 h" in home.refused("ingest", more)
    home.ingest(WITH_IDS, "2026-03-02,102,13,S1", "2026-03-02,102,11,S2")
    assert home.hours("102") == 116


def test_a_dry_run_shows_each_aircraft_before_and_after_and_records_nothing(home):
    log = home.write("log.csv", PLAIN, "2026-03-02,101,21")
    [change] = home.json("ingest", log, "--dry-run")["aircraft"]
    assert (change["before"]["residual_hours"], change["after"]["overflown_hours"]) == (20, 1)
    assert "101 is overflown by 1.0 h" in home.ok("ingest", log, "--dry-run")
    assert (home.hours("101"), home.last_import()) == (20, 3)


SORTIES = st.lists(
    st.tuples(st.integers(2, 6), st.sampled_from(["102", "202"]), st.sampled_from([30, 60, 95])),
    min_size=1,
    max_size=12,
)


def export(log, first, last, with_ids):
    """Part of a log that only grows: it may stop in the middle of a day, but starts with one."""
    rows = [
        f"2026-03-{day:02},{tail},{minutes // 60}:{minutes % 60:02}" + f",S{number}" * with_ids
        for number, (day, tail, minutes) in enumerate(log[:last])
        if day >= first
    ]
    return "\n".join([WITH_IDS if with_ids else PLAIN, *rows])


@settings(derandomize=True, max_examples=30, deadline=None)
@given(SORTIES.map(lambda log: sorted(log, key=lambda sortie: sortie[0])), st.data())
def test_any_order_repetition_and_overlap_of_exports_is_one_clean_import(log, data):
    parts = st.tuples(st.integers(2, 6), st.integers(1, len(log)), st.booleans())
    middle = data.draw(st.integers(2, 6))
    before_middle = sum(day <= middle for day, _, _ in log)
    whole = [(2, before_middle, data.draw(st.booleans())), (middle, len(log), False)]
    exports = data.draw(st.permutations(whole + data.draw(st.lists(parts, max_size=4))))
    occasion = Occasion(Signature("test", datetime.now(UTC)), AsOf(march(1)), march(31))

    with tempfile.TemporaryDirectory() as folder, Store.in_memory(RULES).creating() as records:
        path = Path(folder, "table.csv")
        for text in [FLEET, *(export(log, *part) for part in exports)]:
            if "\n" in text:
                path.write_text(text, encoding="utf-8")
                record_files(records, read_files([path], TableOptions(), Roster(())), occasion)
        state = records.states.on(replace(occasion.as_of, day=march(31)))

    for tail, start in (("102", 140), ("202", 210)):
        flown = sum(minutes * 60 for _, flown_by, minutes in log if flown_by == tail)
        assert state.aircraft[tail].residual_hours == start * HOUR - flown
