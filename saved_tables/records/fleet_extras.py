"""A fleet table may give each aircraft's totals, and the number of its next phase check."""

from collections.abc import Sequence
from datetime import date

from planner.ledger.entries import CheckBalance, Totals
from planner.model.instance import PHASE
from saved_tables.options import Field
from saved_tables.records.amounts import MOST_ON_AIRFRAME
from saved_tables.records.grid import Grid
from saved_tables.structure.columns import Column
from saved_tables.values.figures import parse_landings, parse_phase
from saved_tables.values.quantities import METERS

# Words in a header that make its hours the airframe's, and not a meter's or a month's.
_SINCE_NEW = frozenset(["total", "airframe", "ttaf", "aftt", "tsn", "ttsn", "new", "current"])


def read_fleet_extras(grid: Grid, days: Sequence[date | None], tails: Sequence[str | None]) -> None:
    """Read a fleet table's totals and phase numbers. One that cannot be read stays unknown."""
    columns: dict[Field, Column | None] = {
        "total_hours": _airframe_hours(grid),
        "total_landings": grid.layout.column("total_landings"),
        "phase": grid.layout.column("phase"),
    }
    for field, column in columns.items():
        if column:
            grid.column(field)
    trial, hours = grid.rehearsal(), columns["total_hours"]
    rows = zip(
        days,
        tails,
        trial.read(hours, trial.duration_parser(hours, MOST_ON_AIRFRAME))
        if hours
        else [None] * len(tails),
        trial.read(columns["total_landings"], parse_landings),
        trial.read(columns["phase"], parse_phase),
        strict=True,
    )
    for position, (day, tail, total_hours, total_landings, phase) in enumerate(rows):
        if position in grid.refused or tail is None:
            continue
        if fault := trial.faults.get(position):
            grid.warn(position, f"{fault[1]} The rest of the row was read.")
        if (total_hours, total_landings) != (None, None):
            totals = Totals(day, tail, total_hours, total_landings)
            grid.table.rows.append((grid.numbers[position], totals))
        if phase:
            balance = CheckBalance(day, tail, PHASE, phase=phase)
            grid.table.rows.append((grid.numbers[position], balance))


def _airframe_hours(grid: Grid) -> Column | None:
    """Return the column of hours since new, passing over those of a meter or a month."""
    for column in grid.layout.columns.get("total_hours", ()):
        said = set(column.heading.words)
        if column.is_told or (said & _SINCE_NEW and not said & METERS):
            return column
    return None
