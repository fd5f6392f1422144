"""The missions table and the deployments table read their names and their days alike."""

from datetime import date

from planner.calendar.periods import Period
from saved_tables.cells import Cell, plain, quoted
from saved_tables.records.grid import Grid
from saved_tables.values.dates import looks_like_date, looks_like_period, parse_date
from saved_tables.values.missions import typeable
from saved_tables.values.names import Names

OPEN_ENDED = frozenset(["until further notice", "further notice", "ufn", "open", "tbd", "unknown"])


def read_mission_names(grid: Grid) -> list[str | None]:
    known = Names(grid.options.missions, grid.from_csv)
    return grid.read(grid.column("mission"), lambda cell: typeable(known.spell(cell)), "mission")


def read_spans(grid: Grid, *, by_period: bool) -> tuple[list[date | None], list[date | None]]:
    """Read the first and last days.

    With `by_period`, a month or a week stands for the whole of it.
    """
    length = grid.options.period

    def is_period(cell: Cell) -> bool:
        return by_period and looks_like_period(cell) and not looks_like_date(cell)

    def first_day(cell: Cell) -> date:
        return grid.period(cell) if is_period(cell) else parse_date(cell, grid.date_order)

    def last_day(cell: Cell) -> date | None:
        if is_period(cell):
            return Period.holding(grid.period(cell), length).last_day
        return None if plain(cell) in OPEN_ENDED else parse_date(cell, grid.date_order)

    start, end = grid.column("from", "day"), grid.column("to", "last_day")
    is_by_period = start and any(map(is_period, grid.cells(start)))
    days = (
        grid.read(start, first_day, "first day") if is_by_period else grid.dates(start, "first day")
    )
    last_days = grid.read(end, last_day)
    for position, (day, last) in enumerate(zip(days, last_days, strict=True)):
        if end and day and last and last < day:
            cause = f"{quoted(grid.cell(position, end))} is before the first day, {day}."
            grid.refuse(position, end, cause, "Correct one of them.")
    return days, last_days
