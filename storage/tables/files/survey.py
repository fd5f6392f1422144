"""A look inside a zipped workbook for two things that calamine does not tell.

It lays a sheet out in memory as a full rectangle before it says how large that is, and it gives
a formula's error as an empty cell, which in an optional column would pass unnoticed.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from xml.etree import ElementTree
from xml.parsers import expat
from zipfile import ZipFile

_FILLED_CELL = re.compile(rb'<(?:\w+:)?c\s[^>]*?\br="([A-Z]+)(\d+)"[^>]*(?<!/)>')
_ERROR_CELL = re.compile(
    rb'<(?:\w+:)?c\s(?=[^>]*\bt="e")[^>]*?\br="([A-Z]+)(\d+)"[^>]*>[^#]{0,9000}(#[^<"]*)'
)


@dataclass(slots=True)
class Survey:
    """How far a sheet's filled cells reach, and its errors by row and column index."""

    rows: int = 0
    columns: int = 0
    errors: dict[tuple[int, int], str] = field(default_factory=dict)


def survey_sheets(archive: ZipFile) -> dict[str, Survey]:
    if "content.xml" in archive.namelist():
        return _OdsSurveyor().survey(archive.read("content.xml"))
    return {name: _survey_xlsx(archive.read(part)) for name, part in _xlsx_parts(archive)}


def _xlsx_parts(archive: ZipFile) -> Iterator[tuple[str, str]]:
    """Each sheet's name, and the file in the archive that holds it."""
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "") for link in links}
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind(".//{*}sheet"):
        for attribute, value in sheet.items():
            if attribute.endswith("}id") and (target := targets.get(value)):
                yield sheet.get("name", ""), target[1:] if target[0] == "/" else f"xl/{target}"


def _survey_xlsx(xml: bytes) -> Survey:
    letters, rows = set(), 0
    for cell in _FILLED_CELL.finditer(xml):
        letters.add(cell[1])
        rows = max(rows, int(cell[2]))
    survey = Survey(rows, max(map(_column_number, letters), default=0))
    if b't="e"' in xml:
        for column, row, error in _ERROR_CELL.findall(xml):
            survey.errors[int(row) - 1, _column_number(column) - 1] = error.decode()
    return survey


def _column_number(letters: bytes) -> int:
    return sum((code - ord("A") + 1) * 26**place for place, code in enumerate(letters[::-1]))


class _OdsSurveyor:
    """ODS gives no addresses: a cell's place is the sum of the repeats before it."""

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
