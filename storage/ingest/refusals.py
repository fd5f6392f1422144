"""A refused inbox file is recorded, with whose hours it leaves in doubt."""

from collections.abc import Iterable
from datetime import date

from planner.calendar.periods import DAY
from planner.errors import RefusalError as RefusalError
from planner.ledger.entries import Flight, Work
from planner.ledger.matching.roster import Roster
from planner.words import counted, plain
from saved_tables.kinds import kind_named
from saved_tables.table import Table
from storage.database.imports import Coverage, Occasion
from storage.database.store import Records
from storage.ingest.read_file import ReadFile
from storage.ingest.senders import likely_senders, owners_of_folder

# What a file is taken for if no table could be read from it.
_USUAL_KIND = "flights"


def record_refusal(
    records: Records, file: ReadFile, refusal: RefusalError, occasion: Occasion
) -> int:
    """Keep a refusal that nobody saw, so that it raises an alert. Returns its import's id."""
    import_id = records.imports.add(occasion.signature, "refused", file.name)
    first, *others = refusal.problems
    more = f" ({counted(len(others), 'more problem')})" if others else ""
    records.imports.sum_up(import_id, plain(first) + more)
    records.imports.doubt(import_id, in_doubt(records, file, occasion))
    return import_id


def settle_doubts(records: Records, file: ReadFile, occasion: Occasion) -> None:
    """Drop the doubts that a file which went in makes up for."""
    if records.imports.refused_files():
        covered = coverage(file.tables, records.ledger.roster(), occasion.today)
        # Files that came in together do not correct each other, unless one says that it does.
        together = None if occasion.ruling else occasion.signature.at
        records.imports.settle(file.name, covered, together)


def coverage(tables: Iterable[Table], roster: Roster, today: date) -> Coverage:
    """Return the days of each squadron that the readable rows tell of."""
    spans: dict[tuple[str, str], tuple[date, date | None]] = {}
    for table in tables:
        if not table.kind.rows.is_log:
            spans[table.kind.name, ""] = (today, None)
        for _, entry in table.rows:
            if (
                isinstance(entry, Flight | Work)
                and entry.tail in roster.tails
                and entry.day <= today
            ):
                key = table.kind.name, roster.squadron_on(entry.tail, entry.day)
                first, last = spans.get(key, (entry.day, entry.day))
                spans[key] = min(first, entry.day), max(last or first, entry.day)
    return spans


def in_doubt(records: Records, file: ReadFile, occasion: Occasion) -> Coverage:
    """Return each squadron's days that a refused file may hold, guessed if no row was read."""
    roster, day = records.ledger.roster(), occasion.as_of.day
    spans = dict(coverage(file.tables, roster, occasion.today))
    kinds = file.kinds or {kind_named(_USUAL_KIND)}
    for kind in (each.name for each in kinds if each.rows.is_log):
        read = {name for its_kind, name in spans if its_kind == kind}
        senders = owners_of_folder(file, roster) if read else likely_senders(records, file, day)
        # Logs come in the night after the day that they tell of.
        spans |= {(kind, name): (day - DAY, None) for name in senders - read}
    return spans
