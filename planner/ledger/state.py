"""The wing on any day is folded from the entries of its ledger."""

import re
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import groupby
from operator import attrgetter

from planner.calendar.periods import AsOf, Period
from planner.ledger.aircraft import AircraftState, place_in_day
from planner.ledger.entries import (
    Capacity,
    CheckBalance,
    Downtime,
    Expectation,
    Flight,
    History,
    MissionOrder,
    Pinning,
    Requirement,
    Totals,
    day_of,
)
from planner.ledger.fleet import BEGINNING as BEGINNING
from planner.ledger.fleet import Checkpoint as Checkpoint
from planner.ledger.fleet import FoldedFleet
from planner.ledger.late_start import LateStart, late_starts
from planner.ledger.missions import is_deployed, last_day_out
from planner.ledger.owner import CheckOwner
from planner.ledger.part import PartState
from planner.ledger.rules import WingRules
from planner.ledger.shelf import share_out_spares
from planner.units import Seconds

# So many entries take about as long to fold as a large wing's checkpoint takes to read.
LONG_RUN = 1_500
_LAST_WEEKS = timedelta(weeks=5)


@dataclass(frozen=True, slots=True)
class WingState:
    day: date
    period: Period
    # Those in service, by tail, in the order of squadron and tail.
    aircraft: Mapping[str, AircraftState]
    # In this period. A sortie counts for the squadron that had the aircraft on its day, unless it
    # was deployed.
    flown_by_tail: Counter[str]
    flown_by_squadron: Counter[str]
    requirements: Mapping[tuple[str, Period], Seconds]
    station: Mapping[Period, Capacity]
    # Those that are not over.
    downtimes: tuple[Downtime, ...]
    pins: tuple[Pinning, ...]
    # The figures of the stations beside the wing's own.
    other_stations: Mapping[tuple[str, Period], Capacity] = field(default_factory=dict)
    # By name, in the order of their first days: those that are not over, cancelled ones too.
    missions: Mapping[str, MissionOrder] = field(default_factory=dict)
    # By name: the squadrons whose record begins within this period.
    late_starts: Mapping[str, LateStart] = field(default_factory=dict)
    # By tail: the last day out that plans assume for one that is down until further notice.
    usual_repairs: Mapping[str, date] = field(default_factory=dict)

    def planned_end(self, downtime: Downtime) -> date:
        """Return a downtime's last day: the one on record, or else that of a usual repair."""
        return downtime.last_day or self.usual_repairs.get(downtime.tail, date.max)

    def asked(self, squadron: str, period: Period | None = None) -> Seconds:
        """Return a squadron's requirement, less the share of days before its record began.

        The period is the present one, or else a later one.
        """
        required = self.requirements.get((squadron, period or self.period), 0)
        late = self.late_starts.get(squadron) if period in (None, self.period) else None
        return late.part_of(required) if late else required

    # By serial number: those on any aircraft, retired ones too, and those on the shelf.
    parts: Mapping[str, PartState] = field(default_factory=dict)

    @property
    def shelf(self) -> list[PartState]:
        """Return the parts that are on no aircraft, and are not scrapped."""
        return [part for part in self.parts.values() if not part.tail and part.status != "scrapped"]

    def owner_of(self, entry: Totals | CheckBalance) -> CheckOwner | None:
        """Return the part or else the aircraft that some figures are of, if it is on record."""
        return self.parts.get(entry.serial) if entry.serial else self.aircraft.get(entry.tail)

    @property
    def squadrons(self) -> dict[str, list[AircraftState]]:
        """Group the aircraft by squadron."""
        by_squadron = groupby(self.aircraft.values(), lambda aircraft: aircraft.squadron)
        return {name: list(members) for name, members in by_squadron}

    def capacity(self, period: Period, station: str = "") -> Capacity | None:
        """Return a station's figures for a period, or None if it has none.

        "" is the wing's own station.
        """
        return self.other_stations.get((station, period)) if station else self.station.get(period)

    def figures(self, period: Period, station: str = "") -> Capacity:
        """Return a station's figures for a period, with no hours if the station table lacks it."""
        return self.capacity(period, station) or Capacity(period.start, 0, station=station or None)

    def working_stations(self, rules: WingRules) -> list[str]:
        """Return the stations that do the phase checks of some squadron."""
        squadrons = {aircraft.squadron for aircraft in self.aircraft.values()}
        return sorted(set(map(rules.programme.station_of, squadrons)))

    def docks_in(self, period: Period, rules: WingRules, station: str = "") -> int:
        """Return a station's docks as a period ends: by its table, or else by the settings."""
        capacity = self.capacity(period, station)
        if capacity and capacity.docks is not None:
            return capacity.docks
        return rules.programme.stations[station] if station else rules.docks

    def docks_open(self, period: Period, rules: WingRules, station: str = "") -> int:
        """Return a period's open docks: those that the last one ended with, less any closed."""
        before = period + -1
        # Another station's table may have rows only for the periods that differ from the usual.
        follows = bool(station) or before in self.station
        docks = self.docks_in(before if follows else period, rules, station)
        capacity = self.capacity(period, station)
        return max(0, docks - ((capacity and capacity.closed_docks) or 0))


