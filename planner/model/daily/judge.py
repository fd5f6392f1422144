"""The one judge of plans by days: it replays a plan against the rules, and scores it."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.daily import rules
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.problem import DayPin, HoursPin, StayPin
from planner.model.daily.replay import DayPlan, DayReplay
from planner.model.judge import RuleError
from planner.model.objective import Measures
from planner.model.unflown import Unflown
from planner.units import Tenths


def judge_days(fleet: DayFleet, plan: DayPlan) -> "DayVerdict":
    """Replay a plan from today. Raises RuleError unless every rule holds on every day."""
    replay, starts = DayReplay(fleet), defaultdict(list)
    for day, aircraft, check in plan.starts:
        starts[day].append((aircraft, check))

    def refuse(day: int, fault: str) -> None:
        raise RuleError(f"{fleet.horizon.date_of(day)}: {fault}")

    for day in range(fleet.days + 1):
        for aircraft, check in starts[day]:
            if reason := rules.obstacle(replay, aircraft, check):
                refuse(day, f"{fleet.tails[aircraft]} may not go in: {reason}")
            replay.start(aircraft, check)
        if day < fleet.days:
            for fault in rules.faults_today(replay, plan.flown[day], plan.serves[day]):
                refuse(day, fault)
            replay.end_day(plan.flown[day], plan.serves[day])
    for rule in rules.PLAN_RULES:
        for day, fault in rule(replay):
            refuse(day, fault)
    return DayVerdict(replay)


def unit_values(fleet: DayFleet) -> tuple[float, float, float, float]:
    """What one aircraft or one tenth of each of the four measures adds to the objective."""
    w1, w2, w3, w4 = fleet.problem.weights
    aircraft, squadrons = fleet.problem.interval_hours / 20, len(fleet.problem.squadrons)
    return aircraft * w1, w2 / 10, squadrons * aircraft * w3, squadrons * w4 / 10


def objective_of(fleet: DayFleet, measures: Measures) -> float:
    """Weigh the four measures of the worst periods into the plan's score."""
    values = zip(unit_values(fleet), measures, strict=True)
    return round(sum(value * measure for value, measure in values), 6)


class DayVerdict:
    """What comes of a replay, over the periods that it has lived through."""

    def __init__(self, replay: DayReplay) -> None:
        self.replay, self.fleet = replay, replay.fleet
        fleet, horizon = replay.fleet, replay.fleet.horizon
        self.periods = periods = int(np.searchsorted(horizon.edges, replay.day))
        # By period and aircraft.
        self.flown: Ints = horizon.by_period(replay.flown)[:periods]
        self.at_home: Ints = horizon.by_period(replay.flown * (replay.serves == AT_HOME))[:periods]
        # By period and squadron: hours below its band, and from there up to its requirement.
        flown, least = fleet.by_squadron(self.at_home), fleet.least[:periods]
        self.short: Ints = np.maximum(0, least - flown)
        self.dip: Ints = np.maximum(0, fleet.full[:periods] - np.maximum(flown, least))
        # By period and squadron, as that period ends.
        banks, ends = replay.last_banks[:periods], horizon.edges[1 : periods + 1]
        self.available: Ints = fleet.by_squadron((banks > fleet.spent) & ~fleet.down[ends])
        self.bank: Ints = fleet.by_squadron(banks)
        # By day and mission, in aircraft. One that sits out a downtime there does not count.
        on_duty = np.where(fleet.down[:-1], AT_HOME, replay.serves)[..., None]
        self.serving: Ints = (on_duty == np.arange(fleet.wanted.shape[1])).sum(axis=1)
        self.missing: Ints = np.maximum(0, fleet.wanted - self.serving)
        self.missing[replay.day :] = 0
        # By period and reserve. An aircraft in a dock gives a whole interval.
        is_inside = replay.docked[ends] & (banks == 0)
        self.held: Ints = np.where(is_inside, fleet.interval[:, PHASE_CHECK], banks) @ fleet.holds
        self.lacking: Ints = np.maximum(0, fleet.reserve_hours - self.held)
        # By day and aircraft: it is past a date, in no dock, and has life left to wait for.
        has_life = fleet.life - replay.flown.sum(axis=0) > fleet.spent
        self.overdue: Flags = (replay.past_due & ~replay.docked)[:-1] & has_life

    @cached_property
    def mission_shortfall(self) -> Ints:
        """By period and mission: the hours that its missing aircraft would have flown."""
        fleet = self.fleet
        hours = fleet.horizon.by_period(self.missing * fleet.mission_hours)
        short: Ints = np.maximum(hours, fleet.horizon.by_period(self.missing) > 0)
        return short

    @cached_property
    def uncovered(self) -> dict[str, Tenths]:
        """The parts of the shortfall that are not the squadrons' flying."""
        horizon = self.fleet.horizon
        periods_overdue = (horizon.by_period(self.overdue).sum(axis=1) / horizon.days_in).sum()
        return {
            "missions": int(self.mission_shortfall.sum()),
            "reserves": int(self.lacking.sum()),
            "overdue": round(periods_overdue * self.fleet.problem.overdue_hours),
        }

    @property
    def unflown(self) -> Unflown:
        """The plan's shortfall of every cause, and its dip."""
        return Unflown(int(self.short.sum()) + sum(self.uncovered.values()), int(self.dip.sum()))

    @property
    def left_to_fly(self) -> Ints:
        """By period and squadron: what it leaves of its whole requirement."""
        flown = self.fleet.by_squadron(self.at_home)
        left: Ints = np.maximum(0, self.fleet.required[: self.periods] - flown)
        return left

    @property
    def measures(self) -> Measures:
        """The fewest aircraft available and the lowest bank, in the wing and in any squadron."""
        available, bank = self.available, self.bank
        lows = available.sum(axis=1), bank.sum(axis=1), available, bank
        return Measures(*(int(each.min()) for each in lows))

    @property
    def objective(self) -> float:
        """The plan's score."""
        return objective_of(self.fleet, self.measures)

    @cached_property
    def broken_pins(self) -> list[DayPin]:
        """The pins that the plan has failed to keep so far."""
        return [pin for pin in self.fleet.problem.pins if self._is_broken(pin)]

    @property
    def faults(self) -> tuple[int, int, int, int]:
        """What no score makes up for, gravest first: pins, shortfall, dip and days past a date."""
        return len(self.broken_pins), *self.unflown, int(self.overdue.sum())

    def _is_broken(self, pin: DayPin) -> bool:
        """Say whether a pin's time has come in the replay, and the plan has not kept it."""
        fleet, replay, aircraft = self.fleet, self.replay, self.fleet.index[pin.tail]
        if isinstance(pin, HoursPin):
            is_lived = pin.period <= self.periods
            return is_lived and int(self.flown[pin.period - 1, aircraft]) != pin.hours
        if isinstance(pin, StayPin):
            day = fleet.horizon.start_number(pin.day)
            is_lived = day < replay.day or replay.day == fleet.days
            start = day, aircraft, fleet.check_names.index(pin.check)
            return is_lived and start not in replay.plan.starts
        days, mission = fleet.horizon.span(pin.first, pin.last), fleet.mission_index[pin.mission]
        is_wanted = fleet.wanted[: replay.day][days, mission] > 0
        return bool((replay.serves[: replay.day][days, aircraft] != mission)[is_wanted].any())
