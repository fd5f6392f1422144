"""The unit of bare numbers in a column of durations is found from another measure, or from their
look.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice
from statistics import median
from typing import NamedTuple

from planner.errors import Refusal
from planner.remedies import InTerminal, SayMeaning
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH, Seconds
from saved_tables.cells import Cell, CellError, is_blank, plain, quoted
from saved_tables.options import Unit
from saved_tables.records.grid import Grid
from saved_tables.records.measure import MINUTE, Measure, agree
from saved_tables.structure.columns import Column
from saved_tables.structure.headers import setting_for
from saved_tables.values.durations import is_bare_number, parse_duration

_OTHER_UNITS: tuple[Unit, ...] = ("minutes", "hhmm", "h.mm", "tenths", "seconds", "days")
_SAMPLE = 300
# A unit is settled by this share of the rows, so that one slip is blamed on its own row.
_NEARLY_ALL = 0.8
# Whole numbers of hours are believed while they are mostly under the first or all under the second.
_USUAL_HOURS, _LONG_HOURS = 5, 8
# By chance, this many different hundredths of an hour are all below .60 less than once in fifty.
_TELLING_FRACTIONS = 8


class _Pair(NamedTuple):
    """This is a bare number, with what another measure says of its sortie."""

    cell: Cell
    witness: Measure
    duration: Seconds


def is_in_doubt(grid: Grid, column: Column) -> bool:
    """Whether the column has bare numbers, and neither a setting nor a telling header."""
    if (
        column.heading.unit not in (None, "hours")
        or setting_for(column.header, grid.options.units) is not None
    ):
        return False
    return any(map(is_bare_number, set(grid.cells(column))))


def unit_shown(
    grid: Grid, measure: Measure, witnesses: Sequence[Measure]
) -> tuple[Unit, Measure] | None:
    """Return the unit in which a column agrees with the other measures, and the first of those."""
    pairs = list(islice(_pairs(grid, measure.columns[0], witnesses), _SAMPLE))
    if not pairs:
        return None

    def share(unit: Unit, within: Seconds | None) -> float:
        return sum(_fits(measure, pair, unit, within) for pair in pairs) / len(pairs)

    witness = pairs[0].witness
    if share("hours", None) > 0.5:
        # 1.45 is within taxiing of 1:45, so here only agreement to the minute can tell.
        is_telling = not witness.ground_time or any(
            re.search(r"[.,]\d\d$", plain(pair.cell)) for pair in pairs
        )
        exactly = share("h.mm", MINUTE)
        if (
            is_telling
            and exactly >= _NEARLY_ALL
            and exactly > share("hours", SECONDS_PER_TENTH // 2)
        ):
            return "h.mm", witness
        return "hours", witness
    closely = {unit: share(unit, SECONDS_PER_TENTH) for unit in _OTHER_UNITS}
    if closely[best := max(closely, key=closely.__getitem__)] >= _NEARLY_ALL:
        return best, witness
    if measure.columns[0].heading.unit is None:
        roughly = [unit for unit in _OTHER_UNITS[:2] if share(unit, None) == 1]
        if len({tuple(_read(pair.cell, unit) for pair in pairs) for unit in roughly}) == 1:
            return roughly[0], witness
    return None


def doubt_about(grid: Grid, column: Column, *, is_witnessed: bool) -> Refusal | None:
    """Return the refusal of a column whose bare numbers do not look like decimal hours, if so."""
    cells = [plain(cell) for cell in grid.cells(column)[: 10 * _SAMPLE] if not is_blank(cell)]
    if not all(map(is_bare_number, set(cells))):
        return None
    suspected = _suspected_unit(column, cells, is_witnessed)
    if suspected is None:
        return None
    unit, looks = suspected
    examples = ", ".join(map(quoted, list(dict.fromkeys(cells))[:3]))
    return Refusal(
        f"its figures ({examples}) look like {looks}, and nothing else in the log settles that.",
        (
            "If so, ",
            SayMeaning("unit", column.header, unit),
            InTerminal(" in planner.toml"),
            ". If they are decimal hours, ",
            SayMeaning("unit", column.header, "hours"),
            ".",
        ),
    )


def _suspected_unit(
    column: Column, cells: list[str], is_witnessed: bool
) -> tuple[Unit, str] | None:
    """Return the unit that bare numbers look like, with its words, or None for hours."""
    parts = [re.fullmatch(r"(\d{0,9})(?:[.,](\d*))?", cell) for cell in cells]
    if not all(parts):
        return None
    wholes = [int(part[1] or 0) for part in parts if part]
    fractions = {(part[2] or "").rstrip("0").ljust(2, "0") for part in parts if part}
    if fractions == {"00"}:
        if is_witnessed or not any(wholes):
            return None
        if any(re.fullmatch(r"0\d{3}", cell) and int(cell) for cell in cells):
            return "hhmm", "hours and minutes run together"
        usual = median(filter(None, wholes))
        is_long = max(wholes) > _LONG_HOURS or len(wholes) > 2
        if column.heading.unit is None and usual >= _USUAL_HOURS and is_long:
            return ("seconds", "seconds") if usual > 24 * 60 else ("minutes", "minutes")
    elif all(len(fraction) == 2 and fraction < "60" for fraction in fractions):
        # Tenths and quarters of an hour are what decimal hours usually are.
        odd = {fraction for fraction in fractions if fraction[1] != "0" and fraction != "25"}
        in_fives = all(fraction[1] in "05" for fraction in fractions)
        if len(odd) >= (3 if in_fives else _TELLING_FRACTIONS):
            return "h.mm", "hours and minutes with a point between"
    return None


def are_day_fractions(grid: Grid, column: Column, durations: Sequence[Seconds | None]) -> bool:
    """Whether the numbers are time cells without their format: 0.0458333 for 1:06."""
    if max(filter(None, durations), default=0) >= SECONDS_PER_HOUR / 4:
        return False
    try:
        numbers = [float(plain(cell).replace(",", ".")) for cell in set(grid.cells(column))]
    except ValueError:
        return False
    whole_minutes = all(abs(number * 1440 % 1 - 0.5) > 0.499 for number in numbers)
    return whole_minutes and any(number != round(number, 5) for number in numbers)


def _pairs(grid: Grid, column: Column, witnesses: Sequence[Measure]) -> Iterator[_Pair]:
    """Pair each bare number in a column with the most exact other measure of its sortie."""
    closest_first = sorted(witnesses, key=lambda witness: witness.ground_time)
    for position, cell in enumerate(grid.cells(column) if witnesses else ()):
        witness = next((each for each in closest_first if each.values[position]), None)
        if witness and is_bare_number(cell) and _read(cell, "hours"):
            yield _Pair(cell, witness, witness.values[position] or 0)


def _fits(measure: Measure, pair: _Pair, unit: Unit, within: Seconds | None) -> bool:
    """Whether a number, read in `unit`, is `within` so many seconds of its witness.

    With None, taxiing must explain the difference.
    """
    duration = _read(pair.cell, unit)
    if duration is None:
        return False
    if within is not None:
        return abs(duration - pair.duration) <= within
    is_alike = unit == "hours" or 2 * min(duration, pair.duration) >= max(duration, pair.duration)
    return is_alike and agree(measure, duration, pair.witness, pair.duration)


def _read(cell: Cell, unit: Unit) -> Seconds | None:
    """Parse a cell as a duration in a unit, or return None if it cannot be one."""
    try:
        return parse_duration(cell, unit, "," if "," in plain(cell) else ".")
    except CellError:
        return None
