"""A file may be a new version of earlier ones, as its name or its rows show.

With the ruling "replace" it takes the place of those with its name, from its first day to its
last. It never reaches further, since an export of the last 30 days looks just the same.
"""

from collections import Counter
from collections.abc import Container, Iterable
from datetime import date
from functools import cached_property

from planner.ledger.entries import Entry, day_of
from planner.ledger.matching.pairing import edits, moves
from planner.ledger.matching.rows import Changes, Recorded, Row
from planner.remedies import ADD, REPLACE, Option, Remedy
from saved_tables.matching.batch import Batch
from storage.database.sendings import Sendings
from storage.database.store import Records
from storage.ingest.row_changes import entry_text

# A name may be used for every day's log, so only this many of its latest files are searched.
_LATEST_SEARCHED = 10


class EarlierVersions:
    """These are the imports that one table of a file may be a new version of."""

    def __init__(
        self,
        records: Records,
        sendings: Sendings,
        batch: Batch,
        changes: Changes,
        namesakes: set[int],
    ) -> None:
        """Compare a table's `changes` with the earlier files. `namesakes` have its file's name."""
        self._records, self._sendings = records, sendings
        self._batch, self._changes, self._namesakes = batch, changes, namesakes
        self._rows = [*changes.added, *(row for row, _ in changes.known), *batch.not_flown()]
        self._kinds = {type(row.entry) for row in self._rows}
        days = [row.entry.day for row in self._rows if row.entry.day]
        self._first, self._last = min(days, default=date.max), max(days, default=date.min)
        self._known = [old for _, old in changes.known]
        self._spoken_for = {old.id for old in (*self._known, *changes.reversed)}
        self._standing: dict[int, list[Recorded[Entry]]] = {}
        # The entries within the table's days that it does not have, and who sent each.
        self._lacked = [
            old
            for kind in self._kinds
            for old in records.ledger.standing(kind, self._first, self._last)
            if old.id not in self._spoken_for
        ]
        self._by_rows = sendings.sharing(self._known) & batch.files
        self._senders = sendings.senders_of([*self._lacked, *changes.reversed])
        # Its squadron's files of this name that have rows within its days. They may be other logs.
        self._at_hand = namesakes & set[int]().union(*self._senders.values())
        self._alike = set(filter(self._has_same_owners, self._at_hand - self._by_rows))
        self.by_name = self._find_by_name()

    def take_back(self) -> set[int]:
        """Reverse the rows that only its namesakes sent for its days.

        Return the ids of all the entries for which it takes their place.
        """
        lacked = [old for old in self._lacked if self._senders[old.id] & self.by_name]
        self._changes.reversed += [old for old in lacked if self._senders[old.id] <= self.by_name]
        self._spoken_for |= {old.id for old in self._changes.reversed}
        return self._spoken_for | {old.id for old in lacked}

    def refuse_moved_rows(self) -> None:
        """Refuse a log's new row that may be a recorded one, moved to another tail, time or day."""
        batch, changes = self._batch, self._changes
        explained = {id(row) for row, _ in edits(changes.added, changes.reversed)}
        new = [row for row in changes.added if id(row) not in explained]
        lacked = [old for old in self._lacked if old.id not in self._spoken_for]
        of_this_log = [old for old in lacked if self._senders[old.id] & self._by_rows]
        moved = moves(new, of_this_log, "tail", "takeoff", "day")
        if batch.ruling == "replace" and not (self.by_name or self._by_rows):
            # It is said to correct something, and nothing but such a row shows what.
            near = [
                old
                for old in lacked
                if self._senders[old.id] & self._namesakes or self._owner(old) in self._owners
            ]
            moved = moves(new, near, "tail", "takeoff") if not changes.reversed else []
        for row, old in moved:
            self._refuse(row, old)

    def staying(self) -> list[Recorded[Entry]]:
        """Return the rows of the earlier versions that the table lacks, and that still count."""
        versions = self.by_name | self._by_rows | self._alike
        latest = {max(each) for each in (self.by_name, self._by_rows) if each}
        if self._batch.overrules_corrections:
            lineage = self.by_name | self._sendings.earlier_versions(self.by_name)
            latest.update(sorted(lineage)[-_LATEST_SEARCHED:])
        found = [old for old in self._lacked if self._senders[old.id] & versions]
        found += [old for each in sorted(latest, reverse=True) for old in self._lacked_of(each)]
        return [old for old in dict.fromkeys(found) if old.id not in self._spoken_for]

    def is_within(self, entry: Entry) -> bool:
        """Whether an entry lies between the table's first day and its last."""
        return self._first <= day_of(entry) <= self._last

    def _find_by_name(self) -> set[int]:
        """Return the namesakes that are this log: the latest, and any that it repeats or changes.

        Two squadrons may use one name, and one squadron may use it for every log.
        """
        changed = set[int]().union(*(self._senders[old.id] for old in self._changes.reversed))
        found = (self._namesakes & self._by_rows) | (self._alike & changed)
        for each in sorted(self._namesakes, reverse=True)[:_LATEST_SEARCHED]:
            if not self._is_this_file(each) and (each in found or self._has_same_owners(each)):
                return found | {each}
        return found or set(filter(self._differs_only_in_tails, self._at_hand))

    def _is_this_file(self, import_id: int) -> bool:
        """Whether an import is this very table, which went in as no version of anything."""
        return (
            import_id in self._by_rows
            and not (self._changes.added or self._lacked_of(import_id))
            and not self._sendings.earlier_versions([import_id])
        )

    def _has_same_owners(self, import_id: int) -> bool:
        """Whether an import and the table are mostly about the same squadrons.

        It must hold both ways, since a log may have a sortie on a borrowed aircraft.
        """
        ids = self._sendings.entries_of(import_id)
        sent = (old.recorded for old in self._records.ledger.with_ids(ids))
        theirs = Counter(self._owner(old) for old in sent if type(old.entry) in self._kinds)
        return _is_mostly(theirs, self._owners) and _is_mostly(self._owners, theirs)

    def _differs_only_in_tails(self, import_id: int) -> bool:
        """Whether an import is this table with other tails. Two logs may be so by chance."""
        rows = self._lacked_of(import_id)
        moved = moves(self._rows, rows, "tail")
        return not self._batch.is_log and len(moved) == len(rows) == len(self._rows)

    def _lacked_of(self, import_id: int) -> list[Recorded[Entry]]:
        """Return the standing entries of the table's kinds that an import has and it does not."""
        if import_id not in self._standing:
            ids = self._sendings.entries_of(import_id) - {old.id for old in self._known}
            self._standing[import_id] = [
                old.recorded
                for old in self._records.ledger.with_ids(ids)
                if not old.reversed_by and type(old.entry) in self._kinds
            ]
        return self._standing[import_id]

    @cached_property
    def _owners(self) -> Counter[str | None]:
        return Counter(map(self._owner, self._rows))

    def _owner(self, each: Row[Entry] | Recorded[Entry]) -> str | None:
        """Return the squadron that an entry is about, or None if it is about none."""
        entry, roster = each.entry, self._batch.roster
        if (tail := getattr(entry, "tail", "")) in roster.tails:
            return roster.squadron_on(tail, entry.day or date.max)
        return getattr(entry, "squadron", None)

    def _refuse(self, row: Row[Entry], old: Recorded[Entry]) -> None:
        """Refuse a row that may be the entry `old`, moved."""
        batch, period = self._batch, self._records.rules.period
        sender = max(self._senders[old.id], default=old.import_id)
        mend: Remedy = (Option("corrects", str(sender)),)
        if sender not in batch.files:
            mend = (f"undo import {sender} first",)
        elif sender in self.by_name and batch.ruling is None:
            mend = ("use ", REPLACE, " or ", *mend)
        else:
            mend = ("use ", *mend)
        batch.refuse(
            row,
            None,
            f'this row says "{entry_text(row.entry, period)}", and the file lacks a row of '
            f'{batch.sources[sender]} (import {sender}): "{entry_text(old.entry, period)}".',
            "If both happened, use ",
            ADD,
            ". If this corrects it, ",
            *mend,
            ".",
        )


def _is_mostly(owners: Counter[str | None], among: Container[str | None]) -> bool:
    """Whether over half of some rows, as counted by their owners, belong to those `among`."""
    return 2 * sum(rows for owner, rows in owners.items() if owner in among) > owners.total()


def namesakes_of(name: str, sources: Iterable[tuple[int, str]]) -> set[int]:
    """Return the imports among `sources` whose file has this name, in any case."""
    return {import_id for import_id, source in sources if source.casefold() == name.casefold()}
