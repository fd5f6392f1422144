"""Imports say who put what into the ledger, and which files were refused."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal, TypeAlias

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, delete, func, select, update

from planner.calendar.periods import DAY, AsOf
from planner.ledger.matching.rows import Ruling
from planner.reports.alerts import RefusedFile
from storage.database.schema import LEDGER, DoubtRow, ImportRow

ImportKind: TypeAlias = Literal["file", "command", "undo", "refused"]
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

    def doubt(self, import_id: int, coverage: Coverage) -> None:
        """Keep what a refused file may have held."""
        self._session.add_all(
            DoubtRow(
                import_id=import_id, table_kind=kind, squadron=name, since=first, last_day=last
            )
            for (kind, name), (first, last) in coverage.items()
        )

    def settle(self, file: str, coverage: Coverage, but_at: datetime | None) -> None:
        """Drop the doubts that a good file answers, but for those of files refused `but_at`."""
        doubts = [pair for pair in self._doubts() if pair[1].at != but_at]
        senders = {squadron for _, squadron in coverage if squadron}
        # Two squadrons may use one name, so the good file must be of one that the bad concerns.
        resent = {
            refused.id
            for doubt, refused in doubts
            if refused.source == file and (not senders or doubt.squadron in {"", *senders})
        }
        for doubt, refused in doubts:
            span = coverage.get((doubt.table_kind, doubt.squadron))
            if _answers(doubt, span, resent=refused.id in resent):
                self._session.delete(doubt)

    def doubt_no_later_than(self, day: date) -> None:
        """Redate the doubts that a fast clock has put in the future."""
        ahead = update(DoubtRow).where(col(DoubtRow.since) > day + DAY)
        self._session.exec(ahead.values(since=day, last_day=None))

    def answer(self, refused_id: int, import_id: int) -> None:
        """Note that a refused file has gone in after all, as this import."""
        self._session.get_one(ImportRow, import_id).undoes = refused_id
        self.dismiss(refused_id)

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

    def dismiss(self, import_id: int) -> None:
        """Drop the doubts that a refused file raised."""
        self._session.exec(delete(DoubtRow).where(col(DoubtRow.import_id) == import_id))

    def refused_files(self) -> list[RefusedFile]:
        """Return the refused files that no later file has replaced, oldest first."""
        found = (RefusedFile(i.id, i.source, d.squadron, d.since) for d, i in self._doubts())
        return list(dict.fromkeys(found))

    def _doubts(self) -> Iterable[tuple[DoubtRow, ImportRow]]:
        query = select(DoubtRow, ImportRow).join(ImportRow).order_by(col(ImportRow.id))
        return self._session.exec(query).all()

    def _select(self, *conditions: ColumnElement[bool], limit: int | None = None) -> list[Import]:
        undos = select(ImportRow.undoes, ImportRow.id).where(col(ImportRow.undoes).is_not(None))
        undone_by = dict(self._session.exec(undos).all())
        query = select(ImportRow).where(*conditions).order_by(col(ImportRow.id).desc()).limit(limit)
        return [
            Import(
                row.id, row.at, row.who, row.kind, row.source, row.summary, undone_by.get(row.id)
            )
            for row in self._session.exec(query)
        ]


def _answers(doubt: DoubtRow, span: tuple[date, date | None] | None, *, resent: bool) -> bool:
    """Whether a good file that covers the days of `span` settles a doubt."""
    if doubt.last_day is None:
        return resent or span is not None
    if span is None:
        return False
    first, last = span
    # A log of later days under the same name is the next log, and no correction.
    return first <= doubt.last_day and (resent or doubt.last_day <= (last or first))
