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
from storage.database.imports import Coverage, HeldImport, Import, Occasion
from storage.database.store import Records
from storage.ingest.held_rows import (
    are_mended,
    still_out,
    traces_from_text,
    traces_of,
    traces_to_text,
)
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
    traces = traces_to_text(traces_of(file, records.ledger.roster(), occasion.today))
    records.imports.doubt(import_id, in_doubt(records, file, occasion), traces)
    return import_id


def settle_doubts(records: Records, file: ReadFile, occasion: Occasion, import_id: int) -> None:
    """Let go of each held file whose rows are all in, now that `file` is, as `import_id`."""
    if not (held_files := records.imports.held()):
        return
    roster = records.ledger.roster()
    sent, covered = (
        traces_of(file, roster, occasion.today),
        coverage(file.tables, roster, occasion.today),
    )
    is_correction = occasion.ruling == "replace" or occasion.corrects is not None
    places = {(trace.whose, day) for trace in sent for day in trace.days or [""]}
    for held in held_files:
        traces = traces_from_text(held.traces or "[]")
        out = still_out(traces, sent, records.ledger, roster)
        # Files that came in together do not mend each other, unless one says that it does.
        may_mend = held.at != occasion.signature.at or bool(occasion.ruling)
        # Nor does a held file, once it is accepted, mend one that was sent after it.
        may_mend &= file.held_as is None or held.id < file.held_as
        is_whole = is_correction or not set(traces).isdisjoint(sent)
        is_related = not places.isdisjoint((t.whose, day) for t in traces for day in t.days or [""])
        if (is_related and not out) or (
            may_mend
            and _is_sent_again(held, file, covered)
            and are_mended(out, sent, is_whole=is_whole)
        ):
            records.imports.settle(held.id, import_id)


def _is_sent_again(held: HeldImport, file: ReadFile, covered: Coverage) -> bool:
    """Whether a file has a held one's name, and is of a squadron that the held one concerns."""
    if held.source != file.name:
        return False
    senders = {squadron for _, squadron in covered if squadron}
    doubts = [d for d in held.doubts if not senders or d.squadron in {"", *senders}]
    if held.traces is not None:
        return bool(doubts)
    # Of a file that an earlier release refused, only the last day is known.
    spans = ((d, covered.get((d.table_kind, d.squadron))) for d in doubts)
    return any(d.last_day is None or (span and span[0] <= d.last_day) for d, span in spans)


def hold_again(records: Records, refused: Import) -> None:
    """Make sure that a refused file is held once its dismissal is undone."""
    if all(each.id != refused.id for each in records.imports.held()):
        # An earlier release forgot whose hours a dismissed file held.
        records.imports.doubt(refused.id, {(_USUAL_KIND, ""): (refused.at.date(), None)})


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
        senders = (
            owners_of_folder(file.name, roster) if read else likely_senders(records, file, day)
        )
        # Logs come in the night after the day that they tell of.
        spans |= {(kind, name): (day - DAY, None) for name in senders - read}
    return spans
