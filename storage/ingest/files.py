"""Files go into the ledger together and whole, or not at all."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC
from pathlib import Path
from typing import TYPE_CHECKING

from planner.errors import InputError
from planner.ledger.entries import Work, day_of
from planner.ledger.matching.roster import Roster
from planner.ledger.matching.rows import Changes
from planner.ledger.state import WingState
from planner.reports.wording import describe
from planner.words import counted, plain
from saved_tables.collector import collector_paused
from saved_tables.kinds import all_kinds
from saved_tables.matching.batch import Batch
from saved_tables.options import TableOptions
from saved_tables.reading import Reading
from saved_tables.table import Table, with_names_from
from storage.database.imports import Occasion
from storage.database.store import Records
from storage.ingest.read_file import ReadFile
from storage.ingest.refusals import RefusalError, settle_doubts

if TYPE_CHECKING:
    from saved_tables.description import TableKind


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

    @property
    def summary(self) -> str:
        warned = [counted(len(self.warnings), "warning")] if self.warnings else []
        return "; ".join([*map(str, self.tables), *warned])


@dataclass(frozen=True, slots=True)
class IngestReport:
    files: list[FileReport]
    before: WingState
    after: WingState


def read_files(paths: Sequence[Path], options: TableOptions, roster: Roster) -> list[ReadFile]:
    """Read files with the wing's names known.

    Call it outside a transaction, since it may be slow.
    """
    tails = {*roster.tails, *roster.former_tails}
    known = replace(options, tails=tails, squadrons=roster.squadrons, missions={*roster.missions})
    files = [_read(path, known) for path in paths]
    widened = with_names_from((table for file in files for table in file.tables), known)
    # Again, so that the other tables may spell the new names their own way too.
    return files if widened == known else [_read(path, widened) for path in paths]


@collector_paused()
def record_files(records: Records, files: Sequence[ReadFile], occasion: Occasion) -> IngestReport:
    """Record every file. Raises RefusalError with all their problems, to roll back."""
    before = records.states.on(occasion.as_of)
    bringing_names = [kind for kind in _in_turn() if kind.brings_names]
    in_order = sorted(files, key=lambda file: [kind not in file.kinds for kind in bringing_names])
    entries = (entry for file in files for table in file.tables for _, entry in table.rows)
    events = [entry for entry in entries if isinstance(entry, Work) and entry.event]
    reports = [_record(records, file, occasion, events) for file in in_order]
    if refusals := [refusal for file in files for refusal in file.all_refusals]:
        raise RefusalError(*refusals)
    return IngestReport(reports, before, records.states.on(occasion.as_of))


def _in_turn() -> list["TableKind"]:
    """List the kinds of table in the order in which they are recorded."""
    return sorted(all_kinds(), key=lambda kind: kind.turn)


def _read(path: Path, options: TableOptions) -> ReadFile:
    from saved_tables.reader import read_tables

    try:
        return ReadFile(path, read_tables(path, options))
    except InputError as error:
        return ReadFile(path, refusals=error.refusals)


def _record(
    records: Records, file: ReadFile, occasion: Occasion, events: Sequence[Work]
) -> FileReport:
    """Record one file. Good rows go in beside bad, so later tables show only their own faults."""
    report = FileReport(file.name, records.imports.add(occasion.signature, "file", file.name))
    by_kind = defaultdict[str, list[Table]](list)
    for table in file.tables:
        by_kind[table.kind.name].append(table)
        report.notes.extend(table.notes)
        report.readings.extend([table.reading] if table.reading else [])
    repeats: set[int] = set()
    matchers = [
        (kind.name, name, match)
        for kind in _in_turn()
        if kind.name in by_kind
        for name, match in {kind.name: kind.match, **kind.match_extras}.items()
    ]
    for kind, name, match in matchers:
        batch = Batch(
            by_kind[kind],
            records,
            as_of=occasion.as_of,
            today=occasion.today,
            zone=occasion.signature.at.tzinfo or UTC,
            ruling=occasion.ruling,
            file=file.name,
            events=events,
        )
        if name != kind:
            # The reader's warnings have been told once.
            batch.warnings.clear()
        changes = match(batch)
        records.ledger.append(report.import_id, changes.added, changes.reversed)
        known = len(changes.known) + batch.passed_over
        if changes.added or changes.reversed or known or (len(by_kind) == 1 and name == kind):
            report.tables.append(
                TableReport(name, len(changes.added), len(changes.reversed), known)
            )
        report.notes.extend(batch.notes + _notes(changes, records) + batch.warnings)
        report.warnings.extend(batch.warnings)
        repeats |= {recorded.import_id for _, recorded in changes.known}
    first_warning = "".join(f". {plain(warning)}" for warning in report.warnings[:1])
    records.imports.sum_up(report.import_id, report.summary + first_warning, repeats)
    settle_doubts(records, file, occasion)
    return report


def _notes(changes: Changes, records: Records, shown: int = 10) -> list[str]:
    """Say which earlier imports held the skipped rows, and which entries were replaced."""
    notes = []
    sources = Counter(recorded.import_id for _, recorded in changes.known)
    for import_id, rows in sources.most_common(shown):
        earlier = records.imports.get(import_id)
        assert earlier is not None
        notes.append(f"Skipped {counted(rows, 'row')} from {earlier.source} (import {import_id}).")
    if len(sources) > shown:
        notes.append(f"Skipped others from {counted(len(sources) - shown, 'more import')}.")
    for old in changes.reversed[:shown]:
        whose = f"{old.entry.tail} on {day_of(old.entry)}: " if hasattr(old.entry, "tail") else ""
        notes.append(f"Replaced: {whose}{describe(old.entry, records.rules.period)}.")
    if len(changes.reversed) > shown:
        notes.append(f"Replaced {len(changes.reversed) - shown:,} more.")
    return notes
