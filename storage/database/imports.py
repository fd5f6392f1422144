"""Imports say who put what into the ledger, and which files were refused."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal, TypeAlias

from sqlalchemy import ColumnElement, insert, or_
from sqlmodel import Session, col, delete, func, select, update

from planner.calendar.periods import DAY, AsOf
from planner.ledger.matching.rows import Ruling
from planner.reports.alerts import RefusedFile
from storage.database.schema import HELD_ROWS, LEDGER, DoubtRow, ImportRow

ImportKind: TypeAlias = Literal["file", "command", "undo", "refused", "settings"]
# The first and last day that a file tells of, by kind of table and squadron ("" for none).
Coverage: TypeAlias = Mapping[tuple[str, str], tuple[date, date | None]]


@dataclass(frozen=True, slots=True)
class Signature:
    """A signature says who is writing, and when."""

    who: str
    at: datetime


@dataclass(frozen=True, slots=True)
class Occasion:
    """An occasion says who records, on what day, and what they say of doubtful rows."""

    signature: Signature
    # Undated balances take its day, and reports show the wing at it.
    as_of: AsOf
    # The last day on which anything can have happened.
    today: date
    ruling: Ruling = None
    # The import whose whole place the file takes.
    corrects: int | None = None


@dataclass(frozen=True, slots=True)
class Import:
    id: int
    at: datetime
    who: str
    kind: str
    # A file's name, or a command.
    source: str
    summary: str
    undone_by: int | None


@dataclass(frozen=True, slots=True)
class HeldImport:
    """This is a refused file that still awaits its rows."""

    id: int
    source: str
    at: datetime
    doubts: list[DoubtRow]
    # The traces of its rows. None if an earlier release refused it.
    traces: str | None


_taken_back = select(ImportRow.undoes).where(
    col(ImportRow.undoes).is_not(None), ImportRow.kind == "undo"
)


class Imports:
    def __init__(self, session: Session) -> None:
        self._session = session

    def add(
        self, signature: Signature, kind: ImportKind, source: str, undoes: int | None = None
    ) -> int:
        row = ImportRow(at=signature.at, who=signature.who, kind=kind, source=source, undoes=undoes)
        self._session.add(row)
        self._session.flush()
        return row.id

    def sum_up(self, import_id: int, summary: str, repeats: Collection[int] = ()) -> None:
        """Store an import's summary, and the imports that already held some of its rows."""
        row = self._session.get_one(ImportRow, import_id)
        row.summary, row.repeats = summary, "".join(f" {each} " for each in sorted(repeats))

    def get(self, import_id: int) -> Import | None:
        return next(iter(self._select(col(ImportRow.id) == import_id)), None)

    def by_id(self) -> dict[int, Import]:
        return {each.id: each for each in self._select()}

    def sources(self) -> dict[int, str]:
        """Return the name of each import's file or command, by the import's id."""
        return {each.id: each.source for each in self._select()}

    def files(self) -> dict[int, str]:
        """Return the name of each file that was recorded and not undone, by the import's id."""
        query = select(ImportRow.id, ImportRow.source).where(
            ImportRow.kind == "file", col(ImportRow.id).not_in(_taken_back)
        )
        return dict(self._session.exec(query).all())

    def undone_by_it(self, import_id: int) -> Import | None:
        """Return the import that an undo took back or dismissed."""
        undoes = self._session.get_one(ImportRow, import_id).undoes
        return self.get(undoes) if undoes else None

    def latest(self, limit: int) -> list[Import]:
        """Return the latest imports, newest first."""
        return self._select(limit=limit)

    def newest_id(self) -> int | None:
        return self._session.exec(select(func.max(col(ImportRow.id)))).one()

    def undone(self) -> list[tuple[Import, Import]]:
        """Return each file or command that was taken back, with its undo."""
        undos = {each.id: each for each in self._select(col(ImportRow.kind) == "undo")}
        targets = select(ImportRow.undoes).where(col(ImportRow.undoes).is_not(None))
        recorded = col(ImportRow.kind).in_(("file", "command"))
        found = self._select(col(ImportRow.id).in_(targets), recorded) if undos else []
        return [(each, undos[each.undone_by]) for each in found if each.undone_by]

    def repeating(self, import_id: int) -> list[Import]:
        """Return the files that had rows skipped because this import held them."""
        found = self._select(col(ImportRow.repeats).contains(f" {import_id} "))
        return [each for each in found if not each.undone_by]

    def doubt(self, import_id: int, coverage: Coverage, traces: str | None = None) -> None:
        """Keep what a refused file may have held, and the traces of its rows."""
        if traces is not None:
            row = insert(HELD_ROWS).values(import_id=import_id, traces=traces)
            self._session.connection().execute(row)
        self._session.add_all(
            DoubtRow(
                import_id=import_id, table_kind=kind, squadron=name, since=first, last_day=last
            )
            for (kind, name), (first, last) in coverage.items()
        )

    def held(self) -> list[HeldImport]:
        """Return the refused files that still await their rows, oldest first."""
        found: dict[int, HeldImport] = {}
        for doubt, row in self._doubts():
            if row.id not in found:
                query = select(HELD_ROWS.c.traces).where(HELD_ROWS.c.import_id == row.id)
                traces = self._session.exec(query).first()
                found[row.id] = HeldImport(row.id, row.source, row.at, [], traces)
            found[row.id].doubts.append(doubt)
        return list(found.values())

    def settle(self, refused_id: int, import_id: int) -> None:
        """Close a refused file's doubts, for as long as `import_id` is not undone."""
        own = update(DoubtRow).where(col(DoubtRow.import_id) == refused_id)
        self._session.exec(own.values(settled_by=import_id))

    def doubt_no_later_than(self, day: date) -> None:
        """Redate the doubts that a fast clock has put in the future."""
        ahead = update(DoubtRow).where(col(DoubtRow.since) > day + DAY)
        self._session.exec(ahead.values(since=day, last_day=None))

    def answer(self, refused_id: int, import_id: int) -> None:
        """Note that a refused file has gone in after all, as this import."""
        self._session.get_one(ImportRow, import_id).undoes = refused_id
        self._session.exec(delete(DoubtRow).where(col(DoubtRow.import_id) == refused_id))

    def tails_sent_from(self, folder: str) -> set[str]:
        """Return the aircraft of the logs that came through this folder of the inbox."""
        from_there = col(ImportRow.source).startswith(f"{folder}/", autoescape=True)
        query = (
            select(LEDGER.c.tail)
            .select_from(LEDGER)
            .join(ImportRow)
            .where(from_there, ImportRow.kind == "file")
        )
        return {tail for tail in self._session.exec(query.distinct()) if tail}

    def refused_files(self) -> list[RefusedFile]:
        """Return the refused files that no later file has replaced, oldest first."""
        found = (RefusedFile(i.id, i.source, d.squadron, d.since) for d, i in self._doubts())
        return list(dict.fromkeys(found))

    def _doubts(self) -> Iterable[tuple[DoubtRow, ImportRow]]:
        """Return the open doubts, each with its refused file, oldest first."""
        settled_by = col(DoubtRow.settled_by)
        is_open = or_(settled_by.is_(None), settled_by.in_(_taken_back.correlate(None)))
        query = select(DoubtRow, ImportRow).join(ImportRow).where(is_open)
        return self._session.exec(query.order_by(col(ImportRow.id))).all()

    def _select(self, *conditions: ColumnElement[bool], limit: int | None = None) -> list[Import]:
        query_of_undos = select(ImportRow.undoes, ImportRow.id, ImportRow.kind)
        undos = self._session.exec(query_of_undos.where(col(ImportRow.undoes).is_not(None))).all()
        # A dismissal is the only undo that can be undone itself.
        undone = {target for target, _, _ in undos}
        undone_by = {target: by for target, by, kind in undos if kind != "undo" or by not in undone}
        query = select(ImportRow).where(*conditions).order_by(col(ImportRow.id).desc()).limit(limit)
        return [
            Import(
                row.id, row.at, row.who, row.kind, row.source, row.summary, undone_by.get(row.id)
            )
            for row in self._session.exec(query)
        ]
