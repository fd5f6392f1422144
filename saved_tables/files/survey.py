"""A workbook is searched for three things that calamine does not tell.

It lays a sheet out in memory as a full rectangle before it says how large that is, and it gives
a formula's error as an empty cell, which in an optional column would pass unnoticed. It also
turns a duration in the format h:mm into a time of day or a date, which loses its sign or a day.
"""

import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

# How spreadsheets write a cell, which is several times quicker to search for than to parse.
_FILLED_CELL = re.compile(rb'<c r="([A-Z]{1,3})(\d{1,9})"[^<>]*(?<!/)>')
_OTHER_CELL = re.compile(rb'<(?:c(?! r="[A-Z]{1,3}\d{1,9}")|[^\s<>:/]++:c)[\s>]')
_ERROR_TYPE = re.compile(rb"""t\s{0,9}=\s{0,9}["']e["']""")
_NUMBER_CELL = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,9})"(?![^<>]*t="s")[^<>]*(?<!/)>'
    rb"\s*+(?:<f[^<>]*/>|<f[^<>]*>[^<]*</f>)?"
    rb"\s*<v>(-[^<]{1,30}|\d{2,4}(?:\.\d{1,30})?)</v>"
)
_ODS_DURATION = re.compile(
    r"(-?)P(?:(\d{1,9})D)?T(?:(\d{1,9})H)?(?:(\d{1,9})M)?(?:([\d.]{1,20})S)?"
)
# Spreadsheets count a 29 February 1900 that never was. No airframe has flown the last many days.
_FIRST_GARBLED_DAY, _MOST_DAYS = 59, 9_000
_ADDRESS = re.compile(r"([A-Za-z]{1,7})(\d{1,10})")


@dataclass(slots=True)
class Survey:
    """A survey says how far a sheet's filled cells reach, and has its errors by row and column."""

    rows: int = 0
    columns: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    # By row and column: the numbers that calamine would garble, if they are durations in days.
    days: dict[tuple[int, int], float] = field(default_factory=dict)

    def note_number(self, place: tuple[int, int], text: str | bytes | float) -> None:
        """Keep a cell's number if it is negative, or too long for a duration's usual reading."""
        with suppress(ValueError):
            if -_MOST_DAYS < (days := float(text)) < 0 or _FIRST_GARBLED_DAY <= days < _MOST_DAYS:
                self.days[place] = days


def survey_sheets(archive: ZipFile) -> dict[str, Survey]:
    """Survey each sheet of an XLSX or ODS archive, by its name."""
    if "content.xml" in archive.namelist():
        return _OdsSurveyor().survey(archive.read("content.xml"))
    return {name: _survey_xlsx(archive.read(part)) for name, part in _xlsx_parts(archive)}


def _xlsx_parts(archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Yield each sheet's name, and the file in the archive that holds it."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for attribute, value in sheet.items():
            if attribute.endswith("}id") and (target := targets.get(value)):
                yield sheet.get("name", ""), target[1:] if target[0] == "/" else f"xl/{target}"


def survey_xls(content: bytes) -> dict[str, Survey] | None:
    """Find the errors in an XLS file. Return None if xlrd cannot read it."""
    with suppress(Exception):
        import xlrd

        book = xlrd.open_workbook(file_contents=content, logfile=io.StringIO(), ragged_rows=True)
        surveys = {sheet.name: Survey() for sheet in book.sheets()}
        for sheet in book.sheets():
            for row in range(sheet.nrows):
                for column, kind in enumerate(sheet.row_types(row)):
                    if kind == xlrd.XL_CELL_ERROR:
                        error = xlrd.error_text_from_code.get(sheet.cell_value(row, column))
                        surveys[sheet.name].errors[row, column] = error or "#ERROR"
                    elif kind == xlrd.XL_CELL_DATE:
                        surveys[sheet.name].note_number(
                            (row, column), sheet.cell_value(row, column)
                        )
        return surveys
    return None


def _survey_xlsx(xml: bytes) -> Survey:
    if _OTHER_CELL.search(xml) or _ERROR_TYPE.search(xml):
        return _XlsxSurveyor().survey(xml)
    letters, rows = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    survey = Survey(rows, max(map(_column_number, letters), default=0))
    for cell in _NUMBER_CELL.finditer(xml):
        survey.note_number((int(cell[2]) - 1, _column_number(cell[1]) - 1), cell[3])
    return survey


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(letters[::-1]))


