"""Reads a table column by column, parsing each distinct cell once."""

from collections.abc import Callable, Collection, Iterable, Sequence
from datetime import date
from functools import cached_property
from operator import itemgetter
from typing import TypeVar

from planner.units import SECONDS_PER_HOUR, Seconds
from storage.tables.cells import Cell, CellError, Sheet, UnsettledError, is_blank, quoted, written
from storage.tables.options import DateOrder, DecimalMark, Field, TableOptions
from storage.tables.records.conventions import date_order, decimal_mark, swapped_by_spreadsheet
from storage.tables.structure.blocks import Block
from storage.tables.structure.layout import Column
from storage.tables.table import Table, TableEntry
from storage.tables.values.dates import parse_date, parse_period
from storage.tables.values.durations import parse_duration
from storage.tables.values.names import Names, parse_text

T = TypeVar("T")


class Grid:
    """Each column comes as a list with an item per record: None if it is blank or refused."""

    def __init__(self, block: Block, sheet: Sheet, options: TableOptions) -> None:
        self.block = block
        self.layout = block.layout
        self.options = options
        self.from_csv = sheet.separator is not None
        self.table = Table(block.layout.kind, sheet.source)
        self.numbers = list(block.records)
        # Positions of the records with a problem.
        self.refused: set[int] = set()
        self._marks: dict[Column, DecimalMark | None] = {}

    @cached_property
    def date_order(self) -> DateOrder | None:
        return date_order(self.block, self.options, self.note)

    def note(self, text: str) -> None:
        self.table.notes.append(f"{self.table.source}: {text}")

    def refuse(self, position: int, column: Column | None, cause: str) -> None:
        self.refused.add(position)
        self.table.refuse_cell(self.numbers[position], column.header if column else None, cause)

    def column(self, field: Field, attribute: str | None = None) -> Column | None:
        """The column of a field, recorded as the source of an attribute of the entries."""
        column = self.layout.column(field)
        if column:
            self.table.headers[attribute or field] = column.header
        return column

    def cells(self, column: Column) -> list[Cell]:
        return list(map(itemgetter(column.index), self.block.records.values()))

    def cell(self, position: int, column: Column) -> Cell:
        return self.block.records[self.numbers[position]][column.index]

    def read(
        self, column: Column | None, parse: Callable[[Cell], T], needed: str = ""
    ) -> list[T | None]:
        """`needed` names what a blank cell lacks. Without it, a cell may be blank."""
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
                    raise CellError(f"gives no {needed}. Fill it in, or delete the row.")
            except CellError as error:
                errors[cell] = error.with_traceback(None)
        if errors:
            self._refuse_cells(column, cells, errors)
        return list(map(values.get, cells))

    def tails(self) -> list[str | None]:
        names = Names(self.options.tails, self.from_csv)
        # With both "Serial" and "Registration", the wing goes by the one that it knows.
        columns = self.layout.columns["tail"]
        if len(columns) > 1:
            columns.sort(key=lambda column: -sum(map(names.knows, set(self.cells(column)))))
        return self.read(self.column("tail"), names.spell, "tail")

    def squadrons(self) -> list[str | None]:
        names = Names(self.options.squadrons, self.from_csv)
        return self.read(self.column("squadron"), names.spell, "squadron")

    def reasons(self) -> list[str]:
        column = self.column("reason")
        cells: Iterable[Cell] = self.cells(column) if column else [""] * len(self.numbers)
        return [parse_text(cell, self.from_csv) for cell in cells]

    def dates(self, column: Column | None, needed: str = "") -> list[date | None]:
        if column and not self.from_csv and (cell := swapped_by_spreadsheet(self.cells(column))):
            self.refuse(
                self.cells(column).index(cell),
                column,
                f"{quoted(cell)} seems to have had its day and month swapped by the spreadsheet, "
                "which left the dates after the 12th as text. Type the dates again.",
            )
        return self.read(column, lambda cell: parse_date(cell, self.date_order), needed)

    def period(self, cell: Cell) -> date:
        return parse_period(cell, self.date_order, self.options.period)

    def duration_parser(self, column: Column, most_hours: int | None) -> Callable[[Cell], Seconds]:
        if column not in self._marks:
            self._marks[column] = decimal_mark(self.block, column, self.options, most_hours)
        mark = self._marks[column]

        def parse(cell: Cell) -> Seconds:
            duration = parse_duration(cell, column.heading.unit, mark)
            if most_hours is not None and duration > most_hours * SECONDS_PER_HOUR:
                advice = "" if column.heading.unit == "minutes" else ' If it is minutes, add "min".'
                raise CellError(f"is impossible: it is more than {most_hours:,} h.{advice}")
            return duration

        return parse

    def keep(self, entry: Callable[..., TableEntry], *columns: Sequence[object]) -> None:
        """Make an entry of each record that has no problem."""
        rows: Iterable[tuple[int, TableEntry]]
        rows = zip(self.numbers, map(entry, *columns), strict=True)
        if self.refused:
            rows = (row for position, row in enumerate(rows) if position not in self.refused)
        self.table.rows.extend(rows)

    def blanks(self, columns: Collection[Column], positions: Iterable[int]) -> list[int]:
        """Those of the records that have nothing in any of the columns."""
        return [
            position
            for position in positions
            if all(is_blank(self.cell(position, column)) for column in columns)
        ]

    def _refuse_cells(
        self, column: Column, cells: list[Cell], errors: dict[Cell, CellError]
    ) -> None:
        said_unsettled = False
        for position, cell in enumerate(cells):
            if error := errors.get(cell):
                unsettled = isinstance(error, UnsettledError)
                if not (unsettled and said_unsettled):
                    subject = quoted(cell) if written(cell) else "the empty cell"
                    self.refuse(position, column, f"{subject} {error}")
                said_unsettled |= unsettled
                self.refused.add(position)
