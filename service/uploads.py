"""One file that somebody is about to record: how it reads, what it would do, and recording it."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from planner.errors import InputError, Refusal
from planner.ledger.matching.rows import Ruling
from planner.words import local_time
from saved_tables.options import SavedLayout, TableOptions
from saved_tables.reader import first_rows
from saved_tables.reading import Reading
from service.ingest import Receipt, ingest_files
from service.night.held import accept_file
from service.reading_options import with_flags
from service.squadron.sending import own_files, read_own_log, record_own_log
from service.wing import Wing
from storage.ingest.files import FileReport, read_files
from storage.ingest.senders import folder_owner

ROWS_SHOWN = 6
FILES_OFFERED = 200


@dataclass(frozen=True, slots=True)
class Upload:
    path: Path
    # The squadron that sends it, or None for an officer.
    squadron: str | None = None
    # For a file that the inbox holds: the import that refused it.
    held_as: int | None = None


@dataclass(frozen=True, slots=True)
class Instructions:
    """What the sender says of a file."""

    flags: SavedLayout = field(default_factory=SavedLayout)
    # The aircraft of a log that has no column of tails.
    tail: str | None = None
    ruling: Ruling = None
    # A name under which to keep the flags, for files with the same headers.
    save_as: str | None = None
    # The import whose whole place the file takes.
    corrects: int | None = None
    # Whether a due list's checks that the settings lack are added to them.
    add_checks: bool = False

    def options(self, wing: Wing) -> TableOptions:
        options = wing.settings.table_options
        return with_flags(options, self.flags, None, self.tail, add_checks=self.add_checks)


@dataclass(frozen=True, slots=True)
class Preview:
    first_rows: list[list[str]]
    readings: list[Reading]
    # None if the file would be refused, for these reasons.
    receipt: Receipt | None
    refusals: Sequence[Refusal]
    # The sender's own saved layout that it was read by, under the name that the sender gave it.
    own_layout: str | None = None


def record(wing: Wing, upload: Upload, said: Instructions, keep: bool = True) -> Receipt:
    """Raises InputError, and records nothing, if the file is refused."""
    options, occasion = said.options(wing), wing.occasion(None, said.ruling, said.corrects)
    if upload.squadron is not None:
        file = read_own_log(wing, upload.squadron, upload.path, options)
        return record_own_log(
            wing, upload.squadron, file, occasion, keep=keep, options=options, save_as=said.save_as
        )
    if upload.held_as is not None:
        return accept_file(wing, upload.held_as, occasion, options, keep=keep, save_as=said.save_as)
    paths = [upload.path]
    return ingest_files(wing, paths, occasion, keep=keep, options=options, save_as=said.save_as)


def rehearse(wing: Wing, upload: Upload, said: Instructions) -> Receipt:
    return record(wing, upload, said, keep=False)


def preview(wing: Wing, upload: Upload, said: Instructions) -> Preview:
    """A dry run, which says how the file was read even if it is refused."""
    rows = first_rows(upload.path, wing.settings.table_options, ROWS_SHOWN)
    try:
        receipt = rehearse(wing, upload, said)
    except InputError as refusal:
        return Preview(rows, _readings(wing, upload, said), None, refusal.refusals)
    [file] = receipt.files
    return Preview(rows, file.readings, receipt, [], _own_layout(wing, upload, file))


def correctable(wing: Wing, squadron: str | None, also: Iterable[int] = ()) -> dict[int, str]:
    """Return the latest files that a sender may correct, and `also` those, in words by import."""
    own = None if squadron is None else own_files(wing, squadron)
    with wing.store.reading() as records:
        ids = sorted(records.imports.files() if own is None else own, reverse=True)
        offered = {*ids[:FILES_OFFERED], *set(also).intersection(ids)}
        imports = records.imports.by_id()
    return {
        each: f"import {each}: {imports[each].source}, {local_time(imports[each].at, wing.zone)}"
        for each in sorted(offered, reverse=True)
    }


def _own_layout(wing: Wing, upload: Upload, file: FileReport) -> str | None:
    """Name the saved layout that a file was read by, if it is its sender's to amend."""
    name = next((reading.layout for reading in file.readings), None) or ""
    if (layout := wing.settings.table_options.layouts.get(name)) is None:
        return None
    with wing.store.reading() as records:
        sender = upload.squadron or folder_owner(file.file, records.ledger.roster())
    if layout.squadron != sender:
        return None
    if upload.squadron is None:
        return name
    return name.removeprefix(f"{sender}: ") if name.startswith(f"{sender}: ") else None


def _readings(wing: Wing, upload: Upload, said: Instructions) -> list[Reading]:
    try:
        options = said.options(wing)
    except InputError:
        return []
    if upload.squadron is None:
        with wing.store.reading() as records:
            roster = records.ledger.roster()
        [file] = read_files([upload.path], options, roster)
    else:
        file = read_own_log(wing, upload.squadron, upload.path, options)
    return [table.reading for table in file.tables if table.reading]
