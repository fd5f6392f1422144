"""A wing's home folder, with its settings, its database and its clock."""

import getpass
import os
from datetime import date, datetime
from pathlib import Path

from planner.calendar.periods import AsOf
from planner.errors import InputError
from planner.ledger.matching.rows import Ruling
from planner.ledger.rules import WingRules
from planner.remedies import Command, Option, Remedy
from planner.reports.wording import edit_text
from publishing.delivery.options import DeliveryOptions, Threshold
from service.settings.settings_file import CONFIG_NAME, SettingsFile
from service.settings.wing import Settings
from storage.database.abandoned_runs import end_abandoned_runs
from storage.database.connection import database_url
from storage.database.imports import Occasion, Signature
from storage.database.store import Store


class Wing:
    """An open wing. Changes are recorded under `who`, or else under the system's user name."""

    def __init__(self, home: Path, settings: Settings, who: str | None = None) -> None:
        self.who = who
        self.home, self.settings, self.rules = home, settings, settings.rules
        self.inbox, self.outbox = home / "inbox", home / "outbox"
        self.zone = settings.wing.zone
        url = database_url(home / "planner.db", os.environ.get("PLANNER_DATABASE_URL"))
        self.store = Store(url, self.rules)
        # What opening it found that the officer should hear of, once.
        self.notices: list[str] = []

    def recorded_rules(self) -> WingRules:
        """Return the settings' rules with what the database adds, such as holidays and parts."""
        with self.store.reading() as records:
            return records.rules

    def now(self) -> datetime:
        return datetime.now(self.zone)

    def as_of(self, day: date | None = None) -> AsOf:
        """The start of `day` or, with none, today with what has been logged in it."""
        return AsOf(day) if day else AsOf(self.now().date(), whole_day=True)

    def signature(self) -> Signature:
        try:
            who = self.who or getpass.getuser()
        except (KeyError, OSError, ImportError):
            who = "unknown"
        return Signature(who, self.now())

    def occasion(
        self, day: date | None = None, ruling: Ruling = None, corrects: int | None = None
    ) -> Occasion:
        """The circumstances of a write to the ledger that is made now, as of `day`."""
        as_of, signature = self.as_of(day), self.signature()
        return Occasion(signature, as_of, max(as_of.day, signature.at.date()), ruling, corrects)

    @property
    def delivery_options(self) -> DeliveryOptions:
        delivery, mail = self.settings.delivery, self.settings.mail
        return DeliveryOptions(
            outbox=self.outbox,
            keep_plans=delivery.keep_plans,
            approval=delivery.approval,
            threshold=Threshold(delivery.change_periods, delivery.change_hours),
            timeout=delivery.timeout_seconds,
            retry_seconds=self.settings.daemon.retry_seconds,
            mail=mail.server,
            recipients=mail.recipients,
            webhook=self.settings.webhook.url,
        )

    def make_folders(self) -> None:
        for folder in (self.inbox, self.outbox):
            folder.mkdir(parents=True, exist_ok=True)

    def back_up(self, path: Path) -> None:
        from storage.database.backup import write_backup

        write_backup(self.store.database, path, SettingsFile.of(self.home).content())

    def back_up_before(self, what: str) -> Path:
        self.back_up(path := self.backup_path(f"before-{what}"))
        return path

    def backup_path(self, label: str) -> Path:
        return self.home / "backups" / f"{self.now():%Y-%m-%d-%H%M%S-%f}-{label}.db"


def open_wing(home: Path, who: str | None = None) -> Wing:
    """Open and, if need be, migrate a wing. Raises InputError for no wing or bad settings."""
    remedy: Remedy = (
        "Name its folder with ",
        Option("home"),
        ", or start one with ",
        Command("init"),
        ".",
    )
    if not (config := SettingsFile.of(home)).exists():
        raise InputError.because(f"There is no wing in {home}: it has no {CONFIG_NAME}.", *remedy)
    wing = Wing(home, config.read(), who)
    if not wing.store.open(before_migration=lambda: wing.back_up_before("upgrade")):
        raise InputError.because(f"There is no wing in {wing.store.database}.", *remedy)
    end_abandoned_runs(wing.store, wing.now())
    edits = wing.store.take_up_edits(wing.now().date())
    wing.notices += [edit_text(edit) for edit in edits if edit.day != date.min]
    return wing
