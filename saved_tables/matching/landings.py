"""A sortie that is on record may come again with its landings, or with other landings."""

from collections import defaultdict
from collections.abc import Hashable
from dataclasses import replace
from typing import cast

from planner.ledger.entries import Flight
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.remedies import REPLACE
from saved_tables.matching.batch import Batch

Pair = tuple[Row[Flight], Recorded[Flight]]


def settle_landings(batch: Batch, changes: Changes) -> None:
    """Update or refuse known sorties whose landings differ.

    Landings play no part in finding which rows are known.
    """
    _keep_through_corrections(changes)
    if not batch.records.rules.programme.counts_landings:
        return
    corrected = batch.records.ledger.corrected(Flight)
    withdrawn = {old.id for old in corrected}
    seen_before = {(old.entry, old.entry.landings) for old in corrected}
    is_correction, settled = batch.ruling == "replace", set()
    for row, old in _differing(cast("list[Pair]", changes.known)):
        new, is_new_figure = row.entry, old.entry.landings is None
        if old.id in withdrawn:
            continue
        if (new, new.landings) in seen_before and not (is_correction or is_new_figure):
            continue
        if is_new_figure or is_correction or (new.sortie_id and old.entry.sortie_id):
            changes.reversed.append(old)
            changes.added.append(row._replace(entry=replace(old.entry, landings=new.landings)))
            settled.add(old.id)
        else:
            says = f'for {new.tail} on {new.day} this row says "{batch.said(new)}"'
            batch.refuse(
                row,
                "landings",
                f"{says}, and the ledger has {batch.traced(old)}.",
                "Use ",
                REPLACE,
                " if this corrects its landings.",
            )
    changes.known = [pair for pair in changes.known if pair[1].id not in settled]


def _differing(known: list[Pair]) -> list[Pair]:
    """Return the known pairs whose landings differ, pairing equal sorties so that most agree."""
    alike: dict[Hashable, list[Pair]] = defaultdict(list)
    for row, old in known:
        if row.entry.landings is not None:
            alike[old.entry].append((row, old))
    differing: list[Pair] = []
    for pairs in alike.values():
        rows, entries = [], [old for _, old in pairs]
        for row, _ in pairs:
            same = (old for old in entries if old.entry.landings_counted == row.entry.landings)
            if found := next(same, None):
                entries.remove(found)
            else:
                rows.append(row)
        differing += zip(rows, entries, strict=True)
    return differing


def _keep_through_corrections(changes: Changes) -> None:
    """Give a corrected sortie the landings on record, if its new row counts none."""
    counted: dict[Hashable, list[int]] = defaultdict(list)
    for old in changes.reversed:
        if isinstance(flight := old.entry, Flight) and flight.landings is not None:
            counted[flight.sortie_id or (flight.day, flight.tail)].append(flight.landings)
    for index, row in enumerate(changes.added if counted else ()):
        if isinstance(flight := row.entry, Flight) and flight.landings is None:
            earlier = counted[flight.sortie_id] or counted[flight.day, flight.tail]
            if earlier:
                changes.added[index] = row._replace(entry=replace(flight, landings=earlier.pop(0)))
