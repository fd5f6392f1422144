"""Entries are written as tables that read back unchanged, for an export or for the template."""

from collections.abc import Callable, Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import TypeAlias

from planner.calendar.periods import PeriodLength
from planner.errors import InputError, Place
from planner.ledger.entries import Entry
from planner.ledger.rules import WingRules
from saved_tables.example_wing import ExampleWing
from saved_tables.kinds import KindName, all_kinds, kind_named
from saved_tables.writing import Value, csv_bytes, xlsx_bytes

_XLSX_ROWS = 1_048_576
# Puts the bytes into a file. The service gives one that leaves the file whole or absent.
Writer: TypeAlias = Callable[[Path, bytes], object]


def write_table(
    path: Path,
    kind: KindName,
    entries: Iterable[Entry],
    period: PeriodLength = "month",
    write: Writer = Path.write_bytes,
) -> int:
    """Write one table, as CSV or XLSX by the file's ending. Returns how many rows it has."""
    cells = kind_named(kind).export.cells(entries, period)
    if path.suffix.lower() == ".csv":
        _save(path, csv_bytes(cells, keep_digits=True), write)
    elif path.suffix.lower() == ".xlsx":
        _save_workbook(path, {kind: cells}, write)
    else:
        raise InputError.at(Place(path.name), "give the file a name that ends in .csv or .xlsx.")
    return len(cells) - 1


def write_template(
    path: Path, start: date, rules: WingRules, write: Writer = Path.write_bytes
) -> None:
    """Write a workbook to fill in, whose example rows make a small wing that starts on `start`."""
    if path.suffix.lower() != ".xlsx":
        raise InputError.at(Place(path.name), "give the workbook a name that ends in .xlsx.")
    wing = ExampleWing(start, rules)
    sheets = {
        kind.name: kind.export.cells(kind.examples(wing), rules.period, to_fill_in=True)
        for kind in all_kinds()
    }
    _save_workbook(path, sheets, write)


def _save_workbook(path: Path, sheets: Mapping[KindName, list[list[Value]]], write: Writer) -> None:
    if any(len(rows) > _XLSX_ROWS for rows in sheets.values()):
        raise InputError.at(
            Place(path.name), f"a sheet holds {_XLSX_ROWS:,} rows at most.", "Use .csv."
        )
    columns = (column for kind in sheets for column in kind_named(kind).export.columns)
    _save(path, xlsx_bytes(sheets, text_columns={c.header for c in columns if c.is_text}), write)


def _save(path: Path, content: bytes, write: Writer) -> None:
    if path.is_dir() or any(folder.is_file() for folder in path.parents):
        raise InputError.at(Place(str(path)), "cannot be written.", "Name a file, in a folder.")
    path.parent.mkdir(parents=True, exist_ok=True)
    write(path, content)
