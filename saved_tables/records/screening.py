"""Some rows of a flight log are not a sortie that one of the wing's aircraft flew."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cache, lru_cache

from planner.remedies import SayMeaning
from saved_tables.cells import Cell, CellError, is_blank, plain, quoted, shown, words
from saved_tables.options import Field, State
from saved_tables.records.grid import NOT_OURS, Grid
from saved_tables.records.marks import (
    CALLED_OFF,
    COUNTS,
    DEVICE,
    NOT_A_FLIGHT,
    ON_THE_GROUND,
    is_marked,
)
from saved_tables.records.measure import STATED
from saved_tables.structure.blocks import CARRIED_FORWARD, is_carried
from saved_tables.structure.columns import Column
from saved_tables.structure.vocabulary import NO, YES
from saved_tables.values.dates import looks_like_date
from saved_tables.values.durations import parse_duration
from saved_tables.values.names import Names

NOT_FLOWN, SIMULATOR = "cancelled or not flown", "simulator time"

_DOUBTFUL = re.compile(r"abort|pending|draft|reject|unconfirmed|duplicate|error|invalid")
_NOT_YET = re.compile(r"scheduled|planned|booked|reserved|tentative|postponed|rescheduled|standby")
_FLOWN = re.compile(
    r"flown|completed?|done|closed|landed|arrived|actual|ok|approved|signed|verified|final|"
    r"posted|logged|submitted|billed|invoiced|paid|diverted|returned|air abort(?:ed)?|delayed|late|"
    r"on time|effective|ineffective|success(?:ful)?|partial|pass(?:ed)?|fail(?:ed)?|sat|unsat|dco|"
    r"dpco|[fpn]mc\w?|code \d|(?:un)?serviceable|airworthy|checked in|finished|"
    r"good|excellent|(?:un)?satisfactory|normal|flight|u s|"
    r"(?:mission|sortie) (?:completed?|flown|accomplished)"
)
_ENDS: tuple[Field, ...] = ("landing", "on_block", "meter_end")
_NOT_CANCELLED = frozenset(["flown", "ok", "completed", "done"])
_LONGEST_CODE = 3


def screen(grid: Grid) -> None:
    """Set aside the rows that are no sortie, and refuse those that may not be one."""
    reasons = dict([*_not_flown(grid), *_of_other_aircraft(grid), *_carried(grid)])
    if reasons:
        grid.set_aside(reasons)


def state_of(cell: Cell, grid: Grid) -> State | None:
    """Return whether a status word means flown or not flown, or None if it is not known."""
    text = " ".join(words(cell)) or plain(cell)
    for word, state in grid.options.states.items():
        if (" ".join(words(word)) or plain(word)) == text:
            return state
    if any(re.search(rf"\b(?:{said.pattern})\b", text) for said in (CALLED_OFF, _NOT_YET)):
        # "Flown as planned" says both.
        return None if _FLOWN.match(text.removeprefix("flight ")) else "not_flown"
    if any(said.fullmatch(text) for said in (DEVICE, ON_THE_GROUND, NOT_A_FLIGHT)):
        return "not_flown"
    return "flown" if re.match(rf"(?:{_FLOWN.pattern})\b", text) else None


def _not_flown(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield each position that a status or a flag calls off, and refuse unknown words."""
    fields: tuple[Field, ...] = ("status", "cancelled")
    for field, read in zip(fields, (_states, _flags), strict=True):
        for column in grid.layout.columns.get(field, ()):
            grid.use(column, field)
            cells = grid.cells(column)
            states = read(grid, column, [c for c in dict.fromkeys(cells) if not is_blank(c)])
            grid.statuses |= {
                shown(c): state for c, state in states.items() if field == "status" or not state
            }
            for cell in (cell for cell, state in states.items() if state is None):
                grid.refuse(
                    cells.index(cell),
                    column,
                    f"{quoted(cell)} does not say whether the sortie was flown.",
                    "If it was, ",
                    SayMeaning("state", shown(cell), "flown"),
                    ". If not, ",
                    SayMeaning("state", shown(cell), "not_flown"),
                    ".",
                )
            if off := {cell for cell, state in states.items() if state == "not_flown"}:
                yield from ((at, NOT_FLOWN) for at, cell in enumerate(cells) if cell in off)


def _states(grid: Grid, column: Column, cells: list[Cell]) -> dict[Cell, State | None]:
    """Return what each distinct cell of a status column means, or None where that is not known."""
    states = {cell: state_of(cell, grid) for cell in cells}
    if not {"flown", "completed", *COUNTS}.isdisjoint(column.heading.words):
        states |= {cell: "flown" for cell in cells if looks_like_date(cell)}
        return {cell: states[cell] or _answer(cell, "flown", "not_flown") for cell in cells}
    # Remarks that the settings call a status say nothing of most rows.
    is_remarks = column.is_told and "not_flown" in states.values()
    # Nor does one word that stands in every row, unless it is a code.
    is_constant = len(cells) == 1 and len(plain(cells[0])) > _LONGEST_CODE
    for cell, state in states.items():
        if state is None and (is_remarks or is_constant) and not _DOUBTFUL.search(plain(cell)):
            states[cell] = "flown"
    return states


