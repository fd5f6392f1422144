"""A workbook's cells are read through calamine. A bad file can kill the process that runs this."""

import io
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from zipfile import ZipFile

from python_calamine import CalamineSheet, CalamineWorkbook, PasswordError, SheetVisibleEnum

from planner.errors import InputError
from saved_tables.cells import Cell, Row, Sheet, shown
from saved_tables.files.limits import check_bytes, check_extent
from saved_tables.files.survey import Survey, survey_sheets, survey_xls
from saved_tables.table import Source
from saved_tables.values.durations import clock_text

_ENCRYPTED_XLSX = "EncryptedPackage".encode("utf-16-le")
# The record that opens a workbook, then the one that holds its password's hash.
_ENCRYPTED_XLS = re.compile(rb"\x09\x08\x10\0\0\x06\x05\0.{12}(?:\x86\0\0\0)?\x2f\0", re.DOTALL)
_ENCRYPTED_ODS = b"encryption-data"
_MANIFEST = "META-INF/manifest.xml"


def read_sheets(content: bytes, source: Source) -> tuple[list[Sheet], list[str]]:
    """Return the visible sheets, and notes on the reading."""
    sheets = []
    notes: list[str] = []
    surveys = inspect_workbook(content, source, notes)
    with _refusing_damage(source):
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
        rows = cells = 0
        for about in workbook.sheets_metadata:
            place = Source(source.file, shown(about.name))
            if about.visible != SheetVisibleEnum.Visible:
                notes.append(f"{place}: not read, because it is hidden.")
                continue
            sheet = workbook.get_sheet_by_name(about.name)
            last_row, last_column = sheet.end or (0, 0)
            rows, cells = rows + last_row, cells + (last_row + 1) * (last_column + 1)
            check_extent(source, rows, cells)
            grid = _cells(sheet, surveys.get(about.name, Survey()))
            sheets.append(Sheet(place, grid, merged=_merged(sheet, grid)))
    return sheets, notes


@contextmanager
def _refusing_damage(source: Source) -> Iterator[None]:
    """Turn any failure to parse a workbook within the block into an InputError."""
    try:
        yield
    except PasswordError:
        raise InputError.at(
            source.place(), "the workbook is protected by a password.", "Save a copy without one."
        ) from None
    except BaseException as error:
        # Damage surfaces as any error of zip, XML or calamine, or as a panic of its Rust, which
        # is no Exception and has no class to import.
        damage = isinstance(error, Exception) or type(error).__name__ == "PanicException"
        if not damage or isinstance(error, InputError | MemoryError):
            raise
        raise InputError.at(
            source.place(),
            f"the file is damaged, or is not a workbook ({shown(str(error))}).",
            "Open it in a spreadsheet and save it again as XLSX or CSV.",
        ) from None


def inspect_workbook(content: bytes, source: Source, notes: list[str]) -> dict[str, Survey]:
    """Refuse what is locked, broken or too large, before anything is laid out in memory."""
    with _refusing_damage(source):
        return _surveys(content, source, notes)


def _surveys(content: bytes, source: Source, notes: list[str]) -> dict[str, Survey]:
    """Survey each sheet of a workbook, and raise if it is locked, broken or too large."""
    if not content.startswith(b"PK"):
        if _ENCRYPTED_XLSX in content or _ENCRYPTED_XLS.search(content):
            raise PasswordError
        if (surveys := survey_xls(content)) is None:
            notes.append(f"{source}: a formula's error in it may read as a blank. Save it as XLSX.")
        return surveys or {}
    with ZipFile(io.BytesIO(content)) as archive:
        check_bytes(source, sum(part.file_size for part in archive.infolist()), " once unpacked")
        if _MANIFEST in archive.namelist() and _ENCRYPTED_ODS in archive.read(_MANIFEST):
            raise PasswordError
        # Reading a part proves that it is whole, and no larger than the archive says.
        if (broken := archive.testzip()) is not None:
            raise ValueError(f"{broken} is broken")
        surveys = survey_sheets(archive)
    rows = sum(survey.rows - 1 for survey in surveys.values())
    check_extent(source, rows, sum(survey.rows * survey.columns for survey in surveys.values()))
    return surveys


def _cells(sheet: CalamineSheet, survey: Survey) -> list[Row]:
    """Return a sheet's rows, with each formula's error put back where calamine left a blank."""
    values = sheet.to_python(skip_empty_area=False)
    for (row, column), days in survey.days.items():
        value = values[row][column] if 0 <= row < len(values) and column < len(values[row]) else 0
        # An ODS file's duration may come as it is stored, such as "-PT02H30M00S".
        if isinstance(value, date | time) or str(value).startswith(("P", "-P")):
            values[row][column] = timedelta(days)
    rows: list[Row] = [
        [value if isinstance(value, str | float) else _cell(value) for value in row]
        for row in values
    ]
    # The sheet that calamine gives may end before a last row or column of errors.
    width = max((column + 1 for _, column in survey.errors), default=0)
    height = max((row + 1 for row, _ in survey.errors), default=0)
    if survey.errors:
        width = max(width, len(rows[0]) if rows else 0)
        rows += ([] for _ in range(height - len(rows)))
        for cells in rows:
            cells += [""] * (width - len(cells))
    for (row, column), error in survey.errors.items():
        rows[row][column] = error
    return rows


def _cell(value: int | date | time | timedelta) -> Cell:
    """Turn a workbook's whole number, date or time into a number or ISO text."""
    if isinstance(value, int):
        return str(value).upper() if isinstance(value, bool) else float(value)
    if isinstance(value, time):
        value = datetime.combine(date.min, value) - datetime.combine(date.min, time())
    elif isinstance(value, date):
        moment = value if isinstance(value, datetime) else datetime.combine(value, time())
        if moment.year > 1904:
            # A spreadsheet's 10:10 may be 10:09:59.999.
            return str(value if moment is not value else _whole_second(moment))
        value = moment - datetime.combine(_day_zero(moment.date()), time())
    seconds = round(value.total_seconds())
    return f"-{clock_text(-seconds)}" if seconds < 0 else clock_text(seconds)


def _whole_second(moment: datetime) -> datetime:
    return (moment + timedelta(seconds=0.5)).replace(microsecond=0)


def _day_zero(day: date) -> date:
    """Return the workbook's day zero, from which a time past 24 h in the format h:mm is counted."""
    if day.year == 1904:
        return date(1904, 1, 1)
    # Spreadsheets count a 29 February 1900 that never was.
    return date(1899, 12, 31 if day < date(1900, 3, 1) else 30)


def _merged(sheet: CalamineSheet, rows: list[Row]) -> dict[int, dict[int, Cell]]:
    """Return what each cell shows for being merged with one above, by row and column index."""
    merged: dict[int, dict[int, Cell]] = defaultdict(dict)
    for (top, column), (bottom, _) in sheet.merged_cell_ranges or ():
        if top < len(rows) and column < len(rows[top]):
            for row in range(top + 1, min(bottom + 1, len(rows))):
                merged[row][column] = rows[top][column]
    return dict(merged)
