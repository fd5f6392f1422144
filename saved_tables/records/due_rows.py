"""Each row of a due list is about one check, on one aircraft or one part."""

import re
import zlib
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import date

from planner.ledger.checks.programme import name_in_position
from planner.words import plain as printable
from saved_tables.cells import Cell, is_blank, plain, tidy, words, written
from saved_tables.records.due_figures import FigureReader, RowFigures
from saved_tables.records.grid import Grid
from saved_tables.records.programme_names import check_speller, directive_number
from saved_tables.structure.columns import Column
from saved_tables.structure.due_columns import BOARD, is_of_serials
from saved_tables.structure.vocabulary import NO, YES
from saved_tables.values.figures import parse_phase
from saved_tables.values.names import LONGEST_NAME, Names, name_key, parse_name, parse_text

_NOT_APPLICABLE = re.compile(r"not applicable|n a|superseded|does not apply")


@dataclass(frozen=True, slots=True)
class DueRow:
    """This is what one row says of one check. A status board's row gives several."""

    position: int
    day: date | None
    tail: str
    # As the settings spell it or, if they lack it, as they could. Empty in a row of totals.
    check: str
    figures: RowFigures
    # The part on record that it names.
    serial: str | None = None
    # What it is tracked by, such as "Engine 1".
    equipment: str = ""
    # All that tells it from another row for the same check, such as a part's number.
    marks: tuple[str, ...] = ()
    recurs: bool | None = None
    phase: int | None = None
    reason: str = ""


def read_due_rows(grid: Grid) -> list[DueRow]:
    """Read who and what each row is about, with its figures. A refused row is left out."""
    _continue_rows(grid)
    grid.pass_over_visitors()
    _pass_over_what_does_not_apply(grid)
    days, (tails, serials) = grid.dates(grid.column("date", "day")), _owners(grid)
    reader, names, reasons = FigureReader(grid), _checks(grid), grid.reasons()
    phases = grid.read(grid.column("phase"), parse_phase)
    recurs = grid.read(grid.column("recurring"), _parse_recurs)
    equipment = grid.read(grid.column("equipment"), tidy)
    on_board = dict.fromkeys(slot.check for slot in reader.slots if slot.check)
    marking = [c for name in ("check", "equipment", "serial", "tail") for c in _all(grid, name)]
    rows = []
    for at, (day, tail, serial) in enumerate(zip(days, tails, serials, strict=True)):
        marks = tuple(plain(grid.cell(at, column)) for column in marking)
        row = DueRow(at, day, tail or "", "", RowFigures(), serial, equipment[at] or "", marks)
        row = replace(row, recurs=recurs[at], phase=phases[at], reason=reasons[at])
        for check in on_board or [names[at] or ""]:
            name = check if serial else _in_its_position(grid, check, row.equipment)
            rows.append(replace(row, check=name, figures=reader.read(at, check)))
    return [row for row in rows if row.position not in grid.refused]


def _all(grid: Grid, field: str) -> list[Column]:
    return grid.layout.columns.get(field, [])


def _continue_rows(grid: Grid) -> None:
    """Fill in the check, the tail and the date of a row that gives another row's second limit."""
    names = _all(grid, "check")
    keys = [*_all(grid, "tail"), *_all(grid, "date"), *_all(grid, "equipment")]
    sides = ("residual_hours", "landings_left", "days_left", "months_left", "due", "due_at")
    limits = [c for name in (*sides, "due_at_landings") for c in _all(grid, name)]
    rows = list(grid.block.records.values()) if names else []
    named = [row for row in rows if not is_blank(row[names[0].index])]

    def said(row: list[Cell], columns: list[Column]) -> tuple[str, ...]:
        return tuple("" if is_blank(row[c.index]) else plain(row[c.index]) for c in columns)

    by_other_names = {said(row, names[1:] + keys): row for row in named}
    above = None
    for row in rows:
        if is_blank(row[names[0].index]) and any(said(row, limits)):
            pairs = zip(said(row, names + keys), said(above or row, names + keys), strict=True)
            first = above if all(own in ("", other) for own, other in pairs) else None
            if first is None and any(said(row, names[1:])):
                first = by_other_names.get(said(row, names[1:] + keys))
            for column in (*names, *keys, *_all(grid, "serial")) if first else ():
                if first and is_blank(row[column.index]):
                    row[column.index] = first[column.index]
        above = row


