from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st
from sqlmodel import select

from planner.calendar.periods import AsOf
from planner.ledger.entries import Balance, Fitting, Flight, Transfer, Work
from planner.ledger.matching.rows import Row
from planner.ledger.state import wing_state
from service.wing import open_wing
from storage.database.imports import Signature
from storage.database.schema import CheckpointRow
from storage.database.store import Store
from tests.support.ledger import HOUR, RULES, balance
from tests.support.wing import small_wing

DAYS = st.integers(0, 130).map(lambda offset: date(2026, 2, 20) + timedelta(offset))
TAILS = st.sampled_from(["501", "502"])
ENTRIES = st.one_of(
    st.builds(Flight, DAYS, TAILS, st.integers(1, 9 * HOUR)),
    st.builds(Work, DAYS, TAILS, st.integers(1, 200 * HOUR)),
    st.builds(Work, DAYS, TAILS, st.just(0), st.sampled_from(["inducted", "released"])),
    st.builds(Balance, DAYS, TAILS, st.just("Red"), st.integers(0, 20 * HOUR), st.just(0)),
    st.builds(Transfer, DAYS, TAILS, st.just("Blue")),
    st.builds(Fitting, DAYS, st.sampled_from(["501", "502", ""]), st.just("E1"), st.just("engine")),
)


@settings(derandomize=True, max_examples=20, deadline=None)
@given(
    st.lists(st.tuples(st.lists(ENTRIES, max_size=8), st.booleans(), DAYS), min_size=2, max_size=5),
    st.sampled_from(["month", "week"]),
)
def test_a_checkpoint_gives_the_state_of_a_whole_fold_after_late_entries_and_undos(imports, period):
    rules, signature = replace(RULES, period=period), Signature("test", datetime.now(UTC))
    standing = []
    # With so short a run, there are checkpoints within months too.
    with patch("planner.ledger.state.LONG_RUN", 3), Store.in_memory(rules).creating() as records:
        for entries, undone, day in [([balance(12)], False, date(2026, 3, 1)), *imports]:
            import_id = records.imports.add(signature, "file", "log.csv")
            records.ledger.append(import_id, map(Row, entries))
            records.states.save_checkpoints()
            if undone:
                records.ledger.undo(import_id, records.imports.add(signature, "undo", "undo"))
            else:
                standing += entries
            for as_of in (AsOf(day), AsOf(date(2026, 7, 1))):
                assert records.states.on(as_of) == wing_state(standing, [], rules, as_of)


def test_a_change_of_the_check_voids_the_checkpoints(tmp_path):
    home = small_wing(tmp_path)
    home.ingest("date,tail,work_hours,event", "2026-03-04,203,,released")
    home.ingest("date,tail,hours", "2026-03-09,203,2", "2026-05-09,203,3")
    with open_wing(home.path).store.reading() as records:
        assert date(2026, 5, 1) in records.session.exec(select(CheckpointRow.day)).all()
    edit = "[check]\ninterval_hours = 250\nsince = 2026-03-01"
    (home.path / "planner.toml").write_text(edit, encoding="utf-8")
    assert home.hours("203") == 245
    home.ingest("date,tail,hours", "2026-06-09,203,1")
    assert home.hours("203") == 244
