"""A due list's header says which side of a limit it gives, and in what: "Next due (FH)", "LC_TAC".

Trackers join these few words in any order, so a header is taken apart rather than looked up.
"""

import re
from collections.abc import Sequence
from typing import Literal, NamedTuple, TypeAlias

from saved_tables.cells import words
from saved_tables.options import Field
from saved_tables.values.quantities import METERS, Dimension, dimension_named

# "total" is the airframe's count so far, and "own" that of an engine, a part or a meter.
# "since" is what has been used since the check was last done.
Side: TypeAlias = Literal["left", "due", "done", "since", "interval", "tolerance", "total", "own"]

# What each field gives, unless its header, its cell or the column beside it says otherwise.
FIGURES: dict[Field, tuple[Side, Dimension]] = {
    "residual_hours": ("left", "hours"),
    "landings_left": ("left", "landings"),
    "days_left": ("left", "days"),
    "months_left": ("left", "months"),
    "due": ("due", "date"),
    "due_at": ("due", "hours"),
    "due_at_landings": ("due", "landings"),
    "done_on": ("done", "date"),
    "done_at": ("done", "hours"),
    "done_at_landings": ("done", "landings"),
    "hours_since": ("since", "hours"),
    "landings_since": ("since", "landings"),
    "interval_hours": ("interval", "hours"),
    "interval_landings": ("interval", "landings"),
    "interval_days": ("interval", "days"),
    "interval_months": ("interval", "months"),
    "tolerance_hours": ("tolerance", "hours"),
    "tolerance_landings": ("tolerance", "landings"),
    "tolerance_days": ("tolerance", "days"),
    "total_hours": ("total", "hours"),
    "total_landings": ("total", "landings"),
    "own_hours": ("own", "hours"),
    "own_landings": ("own", "landings"),
}
_FIELDS = {figure: field for field, figure in FIGURES.items()}
_KIN: dict[Dimension, Dimension] = {"cycles": "landings", "weeks": "days", "years": "months"}

AIRFRAME_WORDS = frozenset(
    ["airframe", "aircraft", "ac", "acft", "af", "ttaf", "aftt", "tat", "tac"]
)
PART_WORDS = frozenset(["equipment", "component", "comp", "part", "assembly", "engine", "eng"])
_SIDES: dict[Side, str] = {
    "left": "remaining remain rem left residual togo till until",
    "due": "due nd ndd limit expiry expires expiration",
    "done": "last done compliance complied cw lc ld completed completion performed accomplished "
    "accomplishment",
    "interval": "interval intervals frequency freq every repeat periodicity recurrence tbo",
    "tolerance": "tolerance tol",
}
_OWNERS = PART_WORDS | {"item"}
_SO_FAR = AIRFRAME_WORDS | {"current", "total", "present", "now"}
_UNITS = frozenset(["type", "unit", "units", "uom", "basis"])
_FILLERS = frozenset(
    words("next at on of by in to with or time value decimal inspection insp check service")
)
_PHRASES = {"to go": "togo", "due in": "remaining", "c w": "cw"}
_PHRASE = re.compile(rf"\b(?:{'|'.join(_PHRASES)})\b|\b(?:flight|flying) (?=hours|cycles)")


class LimitHeader(NamedTuple):
    """This is what a header says of the figures under it."""

    side: Side
    # None if it names none, or several.
    dimension: Dimension | None
    # Whether its column holds the units of that side's figures, and no figures.
    is_of_units: bool = False


def limit_header(header: Sequence[str]) -> LimitHeader | None:
    """Take a header's words apart. Return None if any has no place in such a header."""
    said = set(_PHRASE.sub(lambda found: _PHRASES.get(found[0], ""), " ".join(header)).split())
    sides = [side for side, names in _SIDES.items() if not said.isdisjoint(names.split())]
    known = {word for names in _SIDES.values() for word in names.split()}
    if any(
        not dimension_named(word) for word in said - known - _OWNERS - _SO_FAR - _UNITS - _FILLERS
    ):
        return None
    dimension = dimension_of(header)
    side = _side(sides, said, dimension)
    if side is None or (said & _UNITS and not sides):
        return None
    return LimitHeader(side, dimension, bool(said & _UNITS))


def dimension_of(header: Sequence[str]) -> Dimension | None:
    """Return what a header's figures count, if it names just one thing."""
    named = {dimension_named(word) for word in header} - {None}
    if len(named) > 1 and "calendar" in header:
        named.discard("date")
    return named.pop() if len(named) == 1 else None


def field_of(header: Sequence[str]) -> Field | None:
    """Return the field of a due table that a header's words add up to, if they do."""
    if (said := limit_header(header)) is None:
        return None
    if said.is_of_units:
        return "unit"
    side, dimension = said.side, said.dimension or "hours"
    dimension = _KIN.get(dimension, dimension)
    if side == "tolerance" and dimension == "months":
        dimension = "days"
    if dimension == "other":
        return _FIELDS[side, "landings"] if side in ("left", "due") else None
    return _FIELDS.get((side, dimension))


def _side(sides: list[Side], said: set[str], dimension: Dimension | None) -> Side | None:
    """Settle which side a header gives, of those that its words name."""
    is_span = dimension in ("days", "weeks", "months", "years")
    counts_down = "to" in said and dimension not in (None, "date")
    if sides == ["left", "due"] or (sides in ([], ["due"]) and counts_down):
        return "left"
    if sides:
        side = sides[0] if len(sides) == 1 else None
        return "left" if side == "due" and is_span and "limit" not in said else side
    if "next" in said:
        return "due"
    if said & METERS or (said & _OWNERS and dimension):
        return "own" if said.isdisjoint(["in", "on", "at"]) else None
    return "total" if "current" in said or (said & _SO_FAR and dimension) else None
