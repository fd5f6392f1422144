"""The plan's checks, laid out dock by dock."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import groupby, zip_longest

from planner.ledger.figures.scene import Scene
from planner.ledger.periods import Period
from planner.ledger.versions import PlanVersion


@dataclass(frozen=True, slots=True)
class Visit:
    tail: str
    squadron: str
    # The timeline's columns that it spends in the station.
    columns: range
    pinned: bool

    @property
    def label(self) -> str:
        return self.tail + "*" * self.pinned


@dataclass(frozen=True, slots=True)
class Stretch:
    """Periods in a row in which a dock is taken, closed, or else free."""

    length: int
    visit: Visit | None
    closed: bool


@dataclass(frozen=True, slots=True)
class Lane:
    name: str
    visits: list[Visit] = field(default_factory=list)
    closed: set[int] = field(default_factory=set)

    def visit_in(self, column: int) -> Visit | None:
        return next((visit for visit in self.visits if column in visit.columns), None)

    def stretches(self, columns: Iterable[int]) -> Iterator[Stretch]:
        """Those columns, with alike neighbours as one."""
        alike = groupby(columns, lambda column: (self.visit_in(column), column in self.closed))
        return (Stretch(len(list(run)), visit, closed) for (visit, closed), run in alike)


@dataclass(frozen=True, slots=True)
class Timeline:
    # One to a column.
    periods: tuple[Period, ...]
    lanes: list[Lane]
    # Where several docks are never used, they are counted and have no lane.
    spare: int = 0

    @property
    def has_pins(self) -> bool:
        return any(visit.pinned for lane in self.lanes for visit in lane.visits)

    def bands(self, widest: int) -> list[range]:
        """Its columns, in as few and as even rows as that width allows."""
        count = len(self.periods)
        across = math.ceil(count / math.ceil(count / widest))
        return [range(first, min(count, first + across)) for first in range(0, count, across)]


def timeline(scene: Scene, squadron: str | None) -> Timeline | None:
    """Every dock or, for a squadron, those that it uses. The plan itself only counts docks."""
    version, ahead = scene.version, scene.ahead
    if version is None or not ahead:
        return None
    docks = [version.instance.docks[number - 1] for number in ahead]
    lanes = [Lane(f"Dock {number + 1}") for number in range(max(docks))]
    for visit in sorted(_visits(version, min(ahead)), key=_longest_of_the_earliest):
        free = [lane for lane in lanes if not lane.visit_in(visit.columns.start)]
        if not free:
            lanes.append(Lane("No dock"))
        (free or lanes[-1:])[0].visits.append(visit)
    for column, still_open in enumerate(docks):
        empty = [lane for lane in reversed(lanes[: max(docks)]) if not lane.visit_in(column)]
        for lane in empty[: max(docks) - still_open]:
            lane.closed.add(column)
    periods = tuple(ahead.values())
    if squadron is not None:
        ours = [lane for lane in lanes if any(each.squadron == squadron for each in lane.visits)]
        return Timeline(periods, ours)
    used = [lane for lane in lanes if lane.visits or lane.closed]
    spare = len(lanes) - len(used)
    return Timeline(periods, used, spare) if spare > 1 else Timeline(periods, lanes)


def _visits(version: PlanVersion, first: int) -> Iterator[Visit]:
    """From the plan's period `first` on. An aircraft enters, and leaves, at a period's end."""
    pinned = {(pin.tail, pin.period) for pin in version.instance.pins if pin.hours is None}
    for row in version.plan.aircraft:
        entries = row.entries if version.basis.aircraft[row.tail].available else (0, *row.entries)
        for entry, release in zip_longest(entries, row.exits, fillvalue=version.instance.periods):
            if columns := range(max(0, entry + 1 - first), release + 1 - first):
                yield Visit(row.tail, row.squadron, columns, (row.tail, entry) in pinned)


def _longest_of_the_earliest(visit: Visit) -> tuple[int, int]:
    return visit.columns.start, -len(visit.columns)
