"""Flights and work are matched with the ledger, so that each hour is recorded once."""

from collections import Counter, defaultdict
from collections.abc import Hashable, Sequence
from dataclasses import replace
from datetime import date

from planner.calendar.periods import DAY
from planner.ledger.entries import Flight, Work
from planner.ledger.matching.pairing import subject
from planner.ledger.matching.rows import Changes, Logged, Recorded, Row, match_log, separate
from planner.remedies import ADD, REPLACE, Option, Remedy, RemedyPart, SayMeaning
from planner.words import counted, listed
from saved_tables.matching.batch import Batch
from saved_tables.matching.landings import settle_landings
from saved_tables.matching.physics import (
    ADD_OR_REPLACE,
    keep_one_place_at_a_time,
    limit_each_day,
    warn_of_the_unlikely,
)

# How far either side of a log its meter readings are compared with those on record.
_METER_REACH = 31 * DAY
# With fewer, rows that all move to later days may well be corrections.
_TELLING_IDS = 3


def match_flights(batch: Batch) -> Changes:
    """Sort sorties into new, known and corrected, and refuse the doubtful and impossible."""
    rows = batch.in_service(batch.happened(batch.rows(Flight)), may_have_visitors=True)
    with_id = _once_per_leg(batch, [row for row in rows if row.entry.sortie_id])
    without_id = [row for row in rows if not row.entry.sortie_id]
    ledger, called_off = batch.records.ledger, batch.not_flown()
    first, last = _span([*rows, *called_off])
    # A sortie may run past midnight, and a correction may move one to any other day by its id.
    reach = _METER_REACH if any(row.entry.meter for row in rows) else DAY
    ids = {row.entry.sortie_id or "" for row in with_id}
    standing = ledger.flights_like(first - reach, last + reach, ids)
    if batch.ruling != "replace" and _are_row_numbers(batch, with_id, standing):
        if batch.ruling is None:
            _refuse_row_numbers(batch, with_id[0])
            return Changes()
        with_id = [row._replace(entry=replace(row.entry, sortie_id=None)) for row in with_id]

    rows = with_id + without_id
    corrected = ledger.corrected(Flight) if with_id and not batch.overrules_corrections else ()
    changes = _match(batch, rows, standing, corrected)
    keep_one_place_at_a_time(batch, standing, changes)
    _withdraw(batch, called_off, changes)
    limit_each_day(batch, standing, changes)
    warn_of_the_unlikely(batch, changes)
    _note_those_before_a_balance(batch, changes, "flight")
    settle_landings(batch, changes)
    return changes


def match_work(batch: Batch) -> Changes:
    """Sort a log's work into new, known and corrected, and refuse the doubtful."""
    rows = [
        row._replace(entry=part)
        for row in batch.in_service(batch.on_their_aircraft(batch.happened(batch.rows(Work))))
        if batch.check_applies(row, row.entry.tail, row.entry.check, row.entry.day)
        for part in separate(row.entry)
    ]
    # A check that is logged twice on one day was done once.
    done = batch.once_each((r for r in rows if r.entry.event == "done"), lambda work: work, str)
    rows = [row for row in rows if row.entry.event != "done"] + done
    changes = _match(batch, rows, batch.records.ledger.standing(Work, *_span(rows)), ())
    _note_those_before_a_balance(batch, changes, "work row")
    return changes


def _span(rows: Sequence[Row[Logged]]) -> tuple[date, date]:
    """Return the first and last day of some rows, or a day long past if there are none."""
    days = [row.entry.day for row in rows] or [date(1900, 1, 1)]
    return min(days), max(days)


def _once_per_leg(batch: Batch, rows: list[Row[Flight]]) -> list[Row[Flight]]:
    """Keep one row for each leg. Rows may share an id only as legs of one sortie."""
    if len({row.entry.sortie_id for row in rows}) == len(rows):
        return rows
    firsts: dict[Hashable, Flight] = {}

    def key(flight: Flight) -> Hashable:
        sortie = batch.roster.squadron_on(flight.tail, flight.day), flight.sortie_id
        first = firsts.setdefault(sortie, flight)
        is_leg = flight.tail == first.tail and abs(flight.day - first.day) <= DAY
        return sortie, flight.leg or (flight.takeoff if is_leg else first.takeoff)

    return batch.once_each(rows, key, lambda flight: f'the id "{flight.sortie_id}"')


def _are_row_numbers(
    batch: Batch, rows: Sequence[Row[Flight]], standing: Sequence[Recorded[Flight]]
) -> bool:
    """Whether the ids run from 1, and each that is known would move its sortie far away."""
    ids = [row.entry.sortie_id or "" for row in rows] if standing else []
    if not ids or not all(each.isdecimal() for each in ids):
        return False
    numbers, spare = set(map(int, ids)), batch.rows_set_aside
    if min(numbers) > 1 + spare or max(numbers) > len(numbers) + spare:
        return False

    def sortie(flight: Flight) -> Hashable:
        return batch.roster.squadron_on(flight.tail, flight.day), flight.sortie_id

    known = {sortie(old.entry): old.entry for old in standing}
    moves = [(known[key], row.entry) for row in rows if (key := sortie(row.entry)) in known]
    corrected = {old.entry for old in batch.records.ledger.corrected(Flight)}
    if not moves or all(new in corrected for _, new in moves):
        return False
    if all(old.day.replace(day=1) != new.day.replace(day=1) for old, new in moves):
        return True
    # A weekly file starts again within the month.
    are_all_later = min(new.day for _, new in moves) > max(old.day for old, _ in moves)
    differing = sum((old.tail, old.duration) != (new.tail, new.duration) for old, new in moves)
    return are_all_later and differing >= _TELLING_IDS


