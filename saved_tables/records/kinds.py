"""The rules of each kind of table that can be checked without knowing the wing."""

from collections.abc import Callable, Hashable, Iterable
from datetime import date

from planner.calendar.periods import Period
from planner.ledger.entries import Balance, Capacity, Downtime, Requirement, Work
from planner.model.instance import PHASE
from planner.remedies import Remedy, SayMeaning
from planner.units import SECONDS_PER_HOUR
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, is_blank, plain, quoted, words
from saved_tables.records.amounts import (
    MOST_ON_AIRFRAME,
    MOST_PER_AIRCRAFT,
    Amounts,
    check_sum,
    read_amounts,
    rounding,
    unit_of,
)
from saved_tables.records.due import read_due, read_fleet_extras
from saved_tables.records.flights import read_flights
from saved_tables.records.grid import Grid
from saved_tables.records.missions import (
    OPEN_ENDED,
    read_capabilities,
    read_deployments,
    read_missions,
)
from saved_tables.records.programme_names import read_checks, read_stations
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.layout import Column
from saved_tables.structure.vocabulary import DONE, EVENTS, TOTALS
from saved_tables.table import Kind
from saved_tables.values.dates import parse_date
from saved_tables.values.figures import parse_count

# Hours past this are a slip, such as a date or a serial number in the wrong column.
_MOST_PER_PERIOD = 200_000


def read_fleet(grid: Grid) -> None:
    tails, squadrons = grid.tails(), grid.squadrons()
    columns = grid.column("residual_hours"), grid.column("residual_work")
    # Below zero, the aircraft is overflown.
    hours = read_amounts(grid, columns[0], MOST_PER_AIRCRAFT, signed=True)
    work = read_amounts(grid, columns[1], MOST_PER_AIRCRAFT)
    if {"total_hours", "due_at"} <= grid.layout.columns.keys():
        hours = _hours_to_due_at(grid, hours, work)
    days, due = grid.dates(grid.column("date", "day")), grid.dates(grid.column("due"))
    for position, residuals in enumerate(zip(hours, work, strict=True)):
        # Zero hours alone is an aircraft that has just run out, with a whole check to do.
        if all(residuals) and min(filter(None, residuals)) > 0:
            cause = "the aircraft has both residual hours and residual work."
        elif not any(residuals) and residuals != (0, None) and position not in grid.refused:
            cause = "the aircraft has neither residual hours nor residual work."
        else:
            continue
        advice = "Give its hours if it is available, or its work if it is in a check."
        grid.refuse(
            position, columns[0] or columns[1] or grid.layout.column("due_at"), cause, advice
        )
    keys = [(tail, day) if tail else None for tail, day in zip(tails, days, strict=True)]
    _refuse_repeats(grid, keys, grid.layout.columns["tail"][0], "is listed twice")
    grid.keep(Balance, days, tails, squadrons, _or_zero(hours), _or_zero(work), due, grid.reasons())
    read_fleet_extras(grid, days, tails)
    read_capabilities(grid, days, tails)


def _hours_to_due_at(grid: Grid, stated: Amounts, work: Amounts) -> Amounts:
    """The total that a check is due at, less the airframe's. Stated hours must agree with that."""
    columns = grid.column("total_hours"), grid.column("due_at")
    has_stated = "residual_hours" in grid.layout.columns
    # Beside stated hours they are only a test, which a cell that cannot be read sits out.
    reader = grid.rehearsal() if has_stated else grid
    totals, limits = (
        reader.read(c, grid.duration_parser(c, MOST_ON_AIRFRAME)) if c else [] for c in columns
    )
    hours = list(stated)
    for position, (total, limit) in enumerate(zip(totals, limits, strict=True)):
        if total is None or limit is None or work[position]:
            continue
        left, said = limit - total, stated[position]
        sum_text = f"due at {hours_text(limit)} with {hours_text(total)} flown"
        if abs(left) > MOST_PER_AIRCRAFT * SECONDS_PER_HOUR or (said is None and -left > limit):
            grid.refuse(
                position,
                columns[1],
                f"{sum_text} is impossible.",
                "Give the airframe's total at which it is due.",
            )
        elif said is None:
            hours[position] = left
        elif columns[1] and abs(max(left, min(said, 0)) - said) > rounding(said):
            grid.refuse(
                position,
                columns[1],
                f"{sum_text} leaves {hours_text(left)}, but the row gives {hours_text(said)}.",
                "Correct one or, if this is another check, ",
                SayMeaning("column", columns[1].header, "ignore"),
                ".",
            )
    return hours


def read_work(grid: Grid) -> None:
    days, tails = grid.dates(grid.column("date", "day"), "date"), grid.tails()
    worked = grid.column("work_hours", "duration") or grid.column("hours", "duration")
    durations = read_amounts(grid, worked, MOST_PER_AIRCRAFT)
    event = grid.column("event")
    events = grid.read(event, _parse_event)
    idle = (position for position, duration in enumerate(durations) if duration is None)
    for position in grid.blanks(list(filter(None, (worked, event))), idle):
        grid.refuse(
            position,
            worked or event,
            "the row has neither work hours nor an event.",
            "Fill one in, or delete the row.",
        )
    grid.keep(Work, days, tails, _or_zero(durations), events, _checks_worked_on(grid, events))


