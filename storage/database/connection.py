"""Transactions behave alike on SQLite and PostgreSQL, with one writer and steady readers."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import lru_cache
from pathlib import Path

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine, make_url
from sqlalchemy.exc import ArgumentError, DataError, DBAPIError

from planner.errors import InputError

# Longer than the largest import holds the write lock.
BUSY_SECONDS = 300
CONNECT_SECONDS = 10
NEXT_TO_NO_BYTES = 100_000
# Any number that no other user of the database takes: "planner" in ASCII.
WRITE_LOCK = int.from_bytes(b"planner")
# Either end gives up within about a minute on a machine that has lost power, not in two hours.
_KEEPALIVES = {"keepalives_idle": 30, "keepalives_interval": 10, "keepalives_count": 3}
# For a connection that takes a lock, which the server frees only once it has given up.
KEEP_WATCH = "; ".join(f"SET tcp_{name} = {value}" for name, value in _KEEPALIVES.items())

# The connections by which this thread holds locks on a server.
held_locks: ContextVar[tuple[Connection, ...]] = ContextVar("held_locks", default=())


class DatabaseError(OSError):
    """The database cannot be reached, read or written. The message holds no password."""


def database_url(file: Path, instead: str | None = None) -> URL:
    """Return the wing's SQLite file, unless `instead` names another database."""
    if not instead:
        return URL.create("sqlite", database=str(file))
    try:
        url = make_url(instead)
    except (ArgumentError, ValueError):
        url = URL.create("unknown")
    if url.get_backend_name() in ("postgres", "postgresql"):
        # The rest of such a password would be taken for the host, and shown in every message.
        if "@" in f"{url.host}{url.database}":
            raise InputError('PLANNER_DATABASE_URL has "@" twice. In a password, write it as %40.')
        return url.set(drivername="postgresql+psycopg")
    if url.drivername == "sqlite" and url.database:
        return url
    raise InputError("PLANNER_DATABASE_URL must look like postgresql://USER@HOST/DATABASE.")


# The daemon opens its wing every few seconds, and each new engine would compile every query anew.
@lru_cache(maxsize=4)
def _engine(url: URL) -> Engine:
    # With no isolation level the sqlite3 module leaves BEGIN to us.
    sqlite = {"timeout": BUSY_SECONDS, "isolation_level": None}
    server = {"connect_timeout": CONNECT_SECONDS, **_KEEPALIVES}
    arguments = sqlite if url.get_backend_name() == "sqlite" else server
    try:
        return create_engine(url, poolclass=NullPool, connect_args=arguments)
    except ImportError as error:
        advice = "pip install 'fmp-planner[postgres]'"
        raise DatabaseError(f"PostgreSQL needs its driver: {advice}") from error


class Database:
    """This opens a connection for each transaction, so none goes stale and no file stays open."""

    def __init__(self, url: URL, name: str = "") -> None:
        self.url, self._name = url, name
        self.is_sqlite = url.get_backend_name() == "sqlite"
        self.file = Path(url.database) if self.is_sqlite and url.database else None
        self.engine = _engine(url)

    def __str__(self) -> str:
        return self._name or str(self.file or self.url.set(drivername="postgresql", query={}))

    @contextmanager
    def transaction(self, *, write: bool, new: bool = False) -> Iterator[Connection]:
        """Commit when the block ends, or roll back if it raises."""
        with self.explained(), self.engine.begin() as connection:
            for statement in self._opening(write, new):
                connection.exec_driver_sql(statement)
            if write:
                self._check_locks()
            yield connection

    @contextmanager
    def explained(self) -> Iterator[None]:
        """Turn a driver's error into a DatabaseError."""
        try:
            yield
        except DBAPIError as error:
            cause = str(error.orig).strip().partition("\n")[0]
            if isinstance(error, DataError):
                # The fault of one file, which must not pass for an outage and stop the night.
                raise InputError(f"The database cannot hold one of the values: {cause}") from error
            cause = self._disk_trouble() or cause
            raise DatabaseError(f"The database {self} cannot be used: {cause}") from error

    def _check_locks(self) -> None:
        """Refuse to write for work whose lock is lost, since another may have taken that over."""
        for holder in held_locks.get():
            # A connection that has failed once would connect again, without its lock.
            with suppress(DBAPIError):
                if not holder.invalidated and holder.exec_driver_sql("SELECT 1").scalar():
                    continue
            raise DatabaseError(
                f"The database {self} ended the connection that held this run's lock, so the run "
                "stored nothing more."
            )

    def _disk_trouble(self) -> str | None:
        """Name a full disk or a read-only folder, which SQLite's own messages hide."""
        with suppress(OSError):
            if self.file and shutil.disk_usage(self.file.parent).free < NEXT_TO_NO_BYTES:
                return "its disk is full. Make room there."
            if self.file and not os.access(self.file.parent, os.W_OK):
                return "its folder is read-only. Let the planner write there."
        return None

    def _opening(self, write: bool, new: bool) -> list[str]:
        """Return the statements that begin a transaction, and take the write lock for a writer."""
        if self.is_sqlite:
            # The journal mode is kept in the file. In this one, readers never wait for a writer.
            journal = ["PRAGMA journal_mode = WAL"] if new else []
            return [*journal, "PRAGMA foreign_keys = ON", "BEGIN IMMEDIATE" if write else "BEGIN"]
        if write:
            # Read committed, so that a writer sees what the one it waited for has written.
            return [
                "SET TRANSACTION ISOLATION LEVEL READ COMMITTED",
                KEEP_WATCH,
                f"SELECT pg_advisory_xact_lock({WRITE_LOCK})",
            ]
        return ["SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"]
