"""A flight log: its durations as hours, as meter readings, or as take-off and landing."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise

from planner.ledger.entries import Flight
from planner.ledger.words import hours_text
from planner.units import SECONDS_PER_HOUR
from storage.tables.cells import CellError, quoted, written
from storage.tables.options import Field, LoggedTime
from storage.tables.records.amounts import Amounts, read_amounts
from storage.tables.records.grid import Grid
from storage.tables.structure.layout import Column
from storage.tables.values.clock import DAY, Moment, elapsed, parse_moment
from storage.tables.values.names import parse_name

Measure = tuple[Field, ...]

_METER: Measure = ("meter_start", "meter_end")
# The measures of each kind of time, the most direct first.
_FLIGHT: tuple[Measure, ...] = (("flight_time",), ("hours",), ("takeoff", "landing"))
_BLOCK: tuple[Measure, ...] = (("block_time",), ("off_block", "on_block"))
_PREFERENCE: dict[LoggedTime, tuple[Measure, ...]] = {
    "flight": (*_FLIGHT, _METER, *_BLOCK),
    "block": (*_BLOCK, ("hours",), _METER, ("flight_time",), ("takeoff", "landing")),
}
_MOST_ON_METER = 1_000_000
_LONGEST_UNDER_TIME = 6 * SECONDS_PER_HOUR


def read_flights(grid: Grid) -> None:
    tails = grid.tails()
    ids = grid.read(grid.column("id", "sortie_id"), lambda cell: parse_name(cell, grid.from_csv))
    start = grid.column("takeoff") or grid.column("off_block", "takeoff")
    starts = _moments(grid, start)
    days = _days(grid, start, starts)
    measures = _measures(grid)
    metered = _metered(grid, tails, days, ids) if _METER in measures else []

    def measure(fields: Measure, positions: Sequence[int]) -> Amounts:
        first, last = (grid.layout.columns[field][0] for field in (fields[0], fields[-1]))
        if fields == _METER:
            return metered
        if first is last:
            return _logged(grid, first)
        return _timed(grid, starts if first is start else _moments(grid, first), last, positions)

    durations = measure(measures[0], range(len(tails)))
    grid.column(measures[0][-1], "duration")
    # A row may leave its hours blank where its times give the same thing.
    family = _BLOCK if measures[0] in _BLOCK else _FLIGHT
    for other in measures[1:]:
        gaps = _gaps(grid, measures[0], durations)
        if gaps and len(other) == 2 and measures[0] != _METER and other in (*family, _METER):
            values = measure(other, gaps)
            for position in gaps:
                durations[position] = values[position]
    for position in _gaps(grid, measures[0], durations):
        for column in _columns(grid, measures[0]):
            if grid.blanks([column], [position]):
                cell = grid.cell(position, column)
                said = quoted(cell) if written(cell) else "the empty cell"
                grid.refuse(
                    position, column, f"{said} gives no time. Fill it in, or delete the row."
                )
    takeoffs = [moment.time % DAY if moment else None for moment in starts]
    grid.keep(Flight, days, tails, durations, ids, takeoffs)


def _columns(grid: Grid, measure: Measure) -> list[Column]:
    return [grid.layout.columns[field][0] for field in measure]


def _gaps(grid: Grid, measure: Measure, durations: Amounts) -> list[int]:
    """The records that have no duration because a cell of the measure is blank."""
    missing = [position for position, duration in enumerate(durations) if duration is None]
    blank = (grid.blanks([column], missing) for column in _columns(grid, measure))
    return sorted(set[int]().union(*blank))


def _measures(grid: Grid) -> list[Measure]:
    """The measures that the log has, the one to count first. Says which, if there is a choice."""
    columns = grid.layout.columns
    found = [fields for fields in _PREFERENCE[grid.options.time] if columns.keys() >= set(fields)]
    # A bare "Time" may be a time of day, and a "Total" that of the airframe.
    found.sort(key=lambda fields: _is_vague(columns[fields[0]][0]))
    names = [" to ".join(f'"{c.header}"' for c in _columns(grid, fields)) for fields in found]
    names += [f'"{column.header}"' for column in columns[found[0][0]][1:] if not _is_part(column)]
    blocks = [fields in _BLOCK for fields in found]
    if any(blocks) and not all(blocks):
        used, other = ("block", "flight") if blocks[0] else ("flight", "block")
        grid.note(
            f"{used} time was used ({names[0]}), not {', '.join(names[1:])}. To count {other} "
            f'time, set tables.time = "{other}" in planner.toml.'
        )
    elif len(names) > 1:
        grid.note(f"the hours were taken from {names[0]}, not from {', '.join(names[1:])}.")
    elif blocks[0]:
        grid.note(f"block time was used ({names[0]}), since the log has no flight time.")
    return found


def _is_vague(column: Column) -> bool:
    return column.heading.names[0] in ("time", "totaltime", "totalhours")


def _is_part(column: Column) -> bool:
    return column.heading.unit == "minutes"


def _moments(grid: Grid, column: Column | None) -> list[Moment | None]:
    return grid.read(column, lambda cell: parse_moment(cell, grid.date_order))


def _days(grid: Grid, start: Column | None, starts: list[Moment | None]) -> list[date | None]:
    """The day of the take-off: its own if it has one, else that of the date column."""
    dated = grid.column("date", "day")
    days = grid.dates(dated, "date")
    if start is None:
        return days
    grid.table.headers.setdefault("day", start.header)
    for position, moment in enumerate(starts):
        day = (moment and moment.day) or days[position]
        if day and moment and moment.time == DAY:
            day += timedelta(days=1)
        if day is None and position not in grid.refused:
            cell = quoted(grid.cell(position, start))
            grid.refuse(position, start, f"{cell} has no date. Write it like 2026-03-31 23:30.")
        days[position] = day
    return days


def _logged(grid: Grid, column: Column) -> Amounts:
    durations = read_amounts(grid, column, most_hours=24)
    distinct = set(filter(None, durations))
    if column.heading.names[0] == "time" and max(distinct, default=0) > _LONGEST_UNDER_TIME:
        position = durations.index(max(distinct))
        cause = 'may be a time of day. If it is a duration, name the column "Flight time".'
        grid.refuse(position, column, f"{quoted(grid.cell(position, column))} {cause}")
    elif max(distinct, default=0) < SECONDS_PER_HOUR / 4 and _are_day_fractions(grid, column):
        cause = "seems to be a fraction of a day, like the rest. Format the column as [h]:mm."
        grid.refuse(0, column, f"{quoted(grid.cell(0, column))} {cause}")
    return durations


def _are_day_fractions(grid: Grid, column: Column) -> bool:
    """Time cells that have lost their format: 0.0458333 is 1:06, not three minutes."""
    try:
        numbers = [float(written(cell).replace(",", ".")) for cell in set(grid.cells(column))]
    except ValueError:
        return False
    whole_minutes = all(abs(number * 1440 % 1 - 0.5) > 0.499 for number in numbers)
    return whole_minutes and any(number != round(number, 5) for number in numbers)


def _timed(
    grid: Grid, starts: list[Moment | None], end: Column, positions: Sequence[int]
) -> Amounts:
    ends = _moments(grid, end)
    durations: Amounts = [None] * len(starts)
    for position in positions:
        if (first := starts[position]) and (last := ends[position]):
            try:
                durations[position] = elapsed(first, last)
            except CellError as error:
                grid.refuse(position, end, f"{quoted(grid.cell(position, end))} {error}")
    return durations


def _metered(
    grid: Grid, tails: list[str | None], days: list[date | None], ids: list[str | None]
) -> Amounts:
    """A meter must run forward within a sortie, and from one sortie to the next."""
    first, last = _columns(grid, _METER)
    starts, ends = (grid.read(c, grid.duration_parser(c, _MOST_ON_METER)) for c in (first, last))
    durations: Amounts = [None] * len(tails)
    sorties = defaultdict(list)
    for position, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if start is None or end is None:
            continue
        if 0 <= end - start <= DAY:
            durations[position] = end - start
            if day := days[position]:
                sorties[tails[position]].append((day, start, end, position))
            continue
        change = (
            "runs backwards" if end < start else f"gains an impossible {hours_text(end - start)}"
        )
        readings = " to ".join(quoted(grid.cell(position, column)) for column in (first, last))
        grid.refuse(position, last, f"the meter {change}, from {readings}. Correct the readings.")
    sorties.pop(None, None)
    for flown in sorties.values():
        for (_, _, end, before), (_, start, _, after) in pairwise(sorted(flown)):
            if start < end and (ids[after] is None or ids[after] != ids[before]):
                grid.refuse(
                    after,
                    first,
                    f"the meter runs backwards: {quoted(grid.cell(after, first))} is below "
                    f"{quoted(grid.cell(before, last))}, where row {grid.numbers[before]} ended. "
                    "Correct the readings or, if the meter was changed, start a new file there.",
                )
    return durations
