import csv
import subprocess
import sys
from dataclasses import replace
from datetime import date, datetime, time, timedelta

import pytest
import xlsxwriter

from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Requirement, Work
from tests.support.shared import SHARED_WING, needs_shared
from tests.support.tables import HOUR, MINUTE, entries, problems, read, save_workbook

DAY = date(2026, 3, 2)
LATER = date(2026, 3, 13)
TABLES = {
    "fleet": (
        [
            ["Tail", "Sqn", "Hours left", "Residual work", "Due date"],
            [501, "Red", 85.5, None, LATER],
            ["007", "Red", None, 42, None],
        ],
        [
            Balance(None, "501", "Red", 5130 * MINUTE, 0, LATER),
            Balance(None, "007", "Red", 0, 42 * HOUR),
        ],
    ),
    "requirements": (
        [["Squadron", "Month", "Hours"], ["Red", "2026-03", 129.5]],
        [Requirement(date(2026, 3, 1), "Red", 7770 * MINUTE)],
    ),
    "station": (
        [["Period", "Hours", "Docks"], [DAY, 481, 3]],
        [Capacity(DAY, 481 * HOUR, 3)],
    ),
    "flights": (
        [["Date", "Tail No.", "Flight hours", "ID"], [DAY, 501, 1.1, 12], [LATER, 502, 2, None]],
        [Flight(DAY, "501", 66 * MINUTE, "12"), Flight(LATER, "502", 2 * HOUR)],
    ),
    "work": (
        [
            ["Date", "Tail", "Work hours", "Event"],
            [DAY, 503, 20, None],
            [DAY, 503, None, "Released"],
        ],
        [Work(DAY, "503", 20 * HOUR), Work(DAY, "503", 0, "released")],
    ),
    "downtime": (
        [
            ["Tail", "From", "To", "Reason"],
            [501, DAY, LATER, "bird, engine"],
            [502, DAY, None, None],
        ],
        [Downtime(DAY, "501", LATER, "bird, engine"), Downtime(DAY, "502")],
    ),
}
WORKBOOKS = ["xlsx", "xls", "ods"]


