"""One reader takes every table from file to sheets, to blocks of rows, and to entries."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import islice
from pathlib import Path

from planner.errors import InputError, Place, Refusal
from planner.remedies import InTerminal, Option
from saved_tables.cells import Row, Sheet, quoted, shown, written
from saved_tables.collector import collector_paused
from saved_tables.files.limits import check_bytes
from saved_tables.files.text_file import read_text
from saved_tables.options import TableOptions
from saved_tables.reading import ColumnReading, Reading, RowsPassedOver
from saved_tables.records.conventions import date_orders
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import account_for_other_columns
from saved_tables.records.saved_units import refuse_units_against_figures
from saved_tables.structure.blocks import Block, find_blocks
from saved_tables.structure.candidates import Layout
from saved_tables.structure.evidence import tails_named
from saved_tables.structure.headers import HEADER_DEPTH
from saved_tables.structure.layout import nearest_miss
from saved_tables.table import Source, Table, with_names_from

# How a zip archive (XLSX, ODS) and a compound file (XLS) begin.
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")
_ROWS_NAMED, _STATUSES_NAMED = 10, 30
# A comma that splits a figure in two is looked for in the other fields.
_NEVER_SPLIT = frozenset(
    [
        *("status", "cancelled", "simulator", "leg", "zone", "unit", "check", "station", "phase"),
        *("landings", "day_landings", "night_landings", "total_landings"),
    ]
)
# A table may have several columns of these under one name.
_MAY_REPEAT = frozenset(["reason", "check", "landings", "day_landings", "night_landings"])


@collector_paused()
def read_tables(path: Path, options: TableOptions) -> list[Table]:
    """Return every table in a file, the fleet first.

    Raises InputError if the file cannot be read or holds no table. The problems of rows and
    cells are in each table's `problems`, for the caller to add to and then refuse together.
    """
    notes: list[str] = []
    sheets = _read_sheets(path, options, notes)
    found, unread = _find_tables(sheets, options)
    wanted = options.flags.table if options.flags else None
    if wanted and all(block.layout.kind.name != wanted for block, _, _ in found):
        found, unread = _find_tables(sheets, replace(options, insists=True))
    if not found:
        empty = Refusal("the file is empty.", ("Save it again.",), Place(path.name))
        raise InputError(*(unread or [empty]), *notes)

    if options.date_order is None and len(found) > 1:
        orders = {order for block, _, _ in found for order in date_orders(block, options)}
        options = replace(options, date_order=orders.pop() if len(orders) == 1 else None)

    tables = []
    for block, sheet, is_top in sorted(found, key=lambda item: not item[0].layout.kind.comes_first):
        table = _read_block(block, sheet, options)
        if is_top:
            _refuse_records_above(table, block, sheet, options)
        if table.refusals:
            read = {number for number, _ in table.rows}
            table.unread = [row for number, row in block.records.items() if number not in read]
        tables.append(table)
        options = with_names_from([table], options)
    tables[0].notes += [*notes, *map(str, unread)]
    return tables


def _find_tables(
    sheets: list[Sheet], options: TableOptions
) -> tuple[list[tuple[Block, Sheet, bool]], list[Refusal]]:
    """Return each block with its sheet and whether it is the top one, and why a sheet has none."""
    found, unread = [], []
    for sheet in sheets:
        blocks = find_blocks(sheet, options)
        found += [(block, sheet, block is blocks[0]) for block in blocks]
        if not blocks and any(written(cell) for row in sheet.rows for cell in row):
            unread.append(_why_no_table(sheet, options))
    return found, unread


def is_workbook(path: Path) -> bool:
    with path.open("rb") as file:
        return file.read(8).startswith(_WORKBOOKS)


def first_rows(path: Path, options: TableOptions, count: int) -> list[list[str]]:
    """Return the first rows that hold anything, as written.

    None at all if the file cannot be read.
    """
    try:
        sheets = _read_sheets(path, options, [])
    except InputError:
        return []
    rows = ([written(cell) for cell in row] for sheet in sheets for row in sheet.rows)
    return list(islice(filter(any, rows), count))


def _read_sheets(path: Path, options: TableOptions, notes: list[str]) -> list[Sheet]:
    """Read a file of any format into sheets, and add any remarks on that to `notes`."""
    source = Source(path.name)
    try:
        if not path.is_file():
            raise InputError.at(Place(str(path)), "there is no such file.", "Check its name.")
        check_bytes(source, path.stat().st_size)
        content = path.read_bytes()
    except OSError as error:
        raise InputError.at(
            Place(str(path)),
            f"cannot be read ({error.strerror}).",
            "Close it if it is open, and check that you may read it.",
        ) from None
    if not content.startswith(_WORKBOOKS):
        return [read_text(content, source, options, notes)]

    from saved_tables.files.workbook import read_workbook

    return read_workbook(content, source, notes)


def _why_no_table(sheet: Sheet, options: TableOptions) -> Refusal:
    """Make the refusal of a sheet in which no row of headers was found."""
    return nearest_miss(sheet.rows[:HEADER_DEPTH], sheet.source, options) or Refusal(
        'not read: no row names the columns of a table, as "date, tail, hours" does for flights.',
        (
            "If it has other names for them, give ",
            Option("column", '"NAME=date"'),
            InTerminal(" for each"),
            InTerminal(', or put "NAME" = "date" under [tables.columns] in planner.toml'),
            ".",
        ),
        sheet.source.place(),
    )


def _read_block(block: Block, sheet: Sheet, options: TableOptions) -> Table:
    """Read one table's rows into entries and refusals, as its kind describes."""
    grid = Grid(block, sheet, options)
    _refuse_twin_columns(grid)
    if grid.table.refusals:
        return grid.table
    if sheet.separator:
        _refuse_split_cells(grid, sheet.separator)
    before = len(grid.table.refusals)
    _refuse_title_of_another_tail(grid)
    block.layout.kind.refuse_lookalike(grid)
    if len(grid.table.refusals) == before:
        block.layout.kind.read(grid)
        account_for_other_columns(grid)
        refuse_units_against_figures(grid)
    grid.table.reading = _reading(grid)
    for group in grid.table.reading.passed_over:
        rows = ", ".join(map(str, group.rows[:_ROWS_NAMED]))
        more = len(group.rows) - _ROWS_NAMED
        rows += f" and {more} more" if more > 0 else ""
        grid.note(f"passed over, as {group.why}: row {rows}.")
    return grid.table


