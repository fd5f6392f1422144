"""Missions, reserves and the aircraft that are deployed, in the periods of tonight's instance."""

import math
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date
from itertools import takewhile

from planner.calendar.periods import Period
from planner.ledger.entries import MissionOrder
from planner.ledger.missions import capability_key, days_of, hours_in, why_unsuited
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.consistency import MAX_PERIODS
from planner.model.instance import Aircraft, Instance, Mission, Pin, Reserve, Served
from planner.snapshot.rest_of_period import days_fit, days_up
from planner.snapshot.visits import bank
from planner.units import SECONDS_PER_TENTH, Tenths


def with_deployments(instance: Instance, state: WingState, rules: WingRules) -> Instance:
    """Add them to an instance. An aircraft that is deployed now is pinned to its mission."""
    instance = replace(instance, overdue_hours=rules.overdue_hours)
    periods = [state.period + offset for offset in range(instance.periods)]
    orders = [o for o in state.missions.values() if o.aircraft and o.day <= periods[-1].last_day]
    if not (orders or rules.reserves):
        return instance
    names = _Names(state)
    instance = replace(
        instance,
        missions=tuple(_mission(order, periods, state, names) for order in orders),
        reserves=tuple(
            Reserve(
                each.name,
                (each.hours,) * len(periods),
                names.capabilities(each.needs),
                names.squadrons(each.squadrons),
            )
            for each in rules.reserves
        ),
    )
    squadrons, pins = [], list(instance.pins)
    for squadron in instance.squadrons:
        fleet = []
        for aircraft in squadron.aircraft:
            own = frozenset(names.capabilities(state.aircraft[aircraft.tail].capabilities))
            tasked = _TaskedAircraft(replace(aircraft, capabilities=own), instance, state, rules)
            held = tasked.held_periods()
            fleet.append(tasked.planned(held))
            pins += [pin for pin in tasked.pins_for(held) if pin not in instance.pins]
        squadrons.append(replace(squadron, aircraft=tuple(fleet)))
    return replace(instance, squadrons=tuple(squadrons), pins=tuple(pins))


def with_stay_that_fits(mission: Mission) -> Mission:
    """Cut a mission's least stay to its length, so that a short one can still get tails."""
    length = mission.last - mission.first + 1
    return replace(mission, least_periods=min(mission.least_periods, length))


def served_so_far(mission: Mission, owed: int) -> Served | None:
    """What to give an aircraft whose least stay asks for so many more periods."""
    periods = mission.least_periods - owed
    return Served(mission.name, periods) if periods > 0 else None


class _Names:
    """The solver compares names exactly, and knows only the squadrons that have aircraft."""

    def __init__(self, state: WingState) -> None:
        self._squadrons = state.squadrons.keys()
        had = sorted({name for each in state.aircraft.values() for name in each.capabilities})
        self._spellings = {capability_key(name): name for name in had}

    def capabilities(self, names: Iterable[str]) -> tuple[str, ...]:
        return tuple(self._spellings.get(capability_key(name), name) for name in names)

    def squadrons(self, names: Sequence[str]) -> tuple[str, ...] | None:
        return tuple(name for name in names if name in self._squadrons) if names else None


def _mission(
    order: MissionOrder, periods: Sequence[Period], state: WingState, names: _Names
) -> Mission:
    """Describe a mission by periods, with its hours for those that it covers only a part of."""

    def number_of(day: date) -> int:
        return Period.holding(day, state.period.length).since(state.period) + 1

    parts = {n: hours_in(order, period, state.day) for n, period in enumerate(periods, 1)}
    first = max(1, number_of(order.day))
    last = number_of(order.last_day) if order.last_day else MAX_PERIODS
    hours = parts[first] if first == last else max(1, round(order.duration / SECONDS_PER_TENTH))
    mission = Mission(
        order.mission,
        first=first,
        last=last,
        aircraft=order.aircraft,
        hours=hours,
        least_periods=order.least_periods,
        needs=names.capabilities(order.needs.splitlines()),
        squadrons=names.squadrons(order.squadrons.splitlines()),
        period_hours={number: part for number, part in parts.items() if part not in (0, hours)},
    )
    return with_stay_that_fits(mission)


