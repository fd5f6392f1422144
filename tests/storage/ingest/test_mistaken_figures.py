"""Figures that would silently give the wrong hours are read rightly, or refused."""

import errno
from datetime import date
from pathlib import Path

import pytest
import xlsxwriter
import xlwt
from odf import opendocument, table, text

from saved_tables.options import TableOptions
from saved_tables.reader import first_rows, read_tables
from tests.support.wing import FLEET, HOUR, Home, small_wing

HOURS = -2.5, -26, 1.5, 30, 1420, 1450, 36_000
SHOWN = [
    "-02:30:00",
    "-26:00:00",
    "01:30:00",
    "30:00:00",
    "1420:00:00",
    "1450:00:00",
    "36000:00:00",
]


def save_xlsx(path, **options):
    with xlsxwriter.Workbook(path, options) as book:
        sheet, style = book.add_worksheet(), book.add_format({"num_format": "h:mm"})
        sheet.write_row(0, 0, [hours / 24 for hours in HOURS], style)


def save_xls(path):
    sheet = (book := xlwt.Workbook()).add_sheet("log")
    for column, hours in enumerate(HOURS):
        sheet.write(0, column, hours / 24, xlwt.easyxf(num_format_str="h:mm"))
    book.save(path)


def save_ods(path):
    book, sheet, row = (
        opendocument.OpenDocumentSpreadsheet(),
        table.Table(name="log"),
        table.TableRow(),
    )
    for hours in HOURS:
        value = f"{'-' * (hours < 0)}PT{int(abs(hours)):02}H{int(abs(hours) % 1 * 60):02}M00S"
        row.addElement(cell := table.TableCell(valuetype="time", timevalue=value))
        cell.addElement(text.P(text="time"))
    sheet.addElement(row)
    book.spreadsheet.addElement(sheet)
    book.save(str(path))


@pytest.mark.parametrize(
    "save", [save_xlsx, lambda p: save_xlsx(p, date_1904=True), save_xls, save_ods]
)
def test_a_duration_in_a_workbook_keeps_its_sign_and_its_days(tmp_path, save):
    save(path := tmp_path / "book")
    assert first_rows(path, TableOptions(), 1) == [SHOWN]


def test_a_last_done_figure_follows_next_from_however_often_it_is_sent(tmp_path):
    check = 'hours = 100\ndays = 30\ntolerance_hours = 10\ntolerance_days = 5\nnext_from = "due"'
    home = small_wing(tmp_path, f'[checks."100 h"]\n{check}')
    home.ingest(
        "tail,check,date,total hours,due at hours,due date",
        "102,100 h,2026-03-01,508,500,2026-03-01",
    )
    for day in "04", "09":
        home.ingest(
            "tail,check,date,last done hours,last done date",
            f"102,100 h,2026-03-{day},508,2026-03-03",
        )
        aircraft = home.state().aircraft["102"]
        record = aircraft.record_of("100 h")
        assert (record.hours_left(aircraft.usage), record.day) == (92 * HOUR, date(2026, 3, 31))


def test_the_templates_examples_stay_out_of_a_real_wing(tmp_path):
    home = small_wing(tmp_path)
    home.ok("template", workbook := tmp_path / "wing.xlsx", "--as-of", "2026-04-10")
    before = home.state()
    assert "example rows of the template" in home.ok("ingest", workbook)
    assert home.state() == before
    home.ingest(
        "date,tail,work_hours,event,check", "2026-03-01,203,,inducted,", "2026-03-01,203,8,,"
    )
    assert home.state() == before


@pytest.mark.parametrize(
    ("headers", "columns"),
    [
        ("Day hours,Night hours", {}),
        ("Day,Night", {}),
        ("Day,Night", {"Day": "hours"}),
        ("Day,Night", {"Day": "hours", "Night": "hours"}),
        ("Dual,Solo", {"Dual": "part_hours", "Solo": "part_hours"}),
    ],
)
def test_the_parts_of_a_sorties_hours_add_up(tmp_path, headers, columns):
    rows = "2026-03-02,101,1.5,0.5\n2026-03-03,101,,1.2\n2026-03-04,101,1,"
    (path := tmp_path / "log.csv").write_text(f"Date,Tail,{headers}\n{rows}")
    [log] = read_tables(path, TableOptions(columns=columns))
    assert (log.problems, [flight.duration / HOUR for _, flight in log.rows]) == ([], [2, 1.2, 1])


def test_a_part_is_neither_dropped_in_silence_nor_added_to_the_whole(tmp_path):
    (path := tmp_path / "log.csv").write_text("Date,Tail,Dual,Solo\n2026-03-02,101,1.5,0.5")
    assert (
        "Solo=part_hours"
        in read_tables(path, TableOptions(columns={"Dual": "hours"}))[0].problems[0]
    )
    path.write_text("Date,Tail,Hours,Day,Night\n2026-03-02,101,2,1.5,0.5")
    assert read_tables(path, TableOptions())[0].rows[0][1].duration == 2 * HOUR


def test_todays_figure_in_a_fleet_export_does_not_take_the_flights_off_again(tmp_path):
    home = small_wing(tmp_path)
    home.ingest("date,tail,hours", "2026-03-02,102,5")
    home.ok("export", "fleet", export := tmp_path / "out.csv")
    export.write_text(export.read_text().replace("140.0", "134"))
    assert "give the row today's date" in home.refused("ingest", export)
    home.ok("ingest", export, "--replace")
    assert home.hours("102") == 129


def test_a_full_disk_leaves_no_export(tmp_path, monkeypatch):
    home = small_wing(tmp_path)

    def write_half(path, content):
        with path.open("wb") as file:
            file.write(content[:20])
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_half)
    for command in ("export", "fleet"), ("template",):
        outcome = home.run(*command, tmp_path / "out" / "fleet.xlsx")
        assert (outcome.code, list((tmp_path / "out").iterdir())) == (1, [])


def first_tables(home, fleet=FLEET):
    months = "2026-03-01", "2026-04-01", "2026-05-01"
    return (
        home.write("fleet.csv", fleet),
        home.write("need.csv", "squadron,period,hours", *(f"Red,{day},40" for day in months)),
        home.write("station.csv", "period,hours", *(f"{day},200" for day in months)),
    )


def test_a_wing_that_begins_later_says_when_and_init_takes_the_flag_that_it_advises(tmp_path):
    home = Home(tmp_path)
    tables = first_tables(home, FLEET.replace("tail", "Kiste"))
    assert "--column" in home.run("init", *tables).err
    said = home.ok("init", *tables, "--column", "Kiste=tail", "--as-of", "2099-01-05")
    for words in said, home.ok("status"), home.run("due").err:
        assert "begins on 2099-01-05" in words


def test_monthly_tables_start_no_weekly_wing(tmp_path):
    home = Home(tmp_path)
    config = home.write("weekly.toml", "[wing]", 'period = "week"')
    outcome = home.run("init", *first_tables(home), "--config", config)
    assert outcome.code == 2 and "are for months, but the wing plans by week" in outcome.err
