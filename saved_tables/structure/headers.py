"""A header says which field is under it, and how that is written."""

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import combinations
from typing import Literal, TypeAlias, TypeVar

from saved_tables.cells import Cell, Row, plain, words, written
from saved_tables.kinds import all_kinds
from saved_tables.options import DateOrder, Field, TableOptions, Unit
from saved_tables.structure.known_layouts import recognise
from saved_tables.structure.vocabulary import PADDING, TOTALS
from saved_tables.values.clock import LOCAL_WORDS, UTC_WORDS
from saved_tables.values.durations import unit_named

T = TypeVar("T")
# By a kind's name: the field, and its rank. Of two columns for a field, the lower rank is read.
Meanings: TypeAlias = dict[str, tuple[Field, int]]
# The rank of a column that the settings name, and the least of one that needs its cells' support.
TOLD, LIKELY_RANK = -1, 1000
_COMPOSED_RANK = 500
# How many rows may stand above the first header.
HEADER_DEPTH = 200

_SAME_WORD = {"number": "no", "num": "no", "nr": "no", "hrs": "hours", "mins": "minutes"}
_SAME_WORD |= {"dt": "date", "dte": "date"}
_CLOCK_UNITS: dict[str, Unit] = {":": "h:mm", "+": "h:mm", "/": "h:mm", ".": "h.mm", "": "hhmm"}
_CLOCK_FORMAT = re.compile(r"\b(?:hh?|hrs|hours)([:+/.]?)(?:mm|min|mins|minutes)(?::ss)?\b")
_DATE_FORMAT = re.compile(r"\b(?:(dd?)\W?m+\W?y+|(mm?)\W?dd?\W?y+|y+\W?mm(?:\W?dd)?)\b")
_ASIDES = frozenset(["decimal", "dec", "optional"]) | UTC_WORDS | LOCAL_WORDS
# Too little to be what is left of a longer header: "Total time" does not come down to "time".
_TOO_BARE = frozenset(
    words(
        "ac aircraft airframe plane flight time total to in out on off "
        "day id no serial hour unit remaining"
    )
)
_NEVER_HOURS: tuple[Field, ...] = ("tail", "date", "check", "station", "landings", "phase")
_MOST_WORDS = 6
_LONGEST = 80


@dataclass(frozen=True, slots=True)
class Heading:
    # From the header in full to the header without its units and asides.
    names: tuple[str, ...]
    unit: Unit | None = None
    date_order: DateOrder | None = None
    zone: Literal["utc", "local"] | None = None
    # Also those that camelCase runs together.
    words: tuple[str, ...] = ()

    @property
    def is_aside(self) -> bool:
        """Whether it says nothing but how a column is written, as a row of units does."""
        return not self.names[-1]


def _key(text: Cell) -> str:
    """Reduce a header to a key that ignores case, spacing, punctuation and abbreviation."""
    return "".join(_SAME_WORD.get(word, word) for word in words(text))


@cache
def _by_name() -> dict[str, Meanings]:
    """Index what each name that any kind of table knows stands for."""
    index: dict[str, Meanings] = defaultdict(dict)
    for kind in all_kinds():
        for field, names in kind.recognition.names.items():
            for rank, name in enumerate(names.split(", ")):
                index[_key(name)].setdefault(kind.name, (field, rank))
    return dict(index)


@cache
def known_words() -> frozenset[str]:
    """Return the words of every known header, which tell one code page from another."""
    names = (names for kind in all_kinds() for names in kind.recognition.names.values())
    return TOTALS.union(*map(words, names))


@lru_cache(maxsize=4096)
def parse_heading(cell: Cell) -> Heading:
    """Take a header apart into its names, its unit, its date order and its zone."""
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
        (said := unit_named(rest[-1])) or rest[-1] in _ASIDES or (unit and rest[-1] == "in")
    ):
        unit = unit or said
        rest.pop()
        names.append(_key(" ".join(rest)))
    if unit is None and rest and unit_named(rest[0]) == "minutes":
        unit = "minutes"
        names.insert(1, _key(" ".join(["hours", *rest[1:]])))
    parts = _words(cell)
    zone: Literal["utc", "local"] | None = None
    if not UTC_WORDS.isdisjoint(parts) or not LOCAL_WORDS.isdisjoint(parts):
        zone = "local" if UTC_WORDS.isdisjoint(parts) else "utc"
    return Heading(
        tuple(names), unit or unit_named(parts[-1]) if parts else unit, order, zone, parts
    )


