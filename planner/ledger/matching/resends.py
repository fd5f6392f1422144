"""A log that is sent again may have moved a row to another tail, time or day, or dropped it.

Rows are otherwise compared per aircraft and day, which would count the old row and the new.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date
from typing import TypeAlias

from planner.ledger.entries import Flight, Work
from planner.ledger.matching.rows import Changes, Logged, Recorded, Row, Ruling

Old: TypeAlias = Recorded[Logged]
New: TypeAlias = Row[Logged]


@dataclass(slots=True)
class Resend:
    """This says what a file means for the entries that it does not repeat."""

    replaced: list[Old] = field(default_factory=list)
    # New rows that may be corrections, each with the entry that it would take the place of.
    doubtful: list[tuple[New, Old]] = field(default_factory=list)
    # Those that an earlier file of its name gave for its days, and that stay.
    kept: list[Old] = field(default_factory=list)
    # New rows that go in, though each is one change away from what a file of its name gave.
    alike: list[tuple[New, Old]] = field(default_factory=list)


def compare_with_earlier(
    rows: Sequence[New],
    changes: Changes,
    namesakes: Collection[int],
    squadron_on: Callable[[str, date], str],
    ruling: Ruling,
) -> Resend:
    """Find what a file moves or drops. `namesakes` are imports with its file name.

    A file that repeats a row of an import is that log again, and tells the whole of its days.
    """
    resend = Resend()
    if ruling == "add" or not changes.left or not rows:
        return resend
    repeated = {old.import_id for _, old in changes.known}
    days = {row.entry.day for row in rows}
    first, last = min(days), max(days)
    left = [old for old in changes.left if first <= old.entry.day <= last]
    missing = [old for old in left if ruling or old.import_id in repeated]
    # Those of the same log first, so that they are the ones which a new row is taken to correct.
    missing.sort(key=lambda old: (old.import_id not in namesakes, old.import_id not in repeated))

    def squadron(entry: Logged) -> str:
        return squadron_on(entry.tail, entry.day)

    new = _unexplained(changes)
    moved = list(_moved(new, missing, repeated))
    if ruling is None:
        resend.doubtful = moved
        others = [old for old in left if old.import_id in namesakes]
        resend.alike = [] if moved else _moved_in_squadron(new, others, squadron)
        return resend

    for row, old in moved:
        is_same_log = old.import_id in repeated or squadron(old.entry) == squadron(row.entry)
        if old.import_id in namesakes and is_same_log:
            resend.replaced.append(old)
        else:
            resend.doubtful.append((row, old))

    told = {_subject(row.entry, squadron) for row in rows}
    paired_rows, paired = {id(row) for row, _ in moved}, {old.id for _, old in moved}
    unpaired = {_subject(row.entry, squadron): row for row in new if id(row) not in paired_rows}
    for old in missing:
        subject = _subject(old.entry, squadron)
        if old.id in paired or old.import_id not in namesakes or subject not in told:
            continue
        if old.import_id in repeated:
            resend.replaced.append(old)
        elif subject in unpaired:
            resend.doubtful.append((unpaired[subject], old))
        else:
            resend.kept.append(old)
    if resend.kept and not changes.added:
        # A correction that went in as further sorties, and now comes again as what it is.
        again = [
            Row(row.entry, row.number, row.sheet)
            for row, old in changes.known
            if isinstance(row.entry, Logged) and old.import_id in namesakes
        ]
        earlier = [old for old in resend.kept if old.import_id < max(repeated, default=0)]
        corrected = {old.id for _, old in _moved_in_squadron(again, earlier, squadron)}
        resend.replaced += [old for old in resend.kept if old.id in corrected]
        resend.kept = [old for old in resend.kept if old.id not in corrected]
    return resend


def _moved_in_squadron(
    rows: Sequence[New], entries: Sequence[Old], squadron: Callable[[Logged], str]
) -> list[tuple[New, Old]]:
    """Pair rows with the entries of their squadron and day that differ in tail or take-off."""
    pairs: list[tuple[New, Old]] = []
    for name in sorted({squadron(old.entry) for old in entries}):
        own_rows = [row for row in rows if squadron(row.entry) == name]
        pairs += _moved(own_rows, [old for old in entries if squadron(old.entry) == name], ())
    return pairs


def _subject(entry: Logged, squadron: Callable[[Logged], str]) -> tuple[date, str, bool]:
    """Return the key to compare resent rows by: day, squadron, and whether it is an event."""
    return entry.day, squadron(entry), isinstance(entry, Work) and entry.event is not None


def _unexplained(changes: Changes) -> list[New]:
    """Return the new rows that have not taken the place of an entry already."""
    replaced = Counter(
        (old.entry.day, old.entry.tail) for old in changes.reversed if isinstance(old.entry, Logged)
    )
    ids = {getattr(old.entry, "sortie_id", None) for old in changes.reversed} - {None}
    new = []
    for row in changes.added:
        if not isinstance(entry := row.entry, Logged) or getattr(entry, "sortie_id", None) in ids:
            continue
        if replaced[entry.day, entry.tail]:
            replaced[entry.day, entry.tail] -= 1
        else:
            new.append(Row(entry, row.number, row.sheet))
    return new


def _moved(
    new: Sequence[New], missing: Sequence[Old], repeated: Collection[int]
) -> Iterator[tuple[New, Old]]:
    """Pair rows with the entries that differ from them in their tail, take-off or day alone."""
    by_day, by_tail = defaultdict(list), defaultdict(list)
    for old in missing:
        by_day[old.entry.day, old.entry.duration].append(old)
        if old.import_id in repeated:
            by_tail[old.entry.tail, old.entry.duration].append(old)
    taken: set[int] = set()
    for row in new if missing else ():
        entry = row.entry
        alike = [*by_day[entry.day, entry.duration], *by_tail[entry.tail, entry.duration]]
        fitting = (old for old in alike if old.id not in taken and _is_one_change(entry, old.entry))
        if found := next(fitting, None):
            taken.add(found.id)
            yield row, found


def _is_one_change(a: Logged, b: Logged) -> bool:
    """Whether two entries differ in exactly one of their day, their tail and their take-off."""
    changed = [a.day != b.day, a.tail != b.tail]
    if isinstance(a, Flight) and isinstance(b, Flight):
        changed.append(None not in (a.takeoff, b.takeoff) and a.takeoff != b.takeoff)
        return sum(changed) == 1 and not (a.sortie_id and b.sortie_id)
    alike = all(getattr(a, name, None) == getattr(b, name, None) for name in ("event", "check"))
    return sum(changed) == 1 and alike
