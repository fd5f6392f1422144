"""The steps that mend refused input, as data that each front words in its own way.

A step's `str` is its wording for the terminal, which the library, the API and the logs share.
"""

import re
from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Option:
    """An option of the request that was refused, such as `replace`, with the value to give it."""

    name: str
    value: str = ""

    def __str__(self) -> str:
        return f"--{self.name} {self.value}".rstrip()


@dataclass(frozen=True, slots=True)
class Command:
    """Another thing to do to the wing, such as `undo`, with what to do it to."""

    name: str
    arguments: str = ""

    def __str__(self) -> str:
        return f"`{f'planner {self.name} {self.arguments}'.rstrip()}`"


@dataclass(frozen=True, slots=True)
class SayMeaning:
    """Saying what a header holds, what its unit is, or what a status word means."""

    of: Literal["column", "unit", "state"]
    # The header or the word, as the file has it. None where the sender has to pick the column.
    text: str | None
    meaning: str

    @property
    def key(self) -> str:
        """The text as a key of the settings, without what a shell or TOML would act on."""
        text = "NAME" if self.text is None else self.text
        return " ".join(re.sub(r'["\\$`!=]', " ", text).split())

    def __str__(self) -> str:
        if not self.key:
            return f"give the column a name, and then --{self.of} NAME={self.meaning}"
        setting = f'"{self.key}" = "{self.meaning}" under [tables.{self.of}s]'
        return f'give --{self.of} "{self.key}={self.meaning}", or put {setting}'


@dataclass(frozen=True, slots=True)
class ReadWith:
    """Reading a file with another value for one key of [tables], such as its time zone."""

    key: str
    value: str

    def __str__(self) -> str:
        option = Option(self.key.replace("_", "-"), self.value)
        return f'give {option}, or set tables.{self.key} = "{self.value}" in planner.toml'


@dataclass(frozen=True, slots=True)
class EditSettings:
    """An edit of the wing's settings."""

    # The key or the section, such as ("tables", "encoding").
    setting: tuple[str, ...]
    # How to make the edit in planner.toml.
    by_hand: str

    def __str__(self) -> str:
        return self.by_hand


@dataclass(frozen=True, slots=True)
class InTerminal:
    """Words of a remedy that only the terminal shows, since they go on about a flag or a file."""

    words: str

    def __str__(self) -> str:
        return self.words


Step: TypeAlias = Option | Command | SayMeaning | ReadWith | EditSettings | InTerminal
# A remedy is a row of these, which make its sentences when they are joined with no gap.
RemedyPart: TypeAlias = str | Step
Remedy: TypeAlias = tuple[RemedyPart, ...]

# The two things that a doubtful row can be: another sortie, or a correction.
ADD, REPLACE = Option("add"), Option("replace")