@pytest.mark.parametrize("kind", TABLES)
@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"])
def test_each_table_reads_alike_from_any_text_file(tmp_path, kind, separator, encoding):
    rows, expected = TABLES[kind]
    path = tmp_path / "table.txt"
    with path.open("w", encoding=encoding, newline="") as file:
        csv.writer(file, delimiter=separator).writerows([["Report, March"], [], *rows])
    assert entries(path) == expected
    assert read(path)[0].kind.name == kind


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_one_workbook_holds_every_table_beside_its_notes(tmp_path, ending):
    sheets = {kind: [["Title"], [], *([None, *r] for r in TABLES[kind][0])] for kind in TABLES}
    path = save_workbook(tmp_path / f"wing.{ending}", Notes=[["One row a sortie."]], **sheets)
    assert entries(path) == [entry for _, expected in TABLES.values() for entry in expected]
    fleet = read(path)[0]
    assert (fleet.source.sheet, fleet.rows[0][0]) == ("fleet", 4)
    assert 'sheet "Notes": not read' in fleet.notes[0]


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_time_cells_are_durations_also_past_24_hours(tmp_path, ending):
    spans = [time(1, 30), timedelta(hours=30, minutes=6), timedelta(hours=24)]
    rows = [["Date", "Tail", "Work"], *([DAY, 501, span] for span in spans)]
    path = save_workbook(tmp_path / f"work.{ending}", Work=rows)
    assert [work.duration // MINUTE for work in entries(path)] == [90, 1806, 1440]


@pytest.mark.parametrize("date_1904", [False, True])
@pytest.mark.parametrize("hours", [24, 30.5, 300, 1500])
def test_a_time_cell_that_shows_no_days_still_counts_them(tmp_path, date_1904, hours):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx", {"date_1904": date_1904}) as workbook:
        sheet = workbook.add_worksheet()
        sheet.write_column(0, 0, ["Period", "2026-03"])
        sheet.write(0, 1, "Hours")
        sheet.write(1, 1, hours / 24, workbook.add_format({"num_format": "h:mm"}))
    assert entries(tmp_path / "a.xlsx")[0].duration == hours * HOUR


@pytest.mark.parametrize("ending", WORKBOOKS)
def test_take_off_and_landing_cells_may_carry_their_dates(tmp_path, ending):
    night = datetime.combine(DAY, time(23, 30))
    rows = [["Tail", "Take-off", "Landing"], [501, night, night + timedelta(minutes=30)]]
    path = save_workbook(tmp_path / f"log.{ending}", Log=rows)
    assert entries(path) == [Flight(DAY, "501", 30 * MINUTE, takeoff=1410 * MINUTE)]


def test_a_file_is_known_by_its_content_not_its_name(tmp_path, saved):
    rows, expected = TABLES["flights"]
    workbook = save_workbook(tmp_path / "a.xlsx", Log=rows).rename(tmp_path / "a.csv")
    text = saved("date\ttail\thours", "2026-03-13\t502\t2").rename(tmp_path / "b.xls")
    assert (entries(workbook), entries(text)) == (expected, expected[1:])


def test_a_merged_date_holds_for_each_of_its_rows_and_a_hidden_copy_is_left(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        for name in "Log", "Old copy":
            sheet = workbook.add_worksheet(name)
            sheet.write_row(0, 0, ["Date", "Tail", "Hours"])
            sheet.merge_range(1, 0, 2, 0, "2026-03-02")
            sheet.write_row(1, 1, [501, 1])
            sheet.write_row(2, 1, [502, 2])
        sheet.hide()
        chart = workbook.add_chart({"type": "bar"})
        chart.add_series({"values": "=Log!$C$2:$C$3"})
        workbook.add_chartsheet().set_chart(chart)
    assert entries(tmp_path / "a.xlsx") == [Flight(DAY, "501", HOUR), Flight(DAY, "502", 2 * HOUR)]
    assert "hidden" in read(tmp_path / "a.xlsx")[0].notes[0]


def test_a_broken_formula_is_not_taken_for_no_due_date(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "a.xlsx") as workbook:
        sheet = workbook.add_worksheet("Fleet")
        sheet.write_row(0, 0, ["Tail", "Squadron", "Residual hours", "Due"])
        sheet.write_row(1, 0, [501, "Red", 85])
        sheet.write_formula(1, 3, "=Z1+365", None, "#REF!")
    [problem] = problems(tmp_path / "a.xlsx")
    assert problem.startswith('a.xlsx, sheet "Fleet", row 2, column "Due": "#REF!" is not a date')


@pytest.mark.parametrize(
    ("encoding", "squadron"),
    [
        ("cp1252", "Jagdstaffel Mölders"),
        ("cp1252", "Escadron Île-de-France"),
        ("cp1253", "330 Μοίρα Κεραυνός"),
        ("cp932", "第三飛行隊のパイロット"),
        ("cp1251", "Первая эскадрилья"),
    ],
)
def test_a_windows_code_page_is_recognised_and_reported(saved, encoding, squadron):
    path = saved("tail;squadron;residual hours", f"501;{squadron};85", encoding=encoding)
    assert entries(path)[0].squadron == squadron
    assert encoding in read(path)[0].notes[0]


@pytest.mark.parametrize("options", [{"encoding": "cp1250"}, {"squadrons": ["Łask"]}])
def test_the_config_or_a_known_name_settles_the_code_page(saved, options):
    path = saved("squadron;period;hours", "Łask;2026-03;85", encoding="cp1250")
    assert entries(path, **options)[0].squadron == "Łask"


def test_a_stray_byte_in_utf8_matters_only_in_a_name(saved):
    path = saved("squadron;period;hours;notes", "Μοίρα;2026-03;85;caf?")
    path.write_bytes(path.read_bytes().replace(b"?", b"\xe9"))
    assert entries(path)[0].squadron == "Μοίρα"
    path.write_bytes(path.read_bytes().replace(b"\xe9", b"").replace(b";2026", b"\xe9;2026"))
    assert "garbled" in problems(path)[0]


def test_a_configured_code_page_does_not_garble_utf8(saved):
    path = saved("squadron;period;hours", "Łask;2026-03;85")
    assert entries(path, encoding="cp1253")[0].squadron == "Łask"


@pytest.mark.parametrize("newline", ["\r\n", "\r"])
def test_any_line_end_and_a_declared_separator_will_do(saved, newline):
    path = saved("sep=;", "date;tail;hours", "2026-03-02;501;1,5", newline=newline)
    assert read(path)[0].rows == [(3, Flight(DAY, "501", 90 * MINUTE))]


@needs_shared
def test_every_saved_form_of_the_example_log_holds_the_same_flights():
    with (SHARED_WING / "flights.csv").open(encoding="utf-8") as file:
        expected = [
            Flight(date.fromisoformat(row["date"]), row["tail"], round(float(row["hours"]) * HOUR))
            for row in csv.DictReader(file)
        ]
    forms = list((SHARED_WING / "as-saved").iterdir())
    assert forms
    for path in forms:
        assert [replace(flight, takeoff=None) for flight in entries(path)] == expected, path.name


def test_the_reader_loads_no_spreadsheet_library_until_it_needs_one():
    script = "import sys, saved_tables.reader, saved_tables.export; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert {"python_calamine", "xlsxwriter", "charset_normalizer"}.isdisjoint(loaded)
