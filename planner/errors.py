"""The errors that mean "the input is wrong, and nothing was changed", and what they hold."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

from planner.remedies import Remedy, RemedyPart, Step


@dataclass(frozen=True, slots=True)
class Place:
    """Where the input is wrong. Each part is left out where it does not apply."""

    file: str = ""
    sheet: str | None = None
    # As an editor or a spreadsheet numbers it.
    row: int | None = None
    # By its header, as written.
    column: str | None = None
    # The path to a key of the settings, such as ("checks", "100 h", "clears", 0).
    setting: tuple[str | int, ...] = ()
    # Of a text that is no table.
    line: int | None = None
    # The label of a form's field.
    field: str = ""

    def __str__(self) -> str:
        steps = (f"[{s}]" if isinstance(s, int) else f".{s}" for s in self.setting)
        parts = (
            self.file,
            "" if self.sheet is None else f'sheet "{self.sheet}"',
            "" if self.row is None else f"row {self.row}",
            "" if self.line is None else f"line {self.line}",
            f'column "{self.column}"' if self.column else "",
            "".join(steps).removeprefix("."),
            self.field[:1].upper() + self.field[1:],
        )
        return ", ".join(filter(None, parts))


NOWHERE = Place()


@dataclass(frozen=True, slots=True)
class Refusal:
    """One thing that is wrong with the input: why, what to do about it, and where."""

    # Empty where the remedy says it all, as in "Give --hours or --work."
    cause: str
    remedy: Remedy = ()
    place: Place = NOWHERE

    @property
    def steps(self) -> list[Step]:
        """The parts of the remedy that a front can offer as a flag or a control."""
        return [part for part in self.remedy if not isinstance(part, str)]

    def worded(self, word_step: Callable[[Step], str]) -> str:
        """Return the refusal as sentences, with each step of its remedy in a front's own words."""
        remedy = "".join(part if isinstance(part, str) else word_step(part) for part in self.remedy)
        sentences = " ".join(filter(None, (self.cause, remedy)))
        return f"{place}: {sentences}" if (place := str(self.place)) else sentences

    def __str__(self) -> str:
        return self.worded(str)


class Advice(str):
    """A note, a warning or an alert as the terminal words it, which keeps its remedy as data.

    It goes wherever text goes, and a page can still offer its steps as controls. Text that is
    joined to it, or stored, is only text.
    """

    said: Refusal

    def __new__(cls, cause: str, *remedy: RemedyPart) -> Self:
        advice = super().__new__(cls, Refusal(cause, remedy))
        advice.said = Refusal(cause, remedy)
        return advice


def as_data(words: str | Refusal) -> Refusal:
    """Return any message as a cause and a remedy. Plain text has no remedy."""
    if isinstance(words, Advice):
        return words.said
    return words if isinstance(words, Refusal) else Refusal(words)


class InputError(ValueError):
    """Input was refused. `refusals` has each problem as data, and `problems` as a sentence."""

    def __init__(self, *problems: str | Refusal) -> None:
        self.refusals = tuple(map(as_data, problems))
        self.problems = tuple(map(str, problems))
        super().__init__(*self.problems)

    @classmethod
    def because(cls, cause: str, *remedy: RemedyPart) -> Self:
        """Make the error for one problem that has no place."""
        return cls(Refusal(cause, remedy))

    @classmethod
    def at(cls, place: Place, cause: str, *remedy: RemedyPart) -> Self:
        """Make the error for one problem at a place in a file or in the settings."""
        return cls(Refusal(cause, remedy, place))

    @classmethod
    def asking(cls, *remedy: RemedyPart) -> Self:
        """Make the error for a request that is incomplete, whose remedy says what is wrong."""
        return cls(Refusal("", remedy))

    def __str__(self) -> str:
        return "\n".join(self.problems)


class RefusalError(InputError):
    """Files that were to go in together were refused. It holds the problems of them all."""
