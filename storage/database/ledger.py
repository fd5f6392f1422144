"""The ledger is append-only.

An entry stands until a row reverses it that is not reversed itself.
"""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, fields, replace
from datetime import date
from functools import cached_property
from operator import attrgetter, itemgetter
from typing import Any, TypeAlias, TypeVar

from sqlalchemy import ColumnElement, and_, delete, exists, or_, select
from sqlmodel import Session, col

from planner.calendar.periods import DAY
from planner.ledger.entries import (
    Balance,
    Capacity,
    CheckBalance,
    CheckFix,
    Deadline,
    Deployment,
    Downtime,
    Entry,
    Equipment,
    Extension,
    Fitting,
    Flight,
    History,
    Holiday,
    MissionOrder,
    Pinning,
    Renaming,
    Requirement,
    Retirement,
    SortieFix,
    TaskedGo,
    Totals,
    Transfer,
    Work,
    day_of,
)
from planner.ledger.matching.roster import Posting, Roster
from planner.ledger.matching.rows import Recorded, Row
from storage.database.bulk import insert_columns
from storage.database.schema import LEDGER, CheckpointRow, ImportRow
from storage.database.tail_names import TailNames

E = TypeVar("E", bound=Entry)
# An entry, its sheet and row, and the id of the row that it reverses.
_NewRow: TypeAlias = tuple[Entry, str | None, int | None, int | None]

# These names are stored, so they never change.
KINDS: dict[type[Any], str] = {
    Balance: "balance",
    Transfer: "transfer",
    Retirement: "retirement",
    Deadline: "deadline",
    Extension: "extension",
    Renaming: "renaming",
    Flight: "flight",
    Work: "work",
    Requirement: "requirement",
    Capacity: "capacity",
    Downtime: "downtime",
    Pinning: "pin",
    Totals: "totals",
    CheckBalance: "due",
    MissionOrder: "mission",
    Deployment: "deployment",
    Equipment: "capabilities",
    TaskedGo: "tasking",
    SortieFix: "sortie fix",
    CheckFix: "check fix",
    Fitting: "fitting",
    Holiday: "holiday",
}
HISTORY: tuple[type[History], ...] = (
    Balance,
    Transfer,
    Retirement,
    Deadline,
    Extension,
    Renaming,
    Flight,
    Work,
    Totals,
    CheckBalance,
    Deployment,
    Equipment,
    Fitting,
)

# The other kinds of history count from the start of their day.
_IN_THE_DAY: tuple[type[History], ...] = (Flight, Work)

# More ids than this are not worth listing in a query.
_MOST_IDS = 5_000
_reversal, _undoing = LEDGER.alias("reversal"), LEDGER.alias("undoing")
_is_entry = LEDGER.c.reverses.is_(None)
_reversal_stands = ~exists().where(_undoing.c.reverses == _reversal.c.id)
_is_reversed = exists().where(_reversal.c.reverses == LEDGER.c.id, _reversal_stands)
_undone_imports = select(col(ImportRow.undoes)).where(col(ImportRow.undoes).is_not(None))


@dataclass(frozen=True, slots=True)
class Traced:
    """This is an entry with where it came from, and the import that cancelled it, if any."""

    entry: Entry
    id: int
    import_id: int
    sheet: str | None
    row: int | None
    reversed_by: int | None

    @property
    def recorded(self) -> Recorded[Entry]:
        """Return the entry with only its id and that of its import."""
        return Recorded(self.entry, self.id, self.import_id)


