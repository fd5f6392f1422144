"""The checks that a due list names and the settings lack are added along with its import."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from planner.errors import InputError
from planner.ledger.matching.roster import Roster
from planner.remedies import Option
from saved_tables.new_check import NewCheck, one_of_each
from saved_tables.options import TableOptions
from service.settings.described import Edits
from service.settings.programme import MAX_CHECKS
from service.settings.settings_file import SettingsDraft, SettingsFile
from service.wing import Wing
from storage.ingest.files import read_files
from storage.ingest.read_file import ReadFile


@dataclass(frozen=True, slots=True)
class FilesToRecord:
    """These files have been read for a wing whose settings may be about to gain their checks."""

    wing: Wing
    files: list[ReadFile]
    new_checks: Sequence[NewCheck] = ()
    # The settings with those checks, not yet saved. None if there are none.
    draft: SettingsDraft | None = None


def read_with_new_checks(
    wing: Wing,
    paths: Sequence[Path],
    options: TableOptions,
    roster: Roster,
    config: SettingsFile | None = None,
) -> FilesToRecord:
    """Read files. If the options say to add checks, read them as if the settings had those."""
    files = read_files(paths, options, roster)
    checks = one_of_each(c for file in files for table in file.tables for c in table.new_checks)
    if not (options.add_checks and checks):
        return FilesToRecord(wing, files)
    if (total := len(wing.settings.checks) + len(checks)) > MAX_CHECKS:
        raise InputError.because(
            f"That would make {total:,} checks, and a wing can have {MAX_CHECKS}.",
            "Send only the rows that the plan should keep to. To read just the checks that the "
            "wing has, give ",
            Option("skip-new-checks"),
            ".",
        )
    draft = (config or SettingsFile.of(wing.home)).draft(check_edits(checks))
    files = read_files(paths, replace(options, programme=draft.after.programme), roster)
    return FilesToRecord(Wing(wing.home, draft.after, wing.who), files, checks, draft)


def check_edits(checks: Sequence[NewCheck]) -> Edits:
    """Return the edits that give each new check its section of the settings."""
    return dict(check.edit for check in checks)
