"""A column is given its field by its header, and by the cells under it."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from saved_tables.cells import Row, shown, words
from saved_tables.options import Field, TableOptions
from saved_tables.structure.evidence import (
    CLOCKS,
    are_tails,
    bear_out,
    is_clock,
    is_duration,
    most,
    sample,
)
from saved_tables.structure.headers import (
    LIKELY_RANK,
    TOLD,
    Heading,
    meanings,
    parse_heading,
    setting_for,
)
from saved_tables.structure.vocabulary import NO, OTHER_DATES, YES
from saved_tables.values.clock import DAY
from saved_tables.values.dates import looks_like_date, split_time
from saved_tables.values.durations import parse_duration
from saved_tables.values.names import Names, name_key

if TYPE_CHECKING:
    from saved_tables.description import TableKind

# As spreadsheets number the days from 2009 to 2091, or as in 20260331.
_DATE_IN_DIGITS = re.compile(r"[4-6]\d{4}|20\d{6}")
_COUNT = re.compile(r"\d\d?(?:\.0)?")
# Headers that may as well stand over airfields, counts, meters, flight numbers or free text.
_VAGUE = frozenset(
    ["departure", "dep", "arrival", "arr", "to", "ldg", "start", "end", "off", "on", "out", "in"]
)
# STD is German for hours, and also the scheduled time of departure.
_ALSO_TIMES_OF_DAY = (("std",), ("report",), ("report", "time"))
_CONDITIONS = frozenset(["simulated", "hood", "instrument", "imc", "ifr"])


@dataclass(frozen=True, slots=True)
class Column:
    index: int
    header: str
    heading: Heading
    # Whether a setting names it, and whether its header only resembles a known one.
    is_told: bool = False
    is_likely: bool = False


def find_columns(
    kind: "TableKind", headers: Row, below: Sequence[Row], options: TableOptions
) -> dict[Field, list[Column]]:
    """Return the columns that could give each field of a kind of table, the best first."""
    ranked = defaultdict(list)
    named = {meanings(cell, options).get(kind.name, ("ignore",))[0] for cell in headers if cell}
    lands_only = "landing" in named and "takeoff" not in named
    has_conditions = any(_CONDITIONS.intersection(parse_heading(cell).words) for cell in headers)
    for index, cell in enumerate(headers):
        if cell and (meaning := meanings(cell, options).get(kind.name)):
            field, rank = meaning
            heading = parse_heading(cell)
            heading = replace(heading, unit=setting_for(cell, options.units) or heading.unit)
            column = Column(index, shown(cell), heading, rank == TOLD, rank >= LIKELY_RANK)
            if not column.is_told:
                cells = cells_under(column, below)
                holds = not column.is_likely or bear_out(field, cells, kind.own_fields.get(field))
                field = _field_by_cells(field, column, cells, holds, lands_only)
                if has_conditions and heading.words == ("actual",):
                    field = "ignore"  # Time in cloud, in a pilot's logbook.
            if field != "ignore":
                # Beside "Actual departure", a bare "Departure" is the one that was planned.
                is_actual = field in CLOCKS and "actual" in heading.words
                ranked[field].append((not column.is_told, not is_actual, rank, index, column))
    columns = {field: [column for *_, column in sorted(found)] for field, found in ranked.items()}
    return {
        field: [column for column in found if column.is_told or not found[0].is_told]
        for field, found in columns.items()
    }


def _field_by_cells(
    field: Field, column: Column, cells: Sequence[str], holds: bool, lands_only: bool
) -> Field:
    """Return the field that a column's cells bear out, or "ignore" if they bear out none.

    It may be another than its header's. `holds` is whether the cells passed that one's usual test.
    """
    name = column.heading.names[-1]

    if field in ("due", "due_at") and holds and cells:
        # A check is due on a date, or at a total of hours.
        return "due" if _holds_days(column, cells) else "due_at"
    if field in ("done_on", "done_at") and cells:
        return "done_on" if _holds_days(column, cells) else "done_at"
    if field == "landing" and name == "ldg" and cells and all(map(_COUNT.fullmatch, cells)):
        return "landings"
    if field == "date" and "day" in column.heading.words and column.is_likely:
        holds = holds or most(str.isdecimal, cells)
    elif field in CLOCKS and name in _VAGUE:
        holds = any(map(is_clock, cells))
    elif field == "event" and name == "status":
        holds = not cells or "inducted" in cells or "released" in cells
    elif field == "flight_time" and most(
        lambda cell: cell in YES | NO and not cell.isdecimal(), cells
    ):
        return "status"  # "Flown", with yes or no under it.
    elif field == "meter_time":
        # One reading of a meter is not what it gained.
        holds = holds and not most(is_past_a_day, cells)
    elif name == "airborne" and most(is_clock, cells) and (lands_only or most(_is_late, cells)):
        return "takeoff"
    elif column.heading.names[0] == "total":
        holds = holds and any(re.search(r"\d ?[:h]", cell) for cell in cells)
    elif name in ("flight", "time") and column.heading.unit is None:
        # Not a flight's number, nor "Time (UTC)".
        holds = column.heading.names[0] == "time"
    elif column.heading.words in _ALSO_TIMES_OF_DAY:
        holds = holds and not most(lambda cell: re.fullmatch(r"\d\d:?\d\d ?[zl]?", cell), cells)
    elif name == "time":
        # "time_hour" may hold a date and its hour.
        holds = holds and not _are_dates(cells)
    return field if holds else "ignore"


def _holds_days(column: Column, cells: Sequence[str]) -> bool:
    """Whether a column holds dates, and not totals of hours."""
    said = column.heading.words
    if "date" in said or "hours" in said:
        return "date" in said or _are_dates(cells)
    return most(lambda cell: is_date_in_digits(cell) or not is_duration(cell), cells)


def is_date_in_digits(cell: str) -> bool:
    """Whether a bare number could be a date, as a spreadsheet counts days or as in 20260331."""
    return _DATE_IN_DIGITS.fullmatch(cell) is not None


def names_checks(column: Column, below: Sequence[Row], options: TableOptions) -> bool:
    """Whether a column holds any of the wing's named checks."""
    known = set(map(name_key, options.programme.checks))
    return any(name_key(cell) in known for cell in cells_under(column, below))


