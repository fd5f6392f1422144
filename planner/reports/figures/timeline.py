"""The plan's checks, dock by dock and day by day."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from planner.calendar.periods import Period
from planner.days.stay import Stay
from planner.days.versions import PlanVersion
from planner.model.instance import PHASE
from planner.reports.figures.wing_view import WingView


@dataclass(frozen=True, slots=True)
class Slot:
    stay: Stay
    squadron: str
    pinned: bool

    @property
    def label(self) -> str:
        return f"{self.stay.tail}*" if self.pinned else self.stay.tail


@dataclass(frozen=True, slots=True)
class Stretch:
    """Part of a band in which a dock is taken or, with no slot, closed. The ends are columns."""

    begin: float
    end: float
    slot: Slot | None


@dataclass(frozen=True, slots=True)
class Lane:
    name: str
    slots: list[Slot]
    closed: list[Period]
    # What those periods are called.
    closed_word: str = "closed"

    def slot_on(self, day: date) -> Slot | None:
        return next((slot for slot in self.slots if slot.stay.covers(day)), None)

    def runs(self, days: Iterable[date]) -> list[tuple[Slot | None, bool, list[date]]]:
        """Days in a row that are alike: who is in it, whether it is closed, and those days."""
        alike = groupby(days, lambda d: (self.slot_on(d), any(d in p for p in self.closed)))
        return [(slot, closed, list(run)) for (slot, closed), run in alike]


@dataclass(frozen=True, slots=True)
class Timeline:
    # One to a column.
    periods: tuple[Period, ...]
    lanes: list[Lane]
    # Where several docks are never used, they are counted and have no lane.
    spare: int = 0

    @property
    def has_pins(self) -> bool:
        return any(slot.pinned for lane in self.lanes for slot in lane.slots)

    def bands(self, widest: int) -> list[range]:
        """Its columns, in as few and as even rows as that width allows."""
        count = len(self.periods)
        across = math.ceil(count / math.ceil(count / widest))
        return [range(first, min(count, first + across)) for first in range(0, count, across)]

    def stretches(self, lane: Lane, band: range) -> list[Stretch]:
        """A lane's stretches in a band, from left to right, measured from the band's start."""
        first, last = self.periods[band[0]], self.periods[band[-1]]

        def column(day: date, into_day: int) -> float:
            period = Period.holding(day, first.length)
            return period.since(first) + ((day - period.start).days + into_day) / period.days

        spans: list[tuple[date, date, Slot | None]] = [
            *((slot.stay.start, slot.stay.end or date.max, slot) for slot in lane.slots),
            *((period.start, period.last_day, None) for period in lane.closed),
        ]
        stretches = (
            Stretch(column(max(start, first.start), 0), column(min(end, last.last_day), 1), slot)
            for start, end, slot in spans
            if start <= last.last_day and end >= first.start
        )
        return sorted(stretches, key=lambda stretch: stretch.begin)


def timeline(view: WingView, squadron: str | None, station: str | None = None) -> Timeline | None:
    """The lanes of every dock, of one station's or, for a squadron, of the docks that it uses."""
    version, ahead = view.version, view.ahead
    if version is None or not ahead:
        return None
    stations = version.basis.stations if station is None else [station]
    parts = [_lanes(view, version, name, squadron) for name in stations]
    lanes = [lane for own, _ in parts for lane in own]
    return Timeline(tuple(ahead.values()), lanes, sum(spare for _, spare in parts))


def _lanes(
    view: WingView, version: PlanVersion, station: str, squadron: str | None
) -> tuple[list[Lane], int]:
    """A station's lanes, and how many of its docks have none."""
    open_docks = {
        period: version.basis.docks_open(n, version.instance, station)
        for n, period in view.ahead.items()
    }
    slots = [slot for slot in planned_slots(version) if slot.stay.station == station]
    docks = max([*open_docks.values(), *(slot.stay.dock for slot in slots)])
    # A wing may have far more docks than checks.
    drawn = max([min(docks, len(slots) + 2), *(slot.stay.dock for slot in slots)])
    lanes = [
        Lane(f"{station or 'Dock'} {dock}", [slot for slot in slots if slot.stay.dock == dock], [])
        for dock in range(1, drawn + 1)
    ]
    for period, still_open in open_docks.items():
        if (closed := len(lanes) - still_open) > 0:
            days = period.days_from(view.day)
            empty = [lane for lane in reversed(lanes) if not any(map(lane.slot_on, days))]
            for lane in empty[:closed]:
                lane.closed.append(period)
    if squadron is not None:
        ours = [lane for lane in lanes if any(each.squadron == squadron for each in lane.slots)]
        return ours, 0
    used = [lane for lane in lanes if lane.slots or lane.closed]
    spare = docks - len(used)
    return (used, spare) if spare > 1 else (lanes, 0)


def planned_slots(version: PlanVersion) -> list[Slot]:
    """The plan's slots, by first day."""
    aircraft = version.basis.aircraft

    def next_of(tail: str, check: str) -> tuple[str, str, int]:
        each = aircraft[tail]
        is_inside = each.in_phase_check if check == PHASE else each.away == check
        return tail, check, each.times_done(check) + 1 + is_inside

    pins = (pin for pin in version.instance.pins if pin.is_departure)
    pinned = {next_of(pin.tail, pin.visit or PHASE) for pin in pins}
    return [
        Slot(
            stay,
            aircraft[stay.tail].squadron,
            stay.key in pinned or bool(stay.pinned_for),
        )
        for stay in version.stays
    ]
