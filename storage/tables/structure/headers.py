"""What one header says: the field under it, and how that is written."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

from storage.tables.cells import Cell, plain, words
from storage.tables.options import DateOrder, Field, TableOptions
from storage.tables.structure.vocabulary import SYNONYMS
from storage.tables.table import Kind
from storage.tables.values.durations import HOUR_WORDS, MINUTE_WORDS, SECOND_WORDS, Unit

# How many rows may stand above the first header.
HEADER_DEPTH = 200

_SAME_WORD = {"number": "no", "num": "no", "nr": "no", "hrs": "hours", "mins": "minutes"}
_UNIT_WORDS: dict[Unit, str] = {
    "hours": HOUR_WORDS,
    "minutes": MINUTE_WORDS,
    "seconds": SECOND_WORDS,
}
_CLOCK_UNITS: dict[str, Unit] = {":": "h:mm", "+": "h:mm", "/": "h:mm", ".": "h.mm", "": "hhmm"}
_CLOCK_FORMAT = re.compile(r"\b(?:hh?|hrs|hours)([:+/.]?)(?:mm|min|mins|minutes)(?::ss)?\b")
_DATE_FORMAT = re.compile(r"\b(?:(dd?)\W?m+\W?y+|(mm?)\W?dd?\W?y+|y+\W?mm(?:\W?dd)?)\b")
_ASIDES = frozenset(["decimal", "dec", "utc", "z", "zulu", "local", "l", "lt", "optional"])
_LONGEST = 80


@dataclass(frozen=True, slots=True)
class Heading:
    # From the header in full to the header without its units and asides.
    names: tuple[str, ...]
    unit: Unit | None = None
    date_order: DateOrder | None = None

    @property
    def is_aside(self) -> bool:
        """Whether it says nothing but how a column is written, as a row of units does."""
        return not self.names[-1]


def _key(text: Cell) -> str:
    return "".join(_SAME_WORD.get(word, word) for word in words(text))


def _index() -> dict[str, dict[Kind, tuple[Field, int]]]:
    index: dict[str, dict[Kind, tuple[Field, int]]] = defaultdict(dict)
    for kind, fields in SYNONYMS.items():
        for field, names in fields.items():
            for rank, name in enumerate(names.split(", ")):
                index[_key(name)].setdefault(kind, (field, rank))
    return dict(index)


_MEANINGS = _index()


@lru_cache(maxsize=4096)
def parse_heading(cell: Cell) -> Heading:
    # The (s) of "Hour(s)" is a plural, not seconds.
    text = re.sub(r"(?<=\w)\(s\)", "s", plain(cell)[:_LONGEST])
    unit: Unit | None = None
    order: DateOrder | None = None
    if clock := _CLOCK_FORMAT.search(text):
        unit = _CLOCK_UNITS[clock[1]]
    if spelling := _DATE_FORMAT.search(text):
        order = "dmy" if spelling[1] else "mdy" if spelling[2] else None
    rest = words(_CLOCK_FORMAT.sub("", _DATE_FORMAT.sub("", text)))
    names = [_key(text), _key(" ".join(rest))]
    while rest and (
        (said := _unit(rest[-1])) or rest[-1] in _ASIDES or (unit and rest[-1] == "in")
    ):
        unit = unit or said
        rest.pop()
        names.append(_key(" ".join(rest)))
    if unit is None and rest and _unit(rest[0]) == "minutes":
        unit = "minutes"
        names.insert(1, _key(" ".join(["hours", *rest[1:]])))
    return Heading(tuple(names), unit, order)


def meanings(cell: Cell, options: TableOptions) -> dict[Kind, tuple[Field, int]]:
    """What the header stands for in each kind of table, with its rank: the lowest is read."""
    names = parse_heading(cell).names
    for header, field in options.columns.items():
        if parse_heading(header).names[0] in filter(None, names):
            # The config's word comes before any synonym.
            own = _MEANINGS.get(_key(field), {})
            return {kind: (meant, -1) for kind, (meant, _) in own.items()}
    return next((_MEANINGS[name] for name in names if name in _MEANINGS), {})


def headings_in(row: Iterable[Cell], options: TableOptions) -> int:
    return sum(bool(meanings(cell, options)) for cell in row if cell)


def _unit(word: str) -> Unit | None:
    return next((unit for unit, said in _UNIT_WORDS.items() if re.fullmatch(said, word)), None)