def _refuse_row_numbers(batch: Batch, row: Row[Flight]) -> None:
    header = batch.header_of(row, "sortie_id") or ""
    batch.refuse(
        row,
        "sortie_id",
        "the ids run from 1, and each one that is on record would move its sortie to another "
        "month or week.",
        "If they are only row numbers, use ",
        ADD,
        " or, for good, ",
        SayMeaning("column", header, "ignore"),
        ". If these are corrections, use ",
        REPLACE,
        ".",
    )


def _match(
    batch: Batch,
    rows: Sequence[Row[Logged]],
    standing: Sequence[Recorded[Logged]],
    corrected: Sequence[Recorded[Flight]],
) -> Changes:
    """Match rows with the ledger's entries, and refuse each that may be new or a correction."""
    standing = _without_further_sorties(batch, rows, standing)
    # A correction's rows that are known are never further sorties, whatever is said of the others.
    may_repeat = batch.corrected is None
    changes = match_log(
        rows, standing, corrected, batch.roster.squadron_on, batch.ruling, may_repeat=may_repeat
    )
    for row, rivals in changes.doubtful:
        whole: Remedy = ()
        if batch.corrected is None and (earlier := rivals[0].import_id) in batch.files:
            whole = (
                " If it is a new version of that whole file, use ",
                Option("corrects", str(earlier)),
                ".",
            )
        _refuse_doubtful(batch, row, rivals, *ADD_OR_REPLACE, *whole)
    return changes


def _without_further_sorties(
    batch: Batch, rows: Sequence[Row[Logged]], standing: Sequence[Recorded[Logged]]
) -> Sequence[Recorded[Logged]]:
    """Leave out the entries that stood beside the rows of the import which a file corrects.

    Those are known to be further sorties, unless the file now has more rows for their day.
    """
    if not batch.corrected:
        return standing
    own = {old.id for old in batch.corrected}
    before = Counter(subject(old.entry) for old in batch.corrected)
    now = Counter(subject(row.entry) for row in rows)
    return [
        old
        for old in standing
        if old.id in own
        or not 0 < now[subject(old.entry)] <= before[subject(old.entry)]
        or any(
            getattr(old.entry, mark, None) for mark in ("sortie_id", "takeoff", "meter", "event")
        )
    ]


def _refuse_doubtful(
    batch: Batch, row: Row[Logged], rivals: Sequence[Recorded[Logged]], *remedy: RemedyPart
) -> None:
    """Refuse a row, and show beside it the entries that it may correct."""
    known = listed(batch.traced(old, beside=row.entry) for old in rivals)
    says = f'for {row.entry.tail} on {row.entry.day} this row says "{batch.said(row.entry)}"'
    batch.refuse(row, None, f"{says}, and the ledger has {known}.", *remedy)


def _withdraw(batch: Batch, called_off: Sequence[Row[Flight]], changes: Changes) -> None:
    """Reverse the recorded sorties that the log now marks as not flown."""
    by_day = defaultdict(list)
    for old in changes.left if called_off and batch.ruling != "add" else ():
        if isinstance(old.entry, Flight):
            by_day[old.entry.day, old.entry.tail].append(Recorded(old.entry, old.id, old.import_id))
    for row in called_off:
        of_day = by_day[row.entry.day, row.entry.tail]
        if not (same := next((old for old in of_day if _is_it(row.entry, old.entry)), None)):
            continue
        of_day.remove(same)
        changes.left.remove(same)
        if batch.ruling == "replace" or (row.entry.sortie_id and same.entry.sortie_id):
            changes.reversed.append(same)
        else:
            says = "this row says that a sortie was not flown"
            batch.refuse(
                row,
                None,
                f"{says}, and the ledger has {batch.traced(same)}.",
                "Use ",
                REPLACE,
                " to take that back, or ",
                ADD,
                " if it is another sortie.",
            )


def _is_it(called_off: Flight, old: Flight) -> bool:
    """Whether a sortie marked as not flown is a recorded one: by id, else take-off, else length."""
    if called_off.sortie_id and old.sortie_id:
        return (called_off.sortie_id, called_off.leg or old.leg) == (
            old.sortie_id,
            old.leg or called_off.leg,
        )
    if called_off.takeoff is not None and old.takeoff is not None:
        return called_off.takeoff == old.takeoff
    return called_off.duration == old.duration


def _note_those_before_a_balance(batch: Batch, changes: Changes, what: str) -> None:
    """Note how many new rows are older than their aircraft's latest balance."""
    balance_on = {tail: batch.roster.latest_balance(tail).day for tail in batch.roster.tails}
    early = sum(
        row.entry.day < (balance_on[row.entry.tail] or date.min)
        for row in changes.added
        if isinstance(row.entry, Flight | Work) and not getattr(row.entry, "check", None)
    )
    if early:
        rows = counted(early, what)
        batch.notes.append(
            f"{rows} from before the aircraft's latest balance left its residual alone."
        )
