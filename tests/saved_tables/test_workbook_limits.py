"""No workbook can take the planner down, and none hides a formula's error."""

import sys
import zipfile
from datetime import date

import pytest
import xlwt

from saved_tables.files import confined
from saved_tables.files.confined import ProcessLimits
from tests.support.night import FLIGHTS, alerts, drop, night, night_wing
from tests.support.tables import entries, problems, save_workbook

SHEET = '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'


def with_rows(path, rows):
    """An XLSX whose one sheet has this XML."""
    with zipfile.ZipFile(save_workbook(path, Log=[[1]])) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts["xl/worksheets/sheet1.xml"] = f"{SHEET}<sheetData>{rows}</sheetData></worksheet>"
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return path


def row(*cells):
    return f"<row>{''.join(cells)}</row>"


def text(words):
    return f'<c t="inlineStr"><is><t>{words}</t></is></c>'


ONE = "<c><v>1</v></c>"


@pytest.fixture(autouse=True)
def no_reader_is_kept():
    confined.dismiss_readers()
    yield
    confined.dismiss_readers()


@pytest.mark.parametrize(
    "far",
    [
        f'<row r="1000000">{"<c/>" * 25}{ONE}</row>',
        "<row><c r='Z1000000'><v>1</v></c></row>",
        '<row><c s="0" r="z1000000"><v>1</v></c></row>',
    ],
    ids=["no address", "apostrophes", "lower case"],
)
def test_a_far_cell_is_found_before_the_sheet_is_laid_out(tmp_path, monkeypatch, far):
    monkeypatch.setattr("saved_tables.files.limits.WORKBOOK_ALLOWANCE", ProcessLimits(60, 400))
    [problem] = problems(with_rows(tmp_path / "a.xlsx", row(ONE) + far))
    assert "it spans 26,000,000 cells" in problem


def test_cells_with_no_address_are_read_and_an_error_among_them_is_seen(tmp_path):
    header = row(*map(text, ("tail", "from", "to")))
    path = with_rows(tmp_path / "a.xlsx", header + row(text("501"), text("2026-03-02")))
    assert entries(path)[0].day == date(2026, 3, 2)
    broken = row(text("501"), text("2026-03-02"), '<c t="e"><v>#REF!</v></c>')
    assert 'row 2, column "to": "#REF!"' in problems(with_rows(path, header + broken))[0]


def test_a_broken_formula_in_xls_is_not_taken_for_no_due_date(tmp_path):
    workbook = xlwt.Workbook()
    sheet = workbook.add_sheet("Fleet")
    for number, cells in enumerate([["Tail", "Sqn", "Residual hours", "Due"], [501, "Red", 85]]):
        for column, value in enumerate(cells):
            sheet.write(number, column, value)
    sheet.write(1, 3, xlwt.Formula("Z1+365"))
    workbook.save(path := tmp_path / "a.xls")
    # The formula's last result, which xlwt leaves empty, becomes the error 0x17.
    empty, error = b"\3\0\0\0\0\0\xff\xff", b"\2\0\x17\0\0\0\xff\xff"
    path.write_bytes(path.read_bytes().replace(empty, error))
    [problem] = problems(path)
    assert problem.startswith('a.xls, sheet "Fleet", row 2, column "Due": "#REF!" is not a date')


@pytest.mark.parametrize("by_the_system", [sys.platform == "linux", False])
def test_a_workbook_that_takes_too_much_memory_is_refused(tmp_path, monkeypatch, by_the_system):
    monkeypatch.setattr(
        "saved_tables.files.limits.WORKBOOK_ALLOWANCE", confined.ProcessLimits(60, 200)
    )
    if not by_the_system:
        monkeypatch.setattr(confined, "SYSTEM_LIMITS_MEMORY", False)
        # The child is told of no limit, as on a system that keeps none.
        unlimited = "from saved_tables.files.confined import _serve; _serve(60, 10**6)"
        monkeypatch.setattr(confined, "COMMAND", (sys.executable, "-c", unlimited))
    path = with_rows(tmp_path / "a.xlsx", row(ONE) + '<row><c r="X1000000"><v>1</v></c></row>')
    assert "more than 200 MB of memory" in problems(path)[0]


@pytest.mark.long
@pytest.mark.parametrize(
    ("reader", "cause"),
    [("import time; time.sleep(600)", "more than 1 s"), ("raise SystemExit(7)", "exit code 7")],
)
def test_a_reader_that_hangs_or_dies_costs_only_its_file(tmp_path, monkeypatch, reader, cause):
    home = night_wing(tmp_path)
    monkeypatch.setattr("saved_tables.files.limits.WORKBOOK_ALLOWANCE", ProcessLimits(1, 2000))
    monkeypatch.setattr("saved_tables.files.confined.COMMAND", (sys.executable, "-c", reader))
    book = save_workbook(home.path / "inbox" / "red.xlsx", Log=[["date", "tail", "hours"]])
    assert cause in home.refused("ingest", book)
    drop(home, "blue.csv", FLIGHTS, "2026-03-02,201,1.5")
    assert night(home, "2026-03-03")
    assert (home.hours("201"), book.exists()) == (88.5, False)
    assert "red.xlsx was refused" in alerts(home, "unconfirmed")[0]
