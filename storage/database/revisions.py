"""A database's schema is identified and brought up to date here."""

from pathlib import Path

from sqlalchemy import Connection, inspect

from planner.errors import InputError
from planner.remedies import Command
from storage.database.connection import Database
from storage.database.schema import REVISIONS

SCRIPTS = Path(__file__).with_name("migrations")


def revision_of(connection: Connection) -> str | None:
    """Return the database's schema revision, or None if it holds no wing."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def known_revision(connection: Connection, database: Database) -> str:
    """Return the schema revision. Raises InputError if this version does not know it."""
    if (revision := revision_of(connection)) is None:
        raise InputError.because(
            f"{database} holds no wing.", "Start one with ", Command("init"), "."
        )
    if revision not in REVISIONS:
        raise InputError.because(
            f"{database} was written by a newer version of planner, and was left untouched.",
            "Upgrade planner to use it.",
        )
    return revision


def upgrade(connection: Connection, revision: str = "head") -> None:
    """Apply the missing revisions, within the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(SCRIPTS).replace("%", "%%"))
    command.upgrade(config, revision)
