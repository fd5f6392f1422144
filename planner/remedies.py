"""The steps that mend refused input, as data that each front words in its own way.

A step's `str` is its wording for the terminal, which the library, the API and the logs share.
"""

import re
import shlex
from dataclasses import dataclass
from typing import Literal, TypeAlias


@dataclass(frozen=True, slots=True)
class Option:
    """An option of the request that was refused, such as `replace`, with the value to give it."""

    name: str
    value: str = ""

    def __str__(self) -> str:
        return f"--{self.name} {self.value}".rstrip()


@dataclass(frozen=True, slots=True, init=False)
class Command:
    """Another thing to do to the wing, with what to do it to.

    `Command("aircraft done", "501", "annual", as_of=day)` has its arguments in the terminal's
    order, and its options by the names of their flags. An option that is None is left out, and one
    that is "" is named with no value, for the reader to give.
    """

    name: str
    arguments: tuple[str, ...]
    options: tuple[Option, ...]

    def __init__(self, name: str, /, *arguments: object, **options: object) -> None:
        given = {key.replace("_", "-"): v for key, v in options.items() if v is not None}
        object.__setattr__(self, "name", name)
        object.__setattr__(self, "arguments", tuple(map(str, arguments)))
        object.__setattr__(self, "options", tuple(Option(k, str(v)) for k, v in given.items()))

    def __str__(self) -> str:
        flags = (word for o in self.options for word in (f"--{o.name}", o.value) if word)
        return f"`planner {shlex.join([*self.name.split(), *self.arguments, *flags])}`"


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
    # What that makes of a cell of the file, as in "03/02/2027 is 3 February".
    example: str = ""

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