def _reading(grid: Grid) -> Reading:
    """Sum up what became of each column of a table, and which rows were left out."""
    block, layout = grid.block, grid.layout
    rows = defaultdict(list, {"text with no figures": block.remarks} if block.remarks else {})
    for number, (_, why) in sorted(block.aside.items()):
        rows[why].append(number)
    columns = [
        grid.used.get(index) or ColumnReading(shown(header), "passed over")
        for index, header in enumerate(layout.headers)
        if index in grid.used or written(header)
    ]
    passed_over = [RowsPassedOver(why, numbers) for why, numbers in rows.items()]
    return Reading(
        layout.kind.name,
        grid.table.source.sheet,
        block.header_row,
        layout.name,
        columns,
        passed_over,
        dict(islice(grid.statuses.items(), _STATUSES_NAMED)),
    )


def _refuse_twin_columns(grid: Grid) -> None:
    """Refuse two tables side by side, of which the second would be lost."""
    for field, (first, *others) in grid.layout.columns.items():
        if (
            field not in _MAY_REPEAT
            and not first.is_likely
            and any(other.heading == first.heading for other in others)
        ):
            grid.table.refuse_cell(
                grid.block.header_row,
                first.header,
                "two columns have this name.",
                "Rename the one that is not to be read, or put each table on a sheet of its own.",
            )


def _refuse_split_cells(grid: Grid, separator: str) -> None:
    """Refuse a row in which an unquoted 1,5 has become two cells."""
    width = len(grid.layout.headers)
    for position, row in enumerate(grid.block.records.values()):
        if len(row) > width and _is_shifted(row, grid.layout, separator):
            grid.refuse(
                position,
                None,
                f"{quoted(separator.join(map(written, row)))} has more cells than the header.",
                f"Put quotation marks round a value that holds {separator!r}, or name every "
                "column.",
            )


def _is_shifted(row: Row, layout: Layout, separator: str) -> bool:
    """Whether a row is longer than its header because a separator has split one of its values."""
    width = len(layout.headers)
    read = {
        found[0].index: field
        for field, found in layout.columns.items()
        if field not in _NEVER_SPLIT
    }
    read |= {column.index: "hours" for column in layout.periods}
    spill = "".join(map(written, row[width:]))
    is_text = (
        read.get(width - 1) in layout.fields_holding("text")
        or not layout.kind.rows.has_margin_notes
    )
    if width - 1 in read and re.search(r"." if is_text else r"\d", spill):
        return True
    last = max(read)
    pair = f"{written(row[last])},{written(row[last + 1])}"
    return separator == "," and re.fullmatch(r"\d+,\d[\d.]*", pair) is not None


def _refuse_records_above(table: Table, block: Block, sheet: Sheet, options: TableOptions) -> None:
    """Refuse records above the header, where sorting a sheet can leave them."""
    width = len(block.layout.headers)
    above = enumerate(sheet.rows[: block.header_row - 1], start=1)
    rows = {number: row + [""] * (width - len(row)) for number, row in above}
    if block.layout.periods or not rows:
        return
    grid = Grid(Block(block.layout, 0, rows), sheet, options)
    grid.date_order = "dmy"
    block.layout.kind.read(grid)
    for number in dict.fromkeys(number for number, _ in grid.table.rows):
        cause = f"this record stands above the header in row {block.header_row}."
        table.refuse(number, None, cause, "Move it below.")


def _refuse_title_of_another_tail(grid: Grid) -> None:
    """Refuse a log that is named for one aircraft and has a title for another."""
    if not (tail := grid.layout.tail) or grid.options.tail:
        return
    for number in (*range(1, grid.block.header_row), *grid.block.remarks):
        for cell in grid.sheet.rows[number - 1]:
            if cell != "" and tails_named(cell, grid.options) - {tail}:
                grid.table.refuse_cell(
                    number,
                    None,
                    f"{quoted(cell)} names another aircraft than {tail}, which the log is named "
                    "for.",
                    "Add a column of tails or, if every row is its own, give ",
                    Option("tail", tail),
                    ".",
                )
                return
