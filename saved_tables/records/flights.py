"""A flight log is read into its sorties: when each took off, and how long it was."""

from collections.abc import Sequence
from typing import Any

from planner.ledger.entries import Flight
from planner.units import Seconds
from saved_tables.cells import is_blank, plain, written
from saved_tables.options import Field
from saved_tables.records.amounts import Amounts
from saved_tables.records.clocks import (
    fill_in_dates,
    read_clock,
    read_days,
    read_times,
    stated_offsets,
)
from saved_tables.records.durations import read_durations
from saved_tables.records.grid import Grid
from saved_tables.records.landings import read_landings
from saved_tables.records.measure import ALL_TAXIING, ROUNDING, STATED, Measure
from saved_tables.records.measures import find_measures
from saved_tables.records.meters import Readings, follow_readings, meter_name, read_meter
from saved_tables.records.screening import NOT_FLOWN, screen
from saved_tables.structure.columns import Column
from saved_tables.values.clock import DAY
from saved_tables.values.durations import is_bare_number
from saved_tables.values.figures import parse_count
from saved_tables.values.names import parse_name

Columns = list[Sequence[Any]]


def read_flights(grid: Grid) -> None:
    # Worked out now, since the rows that are about to be set aside show it too.
    grid.date_order = grid.date_order
    if start := _start_column(grid):
        fill_in_dates(grid, start)
    _add_units_to_cells(grid)
    screen(grid)
    grid.keep(Flight, *_sorties(grid))
    if cancelled := {n: row for n, (row, why) in grid.block.aside.items() if why == NOT_FLOWN}:
        trial = grid.rehearsal(cancelled)
        days, tails, durations, *rest = _sorties(trial)
        flights = map(Flight, days, tails, [duration or 0 for duration in durations], *rest)
        pairs = zip(trial.numbers, flights, strict=True)
        grid.table.not_flown = [(n, flight) for n, flight in pairs if flight.day and flight.tail]


def _sorties(grid: Grid) -> Columns:
    """Read a log into one list for each field of a Flight, in the order of those fields."""
    tails = grid.tails()
    ids = grid.read(grid.column("id", "sortie_id"), lambda cell: parse_name(cell, grid.from_csv))
    start = _start_column(grid)
    times = read_times(grid, start, "takeoff_zone") if start else None
    days = read_days(grid, start, times.moments if times else ())
    measures = find_measures(grid)
    meters: list[tuple[Measure, Readings]] = []
    for measure in measures:
        if measure.is_clock:
            read_clock(grid, measure, days, times if measure.columns[0] is start else None)
        elif measure.fields[0] == "meter_start":
            # A second meter is only evidence, which a cell that cannot be read sits out.
            reader = grid.rehearsal() if meters else grid
            meters.append((measure, read_meter(reader, measure)))
            follow_readings(reader, *meters[-1], tails, days)
    durations = read_durations(grid, measures)

    nothing: Amounts = [None] * len(tails)
    takeoffs = landings = offsets = nothing
    if start and times:
        takeoffs = [moment.time % DAY if moment else None for moment in times.moments]
        clock = next((m for m in measures if m.is_clock and m.columns[0] is start), None)
        landings = _landings(takeoffs, clock, durations) if clock else nothing
        offsets = stated_offsets(grid, times, days)
    columns: Columns = [days, tails, durations, ids, takeoffs, landings, offsets, _legs(grid, ids)]
    if meters:
        measure, readings = meters[0]
        name = meter_name(measure.columns[0]) or "meter"
        columns += [[name if end else None for end in readings.ends], *readings]
    else:
        columns += [nothing] * 3
    return [*columns, read_landings(grid)]


def _start_column(grid: Grid) -> Column | None:
    """Return the take-off or, if the log leaves that out, the time off blocks."""
    fields: tuple[Field, ...] = ("takeoff", "off_block")
    for field in fields:
        for column in grid.layout.columns.get(field, ()):
            if not all(is_blank(row[column.index]) for row in grid.block.records.values()):
                grid.table.headers["takeoff"] = column.header
                grid.use(column, field)
                return column
    # With no date column, its empty cells are what is wrong.
    return (
        None
        if "date" in grid.layout.columns
        else grid.column("takeoff") or grid.column("off_block")
    )


def _landings(takeoffs: Amounts, clock: Measure, durations: Amounts) -> list[Seconds | None]:
    """Work out each time of landing from its take-off, where the clock agrees with the hours."""
    landings = [
        takeoff + span
        if takeoff is not None and span and duration and span - duration <= ALL_TAXIING + ROUNDING
        else None
        for takeoff, span, duration in zip(takeoffs, clock.values, durations, strict=True)
    ]
    for position in clock.alternatives:
        landings[position] = None
    return landings


def _legs(grid: Grid, ids: Sequence[str | None]) -> list[int | None]:
    """Read the numbers of legs, which count only in a log that has ids."""
    column = grid.column("leg") if any(ids) else None
    return grid.rehearsal().read(column, parse_count)


def _add_units_to_cells(grid: Grid) -> None:
    """Append each row's unit to its figure, so that 90 beside "min" is "90 min"."""
    if unit := grid.column("unit"):
        columns = [column for field in STATED for column in grid.layout.columns.get(field, ())]
        for row in grid.block.records.values():
            for column in columns:
                if is_bare_number(row[column.index]) and not is_blank(row[unit.index]):
                    row[column.index] = f"{written(row[column.index])} {plain(row[unit.index])}"
