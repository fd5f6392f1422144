"""The rows of a table are sorted into the new, the known, and corrections of the known."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Generic, Literal, NamedTuple, TypeAlias, TypeVar

from planner.ledger.entries import Entry, Flight, Work

E = TypeVar("E", bound=Entry, covariant=True)
Logged: TypeAlias = Flight | Work
# What the officer says a doubtful row is: another sortie, or a correction.
Ruling: TypeAlias = Literal["add", "replace"] | None


class Row(NamedTuple, Generic[E]):
    """A row is an entry on its way in. One that comes from a command has no row number."""

    entry: E
    number: int | None = None
    sheet: str | None = None


class Recorded(NamedTuple, Generic[E]):
    """This is an entry in the ledger, with its id and that of its import."""

    entry: E
    id: int
    import_id: int


@dataclass(slots=True)
class Changes:
    """This says what a table would add to the ledger and reverse in it, and what it would skip."""

    added: list[Row[Entry]] = field(default_factory=list)
    reversed: list[Recorded[Entry]] = field(default_factory=list)
    # Rows that are skipped, each with the entry that it repeats.
    known: list[tuple[Row[Entry], Recorded[Entry]]] = field(default_factory=list)
    # Rows that may be new or may be corrections, each with the entries that it would replace.
    doubtful: list[tuple[Row[Logged], list[Recorded[Logged]]]] = field(default_factory=list)
    # The entries of a log that no row repeats or replaces.
    left: list[Recorded[Logged]] = field(default_factory=list)


def match_figures(
    rows: Iterable[Row[E]],
    standing: Iterable[Recorded[E]],
    key: Callable[[E], Hashable],
    corrected: Iterable[Recorded[E]] = (),
) -> Changes:
    """Match rows by key. A row replaces its entry, unless it repeats it or a corrected one."""
    changes = Changes()
    current = {key(recorded.entry): recorded for recorded in standing}
    seen = {recorded.entry: recorded for recorded in (*corrected, *current.values())}
    for row in rows:
        if row.entry in seen:
            changes.known.append((row, seen[row.entry]))
            continue
        changes.added.append(row)
        if replaced := current.get(key(row.entry)):
            changes.reversed.append(replaced)
    return changes


def match_log(
    rows: Sequence[Row[Logged]],
    standing: Iterable[Recorded[Logged]],
    corrected: Iterable[Recorded[Flight]],
    squadron_on: Callable[[str, date], str],
    ruling: Ruling,
    *,
    may_repeat: bool = True,
) -> Changes:
    """Compare one file's flights, or its work, with the entries that stand and those corrected."""
    changes = Changes()
    rest, unclaimed = _match_ids(rows, standing, corrected, squadron_on, changes)
    known_by_day = defaultdict(list)
    for recorded in unclaimed:
        known_by_day[recorded.entry.day, recorded.entry.tail].append(recorded)
    rows_by_day = defaultdict(list)
    for row in rest:
        if known_by_day and (key := (row.entry.day, row.entry.tail)) in known_by_day:
            rows_by_day[key].append(row)
        else:
            changes.added.append(row)
    for key, of_day in rows_by_day.items():
        _match_day(of_day, known_by_day[key], ruling, changes)

    spoken_for = {old.id for _, old in changes.known} | {old.id for old in changes.reversed}
    changes.left = [old for old in unclaimed if old.id not in spoken_for]

    # Only where nothing else is new: --add for one doubtful row must not double the whole log.
    if ruling == "add" and may_repeat and not changes.added:
        changes.added = [row for row, _ in changes.known if _can_repeat(row.entry)]
        changes.known = [pair for pair in changes.known if not _can_repeat(pair[0].entry)]
    return changes


def _match_ids(
    rows: Sequence[Row[Logged]],
    standing: Iterable[Recorded[Logged]],
    corrected: Iterable[Recorded[Flight]],
    squadron_on: Callable[[str, date], str],
    changes: Changes,
) -> tuple[list[Row[Logged]], Iterable[Recorded[Logged]]]:
    """Settle the rows whose id is known. Return the others, and the entries that no row named."""

    def sortie(entry: Logged) -> tuple[str, str | None]:
        return squadron_on(entry.tail, entry.day), _id(entry)

    unclaimed = {recorded.id: recorded for recorded in standing}
    current, earlier = defaultdict(list), defaultdict(list)
    for recorded in unclaimed.values():
        if _id(recorded.entry):
            current[sortie(recorded.entry)].append(recorded)
    for replaced in corrected:
        earlier[sortie(replaced.entry)].append(replaced)
    if not (current or earlier):
        return list(rows), unclaimed.values()

    rest, legs = [], defaultdict(list)
    for row in rows:
        if _id(row.entry) and ((key := sortie(row.entry)) in current or key in earlier):
            legs[key].append(row)
        else:
            rest.append(row)
    for key, of_sortie in legs.items():
        for old in _match_legs(of_sortie, current.get(key, []), earlier.get(key, ()), changes):
            del unclaimed[old.id]
    return rest, unclaimed.values()


