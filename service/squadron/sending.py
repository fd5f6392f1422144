"""A log that a squadron sends for its own aircraft."""

from copy import copy
from dataclasses import replace
from datetime import date
from pathlib import Path

from planner.errors import RefusalError
from planner.ledger.entries import day_of
from planner.ledger.matching.roster import Roster
from planner.reports.missions.own import own_missions
from saved_tables.options import TableOptions
from service.effect import Effect
from service.ingest import Receipt
from service.squadron.own import own_state
from service.squadron.privacy import Privacy
from service.wing import Wing
from storage.database.imports import Occasion
from storage.ingest.files import read_files, record_files
from storage.ingest.read_file import ReadFile

_FOR_THE_OFFICER = "It touches records that are not your squadron's. Send it to the officer."


def read_own_log(wing: Wing, squadron: str, path: Path, options: TableOptions) -> ReadFile:
    """Read as if the wing had no other squadron, so that no hint can name another's aircraft."""
    with wing.store.reading() as records:
        roster = records.ledger.roster()
    own = copy(roster)
    own.squadrons, own.tails = {squadron}, _own_tails(roster, squadron, wing.as_of().day)
    own.former_tails = {old: tail for old, tail in roster.former_tails.items() if tail in own.tails}
    own.missions = own_missions(roster.missions, squadron, ())
    [file] = read_files([path], options, own)
    # As if it had come through the squadron's folder of the inbox.
    return replace(file, sent_as=f"{squadron}/{file.name}")


def record_own_log(
    wing: Wing, squadron: str, file: ReadFile, occasion: Occasion, *, keep: bool = True
) -> Receipt:
    """Raises RefusalError, and records nothing, if any row is not the squadron's to send."""
    with wing.store.writing(keep=keep) as records:
        roster = records.ledger.roster()
        privacy = Privacy(roster, squadron, _own_tails(roster, squadron, occasion.today))
        _refuse_what_is_not_its_own(file, squadron, roster)
        try:
            report = record_files(records, [file], occasion)
        except RefusalError as refusal:
            raise RefusalError(*privacy.screened(refusal.refusals, _FOR_THE_OFFICER)) from None
        [recorded] = report.files
        for replaced in records.ledger.reversed_by(recorded.import_id):
            tail = getattr(replaced.entry, "tail", "")
            if not _was_its_own(tail, day_of(replaced.entry), squadron, roster):
                raise RefusalError(_FOR_THE_OFFICER)
    notes, warnings = privacy.screened(recorded.notes), privacy.screened(recorded.warnings)
    before, after = own_state(report.before, squadron), own_state(report.after, squadron)
    effect = Effect(before, after, wing.rules, squadron)
    return Receipt([replace(recorded, notes=notes, warnings=warnings)], effect, not keep)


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
            if not _was_its_own(roster.former_tails.get(tail, tail), day, squadron, roster):
                table.refuse(number, "tail", f'"{tail}" is no aircraft of {squadron} on {day}.')
    if file.all_refusals:
        raise RefusalError(*file.all_refusals)


def _own_tails(roster: Roster, squadron: str, day: date) -> set[str]:
    return {tail for tail in roster.tails if roster.squadron_on(tail, day) == squadron}


def _was_its_own(tail: str, day: date, squadron: str, roster: Roster) -> bool:
    return tail in roster.tails and roster.squadron_on(tail, day) == squadron
