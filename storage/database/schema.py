"""These are the database's tables. A change here needs a revision in migrations/versions."""

from datetime import date, datetime
from typing import Any

from sqlalchemy import (
    BigInteger,
    Column,
    Date,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    String,
    Table,
)
from sqlalchemy.types import TypeEngine
from sqlmodel import Field, SQLModel

# The newest revision comes last. Listed here so that opening a database need not load Alembic.
REVISIONS = ("0001", "0002", "0003", "0004", "0005", "0006", "0007", "0008", "0009", "0010", "0011")


class _Row(SQLModel):
    # Rows are never validated, and building the validators would slow the start of every command.
    model_config = SQLModel.model_config | {"defer_build": True}


class WingRow(_Row, table=True):
    """This row holds the one setting that recorded figures depend on."""

    __tablename__ = "wing"

    period: str = Field(primary_key=True)


class ImportRow(_Row, table=True):
    """A row is a file or a command, with who recorded it and when."""

    __tablename__ = "imports"

    id: int = Field(default=None, primary_key=True)
    at: datetime
    who: str
    kind: str
    source: str
    summary: str = ""
    # The imports that already held some of its rows, as ids between spaces.
    repeats: str = ""
    undoes: int | None = Field(default=None, foreign_key="imports.id")


def _optional(kind: type[TypeEngine[Any]], *names: str) -> list[Column[Any]]:
    return [Column(name, kind) for name in names]


# Rows are never changed or deleted: one row cancels another by `reverses`. The columns from `day`
# on are the fields of the entries, each kind using its own. It is read and written only in bulk, so
# it has no class, which would slow the start of every command.
LEDGER = Table(
    "ledger",
    SQLModel.metadata,
    Column("id", Integer, primary_key=True),
    Column("import_id", Integer, ForeignKey("imports.id"), nullable=False),
    Column("sheet", String),
    Column("row_number", Integer),
    Column("reverses", Integer, ForeignKey("ledger.id")),
    Column("kind", String, nullable=False),
    Column("day", Date, nullable=False),
    *_optional(String, "tail", "old_tail", "new_tail", "squadron", "check", "station"),
    *_optional(String, "sortie_id", "event", "reason", "meter"),
    *_optional(String, "mission", "needs", "squadrons", "capabilities", "name"),
    *_optional(String, "serial", "part", "position", "status"),
    *_optional(Date, "due", "last_day", "on_day", "done_on"),
    # In seconds.
    *_optional(
        BigInteger, "duration", "residual_hours", "residual_work", "meter_start", "meter_end"
    ),
    *_optional(BigInteger, "total_hours", "hours_left", "due_at_hours", "done_at_hours"),
    *_optional(Integer, "takeoff", "landing", "utc_offset"),
    # Counts.
    *_optional(Integer, "leg", "docks", "closed_docks", "phase", "landings", "total_landings"),
    *_optional(Integer, "landings_left", "due_at_landings", "done_at_landings"),
    *_optional(Integer, "aircraft", "least_periods", "priority", "weekday"),
    Index("ix_ledger_kind_day", "kind", "day"),
    # The migration leaves nulls out of these. To say so here would load every SQL dialect.
    Index("ix_ledger_reverses", "reverses"),
    Index("ix_ledger_sortie_id", "sortie_id"),
)

# Each row is a daily schedule from `day`. Its outline is the little of it that `status` reads.
SCHEDULES = Table(
    "schedules",
    SQLModel.metadata,
    Column("id", Integer, primary_key=True),
    Column("day", Date, nullable=False),
    Column("outline", LargeBinary, nullable=False),
    Column("content", LargeBinary, nullable=False),
)


