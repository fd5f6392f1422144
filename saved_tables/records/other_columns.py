"""Each column that was not read is checked, by its cells and its header, to see that it cannot
matter.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import TypeAlias

from planner.ledger.entries import Balance, CheckBalance, Entry
from planner.remedies import Remedy, SayMeaning
from saved_tables.cells import Cell, is_blank, plain, quoted
from saved_tables.options import Field
from saved_tables.reading import ColumnReading
from saved_tables.records.grid import Grid
from saved_tables.records.marks import is_marked, marks_of_nothing_done
from saved_tables.structure.columns import Column
from saved_tables.structure.evidence import is_duration, most
from saved_tables.structure.headers import setting_for
from saved_tables.structure.limit_headers import field_of, limit_header
from saved_tables.values.dates import looks_like_date
from saved_tables.values.durations import unit_named
from saved_tables.values.names import name_key
from saved_tables.values.quantities import unit_in

# The row, what is wrong with passing the column over, and the field that it may be. That is
# "ignore" if the table has no such field, so that only its row can be put right.
Doubt = tuple[int, str, Field]


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_SAYS_UNIT = word_set("unit units uom basis")
_ESTIMATES = word_set("estimated est projected projectd proj forecast predicted max")
_ONE_LIMIT = (("residual_hours", "due_at"), ("landings_left", "due_at_landings"))
_LIMITS = word_set("due next limit until expiry expiration deadline")
_OTHER_LIMITS = word_set("medical insurance registration lease warranty")
_AS_OF = word_set("as report reported status updated snapshot")
_OVERDUE = re.compile(r"\W*(?:over ?due|past due|expired|exceeded|over ?flown|(?:o/?d|over)$)")
# A log may have several columns of these.
_REPEATABLE: tuple[Field, ...] = ("status", "cancelled", "part_hours")
SAMPLE = 200


@dataclass(frozen=True)
class UnreadColumn:
    """This is a column that the reader did not use, with its distinct cells that hold something."""

    column: Column
    distinct: Sequence[Cell]

    @cached_property
    def words(self) -> set[str]:
        """Return the words of its header."""
        return set(self.column.heading.words)

    @cached_property
    def cells(self) -> list[str]:
        """Return the first of its distinct cells, in plain text."""
        return [plain(cell) for cell in self.distinct[:SAMPLE]]

    @cached_property
    def are_dates(self) -> bool:
        """Whether most of its cells are dates."""
        return most(lambda cell: looks_like_date(cell) and not is_duration(cell), self.cells)


# Yields each reason why a column that was not read may matter.
Suspicion: TypeAlias = Callable[[Grid, UnreadColumn], Iterator[Doubt]]


def account_for_other_columns(grid: Grid) -> None:
    """Refuse an unread column that may matter, and note the others as passed over."""
    for column in grid.columns_but(set(grid.used)):
        if setting_for(grid.layout.headers[column.index], grid.options.columns) == "ignore":
            grid.used[column.index] = ColumnReading(column.header, "ignored")
            continue
        distinct = [cell for cell in dict.fromkeys(grid.cells(column)) if not is_blank(cell)]
        if not distinct:
            if column.header:
                grid.used[column.index] = ColumnReading(column.header, "passed over", why="empty")
        elif doubt := _first_doubt(grid, UnreadColumn(column, distinct)):
            number, cause, field = doubt
            if (
                (chosen := grid.layout.column(field))
                and chosen.is_told
                and field not in _REPEATABLE
            ):
                continue  # The settings have said which column this is.
            step, ignore = (SayMeaning("column", column.header, f) for f in (field, "ignore"))
            remedy: Remedy
            if field == "ignore":
                remedy = "Correct or delete such rows or, if they are right, ", step, "."
            else:
                remedy = "To read the column, ", step, ". If it does not matter, ", ignore, "."
            grid.table.refuse_cell(number, column.header, cause, *remedy)


def entries_beside(grid: Grid, column: Column) -> Iterator[tuple[int, Cell, Entry]]:
    """Yield the entries that were read, each with its row and what this column holds in it."""
    for number, entry in grid.table.rows:
        if not is_blank(cell := grid.block.records[number][column.index]):
            yield number, cell, entry


def may_be(grid: Grid, unread: UnreadColumn, field: Field, meaning: str) -> Iterator[Doubt]:
    """Yield the doubt that a column holds a field, at the first row in which it is filled in."""
    for number, cell, _ in islice(entries_beside(grid, unread.column), 1):
        yield number, f"{quoted(cell)} may be {meaning}.", field


def names_of_the_wing(
    grid: Grid, unread: UnreadColumn, field: Field, names: Iterable[str], otherwise: str
) -> Iterator[Doubt]:
    """Catch the wing's checks or stations, without which a row would count for `otherwise`."""
    known = set(map(name_key, names))
    if known and not grid.layout.column(field):
        for number, cell, _ in entries_beside(grid, unread.column):
            if name_key(plain(cell)) in known:
                cause = f"{quoted(cell)} is a {field}, but the row would count for {otherwise}."
                yield number, cause, field


