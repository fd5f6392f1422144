"""Starting a wing: the workbook to fill in, and a new home from its tables."""

import json
import re
import shutil
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from planner.errors import InputError
from planner.ledger.matching.roster import Roster
from planner.words import listed
from service.ingest import Receipt
from service.settings.wing import commented_defaults, read_settings
from service.wing import CONFIG_NAME, Wing
from storage.database.store import Store
from storage.ingest.files import read_files, record_files
from storage.ingest.read_file import ReadFile


def write_blank_workbook(home: Path, file: Path, config: Path | None, day: date | None) -> None:
    from saved_tables.template import write_template

    if file.exists():
        raise InputError(f"{file} exists already. Give the template another name.")
    wing = Wing(home, read_settings(_config_for(home, config)))
    write_template(file, wing.as_of(day).day, wing.rules)


def start_wing(
    home: Path, paths: list[Path], config: Path | None, day: date | None, who: str | None = None
) -> tuple[Wing, Receipt]:
    """Create the home. If anything is refused, not even its folder is made."""
    source, own = _config_for(home, config), home / CONFIG_NAME
    wing = Wing(home, read_settings(source), who)
    if home.exists() and not home.is_dir():
        raise InputError(f"{home} is a file. Name a folder with --home.")
    if wing.store.exists():
        raise InputError(f"{wing.store.database} already holds a wing. Use `planner ingest`.")
    if own.exists() and own.read_bytes() != source.read_bytes():
        raise InputError(f"{own} exists already. Remove it, or leave out --config to use it.")

    files, occasion = read_files(paths, wing.settings.table_options, Roster(())), wing.occasion(day)
    _require_the_three_tables(files)
    with Store.in_memory(wing.rules).creating() as rehearsal:
        record_files(rehearsal, files, occasion)

    wing.make_folders()
    if not own.exists():
        shutil.copyfile(source, own)
    with wing.store.creating() as records:
        return wing, Receipt.of(wing, record_files(records, files, occasion))


def first_settings(chosen: Mapping[str, str | float | bool]) -> str:
    """The commented defaults with other values for some keys, each of which they hold once."""
    text = commented_defaults().read_text("utf-8")
    for key, value in chosen.items():
        line = re.search(rf"(?m)^{key} = .*$", text)
        assert line, key
        # JSON spells strings, numbers and booleans as TOML does.
        text = text.replace(
            f"\n{line[0]}\n", f"\n{key} = {json.dumps(value, ensure_ascii=False)}\n", 1
        )
    return text


def holds_a_wing(home: Path) -> bool:
    """Raises InputError if the folder's settings are wrong."""
    config = home / CONFIG_NAME
    return config.exists() and Wing(home, read_settings(config)).store.exists()


def _config_for(home: Path, given: Path | None) -> Path:
    own = home / CONFIG_NAME
    return given or (own if own.exists() else commented_defaults())


def _require_the_three_tables(files: list[ReadFile]) -> None:
    tables = [table for file in files for table in file.tables]
    found = {table.kind for table in tables if table.rows or table.problems}
    missing = [kind for kind in ("fleet", "requirements", "station") if kind not in found]
    if missing:
        problems = [problem for file in files for problem in file.all_problems]
        raise InputError(*problems, f"To start, a wing also needs a table of: {listed(missing)}.")
