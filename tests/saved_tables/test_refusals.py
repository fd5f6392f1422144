import random
import zipfile

import pytest
import xlsxwriter
import xlwt

from saved_tables.files.limits import MAX_BYTES, MAX_ROWS
from tests.support.tables import HOUR, entries, problems, save_workbook

FLEET = "tail,squadron,residual hours,residual work,date"
LOG = [["Date", "Tail", "Hours"], ["2026-03-02", 501, 1.5]]


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([FLEET, "501,Red,85,42,"], "both residual hours and residual work"),
        ([FLEET, "501,Red,,,"], "neither"),
        ([FLEET, "Alpha,Red,,,"], "neither"),
        ([FLEET, "501,Red,0,0,"], "neither"),
        ([FLEET, "501,,85,,"], "gives no squadron"),
        ([FLEET, "501,Red,85,,", "501.0,Red,80,,"], "Keep either this row or row 2"),
        ([FLEET, "501,Red,85,,", "Total,,95,,"], "add up to 85.0 h"),
        ([FLEET, "#REF!,Red,85,,"], "spreadsheet's error"),
        (["period,hours", "2026-03,1", "2026-03-15,2"], "second figure for the same month"),
        (["period,hours,docks", "2026-03,1,2.5"], "not a count"),
        (["period,hours,docks", "2026-03,1,-1"], "not a count"),
        (["period,hours", "2026-03,"], "gives no hours"),
        (["period,hours", "March,lots"], "not a"),
        (["date,tail,work hours,event", "2026-03-02,501,,"], "neither work hours nor an event"),
        (["date,tail,work hours,event", "2026-03-02,501,1,washed"], "not an event"),
        (["tail,from,to", "501,2026-03-02,2026-03-01"], "before the first day"),
    ],
)
def test_a_row_that_contradicts_itself_is_refused(saved, lines, cause):
    assert cause in problems(saved(*lines))[0]


def test_an_aircraft_may_have_balances_on_two_days_and_may_have_run_out(saved):
    path = saved(FLEET, "501,Red,85,0,2026-03-01", "501,Red,0,,2026-04-01")
    assert [balance.residual_hours for balance in entries(path)] == [85 * HOUR, 0]


def test_downtime_may_last_until_further_notice(saved):
    path = saved("Aircraft,Start,End", "501,2026-03-02,Until further notice")
    assert entries(path)[0].last_day is None


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"2026-03-02,501,1.5\n", "no row names the columns"),
        (b"date,tail,hours\n2026-03-02,501,1\0\0\0\0", "damaged"),
        (b"\xff\xfed\0a", "not utf-16 text"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)), "not a table"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
)
def test_a_file_that_is_no_table_says_so(tmp_path, content, cause):
    (tmp_path / "a.csv").write_bytes(content)
    assert cause in problems(tmp_path / "a.csv")[0]


def test_a_missing_file_or_a_folder_is_refused(tmp_path):
    assert "no such file" in problems(tmp_path / "a.csv")[0]
    assert "no such file" in problems(tmp_path)[0]


def test_an_unknown_encoding_is_refused(saved):
    assert "not an encoding" in problems(saved("é", encoding="cp1252"), encoding="greek-ish")[0]


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_a_damaged_workbook_is_refused_or_read_right(tmp_path, ending):
    path = save_workbook(tmp_path / f"a.{ending}", Log=LOG)
    # Any seed will do. It is fixed so that a failure can be repeated.
    whole, expected, chance = path.read_bytes(), entries(path), random.Random(1)
    for _ in range(60):
        at = chance.randrange(len(whole))
        path.write_bytes(whole[:at] + bytes([whole[at] ^ 0x55]) + whole[at + 1 :])
        assert problems(path) or entries(path) == expected


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_half_a_workbook_is_refused(tmp_path, ending):
    path = save_workbook(tmp_path / f"a.{ending}", Log=LOG)
    path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    assert "damaged" in problems(path)[0]


def test_a_locked_xlsx_or_ods_asks_for_a_copy_without_the_password(tmp_path):
    (tmp_path / "a.xlsx").write_bytes(b"\xd0\xcf\x11\xe0" + "EncryptedPackage".encode("utf-16-le"))
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        archive.writestr("META-INF/manifest.xml", "<manifest:encryption-data/>")
    assert "password" in problems(tmp_path / "a.xlsx")[0]
    assert "password" in problems(tmp_path / "a.ods")[0]


def test_a_locked_xls_asks_for_a_copy_without_the_password(tmp_path):
    workbook = xlwt.Workbook()
    workbook.add_sheet("Log")
    workbook.save(tmp_path / "a.xls")
    # The record that opens the interface gives way to FILEPASS, which marks encryption.
    plain = (tmp_path / "a.xls").read_bytes()
    (tmp_path / "a.xls").write_bytes(plain.replace(b"\xe1\0\2\0\xb0\4", b"\x2f\0\2\0\1\0", 1))
    assert "password" in problems(tmp_path / "a.xls")[0]


def test_a_file_past_the_size_limit_is_refused(tmp_path):
    with (tmp_path / "a.csv").open("wb") as file:
        file.truncate(MAX_BYTES + 1)
    assert "limit is 100 MB" in problems(tmp_path / "a.csv")[0]


def test_a_small_workbook_that_unpacks_past_the_limit_is_refused(tmp_path):
    path = save_workbook(tmp_path / "a.xlsx", Log=LOG)
    with zipfile.ZipFile(path, "a", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/media/image1.bmp", bytes(MAX_BYTES))
    assert "once unpacked" in problems(path)[0]


def test_more_rows_than_the_limit_are_refused(tmp_path):
    (tmp_path / "a.csv").write_bytes(b"date,tail,hours\n" + b"1,1,1\n" * (MAX_ROWS + 1))
    assert "2,000,001 rows" in problems(tmp_path / "a.csv")[0]


@pytest.mark.parametrize(("stray", "refused"), [("x", True), (None, False)])
def test_a_stray_value_far_from_the_table_is_refused_but_a_format_is_not(tmp_path, stray, refused):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet()
        for number, row in enumerate(LOG):
            sheet.write_row(number, 0, row)
        sheet.write(60_000, 1000, stray, workbook.add_format({"bold": True}))
    assert ["too large" in problem for problem in problems(tmp_path / "a.xlsx")] == [True] * refused


def test_an_ods_row_repeated_past_the_limit_is_refused(tmp_path):
    with zipfile.ZipFile(save_workbook(tmp_path / "small.ods", Log=LOG)) as small:
        parts = {name: small.read(name) for name in small.namelist()}
    repeated = b'<table:table-row table:number-rows-repeated="3000000">'
    with zipfile.ZipFile(tmp_path / "a.ods", "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part.replace(b"<table:table-row>", repeated))
    assert "too large" in problems(tmp_path / "a.ods")[0]
