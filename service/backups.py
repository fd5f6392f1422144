"""Backing a wing up into one file, and restoring it."""

import tempfile
from collections.abc import Callable
from pathlib import Path

from planner.errors import Advice, InputError, Place
from planner.remedies import REPLACE, Command, Option
from service.settings.settings_file import CONFIG_NAME, SettingsFile
from service.settings.wing import Settings
from service.wing import Wing
from storage.database.backup import (
    Backup,
    is_backup,
    is_damaged,
    read_backup,
    restore_backup,
    set_aside,
    write_backup,
)
from storage.database.locks import lock


def back_up(wing: Wing, file: Path) -> None:
    """Copy the database and the settings. Only an earlier backup is ever overwritten."""
    if file.exists() and not _may_overwrite(file, wing):
        raise InputError.because(
            f"{file} exists already, and is not a backup.", "Give another name."
        )
    wing.back_up(file)


def back_up_to_carry(wing: Wing, file: Path) -> None:
    """Write a backup that may leave the machine: it has no access list, mail server or webhook."""
    settings = SettingsFile.of(wing.home).draft({("mail",): None, ("webhook",): None}).content
    write_backup(wing.store.database, file, settings, only_records=True)


def restore(home: Path, file: Path, *, replace: bool, tell: Callable[[str], None]) -> None:
    """Fill a home's database from a backup. `tell` hears of each step as it is done."""
    saved = read_backup(file)
    if home.exists() and not home.is_dir():
        raise InputError.because(f"{home} is a file.", "Name a folder with ", Option("home"), ".")
    wing = Wing(home, _settings_for(home, saved))
    database = wing.store.database
    if wing.rules.period != saved.period:
        raise InputError.at(
            Place(CONFIG_NAME, setting=("wing", "period")),
            f'must be "{saved.period}", as in {file}.',
        )
    damaged = is_damaged(database)
    if (occupied := damaged or wing.store.exists()) and not replace:
        state = "is damaged" if damaged else "already holds a wing"
        raise InputError.because(
            f"{database} {state}.",
            "Restore into a new home, or give ",
            REPLACE,
            " to overwrite it.",
        )
    if _is_the_database(file, wing):
        raise InputError.because(f"{file} is the wing's own database.", "Name a backup.")

    wing.make_folders()
    if saved.settings is not None and not (config := SettingsFile.of(home)).exists():
        config.write(saved.settings)
    with lock(database, "night"), lock(database, "replan"):
        if damaged and database.file:
            set_aside(database.file, kept := wing.backup_path("damaged"))
            tell(f"The damaged database is kept in {kept}.")
        elif occupied:
            tell(f"The wing as it stands is kept in {wing.back_up_before('restore')}.")
        restore_backup(saved, database)
        with wing.store.writing() as records:
            # A replan that was under way as the backup was made has not failed.
            for run_id in records.runs.open_ids():
                records.runs.end(run_id, wing.now())
    tell(Advice(f"Restored {file} to {database}.", Command("replan"), " fills the outbox."))


def _settings_for(home: Path, saved: Backup) -> Settings:
    """A home keeps the settings that it has."""
    if (config := SettingsFile.of(home)).exists():
        return config.read()
    if saved.settings is None:
        raise InputError.because(
            f"{saved.database} holds no settings.", f"Put {CONFIG_NAME} in {home} first."
        )
    with tempfile.TemporaryDirectory() as folder:
        (copy := SettingsFile.of(Path(folder))).write(saved.settings)
        return copy.read()


def _may_overwrite(file: Path, wing: Wing) -> bool:
    is_empty = file.is_file() and not file.stat().st_size
    return not _is_the_database(file, wing) and (is_empty or is_backup(file))


def _is_the_database(file: Path, wing: Wing) -> bool:
    own = wing.store.database.file
    return bool(own and own.exists() and own.samefile(file))
