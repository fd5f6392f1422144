"""A table may have the columns of a flight log and record something else. It is refused."""

import re
from typing import NamedTuple

from planner.remedies import Option, Remedy
from saved_tables.cells import plain, quoted, words
from saved_tables.records.grid import Grid
from saved_tables.structure.evidence import most
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.other_records import (
    CLOCKINGS,
    FUEL_WORDS,
    OIL_WORDS,
    TRADE_WORDS,
    other_record,
)
from saved_tables.structure.vocabulary import FLYING


class _Purpose(NamedTuple):
    """This is something else that a table of hours may record, with the words that suggest it."""

    name: str
    in_headers: str
    # These count where they stand in most of a column's cells.
    in_cells: str
    # Whether such a table names a crew or a route too, as a flight log does.
    has_crew: bool = False
    remedy: Remedy = ()


_PURPOSES = (
    _Purpose(
        "work",
        "technician mechanic engineer fitter labour labor work workorder job maintenance ata",
        "inspection repair repaired replace replaced change changed overhaul servicing "
        "lubrication maintenance installed removed",
        remedy=("If it is work, give ", Option("table", "work"), ". "),
    ),
    _Purpose(
        "downtime", "downtime outage defect fault unserviceable nmc aog", "aog unserviceable nmc"
    ),
    _Purpose(
        "bookings or planned flying",
        "booking booked reservation reserved planned scheduled forecast etd eta",
        "booked reserved",
        has_crew=True,
    ),
    _Purpose(
        "time on the ground", "hangar hangarage parking wash apu", "wash washing hangarage runup"
    ),
)
_IN_THE_AIR = FLYING | {"test", "ferry", "air", "fcf", "circuits", "training"}
_PLAIN_TIMES = frozenset(["time", "out", "start"])
_OF_ENGINES = ("engine",), ("eng",), ("engine", "no"), ("position",), ("engine", "position")
_GAUGES = frozenset(["temp", "temperature", "press", "pressure", "psi", "level"])
_SAMPLE = 200


def refuse_other_records(grid: Grid) -> None:
    """Refuse a table of other records, where its hours have only a general name."""
    before = len(grid.table.refusals)
    _refuse_other_purposes(grid)
    if len(grid.table.refusals) == before and grid.options.table != grid.layout.kind.name:
        _refuse_clockings(grid)


def _refuse_other_purposes(grid: Grid) -> None:
    """Refuse bare hours beside words of work, faults, bookings or time on the ground."""
    flags = grid.options.flags
    saved = None if flags and flags.table else grid.unasked_layout
    if grid.options.table == grid.layout.kind.name and not saved:
        return
    columns = grid.layout.columns
    hours = [columns[field][0] for field in ("hours", "takeoff", "landing") if field in columns]
    named = {word for column in hours for word in column.heading.words}
    only_generic = columns.keys().isdisjoint(
        ["flight_time", "block_time", "meter_start", "meter_time", "off_block"]
    ) and all(
        {"start", "end", "stop", "finish"} & set(columns[field][0].heading.words)
        for field in ("takeoff", "landing")
        if field in columns
    )
    if not only_generic or named & FLYING or (not saved and any(c.is_told for c in hours)):
        return
    has_crew = not FLYING.isdisjoint(grid.layout.words)
    for purpose in _PURPOSES:
        # A crew rules out the hangar, but a booking has one too.
        if has_crew and (not purpose.has_crew or "hours" in columns):
            continue
        if sign := _sign(grid, set(purpose.in_headers.split()), set(purpose.in_cells.split())):
            _refuse_as(grid, sign, f"a record of {purpose.name}", purpose.remedy)
            return
    if not has_crew and not saved and "takeoff" not in columns:
        _refuse_servicing(grid)


def _refuse_servicing(grid: Grid) -> None:
    """Refuse a log of oil or of fuel. A flight log may note either, but not as its subject."""
    unread = [
        column
        for column in grid.columns_but({c.index for cs in grid.layout.columns.values() for c in cs})
        if setting_for(column.header, grid.options.columns) is None
    ]
    said = {word for column in unread for word in column.heading.words}
    title = set(words(f"{grid.table.source.file} {grid.table.source.sheet or ''}"))
    for column in unread if FLYING.isdisjoint(title) else ():
        own = set(column.heading.words)
        is_oil, is_fuel = bool(own & OIL_WORDS and not own & _GAUGES), bool(own & FUEL_WORDS)
        is_in_every_row = all(re.search("[1-9]", plain(cell)) for cell in set(grid.cells(column)))
        if is_oil and (
            "oil" in title
            or any(each.heading.words in _OF_ENGINES for each in unread)
            or (is_in_every_row and said.isdisjoint(FUEL_WORDS))
        ):
            return _refuse_as(grid, column.header, "an oil log")
        if is_fuel and is_in_every_row and ("fuel" in title or said & TRADE_WORDS):
            return _refuse_as(grid, column.header, "a fuel log")
    return None


def _refuse_as(grid: Grid, header: str, record: str, remedy: Remedy = ()) -> None:
    """Refuse a table at the column which suggests that it is another record than of flying."""
    cause = f"this column suggests {record}, and nothing says that its hours were flown."
    overrule = "If they were, give ", Option("table", "flights"), "."
    grid.table.refuse_cell(grid.block.header_row, header, cause, *remedy, *overrule)


def _refuse_clockings(grid: Grid) -> None:
    """Refuse people's times in and out, which have the headers of a sortie's."""
    layout, other = grid.layout, other_record(grid.layout.headers)
    if other is None or other.name != CLOCKINGS:
        return
    if setting_for(other.header, grid.options.columns) is not None:
        return
    times = [c for field in ("takeoff", "off_block") for c in layout.columns.get(field, ())]
    is_plain = all(_PLAIN_TIMES.issuperset(c.heading.words) and not c.is_told for c in times)
    has_hours = not layout.columns.keys().isdisjoint(["flight_time", "block_time", "meter_start"])
    if not (times and is_plain) or has_hours or layout.words & FLYING:
        return
    _refuse_as(grid, other.header, CLOCKINGS)


def _sign(grid: Grid, in_headers: set[str], in_cells: set[str]) -> str | None:
    """Return the header of a column that has some of these words."""

    def tells(cell: str) -> bool:
        return not in_cells.isdisjoint(words(cell)) and _IN_THE_AIR.isdisjoint(words(cell))

    rows = [grid.block.records[number] for number in grid.numbers[:_SAMPLE]]
    for index, header in enumerate(grid.layout.headers):
        if setting_for(header, grid.options.columns):
            continue
        cells = [str(row[index]) for row in rows]
        # "Planned hours" beside "Hours" makes the second the ones that were flown.
        is_figure = most(lambda cell: cell[:1].isdigit(), cells) and "hours" in grid.layout.columns
        in_header = not in_headers.isdisjoint(parse_heading(header).words) and not is_figure
        # Whoever saved a layout has seen its headers, but not this file's cells.
        is_seen = grid.unasked_layout and plain(header) in map(plain, grid.unasked_layout.headers)
        if (in_header and not is_seen and most(words, cells)) or most(tells, cells):
            return quoted(header)[1:-1]
    return None
