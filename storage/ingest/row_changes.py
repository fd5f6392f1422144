"""A receipt shows which rows a file added, changed and removed, each before and after."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from planner.calendar.periods import PeriodLength
from planner.ledger.entries import Entry, day_of
from planner.ledger.matching.pairing import edits
from planner.ledger.matching.rows import Recorded, Row
from planner.reports.wording import describe

_SHOWN = 100


@dataclass(frozen=True, slots=True)
class RowChange:
    """This is one difference that a file made to the records, in words."""

    change: Literal["added", "changed", "removed", "restored"]
    before: str | None
    after: str | None
    # Where the file has it. None for a row that the file lacks.
    sheet: str | None = None
    row: int | None = None

    def __str__(self) -> str:
        if self.change == "changed":
            return f"Replaced: {self.before}. Changed to: {self.after}."
        return f"{self.change.capitalize()}: {self.before or self.after}."


def entry_text(entry: Entry, period: PeriodLength) -> str:
    """Put an entry into words, with its aircraft or part and its day if it is about one."""
    name = getattr(entry, "serial", None) or getattr(entry, "tail", None)
    return (f"{name} on {day_of(entry)}: " if name else "") + describe(entry, period)


def row_changes(
    added: Sequence[Row[Entry]],
    gone: Sequence[Recorded[Entry]],
    period: PeriodLength,
    *,
    with_added: bool,
) -> list[RowChange]:
    """List how rows differ from the entries that went. New ones are listed only `with_added`."""

    def text(each: Row[Entry] | Recorded[Entry]) -> str:
        return entry_text(each.entry, period)

    pairs = edits(added, gone)
    rows, olds = {id(row) for row, _ in pairs}, {old.id for _, old in pairs}
    new = [row for row in added if id(row) not in rows] if with_added else []
    return [
        *(RowChange("changed", text(old), text(row), row.sheet, row.number) for row, old in pairs),
        *(RowChange("removed", text(old), None) for old in gone if old.id not in olds),
        *(RowChange("added", None, text(row), row.sheet, row.number) for row in new),
    ]


def change_notes(changes: Sequence[RowChange]) -> list[str]:
    """Word the first changes for a receipt, and count the rest."""
    more = len(changes) - _SHOWN
    return [*map(str, changes[:_SHOWN]), *([f"And {more:,} more changes."] if more > 0 else [])]
