"""The wing's database is used one short transaction at a time."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date

from sqlalchemy import URL, Connection
from sqlmodel import Session, select

from planner.errors import InputError, Place
from planner.ledger.checks.editions import Edition
from planner.ledger.rules import WingRules
from storage.database.access import Access
from storage.database.connection import Database
from storage.database.daemon import DaemonRecord
from storage.database.deliveries import Deliveries
from storage.database.editions import Editions
from storage.database.imports import Imports
from storage.database.ledger import Ledger
from storage.database.logbook import PastRecord
from storage.database.plans import Plans
from storage.database.revisions import known_revision, revision_of, upgrade
from storage.database.runs import Runs
from storage.database.schedules import Schedules
from storage.database.schema import REVISIONS, WingRow
from storage.database.states import States


class Records:
    """This is everything in the database, as one transaction sees it."""

    def __init__(self, session: Session, rules: WingRules) -> None:
        self.session = session
        self.ledger = Ledger(session)
        self.editions = Editions(session, self.ledger)
        self.rules = self.editions.applied_to(rules)
        self.states = States(session, self.ledger, self.rules)
        self.past = PastRecord(session, self.ledger, self.rules)
        self.imports = Imports(session)
        self.plans = Plans(session, self.ledger)
        self.schedules = Schedules(session, self.ledger)
        self.runs = Runs(session)
        self.deliveries = Deliveries(session)
        self.daemon = DaemonRecord(session)
        self.access = Access(session)


class Store:
    """A store opens transactions, which must not be nested. Writers take turns."""

    def __init__(self, url: URL, rules: WingRules) -> None:
        self.database = Database(url)
        self.rules = rules

    @classmethod
    def in_memory(cls, rules: WingRules) -> "Store":
        """Return a store that lasts for one transaction, to rehearse `creating`."""
        return cls(URL.create("sqlite"), rules)

    def exists(self) -> bool:
        """Whether the database holds a wing."""
        return self._revision() is not None

    def open(self, before_migration: Callable[[], object]) -> bool:
        """Migrate a database that an earlier version wrote, and return whether it holds a wing."""
        revision = self._revision()
        if revision in REVISIONS[:-1]:
            with self.database.transaction(write=True) as connection:
                # Holding the write lock, so that the backup misses nothing and is made once.
                if revision_of(connection) == revision:
                    before_migration()
                    upgrade(connection)
            # For new checkpoints, without which each reader would fold the whole ledger.
            with self.writing():
                pass
        return revision is not None

    def take_up_edits(self, today: date) -> list[Edition]:
        """Record how the settings' checks differ from those last seen, and return that."""
        with self.reading() as records:
            if not records.editions.unrecorded(self.rules, today):
                return []
        with self.writing() as records:
            edits = records.editions.record(self.rules, today)
        # Again, for checkpoints that follow the new editions.
        with self.writing():
            return edits

    @contextmanager
    def reading(self) -> Iterator[Records]:
        """Open one consistent view of the records, whatever is written meanwhile."""
        with (
            self.database.transaction(write=False) as connection,
            self._open(connection) as records,
        ):
            yield records

    @contextmanager
    def writing(self, *, keep: bool = True) -> Iterator[Records]:
        """Open a transaction that writes all or nothing. Without `keep` it is a dry run."""
        with self.database.transaction(write=True) as connection, self._open(connection) as records:
            yield records
            if keep:
                _finish(records)
            else:
                connection.rollback()

    @contextmanager
    def creating(self) -> Iterator[Records]:
        """Open the transaction that makes a new wing.

        Its schema too is stored only if the block ends well.
        """
        with self.database.transaction(write=True, new=True) as connection:
            if revision_of(connection):
                raise InputError(f"{self.database} already holds a wing.")
            upgrade(connection)
            with Session(connection) as session:
                session.add(WingRow(period=self.rules.period))
                Editions(session, Ledger(session)).record(self.rules, date.min)
                yield (records := Records(session, self.rules))
                _finish(records)

    def _revision(self) -> str | None:
        if self.database.file and not self.database.file.exists():
            return None
        with self.database.transaction(write=False) as connection:
            return revision_of(connection)

    @contextmanager
    def _open(self, connection: Connection) -> Iterator[Records]:
        # In every transaction: a daemon may outlive an upgrade made from another machine.
        known_revision(connection, self.database)
        with Session(connection) as session:
            period = session.exec(select(WingRow.period)).one()
            if period != self.rules.period:
                raise InputError.at(
                    Place("planner.toml", setting=("wing", "period")),
                    f'this wing\'s figures are by {period}, so it must stay "{period}".',
                    f"To plan by {self.rules.period}, start a new home.",
                )
            yield Records(session, self.rules)


def _finish(records: Records) -> None:
    records.states.save_checkpoints()
    records.session.flush()
