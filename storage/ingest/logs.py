"""Flights and work against the ledger, so that each hour is recorded once."""

from collections import Counter
from collections.abc import Sequence
from datetime import date

from planner.ledger.entries import Entry, Flight, Work
from planner.ledger.matching import Changes, Logged, Recorded, Row, match_log, separate
from planner.ledger.words import counted, describe, hours_text, listed
from planner.units import SECONDS_PER_HOUR
from storage.ingest.batch import Batch

WHOLE_DAY = 24 * SECONDS_PER_HOUR


def match_flights(batch: Batch) -> Changes:
    rows = batch.in_service(batch.happened(batch.rows(Flight)))
    with_id = batch.once_each(
        (row for row in rows if row.entry.sortie_id),
        lambda flight: (batch.roster.squadron_on(flight.tail, flight.day), flight.sortie_id),
        lambda flight: f'the id "{flight.sortie_id}"',
    )
    rows = with_id + [row for row in rows if not row.entry.sortie_id]
    ledger = batch.records.ledger
    # A correction may move a sortie to another day, so its id is looked up on any.
    standing = ledger.flights_like(*_span(rows), {row.entry.sortie_id or "" for row in with_id})
    changes = _match(batch, rows, standing, ledger.corrected(Flight) if with_id else ())
    _limit_each_day(batch, standing, changes)
    return changes


def match_work(batch: Batch) -> Changes:
    rows = [
        row._replace(entry=part)
        for row in batch.in_service(batch.happened(batch.rows(Work)))
        for part in separate(row.entry)
    ]
    return _match(batch, rows, batch.records.ledger.standing(Work, *_span(rows)), ())


def _span(rows: Sequence[Row[Logged]]) -> tuple[date, date]:
    days = [row.entry.day for row in rows] or [date.min]
    return min(days), max(days)


def _match(
    batch: Batch,
    rows: Sequence[Row[Logged]],
    standing: Sequence[Recorded[Logged]],
    corrected: Sequence[Recorded[Flight]],
) -> Changes:
    changes = match_log(rows, standing, corrected, batch.roster.squadron_on, batch.occasion.ruling)
    imports = batch.records.imports.by_id() if changes.doubtful else {}

    def said(entry: Entry) -> str:
        return f'"{describe(entry, batch.records.rules.period)}"'

    for row, rivals in changes.doubtful:
        known = listed(f"{said(old.entry)} from {imports[old.import_id].source}" for old in rivals)
        batch.refuse(
            row,
            None,
            f"for {row.entry.tail} on {row.entry.day} this row says {said(row.entry)}, and the "
            f"ledger has {known}. Use --add if both happened, or --replace if this corrects it.",
        )
    _note_those_before_a_balance(batch, changes)
    return changes


def _note_those_before_a_balance(batch: Batch, changes: Changes) -> None:
    balance_on = {tail: batch.roster.latest_balance(tail).day for tail in batch.roster.tails}
    early = sum(
        row.entry.day < (balance_on[row.entry.tail] or date.min)
        for row in changes.added
        if isinstance(row.entry, Flight | Work)
    )
    if early:
        flights = isinstance(changes.added[0].entry, Flight)
        rows = counted(early, "flight" if flights else "work row")
        batch.notes.append(
            f"{rows} from before the aircraft's latest balance left its residual alone."
        )


def _limit_each_day(batch: Batch, standing: Sequence[Recorded[Flight]], changes: Changes) -> None:
    """With what the ledger holds, no aircraft flies more than 24 h in a day."""
    cancelled = {old.id for old in changes.reversed}
    flown = Counter[tuple[str, date]]()
    for old in standing:
        if old.id not in cancelled:
            flown[old.entry.tail, old.entry.day] += old.entry.duration
    for row in changes.added:
        if isinstance(flight := row.entry, Flight):
            before = flown[flight.tail, flight.day]
            total = flown[flight.tail, flight.day] = before + flight.duration
            if before <= WHOLE_DAY < total:
                cause = f"{flight.tail} would have flown {hours_text(total)} on {flight.day}"
                batch.refuse(row, "duration", f"{cause}, and a day has 24 h.")
