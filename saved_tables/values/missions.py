"""Lists of capabilities, and least stays, are parsed here."""

import math
import re

from planner.calendar.periods import PeriodLength
from planner.words import plain as printable
from saved_tables.cells import Cell, CellError, plain, tidy
from saved_tables.values.names import parse_name, parse_text

_NONE = frozenset(["none", "nil", "any", "all"])
_STAY = re.compile(r"(\d{1,4})(?:[.,]0{1,2})? ?(d|days?|w|wks?|weeks?|mos?|months?|periods?)?")
# By the first letter of a unit: its days. A stay is never rounded up for a month's odd day.
_DAYS: dict[PeriodLength, dict[str, int]] = {
    "month": {"d": 1, "w": 7, "m": 31, "p": 31},
    "week": {"d": 1, "w": 7, "m": 30, "p": 7},
}


def typeable(name: str) -> str:
    """Return a name that commands will have to give again, and refuse one with a control code."""
    if name != printable(name):
        raise CellError("has a control code in it.", "Type it again.")
    return name


def parse_names(cell: Cell, from_csv: bool = False) -> list[str]:
    """Read names between commas, semicolons or the like. "none" is no name at all."""
    parts = [
        tidy(part) for part in re.split(r"[,;|\n]|(?<=\S) ?\+ ?(?=\w)", parse_text(cell, from_csv))
    ]
    names = [typeable(parse_name(part, from_csv=False)) for part in parts if part]
    return [] if len(names) == 1 and names[0].casefold() in _NONE else names


def parse_stay(cell: Cell, unit: str | None, length: PeriodLength) -> int:
    """Read a least stay in whole periods, rounded up.

    A bare number is in `unit`, or else in periods.
    """
    if not (stay := _STAY.fullmatch(plain(cell))):
        raise CellError(
            "is not a least stay.", 'Write one such as "2 months", "6 weeks" or "45 days".'
        )
    days = _DAYS[length]
    return max(1, math.ceil(int(stay[1]) * days[(stay[2] or unit or "p")[0]] / days["p"]))