def meanings(cell: Cell, options: TableOptions) -> Meanings:
    """Return what the header stands for in each kind of table."""
    if field := setting_for(cell, options.columns):
        # The config's word comes before any synonym.
        own = {kind: meant for kind, (meant, _) in _by_name().get(_key(field), {}).items()}
        for kind in all_kinds():
            if field in kind.recognition.names or field in kind.recognition.likely_names:
                own[kind.name] = field
        return {kind: (meant, TOLD) for kind, meant in own.items()}
    return _meanings(cell)


def setting_for(header: Cell, by_header: Mapping[str, T]) -> T | None:
    """Return the last setting for this header, or else for it without its units and asides."""
    by_key = {parse_heading(key).names[0]: value for key, value in by_header.items()}
    return next(
        (by_key[name] for name in parse_heading(header).names if name and name in by_key), None
    )


def headings_in(row: Row | list[str], options: TableOptions) -> int:
    """Count the cells of a row that any kind of table knows as a header."""
    cells: Row = [cell for cell in row if cell]
    _, options = recognise(cells, options)
    return sum(bool(meanings(cell, options)) for cell in cells)


@lru_cache(maxsize=4096)
def _meanings(cell: Cell) -> Meanings:
    """Return what a header stands for in each kind of table, by the built-in names alone."""
    heading = parse_heading(cell)
    exact = next((_by_name()[name] for name in heading.names if name in _by_name()), {})
    if heading.unit in ("hours", "minutes"):
        # "Airframe hours" are no tail, and "Day hours" no date.
        exact = {kind: pair for kind, pair in exact.items() if pair[0] not in _NEVER_HOURS}
    composed = {
        kind.name: (field, _COMPOSED_RANK + len(heading.words))
        for kind in all_kinds()
        if (field := kind.recognition.compose(heading.words))
    }
    # A name in full comes before its words, and they before what is left of it without a unit.
    in_full = {kind: exact[kind] for kind in _by_name().get(heading.names[0], ()) if kind in exact}
    return _resembled(heading.words) | exact | composed | in_full


def _resembled(parts: tuple[str, ...]) -> Meanings:
    """Return the names that a header has in any order of words, once its padding is taken off."""
    found: Meanings = {}
    parts = tuple(word for word in parts if word not in _ASIDES)
    if len(parts) > _MOST_WORDS:
        return found
    spare = [i for i, word in enumerate(parts) if word in PADDING or unit_named(word)]
    for count in range(len(spare) + 1):
        for dropped in combinations(spare, count):
            rest = tuple(sorted(word for i, word in enumerate(parts) if i not in dropped))
            if not (dropped and len(rest) == 1 and rest[0] in _TOO_BARE):
                found = _by_words().get(rest, {}) | found
    return found


def _words(cell: Cell) -> tuple[str, ...]:
    """Split a header into words, parting camelCase and dropping any time or date format."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", written(cell)[:_LONGEST].replace("(s)", "s"))
    text = " ".join(words(_CLOCK_FORMAT.sub("", _DATE_FORMAT.sub("", plain(spaced)))))
    text = re.sub(r"\ba c\b", "ac", text.replace("take off", "takeoff"))
    return tuple(_SAME_WORD.get(word, word) for word in text.split())


@cache
def _by_words() -> dict[tuple[str, ...], Meanings]:
    """Index the names that a header may resemble, by their words in sorted order."""
    index: dict[tuple[str, ...], Meanings] = defaultdict(dict)
    for kind in (kind for kind in all_kinds() if kind.recognition.likely_names):
        known = kind.recognition
        for field, names in (*known.names.items(), *known.likely_names.items()):
            # A column that is wrongly taken for one of these cannot be caught out by its cells.
            for rank, name in enumerate(names.split(", ") if field not in ("id", "event") else ()):
                index[tuple(sorted(_words(name)))].setdefault(
                    kind.name, (field, LIKELY_RANK + rank)
                )
    return dict(index)
