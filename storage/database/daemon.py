"""What the daemon knows between two nights is kept in the database, so that daemons share it."""

from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal, TypeAlias

from sqlmodel import Session, col, func, select

from storage.database.schema import DaemonRow, ImportRow

Condition: TypeAlias = Literal["running", "silent", "stopped", "none"]

HEARTBEAT = timedelta(seconds=30)
# Long enough for a beat to wait behind the largest import.
SILENCE = timedelta(minutes=5)


@dataclass(frozen=True, slots=True)
class DaemonState:
    # None where cycles are run only by `daemon --once`, or not at all.
    heartbeat: datetime | None = None
    stopped: bool = False
    next_run: datetime | None = None
    # When the last cycle began.
    last_cycle: datetime | None = None
    # Cycles begun since the last that ended well, when to try again, and what went wrong.
    attempts: int = 0
    retry_at: datetime | None = None
    error: str | None = None

    def condition(self, now: datetime) -> Condition:
        """Say whether the daemon runs, has gone silent, was stopped, or never ran."""
        if self.heartbeat is None:
            return "none"
        if self.stopped:
            return "stopped"
        # A heartbeat from the future shows nothing but that a clock is wrong.
        return "running" if abs(now - self.heartbeat) <= SILENCE else "silent"

    def to_json(self, now: datetime) -> dict[str, object]:
        times = "heartbeat", "last_cycle", "next_run"
        return {"state": self.condition(now)} | {name: getattr(self, name) for name in times}


class DaemonRecord:
    def __init__(self, session: Session) -> None:
        self._session = session

    def state(self) -> DaemonState:
        row = self._session.get(DaemonRow, 1)
        return DaemonState(**row.model_dump(exclude={"id"})) if row else DaemonState()

    def update(self, **changes: datetime | int | str | None) -> None:
        """Set some of DaemonState's fields."""
        row = self._session.get(DaemonRow, 1) or DaemonRow(id=1)
        self._session.add(row.sqlmodel_update(changes))

    def covered_until(self) -> datetime:
        """Return when the last cycle began or, before the first, when the wing was started."""
        return self.state().last_cycle or self.wing_started()

    def wing_started(self) -> datetime:
        return self._session.exec(select(func.min(col(ImportRow.at)))).one()
