"""A table of downtime is read into the days on which each aircraft cannot fly."""

import re
from collections.abc import Iterator, Sequence
from datetime import date

from planner.calendar.periods import DAY
from planner.ledger.entries import Downtime
from planner.remedies import SayMeaning
from saved_tables.cells import Cell, is_blank, plain, quoted, words
from saved_tables.records.grid import Grid
from saved_tables.records.marks import CALLED_OFF
from saved_tables.records.missions import OPEN_ENDED
from saved_tables.structure.columns import Column
from saved_tables.structure.downtime_columns import (
    DEFERRED,
    DOWN,
    ENDS,
    answer_in,
    is_of_a_report,
    says_down,
)
from saved_tables.values.dates import parse_date

_NO_END = OPEN_ENDED | {"tba", "tbc", "ongoing", "pending", "none", "null", "?"}
# A status may say that the aircraft flies, that it flies with the defect, or that this is mended.
_FLIES = re.compile(
    r"serviceable|in service|airworthy|available|[fp]mc\w?|mc|up|ok|online|on line|flying|ready"
)
_MENDED = re.compile(r"closed|resolved|cleared|fixed|repaired|rectified|completed?|returned.*|rts")
_FIT_TO_FLY = frozenset(["airworthy", "flyable", "serviceable"])


def read_downtime(grid: Grid) -> None:
    grid.date_order = grid.date_order  # The rows that are about to be set aside show it too.
    grid.pass_over_visitors()
    grid.set_aside(dict.fromkeys(_not_grounded(grid), "not a grounding"))
    tails, days = grid.tails(), grid.dates(grid.column("from", "day"), "date")
    last_days = _last_days(grid, days)
    _refuse_by_status(grid, last_days)
    grid.keep(Downtime, days, tails, last_days, grid.reasons())


def _ends(grid: Grid) -> list[tuple[str, Column]]:
    """Return the columns that may end a downtime, what happened before what was expected."""
    return [(field, column) for field in ENDS for column in grid.layout.columns.get(field, ())]


def _last_days(grid: Grid, days: Sequence[date | None]) -> list[date | None]:
    """Read each row's last day out, which is the day before the one on which it is back."""

    def parse_end(cell: Cell) -> date | None:
        return None if plain(cell) in _NO_END else parse_date(cell, grid.date_order)

    last_days: list[date | None] = [None] * len(days)
    for field, column in sorted(_ends(grid), key=lambda end: "estimated" in end[1].heading.words):
        grid.table.headers.setdefault("last_day", column.header)
        grid.use(column, field, why="" if field == "to" else "the day after its last day out")
        grid.refuse_swapped_dates(column)
        for at, (day, end) in enumerate(zip(days, grid.read(column, parse_end), strict=True)):
            if last_days[at] or not (day and end):
                continue
            if end < day:
                cause = f"{quoted(grid.cell(at, column))} is before the first day, {day}."
                grid.refuse(at, column, cause, "Correct one of them.")
            last_days[at] = end if field == "to" else max(day, end - DAY)
    return last_days


def _not_grounded(grid: Grid) -> Iterator[int]:
    """Yield the position of each defect that grounds nothing, and of each aircraft that flies."""
    start, ends = grid.layout.columns["from"][0], [column for _, column in _ends(grid)]
    for column in grid.layout.columns.get("grounded", ()):
        said = [" ".join(words(cell)) or plain(cell) for cell in grid.cells(column)]
        is_answer = any(answer_in(text) is not None for text in said) and not set(said) & {"2", "3"}
        # An aircraft that is down for a check is not "AOG", and has no priority.
        tells_of_flying = is_answer and "aog" not in column.heading.words and not says_down(start)
        if (
            column.is_told
            or tells_of_flying
            or (is_of_a_report(start) and (is_answer or any(map(DOWN.search, said))))
        ):
            grid.use(column, "grounded")
            yield from _ungrounded(grid, column, said, is_question=is_answer or says_down(column))
    if status := grid.column("status"):
        said = [" ".join(words(cell)) for cell in grid.cells(status)]
        has_no_end = set(grid.blanks(ends, range(len(said))))
        for at, text in enumerate(said):
            is_deferred = DEFERRED.fullmatch(text) and is_of_a_report(start)
            if is_deferred or (_FLIES.fullmatch(text) and at in has_no_end):
                yield at


def _ungrounded(
    grid: Grid, column: Column, said: Sequence[str], *, is_question: bool
) -> Iterator[int]:
    """Yield the rows that a column does not mark as groundings, and refuse an unclear answer."""
    grounding_answer = _FIT_TO_FLY.isdisjoint(column.heading.words) and column.heading.words[
        :1
    ] != ("go",)
    for at, text in enumerate(said):
        answer = answer_in(text) if is_question else None
        is_denied = grounding_answer and re.match(r"non? (?!fly|go)|not (?!airworthy)", text)
        if answer == grounding_answer or (answer is None and DOWN.search(text) and not is_denied):
            continue
        flies = is_denied or DEFERRED.fullmatch(text) or _FLIES.fullmatch(text)
        if is_question and answer is None and not (flies or is_blank(text)):
            cause = f"{quoted(grid.cell(at, column))} does not say whether it is grounded."
            grid.refuse(at, column, cause, "Write yes or no.")
        else:
            yield at


def _refuse_by_status(grid: Grid, last_days: Sequence[date | None]) -> None:
    """Refuse a row that was called off, or is over on no day, or is a report of nothing plain."""
    if (status := grid.layout.column("status")) is None:
        return
    ignore = SayMeaning("column", status.header, "ignore")
    is_told = grid.options.table == grid.layout.kind.name
    is_by_status = is_of_a_report(grid.layout.columns["from"][0]) and not is_told
    is_by_status &= not any(reading.field == "grounded" for reading in grid.used.values())
    for at, cell in enumerate(grid.cells(status)):
        text = " ".join(words(cell))
        if CALLED_OFF.fullmatch(text):
            cause = f"{quoted(cell)} suggests that this did not take place."
            grid.refuse(at, status, cause, "Delete such rows or, if they are right, ", ignore, ".")
        elif _MENDED.fullmatch(text) and not last_days[at] and at not in grid.refused:
            cause = f"{quoted(cell)} says that it is over, but the row gives no day for that."
            grid.refuse(at, status, cause, "Give its last day out, or delete the row.")
        elif is_by_status and not DOWN.search(text) and not is_called_downtime(grid):
            cause = f"{quoted(cell)} does not say whether the aircraft was grounded."
            grid.refuse(at, status, cause, 'Add a column "grounded", with yes or no.')


def is_called_downtime(grid: Grid) -> bool:
    """Whether the name of a table's file or sheet says that all of its rows are groundings."""
    source = grid.table.source
    return DOWN.search(" ".join(words(f"{source.file} {source.sheet or ''}"))) is not None
