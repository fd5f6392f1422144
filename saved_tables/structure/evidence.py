"""The cells under a header say what it holds, and a name may say whose log a table is."""

import re
from collections.abc import Callable, Sequence
from pathlib import PurePath

from saved_tables.cells import Cell, CellError, Row, is_blank, plain, words
from saved_tables.options import Field, Holds, TableOptions
from saved_tables.table import Source
from saved_tables.values.clock import looks_like_zone
from saved_tables.values.dates import is_month, looks_like_date
from saved_tables.values.durations import parse_duration, unit_named
from saved_tables.values.names import Names

CLOCKS: tuple[Field, ...] = ("takeoff", "landing", "off_block", "on_block")
# Shorter numbers could as well be counts.
_SHORTEST_NUMERIC_TAIL = 3


def sample(index: int, rows: Sequence[Row]) -> list[str]:
    """Return the distinct cells of a column that hold something."""
    cells = (row[index] for row in rows if index < len(row))
    return [plain(cell) for cell in dict.fromkeys(cells) if not is_blank(cell)]


def most(test: Callable[[str], object], cells: Sequence[str]) -> bool:
    """Whether more than half of the cells pass a test."""
    return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)


def is_clock(cell: str) -> bool:
    return ":" in cell or re.fullmatch(r"\d{4} ?[zl]?", cell) is not None


def is_duration(cell: Cell) -> bool:
    try:
        parse_duration(cell, None, ".")
    except CellError:
        return False
    return True


def bear_out(field: Field, cells: Sequence[str], holds: Holds | None = None) -> bool:
    """Whether cells are what a field holds, where their header only resembles its name."""
    if field in ("status", "cancelled", "simulator", "leg"):
        return True  # These may well be empty for the first pages.
    tests: dict[Field, Callable[[str], object]] = {
        **dict.fromkeys(("date", "from", "to"), looks_like_date),
        **dict.fromkeys(("due", "due_at"), lambda cell: looks_like_date(cell) or is_duration(cell)),
        **dict.fromkeys(CLOCKS, lambda cell: is_clock(cell) or re.fullmatch(r"\d{3}", cell)),
        **dict.fromkeys(("zone", "takeoff_zone", "landing_zone"), looks_like_zone),
        **dict.fromkeys(("tail", "squadron", "reason"), bool),
        "unit": unit_named,
        "year": lambda cell: re.fullmatch(r"\d{4}", cell),
        "month": lambda cell: is_month(cell) or re.fullmatch(r"\d\d?", cell),
    }
    by_content: dict[Holds | None, Callable[[str], object]] = {
        "date": looks_like_date,
        "clock": is_clock,
        "name": bool,
        "text": bool,
    }
    test = tests.get(field) or by_content.get(holds)
    return most(test or (lambda cell: is_duration(cell.removeprefix("-"))), cells)


def are_tails(cells: Sequence[str], tails: Names) -> bool:
    """Whether most of the cells are known names, not counting numbers so short that they may be
    counts.
    """

    def is_tail(cell: str) -> bool:
        return tails.knows(cell) and (len(cell) >= _SHORTEST_NUMERIC_TAIL or not cell.isdecimal())

    return most(is_tail, cells)


def tails_named(text: Cell, options: TableOptions) -> set[str]:
    """Return the wing's tails that stand in a title or a name as words of their own."""
    said = f" {' '.join(words(text))} "
    return {
        tail
        for tail in options.tails
        if any(f" {gap.join(words(tail))} " in said for gap in (" ", ""))
        # A short number or a year may be a date, and a squadron may go by a number too.
        and not re.fullmatch(r"\w\w?|20\d\d", tail)
        and not any(words(tail)[:1] == words(name)[:1] for name in options.squadrons)
    }


def own_tail(source: Source, options: TableOptions) -> str | None:
    """Return the aircraft whose log this is: as given, or by its sheet's or file's name."""
    if options.tail:
        return options.tail
    for name in (source.sheet or "", PurePath(source.file).stem):
        if named := tails_named(name, options):
            return named.pop() if len(named) == 1 else None
    return None
