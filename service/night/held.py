"""The files that the inbox refused and still holds, and accepting one after all."""

from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from datetime import datetime
from pathlib import Path

from planner.errors import InputError
from planner.model.plan import Json
from planner.remedies import Command
from saved_tables.options import TableOptions
from service.ingest import Receipt, recording
from service.new_checks import read_with_new_checks
from service.wing import Wing
from storage.database.imports import Import, Occasion
from storage.database.store import Records
from storage.inbox import Inbox
from storage.ingest.files import record_files
from storage.ingest.senders import folder_owner


@dataclass(frozen=True, slots=True)
class HeldFile:
    import_id: int
    file: str
    at: datetime
    # Its first problem.
    problem: str
    # Whose hours it leaves unconfirmed.
    squadrons: list[str]
    # None if somebody has taken it away.
    path: Path | None

    def to_json(self) -> Json:
        return asdict(self) | {"path": self.path and str(self.path)}


def held_files(wing: Wing) -> list[HeldFile]:
    """The refused files whose rows are not yet in, oldest first."""
    with wing.store.reading() as records:
        doubts = records.imports.refused_files()
        refused = filter(None, map(records.imports.get, dict.fromkeys(d.import_id for d in doubts)))
        return [
            HeldFile(
                each.id,
                each.source,
                each.at,
                each.summary,
                sorted({d.squadron for d in doubts if d.import_id == each.id and d.squadron}),
                _place(wing, each),
            )
            for each in refused
        ]


def accept_file(
    wing: Wing,
    import_id: int,
    occasion: Occasion,
    options: TableOptions,
    *,
    keep: bool = True,
    save_as: str | None = None,
) -> Receipt:
    """Record a held file as it now stands, under the occasion's ruling, and archive it.

    Raises InputError, and changes nothing, if there is no such file or it is refused again.
    """
    with wing.store.reading() as records:
        refused, roster = _unanswered(records, import_id), records.ledger.roster()
    if (path := _place(wing, refused)) is None:
        raise InputError.because(
            f"{refused.source} (import {import_id}) is no longer among the inbox's refused files.",
            "Record it with ",
            Command("ingest"),
            ", or have it sent again.",
        )
    options = replace(options, sender=folder_owner(refused.source, roster))
    read = read_with_new_checks(wing, [path], options, roster)
    with recording(
        read.wing, read.files, options, save_as, keep=keep, adding=read.new_checks
    ) as records:
        # Again under the write lock, or two officers could each add its sorties.
        _unanswered(records, import_id)
        held = replace(read.files[0], sent_as=refused.source, held_as=import_id)
        report = record_files(records, [held], occasion)
        records.imports.answer(import_id, report.files[0].import_id)
    if keep:
        # It is recorded, and cannot be accepted twice, wherever it lies.
        with suppress(OSError):
            Inbox(wing.inbox).archive_held(path, occasion.today)
    return Receipt.of(read.wing, report, dry_run=not keep, new_checks=read.new_checks)


def _unanswered(records: Records, import_id: int) -> Import:
    found = records.imports.get(import_id)
    if found is None or found.kind != "refused":
        raise InputError.because(
            f"Import {import_id} is not a refused file.", Command("inbox"), " lists them."
        )
    if found.undone_by:
        answer = records.imports.get(found.undone_by)
        is_dismissed = answer is not None and answer.kind == "undo"
        how = "dismissed" if is_dismissed else "accepted"
        raise InputError.because(
            f"{found.source} (import {import_id}) was already {how}, by import {found.undone_by}.",
            *((Command("undo", str(found.undone_by)), " holds it again.") if is_dismissed else ()),
        )
    return found


def _place(wing: Wing, refused: Import) -> Path | None:
    return Inbox(wing.inbox).held(
        refused.id, refused.source, refused.at.astimezone(wing.zone).date()
    )
