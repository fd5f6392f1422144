"""The fleet as a list that is searched, filtered and cut into short sheets."""

import math
from collections import Counter
from dataclasses import asdict, dataclass

from planner.reports.figures.standing import Standing, standings
from planner.reports.figures.wing_view import WingView
from webui.links import url

ROWS_TO_A_SHEET = 25
# In the order in which the page offers them.
STATES = "overdue", "down", "grounded", "away", "deployed", "available"


@dataclass(frozen=True, slots=True)
class FleetFilter:
    """What the reader asked for. An empty part lets every aircraft through."""

    # Words that its tail, its squadron, its mission or its capabilities must hold.
    find: str = ""
    squadron: str = ""
    state: str = ""

    def finds(self, standing: Standing) -> bool:
        """Whether an aircraft has the words and the squadron, whatever its state."""
        aircraft = standing.aircraft
        names = aircraft.tail, aircraft.squadron, aircraft.mission or "", *aircraft.capabilities
        known = _folded(" ".join(names))
        is_found = all(word in known for word in _folded(self.find).split())
        return is_found and self.squadron in ("", aircraft.squadron)

    def link(self, **changes: object) -> str:
        """Return the address of the list with this filter, but for some changes."""
        return url("/fleet", **{k: v or None for k, v in (asdict(self) | changes).items()})


@dataclass(frozen=True, slots=True)
class FleetList:
    """One sheet of the aircraft that a filter lets through."""

    asked: FleetFilter
    # By state: how many the search finds, before the filter on the state.
    counts: dict[str, int]
    # By squadron: the aircraft on this sheet, in the order that they come to the station.
    squadrons: dict[str, list[Standing]]
    sheet: int
    sheets: int


def fleet_list(view: WingView, asked: FleetFilter, sheet: int) -> FleetList:
    """Return one sheet of the list, or its last if it has fewer."""
    found = [each for name in view.checks for each in standings(view, name) if asked.finds(each)]
    states = Counter(state for each in found for state in {each.condition, each.state})
    shown = [each for each in found if asked.state in ("", each.condition, each.state)]
    sheets = max(1, math.ceil(len(shown) / ROWS_TO_A_SHEET))
    first = (min(sheet, sheets) - 1) * ROWS_TO_A_SHEET
    squadrons: dict[str, list[Standing]] = {}
    for each in shown[first : first + ROWS_TO_A_SHEET]:
        squadrons.setdefault(each.aircraft.squadron, []).append(each)
    counts = {"": len(found)} | {s: states[s] for s in STATES if states[s] or s == asked.state}
    return FleetList(asked, counts, squadrons, min(sheet, sheets), sheets)


def _folded(words: str) -> str:
    """Return words as they are searched, so that "zzaaa" finds "ZZ-AAA"."""
    return words.casefold().replace("-", "")
