"""An entry is recorded once, but several files may have sent it. This keeps which did.

An import vouches for the entries that it added or repeated, until it is undone or a later version
of it takes its place.
"""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import date
from functools import cached_property

from sqlalchemy import insert, select
from sqlmodel import Session, col

from planner.ledger.entries import Entry
from planner.ledger.matching.rows import Recorded
from storage.database.id_runs import as_runs, ids_among, ids_in
from storage.database.ledger import Ledger
from storage.database.schema import SENDINGS, ImportRow


class Sendings:
    """This tells which imports vouch for which entries, as they stood when it was first asked."""

    def __init__(self, session: Session, ledger: Ledger) -> None:
        self._connection, self._ledger = session.connection(), ledger

    def add(
        self,
        import_id: int,
        day: date,
        repeated: Iterable[int],
        earlier: Iterable[int],
        superseded: Iterable[int] | None,
    ) -> None:
        """Keep the entries that a file repeated, and the `earlier` imports whose place it takes.

        It does so for the `superseded` entries or, with None, for the whole of those imports.
        """
        self._connection.execute(
            insert(SENDINGS).values(
                import_id=import_id,
                day=day,
                repeated=as_runs(repeated),
                earlier=as_runs(earlier),
                superseded=None if superseded is None else as_runs(superseded),
            )
        )

    def day_of(self, import_id: int) -> date | None:
        """Return the day that an import gave its undated rows, if the release that made it knew."""
        query = select(SENDINGS.c.day).where(SENDINGS.c.import_id == import_id)
        day: date | None = self._connection.scalar(query)
        return day

    def is_kept(self, import_id: int) -> bool:
        """Whether the entries that an import repeated are known, as they are not for old ones."""
        return import_id in self._repeated

    def corrected_by(self, import_id: int) -> int | None:
        """Return the import that has taken the whole place of this one, if any has."""
        return next((by for by, part in self._later[import_id] if part is None), None)

    def later_versions(self, import_id: int) -> list[int]:
        """Return the imports that have taken the place of this one, or of a part of it."""
        return [by for by, _ in self._later[import_id]]

    def earlier_versions(self, import_ids: Iterable[int]) -> set[int]:
        """Return the imports whose place these took, wholly or in part, and so on back."""
        found, later = set[int](), set(import_ids)
        for earlier in sorted(self._later, reverse=True):
            if any(by in later or by in found for by in self.later_versions(earlier)):
                found.add(earlier)
        return found

    def entries_of(self, import_id: int) -> set[int]:
        """Return the ids of the entries that an import vouches for, standing or not."""
        if not self._is_in_force(import_id):
            return set()
        ids = self._ledger.ids_added_by(import_id) | ids_in(self._repeated.get(import_id, ""))
        return self._not_superseded(import_id, ids)

    def senders_of(self, entries: Collection[Recorded[Entry]]) -> dict[int, set[int]]:
        """Return the imports that vouch for each of some entries, by the entry's id."""
        sent, ids = defaultdict(set), sorted(old.id for old in entries)
        for old in entries:
            sent[old.import_id].add(old.id)
        for import_id, runs in self._repeated.items() if ids else ():
            sent[import_id].update(ids_among(runs, ids))
        senders: dict[int, set[int]] = {each: set() for each in ids}
        for import_id in filter(self._is_in_force, sent):
            for each in self._not_superseded(import_id, sent[import_id]):
                senders[each].add(import_id)
        return senders

    def sharing(self, entries: Collection[Recorded[Entry]]) -> set[int]:
        """Return the imports in force that have sent any of these entries."""
        ids, found = sorted(old.id for old in entries), {old.import_id for old in entries}
        found |= {each for each, runs in self._repeated.items() if any(ids_among(runs, ids))}
        return set(filter(self._is_in_force, found))

    def _is_in_force(self, import_id: int) -> bool:
        return import_id not in self._undone and self.corrected_by(import_id) is None

    def _not_superseded(self, import_id: int, ids: set[int]) -> set[int]:
        """Return those of an import's entries for which no later version has taken its place."""
        for _, part in self._later[import_id] if ids else ():
            ids = ids.difference(ids_among(part or "", sorted(ids)))
        return ids

    @cached_property
    def _undone(self) -> set[int | None]:
        return set(self._connection.scalars(select(col(ImportRow.undoes)).distinct()))

    @cached_property
    def _repeated(self) -> dict[int, str]:
        """Return the runs of entries that each import repeated."""
        rows = self._connection.execute(select(SENDINGS.c.import_id, SENDINGS.c.repeated))
        return {row.import_id: row.repeated for row in rows}

    @cached_property
    def _later(self) -> defaultdict[int, list[tuple[int, str | None]]]:
        """Return each import's later versions, with the entries that each took over from it."""
        later: defaultdict[int, list[tuple[int, str | None]]] = defaultdict(list)
        query = select(SENDINGS).where(SENDINGS.c.earlier != "").order_by(SENDINGS.c.import_id)
        for row in self._connection.execute(query).all():
            for earlier in ids_in(row.earlier) if row.import_id not in self._undone else ():
                later[earlier].append((row.import_id, row.superseded))
        return later
