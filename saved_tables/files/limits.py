"""A file past these sizes is refused before it is parsed, and parsing may take only so much."""

from planner.errors import InputError
from saved_tables.files.confined import ProcessLimits
from saved_tables.table import Source

MAX_BYTES = 100_000_000
MAX_ROWS = 2_000_000
MAX_CELLS = 25_000_000
# Enough for a sheet that spans MAX_CELLS.
WORKBOOK_ALLOWANCE = ProcessLimits(seconds=60, megabytes=2_000)


def check_bytes(source: Source, size: int, state: str = "") -> None:
    """Refuse a file of too many bytes. `state` says when, such as " once unpacked"."""
    if size > MAX_BYTES:
        raise InputError.at(
            source.place(),
            f"the file is too large{state}: {size / 1e6:,.1f} MB, where the limit is "
            f"{MAX_BYTES / 1e6:,.0f} MB.",
            "Split it into smaller files.",
        )


def check_extent(source: Source, rows: int, cells: int) -> None:
    """Refuse a file that spans too many rows or cells."""
    for count, limit, what in (rows, MAX_ROWS, "rows"), (cells, MAX_CELLS, "cells"):
        if count > limit:
            raise InputError.at(
                source.place(),
                f"the file is too large: it spans {count:,} {what}, where the limit is {limit:,}.",
                "Delete anything far below or beside the table, or split the file.",
            )
