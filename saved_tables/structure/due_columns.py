"""A due list's tails, checks and units are found by its cells as well as by its headers."""

import re
from collections.abc import Collection
from dataclasses import replace
from typing import NamedTuple

from saved_tables.cells import shown
from saved_tables.options import Field
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.columns import Column, find_tails, names_checks
from saved_tables.structure.evidence import most, own_tail
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.limit_headers import FIGURES, dimension_of, field_of
from saved_tables.values.names import Names, name_key
from saved_tables.values.quantities import is_date, unit_in

SINCE = "hours_since", "landings_since"
OVERHAUL = re.compile(r"(?i)\b(?:overhaul|o/?h|tbo|[tcl]so|tsoh|t?smoh)\b")
# A status board has a row for each aircraft, and these columns, each headed by one of the checks.
BOARD: Field = "check_figure"
_DATED: dict[Field, Field] = {"due_at": "due", "done_at": "done_on"}


class BoardHeader(NamedTuple):
    """This is a header such as "Annual due": a check, and the words beside its name."""

    check: str
    rest: tuple[str, ...]

    @property
    def field(self) -> Field | None:
        """Return which of its check's figures it gives, or None if it does not say."""
        field = field_of(self.rest) or ""
        return field if field in FIGURES and FIGURES[field][0] not in ("total", "own") else None


def board_header(column: Column, checks: Collection[str]) -> BoardHeader | None:
    """Return the check that a header names, the longest if several fit, or None."""
    said, by_key = column.heading.words, {name_key(name): name for name in checks}
    for length in range(len(said), 0, -1):
        for start in range(len(said) - length + 1):
            if check := by_key.get(name_key("".join(said[start : start + length]))):
                return BoardHeader(check, said[:start] + said[start + length :])
    return None


def is_of_serials(column: Column) -> bool:
    """Whether a column that could give tails is headed "Serial", and so may name parts."""
    return "serial" in column.heading.words and not column.is_told


def complete_due_list(layout: Layout, sample: Sample) -> Layout:
    """Add to a due list the columns that only its cells show, and drop those that they belie."""
    _keep_columns_of_figures(layout, sample)
    _find_checks(layout, sample)
    if "check" not in layout.columns:
        _find_board(layout, sample)
    _keep_time_since(layout, sample)
    if layout.lacking not in ([], ["tail"]):
        return layout
    _find_units(layout, sample)
    find_tails(layout.columns, sample.headers, sample.below, sample.options)
    named = layout.columns.get("tail", [])
    ours = Names([*sample.options.tails], from_csv=False)
    if all(is_of_serials(c) and not any(map(ours.knows, sample.cells(c))) for c in named):
        return replace(layout, tail=own_tail(sample.source, sample.options))
    return layout


def _keep_columns_of_figures(layout: Layout, sample: Sample) -> None:
    """Drop a column such as "Done" with no figure, and file one with dates among the dates."""
    for field in [field for field in layout.columns if field in FIGURES]:
        for column in [each for each in layout.columns[field] if not each.is_told]:
            cells = sample.cells(column)
            is_bare = dimension_of(column.heading.words) is None
            has_figures = any(letter.isdigit() for cell in cells for letter in cell)
            if is_bare and cells and not has_figures and FIGURES[field][0] in ("done", "total"):
                _take_out(layout, column)
            elif field in _DATED and any(map(is_date, cells)):
                _take_out(layout, column)
                layout.columns.setdefault(_DATED[field], []).append(column)


def _find_checks(layout: Layout, sample: Sample) -> None:
    """Put first the column that names most of the wing's checks, whatever its header."""
    named = layout.columns.get("check", [])
    if not (named and named[0].is_told):
        named += [
            column
            for column in _unclaimed(layout, sample)
            if names_checks(column, sample.below, sample.options)
            and not most(str.isdecimal, sample.cells(column))
        ]
    known = set(map(name_key, sample.options.programme.checks))

    def fitness(column: Column) -> tuple[int, bool]:
        cells = sample.cells(column)
        numbers_rows = most(lambda cell: cell.isdecimal() and len(cell) < 4, cells)
        return sum(name_key(cell) in known for cell in cells), bool(cells) and not numbers_rows

    if named:
        layout.columns["check"] = sorted(named, key=fitness, reverse=True)


def _keep_time_since(layout: Layout, sample: Sample) -> None:
    """Drop a column such as "TSO" unless the rows are of checks, as a list of parts has it too."""
    check = layout.column("check")
    if check and (
        names_checks(check, sample.below, sample.options)
        or any(map(OVERHAUL.search, sample.cells(check)))
        or not {"check", "inspection"}.isdisjoint(check.heading.words)
    ):
        return
    for column in [c for field in SINCE for c in layout.columns.get(field, ()) if not c.is_told]:
        _take_out(layout, column)


def _find_board(layout: Layout, sample: Sample) -> None:
    """Find the columns that are headed by one of the wing's checks."""
    for column in _not_ignored(sample):
        header = board_header(column, sample.options.programme.checks)
        is_told = setting_for(column.header, sample.options.columns) in FIGURES
        has_dates = any(map(is_date, sample.cells(column)))
        if header and (is_told or has_dates or header.field or not header.rest):
            _take_out(layout, column)
            layout.columns.setdefault(BOARD, []).append(column)


def _find_units(layout: Layout, sample: Sample) -> None:
    """Find the columns of units. "C" or "H" may be a squadron or a priority, so needs a header."""
    headed = layout.columns.pop("unit", [])
    beside = {c.index + 1 for field in FIGURES for c in layout.columns.get(field, ())}
    squadrons = Names(sample.options.squadrons, from_csv=False)

    def holds_units(column: Column) -> bool:
        cells = sample.cells(column)
        if column in headed or (column.index in beside and column.heading.words in ((), ("type",))):
            return any(map(unit_in, cells)) and not all(map(squadrons.knows, cells))
        return most(lambda cell: len(cell) > 1 and unit_in(cell), cells)

    found = {
        c.index: c for c in (*_unclaimed(layout, sample), *headed) if c.is_told or holds_units(c)
    }
    if found:
        # Several may have one name, each beside its figure.
        layout.columns["unit"] = [replace(found[at], is_likely=True) for at in sorted(found)]


def _not_ignored(sample: Sample) -> list[Column]:
    return [
        Column(index, shown(cell), parse_heading(cell))
        for index, cell in enumerate(sample.headers)
        if setting_for(cell, sample.options.columns) != "ignore"
    ]


def _unclaimed(layout: Layout, sample: Sample) -> list[Column]:
    """Return the columns that have no field yet, and of which the settings say nothing."""
    claimed = {column.index for found in layout.columns.values() for column in found}
    return [
        column
        for column in _not_ignored(sample)
        if column.index not in claimed and not setting_for(column.header, sample.options.columns)
    ]


def _take_out(layout: Layout, column: Column) -> None:
    """Remove a column from whichever field has it."""
    for field, found in list(layout.columns.items()):
        found[:] = [each for each in found if each.index != column.index]
        if not found:
            del layout.columns[field]
