"""An import is taken back by entries that reverse it."""

from collections.abc import Hashable, Iterable

from planner.errors import InputError
from planner.ledger.entries import Balance, Deployment, Entry, MissionOrder, day_of
from planner.remedies import Command
from planner.words import counted, listed
from storage.database.imports import Import, Signature
from storage.database.ledger import KINDS
from storage.database.store import Records


def undo_import(records: Records, import_id: int, signature: Signature) -> list[str]:
    """Reverse an import, and say so. Raises InputError if later entries depend on it."""
    target = _undoable(records, import_id)
    added, restored = records.ledger.added_by(import_id), records.ledger.reversed_by(import_id)
    later = {each.reversed_by for each in added if each.reversed_by}
    later |= _since_filled(records, [each.entry for each in restored], import_id)
    _refuse_if_any(target, later, "changed the same entries since")

    undo_id = records.imports.add(signature, "undo", f"undo {import_id}", undoes=import_id)
    records.ledger.undo(import_id, undo_id)
    records.imports.dismiss(import_id)
    if any(isinstance(each.entry, Balance) for each in added):
        _refuse_if_any(target, _orphaning(records), "recorded more of an aircraft that it added")

    if any(isinstance(each.entry, MissionOrder) for each in added):
        _refuse_if_any(
            target, _without_a_mission(records), "deployed aircraft on a mission that it added"
        )
    summary = f"reversed {counted(len(added), 'entry', 'entries')} of {target.source}"
    summary += f", and restored {len(restored):,} that it had replaced" if restored else ""
    if target.kind == "refused":
        summary = f"dismissed the refusal of {target.source}"
    records.imports.sum_up(undo_id, summary)
    return [f"Import {undo_id} {summary}."] + [
        f"{each.source} (import {each.id}) held some of those rows too. "
        "If they are right, ingest it again."
        for each in records.imports.repeating(import_id)
    ]


def _undoable(records: Records, import_id: int) -> Import:
    """Return an import. Raises InputError if there is none, or if it is undone or an undo."""
    target = records.imports.get(import_id)
    if target is None:
        raise InputError.because(f"There is no import {import_id}.", Command("log"), " lists them.")
    if target.undone_by:
        raise InputError(f"Import {import_id} is already undone, by import {target.undone_by}.")
    if target.kind == "undo":
        raise InputError.because(
            f"Import {import_id} is itself an undo.", "Ingest the file again instead."
        )
    return target


def _refuse_if_any(target: Import, later: set[int], what_they_did: str) -> None:
    """Refuse to undo `target` if any `later` import depends on it."""
    if later:
        which = listed(f"import {each}" for each in sorted(later, reverse=True)[:10])
        raise InputError.because(
            f"Import {target.id} ({target.source}) cannot be undone: {which} {what_they_did}.",
            "Undo the later first, or send a correction.",
        )


def _since_filled(records: Records, restored: Iterable[Entry], import_id: int) -> set[int]:
    """Return the later imports beside whose entries a restored one could count twice."""

    def subject(entry: Entry) -> Hashable:
        return (
            KINDS[type(entry)],
            day_of(entry),
            getattr(entry, "tail", getattr(entry, "squadron", None)),
            getattr(entry, "check", getattr(entry, "station", None)),
            getattr(entry, "mission", None),
        )

    subjects = set(map(subject, restored))
    return {
        each.import_id
        for kind in {type(entry) for entry in restored}
        for each in records.ledger.standing(kind)
        if each.import_id > import_id and subject(each.entry) in subjects
    }


def _orphaning(records: Records) -> set[int]:
    """Return the imports with entries of an aircraft that no longer has a balance."""
    tails = records.ledger.roster().tails
    return {
        each.import_id
        for kind in KINDS
        for each in records.ledger.standing(kind)
        if hasattr(each.entry, "tail") and each.entry.tail not in tails
    }


def _without_a_mission(records: Records) -> set[int]:
    """Return the imports with deployments on a mission that is no longer on record."""
    missions, deployments = records.ledger.roster().missions, records.ledger.standing(Deployment)
    return {each.import_id for each in deployments if each.entry.mission not in missions}
