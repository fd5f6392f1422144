"""A wing's home folder, with its settings, its database and its clock."""

import getpass
import os
from datetime import date, datetime
from pathlib import Path

from cli.settings import Settings, read_settings
from planner.errors import InputError
from planner.ledger.matching import Ruling
from planner.ledger.periods import AsOf
from storage.database.connection import database_url
from storage.database.imports import Signature
from storage.database.store import Store
from storage.ingest.batch import Occasion

CONFIG_NAME = "planner.toml"


class Wing:
    def __init__(self, home: Path, settings: Settings) -> None:
        self.home, self.settings, self.rules = home, settings, settings.rules
        self.inbox, self.outbox = home / "inbox", home / "outbox"
        self.zone = settings.wing.zone
        url = database_url(home / "planner.db", os.environ.get("PLANNER_DATABASE_URL"))
        self.store = Store(url, self.rules)

    def now(self) -> datetime:
        return datetime.now(self.zone)

    def as_of(self, day: date | None = None) -> AsOf:
        """The start of `day` or, with none, today with what has been logged in it."""
        return AsOf(day) if day else AsOf(self.now().date(), whole_day=True)

    def signature(self) -> Signature:
        try:
            who = getpass.getuser()
        except (KeyError, OSError, ImportError):
            who = "unknown"
        return Signature(who, self.now())

    def occasion(self, day: date | None = None, ruling: Ruling = None) -> Occasion:
        """For writing to the ledger now, as of `day`."""
        as_of, signature = self.as_of(day), self.signature()
        return Occasion(signature, as_of, max(as_of.day, signature.at.date()), ruling)


def open_wing(home: Path) -> Wing:
    """Raises InputError if the folder holds no wing, or its settings are wrong."""
    advice = "Name its folder with --home, or start one with `planner init`."
    if not (home / CONFIG_NAME).exists():
        raise InputError(f"There is no wing in {home}: it has no {CONFIG_NAME}. {advice}")
    wing = Wing(home, read_settings(home / CONFIG_NAME))
    if not wing.store.open():
        raise InputError(f"There is no wing in {wing.store.database}. {advice}")
    return wing
