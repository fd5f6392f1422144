"""Files go into the ledger together and whole, or not at all."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from planner.errors import InputError
from planner.ledger.entries import Work
from planner.ledger.matching.roster import Roster
from planner.remedies import Option
from saved_tables.collector import collector_paused
from saved_tables.options import TableOptions
from saved_tables.table import with_names_from
from storage.database.imports import Occasion
from storage.database.store import Records
from storage.ingest.examples import pass_over_examples
from storage.ingest.one_file import FileImport, kinds_in_turn
from storage.ingest.read_file import ReadFile
from storage.ingest.refusals import RefusalError, settle_doubts
from storage.ingest.report import FileReport as FileReport
from storage.ingest.report import IngestReport as IngestReport


def read_files(paths: Sequence[Path], options: TableOptions, roster: Roster) -> list[ReadFile]:
    """Read files with the wing's names known.

    Call it outside a transaction, since it may be slow.
    """
    tails = {*roster.tails, *roster.former_tails}
    known = replace(options, tails=tails, squadrons=roster.squadrons, missions={*roster.missions})
    programme = options.programme.with_parts(each.slot for each in roster.fittings.in_order)
    known = replace(
        known,
        serials={each.serial: each.part for each in roster.fittings.in_order},
        programme=programme,
        squadron_of={tail: roster.squadron_on(tail, date.max) for tail in roster.tails},
    )
    files = [_read_as_its_senders(path, known, roster) for path in paths]
    widened = with_names_from((table for file in files for table in file.tables), known)
    # Again, so that the other tables may spell the new names their own way too.
    return (
        files
        if widened == known
        else [_read_as_its_senders(path, widened, roster) for path in paths]
    )


@collector_paused()
def record_files(records: Records, files: Sequence[ReadFile], occasion: Occasion) -> IngestReport:
    """Record every file. Raises RefusalError with all their problems, to roll back."""
    if occasion.corrects is not None and len(files) != 1:
        raise RefusalError.asking(Option("corrects"), " takes one file, the whole of the import.")
    squadrons = records.ledger.roster().squadrons
    # A correction of the files that started the wing is read as they were.
    is_start = not squadrons or (
        occasion.corrects is not None and any(k.comes_first for k in files[0].kinds)
    )
    pass_over_examples(files, records.rules, squadrons, is_start=is_start)
    before = records.states.on(occasion.as_of)
    bringing_names = [kind for kind in kinds_in_turn() if kind.brings_names]
    in_order = sorted(files, key=lambda file: [kind not in file.kinds for kind in bringing_names])
    entries = (entry for file in files for table in file.tables for _, entry in table.rows)
    events = [entry for entry in entries if isinstance(entry, Work) and entry.event]
    reports = []
    for file in in_order:
        reports.append(FileImport(records, file, occasion, events).record())
        settle_doubts(records, file, occasion, reports[-1].import_id)
    if refusals := [refusal for file in files for refusal in file.all_refusals]:
        raise RefusalError(*refusals)
    return IngestReport(reports, before, records.states.on(occasion.as_of))


def _read_as_its_senders(path: Path, options: TableOptions, roster: Roster) -> ReadFile:
    """Read a file. With no known sender, a squadron's layouts apply if all its rows are theirs."""
    owners = {layout.squadron for layout in options.layouts.values() if layout.squadron}
    for squadron in sorted(owners) if options.sender is None else ():
        file = _read(path, replace(options, sender=squadron))
        rows = [entry for table in file.tables for _, entry in table.rows]
        tails = {(getattr(entry, "tail", ""), entry.day or date.max) for entry in rows}
        if {roster.squadron_on(*each) for each in tails if each[0] in roster.tails} == {squadron}:
            return file
    return _read(path, options)


def _read(path: Path, options: TableOptions) -> ReadFile:
    from saved_tables.reader import read_tables

    try:
        return ReadFile(path, read_tables(path, options))
    except InputError as error:
        return ReadFile(path, refusals=error.refusals)
