"""A backup is one SQLite file, whichever database the wing is in: its tables, and its settings."""

import shutil
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from sqlalchemy import Connection, Integer, MetaData, Table, func, inspect, select
from sqlmodel import SQLModel

from planner.errors import InputError, Place
from storage.atomic import replacing
from storage.database.connection import Database, DatabaseError, database_url
from storage.database.revisions import known_revision, revision_of, upgrade

_SETTINGS = "backup_settings"
# The tables of who has access, each after any that it refers to.
_ACCESS = "access", "sign_ins"
_BATCH = 5_000


@dataclass(frozen=True, slots=True)
class Backup:
    database: Database
    period: str
    # planner.toml. None for a plain copy of planner.db.
    settings: bytes | None


def write_backup(
    database: Database, path: Path, settings: bytes, *, only_records: bool = False
) -> None:
    """Copy a consistent state of the database, in the schema that it has.

    With `only_records`, the list of who has access and the delivery queue are left empty.
    """
    with replacing(path) as draft, database.transaction(write=False) as source:
        revision = known_revision(source, database)
        with Database(database_url(draft), name=str(path)).transaction(write=True) as copy:
            upgrade(copy, revision)
            _copy_rows(source, copy, but=(*_ACCESS, "deliveries") if only_records else ())
            copy.exec_driver_sql(f"CREATE TABLE {_SETTINGS} (content BLOB)")
            copy.exec_driver_sql(f"INSERT INTO {_SETTINGS} VALUES (?)", (settings,))


def read_backup(path: Path) -> Backup:
    """Open a backup. Raises InputError unless it is sound and this version can read it."""
    if not path.is_file():
        raise InputError.at(Place(str(path)), "there is no such file.", "Check its name.")
    database = Database(database_url(path))
    with suppress(DatabaseError), database.transaction(write=False) as connection:
        tables = inspect(connection).get_table_names()
        if {"ledger", "alembic_version"} <= set(tables) and _is_sound(connection):
            known_revision(connection, database)
            period = connection.exec_driver_sql("SELECT period FROM wing").scalar_one()
            query = f"SELECT content FROM {_SETTINGS}" if _SETTINGS in tables else "SELECT NULL"
            return Backup(database, period, connection.exec_driver_sql(query).scalar())
    raise InputError.at(Place(str(path)), "is not a planner backup, or is damaged.")


def is_backup(path: Path) -> bool:
    with suppress(InputError):
        return read_backup(path).settings is not None
    return False


def is_damaged(database: Database) -> bool:
    """Whether an SQLite file is corrupt. Raises DatabaseError if it is only out of reach."""
    if not (database.file and database.file.exists()):
        return False
    try:
        with database.transaction(write=False) as connection:
            return not _is_sound(connection)
    except DatabaseError as error:
        name = getattr(getattr(error.__cause__, "orig", None), "sqlite_errorname", "")
        if name.startswith(("SQLITE_CORRUPT", "SQLITE_NOTADB")):
            return True
        raise


def set_aside(file: Path, path: Path) -> None:
    """Move an SQLite file that is too damaged to back up, with its journal."""
    path.parent.mkdir(exist_ok=True)
    for ending in "-wal", "-shm", "":
        with suppress(FileNotFoundError):
            shutil.move(f"{file}{ending}", f"{path}{ending}")


def restore_backup(backup: Backup, database: Database) -> None:
    """Replace the database's contents with a backup, all or nothing, and migrate it."""
    with (
        backup.database.transaction(write=False) as source,
        database.transaction(write=True, new=True) as target,
    ):
        access = _access_rows(target)
        if revision_of(target):
            # Only our own: a PostgreSQL database may hold other things too.
            ours = {*SQLModel.metadata.tables, "alembic_version", _SETTINGS}
            for table in reversed(_tables(target)):
                if table.name in ours:
                    table.drop(target)
        upgrade(target, known_revision(source, backup.database))
        # Readers may have been sent later plans since. So nothing that waited then is sent now,
        # and the next plan goes to everyone.
        _copy_rows(source, target, but={"deliveries"})
        upgrade(target)
        # Or a link that was revoked since the backup, or a cookie that was ended, would work again.
        _replace_access(target, access)


def _access_rows(connection: Connection) -> dict[Table, list[dict[str, Any]]]:
    """Return the rows of who has access now, by table. It is empty if there is no such list."""
    present = inspect(connection).get_table_names() if revision_of(connection) else []
    if "access" not in present:
        return {}
    found = {}
    for table in (SQLModel.metadata.tables[name] for name in _ACCESS):
        rows = connection.execute(select(table)).all() if table.name in present else []
        found[table] = [_in_utc(row._asdict()) for row in rows]
    return found


def _replace_access(connection: Connection, access: dict[Table, list[dict[str, Any]]]) -> None:
    for table in reversed(access):
        connection.execute(table.delete())
    for table, rows in access.items():
        if rows:
            connection.execute(table.insert(), rows)
            if connection.dialect.name == "postgresql":
                _resume_numbering(connection, table)


def _is_sound(connection: Connection) -> bool:
    return bool(connection.exec_driver_sql("PRAGMA integrity_check").scalar() == "ok")


def _tables(connection: Connection) -> list[Table]:
    """Return the tables as the database has them, each after those that it refers to."""
    found = MetaData()
    found.reflect(connection)
    return found.sorted_tables


def _copy_rows(source: Connection, target: Connection, but: Collection[str] = ()) -> None:
    """Copy the rows of every table that both databases have, except those named in `but`."""
    originals = {table.name: table for table in _tables(source)}
    for table in _tables(target):
        if table.name not in originals or table.name in ("alembic_version", *but):
            continue
        original = originals[table.name]
        # By key, so that a row follows the row of its own table that it refers to.
        query = select(original).order_by(*original.primary_key)
        for rows in source.execute(query.execution_options(yield_per=_BATCH)).partitions(_BATCH):
            target.execute(table.insert(), [_in_utc(row._asdict()) for row in rows])
        if target.dialect.name == "postgresql":
            _resume_numbering(target, table)


def _in_utc(row: dict[str, Any]) -> dict[str, Any]:
    """Give a moment in UTC, whichever database it came from."""
    for name, value in row.items():
        if isinstance(value, datetime):
            row[name] = value.astimezone(UTC) if value.tzinfo else value.replace(tzinfo=UTC)
    return row


def _resume_numbering(connection: Connection, table: Table) -> None:
    """Make PostgreSQL number a table's next row after the highest that was copied in."""
    for key in table.primary_key:
        if isinstance(key.type, Integer):
            sequence = func.pg_get_serial_sequence(table.name, key.name)
            connection.execute(select(func.setval(sequence, func.max(key))))