def wing_state(
    history: Iterable[History],
    expectations: Iterable[Expectation],
    rules: WingRules,
    as_of: AsOf,
    start: Checkpoint = BEGINNING,
) -> WingState:
    """Fold entries given in any order. `start` must not be of a later day than `as_of`."""
    period, fleet = rules.period_of(as_of.day), FoldedFleet(start, rules)
    ahead = sorted(expectations, key=lambda entry: (entry.day, getattr(entry, "tail", "")))
    orders = [entry for entry in ahead if isinstance(entry, MissionOrder)]
    missions = {each.mission: each for each in sorted(orders, key=attrgetter("day", "mission"))}
    for entry in fleet.to_come(history):
        if day_of(entry) >= as_of.day and not has_happened(entry, as_of):
            break
        fleet.apply(entry)

    by_tail, by_squadron, days_at_home = Counter[str](), Counter[str](), set[tuple[str, date]]()
    for day, tail, duration, squadron, deployment in fleet.sorties_in(period):
        by_tail[tail] += duration
        if deployment is None or day > last_day_out(deployment, missions):
            # A flight before an aircraft's first balance was flown for the squadron it joined.
            by_squadron[squadron or fleet[tail].squadron] += duration
            days_at_home.add((squadron or fleet[tail].squadron, day))

    serving = [each for each in fleet.values() if each.squadron and not each.retired]
    serving.sort(key=lambda each: (natural(each.squadron), natural(each.tail)))
    aircraft = {each.tail: each for each in serving}
    for each in serving:
        if not is_deployed(each, as_of.day, missions):
            each.deployment = None
    ahead += _end_withdrawn_visits(serving, rules)
    ahead += _down_for_parts(serving, ahead, rules)
    parts = dict(sorted(fleet.parts.items(), key=lambda pair: natural(pair[0])))
    shelf = (part for part in parts.values() if not part.tail)
    share_out_spares(serving, shelf, rules.programme, as_of.day)
    capacities = [entry for entry in ahead if isinstance(entry, Capacity)]
    return WingState(
        day=as_of.day,
        period=period,
        aircraft=aircraft,
        parts=parts,
        flown_by_tail=by_tail,
        flown_by_squadron=by_squadron,
        requirements={
            (entry.squadron, rules.period_of(entry.day)): entry.duration
            for entry in ahead
            if isinstance(entry, Requirement)
        },
        station={rules.period_of(e.day): e for e in capacities if not e.station},
        other_stations={(e.station, rules.period_of(e.day)): e for e in capacities if e.station},
        downtimes=tuple(
            entry
            for entry in ahead
            if isinstance(entry, Downtime)
            and entry.tail in aircraft
            and (entry.last_day or date.max) >= as_of.day
        ),
        pins=tuple(entry for entry in ahead if isinstance(entry, Pinning)),
        missions={name: order for name, order in missions.items() if order.end >= as_of.day},
        late_starts=late_starts(
            ((fleet[tail].squadron, day) for tail, day in fleet.opened.items()),
            days_at_home,
            period,
            rules.flying_days,
        ),
    )


