"""Refuses a table that has the columns of a log or of downtime, but records something else."""

from planner.remedies import Option, Remedy, SayMeaning
from saved_tables.cells import quoted, words
from saved_tables.records.grid import Grid
from saved_tables.structure.evidence import most, tails_named
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.mission_tables import lacks_only_names
from saved_tables.structure.vocabulary import FLYING

# By what a table would be a record of: words in its headers, and words in most of its cells.
_SIGNS: dict[str, tuple[str, str]] = {
    "work": (
        "technician mechanic engineer fitter labour labor work workorder job maintenance ata",
        "inspection repair repaired replace replaced change changed overhaul servicing "
        "lubrication maintenance installed removed",
    ),
    "downtime": ("downtime outage defect fault unserviceable nmc aog", "aog unserviceable nmc"),
    "bookings or planned flying": (
        "booking booked reservation reserved planned scheduled forecast etd eta",
        "booked reserved",
    ),
    "time on the ground": ("hangar hangarage parking wash apu", "wash washing hangarage runup"),
}
_IN_THE_AIR = FLYING | {"test", "ferry", "air", "fcf", "circuits", "training"}
_SAMPLE = 200


def refuse_another_purpose(grid: Grid) -> bool:
    """Refuse a table that only looks like its kind. Returns whether it did."""
    layout, before = grid.layout, len(grid.table.refusals)
    if layout.tail and not grid.options.tail:
        _refuse_other_tails(grid, layout.tail)
    if grid.options.table != layout.kind:
        if layout.kind == "flights":
            _refuse_other_records(grid)
        elif layout.kind == "downtime" and "reason" not in layout.columns:
            _refuse_bookings(grid)
            _refuse_nameless_missions(grid)
    return len(grid.table.refusals) > before


def _refuse_other_records(grid: Grid) -> None:
    """Refuse a table of other records, where its hours have only a general name."""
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
    if not only_generic or named & FLYING or any(column.is_told for column in hours):
        return
    has_crew = not FLYING.isdisjoint(grid.layout.words)
    for record, (in_headers, in_cells) in _SIGNS.items():
        # A crew rules out the hangar, but a booking has one too.
        if has_crew and (not record.startswith("bookings") or "hours" in columns):
            continue
        if sign := _sign(grid, set(in_headers.split()), set(in_cells.split())):
            as_work: Remedy = ("If it is work, give ", Option("table", "work"), ". ")
            grid.table.refuse_cell(
                grid.block.header_row,
                sign,
                f"this column suggests a record of {record}, and nothing says that its hours were "
                "flown.",
                *(as_work if record == "work" else ()),
                "If they were, give ",
                Option("table", "flights"),
                ".",
            )
            return


def _sign(grid: Grid, in_headers: set[str], in_cells: set[str]) -> str | None:
    """The header of a column that has some of these words."""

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
        if (in_header and most(words, cells)) or most(tells, cells):
            return quoted(header)[1:-1]
    return None


def _refuse_bookings(grid: Grid) -> None:
    for header in grid.layout.headers:
        is_ignored = setting_for(header, grid.options.columns) == "ignore"
        if not FLYING.isdisjoint(parse_heading(header).words) and not is_ignored:
            name = quoted(header)[1:-1]
            grid.table.refuse_cell(
                grid.block.header_row,
                name,
                "this column suggests flying, but the table has no hours flown.",
                "Add them or, if it is downtime, ",
                SayMeaning("column", name, "ignore"),
                ".",
            )
            return


def _refuse_nameless_missions(grid: Grid) -> None:
    rows = [grid.block.records[number] for number in grid.numbers[:_SAMPLE]]
    if lacks_only_names(grid.layout.headers, rows, grid.options):
        grid.table.refuse(
            grid.block.header_row,
            None,
            'this looks like a missions table, but no column is headed "mission".',
            "Head one so or, if it is downtime, give ",
            Option("table", "downtime"),
            ".",
        )


def _refuse_other_tails(grid: Grid, tail: str) -> None:
    """Refuse a log that is named for one aircraft and has a title for another."""
    for number in (*range(1, grid.block.header_row), *grid.block.remarks):
        for cell in grid.sheet.rows[number - 1]:
            if cell != "" and tails_named(cell, grid.options) - {tail}:
                grid.table.refuse_cell(
                    number,
                    None,
                    f"{quoted(cell)} names another aircraft than {tail}, which the log is named "
                    "for.",
                    "Add a column of tails or, if every row is its own, give ",
                    Option("tail", tail),
                    ".",
                )
                return
