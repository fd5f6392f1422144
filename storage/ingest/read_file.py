"""A file is first only read, before any of it is recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from planner.errors import Refusal
from saved_tables.table import Table

if TYPE_CHECKING:
    from saved_tables.description import TableKind


@dataclass(frozen=True, slots=True)
class ReadFile:
    path: Path
    tables: Sequence[Table] = ()
    # Why no table could be read from it.
    refusals: Sequence[Refusal] = ()
    # For a file from the inbox, its path there, such as "Red/log.csv".
    sent_as: str | None = None
    # For a held file, the import that refused it.
    held_as: int | None = None

    @property
    def name(self) -> str:
        # A name in another encoding holds surrogates, which no database takes.
        return (self.sent_as or self.path.name).encode(errors="replace").decode()

    @property
    def all_refusals(self) -> list[Refusal]:
        return [*self.refusals, *(refusal for table in self.tables for refusal in table.refusals)]

    @property
    def kinds(self) -> set["TableKind"]:
        """Return the kinds of the tables that were found in it."""
        return {table.kind for table in self.tables}
