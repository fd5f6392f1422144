"""`planner doctor` asks these questions about the database itself."""

from datetime import datetime

from sqlalchemy import func, inspect, select
from sqlmodel import SQLModel

from storage.database.connection import Database


def broken_parts(database: Database) -> list[str]:
    """Return what a database that opens has lost: tables, or rows that other rows refer to."""
    with database.transaction(write=False) as connection:
        present = set(inspect(connection).get_table_names())
        if missing := sorted(set(SQLModel.metadata.tables) - present):
            return [f"the table {name} is missing" for name in missing]
        orphans = []
        for table in SQLModel.metadata.sorted_tables:
            for key in table.foreign_keys:
                parent = key.column.table.alias()
                no_parent = ~select(parent).where(parent.c[key.column.name] == key.parent).exists()
                query = select(func.count()).select_from(table)
                if connection.scalar(query.where(key.parent.is_not(None), no_parent)):
                    orphans.append(f"{table.name} refers to lost rows of {key.column.table.name}")
        return orphans


def server_time(database: Database) -> datetime | None:
    """Return the time on the database's server, or None for SQLite."""
    if database.is_sqlite:
        return None
    with database.transaction(write=False) as connection:
        moment: datetime = connection.execute(select(func.clock_timestamp())).scalar_one()
        return moment
