"""A table that has been read holds its entries, and what is wrong with it."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING

from planner.errors import Place, Refusal
from planner.ledger.entries import (
    Balance,
    Entry,
    Fitting,
    Flight,
    MissionOrder,
)
from planner.remedies import RemedyPart
from saved_tables.new_check import NewCheck
from saved_tables.options import TableOptions
from saved_tables.time_left import TimeLeft

if TYPE_CHECKING:
    from saved_tables.description import TableKind
    from saved_tables.reading import Reading


@dataclass(frozen=True, slots=True)
class Source:
    """A source is a file's name, with the sheet if it is a workbook."""

    file: str
    sheet: str | None = None

    def place(self, row: int | None = None, header: str | None = None) -> Place:
        """Return the place of the whole source, of one of its rows, or of a cell."""
        return Place(self.file, self.sheet, row, header)

    def __str__(self) -> str:
        return str(self.place())


@dataclass(slots=True)
class Table:
    """A table has its good rows, and refusals of the others.

    With any refusal, record none of it.
    """

    kind: "TableKind"
    source: Source
    # The header as written, by the name of the entry's attribute: "day", "tail", "duration"…
    headers: dict[str, str] = field(default_factory=dict)
    # Each entry with the number that an editor or a spreadsheet shows for its row.
    rows: list[tuple[int, Entry]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _refusals: list[Refusal] = field(default_factory=list)
    # What went in, but should be looked at.
    warnings: list[str] = field(default_factory=list)
    # The sorties that it says were not flown, as far as they can be read.
    not_flown: list[tuple[int, Flight]] = field(default_factory=list)
    reading: "Reading | None" = None
    # By row and check, in a due list with no date: what becomes a date on the day of its import.
    time_left: dict[tuple[int, str], TimeLeft] = field(default_factory=dict)
    # The checks that it names and the settings lack, with what it says of them.
    new_checks: list[NewCheck] = field(default_factory=list)
    # The cells of the records that gave no entry, in a table that is refused.
    unread: list[list[str | float]] = field(default_factory=list)

    @property
    def refusals(self) -> list[Refusal]:
        """Return the reader's refusals and the caller's, in the order of the rows."""
        return sorted(self._refusals, key=lambda refusal: refusal.place.row or 0)

    @property
    def problems(self) -> list[str]:
        """Return the refusals as sentences."""
        return list(map(str, self.refusals))

    def refuse(self, row: int, attribute: str | None, cause: str, *remedy: RemedyPart) -> None:
        """Refuse a row, or the cell that gave one attribute of its entry."""
        self.refuse_cell(row, self.headers.get(attribute or ""), cause, *remedy)

    def refuse_cell(self, row: int, header: str | None, cause: str, *remedy: RemedyPart) -> None:
        """Refuse the cell under a header or, with no header, the whole row."""
        self._refusals.append(Refusal(cause, remedy, self.source.place(row, header)))


def with_names_from(tables: Iterable[Table], options: TableOptions) -> TableOptions:
    """Add the tails, squadrons, missions and parts that these tables bring to those known."""
    entries = [entry for table in tables if table.kind.brings_names for _, entry in table.rows]
    aircraft = [entry for entry in entries if isinstance(entry, Balance)]
    orders = [entry for entry in entries if isinstance(entry, MissionOrder)]
    parts = [entry for entry in entries if isinstance(entry, Fitting)]
    return replace(
        options,
        serials={**options.serials, **{fitting.serial: fitting.part for fitting in parts}},
        programme=options.programme.with_parts(fitting.slot for fitting in parts),
        tails={*options.tails, *(entry.tail for entry in aircraft)},
        squadrons={*options.squadrons, *(entry.squadron for entry in aircraft)},
        squadron_of={**options.squadron_of, **{entry.tail: entry.squadron for entry in aircraft}},
        missions={*options.missions, *(order.mission for order in orders)},
    )