# A row says which entries a file sent beside those that it added, and whose place it took. Sets of
# ids are runs, as in id_runs.py. Files that were recorded before revision 0007 have no row.
SENDINGS = Table(
    "sendings",
    SQLModel.metadata,
    Column("import_id", Integer, ForeignKey("imports.id"), primary_key=True),
    # The day that its undated rows took.
    Column("day", Date, nullable=False),
    Column("repeated", String, nullable=False),
    # The imports whose place it took, for the entries `superseded` or, with none, for all.
    Column("earlier", String, nullable=False),
    Column("superseded", String),
)
# A row has the traces of a refused file's rows, as storage/ingest/held_rows.py writes them.
HELD_ROWS = Table(
    "held_rows",
    SQLModel.metadata,
    Column("import_id", Integer, ForeignKey("imports.id"), primary_key=True),
    Column("traces", String, nullable=False),
)


class EditionRow(_Row, table=True):
    """A row holds the settings of a check as they were first seen. None is changed or deleted."""

    __tablename__ = "editions"

    id: int = Field(default=None, primary_key=True)
    edition: str


class DoubtRow(_Row, table=True):
    """A row holds what a refused file leaves open, until another makes up for it."""

    __tablename__ = "doubts"

    import_id: int = Field(foreign_key="imports.id", primary_key=True)
    table_kind: str = Field(primary_key=True)
    squadron: str = Field(primary_key=True)
    since: date
    # None where the file's days could not be read.
    last_day: date | None = None
    # The import that brought the file's rows or dismissed it. Undoing that opens the doubt again.
    settled_by: int | None = None


class CheckpointRow(_Row, table=True):
    """A row holds folded state. It is disposable: deleting it costs only time."""

    __tablename__ = "checkpoints"

    day: date = Field(primary_key=True)
    rules: str
    aircraft: bytes


class PlanRow(_Row, table=True):
    __tablename__ = "plans"

    id: int = Field(default=None, primary_key=True)
    made_at: datetime
    day: date = Field(index=True)
    previous_id: int | None = Field(default=None, foreign_key="plans.id")
    basis: bytes
    instance: bytes
    plan: bytes


class DecisionRow(_Row, table=True):
    """A row is the approval or rejection of a plan that needed one."""

    __tablename__ = "decisions"

    plan_id: int = Field(foreign_key="plans.id", primary_key=True)
    state: str
    who: str | None = None
    at: datetime | None = None
    reason: str = ""


class RunRow(_Row, table=True):
    __tablename__ = "runs"

    id: int = Field(default=None, primary_key=True)
    who: str
    day: date
    method: str
    started_at: datetime
    ended_at: datetime | None = None
    plan_id: int | None = Field(default=None, foreign_key="plans.id")
    error: str | None = None


class EventRow(_Row, table=True):
    __tablename__ = "events"

    id: int = Field(default=None, primary_key=True)
    run_id: int = Field(foreign_key="runs.id", index=True)
    at: datetime
    kind: str
    period: int | None = None
    message: str


class DeliveryRow(_Row, table=True):
    __tablename__ = "deliveries"

    id: int = Field(default=None, primary_key=True)
    plan_id: int = Field(foreign_key="plans.id")
    channel: str
    audience: str
    squadron: str
    address: str
    key: str
    state: str = Field(index=True)
    attempts: int = 0
    next_try: datetime
    error: str | None = None


class AccessRow(_Row, table=True):
    """A row is a person who may use the browser. It holds only hashes of their secrets."""

    __tablename__ = "access"

    id: int = Field(default=None, primary_key=True)
    name: str
    role: str
    squadron: str | None = None
    token_hash: str
    cookie_hash: str
    calendar_hash: str
    added_by: str
    added_at: datetime
    revoked_by: str | None = None
    revoked_at: datetime | None = None


class SignInRow(_Row, table=True):
    """A row is one browser of a person. Its cookie's hash is empty once it has signed out."""

    __tablename__ = "sign_ins"

    id: int = Field(default=None, primary_key=True)
    access_id: int = Field(foreign_key="access.id")
    cookie_hash: str
    calendar_hash: str


class DaemonRow(_Row, table=True):
    """There is at most one row, which all the daemons of a wing share."""

    __tablename__ = "daemon"

    id: int = Field(primary_key=True)
    heartbeat: datetime | None = None
    stopped: bool = False
    next_run: datetime | None = None
    last_cycle: datetime | None = None
    attempts: int = 0
    retry_at: datetime | None = None
    error: str | None = None
