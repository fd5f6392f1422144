"""One file's tables are matched with the ledger and recorded, as one import."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import UTC
from typing import TYPE_CHECKING

from planner.calendar.periods import AsOf
from planner.ledger.entries import Entry, Work
from planner.ledger.matching.pairing import identity, moves
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.words import counted, plain
from saved_tables.kinds import all_kinds
from saved_tables.matching.batch import Batch
from storage.database.imports import Occasion
from storage.database.ledger import Traced
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.correction import Correction
from storage.ingest.read_file import ReadFile
from storage.ingest.report import FileReport, TableReport
from storage.ingest.restoring import restore_replaced
from storage.ingest.row_changes import RowChange, change_notes, entry_text, row_changes
from storage.ingest.staying import MEND_THAT_FILE, SEND_THIS_FILE, staying_notes, staying_rows
from storage.ingest.versions import EarlierVersions, namesakes_of

if TYPE_CHECKING:
    from saved_tables.description import TableKind

_IMPORTS_NAMED = 10


def kinds_in_turn() -> list["TableKind"]:
    """List the kinds of table in the order in which they are recorded."""
    return sorted(all_kinds(), key=lambda kind: kind.turn)


class FileImport:
    """This records one file. Good rows go in beside bad, so each table shows its own faults."""

    def __init__(
        self, records: Records, file: ReadFile, occasion: Occasion, events: Sequence[Work]
    ) -> None:
        self._records, self._file, self._occasion, self._events = records, file, occasion, events
        self._sendings = Sendings(records.session, records.ledger)
        self._files = records.imports.files()
        self._id = records.imports.add(occasion.signature, "file", file.name)
        self._report = FileReport(file.name, self._id)
        self._as_of = occasion.as_of
        self._correction: Correction | None = None
        # The imports whose place it takes, and the entries for which it does so.
        self._earlier: set[int] = set()
        self._superseded: set[int] = set()
        self._added: list[Row[Entry]] = []
        self._reversed: list[Recorded[Entry]] = []
        self._known: list[Recorded[Entry]] = []
        self._restored: list[Traced] = []
        # The rows of earlier versions that stay, each with whether that may well be a mistake.
        self._staying: dict[Recorded[Entry], bool] = {}

    def record(self) -> FileReport:
        """Record the file, and leave the problems of its rows in its tables."""
        if self._occasion.corrects is not None:
            self._begin_correction(self._occasion.corrects)
        for table in self._file.tables:
            self._report.notes.extend(table.notes)
            self._report.readings.extend([table.reading] if table.reading else [])
        for kind in filter(self._file.kinds.__contains__, kinds_in_turn()):
            for name, match in {kind.name: kind.match, **kind.match_extras}.items():
                self._record_table(kind, name, match)
        repeated = [old.id for old in self._known]
        if correction := self._correction:
            self._end_correction(correction)
            repeated += [each for ids in correction.overtaken.values() for each in ids]
        self._tell_of_rows()
        report, superseded = self._report, None if correction else self._superseded
        self._sendings.add(self._id, self._as_of.day, repeated, self._earlier, superseded)
        first_warning = "".join(f". {plain(warning)}" for warning in report.warnings[:1])
        origins = {old.import_id for old in self._known}
        self._records.imports.sum_up(self._id, report.summary + first_warning, origins)
        return report

    def _begin_correction(self, target_id: int) -> None:
        correction = Correction(self._records, self._sendings, self._file, self._id, target_id)
        self._correction, self._earlier = correction, correction.versions
        self._report = replace(self._report, corrects=correction.target.id)
        if correction.day:
            self._as_of = AsOf(correction.day)

    def _end_correction(self, correction: Correction) -> None:
        correction.finish()
        spoken_for = {old.id for old in (*self._known, *self._reversed)}
        self._staying |= dict.fromkeys(correction.left_to_others(spoken_for), True)
        self._restored += correction.restored
        self._reversed += correction.taken_back.values()
        self._warn([*correction.doubts_of_target(), *correction.unchecked_repeats()])

    def _record_table(
        self, kind: "TableKind", name: str, match: Callable[[Batch], Changes]
    ) -> None:
        """Record the tables of one kind or, under another `name`, the extras that they give."""
        correction, occasion = self._correction, self._occasion
        batch = Batch(
            [table for table in self._file.tables if table.kind is kind],
            self._records,
            as_of=self._as_of,
            today=occasion.today,
            zone=occasion.signature.at.tzinfo or UTC,
            ruling=occasion.ruling,
            events=self._events,
            files=set(self._files),
            corrected=correction.sent if correction else None,
        )
        if name != kind.name:
            # The reader's warnings have been told once.
            batch.warnings.clear()
        changes, replaced = match(batch), 0
        if correction:
            correction.keep_unchanged(changes)
            batch.passed_over += len(correction.overtaken[name])
            kinds = {type(row.entry) for row in (*changes.added, *(r for r, _ in changes.known))}
            is_only_table = len(self._file.kinds) == 1 and not kind.match_extras
            taken = correction.taken_back.values()
            replaced = sum(is_only_table or type(old.entry) in kinds for old in taken)
        taken_back = []
        if name == kind.name and self._files and occasion.ruling != "add" and not changes.doubtful:
            taken_back = self._compare_with_earlier_versions(kind, batch, changes)
        self._records.ledger.append(self._id, changes.added, changes.reversed)
        if places := {identity(old.entry) for old in taken_back}:
            self._restored += restore_replaced(
                self._records,
                self._sendings,
                self._earlier,
                self._id,
                lambda e: identity(e) in places,
            )
        self._added += changes.added
        self._reversed += changes.reversed
        self._known += (old for _, old in changes.known)
        counts = (
            len(changes.added),
            len(changes.reversed) + replaced,
            len(changes.known) + batch.passed_over,
        )
        if any(counts) or (len(self._file.kinds) == 1 and name == kind.name):
            self._report.tables.append(TableReport(name, *counts))
        self._report.notes.extend(batch.notes + self._skipped_notes(changes))
        self._warn(batch.warnings)

    def _compare_with_earlier_versions(
        self, kind: "TableKind", batch: Batch, changes: Changes
    ) -> list[Recorded[Entry]]:
        """Take back, refuse or note what a table lacks of earlier versions. Return the first."""
        namesakes = namesakes_of(self._file.name, self._files.items())
        versions = EarlierVersions(self._records, self._sendings, batch, changes, namesakes)
        is_replacing, before = batch.ruling == "replace", len(changes.reversed)
        # An aircraft or a mission is never dropped because a table leaves it out.
        if is_replacing and not (self._correction or kind.brings_names):
            self._superseded |= versions.take_back() if versions.by_name else set()
            self._earlier |= versions.by_name
        if kind.rows.is_log and not self._correction:
            versions.refuse_moved_rows()
        staying = versions.staying()
        moved = {old.id for _, old in moves(changes.added, staying, "tail", "takeoff")}
        for old in staying:
            is_dropped = bool(changes.known) and kind.rows.is_log and versions.is_within(old.entry)
            self._staying[old] = is_replacing or is_dropped or old.id in moved
        return changes.reversed[before:]

    def _tell_of_rows(self) -> None:
        """Add to the report the rows that changed, and those of earlier versions that stay."""
        report, period = self._report, self._records.rules.period
        is_version = bool(self._earlier)
        report.changes.extend(
            row_changes(self._added, self._reversed, period, with_added=is_version)
        )
        restored = (entry_text(old.entry, period) for old in self._restored)
        report.changes.extend(RowChange("restored", None, text) for text in restored)
        report.notes.extend(change_notes(report.changes))
        for is_suspect, tell in (True, self._warn), (False, report.notes.extend):
            entries = [old for old, suspect in self._staying.items() if suspect == is_suspect]
            but = self._earlier if self._correction else ()
            rows = staying_rows(self._records, self._sendings, entries, but)
            report.stays.extend(rows)
            tell(staying_notes(rows, MEND_THAT_FILE if self._correction else SEND_THIS_FILE))

    def _warn(self, warnings: Sequence[str]) -> None:
        self._report.notes.extend(warnings)
        self._report.warnings.extend(warnings)

    def _skipped_notes(self, changes: Changes) -> list[str]:
        """Say which earlier imports held the rows that were skipped as known."""
        counts = Counter(old.import_id for _, old in changes.known)
        sources = self._records.imports.sources() if counts else {}
        notes = [
            f"Skipped {counted(rows, 'row')} from {sources[import_id]} (import {import_id})."
            for import_id, rows in counts.most_common(_IMPORTS_NAMED)
        ]
        more = len(counts) - _IMPORTS_NAMED
        return notes + (
            [f"Skipped others from {counted(more, 'more import')}."] if more > 0 else []
        )
