"""XLSX, XLS and ODS are known by their content, and read where the reader can be killed."""

from functools import partial

from planner.errors import InputError
from saved_tables.cells import Sheet
from saved_tables.files import limits
from saved_tables.files.confined import OverrunError, confined
from saved_tables.table import Source


def read_workbook(content: bytes, source: Source, notes: list[str]) -> list[Sheet]:
    """Read a workbook's visible sheets in a child process, and add its remarks to `notes`."""
    try:
        sheets, more_notes = confined(partial(_read, content, source), limits.WORKBOOK_ALLOWANCE)
    except OverrunError as overrun:
        raise InputError.at(
            source.place(),
            f"the workbook is too large or is damaged: it {overrun}.",
            "Delete anything far below or beside the table, split the file, or save it as CSV.",
        ) from None
    notes += more_notes
    return sheets


def _read(content: bytes, source: Source) -> tuple[list[Sheet], list[str]]:
    from saved_tables.files.spreadsheet import read_sheets

    return read_sheets(content, source)
