"""A file's text, its folder and its name may tell which squadron sent it."""

import re
from datetime import date
from pathlib import Path, PurePosixPath

from planner.ledger.matching.roster import Roster
from storage.database.store import Records
from storage.ingest.read_file import ReadFile

_SAMPLE_BYTES = 1_000_000


def folder_owner(name: str, roster: Roster) -> str | None:
    """Return the one squadron whose folder of the inbox a file came through, if there is one."""
    owners = owners_of_folder(name, roster)
    return owners.pop() if len(owners) == 1 else None


def owners_of_folder(name: str, roster: Roster) -> set[str]:
    """Return the squadrons that a file's outermost folder with such a name is named for, if any."""
    folders = PurePosixPath(name).parts[:-1]
    # Further in, a number is more often a month or a week than a squadron.
    named = (_named_in(name, roster, loosely=not depth) for depth, name in enumerate(folders))
    return next(filter(None, named), set())


def likely_senders(records: Records, file: ReadFile, today: date) -> set[str]:
    """Return the squadrons that may have sent an unreadable file: all, if nothing tells."""
    roster, name = records.ledger.roster(), PurePosixPath(file.name)

    def squadrons(tails: set[str]) -> set[str]:
        return {roster.squadron_on(tail, today) for tail in tails & roster.tails}

    if found := squadrons(_cells(file.path)) | owners_of_folder(file.name, roster):
        return found
    logged_there = records.imports.tails_sent_from(name.parts[0]) if name.parent.parts else set()
    return squadrons(logged_there) or _named_in(name.stem, roster, loosely=True) or roster.squadrons


def rough_text(path: Path) -> str:
    """Return the start of a file as text, whatever its format, or nothing if it cannot be read."""
    try:
        with path.open("rb") as file:
            return file.read(_SAMPLE_BYTES).replace(b"\0", b"").decode(errors="replace")
    except OSError:
        return ""


def _cells(path: Path) -> set[str]:
    """Return the cells at the start of a file, split roughly."""
    return {cell.strip(' "') for cell in re.split(r"[,;|\t\r\n]", rough_text(path))}


def _named_in(text: str, roster: Roster, *, loosely: bool) -> set[str]:
    """Return the squadrons that a text names.

    `loosely`, a distinguishing word or number is enough.
    """
    words = _words(text)
    exact = {name for name in roster.squadrons if _words(name) == words}
    if exact or not loosely or not roster.squadrons:
        return exact
    shared = set.intersection(*map(_words, roster.squadrons))
    return {name for name in roster.squadrons if (_words(name) - shared or _words(name)) <= words}


def _words(name: str) -> set[str]:
    return set(re.findall(r"\d+|[^\W\d_]+", name.casefold()))
