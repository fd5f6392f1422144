"""A table is read column by column, and each distinct cell is parsed once."""

from collections.abc import Callable, Collection, Hashable, Iterable, Sequence
from dataclasses import replace
from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import TypeVar

from planner.errors import Advice, Refusal
from planner.ledger.entries import Entry
from planner.ledger.matching.names import squadron_outline
from planner.remedies import RemedyPart, SayMeaning
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.cells import (
    Cell,
    CellError,
    Row,
    Sheet,
    UnsettledError,
    is_blank,
    quoted,
    shown,
    written,
)
from saved_tables.options import DateOrder, DecimalMark, Field, TableOptions
from saved_tables.reading import ColumnReading, Use
from saved_tables.records.conventions import date_order, decimal_mark, swapped_by_spreadsheet
from saved_tables.structure.blocks import Block
from saved_tables.structure.columns import Column
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.known_layouts import recognise, unasked_layout
from saved_tables.table import Table
from saved_tables.values.dates import day_month_pair, looks_like_date, parse_date, parse_period
from saved_tables.values.durations import parse_duration
from saved_tables.values.names import Names, parse_text

T = TypeVar("T")
NOT_OURS = "not the wing's"
_DATES_LOOKED_AT = 200


class Grid:
    """A grid reads one table.

    Each column comes as a list with an item per record, which is None if the cell is blank or
    refused. A record's position is its index in such a list.
    """

    def __init__(self, block: Block, sheet: Sheet, options: TableOptions) -> None:
        self.block = block
        self.layout = block.layout
        if block.layout.name not in options.layouts:
            # A saved layout may have its headers, and have been ruled out by its cells.
            options = replace(options, layouts={})
        self.options = recognise(block.layout.headers, options)[1]
        # The saved layout that it is read by, if nobody asked for that.
        self.unasked_layout = unasked_layout(block.layout.name, options)
        self.sheet = sheet
        self.from_csv = sheet.separator is not None
        self.table = Table(block.layout.kind, sheet.source)
        self.numbers = list(block.records)
        # Positions of the records with a problem.
        self.refused: set[int] = set()
        # By position, the first of its problems.
        self.faults: dict[int, tuple[Column | None, Refusal]] = {}
        # By the index of each column that has been understood.
        self.used: dict[int, ColumnReading] = {}
        # What each word of a status column was taken to mean.
        self.statuses: dict[str, str | None] = {}
        self._marks: dict[Column, DecimalMark | None] = {}

    @cached_property
    def date_order(self) -> DateOrder | None:
        return date_order(self.block, self.options, self.note)

    def rehearsal(self, rows: dict[int, Row] | None = None) -> "Grid":
        """Return a grid for a trial reading, whose problems refuse nothing."""
        block = Block(
            self.layout, self.block.header_row, self.block.records if rows is None else rows
        )
        grid = Grid(block, self.sheet, self.options)
        grid.date_order = self.date_order
        return grid

    def set_aside(self, reasons: dict[int, str]) -> None:
        """Take the records at these positions out of the table, before any column is read."""
        refused = {self.numbers[position] for position in self.refused}
        for position, why in reasons.items():
            number = self.numbers[position]
            self.block.aside[number] = self.block.records.pop(number), why
        self.numbers = list(self.block.records)
        self.refused = {at for at, number in enumerate(self.numbers) if number in refused}

    def use(
        self,
        column: Column,
        field: Field,
        use: Use = "read",
        unit: str | None = None,
        why: str = "",
    ) -> None:
        """Say what became of a column."""
        self.used[column.index] = ColumnReading(column.header, use, field, unit, why)

    def written_in(self, column: Column, unit: str | None) -> None:
        """Record the unit, zone or date order in which a column was read."""
        if known := self.used.get(column.index):
            self.used[column.index] = replace(known, unit=unit)

    def warn(self, position: int, text: str, *remedy: RemedyPart) -> None:
        place = self.table.source.place(self.numbers[position])
        self.table.warnings.append(Advice(f"{place}: {text}", *remedy))

    def refuse_column(self, column: Column, cause: str, *remedy: RemedyPart) -> None:
        """Refuse every record, with one problem for the whole column."""
        self.table.refuse_cell(self.block.header_row, column.header, cause, *remedy)

    def note(self, text: str, *remedy: RemedyPart) -> None:
        self.table.notes.append(Advice(f"{self.table.source}: {text}", *remedy))

    def refuse(self, position: int, column: Column | None, cause: str, *remedy: RemedyPart) -> None:
        """Refuse the record at a position, at one of its cells or as a whole."""
        self.refused.add(position)
        self.faults.setdefault(position, (column, Refusal(cause, remedy)))
        self.table.refuse_cell(
            self.numbers[position], column.header if column else None, cause, *remedy
        )

    def column(self, field: Field, attribute: str | None = None) -> Column | None:
        """Return a field's column, and record it as read, for an attribute of the entries."""
        column = self.layout.column(field)
        if column:
            self.table.headers[attribute or field] = column.header
            self.use(column, field)
        return column

    def columns_but(self, indexes: Collection[int]) -> list[Column]:
        """Return every column of the table that is not at one of these."""
        headers = enumerate(self.layout.headers)
        return [
            Column(i, shown(cell), parse_heading(cell)) for i, cell in headers if i not in indexes
        ]

    def cells(self, column: Column) -> list[Cell]:
        return list(map(itemgetter(column.index), self.block.records.values()))

    def cell(self, position: int, column: Column) -> Cell:
        return self.block.records[self.numbers[position]][column.index]

    def read(
        self, column: Column | None, parse: Callable[[Cell], T], needed: str = ""
    ) -> list[T | None]:
        """Parse a column. With `needed`, a blank cell is refused as lacking that."""
        if column is None:
            return [None] * len(self.numbers)
        cells = self.cells(column)
        values: dict[Cell, T] = {}
        errors: dict[Cell, CellError] = {}
        for cell in dict.fromkeys(cells):
            try:
                if not is_blank(cell):
                    values[cell] = parse(cell)
                elif needed:
                    raise CellError(f"gives no {needed}.", "Fill it in, or delete the row.")
            except CellError as error:
                errors[cell] = error.with_traceback(None)
        if errors:
            self._refuse_cells(column, cells, errors)
        return list(map(values.get, cells))

    def tails(self) -> list[str | None]:
        """Read each record's tail, spelled as the wing knows it."""
        names = Names(self.options.tails, self.from_csv)
        if self.layout.tail:
            whose = f"the {'log' if self.layout.kind.rows.is_log else 'list'} of {self.layout.tail}"
            self.note(f"it has no column of tails, and was read as {whose}.")
            return [names.spell(self.layout.tail)] * len(self.numbers)
        return self.read(self.tail_column(), names.spell, "tail")

    def pass_over_visitors(self) -> None:
        """Set aside the rows of aircraft that are said not to be the wing's."""
        if self.options.other_tails and not self.layout.tail and (column := self.tail_column()):
            ours = Names(self.options.tails, self.from_csv)
            others = Names(self.options.other_tails, self.from_csv)
            cells = self.cells(column)
            theirs = {cell for cell in set(cells) if others.knows(cell) and not ours.knows(cell)}
            self.set_aside({at: NOT_OURS for at, cell in enumerate(cells) if cell in theirs})

    def tail_column(self) -> Column | None:
        """Return the column of tails.

        Of several, it is the one with the most that the wing knows.
        """
        names = Names(self.options.tails, self.from_csv)
        # With both "Serial" and "Registration", the wing goes by the one that it knows.
        columns = self.layout.columns.get("tail", [])
        if len(columns) > 1:
            columns.sort(key=lambda column: -sum(map(names.knows, set(self.cells(column)))))
        return self.column("tail")

    def squadrons(self) -> list[str | None]:
        names = Names(self.options.squadrons, self.from_csv, squadron_outline)
        return self.read(self.column("squadron"), names.spell, "squadron")

    def reasons(self) -> list[str]:
        column = self.column("reason")
        cells: Iterable[Cell] = self.cells(column) if column else [""] * len(self.numbers)
        return [parse_text(cell, self.from_csv).replace("\xa0", " ") for cell in cells]

    def dates(self, column: Column | None, needed: str = "") -> list[date | None]:
        """Read a column of dates. With `needed`, a blank cell is refused as lacking that."""
        if column:
            self.refuse_swapped_dates(column)
            self.dated_in_order(column)
        return self.read(column, lambda cell: parse_date(cell, self.date_order), needed)

    def dated_in_order(self, column: Column) -> None:
        """Record a column's order of day and month, with a date of its own that could be either."""
        self.written_in(column, order := self.date_order)
        cells = dict.fromkeys(self.cells(column)[:_DATES_LOOKED_AT]) if order else ()
        either = (c for c in cells if (p := day_month_pair(c)) and p[0] != p[1] and max(p) <= 12)
        cell, known = next(filter(looks_like_date, either), None), self.used.get(column.index)
        if cell and known:
            day = parse_date(cell, order)
            example = f"{quoted(cell)} is {day.day} {day:%B %Y}"
            self.used[column.index] = replace(
                known, why=", ".join(filter(None, (known.why, example)))
            )

    def refuse_swapped_dates(self, column: Column) -> None:
        """Refuse a column in which a spreadsheet has taken days for months."""
        if not self.from_csv and (cell := swapped_by_spreadsheet(self.cells(column))):
            self.refuse(
                self.cells(column).index(cell),
                column,
                f"{quoted(cell)} seems to have had its day and month swapped by the spreadsheet, "
                "which left the dates after the 12th as text.",
                "Type the dates again.",
            )

    def period(self, cell: Cell) -> date:
        """Parse a cell as a period of the wing's length, and return a day in it."""
        return parse_period(cell, self.date_order, self.options.period)

    def duration_parser(self, column: Column, most_hours: int | None) -> Callable[[Cell], Seconds]:
        """Make the parser for a column's durations, which refuses any above `most_hours`."""
        if column not in self._marks:
            self._marks[column] = decimal_mark(self.block, column, self.options, most_hours)
        mark = self._marks[column]

        def parse(cell: Cell) -> Seconds:
            duration = parse_duration(cell, column.heading.unit, mark)
            if most_hours is not None and duration > most_hours * SECONDS_PER_HOUR:
                cause = f"is impossible: it is more than {most_hours:,} h."
                if column.heading.unit == "minutes":
                    raise CellError(cause)
                minutes = SayMeaning("unit", column.header, "minutes")
                raise CellError(cause, 'If it is minutes, add "min". If all are, ', minutes, ".")
            return duration

        return parse

    def keep(self, entry: Callable[..., Entry], *columns: Sequence[object]) -> None:
        """Make an entry of each record that has no problem."""
        rows: Iterable[tuple[int, Entry]]
        rows = zip(self.numbers, map(entry, *columns), strict=True)
        if self.refused:
            rows = (row for position, row in enumerate(rows) if position not in self.refused)
        self.table.rows.extend(rows)

    def blanks(self, columns: Collection[Column], positions: Iterable[int]) -> list[int]:
        """Return those of the positions whose records have nothing in any of the columns."""
        return [
            position
            for position in positions
            if all(is_blank(self.cell(position, column)) for column in columns)
        ]

    def _refuse_cells(
        self, column: Column, cells: list[Cell], errors: dict[Cell, CellError]
    ) -> None:
        """Refuse each record whose cell has an error.

        An unsettled reading is reported only once.
        """
        said_unsettled = False
        for position, cell in enumerate(cells):
            if error := errors.get(cell):
                unsettled = isinstance(error, UnsettledError)
                fault = error.about(quoted(cell) if written(cell) else "the empty cell")
                self.faults.setdefault(position, (column, fault))
                if not (unsettled and said_unsettled):
                    self.refuse(position, column, fault.cause, *fault.remedy)
                said_unsettled |= unsettled
                self.refused.add(position)


def refuse_repeats(grid: Grid, keys: Iterable[Hashable], column: Column, cause: str) -> None:
    """Refuse each record whose key an earlier one has. A key of None is never a repeat."""
    firsts: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        first = firsts.setdefault(key, position)
        if key is not None and first != position:
            cell = quoted(grid.cell(position, column))
            advice = f"Keep either this row or row {grid.numbers[first]}."
            grid.refuse(position, column, f"{cell} {cause}.", advice)
