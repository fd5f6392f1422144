"""The parts table is matched with the ledger, which may never have two parts in one place."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import attrgetter

from planner.ledger.entries import Fitting
from planner.ledger.matching.fittings import Fittings, PartClash
from planner.ledger.matching.rows import Changes, Row
from planner.remedies import REPLACE
from planner.words import some
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import stale_entries

_serial_and_day = attrgetter("serial", "day")


def match_parts(batch: Batch) -> Changes:
    """Match fittings with the ledger. A part has one for a day, which a later row may complete."""
    rows = _one_per_day(batch, _apart_from_tails(batch, batch.happened(batch.rows(Fitting))))
    standing = batch.records.ledger.standing(Fitting)
    current = {_serial_and_day(old.entry): old for old in standing}
    # An old table that is sent again takes back no correction.
    stale = {old.entry: old for old in stale_entries(batch, Fitting)}
    changes, added = Changes(), list[Row[Fitting]]()
    for row in _with_positions(batch, rows):
        old = current.get(_serial_and_day(row.entry))
        if old and row.entry.completed_by(old.entry) == old.entry:
            changes.known.append((row, old))
        elif old and row.entry in stale:
            changes.known.append((row, stale[row.entry]))
        elif old and _is_elsewhere(row.entry, old.entry) and not batch.overrules_corrections:
            cause = f"{PartClash(old.entry, row.entry)}, by {batch.sources[old.import_id]}."
            batch.refuse(row, "tail", cause, "If this row corrects that, give ", REPLACE, ".")
        elif batch.in_service([row]):
            added.append(row._replace(entry=row.entry.completed_by(old.entry)) if old else row)
            changes.reversed += [old] if old else []
    changes.added += added
    gone = {old.id for old in changes.reversed}
    _refuse_clashes(batch, added, (old.entry for old in standing if old.id not in gone))
    _warn_of_no_position(batch, added)
    _warn_of_uncounted(batch, [row.entry for row in added])
    return changes


def _refuse_clashes(batch: Batch, rows: list[Row[Fitting]], kept: Iterable[Fitting]) -> None:
    """Refuse each row that puts two parts in one position, on its own day or on a later one."""
    by_entry, by_serial = {r.entry: r for r in rows}, {r.entry.serial: r for r in rows}
    for clash in Fittings([*kept, *by_entry]).clashes():
        own = by_entry.get(clash.later) or by_entry.get(clash.earlier)
        # With neither in the table, a row has changed the day's fitting that took a part away.
        if row := own or by_serial.get(clash.earlier.serial):
            batch.refuse(row, None, f"{clash}.", clash.advice)


def _is_elsewhere(new: Fitting, old: Fitting) -> bool:
    """Whether a row takes a part from the aircraft that another put it on that same day."""
    return bool(old.tail) and new.slot != old.slot


def _apart_from_tails(batch: Batch, rows: Iterable[Row[Fitting]]) -> Iterator[Row[Fitting]]:
    """Refuse a serial number that is an aircraft's tail, which no table could tell apart."""
    for row in rows:
        if row.entry.serial in batch.roster.tails or row.entry.serial in batch.roster.former_tails:
            cause = f'"{row.entry.serial}" is the tail of an aircraft.'
            batch.refuse(row, "serial", cause, "Give the part a serial number of its own.")
        else:
            yield row


def _one_per_day(batch: Batch, rows: Iterable[Row[Fitting]]) -> list[Row[Fitting]]:
    """Keep one row for each part and day. A row for the shelf gives way to one for a tail."""
    kept: dict[object, Row[Fitting]] = {}
    for row in rows:
        first = kept.setdefault(_serial_and_day(row.entry), row)
        if first is row:
            continue
        off, on = sorted((first, row), key=lambda each: bool(each.entry.tail))
        together = on.entry.completed_by(off.entry)
        if _is_elsewhere(on.entry, off.entry) or on.entry.part != off.entry.part:
            other = batch.place_of(first, row)
            batch.refuse(
                row, None, f"{PartClash(first.entry, row.entry)}, by {other}.", "Keep one."
            )
        elif together.totals != off.entry.completed_by(on.entry).totals:
            other = batch.place_of(first, row)
            cause = f"{other} gives other totals for {row.entry.serial} on that day."
            batch.refuse(row, None, cause, "Correct one of them.")
        else:
            kept[_serial_and_day(row.entry)] = on._replace(entry=together)
            batch.passed_over += 1
    return list(kept.values())


def _with_positions(batch: Batch, rows: Iterable[Row[Fitting]]) -> Iterator[Row[Fitting]]:
    """Leave a part in its position, where a table with no positions names the aircraft it is on."""
    for row in rows:
        fitting, place = row.entry, batch.fittings.place_on(row.entry.serial, row.entry.day)
        if place and place.tail == fitting.tail and not batch.header_of(row, "position"):
            row = row._replace(entry=replace(fitting, position=place.position))
        yield row


def _warn_of_no_position(batch: Batch, rows: list[Row[Fitting]]) -> None:
    """Warn of a part with no position, where the others of its kind on that aircraft have one."""
    moved = {row.entry.serial for row in rows}
    for row in (row for row in rows if row.entry.tail and not row.entry.position):
        new = row.entry
        staying = (
            e for e in batch.fittings.on(new.tail, new.part, new.day) if e.serial not in moved
        )
        listed = (each.entry for each in rows if each.entry.slot[:2] == new.slot[:2])
        if taken := sorted({each.position for each in (*staying, *listed)} - {""}):
            beside = f"{new.tail} has its {new.part} in {some(taken)}"
            batch.warn(row, f"{new.serial} has no position, though {beside}, so it is one more.")


def _warn_of_uncounted(batch: Batch, fittings: list[Fitting]) -> None:
    """Warn of totals from before an aircraft's records start, and of kinds that have no check."""
    early = [
        each.serial
        for each in fittings
        if each.tail and each.totals != (None, None)
        if each.day < batch.roster.joined_on(each.tail)
    ]
    if early:
        batch.warnings.append(
            f"The totals of {some(early)} are from before their aircraft's records start, so they "
            "lack any sortie that is not on record. Send a later row with later totals."
        )
    known = batch.records.rules.programme.part_checks
    if known and (unchecked := sorted({each.part for each in fittings} - known.keys())):
        kinds = some([f'"{kind}"' for kind in unchecked])
        batch.notes.append(f"No check belongs to {kinds}, so only the hours of those are kept.")