def _match_legs(
    rows: list[Row[Logged]],
    current: list[Recorded[Logged]],
    earlier: Sequence[Recorded[Logged]],
    changes: Changes,
) -> list[Recorded[Logged]]:
    """Match the rows that share an id with its entries, and return those that they match."""
    free, changed, claimed = list(current), [], []
    for row in rows:
        if same := next((old for old in free if _same(row.entry, old.entry)), None):
            changes.known.append((row, same))
            free.remove(same)
            claimed.append(same)
        else:
            changed.append(row)
    # The closest pairs first, so that a new leg does not take the place of a corrected one.
    changed.sort(key=lambda row: min((_apart(row.entry, old.entry) for old in free), default=0))
    for row in changed:
        fitting = [old for old in free if _agree(_leg(row.entry), _leg(old.entry))]
        latest = min(fitting, key=lambda old: _apart(row.entry, old.entry), default=None)
        if latest:
            free.remove(latest)
            claimed.append(latest)
        if same := next((old for old in earlier if _same(row.entry, old.entry)), None):
            changes.known.append((row, same))
        else:
            changes.added.append(row)
            changes.reversed += [latest] if latest else []
    return claimed


def _apart(a: Logged, b: Logged) -> int:
    """Return the seconds between two take-offs."""
    a_time, b_time = (getattr(entry, "takeoff", None) or 0 for entry in (a, b))
    return abs((a.day - b.day).days * 86_400 + a_time - b_time)


def _leg(entry: Entry) -> int | None:
    """Return a flight's leg number. Other entries have none."""
    return entry.leg if isinstance(entry, Flight) else None


def _match_day(
    rows: list[Row[Logged]], known: list[Recorded[Logged]], ruling: Ruling, changes: Changes
) -> None:
    """Match one aircraft's rows of one day with the entries of that day."""
    new, unmatched = _pair_off(rows, known, changes)
    if ruling == "replace":
        changes.reversed += [
            old for old in unmatched if any(_comparable(row.entry, old.entry) for row in rows)
        ]
    for row in new:
        rivals = [old for old in unmatched if _comparable(row.entry, old.entry)]
        if rivals and not ruling:
            changes.doubtful.append((row, rivals))
        else:
            changes.added.append(row)


def _pair_off(
    rows: list[Row[Logged]], known: list[Recorded[Logged]], changes: Changes
) -> tuple[list[Row[Logged]], list[Recorded[Logged]]]:
    """Give each known entry to at most one row, exact twins first. Return what is left of each."""
    known = list(known)
    for alike in (_twins, _same):
        left = []
        for row in rows:
            old = next((old for old in known if alike(row.entry, old.entry)), None)
            if old is None:
                left.append(row)
                continue
            known.remove(old)
            if _id(row.entry) and not _id(old.entry):
                # The same sortie, now with the id that a later correction will name it by.
                changes.reversed.append(old)
                changes.added.append(row)
            else:
                changes.known.append((row, old))
        rows = left
    return rows, known


def _twins(a: Logged, b: Logged) -> bool:
    """Whether two entries are the same, and also alike in having a take-off or not."""
    return a == b or (_same(a, b) and getattr(a, "takeoff", None) == getattr(b, "takeoff", None))


def _same(a: Logged, b: Logged) -> bool:
    """Whether two entries are the same sortie or work, though one may lack an id or a take-off."""
    if isinstance(a, Work):
        return a == b
    return (a.day, a.tail, a.duration) == (b.day, b.tail, b.duration) and _comparable(a, b)


def _comparable(a: Logged, b: Logged) -> bool:
    """Whether two entries of one aircraft's day could be the same thing."""
    if isinstance(a, Flight) and isinstance(b, Flight):
        return (
            _agree(a.sortie_id, b.sortie_id)
            and _agree(a.leg, b.leg)
            and _agree(a.takeoff, b.takeoff)
        )
    if getattr(a, "check", None) != getattr(b, "check", None):
        return False
    return bool(getattr(a, "event", None)) == bool(getattr(b, "event", None))


def _agree(a: object, b: object) -> bool:
    """Whether two values are equal, or either is not known."""
    return a is None or b is None or a == b


def _id(entry: Entry) -> str | None:
    """Return a flight's sortie id. Other entries have none."""
    return entry.sortie_id if isinstance(entry, Flight) else None


def _can_repeat(entry: Entry) -> bool:
    """Whether an equal entry could be a second one. One with an id or an event could not."""
    return not (_id(entry) or getattr(entry, "event", None))


def separate(work: Work) -> list[Work]:
    """Split a row into its hours and its event, since files may send them together or apart."""
    if not work.event:
        return [work]
    hours = [replace(work, event=None)] if work.duration else []
    if work.event == "done" and work.check is None:
        # A whole phase check in one day.
        return [*hours, *(replace(work, duration=0, event=e) for e in ("inducted", "released"))]
    return [*hours, replace(work, duration=0)]
