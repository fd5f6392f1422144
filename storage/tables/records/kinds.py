"""The rules of each kind of table that can be checked without knowing the wing."""

from collections.abc import Callable, Hashable, Iterable
from datetime import date

from planner.ledger.entries import Balance, Capacity, Downtime, Requirement, Work
from planner.ledger.periods import Period
from storage.tables.cells import Cell, CellError, is_blank, plain, quoted, words
from storage.tables.records.amounts import Amounts, check_sum, read_amounts
from storage.tables.records.flights import read_flights
from storage.tables.records.grid import Grid
from storage.tables.structure.headers import parse_heading
from storage.tables.structure.layout import Column
from storage.tables.structure.vocabulary import EVENTS, TOTALS
from storage.tables.table import Kind
from storage.tables.values.dates import parse_date
from storage.tables.values.figures import parse_count

# Hours past these are a slip, such as a date or a serial number in the wrong column.
_MOST_PER_AIRCRAFT = 20_000
_MOST_PER_PERIOD = 200_000
_OPEN_ENDED = frozenset(["until further notice", "further notice", "ufn", "open", "tbd", "unknown"])


def read_fleet(grid: Grid) -> None:
    tails, squadrons = grid.tails(), grid.squadrons()
    columns = grid.column("residual_hours"), grid.column("residual_work")
    hours, work = (read_amounts(grid, column, _MOST_PER_AIRCRAFT) for column in columns)
    days, due = grid.dates(grid.column("date", "day")), grid.dates(grid.column("due"))
    for position, residuals in enumerate(zip(hours, work, strict=True)):
        # Zero hours alone is an aircraft that has just run out, with a whole check to do.
        if all(residuals):
            cause = "the aircraft has both residual hours and residual work."
        elif not any(residuals) and residuals != (0, None) and position not in grid.refused:
            cause = "the aircraft has neither residual hours nor residual work."
        else:
            continue
        advice = "Give its hours if it is available, or its work if it is in a check."
        grid.refuse(position, columns[0] or columns[1], f"{cause} {advice}")
    keys = [(tail, day) if tail else None for tail, day in zip(tails, days, strict=True)]
    _refuse_repeats(grid, keys, grid.layout.columns["tail"][0], "is listed twice")
    grid.keep(Balance, days, tails, squadrons, _or_zero(hours), _or_zero(work), due, grid.reasons())


def read_work(grid: Grid) -> None:
    days, tails = grid.dates(grid.column("date", "day"), "date"), grid.tails()
    worked = grid.column("work_hours", "duration") or grid.column("hours", "duration")
    durations = read_amounts(grid, worked, _MOST_PER_AIRCRAFT)
    event = grid.column("event")
    events = grid.read(event, _parse_event)
    idle = (position for position, duration in enumerate(durations) if duration is None)
    for position in grid.blanks(list(filter(None, (worked, event))), idle):
        cause = "the row has neither work hours nor an event. Fill one in, or delete the row."
        grid.refuse(position, worked or event, cause)
    grid.keep(Work, days, tails, _or_zero(durations), events)


def read_downtime(grid: Grid) -> None:
    def parse_end(cell: Cell) -> date | None:
        return None if plain(cell) in _OPEN_ENDED else parse_date(cell, grid.date_order)

    tails, days = grid.tails(), grid.dates(grid.column("from", "day"), "date")
    end = grid.column("to", "last_day")
    last_days = grid.read(end, parse_end)
    for position, (day, last_day) in enumerate(zip(days, last_days, strict=True)):
        if end and day and last_day and last_day < day:
            cause = f"is before the first day, {day}. Correct one of them."
            grid.refuse(position, end, f"{quoted(grid.cell(position, end))} {cause}")
    grid.keep(Downtime, days, tails, last_days, grid.reasons())


def read_station(grid: Grid) -> None:
    days, durations = _hours_by_period(grid, ["station"] * len(grid.numbers))
    grid.keep(Capacity, days, durations, grid.read(grid.column("docks"), parse_count))


def read_requirements(grid: Grid) -> None:
    squadrons = grid.squadrons()
    if grid.layout.periods:
        _read_column_per_period(grid, squadrons)
    else:
        days, durations = _hours_by_period(grid, squadrons)
        grid.keep(Requirement, days, squadrons, durations)


def _hours_by_period(grid: Grid, owners: list[str | None]) -> tuple[list[date | None], Amounts]:
    column = grid.column("period", "day")
    days = grid.read(column, grid.period, "period")
    keys = [
        (owner, Period.holding(day, grid.options.period)) if owner and day else None
        for owner, day in zip(owners, days, strict=True)
    ]
    repeated = f"gives a second figure for the same {grid.options.period}"
    _refuse_repeats(grid, keys, grid.layout.columns["period"][0], repeated)
    return days, read_amounts(grid, grid.column("hours", "duration"), _MOST_PER_PERIOD, "hours")


def _read_column_per_period(grid: Grid, squadrons: list[str | None]) -> None:
    """A blank cell gives no figure for its period."""
    _refuse_repeats(grid, squadrons, grid.layout.columns["squadron"][0], "is listed twice")
    amounts = {
        column: read_amounts(grid, column, _MOST_PER_PERIOD) for column in grid.layout.periods
    }
    days = _period_headers(grid)
    totals = [
        Column(index, str(cell), parse_heading(cell))
        for index, cell in enumerate(grid.layout.headers)
        if "".join(words(cell)).removesuffix("hours") in TOTALS
    ]
    for position, (number, squadron) in enumerate(zip(grid.numbers, squadrons, strict=True)):
        if squadron is None or position in grid.refused:
            continue
        figures = {column: amounts[column][position] for column in amounts}
        grid.table.rows += [
            (number, Requirement(days[column], squadron, duration))
            for column, duration in figures.items()
            if column in days and duration is not None
        ]
        if len(totals) == 1 and not is_blank(cell := grid.cell(position, totals[0])):
            check_sum(grid, number, totals[0], cell, [sum(filter(None, figures.values()))])


def _period_headers(grid: Grid) -> dict[Column, date]:
    days: dict[Column, date] = {}
    seen: dict[Period, Column] = {}
    for column in grid.layout.periods:
        try:
            day = grid.period(grid.layout.headers[column.index])
            first = seen.setdefault(Period.holding(day, grid.options.period), column)
            if first is not column:
                raise CellError(f'is the same {grid.options.period} as "{first.header}". Keep one.')
            days[column] = day
        except CellError as error:
            cause = f'"{column.header}" {error}'
            grid.table.refuse_cell(grid.block.header_row, column.header, cause)
    return days


def _refuse_repeats(grid: Grid, keys: Iterable[Hashable], column: Column, cause: str) -> None:
    firsts: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        first = firsts.setdefault(key, position)
        if key is not None and first != position:
            cell = quoted(grid.cell(position, column))
            advice = f"Keep either this row or row {grid.numbers[first]}."
            grid.refuse(position, column, f"{cell} {cause}. {advice}")


def _parse_event(cell: Cell) -> str:
    if event := EVENTS.get(plain(cell)):
        return event
    raise CellError('is not an event. Write "inducted" or "released", or leave it empty.')


def _or_zero(amounts: Amounts) -> list[int]:
    return [amount or 0 for amount in amounts]


READERS: dict[Kind, Callable[[Grid], None]] = {
    "fleet": read_fleet,
    "requirements": read_requirements,
    "station": read_station,
    "flights": read_flights,
    "work": read_work,
    "downtime": read_downtime,
}
