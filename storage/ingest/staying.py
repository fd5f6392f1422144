"""The sender is told of each row of an earlier version that a file lacks, and that still counts."""

from collections import defaultdict
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from planner.errors import Advice
from planner.ledger.entries import Entry
from planner.ledger.matching.rows import Recorded
from planner.remedies import Command, Option, Remedy
from planner.words import counted
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.row_changes import entry_text

_NAMED = 10

SEND_THIS_FILE = "If this file takes the whole place of that one, send it"
ASK_THE_OFFICER = "If this file takes the whole place of that one, ask the officer to record it"
# A file that corrects one import is seldom the whole of another too.
MEND_THAT_FILE = "To take a row back, send that file again without it,"


@dataclass(frozen=True, slots=True)
class StayingRow:
    """This is a row that still counts, with the latest import that sent it."""

    import_id: int
    file: str
    entry: str
    # Whether that import is a file, which can be corrected, and not a command.
    is_file: bool
    # Where that file has it, if it was the first to send it.
    sheet: str | None
    row: int | None


def staying_rows(
    records: Records, sendings: Sendings, entries: Sequence[Recorded[Entry]], but: Collection[int]
) -> list[StayingRow]:
    """Describe entries that stay, each under the latest of its senders that is not in `but`."""
    senders, rows = sendings.senders_of(entries), []
    imports = records.imports.by_id() if entries else {}
    for old in records.ledger.with_ids({each.id for each in entries}):
        sender = imports[max(senders[old.id].difference(but), default=old.import_id)]
        place = (old.sheet, old.row) if sender.id == old.import_id else (None, None)
        text = entry_text(old.entry, records.rules.period)
        rows.append(StayingRow(sender.id, sender.source, text, sender.kind == "file", *place))
    return rows


def staying_notes(rows: Sequence[StayingRow], way: str = SEND_THIS_FILE) -> list[str]:
    """Name the rows that stay, import by import, and the `way` to correct each one's file."""
    by_import = defaultdict(list)
    for row in rows:
        by_import[row.import_id].append(row)
    notes: list[str] = []
    for import_id, own in sorted(by_import.items(), reverse=True):
        # The latest rows first, which an export of the last days is least likely to have shed.
        named = [f"{r.entry} (row {r.row})" if r.row else r.entry for r in own[::-1][:_NAMED]]
        named += [f"and {len(own) - _NAMED:,} more"] if own[_NAMED:] else []
        remedy: Remedy = (
            (f"{way} with ", Option("corrects", str(import_id)))
            if own[0].is_file
            else ("If that is wrong, run ", Command("undo", import_id))
        )
        lack = (
            f"This file lacks {counted(len(own), 'row')} of {own[0].file} (import {import_id}), "
            f"which {'stay' if own[1:] else 'stays'}: {'; '.join(named)}."
        )
        notes.append(Advice(lack, *remedy, "."))
    return notes
