"""Tests never touch a real wing. With PLANNER_TEST_POSTGRES, each has a database on that server."""

import copy
import gc
import os
import sqlite3
from contextlib import ExitStack, contextmanager, suppress
from urllib.parse import urlsplit
from uuid import uuid4

import pytest

SERVER = os.environ.get("PLANNER_TEST_POSTGRES")

for variable in list(os.environ):
    if variable.startswith("PLANNER_") and not variable.startswith("PLANNER_TEST_"):
        del os.environ[variable]

# As the `planner` command does, before NumPy is loaded.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

# Many tests start the planner or its worker. Without bytecode, each would compile all its imports.
os.environ.pop("PYTHONDONTWRITEBYTECODE", None)


@contextmanager
def _postgres_database():
    import psycopg

    name = f"planner_test_{uuid4().hex}"
    with psycopg.connect(SERVER, autocommit=True) as server:
        server.execute(f"CREATE DATABASE {name}")
        try:
            yield urlsplit(SERVER)._replace(path=f"/{name}").geturl()
        finally:
            server.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(autouse=True)
def new_database(monkeypatch):
    """A function that moves the test on to an empty database, for a second home."""
    with ExitStack() as databases:

        def move_on():
            if SERVER:
                url = databases.enter_context(_postgres_database())
                monkeypatch.setenv("PLANNER_DATABASE_URL", url)

        move_on()
        yield move_on


@pytest.fixture(scope="session", autouse=True)
def schema_migrated_once():
    """A new SQLite wing gets a copy of what the migrations made of the first, which is quicker."""
    from storage.database import store

    migrate, statements = store.upgrade, []

    def upgrade(connection):
        is_new = connection.dialect.name == "sqlite" and not store.revision_of(connection)
        if is_new and statements:
            for statement in statements:
                connection.exec_driver_sql(statement)
            return
        migrate(connection)
        if is_new:
            # Without the dump's BEGIN and COMMIT.
            statements.extend(list(connection.connection.iterdump())[1:-1])

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(store, "upgrade", upgrade)
        yield


@pytest.fixture(scope="session", autouse=True)
def queries_compiled_once():
    """Each SQLite file gets a copy of one engine, and so the queries that it has compiled."""
    from storage.database import connection

    create = connection.create_engine
    first = create("sqlite://")
    # A dialect learns its database's version as it first connects.
    first.connect().close()

    def create_engine(url, **options):
        new = create(url, **options)
        if new.dialect.name != "sqlite":
            return new
        engine = copy.copy(first)
        engine.url, engine.pool = new.url, new.pool
        return engine

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(connection, "create_engine", create_engine)
        yield


@pytest.fixture(autouse=True)
def few_runs_of_the_outlook(request, monkeypatch):
    """Every plan gets an outlook. Only the outlook's own tests need its figures to be exact."""
    if "outlook" not in request.node.nodeid:
        monkeypatch.setattr("planner.study.outlook.forecast.RUNS", 200)


def pytest_collection_finish():
    """What has been imported lives until the end, so it is not searched for garbage."""
    gc.freeze()
    gc.set_threshold(50_000)


@pytest.fixture(scope="session", autouse=True)
def no_waiting_for_the_disk():
    """No test cuts the power. A planner that runs as a process of its own still waits."""
    from sqlalchemy import Engine, event

    @event.listens_for(Engine, "connect")
    def write_without_waiting(connection, _):
        if isinstance(connection, sqlite3.Connection):
            # A damaged file is for the planner to find and to report.
            with suppress(sqlite3.DatabaseError):
                connection.execute("PRAGMA synchronous = OFF")

    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(os, "fsync", lambda descriptor: None)
        yield


@pytest.fixture(scope="session")
def compiled_annealing():
    """For a test that plans a programme in limited time: on a new machine, compiling takes some."""
    from planner.solvers.annealing import search as programmes
    from planner.solvers.missions import search as rosters

    programmes.compile_now()
    rosters.compile_now()
