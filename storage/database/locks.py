"""These locks outlast a transaction, and are freed when their holder dies."""

import time
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from sqlalchemy.exc import SQLAlchemyError

from storage.database.connection import KEEP_WATCH, Database, held_locks

_POLL_SECONDS = 0.1
# The connection of a lock is idle for as long as it is held. PostgreSQL 13 lacks this setting.
_MAY_IDLE = (
    "SELECT set_config(name, '0', false) FROM pg_settings WHERE name = 'idle_session_timeout'"
)


@contextmanager
def lock(database: Database, name: str, *, wait: bool = True) -> Iterator[bool]:
    """Hold `name` among all users of the database. Without `wait`, yields whether it was free."""
    file = database.file
    with (
        _on_file(file.with_name(f".{file.name}.{name}.lock"), wait)
        if file
        else _on_server(database, name, wait)
    ) as held:
        yield held


@contextmanager
def _on_file(path: Path, wait: bool) -> Iterator[bool]:
    """Hold a lock by a file, and yield whether it was got."""
    from filelock import FileLock, Timeout

    with ExitStack() as stack:
        held = False
        with suppress(Timeout):
            stack.enter_context(FileLock(path).acquire(blocking=wait))
            held = True
        yield held


@contextmanager
def _on_server(database: Database, name: str, wait: bool) -> Iterator[bool]:
    """Hold one of PostgreSQL's advisory locks, and yield whether it was got."""
    attempt = f"SELECT pg_try_advisory_lock({zlib.crc32(f'planner {name}'.encode())})"
    with database.explained(), database.engine.connect() as connection:
        connection.execution_options(isolation_level="AUTOCOMMIT")
        connection.exec_driver_sql(KEEP_WATCH)
        connection.exec_driver_sql(_MAY_IDLE)
        while not (held := bool(connection.exec_driver_sql(attempt).scalar())) and wait:
            time.sleep(_POLL_SECONDS)
        before = held_locks.set((*held_locks.get(), connection) if held else held_locks.get())
        try:
            yield held
        finally:
            held_locks.reset(before)
            # Closing would free it too, but only a moment later.
            with suppress(SQLAlchemyError):
                connection.exec_driver_sql("SELECT pg_advisory_unlock_all()")
