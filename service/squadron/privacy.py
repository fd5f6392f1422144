"""Screening what the ledger says about a squadron's file, which may concern another's records."""

import re
from collections.abc import Iterable
from typing import TypeVar

from planner.errors import Refusal
from planner.ledger.matching.roster import Roster

Said = TypeVar("Said", str, Refusal)


class Privacy:
    """Tells whether a sentence names another squadron, or an aircraft or a mission of one."""

    def __init__(self, roster: Roster, squadron: str, own_names: Iterable[str]) -> None:
        """`own_names` are the tails and the missions that it may read of."""
        own = set(own_names)
        own |= {former for former, tail in roster.former_tails.items() if tail in own}
        others = {*roster.tails, *roster.former_tails, *roster.squadrons, *roster.missions}
        others -= {*own, squadron}
        # The longest first, so that "1 Squadron" is not found inside the own "11 Squadron".
        names = sorted({*others, *own, squadron}, key=len, reverse=True)
        # A tail such as "12" is not named by "12.5 h", "12 h", "row 12" or "2026-12-01".
        self._names = re.compile(
            r"(?<!\w)(?<!\d[.:-])(?<!row )(?<!import )"
            rf"(?:{'|'.join(map(re.escape, names))})(?!\w|[.:-]\d| h\b)"
        )
        self._others = others

    def names_another(self, text: str) -> bool:
        return not self._others.isdisjoint(self._names.findall(text))

    def screened(self, texts: Iterable[Said], instead: str | None = None) -> list[Said | str]:
        """The texts that name no other. Any that does is dropped or, once, replaced."""
        kept = (instead if self.names_another(str(text)) else text for text in texts)
        return list({str(text): text for text in kept if text}.values())
