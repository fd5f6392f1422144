"""A layout's unit may be another log's, so figures that speak against it are refused."""

import re

from planner.remedies import Option
from saved_tables.cells import plain, quoted
from saved_tables.options import Unit
from saved_tables.records.grid import Grid
from saved_tables.structure.headers import setting_for

_WHOLE_UNITS: tuple[Unit, ...] = ("minutes", "seconds", "tenths", "hhmm")
# Sorties are seldom longer than this in hours, or as short in minutes.
_LONG_HOURS = 8
# Fewer whole numbers than this may well all be short sorties.
_TELLING_ROWS = 2


def refuse_units_against_figures(grid: Grid) -> None:
    """Refuse a column that looks like decimal hours, where a layout gave it another unit."""
    layout, flags = grid.unasked_layout, grid.options.flags
    if layout is None:
        return
    for column in grid.columns_but(()):
        unit, reading = setting_for(column.header, layout.units), grid.used.get(column.index)
        is_overruled = flags and setting_for(column.header, flags.units)
        if not unit or is_overruled or not reading or reading.use != "read":
            continue
        figures = [
            t for t in map(plain, grid.cells(column)) if re.fullmatch(r"\d{1,9}([.,]\d+)?", t)
        ]
        # A workbook holds 1.30 as 1.3, so there its sender's own layout is the better evidence.
        has_lost_zeros = not grid.from_csv and layout.squadron is not None
        if _look_decimal(figures, unit) and not (unit == "h.mm" and has_lost_zeros):
            examples = ", ".join(map(quoted, list(dict.fromkeys(figures))[:3]))
            grid.refuse_column(
                column,
                f'the layout "{grid.layout.name}" has this column in {unit}, but its figures '
                f"({examples}) look like decimal hours.",
                "If they are, give ",
                Option("unit", f'"{column.header}=hours"'),
                ". If not, give ",
                Option("unit", f'"{column.header}={unit}"'),
                ".",
            )


def _look_decimal(figures: list[str], unit: Unit) -> bool:
    """Whether bare figures are likelier decimal hours than figures in a unit."""
    fractions = [re.sub(r"^\d+[.,]?", "", figure) for figure in figures]
    telling = [fraction for fraction in fractions if fraction.strip("0")]
    if unit == "h.mm":
        are_tenths = bool(telling) and all(len(fraction) == 1 for fraction in telling)
        return are_tenths or any(fraction >= "6" for fraction in telling)
    largest = max((float(figure.replace(",", ".")) for figure in figures), default=0)
    are_few = 0 < largest <= _LONG_HOURS and unit != "tenths" and len(figures) >= _TELLING_ROWS
    return unit in _WHOLE_UNITS and (are_few or (bool(telling) and largest < 24))
