"""An import is taken back by entries that reverse it."""

from collections.abc import Hashable, Iterable

from planner.errors import InputError
from planner.ledger.entries import Balance, Entry, Fitting, day_of
from planner.remedies import Command
from planner.words import counted, listed
from storage.database.imports import Import, Signature
from storage.database.ledger import KINDS, Traced
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.dependants import clash_of_parts, orphans
from storage.ingest.refusals import hold_again


def undo_import(records: Records, import_id: int, signature: Signature) -> list[str]:
    """Reverse an import, and say so. Raises InputError if later entries depend on it."""
    target = _undoable(records, import_id)
    if target.kind == "undo":
        return [_undo_dismissal(records, target, signature)]
    sendings = Sendings(records.session, records.ledger)
    _refuse_if_any(target, set(filter(None, [sendings.corrected_by(import_id)])), "corrected it")
    added, restored = records.ledger.added_by(import_id), records.ledger.reversed_by(import_id)
    later = {each.reversed_by for each in added if each.reversed_by}
    later |= _since_filled(records, [each.entry for each in restored], import_id)
    _refuse_if_any(target, later, "changed the same entries since")

    repeated = sendings.entries_of(import_id).difference(each.id for each in added)
    undo_id = records.imports.add(signature, "undo", f"undo {import_id}", undoes=import_id)
    records.ledger.undo(import_id, undo_id)
    added += _take_back_unsent(records, repeated, undo_id)
    dependants = {each.import_id for _, each in orphans(records, (each.entry for each in added))}
    did = "recorded more of an aircraft or a part that it added"
    if not any(isinstance(each.entry, Balance | Fitting) for each in added):
        did = "deployed aircraft on a mission that it added"
    _refuse_if_any(target, dependants, did)
    if clash := clash_of_parts(records):
        cause = f"Import {target.id} ({target.source}) cannot be undone: {clash}."
        raise InputError.because(cause, "Undo the later change first, or send a correction.")
    summary = f"reversed {counted(len(added), 'entry', 'entries')} of {target.source}"
    summary += f", and restored {len(restored):,} that it had replaced" if restored else ""
    if target.kind == "refused":
        summary = f"dismissed the refusal of {target.source}"
        records.imports.settle(import_id, undo_id)
    records.imports.sum_up(undo_id, summary)
    return [f"Import {undo_id} {summary}."] + [
        f"{each.source} (import {each.id}) held some of those rows too. "
        "If they are right, ingest it again."
        for each in records.imports.repeating(import_id)
        if not sendings.corrected_by(each.id)
    ]


def _take_back_unsent(records: Records, ids: set[int], undo_id: int) -> list[Traced]:
    """Reverse and return those of some entries that no import vouches for any longer.

    They had stayed through a correction only because the import now undone sent them too.
    """
    standing = [each for each in records.ledger.with_ids(ids) if not each.reversed_by]
    senders = Sendings(records.session, records.ledger).senders_of([e.recorded for e in standing])
    unsent = [each for each in standing if not senders[each.id]]
    records.ledger.append(undo_id, cancelled=[each.recorded for each in unsent])
    return unsent


def _undoable(records: Records, import_id: int) -> Import:
    """Return an import. Raises InputError if there is none, or if it is undone."""
    target = records.imports.get(import_id)
    if target is None:
        raise InputError.because(f"There is no import {import_id}.", Command("log"), " lists them.")
    if target.kind == "settings":
        raise InputError(f"Import {import_id} is an edit of the settings. Edit them back instead.")
    if target.undone_by:
        raise InputError(f"Import {import_id} is already undone, by import {target.undone_by}.")
    return target


def _undo_dismissal(records: Records, undo: Import, signature: Signature) -> str:
    """Hold a dismissed file again. Raises InputError for an undo that was no dismissal."""
    refused = records.imports.undone_by_it(undo.id)
    if refused is None or refused.kind != "refused":
        raise InputError.because(
            f"Import {undo.id} is itself an undo.", "Ingest the file again instead."
        )
    import_id = records.imports.add(signature, "undo", f"undo {undo.id}", undoes=undo.id)
    hold_again(records, refused)
    summary = f"holds {refused.source} (import {refused.id}) again"
    records.imports.sum_up(import_id, summary)
    return f"Import {import_id} {summary}."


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
            getattr(entry, "serial", None)
            or getattr(entry, "tail", getattr(entry, "squadron", None)),
            getattr(entry, "check", getattr(entry, "station", None)),
            getattr(entry, "mission", getattr(entry, "name", None)),
            getattr(entry, "weekday", None),
        )

    subjects = set(map(subject, restored))
    return {
        each.import_id
        for kind in {type(entry) for entry in restored}
        for each in records.ledger.standing(kind)
        if each.import_id > import_id and subject(each.entry) in subjects
    }
