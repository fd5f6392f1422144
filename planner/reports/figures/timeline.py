"""The stays as they now stand, dock by dock and day by day."""

import math
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from datetime import date
from itertools import groupby

from planner.calendar.periods import Period
from planner.days.stay import Stay
from planner.days.stays_now import StayNow
from planner.days.versions import PlanVersion
from planner.ledger.checks.programme import LINE_STATION
from planner.model.instance import PHASE
from planner.reports.figures.wing_view import WingView


@dataclass(frozen=True, slots=True)
class Slot:
    stay: Stay
    squadron: str
    pinned: bool
    # The last day that it is drawn on, where that is later than its stay's.
    held_through: date | None = None

    @property
    def last_day(self) -> date:
        return self.held_through or self.stay.end or date.max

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
        return next((slot for slot in self.slots if slot.stay.start <= day <= slot.last_day), None)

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
        return in_bands(range(len(self.periods)), widest)

    def stretches(self, lane: Lane, band: range) -> list[Stretch]:
        """A lane's stretches in a band, from left to right, measured from the band's start."""
        first, last = self.periods[band[0]], self.periods[band[-1]]

        def column(day: date, into_day: int) -> float:
            period = Period.holding(day, first.length)
            return period.since(first) + ((day - period.start).days + into_day) / period.days

        spans: list[tuple[date, date, Slot | None]] = [
            *((slot.stay.start, slot.last_day, slot) for slot in lane.slots),
            *((period.start, period.last_day, None) for period in lane.closed),
        ]
        stretches = (
            Stretch(column(max(start, first.start), 0), column(min(end, last.last_day), 1), slot)
            for start, end, slot in spans
            if start <= last.last_day and end >= first.start
        )
        return sorted(stretches, key=lambda stretch: stretch.begin)


def in_bands(numbers: Collection[int], widest: int) -> list[range]:
    """Split numbers that follow one another into as few and as even rows as that width allows."""
    first, count = min(numbers), len(numbers)
    across, end = math.ceil(count / math.ceil(count / widest)), first + count
    return [range(start, min(end, start + across)) for start in range(first, end, across)]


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
    slots = [slot_of(view, stay) for stay in view.stays if stay.station == station]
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
    if station == LINE_STATION:
        # The line has room for every aircraft, so its docks are not counted.
        return used, 0
    spare = docks - len(used)
    return (used, spare) if spare > 1 else (lanes, 0)


def slot_of(view: WingView, stay: StayNow) -> Slot:
    """Return a stay as it is drawn. One that has run over holds its dock through today."""
    is_pinned = bool(stay.pinned_for or (view.version and _is_pinned(stay, view.version)))
    held_through = view.day if stay.progress == "overrun" else None
    squadron = view.aircraft[stay.tail].squadron
    return Slot(stay, squadron, is_pinned and not stay.is_off_plan, held_through)


def _is_pinned(stay: Stay, version: PlanVersion) -> bool:
    """Whether a stay is the one that a pin of its plan sends the aircraft to."""
    pins = (pin for pin in version.instance.pins if pin.is_departure)
    if not any((pin.tail, pin.visit or PHASE) == (stay.tail, stay.check) for pin in pins):
        return False
    then = version.basis.aircraft[stay.tail]
    is_inside = then.in_phase_check if stay.check == PHASE else then.away == stay.check
    return stay.number == then.times_done(stay.check) + 1 + is_inside
