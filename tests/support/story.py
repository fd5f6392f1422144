"""A wing that lives through days of a test's choosing, and readers for its pages and files."""

import csv
import io
import re
import shutil
from datetime import UTC, date, datetime, time
from html import unescape
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook

from service.wing import Wing
from tests.support.wing import Home, small_wing

FIRST_DAY = date(2026, 3, 2)
HOURS_LEFT = {"101": 12, "102": 140, "103": 260, "201": 90, "202": 210}
ANNUALS = dict.fromkeys([*HOURS_LEFT, "203"], date(2027, 1, 1)) | {"102": date(2026, 3, 5)}
_CONFIG = """
[checks.annual]
months = 12
[check]
work_hours = 160
[alerts]
quiet_days = 10000
check_warning_days = 1
[delivery]
approval = {approval}
"""


class Clock:
    """It sets the day on which every command and every server of this process finds itself."""

    def __init__(self, patch: pytest.MonkeyPatch):
        self.day = FIRST_DAY
        patch.setattr(Wing, "now", lambda _: datetime.combine(self.day, time(12), UTC))


def planned_wing(folder: Path, *, approval: bool) -> Home:
    """Six aircraft with plan 1 in force. 203 is in its check, and 101 is the next to go in."""
    fleet = [f"{t},{'Red' if t < '2' else 'Blue'},{hours}," for t, hours in HOURS_LEFT.items()]
    fleet = "\n".join(["tail,squadron,residual_hours,residual_work", *fleet, "203,Blue,,100"])
    config = _CONFIG.format(approval=str(approval).lower())
    with pytest.MonkeyPatch.context() as patch:
        Clock(patch)
        home = small_wing(folder, config, wing="horizon = 3", required=66, fleet=fleet)
        rows = (f"{tail},annual,2026-03-01,{due}" for tail, due in ANNUALS.items())
        home.ingest("tail,check,date,due date", *rows, name="due.csv")
        home.ok("replan")
        if approval:
            home.ok("approve")
    return home


def copy_of(home: Home, folder: Path) -> Home:
    shutil.copytree(home.path, folder / "home")
    return Home(folder)


def said(day: date | str) -> str:
    """A date as the pages write it."""
    day = date.fromisoformat(day) if isinstance(day, str) else day
    return f"{day.day} {day:%b}"


def table_rows(html: str, css_class: str) -> list[list[str]]:
    """The text of each cell in the bodies of the tables that have a class."""
    tables = re.findall(rf'<table class="[^"]*\b{css_class}\b.*?</table>', html, re.S)
    bodies = "".join(re.search("<tbody>.*</tbody>", table, re.S)[0] for table in tables)
    return [
        [text_of(cell) for cell in re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row, re.S)]
        for row in re.findall("<tr.*?</tr>", bodies, re.S)
    ]


def text_of(html: str) -> str:
    return " ".join(unescape(re.sub(r"<[^>]*>", " ", html)).split())


def sheet_rows(workbook: bytes, name: str) -> list[dict]:
    sheet = CalamineWorkbook.from_filelike(io.BytesIO(workbook)).get_sheet_by_name(name)
    header, *rows = sheet.to_python()
    return [dict(zip(header, row, strict=True)) for row in rows]


def csv_rows(content: bytes) -> list[dict]:
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))