class _TaskedAircraft:
    """One aircraft against the missions that it suits."""

    def __init__(
        self, aircraft: Aircraft, instance: Instance, state: WingState, rules: WingRules
    ) -> None:
        self._aircraft, self._now = aircraft, state.aircraft[aircraft.tail]
        self._instance, self._state, self._rules = instance, state, rules
        self._suited: Mapping[str, Mission] = {
            mission.name: mission
            for mission in instance.missions
            if not why_unsuited(self._now, state.missions[mission.name])
        }
        self._pins = [pin for pin in instance.pins if pin.tail == aircraft.tail]
        mission = self._suited.get(self._now.mission or "")
        is_out = mission and mission.first == 1 and not self._now.is_presumed_home
        self._serving = mission if is_out else None

    def held_periods(self) -> list[int]:
        """The present one, and any up to a last day on record, as far as it can fly them."""
        if not (self._serving and self._now.deployment):
            return []
        last_day = self._now.deployment.last_day or self._state.day
        last = self._rules.period_of(last_day).since(self._state.period) + 1
        return list(takewhile(lambda number: number <= last, self._flyable(self._serving)))

    def pins_for(self, held: Sequence[int]) -> list[Pin]:
        """Pin the aircraft to the mission that it is on, in these periods."""
        return [Pin(self._aircraft.tail, number, mission=self._now.mission) for number in held]

    def planned(self, held: Sequence[int]) -> Aircraft:
        """Return the aircraft with the periods in which it stays home, and its present tour."""
        aircraft = self._aircraft
        bound = {pin.period: pin.mission for pin in (*self._pins, *self.pins_for(held))}
        hour_limits = dict(aircraft.hour_limits)
        home_limits: dict[int, Tenths] = {}
        stays_home: set[int] = set()
        for number in range(1, self._instance.periods + 1):
            missions = [m for m in self._suited.values() if m.first <= number <= m.last]
            own = [mission for mission in missions if mission.name == bound.get(number)]
            if not missions or number in aircraft.down:
                continue
            if not all(self._is_fit(each, number, is_bound=bool(own)) for each in own or missions):
                stays_home.add(number)
            elif any(m.hours_in(number) > hour_limits.get(number, math.inf) for m in missions):
                # That limit is a share of the most at home, which does not bind a mission.
                limit = hour_limits.pop(number)
                home_limits |= {} if own else {number: limit}
        return replace(
            aircraft,
            hour_limits=hour_limits,
            home_limits=home_limits,
            stays_home=frozenset(stays_home),
            mission=self._served() if held else None,
        )

    def _served(self) -> Served | None:
        """Return how long it has served its mission, where its least stay still binds it."""
        mission, deployment = self._serving, self._now.deployment
        assert mission and deployment
        served = self._state.period.since(self._rules.period_of(deployment.day))
        owed = min(self._state.missions[mission.name].least_periods - served, mission.last)
        # It is out already, so a least stay that it cannot finish must not rule out the first part.
        if len(flyable := list(self._flyable(mission))) < min(owed, self._instance.periods):
            owed = len(flyable)
        return served_so_far(mission, owed)

    def _flyable(self, mission: Mission) -> Iterator[int]:
        """The periods in a row from now in which it can serve, short of its very last hours."""
        left = bank(self._now, self._rules.programme, self._state.day) // SECONDS_PER_TENTH
        left = min(left, self._aircraft.residual_hours - max(1, self._rules.min_residual_hours))
        for number in range(1, min(mission.last, self._instance.periods) + 1):
            left -= mission.hours_in(number)
            if left < 0 or not self._is_fit(mission, number, is_bound=True):
                return
            if any(self._is_in_the_way(pin, mission, number) for pin in self._pins):
                return
            yield number
            if any(0 < (limit or 0) <= number for limit in self._due_periods()):
                return

    def _due_periods(self) -> list[int | None]:
        visits = self._aircraft.visits.values()
        return [self._aircraft.due_period, *(limit.due_period for limit in visits)]

    @staticmethod
    def _is_in_the_way(pin: Pin, mission: Mission, number: int) -> bool:
        """Say whether a pin keeps the aircraft off a mission in the period with this number."""
        if pin.is_departure:
            return pin.period < number
        return pin.period == number and pin.mission != mission.name

    def _is_fit(self, mission: Mission, number: int, *, is_bound: bool) -> bool:
        """Whether it can be there on all the mission's days of a period.

        One that is there already, or pinned there, may sit out a downtime that leaves it the days
        for its hours.
        """
        state, period = self._state, self._state.period + (number - 1)
        days = days_of(state.missions[mission.name], period, state.day)
        fit = days_fit(self._now, days, period, state, self._rules)
        if len(fit) == len(days):
            return True
        is_only_down = len(fit) == len(days_up(self._aircraft.tail, days, state))
        has_time = len(fit) * self._rules.max_hours_per_day >= mission.hours_in(number)
        return is_bound and is_only_down and has_time and number not in self._aircraft.down
