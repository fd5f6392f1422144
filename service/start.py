"""Starting a wing: the workbook to fill in, and a new home from its tables."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from pathlib import Path

from planner.errors import InputError
from planner.ledger.matching.roster import Roster
from planner.remedies import Command, Option
from planner.words import listed
from saved_tables.kinds import all_kinds
from saved_tables.options import SavedLayout
from service.ingest import Receipt
from service.new_checks import read_with_new_checks
from service.reading_options import with_flags
from service.settings.settings_file import SettingsFile
from service.wing import Wing
from storage.atomic import write_whole
from storage.beginning import not_begun_text
from storage.database.store import Store
from storage.ingest.files import record_files
from storage.ingest.read_file import ReadFile


def write_blank_workbook(home: Path, file: Path, config: Path | None, day: date | None) -> None:
    from saved_tables.export import write_template

    if file.exists():
        raise InputError.because(f"{file} exists already.", "Give the template another name.")
    wing = Wing(home, settings_to_start_with(home, config).read())
    write_template(file, wing.as_of(day).day, wing.rules, write_whole)


def start_wing(
    home: Path,
    paths: list[Path],
    config: Path | None,
    day: date | None,
    who: str | None = None,
    flags: SavedLayout | None = None,
    tail: str | None = None,
    *,
    add_checks: bool = False,
) -> tuple[Wing, Receipt]:
    """Create the home. If anything is refused, not even its folder is made."""
    source, own = settings_to_start_with(home, config), SettingsFile.of(home)
    wing = Wing(home, source.read(), who)
    if home.exists() and not home.is_dir():
        raise InputError.because(f"{home} is a file.", "Name a folder with ", Option("home"), ".")
    if wing.store.exists():
        raise InputError.because(
            f"{wing.store.database} already holds a wing.", "Use ", Command("ingest"), "."
        )
    if own.exists() and own.content() != source.content():
        raise InputError.because(
            f"{own.path} exists already.",
            "Remove it, or leave out ",
            Option("config"),
            " to use it.",
        )

    options = wing.settings.table_options
    if flags:
        # The files are of several kinds, so a kind that is named only settles a doubt.
        options = with_flags(
            replace(options, table=flags.table),
            replace(flags, table=None),
            None,
            tail,
            add_checks=add_checks,
        )
    read = read_with_new_checks(wing, paths, options, Roster(()), source)
    rehearse_start(read.wing, read.files, day)
    settings = read.draft.content if read.draft else source.content()
    receipt = make_home(read.wing, read.files, day, settings)
    return read.wing, replace(receipt, new_checks=read.new_checks)


def rehearse_start(wing: Wing, files: Sequence[ReadFile], day: date | None) -> Receipt:
    """Return what a wing would start with, and write nothing. Raises InputError if it cannot."""
    _require_the_first_tables(files)
    with Store.in_memory(wing.rules).creating() as rehearsal:
        report = record_files(rehearsal, files, wing.occasion(day))
    # Again, since a table may have had nothing but the template's examples.
    _require_the_first_tables(files)
    return Receipt.of(wing, report, dry_run=True)


def make_home(wing: Wing, files: Sequence[ReadFile], day: date | None, settings: bytes) -> Receipt:
    """Write a new wing's settings and its first records, whose start has been rehearsed."""
    wing.make_folders()
    with wing.store.creating() as records:
        report = record_files(records, files, wing.occasion(day))
        if not (own := SettingsFile.of(wing.home)).exists() or own.content() != settings:
            own.write(settings)
    return Receipt.of(wing, report)


def when_it_begins(wing: Wing) -> str | None:
    """Say when a wing begins, if its first aircraft joins after today."""
    with wing.store.reading() as records:
        return not_begun_text(records, wing.now().date())


def squadrons_of(wing: Wing) -> list[str]:
    """Return the name of every squadron that the wing has had."""
    with wing.store.reading() as records:
        return sorted(records.ledger.roster().squadrons)


def holds_a_wing(home: Path) -> bool:
    """Raises InputError if the folder's settings are wrong."""
    config = SettingsFile.of(home)
    return config.exists() and Wing(home, config.read()).store.exists()


def settings_to_start_with(home: Path, given: Path | None = None) -> SettingsFile:
    """Choose the settings to start with: those given, else the home's, else the defaults."""
    if given:
        return SettingsFile(given)
    return own if (own := SettingsFile.of(home)).exists() else SettingsFile.of_defaults()


def _require_the_first_tables(files: Sequence[ReadFile]) -> None:
    tables = [table for file in files for table in file.tables]
    found = {table.kind for table in tables if table.rows or table.refusals}
    missing = [kind.name for kind in all_kinds() if kind.is_needed_to_start and kind not in found]
    if missing:
        refusals = [refusal for file in files for refusal in file.all_refusals]
        raise InputError(*refusals, f"To start, a wing also needs a table of: {listed(missing)}.")
