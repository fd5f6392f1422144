"""The due table's rows are read into where each check stands, and each aircraft's totals."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import date

from planner.errors import Refusal
from planner.ledger.checks.programme import Limit
from planner.ledger.entries import CheckBalance, Totals
from planner.model.instance import PHASE
from planner.remedies import EditSettings, SayMeaning
from planner.units import SECONDS_PER_TENTH
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, plain
from saved_tables.options import Field
from saved_tables.records.amounts import MOST_ON_AIRFRAME, Amounts, rounding, with_sign
from saved_tables.records.grid import Grid
from saved_tables.records.programme_names import read_checks
from saved_tables.structure.columns import Column
from saved_tables.values.figures import parse_landings

# Words in a header that make its hours the airframe's, and not a meter's or a month's.
_SINCE_NEW = frozenset(["total", "airframe", "ttaf", "aftt", "tsn", "ttsn", "new", "current"])
_METERS = frozenset(["hobbs", "tach"])


def read_due(grid: Grid) -> None:
    days, tails = grid.dates(grid.column("date", "day")), grid.tails()
    checks = read_checks(grid)
    totals = map(Totals, days, _or_blank(tails), _hours(grid, "total_hours"), _landings(grid))
    balances = map(
        CheckBalance,
        days,
        _or_blank(tails),
        _or_blank(checks),
        _hours(grid, "residual_hours", "hours_left", signed=True),
        grid.read(grid.column("landings_left"), with_sign(parse_landings)),
        grid.dates(grid.column("due")),
        _hours(grid, "due_at", "due_at_hours"),
        grid.read(grid.column("due_at_landings"), parse_landings),
        grid.dates(grid.column("done_on")),
        _hours(grid, "done_at", "done_at_hours"),
        grid.read(grid.column("done_at_landings"), parse_landings),
        grid.read(grid.column("phase"), _parse_phase),
        grid.reasons(),
    )
    blank = []
    for position, (total, balance) in enumerate(zip(totals, balances, strict=True)):
        if position not in grid.refused:
            for field, fault in _faults(balance, total, grid):
                grid.refuse(position, grid.layout.column(field), fault.cause, *fault.remedy)
        if position in grid.refused:
            continue
        number = grid.numbers[position]
        if _has_figures(total):
            reason = "" if balance.check else balance.reason
            grid.table.rows.append((number, replace(total, reason=reason)))
        if _says_something(balance):
            grid.table.rows.append((number, balance))
        elif balance.check:
            blank.append(position)
    if blank:
        more = f", as do {len(blank) - 1} more rows" if blank[1:] else ""
        grid.warn(blank[0], f"this gives no figure for its check{more}, so that stays as it was.")


def read_fleet_extras(grid: Grid, days: Sequence[date | None], tails: Sequence[str | None]) -> None:
    """Read a fleet table's totals and phase numbers. One that cannot be read stays unknown."""
    columns: dict[Field, Column | None] = {
        "total_hours": _airframe_hours(grid),
        "total_landings": grid.layout.column("total_landings"),
        "phase": grid.layout.column("phase"),
    }
    for field, column in columns.items():
        if column:
            grid.column(field)
    trial, hours = grid.rehearsal(), columns["total_hours"]
    rows = zip(
        days,
        tails,
        trial.read(hours, trial.duration_parser(hours, MOST_ON_AIRFRAME))
        if hours
        else [None] * len(tails),
        trial.read(columns["total_landings"], parse_landings),
        trial.read(columns["phase"], _parse_phase),
        strict=True,
    )
    for position, (day, tail, total_hours, total_landings, phase) in enumerate(rows):
        if position in grid.refused or tail is None:
            continue
        if fault := trial.faults.get(position):
            grid.warn(position, f"{fault[1]} The rest of the row was read.")
        if _has_figures(totals := Totals(day, tail, total_hours, total_landings)):
            grid.table.rows.append((grid.numbers[position], totals))
        if phase:
            balance = CheckBalance(day, tail, PHASE, phase=phase)
            grid.table.rows.append((grid.numbers[position], balance))


def _airframe_hours(grid: Grid) -> Column | None:
    """Return the column of hours since new, passing over those of a meter or a month."""
    for column in grid.layout.columns.get("total_hours", ()):
        said = set(column.heading.words)
        if column.is_told or (said & _SINCE_NEW and not said & _METERS):
            return column
    return None


