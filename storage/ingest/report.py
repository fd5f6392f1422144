"""A report says what recording some files did."""

from dataclasses import dataclass, field

from planner.ledger.state import WingState
from planner.words import counted
from saved_tables.reading import Reading
from storage.ingest.row_changes import RowChange
from storage.ingest.staying import StayingRow


@dataclass(frozen=True, slots=True)
class TableReport:
    table: str
    added: int
    # The earlier entries that those took the place of.
    replaced: int
    known: int

    def __str__(self) -> str:
        parts = [f"{self.added:,} recorded"]
        parts += [f"in place of {self.replaced:,} earlier"] if self.replaced else []
        parts += [f"{self.known:,} already known"] if self.known else []
        return f"{self.table}: {', '.join(parts)}"


@dataclass(frozen=True, slots=True)
class FileReport:
    file: str
    import_id: int
    tables: list[TableReport] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    # Rows that went in, but should be looked at. They are among the notes too.
    warnings: list[str] = field(default_factory=list)
    readings: list[Reading] = field(default_factory=list)
    # The import whose whole place it took.
    corrects: int | None = None
    # Rows that are simply new are listed only for a new version of an earlier file.
    changes: list[RowChange] = field(default_factory=list)
    # The rows of earlier versions that it lacks, and that still count.
    stays: list[StayingRow] = field(default_factory=list)

    @property
    def summary(self) -> str:
        corrects = [f"corrects import {self.corrects}"] if self.corrects else []
        warned = [counted(len(self.warnings), "warning")] if self.warnings else []
        return "; ".join([*map(str, self.tables), *corrects, *warned])


@dataclass(frozen=True, slots=True)
class IngestReport:
    files: list[FileReport]
    before: WingState
    after: WingState
