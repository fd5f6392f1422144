"""Each replan is kept, from its start to its plan or its failure, with what happened on the way."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from sqlmodel import Session, col, select

from storage.database.imports import Signature
from storage.database.schema import EventRow, RunRow


@dataclass(frozen=True, slots=True)
class RunEvent:
    """This is a solver's event, or one of the run's own such as a delivery."""

    at: datetime
    kind: str
    message: str
    period: int | None = None


@dataclass(frozen=True, slots=True)
class Run:
    id: int
    who: str
    day: date
    # As asked for. The plan names what produced it.
    method: str
    started_at: datetime
    # None while it runs. For one that was killed, it is when that was noticed.
    ended_at: datetime | None
    plan_id: int | None
    error: str | None

    @property
    def was_cancelled(self) -> bool:
        """Whether somebody ended it, so that it has neither a plan nor a failure."""
        return self.ended_at is not None and self.plan_id is None and self.error is None


class Runs:
    def __init__(self, session: Session) -> None:
        self._session = session

    def start(self, signature: Signature, day: date, method: str) -> int:
        row = RunRow(who=signature.who, day=day, method=method, started_at=signature.at)
        self._session.add(row)
        self._session.flush()
        return row.id

    def end(
        self, run_id: int, at: datetime, *, plan_id: int | None = None, error: str | None = None
    ) -> None:
        row = self._session.get_one(RunRow, run_id)
        row.ended_at, row.plan_id, row.error = at, plan_id, error

    def note(self, run_id: int, events: Iterable[RunEvent]) -> None:
        self._session.add_all(
            EventRow(
                run_id=run_id, at=each.at, kind=each.kind, period=each.period, message=each.message
            )
            for each in events
        )

    def latest(self, limit: int, up_to: date | None = None) -> list[Run]:
        """Return the latest runs that planned for a day `up_to`, newest first."""
        query = select(RunRow).where(RunRow.day <= (up_to or date.max))
        rows = self._session.exec(query.order_by(col(RunRow.id).desc()).limit(limit))
        return list(map(_run, rows))

    def open_ids(self) -> list[int]:
        """List the runs that have not ended."""
        return list(self._session.exec(select(RunRow.id).where(col(RunRow.ended_at).is_(None))))

    def last_ended(self) -> Run | None:
        """Return the last run that made a plan or failed. One that was cancelled did neither."""
        ended = select(RunRow).where(
            col(RunRow.plan_id).is_not(None) | col(RunRow.error).is_not(None)
        )
        row = self._session.exec(ended.order_by(col(RunRow.id).desc()).limit(1)).first()
        return _run(row) if row else None

    def last_notes(self, *kinds: str) -> list[RunEvent]:
        """Return the events of these kinds in the last run that ended."""
        if (run := self.last_ended()) is None:
            return []
        query = select(EventRow).where(EventRow.run_id == run.id, col(EventRow.kind).in_(kinds))
        rows = self._session.exec(query.order_by(col(EventRow.id)))
        return [RunEvent(row.at, row.kind, row.message, row.period) for row in rows]

    def note_on_last(self, events: Iterable[RunEvent]) -> None:
        """Add events to the last run that ended, if there is one."""
        if run := self.last_ended():
            self.note(run.id, events)

    def of_plan(self, plan_id: int) -> Run:
        return _run(self._session.exec(select(RunRow).where(RunRow.plan_id == plan_id)).one())

    def events_since(self, first_run_id: int) -> dict[int, list[RunEvent]]:
        """Return the events of this run and later ones, by run, in the order of noting."""
        query = select(EventRow).where(EventRow.run_id >= first_run_id).order_by(col(EventRow.id))
        events = defaultdict(list)
        for row in self._session.exec(query):
            events[row.run_id].append(RunEvent(row.at, row.kind, row.message, row.period))
        return events


def _run(row: RunRow) -> Run:
    return Run(**row.model_dump())
