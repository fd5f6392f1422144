"""New sorties are checked against what an aircraft can have flown, beside those on record."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from typing import cast

from planner.calendar.periods import DAY
from planner.ledger.entries import Balance, Downtime, Flight, Work, day_of
from planner.ledger.matching.clashes import Clash, clashes, is_one_sortie
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.remedies import ADD, REPLACE, ReadWith, Remedy, SayMeaning
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH
from planner.words import hours_text
from saved_tables.matching.batch import Batch

WHOLE_DAY = 24 * SECONDS_PER_HOUR
ADD_OR_REPLACE: Remedy = "Use ", ADD, " if both happened, or ", REPLACE, " if this corrects it."
_WARNINGS_SHOWN = 10


def keep_one_place_at_a_time(
    batch: Batch, standing: Sequence[Recorded[Flight]], changes: Changes
) -> None:
    """Of two sorties at once, skip a repeat, replace a corrected one, and refuse any other."""
    new = new_flights(changes)
    if not any(row.entry.takeoff is not None or row.entry.meter for row in new):
        return
    zone, ruling = batch.zone, batch.ruling
    cancelled, left = {old.id for old in changes.reversed}, {old.id for old in changes.left}
    olds = [old for old in standing if old.id not in cancelled]
    skipped: set[int] = set()
    for clash in clashes([old.entry for old in olds] + [row.entry for row in new], zone):
        if clash.second < len(olds) or id(row := new[clash.second - len(olds)]) in skipped:
            continue
        if clash.first >= len(olds):
            twin = new[clash.first - len(olds)]
            if is_one_sortie(twin.entry, row.entry, zone):
                skipped.add(id(row))
                batch.passed_over += 1
                batch.warn(
                    row, f"the same sortie is in {batch.place_of(twin, row)}, and counts once."
                )
            elif clash.by == "clock":
                _refuse_in_one_file(batch, row, twin.entry, batch.place_of(twin, row))
        elif (old := olds[clash.first]).id in cancelled or (
            ruling == "add" and clash.by != "clock"
        ):
            continue
        elif is_one_sortie(old.entry, row.entry, zone):
            skipped.add(id(row))
            left.discard(old.id)
            changes.known.append((row, old))
        elif ruling == "replace" and old.id in left:
            cancelled.add(old.id)
            changes.reversed.append(old)
        elif old.id in left:
            _refuse_against_ledger(batch, row, old, clash)
        else:
            # Another row of this file is that entry.
            _refuse_in_one_file(batch, row, old.entry, "another of its rows")
    if skipped:
        changes.added = [row for row in changes.added if id(row) not in skipped]
    changes.left = [old for old in changes.left if old.id in left and old.id not in cancelled]


def limit_each_day(batch: Batch, standing: Sequence[Recorded[Flight]], changes: Changes) -> None:
    """Refuse the rows that would take an aircraft past 24 h of flying in a day."""
    cancelled = {old.id for old in changes.reversed}
    flown: dict[tuple[str, date], int] = {}
    for old in standing:
        if old.id not in cancelled:
            key = old.entry.tail, old.entry.day
            flown[key] = flown.get(key, 0) + old.entry.duration
    for row in new_flights(changes):
        flight = row.entry
        before = flown.get(key := (flight.tail, flight.day), 0)
        total = flown[key] = before + flight.duration
        if before <= WHOLE_DAY < total:
            cause = f"{flight.tail} would have flown {hours_text(total)} on {flight.day}"
            batch.refuse(row, "duration", f"{cause}, and a day has 24 h.")


def warn_of_the_unlikely(batch: Batch, changes: Changes) -> None:
    """Warn of the first few unlikely sorties, and count the rest."""
    doubts = unlikely_sorties(batch, changes)
    for row, doubt in doubts[:_WARNINGS_SHOWN]:
        batch.warn(row, f"{doubt} It was counted, so check the row.")
    if len(doubts) > _WARNINGS_SHOWN:
        batch.warnings.append(f"There are {len(doubts) - _WARNINGS_SHOWN:,} more such sorties.")


def unlikely_sorties(batch: Batch, changes: Changes) -> list[tuple[Row[Flight], str]]:
    """Return each new sortie that is very long, or flown while down or in a dock, with why."""
    longest = batch.records.rules.max_hours_per_day * SECONDS_PER_TENTH
    out = _days_out(batch)
    doubts = []
    for row in new_flights(changes):
        flight = row.entry
        if flight.duration > longest:
            length = f"{flight.tail}'s sortie of {hours_text(flight.duration)} is very long"
            doubts.append((row, f"{length}: the most in a day is {hours_text(longest)}."))
        for first, last, where in out.get(flight.tail, ()):
            if first < flight.day < last and flight.duration:
                doubts.append((row, f"{flight.tail} flew on {flight.day}, when it was {where}."))
    return doubts


def new_flights(changes: Changes) -> list[Row[Flight]]:
    """Return the added rows of a flight log, typed as flights."""
    return cast("list[Row[Flight]]", changes.added)


def _days_out(batch: Batch) -> dict[str, list[tuple[date, date, str]]]:
    """Return the days between which each tail could not fly, neither included, and why."""
    ledger, out = batch.records.ledger, defaultdict(list)
    for down in ledger.entries([Downtime]):
        after = down.last_day + DAY if down.last_day else date.max
        out[down.tail].append((down.day - DAY, after, f"down from {down.day}"))
    since: dict[tuple[str, str | None], date] = {}
    events = ledger.events(done=list(batch.records.rules.programme.visits))
    moves: list[Balance | Work] = [*ledger.entries([Balance]), *events, *batch.events]
    # On one day an induction comes before a release here, which makes a check of no days.
    for move in sorted(
        moves, key=lambda m: (day_of(m), isinstance(m, Work), getattr(m, "event", ""))
    ):
        is_balance, day = isinstance(move, Balance), day_of(move)
        stay = move.tail, getattr(move, "check", None)
        if move.residual_work if isinstance(move, Balance) else move.event == "inducted":
            since.setdefault(stay, day - DAY * is_balance)
        elif first := since.pop(stay, None):
            out[move.tail].append((first, day, "in a dock"))
    for (tail, _), first in since.items():
        out[tail].append((first, date.max, "in a dock, with no release on record"))
    return out


def _refuse_in_one_file(batch: Batch, row: Row[Flight], other: Flight, place: str) -> None:
    """Refuse a sortie that overlaps another of the same file, which is at `place`."""
    header = batch.header_of(row, "takeoff")
    otherwise: Remedy = ()
    if header:
        ignore = SayMeaning("column", header, "ignore")
        otherwise = " or, if these are not the times of the sorties, ", ignore
    batch.refuse(
        row,
        "takeoff",
        f"{row.entry.tail} cannot have flown both this and {place}: it "
        f"{batch.said(row.entry)}, and {batch.said(other)}.",
        "Correct one",
        *otherwise,
        ".",
    )


def _refuse_against_ledger(
    batch: Batch, row: Row[Flight], old: Recorded[Flight], clash: Clash
) -> None:
    """Refuse a sortie that overlaps one on record."""
    replace_or_rezone: Remedy = (
        "Use ",
        REPLACE,
        " if this corrects it. If this log is in another zone, such as UTC, ",
        ReadWith("timezone", "UTC"),
        ".",
    )
    why, remedy = {
        "clock": ("it cannot fly both at once", replace_or_rezone),
        "wall": ("their times overlap, unless they are in different zones", ADD_OR_REPLACE),
        "meter": ("its meter cannot have run through the same readings twice", ADD_OR_REPLACE),
    }[clash.by]
    batch.refuse(
        row,
        None,
        f'for {row.entry.tail} on {row.entry.day} this row says "{batch.said(row.entry)}", and '
        f"the ledger has {batch.traced(old, beside=row.entry)}: {why}.",
        *remedy,
    )