def _are_dates(cells: Sequence[str]) -> bool:
    return most(lambda cell: looks_like_date(cell) and not is_duration(cell), cells)


def is_past_a_day(cell: str) -> bool:
    """Whether a cell is a duration of more than 24 h, and so a total rather than a sortie."""
    return is_duration(cell) and parse_duration(cell, None, ".") > DAY


def _is_late(cell: str) -> bool:
    """Whether it is likelier a time of day than the length of a sortie."""
    return re.match(r"0[7-9]|[12]\d|[7-9]:", cell) is not None


def find_tails(
    columns: dict[Field, list[Column]], headers: Row, below: Sequence[Row], options: TableOptions
) -> None:
    """Where no column that is named for tails holds the wing's, add the one that does."""
    tails, named = Names(options.tails, from_csv=False), columns.get("tail", [])
    if any(c.is_told or any(map(tails.knows, cells_under(c, below))) for c in named):
        return
    holding = [
        Column(index, shown(cell), parse_heading(cell), is_likely=True)
        for index, cell in enumerate(headers)
        if not meanings(cell, options)
        and setting_for(cell, options.columns) is None
        and words(cell)
        and are_tails(sample(index, below), tails)
    ]
    # A figure may happen to be a tail's number. Beside a column of tails, that is the likelier.
    if len(holding) == 1 and not (named and most(str.isdecimal, cells_under(holding[0], below))):
        columns["tail"] = [*holding, *named]


def find_date(
    columns: dict[Field, list[Column]], headers: Row, below: Sequence[Row], options: TableOptions
) -> None:
    """Where a log has no dates, add its only column that is called some date and holds them."""
    if "date" in columns or are_takeoffs_dated(columns, below):
        return
    named = [
        Column(index, shown(cell), heading, is_likely=True)
        for index, cell in enumerate(headers)
        if "date" in (heading := parse_heading(cell)).words
        and OTHER_DATES.isdisjoint(heading.words)
        and not meanings(cell, options)
        and setting_for(cell, options.columns) is None
    ]
    if len(named) == 1 and _are_dates(cells_under(named[0], below)):
        columns["date"] = named


def are_takeoffs_dated(columns: dict[Field, list[Column]], below: Sequence[Row]) -> bool:
    """Whether any take-off or time off blocks has a date in its cell."""
    starts = [*columns.get("takeoff", ()), *columns.get("off_block", ())]
    return any(split_time(cell)[1] for start in starts for cell in cells_under(start, below))


def cells_under(column: Column, below: Sequence[Row]) -> list[str]:
    """Return the distinct cells of a column that hold something, in plain text."""
    return sample(column.index, below)
