"""The due table's rows are read into where each check stands, and each aircraft's totals."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from planner.ledger.checks.programme import NamedCheck
from planner.model.instance import PHASE
from planner.units import to_tenths
from saved_tables.new_check import NewCheck, one_of_each
from saved_tables.records.due_limits import ListedBalance, RowLimits
from saved_tables.records.due_rows import DueRow, read_due_rows
from saved_tables.records.grid import Grid
from saved_tables.records.new_checks import settle_new_checks, terms_of, widened_checks
from saved_tables.structure.due_columns import BOARD

# The attributes that state each limit, the most telling first.
_LIMITS = (
    ("hours_left", "due_at_hours", "done_at_hours"),
    ("landings_left", "due_at_landings", "done_at_landings"),
    ("due", "days_left", "months_left", "done_on"),
    ("phase",),
)
_ATTRIBUTES = tuple(name for limit in _LIMITS for name in limit)


class _Stated(NamedTuple):
    row: DueRow
    balance: ListedBalance


def read_due(grid: Grid) -> None:
    rows, checks = read_due_rows(grid), grid.options.programme.checks
    unknown = [row for row in rows if row.check not in ("", PHASE, *checks)]
    passed_over = settle_new_checks(grid, unknown)
    grid.table.new_checks += one_of_each(widened_checks(grid, rows))
    left_out = {row.position for row in unknown}
    writes_zeros = any(name.startswith("interval_") for name in grid.layout.columns)
    stated, blank = [], []
    for row in (row for row in rows if row.position not in left_out):
        limits = RowLimits(row, checks.get(row.check), writes_zeros=writes_zeros)
        totals, balance = limits.totals(), limits.balance()
        has_totals = (totals.total_hours, totals.total_landings) != (None, None)
        if not row.check and (_says_something(balance) or not has_totals):
            column = grid.layout.column("check")
            grid.refuse(
                row.position, column, "the row names no check.", "Fill it in, or delete the row."
            )
        for column, fault in limits.faults if row.check else ():
            grid.refuse(row.position, column, fault.cause, *fault.remedy)
        if row.position in grid.refused:
            continue
        if has_totals:
            grid.table.rows.append((grid.numbers[row.position], totals))
        if _says_something(balance):
            stated.append(_Stated(row, balance))
        elif row.check and BOARD not in grid.layout.columns:
            blank.append(row)
    for row, balance in _one_for_each_check(grid, stated):
        number = grid.numbers[row.position]
        grid.table.rows.append((number, balance.as_entry()))
        if balance.day is None and balance.time_left:
            grid.table.time_left[number, balance.check] = balance.time_left
    grid.table.rows.sort(key=lambda numbered: numbered[0])
    _warn(grid, blank, "this gives no figure for its check{more}, so that stays as it was.")
    uncounted = [row for row in rows if "other" in row.figures.dimensions("left", "due")]
    _warn(
        grid, uncounted, "this has a limit in something that no log counts{more}. Watch it by hand."
    )
    by_month = [
        row
        for row in rows
        if ("due" if "due" in row.figures.dates else "done") in row.figures.by_month
        if row.check in checks and not checks[row.check].terms.month_end
    ]
    _warn(grid, by_month, "this gives a month and no day{more}, so its first day was taken.")
    _warn_of_other_intervals(grid, rows)
    grid.set_aside(passed_over)


def _one_for_each_check(grid: Grid, stated: Sequence[_Stated]) -> Iterator[_Stated]:
    """Join the rows that give one check's several limits. Rows that disagree are left apart."""
    groups = defaultdict(list)
    for each in stated:
        balance = each.balance
        groups[balance.tail, balance.serial, balance.check, balance.day].append(each)
    several = []
    for first, *others in groups.values():
        joined, apart = first.balance, []
        for other in others:
            if together := _together(joined, other.balance):
                joined = together
            elif other.row.marks != first.row.marks and (sooner := _sooner(joined, other.balance)):
                joined = sooner
                several.append(other.row)
            else:
                apart.append(other)
        yield from (first._replace(balance=joined), *apart)
    _warn(
        grid,
        several,
        "this lists its check again, for another part of the aircraft{more}. Only the soonest "
        "limits were kept, so put the parts on record to follow each.",
    )


def _together(one: ListedBalance, other: ListedBalance) -> ListedBalance | None:
    """Return a balance with the figures of two, or None if they differ in any."""
    given = {name: figure for name in _ATTRIBUTES if (figure := getattr(other, name)) is not None}
    agree = all(getattr(one, name) in (None, figure) for name, figure in given.items())
    return replace(one, **given) if agree else None


def _sooner(one: ListedBalance, other: ListedBalance) -> ListedBalance | None:
    """Return a balance with the sooner of each limit, or None if two cannot be compared."""
    for limit in _LIMITS:
        pairs = [(getattr(one, name), getattr(other, name)) for name in limit]
        compared = next((pair for pair in pairs if None not in pair), None)
        is_ones, is_others = (any(pair[at] is not None for pair in pairs) for at in (0, 1))
        if is_ones and is_others and compared is None:
            return None
        if not is_ones or (compared and compared[1] < compared[0]):
            one = replace(one, **{name: getattr(other, name) for name in limit})
    return one


def _warn_of_other_intervals(grid: Grid, rows: Sequence[DueRow]) -> None:
    """Warn, once for each check, of an interval that is not the one in the settings."""
    told = set()
    for row in (row for row in rows if row.figures.dimensions("interval")):
        check, terms = grid.options.programme.checks.get(row.check), terms_of(row)
        is_said = "interval" not in row.figures.assumed
        if check and is_said and row.check not in told and _differs(check, terms):
            told.add(row.check)
            listed = NewCheck(row.check, {k: v for k, v in terms.items() if "_" not in k}).when
            grid.warn(
                row.position,
                f'the list has "{row.check}" {listed}, but the settings do not. Theirs counts from '
                "when it is next done.",
            )


def _differs(check: NamedCheck, listed: dict[str, float]) -> bool:
    """Whether a check's interval in hours, landings, days or months is not the one listed."""
    terms = check.terms
    own = {
        "hours": terms.hours,
        "landings": terms.landings,
        "days": terms.days,
        "months": terms.months,
    }
    given = listed | ({"hours": to_tenths(listed["hours"])} if "hours" in listed else {})
    return any(interval and given.get(key, interval) != interval for key, interval in own.items())


def _warn(grid: Grid, rows: Sequence[DueRow], text: str) -> None:
    """Warn of the first of some rows. `text` has a place for how many {more} there are."""
    if rows:
        more = f", as do {len(rows) - 1} more rows" if rows[1:] else ""
        grid.warn(rows[0].position, text.format(more=more))


def _says_something(balance: ListedBalance) -> bool:
    """Whether a row gives any limit, date or phase number for its check."""
    return any(getattr(balance, name) is not None for name in _ATTRIBUTES)
