"""The rows of a tasking are read here, each for a date or for some days of the week."""

import re
from datetime import date

from planner.calendar.workdays import WEEKDAYS
from planner.ledger.entries import TaskedGo, one_to_a_line
from planner.remedies import SayMeaning
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.cells import Cell, CellError, plain, quoted
from saved_tables.records.amounts import read_amounts
from saved_tables.records.grid import Grid
from saved_tables.structure.columns import Column
from saved_tables.values.clock import parse_moment
from saved_tables.values.dates import parse_date
from saved_tables.values.figures import parse_count
from saved_tables.values.missions import parse_names, typeable
from saved_tables.values.names import parse_name

_DAY_NAMES = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
_GROUPS = {"daily": "mon-sun", "every day": "mon-sun", "weekdays": "mon-fri", "weekends": "sat-sun"}
_MOST_AIRCRAFT = 200
_SHORTEST: Seconds = 60


def read_tasking(grid: Grid) -> None:
    """Make an entry for each dated row, and one for each weekday of a row of the pattern."""
    if "name" not in grid.layout.columns:
        cause = "this looks like a tasking table, but has no column for the name of each go."
        remedy = (
            "Add it or, if it is there under another name, ",
            SayMeaning("column", None, "name"),
        )
        grid.table.refuse_cell(grid.block.header_row, None, cause, *remedy, ".")
        return
    whens, squadrons = _read_days(grid), grid.squadrons()
    names = grid.read(
        grid.column("name"), lambda cell: typeable(parse_name(cell, grid.from_csv)), "name"
    )
    starts = grid.read(_start_column(grid), lambda cell: _parse_start(cell, grid), "start")
    hours = grid.column("hours", "duration")
    durations = read_amounts(grid, hours, 24)
    counts = grid.read(grid.column("aircraft"), _parse_aircraft)
    landings = grid.read(grid.column("landings"), _parse_from_one)
    needs = grid.read(grid.column("needs"), lambda cell: parse_names(cell, grid.from_csv))
    priorities = grid.read(grid.column("priority"), _parse_from_one)
    for at, number in enumerate(grid.numbers):
        count = 1 if (given := counts[at]) is None else given
        if count and (durations[at] or 0) < _SHORTEST and at not in grid.refused:
            grid.refuse(at, hours, "the row gives no hours.", "Write what each aircraft flies.")
        for day, weekday in () if at in grid.refused else whens[at]:
            row = TaskedGo(
                day=day,
                squadron=squadrons[at] or "",
                name=names[at] or "",
                takeoff=starts[at] or 0,
                duration=durations[at] or 0,
                aircraft=count,
                landings=landings[at] or 1,
                needs=one_to_a_line(needs[at] or ()),
                priority=priorities[at] or 1,
                weekday=weekday,
            )
            grid.table.rows.append((number, row))


def parse_weekdays(cell: Cell) -> list[int]:
    """Read days of the week, such as "Mon", "Mon-Fri" or "Tue; Thu". Monday is 0."""
    text = _GROUPS.get(plain(cell), plain(cell))
    found: list[int] = []
    for part in re.split(r"[,;/&+ ]+", re.sub(r" *(?:[-–]| to ) *", "-", text)):
        ends = [_weekday(word) for word in part.split("-", 1)]
        found += [(ends[0] + step) % 7 for step in range((ends[-1] - ends[0]) % 7 + 1)]
    return sorted(set(found))


def _weekday(word: str) -> int:
    stem = word.removesuffix(".").removesuffix("s")
    for number, name in enumerate(_DAY_NAMES):
        if len(stem) > 1 and name.startswith(stem):
            return number
    raise CellError("is not a day of the week.", 'Write one such as "Mon", or "Mon-Fri".')


def _is_weekdays(cell: Cell) -> bool:
    try:
        return bool(parse_weekdays(cell))
    except CellError:
        return False


def _read_days(grid: Grid) -> list[list[tuple[date, int | None]]]:
    """Read each row's date, or else its weekdays. A column such as "Day" may hold either."""
    dated, weekly = grid.column("date", "day"), grid.column("weekday")
    is_mixed = bool(dated and any(_is_weekdays(cell) for cell in set(grid.cells(dated))))

    def date_if_any(cell: Cell) -> date | None:
        return None if _is_weekdays(cell) else parse_date(cell, grid.date_order)

    days = grid.read(dated, date_if_any) if is_mixed else grid.dates(dated)
    patterns = grid.read(weekly, parse_weekdays)
    whens: list[list[tuple[date, int | None]]] = []
    for at, (day, pattern) in enumerate(zip(days, patterns, strict=True)):
        if dated and is_mixed and _is_weekdays(cell := grid.cell(at, dated)):
            pattern = parse_weekdays(cell)
        if day and weekly and pattern and day.weekday() not in pattern:
            cause = f"{quoted(grid.cell(at, weekly))} is not {day}, a {WEEKDAYS[day.weekday()]}."
            grid.refuse(at, weekly, cause, "Correct one of them.")
        elif not (day or pattern or at in grid.refused):
            grid.refuse(at, dated or weekly, "the row gives no day.", "Give a date or a weekday.")
        whens.append([(day, None)] if day else [(date.min, each) for each in pattern or ()])
    return whens


def _start_column(grid: Grid) -> Column | None:
    """Return the column of starts, and refuse one whose header says that they are in UTC."""
    column = grid.column("start", "takeoff")
    is_in_utc = column and re.search(r"(?i)\b(?:z|zulu|utc|gmt)\b", column.header)
    if column and is_in_utc and not _keeps_utc(grid):
        grid.refuse_column(column, "these times are in UTC.", "Give the wing's own time.")
    return column


def _keeps_utc(grid: Grid) -> bool:
    return str(grid.options.wing_zone) in ("UTC", "Etc/UTC")


def _parse_start(cell: Cell, grid: Grid) -> Seconds:
    moment = parse_moment(cell, grid.date_order)
    is_own_zone = moment.utc_offset == 0 and _keeps_utc(grid)
    if moment.utc_offset is not None and not is_own_zone:
        raise CellError("names a time zone.", "Give the wing's own time, such as 08:30.")
    if moment.time >= 24 * SECONDS_PER_HOUR:
        raise CellError("is the end of the day.", "Write 00:00, under the next day.")
    return moment.time - moment.time % 60


def _parse_aircraft(cell: Cell) -> int:
    remedy = f"Write how many fly it, up to {_MOST_AIRCRAFT}, or 0 to cancel it."
    try:
        count = parse_count(cell)
    except CellError:
        raise CellError("is not a number of aircraft.", remedy) from None
    if count > _MOST_AIRCRAFT:
        raise CellError("is too many aircraft.", remedy)
    return count


def _parse_from_one(cell: Cell) -> int:
    if re.fullmatch(r"0*[1-9]\d{0,2}(?:[.,]0{1,2})?", plain(cell)):
        return parse_count(cell)
    raise CellError("is not a whole number from 1 to 999.", "Correct it, or leave it empty for 1.")