def _pass_over_what_does_not_apply(grid: Grid) -> None:
    """Set aside the rows that a list of directives marks as not for this aircraft."""
    if column := grid.column("applies"):
        said = enumerate(map(plain, grid.cells(column)))
        ruled_out = (
            at
            for at, text in said
            if text in NO or _NOT_APPLICABLE.fullmatch(text.replace("/", " "))
        )
        grid.set_aside(dict.fromkeys(ruled_out, "not applicable"))


def _owners(grid: Grid) -> tuple[list[str | None], list[str | None]]:
    """Read each row's tail and part. A serial is a part if it is on record, and else a tail."""
    parts = Names(grid.options.serials, grid.from_csv)
    tails = Names(grid.options.tails, grid.from_csv)
    of_tails = None if grid.layout.tail else grid.tail_column()
    of_serials = next(
        iter([*_all(grid, "serial"), *filter(is_of_serials, _all(grid, "tail"))]), None
    )
    serials = grid.read(of_serials, lambda cell: parts.spell(cell) if parts.knows(cell) else None)
    if of_serials and of_serials != of_tails and any(serials):
        grid.use(of_serials, "serial")
    if of_tails is None:
        return grid.tails(), serials
    named = grid.read(of_tails, tails.spell)
    for at, serial in enumerate(serials):
        if serial and of_serials == of_tails:
            named[at] = None
        elif not (serial or named[at] or at in grid.refused):
            if of_serials and tails.knows(cell := grid.cell(at, of_serials)):
                named[at] = tails.spell(cell)
            else:
                grid.refuse(
                    at, of_tails, "the empty cell gives no tail.", "Fill it in, or delete the row."
                )
    return named, serials


def _checks(grid: Grid) -> list[str | None]:
    """Read each row's check: the wing's own, in any column that names it, or else as it is."""
    if BOARD in grid.layout.columns:
        return [None] * len(grid.numbers)
    spell = check_speller(grid)
    grid.column("check")
    columns = [
        grid.read(c, lambda cell: _as_a_name(cell, grid.from_csv)) for c in _all(grid, "check")
    ]
    checks: list[str | None] = []
    for names in zip(*columns, strict=True):
        known = ((at, check) for at, name in enumerate(names) if name and (check := spell(name)))
        first = next(((at, name) for at, name in enumerate(names) if name), (0, None))
        at, check = next(known, first)
        if check and not spell(check):
            check = _with_its_subject(check, names[at + 1 :])
        grid.use(_all(grid, "check")[at], "check")
        checks.append(check)
    return checks


def _with_its_subject(name: str, others: Sequence[str | None]) -> str:
    """Name a check that goes by a bare number, as a directive does, by its subject as well."""
    subjects = (other for other in others if other and not directive_number(other))
    subject = next((each for each in subjects if any(map(str.isalpha, each))), None)
    if subject is None or directive_number(name) != name:
        return name
    return f"{name} {subject}"[:LONGEST_NAME].rstrip()


def _in_its_position(grid: Grid, name: str, equipment: str) -> str:
    """Name a part's check with the position on record that "Engine 2" or "Left engine" means."""
    checks, said = grid.options.programme.checks, words(equipment)
    if name not in checks or not checks[name].part:
        return name
    positions = (" ".join(said), *(word for word in said if word != checks[name].part))
    by_key = {name_key(each): each for each in checks}
    fitting = (by_key.get(name_key(name_in_position(name, each))) for each in positions)
    return next(filter(None, fitting), name)


def _as_a_name(cell: Cell, from_csv: bool) -> str:
    """Make a check's name of a text. One that is too long is cut, and marked to keep it apart."""
    parse = parse_name if len(written(cell)) <= LONGEST_NAME else parse_text
    text = printable(" ".join(parse(cell, from_csv).split()))
    if len(text) <= LONGEST_NAME:
        return text
    mark = f"... {zlib.crc32(text.casefold().encode()):08x}"
    return text[: LONGEST_NAME - len(mark)].rstrip() + mark


def _parse_recurs(cell: Cell) -> bool | None:
    text = plain(cell)
    if text in NO or re.fullmatch(r"(?:one|1)[ -]?(?:time|off)|once|non[ -]?re\w+", text):
        return False
    return True if text in YES or text.startswith("re") else None
