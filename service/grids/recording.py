"""What was typed in a sheet is recorded as a file is, with its checks, its history and its undo."""

import hashlib
import re
import tempfile
from collections.abc import Iterable
from dataclasses import dataclass, replace
from pathlib import Path
from typing import NamedTuple

from planner.errors import InputError
from planner.words import some
from service.effect import Effect
from service.grids.by_aircraft import DueSheet
from service.grids.by_period import RequirementSheet, StationSheet
from service.grids.by_row import HolidaysSheet, MissionsSheet, TaskingSheet
from service.grids.sheet import CellTexts, SheetChoice, TypedRows, TypedSheet
from service.grids.typed_file import as_typed, at_their_cells, write_typed
from service.wing import Wing
from storage.database.store import Records
from storage.ingest.dependants import orphans
from storage.ingest.files import FileReport, read_files, record_files
from storage.ingest.read_file import ReadFile

_SHEETS: tuple[type[TypedSheet], ...] = (
    RequirementSheet,
    StationSheet,
    TaskingSheet,
    MissionsSheet,
    HolidaysSheet,
    DueSheet,
)
_NAMED = 12
_NONE, _REMOVED = "none", "removed"
SHEETS = {sheet.kind: sheet for sheet in _SHEETS}


class FigureChange(NamedTuple):
    what: str
    before: str
    after: str

    def __str__(self) -> str:
        if self.after == _REMOVED:
            return f"{self.what} removed"
        return f"{self.what}: {self.after}" + (f" (was {self.before})" * (self.before != _NONE))


@dataclass(frozen=True, slots=True)
class SheetReceipt:
    """What recording a sheet does."""

    changes: list[FigureChange]
    notes: list[str]
    warnings: list[str]
    effect: Effect
    # None unless it was recorded.
    import_id: int | None = None

    @property
    def mark(self) -> str:
        """A mark of its changes, by which to confirm just these."""
        return hashlib.sha256(repr(self.changes).encode()).hexdigest()[:20]


class _NotConfirmedError(Exception):
    """It rolls back a transaction that was only to show what it would do."""


def read_sheet(wing: Wing, kind: str, choice: SheetChoice) -> TypedSheet:
    """Return one page of a kind of table that is among `SHEETS`."""
    with wing.store.reading() as records:
        return SHEETS[kind](records, wing.as_of().day, choice)


def record_sheet(
    wing: Wing, sheet: TypedSheet, texts: CellTexts, confirmed: str = ""
) -> SheetReceipt:
    """Work out what some typing changes, and record it only if that is what was `confirmed`.

    Raises InputError, with the name of a cell as the place of each refusal that is about one.
    """
    typed, name = sheet.typed_rows(texts), f"{sheet.title}, typed in"
    # Each typing stands alone, and is no new version of the last one.
    occasion, file = wing.occasion(ruling="add"), _read(wing, sheet, typed, name)
    try:
        with wing.store.writing() as records:
            before = records.states.on(occasion.as_of)
            if file:
                try:
                    [report] = record_files(records, [file], occasion).files
                except InputError as error:
                    raise InputError(*at_their_cells(error.refusals, typed.rows)) from None
            else:
                report = FileReport(name, records.imports.add(occasion.signature, "file", name))
            _drop(records, typed, file, report.import_id)
            receipt = SheetReceipt(
                _changes(records, sheet, report.import_id),
                _worded(_own_notes(report), name),
                _worded(report.warnings, name),
                Effect(before, records.states.on(occasion.as_of), wing.rules),
            )
            records.imports.sum_up(report.import_id, _summary(report, receipt.changes))
            if not receipt.changes:
                raise InputError("You have changed nothing yet.")
            if receipt.mark != confirmed:
                raise _NotConfirmedError
    except _NotConfirmedError:
        return receipt
    return replace(receipt, import_id=report.import_id)


def _read(wing: Wing, sheet: TypedSheet, typed: TypedRows, name: str) -> ReadFile | None:
    if not typed.rows:
        return None
    with wing.store.reading() as records:
        roster = records.ledger.roster()
    with tempfile.TemporaryDirectory() as folder:
        write_typed(path := Path(folder, f"{name}.csv"), typed.rows, ("hours", "hours left"))
        [file] = read_files([path], as_typed(wing.settings.table_options, sheet.kind), roster)
    return replace(file, sent_as=name)


def _drop(records: Records, typed: TypedRows, file: ReadFile | None, import_id: int) -> None:
    """Take off the record what the changed lines stood for, unless a row has it or replaced it."""
    sent = {entry for table in (file.tables if file else ()) for _, entry in table.rows}
    olds = records.ledger.with_ids({old.id for old in typed.dropped})
    gone = [old.recorded for old in olds if not old.reversed_by and old.entry not in sent]
    records.ledger.append(import_id, cancelled=gone)
    if names := sorted({name for name, _ in orphans(records, (old.entry for old in gone))}):
        raise InputError.because(
            f"Aircraft are on record for {some(names)}, so it has to stay, under that name.",
            "To cancel it, give it 0 aircraft.",
        )


def _changes(records: Records, sheet: TypedSheet, import_id: int) -> list[FigureChange]:
    old = sheet.words(each.entry for each in records.ledger.reversed_by(import_id))
    new = sheet.words(each.entry for each in records.ledger.added_by(import_id))
    return [
        FigureChange(
            what, sheet.words_before(what) or old.get(what, _NONE), new.get(what, _REMOVED)
        )
        for what in {**new, **old}
    ]


def _summary(report: FileReport, changes: list[FigureChange]) -> str:
    """Sum an import up as a file's is, and then name its first changes for the history."""
    named = list(map(str, changes[:_NAMED]))
    more = [f"And {len(changes) - _NAMED:,} more"] if changes[_NAMED:] else []
    return ". ".join(filter(None, [report.summary, *named, *more]))


def _own_notes(report: FileReport) -> Iterable[str]:
    """Leave out the notes that only compare a file's rows with those on record."""
    of_a_file = ("Not in this table", "Replaced: ", "Removed: ", "Skipped ", "And ")
    return (n for n in report.notes if n not in report.warnings and not n.startswith(of_a_file))


def _worded(notes: Iterable[str], name: str) -> list[str]:
    """Take from each note the place in a file that nobody has seen."""
    place = re.compile(rf"^{re.escape(name)}[^:]*: (.)")
    return [place.sub(lambda found: found[1].upper(), note) for note in notes]
