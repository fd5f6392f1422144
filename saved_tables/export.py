"""Entries as tables that read back unchanged."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from planner.calendar.periods import PeriodLength
from planner.errors import InputError, Place
from planner.ledger.entries import Balance, CheckBalance, Equipment, Flight, Totals
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.table import Kind, TableEntry
from saved_tables.values.durations import clock_text
from saved_tables.writing import Value, csv_bytes, xlsx_bytes

# Each table's headers, with the attribute of its entries that goes under each.
_COLUMNS: dict[Kind, dict[str, str]] = {
    "fleet": {
        "tail": "tail",
        "squadron": "squadron",
        "residual_hours": "residual_hours",
        "residual_work": "residual_work",
        "date": "day",
        "due": "due",
        "reason": "reason",
    },
    "requirements": {"squadron": "squadron", "period": "day", "hours": "duration"},
    "station": {
        "period": "day",
        "hours": "duration",
        "docks": "docks",
        "closed docks": "closed_docks",
    },
    "flights": {
        "date": "day",
        "tail": "tail",
        "hours": "duration",
        "id": "sortie_id",
        "takeoff": "takeoff",
    },
    "work": {"date": "day", "tail": "tail", "work_hours": "duration", "event": "event"},
    "downtime": {"tail": "tail", "from": "day", "to": "last_day", "reason": "reason"},
    "missions": {
        "mission": "mission",
        "from": "day",
        "to": "last_day",
        "aircraft": "aircraft",
        "hours": "duration",
        "least stay": "least_periods",
        "needs": "needs",
        "squadron": "squadrons",
    },
    "deployments": {"tail": "tail", "mission": "mission", "from": "day", "to": "last_day"},
    "due": {
        "tail": "tail",
        "check": "check",
        "date": "day",
        "hours left": "hours_left",
        "landings left": "landings_left",
        "due date": "due",
        "total hours": "total_hours",
        "due at hours": "due_at_hours",
        "total landings": "total_landings",
        "due at landings": "due_at_landings",
        "last done date": "done_on",
        "last done hours": "done_at_hours",
        "last done landings": "done_at_landings",
        "phase no": "phase",
        "reason": "reason",
    },
}
# Written only where some entry has them, or a template asks for them.
_RARE_COLUMNS: dict[Kind, dict[str, str]] = {
    "fleet": {
        "total hours": "total_hours",
        "total landings": "total_landings",
        "phase no": "phase",
        "capabilities": "capabilities",
    },
    "station": {"station": "station"},
    "flights": {"leg": "leg", "landings": "landings"},
    "work": {"check": "check"},
}
_COUNTS = frozenset(["docks", "closed_docks", "leg", "phase", "aircraft", "least_periods"])
_LISTS = frozenset(["capabilities", "needs", "squadrons"])
# Headers that say their units, where the plain one could be misread by whoever fills it in.
_SPELLED_OUT = {"duration": "hours per aircraft per {}", "least_periods": "least stay in {}s"}
_XLSX_ROWS = 1_048_576


def write_table(
    path: Path, kind: Kind, entries: Iterable[TableEntry], period: PeriodLength = "month"
) -> int:
    """Write one table, as CSV or XLSX by the file's ending. Returns how many rows it has."""
    entries = list(entries)
    if path.suffix.lower() == ".csv":
        _save(path, csv_bytes(_rows(kind, entries, period), keep_digits=True))
    elif path.suffix.lower() == ".xlsx":
        write_workbook(path, {kind: entries}, period)
    else:
        raise InputError.at(Place(path.name), "give the file a name that ends in .csv or .xlsx.")
    return len(_fleet_rows(entries) if kind == "fleet" else entries)


def write_workbook(
    path: Path,
    tables: Mapping[Kind, Iterable[TableEntry]],
    period: PeriodLength = "month",
    *,
    to_fill_in: bool = False,
) -> None:
    """Write a workbook with a sheet per table. One `to_fill_in` has the optional columns too."""
    if path.suffix.lower() != ".xlsx":
        raise InputError.at(Place(path.name), "give the workbook a name that ends in .xlsx.")
    sheets: dict[str, list[list[Value]]] = {
        kind: _rows(kind, tables[kind], period, to_fill_in) for kind in tables
    }
    if any(len(rows) > _XLSX_ROWS for rows in sheets.values()):
        raise InputError.at(
            Place(path.name), f"a sheet holds {_XLSX_ROWS:,} rows at most.", "Use .csv."
        )
    _save(
        path,
        xlsx_bytes(sheets, text_columns=("tail", "squadron", "id", "check", "station", "mission")),
    )


def _save(path: Path, content: bytes) -> None:
    if path.is_dir() or any(folder.is_file() for folder in path.parents):
        raise InputError.at(Place(str(path)), "cannot be written.", "Name a file, in a folder.")
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content)


def _rows(
    kind: Kind, entries: Iterable[TableEntry], period: PeriodLength, to_fill_in: bool = False
) -> list[list[Value]]:
    rows = _fleet_rows(entries) if kind == "fleet" else [(entry,) for entry in entries]
    columns = _COLUMNS[kind] | {
        header: attribute
        for header, attribute in _RARE_COLUMNS.get(kind, {}).items()
        if (to_fill_in and attribute != "leg")
        or any(getattr(entry, attribute, None) is not None for row in rows for entry in row)
    }
    if kind == "missions":
        columns = {_SPELLED_OUT.get(a, header).format(period): a for header, a in columns.items()}
    body = ([_cell(row, attribute) for attribute in columns.values()] for row in rows)
    return [list(columns), *body]


def _fleet_rows(entries: Iterable[TableEntry]) -> list[tuple[TableEntry, ...]]:
    """An aircraft's totals, phase number and capabilities share the row of its balance."""
    rows: dict[object, tuple[TableEntry, ...]] = {}
    for entry in entries:
        assert isinstance(entry, Balance | Totals | CheckBalance | Equipment)
        key = entry.tail, entry.day
        rows[key] = (*rows.get(key, ()), entry)
    return list(rows.values())


def _cell(row: Sequence[TableEntry], attribute: str) -> Value:
    for entry in row:
        if hasattr(entry, attribute):
            return _value(entry, attribute)
    return None


def _value(entry: TableEntry, attribute: str) -> Value:
    value: Value = getattr(entry, attribute)
    if isinstance(entry, Balance) and attribute == (
        "residual_hours" if entry.residual_work and not entry.residual_hours else "residual_work"
    ):
        value = value or None
    if attribute in _LISTS:
        return "; ".join(str(value).splitlines()) or None
    if not isinstance(value, int) or attribute in _COUNTS or "landings" in attribute:
        return None if value == "" else value
    if isinstance(entry, Flight) and attribute == "takeoff":
        return clock_text(value) + _offset_text(entry.utc_offset)
    return _hours(value)


def _offset_text(offset: Seconds | None) -> str:
    if not offset:
        return "" if offset is None else "Z"
    return ("+" if offset > 0 else "-") + clock_text(abs(offset))[:5]


def _hours(duration: Seconds) -> float:
    """Hours that a spreadsheet can add up, with enough decimals to give back the second."""
    hours = round(duration / SECONDS_PER_HOUR, 5)
    # 1.125 could be taken for 1,125. A hundred-thousandth more cannot, and is the same second.
    if hours == round(hours, 3) != round(hours, 2):
        return round(hours + 1e-5, 5)
    return hours
