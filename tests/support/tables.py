"""Tables saved in each format, and read back."""

from datetime import date, datetime, time, timedelta

import xlsxwriter
import xlwt
from odf import opendocument, table, text

from planner.errors import InputError
from saved_tables.options import TableOptions
from saved_tables.reader import read_tables

HOUR = 3600
MINUTE = 60
_FORMATS = {date: "dd/mm/yyyy", datetime: "dd/mm/yyyy hh:mm", time: "h:mm", timedelta: "[h]:mm"}


def read(path, **options):
    return read_tables(path, TableOptions(**options))


def entries(path, **options):
    """The entries of a file that must have no problem."""
    tables = read(path, **options)
    assert [problem for each in tables for problem in each.problems] == []
    return [entry for each in tables for _, entry in each.rows]


def problems(path, **options):
    """Why a file is refused, whether as a whole or row by row."""
    try:
        return [problem for each in read(path, **options) for problem in each.problems]
    except InputError as error:
        return list(error.problems)


def save_workbook(path, **sheets):
    """XLSX, XLS or ODS by the ending. A pair is a number with its format."""
    {".xlsx": _save_xlsx, ".xls": _save_xls, ".ods": _save_ods}[path.suffix](path, sheets)
    return path


def _formatted(rows):
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            value, style = value if isinstance(value, tuple) else (value, _FORMATS.get(type(value)))
            if isinstance(value, timedelta):
                value = value / timedelta(days=1)
            if value is not None:
                yield row, column, value, style or "General"


def _save_xlsx(path, sheets):
    with xlsxwriter.Workbook(path) as workbook:
        for name, rows in sheets.items():
            sheet = workbook.add_worksheet(name)
            for row, column, value, style in _formatted(rows):
                sheet.write(row, column, value, workbook.add_format({"num_format": style}))


def _save_xls(path, sheets):
    workbook = xlwt.Workbook(style_compression=2)
    for name, rows in sheets.items():
        sheet = workbook.add_sheet(name)
        for row, column, value, style in _formatted(rows):
            sheet.write(row, column, value, xlwt.easyxf(num_format_str=style))
    workbook.save(path)


def _save_ods(path, sheets):
    document = opendocument.OpenDocumentSpreadsheet()
    for name, rows in sheets.items():
        sheet = table.Table(name=name)
        for values in rows:
            row = table.TableRow()
            for value in values or [None]:
                row.addElement(_ods_cell(value))
            sheet.addElement(row)
        document.spreadsheet.addElement(sheet)
    document.save(str(path))


def _ods_cell(value):
    if value is None:
        return table.TableCell()
    if isinstance(value, date):
        return table.TableCell(valuetype="date", datevalue=value.isoformat())
    if isinstance(value, time):
        value = timedelta(hours=value.hour, minutes=value.minute)
    if isinstance(value, timedelta):
        hours, minutes = divmod(value // timedelta(minutes=1), 60)
        return table.TableCell(valuetype="time", timevalue=f"PT{hours:02}H{minutes:02}M00S")
    if not isinstance(value, str):
        return table.TableCell(valuetype="float", value=value)
    cell = table.TableCell(valuetype="string")
    cell.addElement(text.P(text=value))
    return cell
