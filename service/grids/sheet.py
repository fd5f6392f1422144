"""A sheet is one page of a table as it is typed in: lines of cells, and the rows that they make."""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import ClassVar, Literal, NamedTuple, TypeAlias

from planner.errors import InputError, Place, Refusal
from planner.ledger.entries import Entry
from planner.ledger.matching.rows import Recorded
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.kinds import KindName
from service.settings.shapes import figure_text, parse_figure
from storage.database.store import Records

# What is in each cell, by its name.
CellTexts: TypeAlias = Mapping[str, str]


@dataclass(frozen=True, slots=True)
class SheetColumn:
    # The header under which the table's reader knows it.
    header: str
    label: str
    holds: Literal["text", "number", "hours", "date", "tick"] = "text"
    # What an empty cell stands for.
    usual: str = ""


@dataclass(frozen=True, slots=True)
class SheetLine:
    key: str
    # By header.
    texts: Mapping[str, str] = field(default_factory=dict)
    # What is on record behind it. A line that is yet to be added has none.
    recorded: Sequence[Recorded[Entry]] = ()
    label: str = ""

    def cell(self, header: str) -> str:
        """Return the name of one of its cells."""
        return f"{self.key}.{header}"


class TypedRow(NamedTuple):
    """A row for the table's reader, with the cell that each of its values was typed in."""

    values: Mapping[str, str]
    cells: Mapping[str, str]


@dataclass(slots=True)
class TypedRows:
    """What somebody's typing comes to: rows to record, and entries to take off the record."""

    rows: list[TypedRow] = field(default_factory=list)
    dropped: list[Recorded[Entry]] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class SheetChoice:
    """Which page of a table is wanted."""

    # A squadron, a station or a check. Empty for the first.
    of: str = ""
    # How many pages on from the one that holds today.
    page: int = 0


class TypedSheet(ABC):
    kind: ClassVar[KindName]
    title: ClassVar[str]

    about: str
    columns: Sequence[SheetColumn]
    lines: list[SheetLine]
    # The squadrons, stations or checks that have a page each, and the one whose page this is.
    tabs: Sequence[str] = ()
    tab: str = ""
    has_earlier = has_later = True
    # The heading over the labels of its lines, and what the pages before and after are called.
    line_heading, turns = "", ("Earlier", "Later")

    def __init__(self, records: Records, today: date, choice: SheetChoice) -> None:
        self.today, self.page = today, choice.page

    @property
    def present(self) -> dict[str, str]:
        """What is on record for each cell."""
        return {
            line.cell(column.header): line.texts.get(column.header, "")
            for line in self.lines
            for column in self.columns
        }

    def is_changed(self, line: SheetLine, texts: CellTexts) -> bool:
        return any(texts[line.cell(c.header)] != line.texts.get(c.header, "") for c in self.columns)

    def words_before(self, what: str) -> str | None:
        """Say what stood under one of the headings of `words`, where no entry is replaced."""
        return None

    @abstractmethod
    def typed_rows(self, texts: CellTexts) -> TypedRows:
        """Return what the cells that differ from the record ask for. Raises InputError by cell."""

    @abstractmethod
    def words(self, entries: Iterable[Entry]) -> dict[str, str]:
        """Put entries into words, each under what it is about, for a list of what changes."""


def refuse_emptied(sheet: TypedSheet, texts: CellTexts, advice: str) -> None:
    """Raise InputError at each cell that has a figure on record, and has been emptied."""
    if emptied := [name for name, old in sheet.present.items() if old and not texts[name]]:
        cause = f"A figure on record cannot be emptied. {advice}"
        raise InputError(*(at_cell(name, cause) for name in emptied))


def hours_cell(duration: Seconds) -> str:
    """Write hours for a cell: to the hundredth or, where only that is exact, as in 1:20."""
    if duration > 0 and duration % (SECONDS_PER_HOUR // 100) and not duration % 60:
        return "{}:{:02}".format(*divmod(duration // 60, 60))
    return figure_text(round(duration / SECONDS_PER_HOUR, 2))


def hours_in(text: str, cell: str) -> float:
    """Read the hours in a cell, as a figure or as a clock writes them. Raises InputError."""
    if clock := re.fullmatch(r"(\d{1,8}):([0-5]\d)", text):
        return int(clock[1]) + int(clock[2]) / 60
    return figure_in(text, cell)


def figure_in(text: str, cell: str) -> float:
    """Read the number in a cell. Raises InputError, at that cell."""
    try:
        return parse_figure(text)
    except InputError as error:
        raise InputError(at_cell(cell, f"This {error}.")) from None


def changed_by(text: str, percent: float, cell: str) -> str:
    """Return a cell's hours changed by some percent, to the tenth."""
    return figure_text(round(hours_in(text, cell) * (1 + percent / 100), 1)) if percent else text


def at_cell(cell: str, cause: str) -> Refusal:
    return Refusal(cause, place=Place(field=cell))
