import csv
from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

from planner.errors import InputError
from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Requirement, Work
from saved_tables.export import write_table, write_template
from tests.support.ledger import RULES
from tests.support.long import long_after
from tests.support.tables import entries, read

NAMES = ["007", "7", "=1+1", "+1", "-x", "@a", "'7", "'t Hoen", "1E5", "3-12", "501.0", "Total"]
NAMES += ['a"b', "a,b;c", "Μοίρα", "../x", "Date", "12345678901234567890", "{=1}", "http://a"]
names = st.sampled_from(NAMES)
reasons = names | st.sampled_from(["", "-", "two\nlines", "a  b", "grand total"])
days = st.dates(date(2000, 1, 1), date(2099, 1, 1))


def seconds(most_hours, least=0):
    return st.integers(least, most_hours * 3600) | st.sampled_from([4050, 225, 3600])


def maybe(values):
    return st.none() | values


ROWS = {
    "fleet": (
        st.builds(
            Balance, maybe(days), names, names, seconds(999), st.just(0), maybe(days), reasons
        )
        | st.builds(Balance, maybe(days), names, names, st.just(0), seconds(999, least=1)),
        lambda entry: (entry.tail, entry.day),
    ),
    "requirements": (
        st.builds(Requirement, days, names, seconds(5000)),
        lambda entry: (entry.squadron, entry.day.replace(day=1)),
    ),
    "station": (
        st.builds(Capacity, days, seconds(5000), maybe(st.integers(0, 50))),
        lambda entry: entry.day.replace(day=1),
    ),
    "flights": (
        st.builds(Flight, days, names, seconds(24), maybe(names), maybe(st.integers(0, 86399))),
        None,
    ),
    "work": (
        st.builds(Work, days, names, seconds(99), maybe(st.sampled_from(["inducted", "released"]))),
        None,
    ),
    "downtime": (st.builds(Downtime, days, names, maybe(st.just(date(2099, 2, 1))), reasons), None),
}


@pytest.mark.parametrize("ending", long_after(1, ["csv", "xlsx"]))
@pytest.mark.parametrize("kind", ROWS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(data=st.data())
def test_an_exported_table_reads_back_unchanged(tmp_path_factory, kind, ending, data):
    row, key = ROWS[kind]
    written = data.draw(st.lists(row, max_size=8, unique_by=key))
    path = tmp_path_factory.getbasetemp() / f"export.{ending}"
    write_table(path, kind, written)
    decimal = data.draw(st.sampled_from([None, ".", ","]))
    assert entries(path, tails=NAMES, squadrons=NAMES, decimal=decimal) == written
    assert read(path)[0].kind.name == kind


def test_names_stay_text_in_a_spreadsheet(tmp_path):
    flights = [Flight(date(2026, 3, 2), tail, 3600) for tail in ("=1+1", "007", "501")]
    write_table(tmp_path / "a.csv", "flights", flights)
    write_table(tmp_path / "a.xlsx", "flights", flights)
    with (tmp_path / "a.csv").open(encoding="utf-8") as file:
        assert [row["tail"] for row in csv.DictReader(file)] == ["'=1+1", "'007", "501"]
    rows = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert [row[1] for row in rows[1:]] == ["=1+1", "007", "501"]
    assert entries(tmp_path / "a.csv") == entries(tmp_path / "a.xlsx") == flights


@pytest.mark.parametrize("name", ["a.pdf", "a"])
def test_an_export_needs_a_known_ending(tmp_path, name):
    with pytest.raises(InputError, match="ends in"):
        write_table(tmp_path / name, "flights", [])


@pytest.mark.parametrize(
    ("period", "first", "last"),
    [
        ("month", date(2026, 12, 1), date(2028, 11, 1)),
        ("week", date(2026, 12, 14), date(2028, 2, 28)),
    ],
)
def test_the_template_reads_back_with_examples_of_every_table(tmp_path, period, first, last):
    write_template(tmp_path / "wing.xlsx", date(2026, 12, 17), replace(RULES, period=period))
    tables = {table.kind.name: table for table in read(tmp_path / "wing.xlsx", period=period)}
    for blank in map(tables.pop, ("due", "deployments", "tasking", "parts", "holidays")):
        assert (blank.rows, blank.problems) == ([], [])
    assert tables.keys() == {*ROWS, "missions"}
    assert all(table.rows and not table.problems for table in tables.values())
    periods = [capacity.day for _, capacity in tables["station"].rows]
    assert (periods[0], periods[-1]) == (first, last)
