"""An export is described by its columns, each of which writes one attribute of the entries."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from planner.calendar.periods import PeriodLength
from planner.ledger.entries import Entry
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.writing import Value


def as_it_is(entry: Any, attribute: str) -> Value:
    """Write a name, a date or a count unchanged. Empty text leaves the cell empty."""
    value: Value = getattr(entry, attribute)
    return None if value == "" else value


def as_list(entry: Any, attribute: str) -> Value:
    """Write names that are stored one to a line with semicolons between them."""
    return "; ".join(getattr(entry, attribute).splitlines()) or None


def as_hours(entry: Any, attribute: str) -> Value:
    """Write seconds as hours that a spreadsheet can add up, and that give back the second."""
    duration: Seconds | None = getattr(entry, attribute)
    if duration is None:
        return None
    hours = round(duration / SECONDS_PER_HOUR, 5)
    # 1.125 could be taken for 1,125. A hundred-thousandth more cannot, and is the same second.
    if hours == round(hours, 3) != round(hours, 2):
        return round(hours + 1e-5, 5)
    return hours


@dataclass(frozen=True, slots=True)
class Written:
    """This is one column of an export. In its header, {period} stands for "month" or "week"."""

    header: str
    attribute: str
    write: Callable[[Any, str], Value] = as_it_is
    # Whether a spreadsheet must keep what is typed in it as text, such as the tail 007.
    is_text: bool = False
    # Whether an export leaves it out while no entry has it. The template has it even so, unless
    # `in_template` is false.
    is_rare: bool = False
    in_template: bool = True


TAIL_COLUMN = Written("tail", "tail", is_text=True)


@dataclass(frozen=True, slots=True)
class Export:
    """This gives the columns of a table's export and template, and which entries share a row."""

    columns: Sequence[Written]
    rows: Callable[[Iterable[Entry]], Iterable[Sequence[Entry]]] = lambda entries: (
        (entry,) for entry in entries
    )

    def cells(
        self, entries: Iterable[Entry], period: PeriodLength, *, to_fill_in: bool = False
    ) -> list[list[Value]]:
        """Lay entries out as rows of cells, with the headers first."""
        rows = list(self.rows(entries))
        columns = [
            column
            for column in self.columns
            if not column.is_rare
            or (to_fill_in and column.in_template)
            or any(
                getattr(entry, column.attribute, None) is not None for row in rows for entry in row
            )
        ]
        body = ([_cell(row, column) for column in columns] for row in rows)
        return [[column.header.format(period=period) for column in columns], *body]


def _cell(row: Sequence[Entry], column: Written) -> Value:
    for entry in row:
        if hasattr(entry, column.attribute):
            return column.write(entry, column.attribute)
    return None
