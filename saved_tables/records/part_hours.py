"""A log may give each sortie's hours in parts, such as by day and by night, which add up."""

from collections.abc import Iterator
from dataclasses import replace

from planner.ledger.entries import Flight
from saved_tables.cells import is_blank, plain, quoted, shown
from saved_tables.options import Field, Unit
from saved_tables.records.amounts import Amounts, read_amounts, unit_of
from saved_tables.records.grid import Grid
from saved_tables.records.measure import STATED
from saved_tables.records.other_columns import Doubt, UnreadColumn, entries_beside, word_set
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.columns import Column
from saved_tables.structure.evidence import is_duration, most
from saved_tables.structure.headers import parse_heading, setting_for

PART: Field = "part_hours"
_PARTS = word_set("day night nvg nvis dual solo pic sic ifr vfr imc vmc tag nacht jour nuit")
_SAY_HOURS = word_set("hours hour h time flight flying flown minutes min duration decimal")
_PAIRS = ("takeoff", "landing"), ("meter_start", "meter_end"), ("off_block", "on_block")


def with_parts_of_hours(layout: Layout, sample: Sample) -> Layout:
    """Make the first part of a log's hours its flight time, and the others its `PART` columns."""
    columns = layout.columns
    stated = [column for field in STATED for column in columns.get(field, ())]
    parts = {c.index: c for c in columns.pop(PART, ()) if c.is_told}
    named_for_parts = [column for column in stated if _part_named(column)]
    is_told = bool(parts) or any(column.is_told for column in named_for_parts)
    has_whole = stated != named_for_parts or any(a in columns and b in columns for a, b in _PAIRS)
    if is_told or not has_whole:
        parts |= {column.index: column for column in named_for_parts if column.is_told}
        halves = _day_and_night(sample)
        if "date" in columns and all(column.index in halves for column in columns["date"]):
            # Its "Day" is the day of the month.
            halves = {}
        if not parts or not parts.keys().isdisjoint(halves):
            parts = halves | parts
    if len(parts) == 1:
        # One part alone is added to the log's hours.
        parts |= {column.index: column for column in stated[:1]}
    if not parts or (len(parts) == 1 and stated):
        return layout
    for field in list(columns):
        columns[field] = [column for column in columns[field] if column.index not in parts]
        if not columns[field]:
            del columns[field]
    first, *others = sorted(parts.values(), key=lambda c: (not sample.cells(c), c.index))
    columns["flight_time"] = [first, *columns.get("flight_time", ())]
    return replace(layout, columns=columns | ({PART: others} if others else {}))


def plus_other_parts(grid: Grid, column: Column, amounts: Amounts, unit: Unit | None) -> Amounts:
    """Add a log's other parts to the amounts of `column`, if that is its first part.

    A part whose header names no unit is in `unit`.
    """
    first = grid.layout.column("flight_time")
    for part in grid.layout.columns.get(PART, ()) if first and first.index == column.index else ():
        own = replace(part, heading=replace(part.heading, unit=_unit_of_part(part, unit)))
        more = read_amounts(grid, own, most_hours=24)
        grid.use(part, PART, unit=unit_of(grid, own), why=f'added to "{column.header}"')
        amounts = [a if b is None else (a or 0) + b for a, b in zip(amounts, more, strict=True)]
    return amounts


def other_parts(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a further part of the hours, in a log whose hours were read from only some parts."""
    read = [c for field in (*STATED, PART) for c in grid.layout.columns.get(field, ())]
    counted = [c for c in read if c.index in grid.used and grid.used[c.index].use == "read"]
    is_part = _part_named(unread.column) and most(is_duration, unread.cells)
    if not (is_part and counted and all(map(_part_named, counted))):
        return
    for number, cell, entry in entries_beside(grid, unread.column):
        if isinstance(entry, Flight) and plain(cell).strip("0:.,"):
            names = " and ".join(f'"{column.header}"' for column in counted)
            yield number, f"{quoted(cell)} may be hours flown beside those of {names}.", PART


def _unit_of_part(part: Column, otherwise: Unit | None) -> Unit | None:
    """Return a part's own unit. A header's "hours" does not say whether they are decimal."""
    return (
        otherwise or part.heading.unit
        if part.heading.unit in (None, "hours")
        else part.heading.unit
    )


def _part_named(column: Column) -> frozenset[str]:
    """Return the words by which a header names a part of the hours, if it says nothing else."""
    said = frozenset(column.heading.words) - _SAY_HOURS
    return said if said <= _PARTS else frozenset()


def _day_and_night(sample: Sample) -> dict[int, Column]:
    """Return a log's columns of hours by day and by night, if it has one of each, by index."""
    found: dict[frozenset[str], list[Column]] = {frozenset([w]): [] for w in ("day", "night")}
    for index, cell in enumerate(sample.headers):
        heading = parse_heading(cell)
        heading = replace(heading, unit=setting_for(cell, sample.options.units) or heading.unit)
        column = Column(index, shown(cell), heading)
        is_free = setting_for(cell, sample.options.columns) in (None, PART, *STATED)
        if _part_named(column) in found and is_free and not is_blank(cell):
            cells = sample.cells(column)
            found[_part_named(column)] += (
                [column] if not cells or any(map(is_duration, cells)) else []
            )
    is_one_each = all(len(columns) == 1 for columns in found.values())
    return {c.index: c for [c] in found.values()} if is_one_each else {}
