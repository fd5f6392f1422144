"""A workbook is searched for two things that calamine does not tell.

It lays a sheet out in memory as a full rectangle before it says how large that is, and it gives
a formula's error as an empty cell, which in an optional column would pass unnoticed.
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
_ADDRESS = re.compile(r"([A-Za-z]{1,7})(\d{1,10})")


@dataclass(slots=True)
class Survey:
    """A survey says how far a sheet's filled cells reach, and has its errors by row and column."""

    rows: int = 0
    columns: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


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
        return surveys
    return None


def _survey_xlsx(xml: bytes) -> Survey:
    if _OTHER_CELL.search(xml) or _ERROR_TYPE.search(xml):
        return _XlsxSurveyor().survey(xml)
    letters, rows = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    return Survey(rows, max(map(_column_number, letters), default=0))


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

    def _name_error(self, text: str) -> None:
        if text.startswith("#"):
            self._sheet.errors[self._place] = text


class _OdsSurveyor:
    """This walks an ODS sheet, where a cell's place is the sum of the repeats before it."""

    def __init__(self) -> None:
        self._sheets: dict[str, Survey] = {}
        self._sheet = Survey()
        self._row = self._column = 0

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
            self._row += int(attributes.get("table:number-rows-repeated", 1))
            self._column = 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            self._column += int(attributes.get("table:number-columns-repeated", 1))
            if "office:value-type" in attributes:
                self._sheet.rows = self._row
                self._sheet.columns = max(self._sheet.columns, self._column)
            if attributes.get("calcext:value-type") == "error":
                self._sheet.errors[self._row - 1, self._column - 1] = "#ERROR"
