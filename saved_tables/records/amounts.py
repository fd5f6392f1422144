"""Columns of hours are read, and checked against the totals under them."""

import math
import re
from bisect import bisect
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import accumulate, islice

from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Seconds
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, Row, is_blank, plain, quoted, words, written
from saved_tables.options import Field
from saved_tables.records.grid import Grid
from saved_tables.structure.blocks import CARRIED_FORWARD
from saved_tables.structure.columns import Column
from saved_tables.structure.vocabulary import TOTALS
from saved_tables.values.clock import DAY

Amounts = list[Seconds | None]

# Hours past these are a slip, such as a date or a serial number in the wrong column.
MOST_PER_AIRCRAFT = 20_000
MOST_ON_AIRFRAME = 200_000
MOST_PER_PERIOD = 200_000

# A total may be shown rounded to a tenth of an hour or to a minute, but no sortie hides in that.
_HALF_TENTH = SECONDS_PER_TENTH // 2
_HALF_MINUTE = 30
_NAMES: tuple[Field, ...] = ("tail", "squadron")
_DURATIONS: tuple[Field, ...] = ("flight_time", "work_hours", "hours")


def read_amounts(
    grid: Grid, column: Column | None, most_hours: int, needed: str = "", *, signed: bool = False
) -> Amounts:
    """Read a column of durations and check it against the totals.

    Only `signed` ones may be negative.
    """
    if column is None:
        return [None] * len(grid.numbers)
    parse = grid.duration_parser(column, most_hours)
    parse = with_sign(parse) if signed else parse
    minutes = minutes_beside(grid, column)
    grid.written_in(column, unit_of(grid, column))
    if minutes and column.index in grid.used:
        grid.used[minutes.index] = replace(
            grid.used[column.index], header=minutes.header, unit="minutes"
        )
    amounts = grid.read(column, parse, "" if minutes else needed)
    if minutes:
        amounts = _with_minutes(grid, amounts, column, minutes, most_hours)
    if grid.block.totals:
        _check_totals(grid, column, minutes, amounts)
    return amounts


def unit_of(grid: Grid, column: Column) -> str:
    """Return the unit of a column of durations, as the officer would name it."""
    cells = (written(row[column.index]) for row in islice(grid.block.records.values(), 100))
    return "h:mm" if any(":" in cell for cell in cells) else column.heading.unit or "hours"


def with_sign(parse: Callable[[Cell], int]) -> Callable[[Cell], int]:
    """Extend a parser to negative figures, written as -5 or (5)."""

    def signed(cell: Cell) -> int:
        negative = re.fullmatch(r"- ?(.+)|\((.+)\)", plain(cell))
        return -parse(negative[1] or negative[2]) if negative else parse(cell)

    return signed


def rounding(hours: Seconds) -> Seconds:
    """Return how far a figure may be from the difference of two others, by how it is written."""
    return SECONDS_PER_TENTH if hours % SECONDS_PER_HOUR else SECONDS_PER_HOUR


def check_sum(
    grid: Grid, number: int, column: Column, cell: Cell, sums: Sequence[Seconds], extra: Seconds = 0
) -> None:
    """Refuse a total that is none of `sums`, of which the first is the one expected."""
    try:
        stated = grid.duration_parser(column, None)(cell)
    except CellError as error:
        fault = error.about(f"the total {quoted(cell)}")
        grid.table.refuse_cell(number, column.header, fault.cause, *fault.remedy)
        return
    is_clock = re.search(r"\d[:+]\d\d(?!$)|^\d+[:+]\d\d$", written(cell)) is not None
    slack = _HALF_MINUTE if is_clock or column.heading.unit == "minutes" else _HALF_TENTH
    # In the format h:mm a spreadsheet shows a sum without its whole days.
    possible = [*sums, *(total % DAY for total in sums if is_clock)]
    if not any(abs(stated + more - total) <= slack for total in possible for more in (0, extra)):
        grid.table.refuse_cell(
            number,
            column.header,
            f"the total is {quoted(cell)}, but the rows add up to {hours_text(sums[0])}.",
            "Look for a missing or mistyped row, or correct the total.",
        )


