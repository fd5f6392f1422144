"""The missions table, the table of who deployed, and a fleet table's capabilities."""

from collections.abc import Sequence
from datetime import date

from planner.calendar.periods import Period
from planner.ledger.entries import Deployment, Equipment, MissionOrder, one_to_a_line
from planner.ledger.matching.names import squadron_outline
from planner.remedies import Command, Remedy
from planner.units import SECONDS_PER_TENTH, Seconds
from saved_tables.cells import Cell, CellError, plain, quoted
from saved_tables.records.amounts import read_amounts, unit_of
from saved_tables.records.grid import Grid
from saved_tables.structure.vocabulary import STAY_UNITS
from saved_tables.values.dates import looks_like_date, looks_like_period, parse_date
from saved_tables.values.figures import parse_count
from saved_tables.values.missions import parse_names, parse_stay, typeable
from saved_tables.values.names import Names, parse_text

OPEN_ENDED = frozenset(["until further notice", "further notice", "ufn", "open", "tbd", "unknown"])
_CANCELLED = frozenset(["cancelled", "canceled", "cnx"])
# A bare least stay that is above this, and outlasts its mission, is likelier days than periods.
_MOST_BARE_PERIODS = 12
_MOST_HOURS = {"month": 31 * 24, "week": 7 * 24}


def read_missions(grid: Grid) -> None:
    names, (days, last_days) = _names(grid), _spans(grid, by_period=True)
    counts = _counts(grid)
    durations = _hours(grid, counts)
    stays = _least_stays(grid, days, last_days)
    needs = grid.read(grid.column("needs"), lambda cell: parse_names(cell, grid.from_csv))
    needed = [one_to_a_line(each or ()) for each in needs]
    squadrons = _squadrons(grid)
    grid.keep(MissionOrder, days, names, last_days, counts, durations, stays, needed, squadrons)


def read_deployments(grid: Grid) -> None:
    tails, names, (days, last_days) = grid.tails(), _names(grid), _spans(grid, by_period=False)
    grid.keep(Deployment, days, tails, names, last_days)


def read_capabilities(grid: Grid, days: Sequence[date | None], tails: Sequence[str | None]) -> None:
    """A blank cell says nothing, so that it cannot wipe what is on record."""
    lists = grid.read(grid.column("capabilities"), lambda cell: parse_names(cell, grid.from_csv))
    for position, (day, tail, names) in enumerate(zip(days, tails, lists, strict=True)):
        if tail and names is not None and position not in grid.refused:
            equipment = Equipment(day, tail, one_to_a_line(names))
            grid.table.rows.append((grid.numbers[position], equipment))


def _names(grid: Grid) -> list[str | None]:
    known = Names(grid.options.missions, grid.from_csv)
    return grid.read(grid.column("mission"), lambda cell: typeable(known.spell(cell)), "mission")


def _spans(grid: Grid, *, by_period: bool) -> tuple[list[date | None], list[date | None]]:
    """First and last days. With `by_period`, a month or a week stands for the whole of it."""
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


def _counts(grid: Grid) -> list[int | None]:
    tails = Names(grid.options.tails, grid.from_csv)
    remedy: Remedy = (
        "Write how many the mission wants, or 0 to cancel it. To choose the tails, use ",
        Command("pin"),
        ".",
    )

    def parse(cell: Cell) -> int:
        try:
            count = 0 if plain(cell) in _CANCELLED else parse_count(cell)
        except CellError:
            raise CellError("is not a number of aircraft.", *remedy) from None
        if count > len(grid.options.tails) and tails.knows(parse_text(cell, grid.from_csv)):
            raise CellError("is a tail, and not a number of aircraft.", *remedy)
        return count

    return grid.read(grid.column("aircraft"), parse, "number of aircraft")


def _hours(grid: Grid, counts: Sequence[int | None]) -> list[Seconds]:
    column, length = grid.column("hours", "duration"), grid.options.period
    assert column
    if other := {"month", "week"}.intersection(column.heading.words) - {length}:
        cause = f"these are hours a {other.pop()}, but the wing plans by {length}."
        grid.refuse_column(column, cause, f"Give what each aircraft flies in a {length}.")
    durations = read_amounts(grid, column, _MOST_HOURS[length])
    grid.written_in(column, f"{unit_of(grid, column)} for each aircraft in a {length}")
    for position, (count, duration) in enumerate(zip(counts, durations, strict=True)):
        if count and (duration or 0) < SECONDS_PER_TENTH and position not in grid.refused:
            remedy = f"Write what each aircraft flies in a {length}."
            grid.refuse(position, column, "the row gives no hours.", remedy)
    return [duration or 0 for duration in durations]


def _least_stays(
    grid: Grid, days: Sequence[date | None], last_days: Sequence[date | None]
) -> list[int]:
    column, length = grid.column("least_stay", "least_periods"), grid.options.period
    if column is None:
        return [1] * len(days)
    unit = next((word for word in column.heading.words if word in STAY_UNITS), None)
    grid.written_in(column, f"{unit or length + 's'}, where a cell names no unit")
    stays = grid.read(column, lambda cell: parse_stay(cell, unit, length))
    for position, (stay, day, last) in enumerate(zip(stays, days, last_days, strict=True)):
        cell = grid.cell(position, column)
        if stay and day and not unit and stay > _MOST_BARE_PERIODS and plain(cell)[-1].isdigit():
            span = last and Period.holding(last, length).since(Period.holding(day, length)) + 1
            if not span or stay > span:
                advice = f'Write "{stay} days" or "{stay} {length}s".'
                grid.refuse(position, column, f"{quoted(cell)} may be days or {length}s.", advice)
    return [stay or 1 for stay in stays]


def _squadrons(grid: Grid) -> list[str]:
    known = Names(grid.options.squadrons, grid.from_csv, squadron_outline)

    def parse(cell: Cell) -> str:
        names = (
            [cell]
            if known.knows(parse_text(cell, grid.from_csv))
            else parse_names(cell, grid.from_csv)
        )
        return one_to_a_line(map(known.spell, names))

    return [names or "" for names in grid.read(grid.column("squadron", "squadrons"), parse)]
