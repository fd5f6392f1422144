"""Which schema a database has, and bringing it up to date."""

from pathlib import Path

from sqlalchemy import Connection, inspect


def revision_of(connection: Connection) -> str | None:
    """None for a database that holds no wing."""
    if not inspect(connection).has_table("alembic_version"):
        return None
    return connection.exec_driver_sql("SELECT version_num FROM alembic_version").scalar()


def upgrade(connection: Connection) -> None:
    """Apply the missing revisions, within the connection's transaction."""
    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    scripts = str(Path(__file__).with_name("migrations"))
    config.set_main_option("script_location", scripts.replace("%", "%%"))
    command.upgrade(config, "head")
