"""The shapes that a setting takes in a form: how its value is shown, and how typing is read.

A field's texts are a list, since ticks and rows of figures send several under one name. Reading
raises InputError with a cause that follows the field's label, and gives None for an empty field.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, ClassVar

from planner.calendar.workdays import day_text
from planner.errors import InputError
from planner.words import some
from service.parsing import parse_day

_NONE = "none"
# The value of the tick that stands for an empty list.
NONE_OF_THEM = "(none)"


class Shape(ABC):
    # Which kind of input a page draws for it.
    widget: ClassVar[str] = "text"

    def shown(self, value: Any) -> list[str]:
        """Return the texts that a form's field starts with."""
        return [] if value is None else [str(value)]

    @abstractmethod
    def read(self, texts: Sequence[str]) -> object:
        """Return the value that some texts, none of them empty, stand for."""

    def words(self, value: Any, today: date) -> str:
        """Put a value into words, for a list of what changed."""
        texts = self.shown(value)
        return some(texts, 12) if texts else "not set"


class FreeText(Shape):
    def read(self, texts: Sequence[str]) -> object:
        if not all(map(str.isprintable, texts)):
            raise InputError("must be plain text, on one line")
        return texts[0] if texts else None


class Tick(Shape):
    widget = "tick"

    def shown(self, value: Any) -> list[str]:
        return ["true"] if value else []

    def read(self, texts: Sequence[str]) -> object:
        return bool(texts)

    def words(self, value: Any, today: date) -> str:
        return "yes" if value else "no"


@dataclass(frozen=True)
class FigureInput(Shape):
    """A number, a fixed row of them, or one field that takes one or several."""

    widget = "figures"
    count: int = 1
    is_whole: bool = False
    takes_several: bool = False
    # 100 for a share that is typed in percent.
    scale: int = 1

    def shown(self, value: Any) -> list[str]:
        values = [] if value is None else value if isinstance(value, list) else [value]
        texts = [figure_text(each * self.scale) for each in values]
        return ["; ".join(texts)] if self.takes_several and texts else texts

    def read(self, texts: Sequence[str]) -> object:
        if self.takes_several and texts:
            texts = [each.strip() for each in re.split(r";|, ", texts[0]) if each.strip()]
        elif texts and len(texts) != self.count:
            raise InputError(f"needs all {self.count} figures")
        values = [round(parse_figure(text) / self.scale, 10) for text in texts]
        if self.is_whole and not all(value.is_integer() for value in values):
            raise InputError("must be a whole number")
        values = [int(value) if value.is_integer() else value for value in values]
        return values if values[1:] else values[0] if values else None


@dataclass(frozen=True)
class OneOf(Shape):
    widget = "select"
    # The words for each value. The empty one stands for no choice.
    choices: Mapping[str, str]

    def read(self, texts: Sequence[str]) -> object:
        return texts[0] if texts else None

    def words(self, value: Any, today: date) -> str:
        return self.choices.get(str(value or ""), str(value))


class OneMonth(OneOf):
    def read(self, texts: Sequence[str]) -> object:
        return FigureInput(is_whole=True).read(texts)


@dataclass(frozen=True)
class AnyOf(Shape):
    widget = "ticks"
    choices: Mapping[str, str]
    # Whether an empty list says something else than no list, and so has a tick of its own.
    has_none: bool = False

    def shown(self, value: Any) -> list[str]:
        if value == [] and self.has_none:
            return [NONE_OF_THEM]
        return [each for each in self.choices if each in (value or ())]

    def read(self, texts: Sequence[str]) -> object:
        return [each for each in texts if each != NONE_OF_THEM] if texts else None

    def words(self, value: Any, today: date) -> str:
        return some(value, 12) if value else "not set" if value is None else _NONE


class OneDay(Shape):
    widget = "date"

    def read(self, texts: Sequence[str]) -> object:
        return parse_day(texts[0]) if texts else None

    def words(self, value: Any, today: date) -> str:
        return day_text(value, today) if value else "not set"