def _checks_worked_on(grid: Grid, events: list[str | None]) -> list[str | None]:
    """The check that each row of work names, with None for the phase check."""
    programme = grid.options.programme
    if not (programme.checks or "done" in events):
        return [None] * len(events)
    names = read_checks(grid)
    for position, (name, event) in enumerate(zip(names, events, strict=True)):
        check = programme.checks.get(name or PHASE)
        if position in grid.refused:
            continue
        remedy: Remedy = ()
        if event == "done" and name is None:
            cause = "the row does not say which check was done."
            remedy = ('Name it, in a column "check".',)
        elif check and check.is_life:
            cause = f'"{name}" is a life limit, which is never done.'
        elif check and check.is_on_the_line and event in ("inducted", "released"):
            cause = f'"{name}" is done on the line, so its event is "done".'
        else:
            continue
        grid.refuse(position, grid.layout.column("check"), cause, *remedy)
    return [None if name == PHASE else name for name in names]


def read_downtime(grid: Grid) -> None:
    def parse_end(cell: Cell) -> date | None:
        return None if plain(cell) in OPEN_ENDED else parse_date(cell, grid.date_order)

    tails, days = grid.tails(), grid.dates(grid.column("from", "day"), "date")
    end = grid.column("to", "last_day")
    last_days = grid.read(end, parse_end)
    for position, (day, last_day) in enumerate(zip(days, last_days, strict=True)):
        if end and day and last_day and last_day < day:
            cause = f"{quoted(grid.cell(position, end))} is before the first day, {day}."
            grid.refuse(position, end, cause, "Correct one of them.")
    grid.keep(Downtime, days, tails, last_days, grid.reasons())


def read_station(grid: Grid) -> None:
    stations = read_stations(grid)
    owners = [None if at in grid.refused else f"station {s or ''}" for at, s in enumerate(stations)]
    days = _periods(grid, owners)
    hours = grid.column("hours", "duration")
    # A station that does no phase checks has only docks.
    working = {None, *grid.options.programme.squadron_stations.values()}
    is_all_work = bool(hours) and working.issuperset(stations)
    durations = read_amounts(grid, hours, _MOST_PER_PERIOD, "hours" if is_all_work else "")
    for position, (station, duration) in enumerate(zip(stations, durations, strict=True)):
        if duration is None and station in working and position not in grid.refused:
            cause = "the row gives no hours, which a station that does phase checks needs."
            grid.refuse(position, hours, cause)
    docks, closed = (grid.read(grid.column(n), parse_count) for n in ("docks", "closed_docks"))
    grid.keep(Capacity, days, _or_zero(durations), docks, closed, stations)


def read_requirements(grid: Grid) -> None:
    squadrons = grid.squadrons()
    if grid.layout.periods:
        _read_column_per_period(grid, squadrons)
    else:
        days = _periods(grid, squadrons)
        durations = read_amounts(grid, grid.column("hours", "duration"), _MOST_PER_PERIOD, "hours")
        grid.keep(Requirement, days, squadrons, durations)


def _periods(grid: Grid, owners: list[str | None]) -> list[date | None]:
    column = grid.column("period", "day")
    days = grid.read(column, grid.period, "period")
    keys = [
        (owner, Period.holding(day, grid.options.period)) if owner and day else None
        for owner, day in zip(owners, days, strict=True)
    ]
    repeated = f"gives a second figure for the same {grid.options.period}"
    _refuse_repeats(grid, keys, grid.layout.columns["period"][0], repeated)
    return days


def _read_column_per_period(grid: Grid, squadrons: list[str | None]) -> None:
    """Read a table with a column for each period, skipping blank cells."""
    _refuse_repeats(grid, squadrons, grid.layout.columns["squadron"][0], "is listed twice")
    amounts = {
        column: read_amounts(grid, column, _MOST_PER_PERIOD) for column in grid.layout.periods
    }
    for column in grid.layout.periods:
        grid.use(column, "hours", unit=unit_of(grid, column))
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
                raise CellError(
                    f'is the same {grid.options.period} as "{first.header}".', "Keep one."
                )
            days[column] = day
        except CellError as error:
            fault = error.about(f'"{column.header}"')
            grid.table.refuse_cell(grid.block.header_row, column.header, fault.cause, *fault.remedy)
    return days


def _refuse_repeats(grid: Grid, keys: Iterable[Hashable], column: Column, cause: str) -> None:
    firsts: dict[Hashable, int] = {}
    for position, key in enumerate(keys):
        first = firsts.setdefault(key, position)
        if key is not None and first != position:
            cell = quoted(grid.cell(position, column))
            advice = f"Keep either this row or row {grid.numbers[first]}."
            grid.refuse(position, column, f"{cell} {cause}.", advice)


def _parse_event(cell: Cell) -> str:
    if event := EVENTS.get(plain(cell)):
        return event
    if plain(cell) in DONE:
        return "done"
    raise CellError(
        "is not an event.", 'Write "inducted", "released" or "done", or leave it empty.'
    )


def _or_zero(amounts: Amounts) -> list[int]:
    return [amount or 0 for amount in amounts]


READERS: dict[Kind, Callable[[Grid], None]] = {
    "fleet": read_fleet,
    "requirements": read_requirements,
    "station": read_station,
    "flights": read_flights,
    "work": read_work,
    "downtime": read_downtime,
    "due": read_due,
    "missions": read_missions,
    "deployments": read_deployments,
}