class Ledger:
    def __init__(self, session: Session) -> None:
        self._connection = session.connection()
        # Whether this transaction has changed what happened to an aircraft.
        self.history_changed = False

    @cached_property
    def names(self) -> TailNames:
        renamings = self._stored(Renaming, ~_is_reversed)
        return TailNames({each.entry.tail: each.entry.new_tail for each in renamings})

    def standing(
        self, kind: type[E], first: date | None = None, last: date | None = None
    ) -> list[Recorded[E]]:
        """Return the entries of one kind that count, in the order that they were recorded."""
        days = LEDGER.c.day.between(first or date.min, last or date.max)
        return self._select(kind, days, ~_is_reversed)

    def entries(
        self, kinds: Sequence[type[E]], first: date = date.min, last: date = date.max
    ) -> list[E]:
        """Return the entries of these kinds and days that count, kind by kind."""
        if len(kinds) > 1:
            kinds = self.kinds_present(kinds, first, last)
        return [each.entry for kind in kinds for each in self.standing(kind, first, last)]

    def history(self, first: date, last: date = date.max) -> list[History]:
        """Return what happened after the start of one day, through the end of another."""
        at_its_start = [kind for kind in HISTORY if kind not in _IN_THE_DAY]
        return self.entries(_IN_THE_DAY, first, last) + self.entries(
            at_its_start, first + DAY, last
        )

    def kinds_present(
        self, kinds: Sequence[type[E]], first: date = date.min, last: date = date.max
    ) -> list[type[E]]:
        """Return those of the kinds that have any row on these days.

        One query here saves several.
        """
        days = LEDGER.c.day.between(first, last)
        names = [KINDS[kind] for kind in kinds]
        query = select(LEDGER.c.kind).where(LEDGER.c.kind.in_(names), days).distinct()
        present = set(self._connection.scalars(query))
        return [kind for kind in kinds if KINDS[kind] in present]

    def corrected(self, kind: type[E]) -> list[Recorded[E]]:
        """Return the entries that a correction replaced.

        Those of an undone import are forgotten.
        """
        targets = select(_reversal.c.reverses).where(_reversal.c.reverses.is_not(None))
        kept = LEDGER.c.import_id.not_in(_undone_imports)
        return self._select(kind, LEDGER.c.id.in_(targets), _is_reversed, kept)

    def flights_like(self, first: date, last: date, ids: Collection[str]) -> list[Recorded[Flight]]:
        """Return at least the flights of these days, and those of any day under these ids."""
        flights = self.standing(Flight, first, last)
        if ids:
            sortie_id, other_days = LEDGER.c.sortie_id, ~LEDGER.c.day.between(first, last)
            named = sortie_id.in_(ids) if len(ids) <= _MOST_IDS else sortie_id.is_not(None)
            flights += self._select(Flight, named, other_days, ~_is_reversed)
        return flights

    def events(self, done: Collection[str] = ()) -> list[Work]:
        """Return every induction and release, and the days on which the checks named were done."""
        is_move = LEDGER.c.event.in_(["inducted", "released"])
        is_done = and_(LEDGER.c.event == "done", LEDGER.c.check.in_(done))
        found = self._select(Work, or_(is_move, is_done), ~_is_reversed)
        return [each.entry for each in found]

    def roster(self) -> Roster:
        kinds: tuple[type[Posting], ...] = (Balance, Transfer, Retirement, Deadline, Renaming)
        return Roster(self.entries(kinds), self.entries([MissionOrder]), self.entries([Fitting]))

    def slots(self) -> list[tuple[str, str, str]]:
        """Return each stored tail, kind and position in which a part has ever been."""
        query = select(LEDGER.c.tail, LEDGER.c.part, LEDGER.c.position).distinct()
        query = query.where(LEDGER.c.kind == KINDS[Fitting], _is_entry, ~_is_reversed)
        return [(tail, kind, position) for tail, kind, position in self._connection.execute(query)]

    def first_day(self) -> date | None:
        """Return the day of the earliest balance, on which the wing begins."""
        query = select(LEDGER.c.day).where(
            LEDGER.c.kind == KINDS[Balance], _is_entry, ~_is_reversed
        )
        first: date | None = self._connection.scalar(query.order_by(LEDGER.c.day).limit(1))
        return first

    def of_aircraft(self, tail: str) -> list[Traced]:
        """Return every entry that has ever named an aircraft, cancelled ones too."""
        return self._trace(LEDGER.c.tail == self.names.stored(tail))

    def of_part(self, serial: str) -> list[Traced]:
        """Return every entry that has ever named a part, cancelled ones too."""
        kinds = [KINDS[kind] for kind in (Fitting, Totals, CheckBalance)]
        return self._trace(and_(LEDGER.c.kind.in_(kinds), LEDGER.c.serial == serial))

    def added_by(self, import_id: int) -> list[Traced]:
        """Return the entries that an import added, whether or not they still count."""
        return self._trace(LEDGER.c.import_id == import_id)

    def ids_added_by(self, import_id: int) -> set[int]:
        """Return the ids of the entries that an import added."""
        query = select(LEDGER.c.id).where(LEDGER.c.import_id == import_id, _is_entry)
        return set(self._connection.scalars(query))

    def with_ids(self, ids: Collection[int]) -> list[Traced]:
        """Return the entries that have these ids, whether or not they still count."""
        return [each for part in _in_parts(ids) for each in self._trace(LEDGER.c.id.in_(part))]

    def reversed_by(self, *import_ids: int) -> list[Traced]:
        """Return the entries that some imports cancelled."""
        targets = select(_reversal.c.reverses).where(_reversal.c.import_id.in_(import_ids))
        return self._trace(LEDGER.c.id.in_(targets))

    def append(
        self,
        import_id: int,
        added: Iterable[Row[Entry]] = (),
        cancelled: Iterable[Recorded[Entry]] = (),
    ) -> None:
        """Add entries under an import, and rows that reverse the `cancelled` ones."""
        rows: list[_NewRow] = [(old.entry, None, None, old.id) for old in cancelled]
        rows += [(row.entry, row.sheet, row.number, None) for row in added]
        if self.names.any:
            rows = [(_under(self.names.stored, row[0]), *row[1:]) for row in rows]
        self._insert(import_id, rows)

    def undo(self, undone_id: int, import_id: int) -> None:
        """Reverse every row of an import, which brings back what it had corrected."""
        is_own = LEDGER.c.import_id == undone_id
        rows = self._connection.execute(select(LEDGER).where(is_own)).all()
        targets = _reversal.c.id.in_(select(LEDGER.c.reverses).where(is_own))
        query = select(_reversal).where(targets, _reversal.c.reverses.is_not(None))
        reversals = {row.id: row for row in self._connection.execute(query)}
        plain: list[_NewRow] = []
        for row in rows:
            if (lifted := reversals.get(row.reverses)) is None:
                plain.append((_entry(row), None, None, row.id))
            else:
                # A reversal that the import lifted is written anew, under the import that made it.
                self._insert(lifted.import_id, [(_entry(row), None, None, lifted.reverses)])
        self._insert(import_id, plain)

    def restore(self, import_id: int, entries: Collection[Traced]) -> None:
        """Make cancelled entries count again, by rows that lift their reversals."""
        for part in _in_parts([old.id for old in entries]):
            query = select(_reversal).where(_reversal.c.reverses.in_(part), _reversal_stands)
            rows = self._connection.execute(query).all()
            self._insert(import_id, [(_entry(row), None, None, row.id) for row in rows])

    def retract(self, import_id: int, ids: Collection[int]) -> None:
        """Drop the rows by which an import that is still being written moved these entries.

        They were never committed, so that the ledger is still append-only.
        """
        for part in _in_parts(ids):
            reversals = select(_reversal.c.id).where(_reversal.c.reverses.in_(part))
            for targets in reversals, part:
                is_own = LEDGER.c.import_id == import_id
                self._connection.execute(
                    delete(LEDGER).where(is_own, LEDGER.c.reverses.in_(targets))
                )
        if ids:
            self._drop_checkpoints_from(min(day_of(old.entry) for old in self.with_ids(ids)))

    def _select(self, kind: type[E], *conditions: ColumnElement[bool]) -> list[Recorded[E]]:
        """Return the entries of a kind that meet the conditions, under their present tails."""
        found = self._stored(kind, *conditions)
        if not self.names.any:
            return found
        return [each._replace(entry=_under(self.names.present, each.entry)) for each in found]

    def _stored(self, kind: type[E], *conditions: ColumnElement[bool]) -> list[Recorded[E]]:
        """Return the entries of a kind that meet the conditions, under their stored tails."""
        columns = (LEDGER.c[field.name] for field in fields(kind))
        query = select(LEDGER.c.id, LEDGER.c.import_id, *columns).where(
            LEDGER.c.kind == KINDS[kind], _is_entry, *conditions
        )
        make: Any = kind
        rows = self._connection.execute(query)
        found = [Recorded(make(*row[2:]), row[0], row[1]) for row in rows.all()]
        # Not in SQL, where it would tempt the database to walk the whole ledger by id.
        return sorted(found, key=attrgetter("id"))

    def _trace(self, condition: ColumnElement[bool]) -> list[Traced]:
        """Return the entries of any kind that meet a condition, with their origin and fate."""
        cancelled_by = (
            select(_reversal.c.import_id)
            .where(_reversal.c.reverses == LEDGER.c.id, _reversal_stands)
            .limit(1)
            .scalar_subquery()
        )
        query = select(LEDGER, cancelled_by.label("cancelled_by")).where(condition, _is_entry)
        return [
            Traced(
                _under(self.names.present, _entry(row)),
                row.id,
                row.import_id,
                row.sheet,
                row.row_number,
                row.cancelled_by,
            )
            for row in self._connection.execute(query.order_by(LEDGER.c.id))
        ]

    def _insert(self, import_id: int, rows: Iterable[_NewRow]) -> None:
        """Insert rows under an import, and drop the checkpoints that they make out of date."""
        by_kind = defaultdict(list)
        for row in rows:
            by_kind[type(row[0])].append(row)
        for kind, of_kind in by_kind.items():
            entries = [row[0] for row in of_kind]
            columns = {f.name: list(map(attrgetter(f.name), entries)) for f in fields(kind)}
            for index, name in enumerate(("sheet", "row_number", "reverses"), start=1):
                columns[name] = list(map(itemgetter(index), of_kind))
            columns["import_id"] = [import_id] * len(entries)
            columns["kind"] = [KINDS[kind]] * len(entries)
            insert_columns(self._connection, LEDGER, columns)
            if kind is Renaming:
                vars(self).pop("names", None)
                self._drop_checkpoints_from(date.min)
            elif kind in HISTORY:
                self._drop_checkpoints_from(min(columns["day"]) + DAY * (kind in _IN_THE_DAY))

    def _drop_checkpoints_from(self, day: date) -> None:
        self.history_changed = True
        self._connection.execute(delete(CheckpointRow).where(col(CheckpointRow.day) >= day))


_TYPES = {name: kind for kind, name in KINDS.items()}


def _in_parts(ids: Collection[int]) -> list[list[int]]:
    """Split ids into sorted lists that are short enough for a query."""
    in_order = sorted(ids)
    return [in_order[at : at + _MOST_IDS] for at in range(0, len(in_order), _MOST_IDS)]


def _entry(row: Any) -> Entry:
    kind = _TYPES[row.kind]
    entry: Entry = kind(*(getattr(row, field.name) for field in fields(kind)))
    return entry


def _under(name: Callable[[str], str], entry: E) -> E:
    """Return the entry with another name for its aircraft, if it has one."""
    any_entry: Any = entry
    tail = getattr(entry, "tail", None)
    return entry if tail is None or name(tail) == tail else replace(any_entry, tail=name(tail))