class NightTime(FreeText):
    """A cron line, which is shown and typed as a time of day wherever it is no more than that."""

    def shown(self, value: Any) -> list[str]:
        daily = re.fullmatch(r"(\d+) (\d+) \* \* \*", value)
        return [f"{int(daily[2]):02}:{int(daily[1]):02}" if daily else value]

    def read(self, texts: Sequence[str]) -> object:
        if not texts or len(texts[0].split()) == 5:
            return super().read(texts)
        if clock := re.fullmatch(r"([01]?\d|2[0-3])[:.]?([0-5]\d)", texts[0]):
            return f"{int(clock[2])} {int(clock[1])} * * *"
        raise InputError("is not a time such as 02:30")


class NameLines(Shape):
    widget = "lines"

    def shown(self, value: Any) -> list[str]:
        return ["\n".join(value)] if value else []

    def read(self, texts: Sequence[str]) -> object:
        return _lines(texts) or None

    def words(self, value: Any, today: date) -> str:
        return some(_lines(self.shown(value)), 12) if value else _NONE


@dataclass(frozen=True)
class DayLines(Shape):
    widget = "lines"
    # Whether an empty list says something else than no list, and so is written as "none".
    has_none: bool = False

    def shown(self, value: Any) -> list[str]:
        if value == [] and self.has_none:
            return [_NONE]
        return ["\n".join(map(str, value))] if value else []

    def read(self, texts: Sequence[str]) -> object:
        words = " ".join(texts).replace(",", " ").split()
        return sorted({parse_day(w) for w in words if w.lower() != _NONE}) if words else None

    def words(self, value: Any, today: date) -> str:
        days = [day_text(day, today) for day in value or ()]
        return some(days, 40) if days else "not set" if value is None else _NONE


class PairLines(NameLines):
    """A table of the wing's own words, with one to a line: "Kennung = tail"."""

    def shown(self, value: Any) -> list[str]:
        return super().shown([f"{k} = {v.replace('_', ' ')}" for k, v in value.items()])

    def read(self, texts: Sequence[str]) -> object:
        pairs = {}
        for line in _lines(texts):
            word, _, meaning = (part.strip() for part in line.rpartition("="))
            if not (word and meaning):
                raise InputError(f'has "{line}", which needs a word, then =, then its meaning')
            pairs[word] = meaning.lower().replace(" ", "_")
        return pairs


@dataclass(frozen=True)
class OneForEach(PairLines):
    """A choice for each of some headers. Its texts are pairs, as in "Kennung = tail"."""

    widget = "selects"
    headers: Sequence[str]
    choices: Mapping[str, str]

    def shown(self, value: Any) -> list[str]:
        return [self.pair(header, value[header]) for header in self.headers if header in value]

    def pair(self, header: str, choice: str) -> str:
        return f"{header} = {choice}".strip()

    def words(self, value: Any, today: date) -> str:
        pairs = [self.pair(header, self.choices.get(each, each)) for header, each in value.items()]
        return some(pairs, 12) if pairs else "as the file shows"


def parse_figure(text: str) -> float:
    """Read a number with either decimal mark. One that could be read two ways is refused."""
    if thousands := re.fullmatch(r"([1-9]\d{0,2})[.,](\d{3})", text):
        whole = "".join(thousands.groups())
        raise InputError(f"could be read in two ways. Type {whole}, or at most two decimals")
    if not re.fullmatch(r"[-+]?(\d{1,12}([.,]\d*)?|[.,]\d+)", text, re.ASCII):
        raise InputError("is not a number")
    return float(text.replace(",", "."))


def figure_text(figure: float) -> str:
    """Write a number for a field, with no needless zeros."""
    return f"{figure:.6f}".rstrip("0").removesuffix(".")


def _lines(texts: Sequence[str]) -> list[str]:
    return [line.strip() for text in texts for line in text.splitlines() if line.strip()]
