"""CSV and its relatives are split by whichever separator shows a table."""

import csv
import io
import re
from collections.abc import Iterator
from itertools import islice
from typing import cast

from planner.errors import InputError
from saved_tables.cells import Row, Sheet
from saved_tables.files.decoding import decode
from saved_tables.files.limits import check_extent
from saved_tables.options import TableOptions
from saved_tables.structure.headers import HEADER_DEPTH, headings_in
from saved_tables.table import Source
from saved_tables.values.dates import looks_like_date

_SEPARATORS = ",;\t|"
_SAMPLE = 100_000
_FIGURE = re.compile(r"\s*\d[\d.,:]*\s*")


def read_text(content: bytes, source: Source, options: TableOptions, notes: list[str]) -> Sheet:
    """Decode a text file and split it into cells, adding to `notes` what had to be guessed."""
    # Old Windows programs end a file with Ctrl-Z.
    text = decode(content, source, options, notes).removesuffix("\x1a")
    if "\0" in text:
        raise InputError.at(
            source.place(),
            "the file is damaged, or is not a table.",
            "Save it as CSV, XLSX, XLS or ODS.",
        )
    lines = max(text.count("\n"), text.count("\r"))
    separator = _separator(text[:_SAMPLE], options)
    # The header is not one of the rows that the limit counts.
    check_extent(source, lines - 1, lines + text.count(separator))

    rows: list[list[str]] = []
    try:
        rows.extend(_records(text, separator))
    except csv.Error:
        raise _open_quote(source, len(rows) + 1) from None
    if '"' in text:
        for number, row in enumerate(rows, start=1):
            if "\n" in "".join(row).replace("\r", "\n") and _swallows_rows(row, separator):
                raise _open_quote(source, number)
    return Sheet(source, cast(list[Row], rows), separator)


def _records(text: str, separator: str) -> Iterator[list[str]]:
    return csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)


def _separator(start: str, options: TableOptions) -> str:
    """Return the separator that reveals the most headers. A count would be fooled by 1,5."""
    if declared := re.match(r'"?sep=([^\w\s"]|\t)', start):
        return declared[1]

    def most_headings(separator: str) -> int:
        rows = islice(_records(start, separator), HEADER_DEPTH) if separator in start else ()
        return max((headings_in(row, options) for row in rows), default=0)

    return max(_SEPARATORS, key=lambda separator: (most_headings(separator), separator in start))


def _swallows_rows(row: list[str], separator: str) -> bool:
    """Whether a stray quote has made one cell of the rows after it."""
    for cell in row:
        if len(cell.splitlines()) > 1 and cell.count(separator) >= len(row) - 1:
            parts = cell.replace(separator, "\n").splitlines()
            figures = sum(_FIGURE.fullmatch(part) is not None for part in parts)
            if figures > 1 or any(map(looks_like_date, parts)):
                return True
    return False


def _open_quote(source: Source, row: int) -> InputError:
    """Make the refusal of a quotation mark that is never closed."""
    return InputError.at(
        source.place(row),
        'a quotation mark (") opens a cell that runs on into the next rows, or a cell is far too '
        "long.",
        "Close the quotation or remove the mark.",
    )
