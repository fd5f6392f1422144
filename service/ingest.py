"""Tables into the ledger and out of it, and taking an import back."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict, dataclass
from datetime import date
from pathlib import Path
from typing import Self

from planner.errors import InputError
from planner.model.plan import Json
from planner.words import some
from saved_tables.kinds import KindName, kind_named
from saved_tables.new_check import NewCheck
from saved_tables.options import SavedLayout, TableOptions
from service.effect import Effect
from service.new_checks import check_edits, read_with_new_checks
from service.settings.layout_file import layout_edit, new_layout
from service.settings.settings_file import SettingsFile
from service.wing import Wing
from storage.atomic import write_whole
from storage.database.imports import Occasion
from storage.database.store import Records
from storage.ingest.files import FileReport, IngestReport, record_files
from storage.ingest.read_file import ReadFile
from storage.ingest.undo import undo_import

_CHECKS_NAMED = 10


@dataclass(frozen=True, slots=True)
class Receipt:
    """How some files were read, and what they changed."""

    files: list[FileReport]
    effect: Effect
    dry_run: bool
    # The checks that they added to the settings.
    new_checks: Sequence[NewCheck] = ()

    @classmethod
    def of(
        cls,
        wing: Wing,
        report: IngestReport,
        *,
        dry_run: bool = False,
        new_checks: Sequence[NewCheck] = (),
    ) -> Self:
        effect = Effect(report.before, report.after, wing.rules)
        return cls(report.files, effect, dry_run, new_checks)

    def to_json(self) -> Json:
        unnumbered = {"import_id": None} if self.dry_run else {}
        return {
            "dry_run": self.dry_run,
            "files": [asdict(file) | unnumbered for file in self.files],
            "aircraft": [change.to_json() for change in self.effect.aircraft],
            "new_checks": [{"name": c.name, "settings": c.section} for c in self.new_checks],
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
    read = read_with_new_checks(wing, paths, options, roster)
    with recording(
        read.wing, read.files, options, save_as, keep=keep, adding=read.new_checks
    ) as records:
        report = record_files(records, read.files, occasion)
    return Receipt.of(read.wing, report, dry_run=not keep, new_checks=read.new_checks)


@contextmanager
def recording(
    wing: Wing,
    files: Sequence[ReadFile],
    options: TableOptions,
    save_as: str | None,
    *,
    keep: bool,
    adding: Sequence[NewCheck] = (),
) -> Iterator[Records]:
    """Open the transaction that records files.

    The checks that they are `adding`, and their layout `save_as`, stay in the settings only if it
    commits.
    """
    config, earlier = SettingsFile.of(wing.home), None
    try:
        with wing.store.writing(keep=keep) as records:
            if adding:
                number = records.imports.add(wing.signature(), "settings", "Settings")
                checks = some([str(check) for check in adding], _CHECKS_NAMED)
                records.imports.sum_up(number, f"Checks added from a due list: {checks}")
            yield records
            edits = dict(check_edits(adding))
            if save_as is not None:
                edits |= layout_edit(save_as, _layout_to_save(save_as, files, options))
            if edits and (draft := config.draft(edits)) and keep:
                before = config.content()
                config.save(draft)
                earlier = before
    except BaseException:
        if earlier is not None:
            config.write(earlier)
        raise


def _layout_to_save(name: str, files: Sequence[ReadFile], options: TableOptions) -> SavedLayout:
    """Return a new layout or, if the files were read by the one so named, that with the flags."""
    used = {table.reading.layout for file in files for table in file.tables if table.reading}
    layout = options.layouts.get(name) if used == {name} else None
    amended = layout and layout.amended(options.flags or SavedLayout())
    if amended and amended != layout and amended.squadron == options.sender:
        return amended
    return new_layout(name, files, options)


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