class _XlsxSurveyor:
    """This walks an XLSX sheet, where a row or cell with no address follows the one before."""

    def __init__(self) -> None:
        self._sheet = Survey()
        self._row = self._column = 0
        # The row and column index of the present cell, and whether it holds an error.
        self._place, self._is_error = (0, 0), False
        self._parser = expat.ParserCreate()

    def survey(self, xml: bytes) -> Survey:
        self._parser.buffer_text = True
        self._parser.StartElementHandler = self._enter
        self._parser.Parse(xml, True)
        return self._sheet

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        self._parser.CharacterDataHandler = None
        match tag.rpartition(":")[2]:
            case "row":
                self._row, self._column = int(attributes.get("r", self._row + 1)), 0
            case "c":
                row, self._column = self._row, self._column + 1
                if address := _ADDRESS.fullmatch(attributes.get("r", "")):
                    row, self._column = int(address[2]), _column_number(address[1].upper().encode())
                self._place = max(row, 1) - 1, self._column - 1
                self._is_error = attributes.get("t") == "e"
            case "v" | "is":
                self._sheet.rows = max(self._sheet.rows, self._place[0] + 1)
                self._sheet.columns = max(self._sheet.columns, self._place[1] + 1)
                if self._is_error:
                    self._sheet.errors[self._place] = "#ERROR"
                    self._parser.CharacterDataHandler = self._name_error
                else:
                    self._parser.CharacterDataHandler = self._note_number

    def _note_number(self, text: str) -> None:
        self._sheet.note_number(self._place, text)

    def _name_error(self, text: str) -> None:
        if text.startswith("#"):
            self._sheet.errors[self._place] = text


class _OdsSurveyor:
    """This walks an ODS sheet, where a cell's place is the sum of the repeats before it."""

    def __init__(self) -> None:
        self._sheets: dict[str, Survey] = {}
        self._sheet = Survey()
        self._row = self._column = 0
        # How many rows the present one stands for.
        self._height = 1

    def survey(self, xml: bytes) -> dict[str, Survey]:
        parser = expat.ParserCreate()
        parser.StartElementHandler = self._enter
        parser.Parse(xml, True)
        return self._sheets

    def _enter(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "table:table":
            self._sheet = self._sheets[attributes.get("table:name", "")] = Survey()
            self._row = 0
        elif tag == "table:table-row":
            self._height = int(attributes.get("table:number-rows-repeated", 1))
            self._row += self._height
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self._sheet.rows = self._row
                self._sheet.columns = max(self._sheet.columns, self._column)
            if duration := _ODS_DURATION.fullmatch(attributes.get("office:time-value", "")):
                self._note_duration(
                    duration, int(attributes.get("table:number-columns-repeated", 1))
                )
            if attributes.get("calcext:value-type") == "error":
                self._sheet.errors[self._row - 1, self._column - 1] = "#ERROR"

    def _note_duration(self, duration: re.Match[str], width: int) -> None:
        """Keep a duration that is negative or past a day, for each cell that it stands for."""
        days, hours, minutes, seconds = (float(part or 0) for part in duration.groups()[1:])
        days += (hours + minutes / 60 + seconds / 3600) / 24
        if (duration[1] or days >= 1) and days < _MOST_DAYS and width * self._height < _MOST_DAYS:
            for row in range(self._row - self._height, self._row):
                for column in range(self._column - width, self._column):
                    self._sheet.days[row, column] = -days if duration[1] else days
