"""Sorties that are typed in meet the checks that a log's rows do, and go into the same ledger.

They are not matched with it, since whoever types one says whether it is new or corrects another.
A log that has them too is matched with them when it comes, and so counts none twice.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC
from pathlib import Path

from planner.calendar.periods import DAY, PeriodLength
from planner.errors import InputError, Place, Refusal
from planner.ledger.entries import Entry, Flight, day_of
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.remedies import RemedyPart
from planner.words import hours_text, listed
from saved_tables.kinds import kind_named
from saved_tables.matching.batch import Batch
from saved_tables.matching.physics import (
    keep_one_place_at_a_time,
    limit_each_day,
    unlikely_sorties,
)
from saved_tables.table import Source, Table
from storage.database.imports import Occasion
from storage.database.ledger import Traced
from storage.database.store import Records
from storage.ingest.read_file import ReadFile
from storage.ingest.refusals import settle_doubts
from storage.ingest.row_changes import entry_text

TYPED = "typed in"
_SORTIES_NAMED = 3
# The form's field for each attribute of a sortie that can be refused.
_FIELDS = {"day": "day", "tail": "tail", "duration": "hours", "takeoff": "takeoff"}


class _TypedBatch(Batch):
    """This keeps each refusal by its form's field, and without the remedies that a file has."""

    def __init__(self, records: Records, table: Table, occasion: Occasion) -> None:
        super().__init__(
            [table],
            records,
            as_of=occasion.as_of,
            today=occasion.today,
            zone=occasion.signature.at.tzinfo or UTC,
            ruling="add",
            events=(),
            files=set(),
        )
        self.ledger = records.ledger
        self.refusals: list[Refusal] = []

    def refuse(
        self, row: Row[Entry], attribute: str | None, cause: str, *remedy: RemedyPart
    ) -> None:
        self.refusals.append(Refusal(cause, place=Place(field=_FIELDS[attribute or "takeoff"])))


def record_typed(
    records: Records,
    occasion: Occasion,
    rows: Sequence[Row[Flight]] = (),
    replaced: Sequence[Recorded[Entry]] = (),
) -> tuple[int, list[str]]:
    """Record sorties and take entries back, as one import. Return it, and what is in doubt.

    Raises InputError for a sortie that cannot have been flown.
    """
    import_id = records.imports.add(occasion.signature, "command", TYPED)
    records.ledger.append(import_id, cancelled=replaced)
    table = Table(kind_named("flights"), Source(TYPED), rows=[(0, row.entry) for row in rows])
    doubts = list(_checked(_TypedBatch(records, table, occasion), rows)) if rows else []
    records.ledger.append(import_id, rows)
    settle_doubts(records, ReadFile(Path(TYPED), [table]), occasion, import_id)
    records.imports.sum_up(import_id, _summary(rows, replaced, records.rules.period))
    return import_id, doubts


def tick_on(old: Traced) -> str | None:
    """Return the sortie of the schedule that a flight was ticked off as, if it was.

    The ledger keeps that where a row from a file has its sheet.
    """
    return None if old.row else old.sheet


def _summary(
    rows: Sequence[Row[Flight]], replaced: Sequence[Recorded[Entry]], period: PeriodLength
) -> str:
    new, old = ("; ".join(entry_text(e.entry, period) for e in each) for each in (rows, replaced))
    if len(rows) > _SORTIES_NAMED:
        days, hours = sorted({row.entry.day for row in rows}), sum(r.entry.duration for r in rows)
        new = f"{len(rows)} sorties on {listed(map(str, days))}, of {hours_text(hours)} in all"
    return f"{new}, in place of {old}" if new and old else new or f"cancelled {old}"


def _checked(batch: _TypedBatch, rows: Sequence[Row[Flight]]) -> Iterator[str]:
    """Refuse the impossible sorties, and yield a sentence for each that is in doubt."""
    days = [row.entry.day for row in rows]
    standing = batch.ledger.standing(Flight, min(days) - DAY, max(days) + DAY)
    changes = Changes(added=[*batch.in_service(batch.happened(rows))], left=[*standing])
    keep_one_place_at_a_time(batch, standing, changes)
    for row, old in changes.known:
        batch.refuse(row, "takeoff", f"that sortie is on record already: {batch.said(old.entry)}.")
    limit_each_day(batch, standing, changes)
    if batch.refusals:
        raise InputError(*batch.refusals)
    yield from (doubt for _, doubt in unlikely_sorties(batch, changes))
    recorded = batch.ledger.with_ids([old.id for old in standing])
    for flight, _, tick in rows:
        # Two ticks of the schedule are known to be two sorties.
        rivals = (old.entry for old in recorded if not (tick and tick_on(old)))
        yield from _twin_of(flight, (old for old in rivals if isinstance(old, Flight)))
        if flight.day < (stated := day_of(batch.roster.latest_balance(flight.tail))):
            yield f"The hours of {flight.tail} were stated on {stated}, so this leaves them alone."


def _twin_of(flight: Flight, recorded: Iterable[Flight]) -> Iterator[str]:
    """Yield a sentence if a sortie on record may be this very one."""
    if any(
        (old.day, old.tail, old.duration) == (flight.day, flight.tail, flight.duration)
        and None in (old.takeoff, flight.takeoff)
        for old in recorded
    ):
        yield (
            f"{flight.tail} has a sortie of {hours_text(flight.duration)} on {flight.day} already. "
            "This one counts as another."
        )
