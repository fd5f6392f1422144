"""Of two versions of a table, a row of the new one is paired with the old row that it changes."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator, Sequence
from dataclasses import fields
from functools import partial
from typing import TypeAlias

from planner.ledger.entries import Entry, MissionOrder, Work
from planner.ledger.matching.rows import Recorded, Row

Edit: TypeAlias = tuple[Row[Entry], Recorded[Entry]]
_Key: TypeAlias = Callable[[Entry], Hashable]


def subject(entry: Entry) -> Hashable:
    """Return what an entry is about, such as one aircraft's flying on one day."""
    if isinstance(entry, MissionOrder):
        return MissionOrder.__name__, entry.mission
    if serial := getattr(entry, "serial", None):
        return type(entry).__name__, entry.day, serial, getattr(entry, "check", None)
    whose = (getattr(entry, name, None) for name in ("tail", "check", "station"))
    squadron = None if hasattr(entry, "tail") else getattr(entry, "squadron", None)
    is_event = isinstance(entry, Work) and entry.event is not None
    return type(entry).__name__, entry.day, squadron, is_event, *whose


def identity(entry: Entry) -> Hashable:
    """Return a sortie's id if it has one, and else what the entry is about."""
    return getattr(entry, "sortie_id", None) or subject(entry)


def edits(rows: Sequence[Row[Entry]], old: Sequence[Recorded[Entry]]) -> list[Edit]:
    """Pair rows with the entries that they change: in their figures, their tail or their day."""
    keys = identity, subject, partial(_all_but, "tail"), partial(_all_but, "day")
    return list(_paired(rows, old, keys))


def moves(
    rows: Sequence[Row[Entry]], old: Sequence[Recorded[Entry]], *attributes: str
) -> list[Edit]:
    """Pair rows with the entries that differ from them in one of these attributes alone.

    Two sorties that both have ids are never such a pair.
    """
    pairs = _paired(rows, old, [partial(_all_but, name) for name in attributes])
    return [pair for pair in pairs if not all(getattr(e.entry, "sortie_id", None) for e in pair)]


def _all_but(attribute: str, entry: Entry) -> Hashable:
    """Return the values that an entry is compared by, less one attribute and any id."""
    names = (f.name for f in fields(entry) if f.compare and f.name not in (attribute, "sortie_id"))
    return type(entry).__name__, *(getattr(entry, name) for name in names)


def _paired(
    rows: Sequence[Row[Entry]], old: Sequence[Recorded[Entry]], keys: Sequence[_Key]
) -> Iterator[Edit]:
    """Pair rows and entries by each key in turn, using each of them at most once."""
    for key in keys if rows and old else ():
        waiting, unpaired = defaultdict(list), []
        for each in reversed(old):
            waiting[key(each.entry)].append(each)
        for row in rows:
            if alike := waiting.get(key(row.entry)):
                yield row, alike.pop()
            else:
                unpaired.append(row)
        rows, old = unpaired, [each for alike in waiting.values() for each in reversed(alike)]
