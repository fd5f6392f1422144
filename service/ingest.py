"""Tables into the ledger and out of it, and taking an import back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path
from typing import Self

from planner.errors import InputError
from planner.model.plan import Json
from saved_tables.kinds import KindName, kind_named
from saved_tables.options import TableOptions
from service.effect import Effect
from service.settings.layout_file import with_layout
from service.settings.settings_file import SettingsFile
from service.wing import Wing
from storage.atomic import write_whole
from storage.database.imports import Occasion
from storage.database.store import Records
from storage.ingest.files import FileReport, IngestReport, read_files, record_files
from storage.ingest.read_file import ReadFile
from storage.ingest.undo import undo_import


@dataclass(frozen=True, slots=True)
class Receipt:
    """How some files were read, and what they changed."""

    files: list[FileReport]
    effect: Effect
    dry_run: bool

    @classmethod
    def of(cls, wing: Wing, report: IngestReport, *, dry_run: bool = False) -> Self:
        return cls(report.files, Effect(report.before, report.after, wing.rules), dry_run)

    def to_json(self) -> Json:
        unnumbered = {"import_id": None} if self.dry_run else {}
        return {
            "dry_run": self.dry_run,
            "files": [asdict(file) | unnumbered for file in self.files],
            "aircraft": [change.to_json() for change in self.effect.aircraft],
        }


def ingest_files(
    wing: Wing,
    paths: Sequence[Path],
    occasion: Occasion,
    *,
    keep: bool = True,
    options: TableOptions | None = None,
    save_as: str | None = None,
) -> Receipt:
    """Record all the files or none. `save_as` names a layout to save for their headers."""
    options = options or wing.settings.table_options
    with wing.store.reading() as records:
        roster = records.ledger.roster()
    files = read_files(paths, options, roster)
    with recording(wing, files, options, save_as, keep=keep) as records:
        report = record_files(records, files, occasion)
    return Receipt.of(wing, report, dry_run=not keep)


@contextmanager
def recording(
    wing: Wing, files: Sequence[ReadFile], options: TableOptions, save_as: str | None, *, keep: bool
) -> Iterator[Records]:
    """Open the transaction that records files. If it ends well, save their layout `save_as`."""
    config = SettingsFile.of(wing.home)
    with wing.store.writing(keep=keep) as records:
        yield records
        settings = None if save_as is None else with_layout(config.path, save_as, files, options)
    if settings and keep:
        config.write(settings)


def undo(
    wing: Wing, import_id: int, day: date | None = None, *, keep: bool = True
) -> tuple[list[str], Effect]:
    """Reverse an import. Return what was done in words, and its effect as of `day`."""
    with wing.store.writing(keep=keep) as records:
        before = records.states.on(wing.as_of(day))
        notes = undo_import(records, import_id, wing.signature())
        return notes, Effect(before, records.states.on(wing.as_of(day)), wing.rules)


def export_table(wing: Wing, kind: KindName, file: Path) -> int:
    """Write one table to a new file, and return its number of rows."""
    from saved_tables.export import write_table

    if file.exists():
        raise InputError.because(f"{file} exists already.", "Give the export another name.")
    with wing.store.reading() as records:
        entries = kind_named(kind).recorded(records)
    return write_table(file, kind, entries, wing.rules.period, write_whole)
