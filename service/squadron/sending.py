"""A log that a squadron sends for its own aircraft."""

from copy import copy
from dataclasses import replace
from datetime import date
from pathlib import Path

from planner.errors import RefusalError
from planner.ledger.entries import Downtime, Flight, Work, day_of
from planner.ledger.matching.roster import Roster
from planner.remedies import Option
from planner.reports.missions.own import own_missions
from saved_tables.options import TableOptions
from service.effect import Effect
from service.ingest import Receipt, recording
from service.squadron.own import own_state
from service.squadron.privacy import Privacy
from service.wing import Wing
from storage.database.imports import Occasion
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.files import read_files, record_files
from storage.ingest.read_file import ReadFile
from storage.ingest.senders import folder_owner

FOR_THE_OFFICER = "It touches records that are not your squadron's. Send it to the officer."


def read_own_log(wing: Wing, squadron: str, path: Path, options: TableOptions) -> ReadFile:
    """Read as if the wing had no other squadron, so that no hint can name another's aircraft."""
    with wing.store.reading() as records:
        roster = records.ledger.roster()
    own = copy(roster)
    own.squadrons, own.tails = {squadron}, own_tails(roster, squadron, wing.as_of().day)
    own.former_tails = {old: tail for old, tail in roster.former_tails.items() if tail in own.tails}
    own.missions = own_missions(roster.missions, squadron, ())
    [file] = read_files([path], replace(options, sender=squadron), own)
    # As if it had come through the squadron's folder of the inbox.
    return replace(file, sent_as=f"{squadron}/{file.name}")


def record_own_log(
    wing: Wing,
    squadron: str,
    file: ReadFile,
    occasion: Occasion,
    *,
    keep: bool = True,
    options: TableOptions | None = None,
    save_as: str | None = None,
) -> Receipt:
    """Raises RefusalError, and records nothing, if any row is not the squadron's to send.

    `save_as` names a layout of the squadron's own, for the `options` that the file was read by.
    """
    own = replace(options or wing.settings.table_options, sender=squadron)
    # Under the squadron's name, so that it learns nothing of the others' layouts.
    name = save_as and f"{squadron}: {save_as}"
    with recording(wing, [file], own, name, keep=keep) as records:
        roster = records.ledger.roster()
        privacy = Privacy(roster, squadron, own_tails(roster, squadron, occasion.today))
        _refuse_what_is_not_its_own(file, squadron, roster)
        if occasion.corrects is not None:
            _refuse_anothers_import(records, occasion.corrects, squadron, roster)
        try:
            report = record_files(records, [file], occasion)
        except RefusalError as refusal:
            raise RefusalError(*privacy.screened(refusal.refusals, FOR_THE_OFFICER)) from None
        [recorded] = report.files
        for replaced in records.ledger.reversed_by(recorded.import_id):
            tail = getattr(replaced.entry, "tail", "")
            if not was_its_own(tail, day_of(replaced.entry), squadron, roster):
                raise RefusalError(FOR_THE_OFFICER)
    notes, warnings = privacy.screened(recorded.notes), privacy.screened(recorded.warnings)
    before, after = own_state(report.before, squadron), own_state(report.after, squadron)
    effect = Effect(before, after, wing.rules, squadron)
    shown = replace(
        recorded,
        notes=notes,
        warnings=warnings,
        changes=[each for each in recorded.changes if not privacy.names_another(str(each))],
        stays=[s for s in recorded.stays if not privacy.names_another(f"{s.file}: {s.entry}")],
    )
    return Receipt([shown], effect, not keep)


def own_files(wing: Wing, squadron: str) -> dict[int, str]:
    """Return the names of the files that came through a squadron's link or folder, by import."""
    with wing.store.reading() as records:
        return files_of(records, squadron, records.ledger.roster())


def files_of(records: Records, squadron: str, roster: Roster) -> dict[int, str]:
    """Return the names of a squadron's own files, by import."""
    files = records.imports.files()
    own = {
        name
        for name in set(files.values())
        if name.startswith(f"{squadron}/") or folder_owner(name, roster) == squadron
    }
    return {import_id: name for import_id, name in files.items() if name in own}


def _refuse_anothers_import(
    records: Records, import_id: int, squadron: str, roster: Roster
) -> None:
    """Refuse to correct an import that is not the squadron's, as if there were no such import."""
    if import_id in files_of(records, squadron, roster):
        return
    # The officer may have recorded its log for it.
    ids = Sendings(records.session, records.ledger).entries_of(import_id)
    entries = [old.entry for old in records.ledger.with_ids(ids)]
    if not entries or not all(
        isinstance(entry, Flight | Work | Downtime)
        and was_its_own(entry.tail, entry.day, squadron, roster)
        for entry in entries
    ):
        raise RefusalError.because(
            f"{squadron} has sent no file as import {import_id}.",
            "Check the number, or send the correction to the officer.",
        )


def _refuse_what_is_not_its_own(file: ReadFile, squadron: str, roster: Roster) -> None:
    """Another squadron's tail gets the same words as a tail that does not exist."""
    for table in file.tables:
        if not table.kind.squadron_may_send:
            raise RefusalError(
                f"{table.source}: this is a {table.kind} table, which only an officer may record. "
                "A squadron sends flights, work and downtime."
            )
        for number, entry in (*table.rows, *table.not_flown):
            tail, day = getattr(entry, "tail", ""), day_of(entry)
            if not was_its_own(roster.former_tails.get(tail, tail), day, squadron, roster):
                cause = f'"{tail}" is no aircraft of {squadron} on {day}.'
                skip = "If it was visiting, give ", Option("other-tail", tail), "."
                table.refuse(number, "tail", cause, *skip)
    if file.all_refusals:
        raise RefusalError(*file.all_refusals)


def own_tails(roster: Roster, squadron: str, day: date) -> set[str]:
    """Return the aircraft that are a squadron's on a day, or were when they were retired."""
    return {tail for tail in roster.tails if roster.squadron_on(tail, day) == squadron}


def was_its_own(tail: str, day: date, squadron: str, roster: Roster) -> bool:
    """Whether a tail is an aircraft that was a squadron's on a day."""
    return tail in roster.tails and roster.squadron_on(tail, day) == squadron
