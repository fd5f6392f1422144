"""CSV and XLSX are written so that a spreadsheet never runs a name as a formula."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import TypeAlias

Value: TypeAlias = str | int | float | date | None
Rows: TypeAlias = Iterable[Sequence[Value]]

_FORMULA = re.compile(r"[\s']*[=+\-@]|'*[\t\r]|'+\d")
# A spreadsheet drops leading zeros, rounds long numbers, and makes 1E5 a number and 3-12 a date.
_ALTERED_DIGITS = re.compile(r"0\d+|\d{12,}|\d+(?:[-/.,Ee]\d+)+")
_COLUMN_WIDTH = 16


def csv_bytes(rows: Rows, *, keep_digits: bool = False) -> bytes:
    """Write UTF-8 CSV, with an apostrophe before text that a spreadsheet would run.

    `keep_digits` also puts one before text such as 007, for a file that will be edited in a
    spreadsheet and read back.
    """

    def guarded(value: Value) -> Value:
        if not isinstance(value, str):
            return value
        at_risk = _FORMULA.match(value) or (keep_digits and _ALTERED_DIGITS.fullmatch(value))
        return f"'{value}" if at_risk else value

    text = io.StringIO()
    csv.writer(text).writerows(map(guarded, row) for row in rows)
    content = text.getvalue()
    # Without a byte-order mark Excel garbles all but ASCII; with one, simple scripts stumble.
    return content.encode("ascii" if content.isascii() else "utf-8-sig")


def unguarded(text: str) -> str:
    """Return the text that `csv_bytes` was given."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def xlsx_bytes(sheets: Mapping[str, Rows], *, text_columns: Iterable[str] = ()) -> bytes:
    """Return a workbook with a sheet per name, whose first row is its header.

    What is typed later under a header in `text_columns` stays text too.
    """
    import xlsxwriter

    content = io.BytesIO()
    settings = {"in_memory": True, "default_date_format": "yyyy-mm-dd"}
    with xlsxwriter.Workbook(content, settings) as workbook:
        bold = workbook.add_format({"bold": True})
        formats = dict.fromkeys(text_columns, workbook.add_format({"num_format": "@"}))
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            for index, row in enumerate(rows):
                for column, value in enumerate(row):
                    if index == 0:
                        sheet.set_column(column, column, _COLUMN_WIDTH, formats.get(str(value)))
                    write = sheet.write_string if isinstance(value, str) else sheet.write
                    write(index, column, value, bold if index == 0 else None)
    return content.getvalue()
