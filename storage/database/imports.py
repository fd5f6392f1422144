"""Who put what into the ledger, and which files were refused."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass
from datetime import date, datetime
from typing import Literal, TypeAlias

from sqlalchemy import ColumnElement
from sqlmodel import Session, col, delete, select

from planner.ledger.alerts import RefusedFile
from storage.database.schema import DoubtRow, ImportRow

ImportKind: TypeAlias = Literal["file", "command", "undo", "refused"]
# The first and last day that a file tells of, by kind of table and squadron ("" for none).
Coverage: TypeAlias = Mapping[tuple[str, str], tuple[date, date | None]]


@dataclass(frozen=True, slots=True)
class Signature:
    """Who is writing, and when."""

    who: str
    at: datetime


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
        row = self._session.get_one(ImportRow, import_id)
        row.summary, row.repeats = summary, "".join(f" {each} " for each in sorted(repeats))

    def get(self, import_id: int) -> Import | None:
        return next(iter(self._select(col(ImportRow.id) == import_id)), None)

    def by_id(self) -> dict[int, Import]:
        return {each.id: each for each in self._select()}

    def latest(self, limit: int) -> list[Import]:
        """Newest first."""
        return self._select(limit=limit)

    def repeating(self, import_id: int) -> list[Import]:
        """The files that had rows skipped because this import held them."""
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

    def settle(self, file: str, coverage: Coverage, at: datetime) -> None:
        """Drop the doubts that a good file answers: it has the name, or the last day, of the bad.

        Files that share a signature came in together, so neither is a correction of the other.
        """
        for doubt, refused in self._doubts():
            first, last = coverage.get((doubt.table_kind, doubt.squadron), (None, None))
            covered = first and (not doubt.last_day or first <= doubt.last_day <= (last or first))
            if (covered or refused.source == file) and refused.at < at:
                self._session.delete(doubt)

    def dismiss(self, import_id: int) -> None:
        self._session.exec(delete(DoubtRow).where(col(DoubtRow.import_id) == import_id))

    def refused_files(self) -> list[RefusedFile]:
        """Those that nothing has made up for, oldest first."""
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
