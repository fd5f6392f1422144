"""An instance as the future of a simulation: as long as needed, and seen from any period."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import count
from typing import TypeVar

from planner.model.arrays import NO_LIMIT
from planner.model.checks import LIFE
from planner.model.instance import (
    Aircraft,
    Instance,
    PlannedVisit,
    Published,
    PublishedAircraft,
    Served,
    VisitLimit,
)
from planner.model.plan import Plan
from planner.model.schedule import State
from planner.snapshot.missions import served_so_far, with_stay_that_fits
from planner.units import Tenths

T = TypeVar("T")


def extended(instance: Instance, periods: int, cycle: int) -> Instance:
    """Lengthen an instance to this many periods, by repeating its last `cycle` periods.

    A mission keeps its own periods, and does not come round again.
    """
    known = instance.periods

    def longer(figures: Sequence[T]) -> tuple[T, ...]:
        later = (figures[known - cycle + t % cycle] for t in range(periods - known))
        return (*figures, *later)

    def still_down(aircraft: Aircraft) -> Aircraft:
        later = range(known + 1, periods + 2) if known + 1 in aircraft.down else ()
        return replace(aircraft, down=aircraft.down.union(later))

    return replace(
        instance,
        docks=longer(instance.docks),
        station_hours=longer(instance.station_hours),
        squadrons=tuple(
            replace(
                squadron,
                required_hours=longer(squadron.required_hours),
                aircraft=tuple(map(still_down, squadron.aircraft)),
            )
            for squadron in instance.squadrons
        ),
        stations=tuple(
            replace(each, docks=longer(each.docks), hours=each.hours and longer(each.hours))
            for each in instance.stations
        ),
        reserves=tuple(replace(each, hours=longer(each.hours)) for each in instance.reserves),
        period_names=(),
    )


def seen_from(
    future: Instance, done: int, horizon: int, state: State, stays: Mapping[str, Served]
) -> Instance:
    """The instance that is left after `done` periods, from this state and, by tail, these stays."""
    ahead = slice(done, done + horizon)
    indexes = count()

    def limits(given: Mapping[int, Tenths]) -> dict[int, Tenths]:
        return {period - done: x for period, x in given.items() if 0 < period - done <= horizon}

    missions = {
        each.name: with_stay_that_fits(
            replace(
                each,
                first=max(1, each.first - done),
                last=each.last - done,
                period_hours=limits(each.period_hours),
            )
        )
        for each in future.missions
        if each.last > done and each.first <= done + horizon
    }
    least_stays = {each.name: each.least_periods for each in future.missions}

    def served(tail: str) -> Served | None:
        stay = stays.get(tail)
        if stay is None or stay.name not in missions or not stay.periods:
            return None
        mission = missions[stay.name]
        owed = least_stays[stay.name] - stay.periods
        # With its stay cut to what is left of the mission, a period served is all that holds it.
        return served_so_far(mission, min(owed, mission.least_periods - 1))

    def now(aircraft: Aircraft) -> Aircraft:
        index = next(indexes)
        hours, work = int(state.hours[index]), int(state.work[index])
        moved = Aircraft(
            aircraft.tail,
            # One that reached zero as it left for a visit comes back with a whole interval.
            hours if hours or work else 1,
            work,
            limits(aircraft.hour_limits),
            limits(aircraft.work_limits),
            frozenset(p - done for p in aircraft.down if 0 < p - done <= horizon + 1),
            _limit(state.periods_left[index]) if hours else None,
            0 if done else aircraft.flown_hours,
            capabilities=aircraft.capabilities,
            mission=served(aircraft.tail),
            home_limits=limits(aircraft.home_limits),
            stays_home=frozenset(p - done for p in aircraft.stays_home if 0 < p - done <= horizon),
        )
        return _in_programme(moved, aircraft, future, state, index)

    pins = (replace(pin, period=pin.period - done) for pin in future.pins)
    return replace(
        future,
        docks=future.docks[ahead],
        station_hours=future.station_hours[ahead],
        stations=tuple(
            replace(s, docks=s.docks[ahead], hours=s.hours[ahead]) for s in future.stations
        ),
        squadrons=tuple(
            replace(
                s,
                required_hours=s.required_hours[ahead],
                aircraft=tuple(map(now, s.aircraft)),
                hour_limits=limits(s.hour_limits),
            )
            for s in future.squadrons
        ),
        pins=tuple(pin for pin in pins if 0 < pin.period <= horizon),
        rolling=True,
        missions=tuple(missions.values()),
        reserves=tuple(replace(each, hours=each.hours[ahead]) for each in future.reserves),
    )


def stays_after(
    stays: Mapping[str, Served], plan: Plan, future: Instance, done: int
) -> dict[str, Served]:
    """By tail: how long it has served, once the plan made after `done` periods has flown one."""
    to_come = {mission.name for mission in future.missions if mission.first > done + 1}
    after = {tail: stay for tail, stay in stays.items() if stay.name in to_come}
    for row in plan.aircraft:
        if name := row.mission_in(1):
            before = stays.get(row.tail)
            after[row.tail] = Served(
                name, 1 + (before.periods if before and before.name == name else 0)
            )
    return after


def _in_programme(
    moved: Aircraft, first: Aircraft, future: Instance, state: State, index: int
) -> Aircraft:
    visits = {
        visit.name: VisitLimit(
            _limit(state.hours_to[check, index]),
            _limit(state.periods_to[check, index]),
            int(state.periods_away[index]) if state.place[index] == check else 0,
        )
        for check, visit in enumerate(future.visits, 1)
        if visit.name in first.visits
    }
    phase, life = int(state.phase[index]) + 1, _limit(state.hours_to[LIFE, index])
    return replace(moved, phase=phase, life_hours=life, visits=visits)


def _limit(left: int) -> int | None:
    return max(0, int(left)) if left < NO_LIMIT // 2 else None


def one_period_on(plan: Plan, min_gain: float) -> Published:
    """A plan without its first period, as the next replan holds on to it."""

    def later(periods: Sequence[int]) -> tuple[int, ...]:
        return tuple(period - 1 for period in periods if period > 1)

    aircraft = {
        row.tail: PublishedAircraft(
            later(row.entries),
            later(row.exits),
            row.flown[1:],
            tuple(PlannedVisit(name, period - 1) for name, period in row.visits if period > 1),
            row.missions[1:],
        )
        for row in plan.aircraft
    }
    return Published(len(plan.aircraft[0].flown) - 1, aircraft, min_gain)