def _flags(grid: Grid, column: Column, cells: list[Cell]) -> dict[Cell, State | None]:
    """Return what each distinct cell under a header such as "Cancelled" means, or None."""
    states = {cell: state_of(cell, grid) or _answer(cell, "not_flown", "flown") for cell in cells}
    if column.is_told:
        # It may give the date of a cancellation, or a reason such as "Late crew".
        told = {" ".join(words(word)) for word in grid.options.states} | _NOT_CANCELLED
        for cell in cells:
            if " ".join(words(cell)) not in told:
                states[cell] = "not_flown" if is_marked(cell) else "flown"
    return states


def _answer(cell: Cell, yes: State, no: State) -> State | None:
    """Return the state for yes or for no, or None if a cell is neither."""
    return yes if plain(cell) in YES else no if plain(cell) in NO else None


def _of_other_aircraft(grid: Grid) -> Iterator[tuple[int, str]]:
    """Yield the position of each row of a simulator or a visitor, and refuse doubtful ones."""
    column = grid.tail_column()
    tails: list[Cell] = (
        grid.cells(column) if column else [grid.layout.tail or ""] * len(grid.numbers)
    )
    is_ours = cache(Names(grid.options.tails, grid.from_csv).knows)
    others = Names(grid.options.other_tails, grid.from_csv)
    foreign = {
        tail: NOT_OURS if others.knows(tail) else SIMULATOR
        for tail in set(tails)
        if not is_ours(tail) and (others.knows(tail) or DEVICE.match(plain(tail)))
    }
    if foreign:
        yield from ((at, foreign[tail]) for at, tail in enumerate(tails) if tail in foreign)
    for simulator in grid.layout.columns.get("simulator", ()):
        grid.use(simulator, "simulator")
        is_binary = {plain(c) for c in set(grid.cells(simulator)) if not is_blank(c)} == {"0", "1"}
        is_question = "is" in simulator.heading.words
        for position, cell in enumerate(grid.cells(simulator)):
            if _is_nothing(cell):
                continue
            is_flag = plain(cell) in YES and (is_question or not plain(cell)[0].isdigit())
            hours = _stated(grid, position)
            is_device = is_blank(tails[position]) or (
                grid.options.tails and not is_ours(tails[position])
            )
            # An unknown tail with more hours than its simulator time is an aircraft, mistyped.
            is_all = max(hours, default=0) <= (_seconds(cell) or 0)
            if is_flag or (is_device and is_all) or not _has_flying(grid, position):
                yield position, SIMULATOR
            elif is_binary:
                grid.refuse(
                    position,
                    simulator,
                    f"{quoted(cell)} may mean that this was a simulator.",
                    "If so, ",
                    SayMeaning("column", simulator.header, "cancelled"),
                    ". If it flew, ",
                    SayMeaning("column", simulator.header, "ignore"),
                    ".",
                )
            elif hours and is_all:
                grid.refuse(
                    position,
                    simulator,
                    f"all of this sortie is simulator time, but {shown(tails[position])} is an "
                    "aircraft.",
                    "Correct the row or, if it flew, ",
                    SayMeaning("column", simulator.header, "ignore"),
                    ".",
                )


def _stated(grid: Grid, position: int) -> list[int]:
    """Return the durations above zero that a row states."""
    columns = map(grid.layout.column, STATED)
    return [s for column in columns if column and (s := _seconds(grid.cell(position, column)))]


def _has_flying(grid: Grid, position: int) -> bool:
    """Whether a row has a duration above zero, a landing time or a meter's last reading."""
    columns = map(grid.layout.column, _ENDS)
    ends = (grid.cell(position, column) for column in columns if column)
    return bool(_stated(grid, position)) or not all(map(_is_nothing, ends))


def _seconds(cell: Cell) -> int | None:
    """Parse a cell as a duration, or return None if it is not one."""
    with suppress(CellError):
        return parse_duration(cell, None, ".")
    return None


@lru_cache(maxsize=4096)
def _is_nothing(cell: Cell) -> bool:
    """Whether a cell is blank, "no" or zero."""
    return is_blank(cell) or plain(cell) in NO or _seconds(cell) == 0


def _carried(grid: Grid) -> Iterator[tuple[int, str]]:
    """Find the dated rows that are totals brought forward."""
    understood = {
        c.index for field, found in grid.layout.columns.items() for c in found if field != "tail"
    }
    for column in grid.columns_but(understood):
        cells = grid.cells(column)
        if labels := set(filter(is_carried, set(cells))):
            yield from ((at, CARRIED_FORWARD) for at, cell in enumerate(cells) if cell in labels)