def deployed_flights(
    history: Iterable[History],
    missions: Mapping[str, MissionOrder],
    rules: WingRules,
    start: Checkpoint = BEGINNING,
) -> Iterator[Flight]:
    """Yield the sorties that were flown on a mission."""
    fleet = FoldedFleet(start, rules)
    for entry in fleet.to_come(history):
        fleet.apply(entry)
        if isinstance(entry, Flight) and is_deployed(fleet[entry.tail], entry.day, missions):
            yield entry


def _end_withdrawn_visits(fleet: Iterable[AircraftState], rules: WingRules) -> list[Downtime]:
    """End each visit that has left the settings, and return a downtime in its place."""
    downtimes, visits = [], rules.programme.visits
    for aircraft in fleet:
        if aircraft.away and aircraft.away_since and aircraft.away not in visits:
            reason = f"away for {aircraft.away}, which the settings no longer have as a visit"
            downtimes.append(Downtime(aircraft.away_since, aircraft.tail, None, reason))
            aircraft.away = aircraft.away_since = None
    return downtimes


def _down_for_parts(
    fleet: Iterable[AircraftState], recorded: Iterable[Expectation], rules: WingRules
) -> list[Downtime]:
    """Return a downtime for each aircraft that has lost a part with checks, and is in no dock.

    A downtime on record from that same day takes its place.
    """
    own = {(each.tail, each.day) for each in recorded if isinstance(each, Downtime)}
    return [
        Downtime(gap.since, aircraft.tail, None, f"{kind} removed")
        for aircraft in fleet
        for kind, gap in aircraft.gaps.items()
        if gap.count > 0 and kind in rules.programme.part_checks
        if not (aircraft.away or aircraft.in_station or (aircraft.tail, gap.since) in own)
    ]


def has_happened(entry: History, as_of: AsOf) -> bool:
    """Whether an entry counts at `as_of`. At the start of a day its flights and work do not yet."""
    return place_in_day(entry) < (as_of.day, 99 if as_of.whole_day else 0)


def checkpoints(
    history: Iterable[History], rules: WingRules, start: Checkpoint = BEGINNING
) -> Iterator[Checkpoint]:
    """Yield a checkpoint for the first of each month after `start` that has entries.

    In the last weeks, one also follows each long run of entries, such as a whole due table.
    """
    fleet, reached, unsaved = FoldedFleet(start, rules), start.day, 0
    in_order = fleet.to_come(history)
    for day, of_day in groupby(in_order, day_of):
        entries = list(of_day)
        morning = bisect_left(entries, (day, 0), key=place_in_day)
        if reached < (month := day.replace(day=1)) < day:
            reached, unsaved = month, 0
            yield fleet.checkpoint(month)
        for entry in entries[:morning]:
            fleet.apply(entry)
        is_long_run = unsaved + morning >= LONG_RUN and day_of(in_order[-1]) - day < _LAST_WEEKS
        unsaved += len(entries)
        if reached < day and (day == month or is_long_run):
            reached, unsaved = day, len(entries) - morning
            yield fleet.checkpoint(day)
        for entry in entries[morning:]:
            fleet.apply(entry)


def statement(
    history: Iterable[History], rules: WingRules
) -> Iterator[tuple[History, AircraftState]]:
    """Yield each entry in the order of the fold, with its aircraft as that entry left it."""
    fleet = FoldedFleet(BEGINNING, rules)
    for entry in sorted(history, key=place_in_day):
        fleet.apply(entry)
        yield entry, fleet[entry.tail].copy()


def natural(name: str) -> tuple[str, str]:
    """Return a sort key that puts "9 Squadron" before "10 Squadron"."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(20), name), name
