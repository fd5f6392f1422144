"""One row of headers may fit several kinds of table. Each is a candidate, with its evidence."""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import TYPE_CHECKING

from saved_tables.cells import Row
from saved_tables.options import Field, Holds, TableOptions
from saved_tables.structure.columns import Column, cells_under, find_columns
from saved_tables.structure.evidence import sample
from saved_tables.structure.headers import parse_heading
from saved_tables.table import Source

if TYPE_CHECKING:
    from saved_tables.description import TableKind


@dataclass(frozen=True, slots=True)
class Layout:
    """A layout says where the fields of one kind of table are, under a row of headers."""

    kind: "TableKind"
    # The columns that could give each field, the best first.
    columns: dict[Field, list[Column]]
    headers: Row
    # Rows that the headers take up.
    height: int = 1
    # Of a table with one column per period.
    periods: tuple[Column, ...] = ()
    # Of the saved or built-in layout that has its headers.
    name: str | None = None
    # Of a log that has no column of tails.
    tail: str | None = None

    @property
    def lacking(self) -> list[str]:
        """Return the groups of its kind's needs that nothing meets."""
        return self._unmet({*self.columns, *(["tail"] if self.tail else [])})

    @property
    def is_likely(self) -> bool:
        """Whether it would be no table without the headers that only resemble known ones."""
        return bool(self._unmet({f for f, found in self.columns.items() if not found[0].is_likely}))

    @property
    def words(self) -> set[str]:
        """Return the words of all its headers."""
        return {word for header in self.headers for word in parse_heading(header).words}

    def column(self, field: Field) -> Column | None:
        """Return the best column for a field, or None if the table has none."""
        return self.columns[field][0] if field in self.columns else None

    def fields_holding(self, *contents: Holds) -> list[Field]:
        """Return those of its fields whose cells hold one of these things, such as dates."""
        return [field for field in self.columns if self.kind.holds(field) in contents]

    def _unmet(self, fields: set[Field]) -> list[str]:
        return [
            group
            for group in (() if self.periods else self.kind.recognition.needs)
            if not any(fields >= set(choice.split("+")) for choice in group.split())
        ]


@dataclass(frozen=True, slots=True)
class Sample:
    """A sample is a row that may be headers, with the first rows under it."""

    headers: Row
    below: Sequence[Row]
    options: TableOptions
    source: Source

    def columns_as(self, kind: "TableKind") -> dict[Field, list[Column]]:
        """Find the columns that would give each field, if this were a table of that kind."""
        return find_columns(kind, self.headers, self.below, self.options)

    def cells(self, column: Column) -> list[str]:
        """Return the distinct cells of a column that hold something, in plain text."""
        return cells_under(column, self.below)

    def cells_at(self, index: int) -> list[str]:
        """Return the same of the column at an index, which need not have a field."""
        return sample(index, self.below)


class Evidence(IntEnum):
    """This is how good the case for a kind is. The best is read, and a tie is refused."""

    # The cells, or a column that it would leave unread, rule it out.
    NONE = 0
    # It is read so only if nothing else fits.
    LAST_RESORT = 1
    # Its columns are explained as well by what else the table holds.
    WEAK = 2
    # It has its columns, and nothing speaks against it.
    FAIR = 3
    # Its cells name things of the wing that only this kind of table is about.
    STRONG = 4


@dataclass(frozen=True, slots=True)
class Contest:
    """This is one candidate for a row of headers, beside the other kinds that fit the row."""

    layout: Layout
    rivals: Sequence[Layout]
    sample: Sample

    @property
    def rivals_as_sure(self) -> list[Layout]:
        """Return the rivals that rest no more on resembling headers than this candidate does."""
        return [each for each in self.rivals if self.layout.is_likely or not each.is_likely]

    def rival_reads(self, field: Field) -> bool:
        """Whether any rival has a column for a field."""
        return any(field in each.columns for each in self.rivals)


def best_supported(candidates: Sequence[Layout], sample: Sample) -> list[Layout]:
    """Return the candidates with the best evidence. Known headers beat ones that only resemble."""
    weights = [
        each.kind.recognition.evidence(
            Contest(each, [c for c in candidates if c is not each], sample)
        )
        for each in candidates
    ]
    if Evidence.NONE in weights:
        # One that is ruled out is no reason to doubt another, so the rest are weighed again.
        left = [each for each, weight in zip(candidates, weights, strict=True) if weight]
        return best_supported(left, sample)
    ranks = [(weight, not each.is_likely) for each, weight in zip(candidates, weights, strict=True)]
    return [each for each, rank in zip(candidates, ranks, strict=True) if rank == max(ranks)]