def _faults(balance: CheckBalance, totals: Totals, grid: Grid) -> Iterator[tuple[Field, Refusal]]:
    """Yield each way in which a row contradicts itself or its check, with the field to blame."""
    if not balance.check:
        if _says_something(balance) or not _has_figures(totals):
            yield "check", Refusal("the row names no check.", ("Fill it in, or delete the row.",))
        return
    yield from _foreign_limits(balance, grid)
    if balance.phase and balance.check != PHASE:
        yield (
            "phase",
            Refusal(f'only the phase check has a sequence, and this is "{balance.check}".'),
        )
    if balance.done_on and balance.done_on > (balance.due or date.max):
        yield (
            "done_on",
            Refusal(f"it was last done on {balance.done_on}, after it is due.", ("Correct one.",)),
        )
    if balance.done_on and balance.done_on > (balance.day or date.max):
        yield (
            "done_on",
            Refusal(f"it was last done on {balance.done_on}, after the row's own date."),
        )
    yield from _in_hours(balance, totals)
    yield from _in_landings(balance, totals)


def _foreign_limits(balance: CheckBalance, grid: Grid) -> Iterator[tuple[Field, Refusal]]:
    """Find each figure for a limit that its check does not have."""
    check = grid.options.programme.checks.get(balance.check)
    limits: Sequence[Limit] = check.terms.limits if check else ("hours", "date")
    given: tuple[tuple[Field, Limit, object], ...] = (
        ("residual_hours", "hours", balance.hours_left),
        ("due_at", "hours", balance.due_at_hours),
        ("landings_left", "landings", balance.landings_left),
        ("due_at_landings", "landings", balance.due_at_landings),
        ("due", "date", balance.due),
    )
    for field, limit, figure in given:
        if limits and limit not in limits and figure is not None:
            ignore = SayMeaning("column", grid.layout.columns[field][0].header, "ignore")
            lack = f'planner.toml gives "{balance.check}" no limit by {limit}.'
            add = EditSettings(("checks", balance.check), "Add it there")
            remedy = add, " or empty the cell. To pass the column over, ", ignore, "."
            yield field, Refusal(lack, remedy)
    if check and check.is_life and (balance.done_on or balance.done_at_hours is not None):
        yield "done_on", Refusal(f'"{check.name}" is a life limit, which is never done.')


def _in_hours(balance: CheckBalance, totals: Totals) -> Iterator[tuple[Field, Refusal]]:
    """Yield each figure of hours in a row that does not agree with the aircraft's total."""
    total, left, due_at = totals.total_hours, balance.hours_left, balance.due_at_hours
    if total is None:
        return
    if (balance.done_at_hours or 0) > total + SECONDS_PER_TENTH:
        done_at = hours_text(balance.done_at_hours or 0)
        yield (
            "done_at",
            Refusal(f"it was last done at {done_at}, but the total is {hours_text(total)}."),
        )
    if left is not None and due_at is not None and abs(due_at - total - left) > rounding(left):
        figures = f"due at {hours_text(due_at)} with {hours_text(total)} flown"
        leaves = f"leaves {hours_text(due_at - total)}, but the row gives {hours_text(left)}"
        yield "due_at", Refusal(f"{figures} {leaves}.", ("Correct one.",))


def _in_landings(balance: CheckBalance, totals: Totals) -> Iterator[tuple[Field, Refusal]]:
    """Yield each figure of landings in a row that does not agree with the aircraft's total."""
    total, left, due_at = totals.total_landings, balance.landings_left, balance.due_at_landings
    if total is None:
        return
    if (balance.done_at_landings or 0) > total:
        done_at = f"{balance.done_at_landings} landings"
        yield (
            "done_at_landings",
            Refusal(f"it was last done at {done_at}, but the total is {total}."),
        )
    if left is not None and due_at is not None and due_at - total != left:
        figures = f"due at {due_at} landings with {total} made leaves {due_at - total}"
        yield "due_at_landings", Refusal(f"{figures}, but the row gives {left}.", ("Correct one.",))


def _hours(
    grid: Grid, field: Field, attribute: str | None = None, *, signed: bool = False
) -> Amounts:
    """Read a column of hours. It has no total to check, since its rows are different checks."""
    column = grid.column(field, attribute)
    if column is None:
        return [None] * len(grid.numbers)
    parse = grid.duration_parser(column, MOST_ON_AIRFRAME)
    return grid.read(column, with_sign(parse) if signed else parse)


def _landings(grid: Grid) -> list[int | None]:
    return grid.read(grid.column("total_landings"), parse_landings)


def _parse_phase(cell: Cell) -> int:
    text = plain(cell).removeprefix("phase").strip().removesuffix(".0")
    if text.isdecimal() and len(text) < 3 and int(text):
        return int(text)
    raise CellError("is not a phase's number in its sequence.", "Write 1 for the first.")


def _has_figures(totals: Totals) -> bool:
    return (totals.total_hours, totals.total_landings) != (None, None)


def _says_something(balance: CheckBalance) -> bool:
    """Whether a row gives any limit, date or phase number for its check."""
    dates = balance.due or balance.done_on
    return bool(balance.gives_hours or balance.gives_landings or dates or balance.phase)


def _or_blank(names: Sequence[str | None]) -> list[str]:
    return [name or "" for name in names]
