"""A file as it was read, before any of it is recorded."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from saved_tables.table import Kind, Table


@dataclass(frozen=True, slots=True)
class ReadFile:
    path: Path
    tables: Sequence[Table] = ()
    # Why no table could be read from it.
    problems: Sequence[str] = ()
    # For a file from the inbox, its path there, such as "Red/log.csv".
    sent_as: str | None = None

    @property
    def name(self) -> str:
        # A name in another encoding holds surrogates, which no database takes.
        return (self.sent_as or self.path.name).encode(errors="replace").decode()

    @property
    def all_problems(self) -> list[str]:
        return [*self.problems, *(problem for table in self.tables for problem in table.problems)]

    def has(self, kind: Kind) -> bool:
        return any(table.kind == kind for table in self.tables)