def marks_not_done(
    grid: Grid, unread: UnreadColumn, *, may_be_planned: bool = False
) -> Iterator[Doubt]:
    """Catch a column that marks a row as cancelled or, unless it `may_be_planned`, as to come."""
    header = unread.column.heading.words
    marks = marks_of_nothing_done(header, unread.distinct, may_be_planned=may_be_planned)
    for number, cell, _ in entries_beside(grid, unread.column) if marks else ():
        if cell in marks:
            yield number, f"{quoted(cell)} suggests that this did not take place.", "ignore"


def other_units(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of units, where a due list mixes days and landings with hours."""
    header = limit_header(unread.column.heading.words)
    is_headed = bool(unread.words & _SAYS_UNIT or (header and header.is_of_units))
    if not is_headed and not most(lambda cell: len(cell) > 2 and unit_in(cell), unread.cells):
        return
    for number, cell, _ in entries_beside(grid, unread.column):
        if unit_in(cell) not in (None, "hours") or unit_named(plain(cell)) == "minutes":
            yield number, f"{quoted(cell)} suggests that the row's figure is not hours.", "ignore"


def other_limits(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a limit in hours or landings under a header that is only partly understood."""
    said = unread.column.heading.words
    known = [word for word in said if limit_header(["due", word]) or limit_header([word])]
    field, is_estimate = field_of(known), not _ESTIMATES.isdisjoint(said)
    sisters = next((limit for limit in _ONE_LIMIT if field in limit), None)
    is_lacking = sisters and not is_estimate and grid.layout.columns.keys().isdisjoint(sisters)
    if field and is_lacking and most(lambda cell: is_duration(cell.lstrip("-")), unread.cells):
        yield from may_be(grid, unread, field, "a limit of its check")


def marks_overdue(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a row that is called overdue and has something left, which may have lost its sign."""
    is_headed = any(map(_OVERDUE.match, (" ".join(unread.column.heading.words), *unread.words)))
    marks = {c for c in unread.distinct if _OVERDUE.match(plain(c)) or (is_headed and is_marked(c))}
    is_marked_in = (each for each in entries_beside(grid, unread.column) if each[1] in marks)
    by_row = defaultdict[tuple[int, Cell], list[bool]](list)
    for number, cell, entry in is_marked_in if marks else ():
        by_row[number, cell] += _has_left(grid, number, entry)
    for (number, cell), limits in by_row.items():
        if limits and all(limits):
            cause = f"{quoted(cell)} says that it is overdue, but what is left has no minus sign."
            yield number, cause, "ignore"


def _has_left(grid: Grid, number: int, entry: Entry) -> list[bool]:
    """Say of each limit that a row gives whether the row itself shows something to be left."""
    counts: list[int | None]
    if isinstance(entry, Balance):
        counts = [entry.residual_hours]
    elif isinstance(entry, CheckBalance):
        counts = [entry.hours_left, entry.landings_left]
        if left := grid.table.time_left.get((number, entry.check)):
            counts.append(left.months or left.days)
    else:
        return []
    dates = [entry.day is not None and entry.due > entry.day] if entry.due else []
    return [*(count > 0 for count in counts if count is not None), *dates]


def dates_of_a_balance(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch the due date, or the date of the figures, where the table seems to lack it."""
    said, columns = unread.words, grid.layout.columns
    if not unread.are_dates:
        return
    if "due" not in columns and said & _LIMITS and said.isdisjoint(_OTHER_LIMITS | _ESTIMATES):
        yield from may_be(grid, unread, "due", "the date on which its check falls due")
    elif "date" not in columns and said & _AS_OF:
        yield from may_be(grid, unread, "date", "the date of the balance")


def _first_doubt(grid: Grid, unread: UnreadColumn) -> Doubt | None:
    doubts = (doubt for suspect in grid.layout.kind.suspicions for doubt in suspect(grid, unread))
    return next(doubts, None)
