"""Some tables have tails and dates, and record what no kind here does. Their headers show it."""

import re
from collections.abc import Collection
from typing import NamedTuple

from saved_tables.cells import Row, shown, words
from saved_tables.structure.headers import parse_heading


class OtherRecord(NamedTuple):
    """This is what a table seems to record instead, with the header that suggests it."""

    name: str
    header: str


PARTS, CLOCKINGS, AIRCRAFT = "a list of parts", "a record of people's time", "a list of aircraft"

_SIGNS = {
    PARTS: r"\b(?:parts? no|p n|pn|tso|(?:serial|s n|sn)(?: no)? (?:on|off|removed|installed)|"
    r"removed|removal|installed|install|fitted|qty|quantity)\b|^parts?$",
    CLOCKINGS: r"\b(?:mechanic|technician|tech(?! log)|engineer|fitter|employee|staff|worker|"
    r"badge|shift|clock(?:ed)?|punch(?:ed)?|labou?r|man hours|manhours|overtime|pay|wage)\b",
    AIRCRAFT: r"\b(?:make|manufacturer|model|msn|owner|lessor|lease|built|year|seats|delivered|"
    r"delivery|acquired|class|insurer|insurance|policy)\b",
}
FUEL_WORDS = frozenset(words("fuel gallons gal gals usg litres liters uplift avgas"))
OIL_WORDS = frozenset(words("oil qt qts quart quarts"))
TRADE_WORDS = frozenset(words("price vendor supplier invoice receipt fbo po purchase purchased"))
_AMOUNTS = frozenset(words("cost amount total qty quantity tax paid order"))
# Any kind of table may have such a column, so it tells only of one that has nothing better.
_SUPPLIES = {"a fuel log": FUEL_WORDS, "an oil log": OIL_WORDS, "a list of purchases": TRADE_WORDS}


def supplies(headers: Row, of_figures: Collection[str]) -> OtherRecord | None:
    """Return the record of supplies that a table is, if all its unread figures are of those.

    `of_figures` has the headers of those figures.
    """
    known = _AMOUNTS.union(*_SUPPLIES.values())
    if any(known.isdisjoint(parse_heading(header).words) for header in of_figures):
        return None
    found = (
        OtherRecord(name, shown(header))
        for name, signs in _SUPPLIES.items()
        for header in headers
        if not signs.isdisjoint(parse_heading(header).words)
    )
    return next(found, None)


def other_record(headers: Row) -> OtherRecord | None:
    """Return what else a table with these headers may be, or None if nothing suggests it."""
    for name, sign in _SIGNS.items():
        for header in headers:
            if re.search(sign, " ".join(parse_heading(header).words)):
                return OtherRecord(name, shown(header))
    return None
