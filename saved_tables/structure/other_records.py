"""Some tables have tails and dates, and record what no kind here does. Their headers show it."""

import re
from typing import NamedTuple

from saved_tables.cells import Row, shown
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


def other_record(headers: Row) -> OtherRecord | None:
    """Return what else a table with these headers may be, or None if nothing suggests it."""
    for name, sign in _SIGNS.items():
        for header in headers:
            if re.search(sign, " ".join(parse_heading(header).words)):
                return OtherRecord(name, shown(header))
    return None
