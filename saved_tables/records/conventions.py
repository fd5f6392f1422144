"""Dates and numbers are read as their table shows that it writes them, else by the settings."""

import re
from collections.abc import Callable, Iterable
from datetime import date
from operator import itemgetter

from saved_tables.cells import Cell, written
from saved_tables.options import DateOrder, DecimalMark, Holds, TableOptions
from saved_tables.structure.blocks import Block
from saved_tables.structure.columns import Column
from saved_tables.values.dates import (
    day_month_pair,
    looks_like_date,
    orders_shown,
    parse_date,
    split_time,
)
from saved_tables.values.figures import decimal_mark_beside_counts, decimal_mark_shown, is_doubtful

_COUNTS = ("total_landings", "landings_left", "due_at_landings", "done_at_landings")


def date_order(
    block: Block, options: TableOptions, note: Callable[[str], None]
) -> DateOrder | None:
    """Return the order of day and month to read by, with a note if it is not the settings'."""
    orders = date_orders(block, options)
    if len(orders) != 1:
        return options.date_order
    order = orders.pop()
    if options.date_order not in (None, order):
        note(f'the dates were read as "{order}", as the table shows, not as the settings say.')
    return order


def date_orders(block: Block, options: TableOptions) -> set[DateOrder]:
    """Return the orders that a table shows: none, one, or both if it contradicts itself."""
    layout = block.layout
    columns = _columns(block, "date")
    cells = _cells(block, columns) | {column.header for column in layout.periods}
    cells |= _cells(block, _columns(block, "clock"))
    # A date that starts with its year says nothing of the order.
    cells = {split_time(cell)[0] for cell in cells if not written(cell)[:4].isdecimal()}
    orders = orders_shown(cells)
    if not orders:
        orders = {column.heading.date_order for column in columns if column.heading.date_order}
    if not orders and layout.kind.rows.is_by_period and options.period == "month":
        orders = _firsts_of_months(cells)
    return orders


def decimal_mark(
    block: Block, column: Column, options: TableOptions, most_hours: int | None
) -> DecimalMark | None:
    """Return the decimal mark for a column's numbers such as 1,250, or None if nothing tells."""
    own = _cells(block, [column]) | {row[column.index] for row in block.totals.values()}
    if not any(map(is_doubtful, own)):
        return None
    every = _cells(block, [*_columns(block, "hours"), *block.layout.periods])
    mark = decimal_mark_shown(own | every) or options.decimal
    counts = [c for name in _COUNTS for c in block.layout.columns.get(name, ())]
    mark = mark or decimal_mark_beside_counts(
        c for c in _cells(block, counts) if isinstance(c, str)
    )
    if mark is None and column.heading.unit in (None, "hours"):
        # Nobody flies a sortie of 1125 hours, so there 1.125 has a decimal point.
        return decimal_mark_shown(own, most_hours)
    return mark


def swapped_by_spreadsheet(cells: Iterable[Cell]) -> str | None:
    """Return a date that a spreadsheet set to the other order has misread, if there is one.

    It turns 02/03 into 3 February and leaves 13/03 as text. The sign is that all the real dates
    could be swapped, and that swapping brings them closer to those left as text.
    """
    texts = [cell for cell in dict.fromkeys(cells) if isinstance(cell, str)]
    valid = [text for text in texts if looks_like_date(text)]
    left = [text for text in valid if day_month_pair(text)]
    real = {text: parse_date(text, None) for text in valid if re.match(r"\d{4}-", text)}
    if not left or not real or any(day.day > 12 for day in real.values()):
        return None
    if not all(orders_shown([text]) for text in left):
        return None

    def span(days: Iterable[date]) -> int:
        every = [*days, *(parse_date(text, None) for text in left)]
        return (max(every) - min(every)).days

    swapped = {text: date(day.year, day.day, day.month) for text, day in real.items()}
    if span(swapped.values()) < span(real.values()):
        return next(text for text in real if real[text] != swapped[text])
    return None


def _firsts_of_months(cells: Iterable[Cell]) -> set[DateOrder]:
    """Return the order that makes 01/03, 01/04 and 01/05 the firsts of three months."""
    pairs = set(filter(None, map(day_month_pair, cells)))
    places: dict[DateOrder, int] = {"dmy": 0, "mdy": 1}
    return {
        order
        for order, place in places.items()
        if len(pairs) > 1 and all(pair[place] == 1 for pair in pairs)
    }


def _columns(block: Block, content: Holds) -> list[Column]:
    """Return the best column of each field that holds one sort of thing, such as dates."""
    return list(filter(None, map(block.layout.column, block.layout.fields_holding(content))))


def _cells(block: Block, columns: Iterable[Column]) -> set[Cell]:
    """Return the distinct cells of some columns."""
    rows = block.records.values()
    return set[Cell]().union(*(map(itemgetter(column.index), rows) for column in columns))