def _check_totals(grid: Grid, column: Column, minutes: Column | None, amounts: Amounts) -> None:
    """Refuse each total of a column that is the sum of no group of rows above it."""
    if any(
        amounts[position] is None and not is_blank(grid.cell(position, column))
        for position in grid.refused
    ):
        return  # The sum is unknown, and the cell to blame has been named.
    running = [0, *accumulate(amount or 0 for amount in amounts)]
    named = _sums_by_name(grid, amounts)
    aside = _amounts_aside(grid, column)
    # Where the groups that are still open began: a week's total spans several daily ones.
    starts = [0]
    for number, row in sorted(grid.block.totals.items()):
        end = bisect(grid.numbers, number)
        recent = [start for start in starts[:-50:-1] if start < end]
        sums = [running[end] - running[start] for start in recent] + [running[end or -1]]
        # A total may include what was brought forward, or a sortie that was not flown.
        firsts = [grid.numbers[start - 1] if start else 0 for start in recent] + [0]
        sums += [
            total
            + sum(
                hours for at, hours in aside.items() if first < at < (number if end else math.inf)
            )
            for total, first in zip(sums, firsts, strict=True)
            if aside
        ]
        extra = 0
        if minutes and written(row[minutes.index]).isdecimal():
            extra = int(written(row[minutes.index])) * 60
        if not is_blank(row[column.index]):
            check_sum(grid, number, column, row[column.index], named(row) + sums, extra)
        starts.append(end)


def _amounts_aside(grid: Grid, column: Column) -> dict[int, Seconds]:
    """Return the hours of the rows that were set aside but that a total may include, by row."""
    aside = grid.rehearsal({number: row for number, (row, _) in grid.block.aside.items()})
    amounts = aside.read(column, grid.duration_parser(column, None))
    carried = [n for n in aside.numbers if grid.block.aside[n][1] == CARRIED_FORWARD]
    # Only the first: each later page brings forward what the rows above it add up to.
    later = {n for n in carried if grid.numbers and n > grid.numbers[0]}
    return {
        n: hours
        for n, hours in zip(aside.numbers, amounts, strict=True)
        if hours and n not in later
    }


def _sums_by_name(grid: Grid, amounts: Amounts) -> Callable[[Row], list[Seconds]]:
    """Make a function that gives, for a row such as "Total 501", the sum of whatever it names."""
    sums: Counter[tuple[str, ...]] = Counter()
    for column in filter(None, map(grid.layout.column, _NAMES)):
        by_cell: Counter[Cell] = Counter()
        for cell, amount in zip(grid.cells(column), amounts, strict=True):
            by_cell[cell] += amount or 0
        for cell, amount in by_cell.items():
            sums[tuple(words(cell))] += amount

    def named(row: Row) -> list[Seconds]:
        labels = (tuple(word for word in words(cell) if word not in TOTALS) for cell in row)
        return [sums[label] for label in labels if label and label in sums]

    return named


def minutes_beside(grid: Grid, hours: Column) -> Column | None:
    """Return the column that holds the minutes of these hours, if one does."""
    if hours.heading.unit != "hours":
        return None
    columns = grid.layout.columns
    own = next((found for found in columns.values() if hours in found), [])
    shared = [column for field in _DURATIONS for column in columns.get(field, ())]
    # A column called "hour" is as likely the hour of the day.
    found = own + shared if hours in shared and hours.heading.names[0] != "hour" else own
    return next((column for column in found if column.heading.unit == "minutes"), None)


def _with_minutes(
    grid: Grid, amounts: Amounts, column: Column, minutes: Column, most_hours: int
) -> Amounts:
    """Add minutes to whole hours. Beside other hours, they must give the same duration."""
    joined = list(amounts)
    for position, rest in enumerate(grid.read(minutes, grid.duration_parser(minutes, most_hours))):
        hours = amounts[position] or 0
        if rest is None:
            continue
        if hours % SECONDS_PER_HOUR == 0 and (rest < SECONDS_PER_HOUR or not hours):
            joined[position] = hours + rest
        elif abs(hours - rest) > _HALF_TENTH:
            grid.refuse(
                position,
                minutes,
                f"{quoted(grid.cell(position, minutes))} disagrees with "
                f'{quoted(grid.cell(position, column))} under "{column.header}".',
                "Correct one.",
            )
    return joined


def or_zero(amounts: Amounts) -> list[int]:
    """Return the amounts with zero for each that is missing."""
    return [amount or 0 for amount in amounts]
