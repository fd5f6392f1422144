"""A due list's rows for checks that the settings lack are offered as new checks, or passed over."""

from collections.abc import Iterator, Sequence

from planner.errors import Refusal
from planner.model.instance import PHASE
from planner.remedies import InTerminal, Option, Remedy, SayMeaning
from planner.units import SECONDS_PER_TENTH
from planner.words import did_you_mean, some
from saved_tables.cells import quoted, words
from saved_tables.new_check import NewCheck, one_of_each
from saved_tables.records.due_rows import DueRow
from saved_tables.records.grid import Grid
from saved_tables.structure.limit_headers import FIGURES, Side
from saved_tables.structure.vocabulary import TOTALS
from saved_tables.values.quantities import Dimension

_KEYS: dict[Dimension, str] = {
    "hours": "hours",
    "cycles": "landings",
    "landings": "landings",
    "days": "days",
    "months": "months",
}
_SHORTEST_MONTH = 28
_LIMITS = ("left", "due", "interval")


def settle_new_checks(grid: Grid, rows: Sequence[DueRow]) -> dict[int, str]:
    """Refuse the rows of unknown checks with an offer to add them. Return those to pass over."""
    if grid.options.skip_new_checks and not grid.options.add_checks:
        return dict.fromkeys((row.position for row in rows), "checks that the wing does not have")
    over = {row.position: "nothing that falls due" for row in rows if _is_over(grid, row)}
    wanted = [row for row in rows if row.position not in over and _is_clear(grid, row)]
    checks = one_of_each(_new_check(grid, row) for row in wanted)
    if checks:
        grid.table.new_checks = checks
        refusal = _offer(checks, grid)
        grid.refuse(wanted[0].position, grid.layout.column("check"), refusal.cause, *refusal.remedy)
    return over


def terms_of(row: DueRow) -> dict[str, float]:
    """Return the intervals and the tolerances that a row gives, as the settings have them."""
    counts, terms = row.figures.counts, dict[str, float]()
    for dimension, key in _KEYS.items():
        interval = counts.get(("interval", dimension))
        if not interval and row.recurs and not row.figures.dimensions("interval"):
            interval = _from_done_to_due(row, dimension)
        tolerance = counts.get(("tolerance", dimension), 0)
        if dimension == "months":
            terms |= {key: interval} if interval else {}
            terms |= {"tolerance_days": tolerance * _SHORTEST_MONTH} if tolerance else {}
            continue
        for name, count in (key, interval or 0), (f"tolerance_{key}", tolerance):
            if amount := _in_hours(count) if dimension == "hours" else count:
                terms[name] = amount
    return terms


def _in_hours(seconds: int) -> float:
    """Round a duration down to tenths of an hour, and give whole hours as a whole number."""
    tenths = seconds // SECONDS_PER_TENTH
    return tenths / 10 if tenths % 10 else tenths // 10


def _from_done_to_due(row: DueRow, dimension: Dimension) -> int | None:
    """Return the interval of a check that is said to recur, from when it was done and is due."""
    counts, dates = row.figures.counts, row.figures.dates
    if dimension in ("days", "months") and {"done", "due"} <= dates.keys():
        done, due = dates["done"], dates["due"]
        months = 12 * (due.year - done.year) + due.month - done.month
        if (dimension == "months") != (due.day == done.day):
            return None
        return max(0, months if dimension == "months" else (due - done).days)
    done_at, due_at = counts.get(("done", dimension)), counts.get(("due", dimension))
    return None if done_at is None or not due_at else max(0, due_at - done_at)


def _is_over(grid: Grid, row: DueRow) -> bool:
    """Whether a row is of something that was done once, or has no limit, in a list of limits."""
    figures = row.figures
    if TOTALS.issuperset(words(row.check)):
        return True
    if figures.dimensions("left", "due", "interval") - {"other"} or "due" in figures.dates:
        return False
    if row.recurs is False or figures.dimensions("left", "due") == {"other"}:
        return True
    sides = {FIGURES[name][0] for name in grid.layout.columns if name in FIGURES}
    is_due_now = figures.gives_a_limit and "interval" not in sides
    if row.recurs or is_due_now or figures.bad_interval or sides <= {"done", "total", "own"}:
        return False
    # Directives have numbers that all look alike, so only words can be a slip for another.
    is_slip = row.check[:1].isalpha() and did_you_mean(row.check, grid.options.programme.checks)
    return not is_slip


def _is_clear(grid: Grid, row: DueRow) -> bool:
    """Whether a row says what its figures count. If not it is refused, as no setting can say."""
    figures = row.figures
    if figures.bad_interval:
        column, fault = figures.bad_interval
        grid.refuse(row.position, column, fault.cause, "Write one such as 100 h or 12 months.")
        return False
    named = {
        key[1]
        for key, count in figures.counts.items()
        if count and key[0] in _LIMITS and key[0] not in figures.assumed
    }
    by_date = "due" in figures.dates or named - {"hours"}
    sides: tuple[Side, ...] = ("interval", "left")
    for side in sides:
        slot = figures.slots.get((side, "hours"))
        is_borne_out = "hours" in named or ("due", "hours") in figures.counts
        if slot and side in figures.assumed and (by_date or not is_borne_out):
            grid.refuse(
                row.position,
                slot.column,
                f"nothing says what {quoted(grid.cell(row.position, slot.column))} counts, and "
                f'"{row.check}" is not a check of this wing.',
                "Write its unit beside it or, if all such figures are hours, ",
                SayMeaning("unit", slot.column.header, "hours"),
                ".",
            )
            return False
    return True


def _new_check(grid: Grid, row: DueRow) -> NewCheck:
    """Describe a row's check, which is for its aircraft's squadron, since types differ."""
    options = grid.options
    part = options.serials.get(row.serial) if row.serial else None
    everyone, own = frozenset(options.squadron_of.values()), options.squadron_of.get(row.tail)
    squadrons = frozenset([own]) if own else everyone
    return NewCheck(row.check, terms_of(row), part, squadrons=squadrons, of_the_wing=everyone)


def widened_checks(grid: Grid, rows: Sequence[DueRow]) -> Iterator[NewCheck]:
    """Yield each of the wing's checks that a row gives to a squadron which it is not yet for."""
    for row in rows:
        check = grid.options.programme.checks.get(row.check)
        squadron = grid.options.squadron_of.get(row.tail)
        if check and squadron and not check.applies_to(squadron):
            squadrons = frozenset([*check.squadrons, squadron])
            yield NewCheck(check.setting, {}, squadrons=squadrons, is_widened=True)


def _offer(checks: Sequence[NewCheck], grid: Grid) -> Refusal:
    """Make the one refusal of all the checks that the settings lack."""
    names, known = [check.name for check in checks], [PHASE, *grid.options.programme.checks]
    skip: Remedy = (". To pass over such rows, give ", Option("skip-new-checks"), ".")
    if checks[1:]:
        cause = f"{len(names)} checks are not this wing's: {some([quoted(n) for n in names], 3)}."
        return Refusal(
            cause, ("To add them as the list has them, give ", Option("add-checks"), *skip)
        )
    cause = f"{quoted(names[0])} is not a check of this wing.{did_you_mean(names[0], known)}"
    by_hand = InTerminal(" Give it a [checks.NAME] section in planner.toml to say more of it.")
    add = f"To add it, due {checks[0].when}, give "
    return Refusal(cause, (add, Option("add-checks"), *skip, by_hand))
