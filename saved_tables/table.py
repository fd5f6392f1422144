"""A table that has been read: its entries, and what is wrong with it."""

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal, TypeAlias

from planner.ledger.entries import (
    Balance,
    Capacity,
    CheckBalance,
    Deployment,
    Downtime,
    Equipment,
    Flight,
    MissionOrder,
    Requirement,
    Totals,
    Work,
)

if TYPE_CHECKING:
    from saved_tables.reading import Reading

Kind: TypeAlias = Literal[
    "fleet",
    "requirements",
    "station",
    "flights",
    "work",
    "downtime",
    "due",
    "missions",
    "deployments",
]
TableEntry: TypeAlias = (
    Balance
    | Requirement
    | Capacity
    | Flight
    | Work
    | Downtime
    | Totals
    | CheckBalance
    | MissionOrder
    | Deployment
    | Equipment
)


@dataclass(frozen=True, slots=True)
class Source:
    """A file's name, and the sheet if it is a workbook."""

    file: str
    sheet: str | None = None

    def __str__(self) -> str:
        return self.file if self.sheet is None else f'{self.file}, sheet "{self.sheet}"'


@dataclass(slots=True)
class Table:
    """The good rows and the problems of the others. With any problem, record none of it."""

    kind: Kind
    source: Source
    # The header as written, by the name of the entry's attribute: "day", "tail", "duration"…
    headers: dict[str, str] = field(default_factory=dict)
    # Each entry with the number that an editor or a spreadsheet shows for its row.
    rows: list[tuple[int, TableEntry]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    _problems: list[tuple[int, str]] = field(default_factory=list)
    # What went in, but should be looked at.
    warnings: list[str] = field(default_factory=list)
    # The sorties that it says were not flown, as far as they can be read.
    not_flown: list[tuple[int, Flight]] = field(default_factory=list)
    reading: "Reading | None" = None

    @property
    def problems(self) -> list[str]:
        """The reader's problems and the caller's, in the order of the rows."""
        return [text for _, text in sorted(self._problems, key=lambda problem: problem[0])]

    def refuse(self, row: int, attribute: str | None, cause: str) -> None:
        """Add a problem with a row, or with the cell that gave one attribute of its entry."""
        self.refuse_cell(row, self.headers.get(attribute or ""), cause)

    def refuse_cell(self, row: int, header: str | None, cause: str) -> None:
        self._problems.append((row, f"{self.place(row, header)}: {cause}"))

    def place(self, row: int, header: str | None = None) -> str:
        """Such as `flights-march.csv, row 14, column "Tail"`."""
        column = f', column "{header}"' if header else ""
        return f"{self.source}, row {row}{column}"
