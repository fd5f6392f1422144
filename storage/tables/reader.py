"""One reader for every table, which knows a table by its columns."""

import csv
from datetime import date
from pathlib import Path

from planner.errors import InputError
from planner.ledger.entries import Balance, Capacity, Downtime, Flight, Requirement, Work
from storage.tables.options import TableOptions
from storage.tables.table import Kind, Source, Table, TableEntry

_KINDS: dict[str, Kind] = {
    "residual_hours": "fleet",
    "work_hours": "work",
    "from": "downtime",
    "tail": "flights",
    "squadron": "requirements",
    "period": "station",
}


def read_tables(path: Path, options: TableOptions) -> list[Table]:
    """Every table in a file. Raises InputError if it holds none; bad rows are in `problems`."""
    with path.open(encoding=options.encoding or "utf-8-sig", newline="") as file:
        rows = csv.DictReader(file)
        names = rows.fieldnames or ()
        kind = next((kind for name, kind in _KINDS.items() if name in names), None)
        if kind is None:
            raise InputError(f"{path.name}: no table was found.")
        headers = {"day": "date" if "date" in names else "period", "duration": "hours"}
        table = Table(kind, Source(path.name), headers | {name: name for name in names})
        for row in rows:
            try:
                table.rows.append((rows.line_num, _entry(kind, row)))
            except ValueError as error:
                table.refuse(rows.line_num, None, str(error))
    return [table]


def _entry(kind: Kind, row: dict[str, str]) -> TableEntry:
    def seconds(name: str) -> int:
        return round(float(row.get(name) or 0) * 3600)

    def day(name: str) -> date:
        return date.fromisoformat((row[name] + "-01")[:10])

    def optional(name: str) -> date | None:
        return day(name) if row.get(name) else None

    match kind:
        case "fleet":
            residuals = seconds("residual_hours"), seconds("residual_work")
            return Balance(
                optional("date"), row["tail"], row["squadron"], *residuals, optional("due")
            )
        case "requirements":
            return Requirement(day("period"), row["squadron"], seconds("hours"))
        case "station":
            docks = int(row["docks"]) if row.get("docks") else None
            return Capacity(day("period"), seconds("hours"), docks)
        case "flights":
            return Flight(day("date"), row["tail"], seconds("hours"), row.get("id") or None)
        case "work":
            event = row.get("event") or None
            return Work(day("date"), row["tail"], seconds("work_hours"), event)  # type: ignore[arg-type]
        case "downtime":
            return Downtime(day("from"), row["tail"], optional("to"), row.get("reason", ""))
