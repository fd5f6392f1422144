"""A note lies beside each refused file, and tells the names by which its sender can answer it."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path, PurePosixPath

from planner.errors import Refusal
from planner.ledger.matching.rows import Ruling
from planner.remedies import ADD, REPLACE
from planner.words import plain

# The word that a sender puts before a file's ending, as in log.correction.csv.
RULINGS: dict[str, Ruling] = {"correction": "replace", "addition": "add"}
_MARKED = re.compile(rf"(?is)(.+)\.({'|'.join(RULINGS)})(\.[^./]+)")
NOTE_ENDING = ".problems.txt"


@dataclass(frozen=True, slots=True)
class RefusalNote:
    """This is what the note beside a refused file says."""

    import_id: int
    # As the ledger knows the file.
    name: str
    refusals: Sequence[Refusal]

    @property
    def heading(self) -> str:
        return plain(f"{self.name} was refused, as import {self.import_id}.")

    def to_text(self) -> str:
        path = PurePosixPath(self.name)
        correction, addition = (f"{path.stem}.{word}{path.suffix or '.csv'}" for word in RULINGS)
        advice = ["Nothing in it was recorded. Correct it, and send it again."]
        if any(step in (ADD, REPLACE) for refusal in self.refusals for step in refusal.steps):
            advice = [
                "Nothing in it was recorded. It differs from what was sent before.",
                f"To correct that, send it again as {correction}, with every sortie of its days.",
                f"If its rows are further sorties, send it again as {addition}.",
                f"Or the officer runs `planner accept {self.import_id}` with --replace or --add.",
            ]
        problems = map(str, self.refusals)
        return "\n".join([self.heading, "", *problems, "", *map(plain, advice), ""])


def name_and_ruling(name: str) -> tuple[str, Ruling]:
    """Return a file's name without the word that says what it is, and what that word says."""
    if marked := _MARKED.fullmatch(name):
        return marked[1] + marked[3], RULINGS.get(marked[2].lower())
    return name, None


def note_of(path: Path) -> Path:
    """Return the path of the note beside a refused file."""
    return path.with_name(path.name + NOTE_ENDING)


def heading_of(path: Path) -> str | None:
    """Return the heading of a refused file's note. Version 1.0 wrote none."""
    with suppress(OSError), note_of(path).open(encoding="utf-8", errors="replace") as note:
        line = note.readline(10_000).rstrip("\n")
        return line if " was refused, as import " in line else None
    return None
