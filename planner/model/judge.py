"""The one judge: it replays a schedule against the rules, and scores it."""

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from planner.model.arrays import AT_HOME, NO_VISIT, UNPINNED, Flags, Ints
from planner.model.cover import Cover
from planner.model.fleet import Fleet
from planner.model.objective import Measures, objective
from planner.model.rules import BUILT_IN, FURTHER
from planner.model.rules.replay import Replay
from planner.model.schedule import Schedule, State
from planner.model.unflown import Unflown
from planner.units import Tenths

Rank: TypeAlias = tuple[int, int, int, float]


class RuleError(Exception):
    """A method broke a rule. That is a bug, and its plan goes no further."""


class FurtherRuleError(RuleError):
    """A plan breaks only a rule that the methods do not have built in. They must try another."""


@dataclass(frozen=True, slots=True)
class Verdict:
    """A verdict is a schedule that obeys the rules, and what comes of it."""

    schedule: Schedule
    # At the start of each period, and after the last.
    states: State
    # By period and aircraft.
    entries: Flags
    exits: Flags
    # By period and squadron.
    short: Ints
    dip: Ints
    available: Ints
    bank: Ints
    measures: Measures
    objective: float
    broken_pins: int
    # None without deployments.
    cover: Cover | None = None

    @property
    def departures(self) -> Flags:
        """Flag, by period and aircraft, each going in for a phase check or a visit."""
        departs: Flags = self.entries | (self.schedule.leaves_for != NO_VISIT)
        return departs

    def has_no_free_dock(self, fleet: Fleet, t: int, station: int) -> bool:
        """Say whether all of a station's docks are taken as period `t` ends."""
        inside = fleet.docked_in(self.states[t + 1]) == station
        return bool(inside.sum() >= fleet.all_docks[t, station])

    def departures_by_check(self, fleet: Fleet) -> Flags:
        """Flag each going in by period, aircraft and check: the phase check, then each visit."""
        visits = self.schedule.leaves_for[..., None] == np.arange(len(fleet.instance.visits))
        return np.dstack([self.entries, visits])

    @property
    def shortfall(self) -> Tenths:
        """Sum the shortfall of all causes: flying, missions, reserves and overdue aircraft."""
        return int(self.short.sum()) + (sum(self.cover.by_cause.values()) if self.cover else 0)

    @property
    def unflown(self) -> Unflown:
        """Return the plan's shortfall and its dip."""
        return Unflown(self.shortfall, int(self.dip.sum()))

    @property
    def rank(self) -> Rank:
        """Return a key by which a better plan is higher: pins, shortfall, dip and then score."""
        shortfall, dip = self.unflown
        return -self.broken_pins, -shortfall, -dip, self.objective


def apply_rules(replay: Replay) -> None:
    """Raise RuleError, with the period and the fault, for the first rule that is broken."""
    for rules, error in ((BUILT_IN, RuleError), (FURTHER, FurtherRuleError)):
        for rule in rules:
            for t, fault in rule(replay):
                raise error(f"{replay.fleet.period_name(t)}: {fault}")


def unless_refused(fleet: Fleet, schedule: Schedule) -> Verdict | None:
    """Judge a schedule, but return None if it breaks one of the further rules."""
    try:
        return judge(fleet, schedule)
    except FurtherRuleError:
        return None


def judge(fleet: Fleet, schedule: Schedule) -> Verdict:
    """Replay and score a schedule. Raise RuleError unless every rule holds in every period."""
    if schedule.flown.shape != (fleet.periods, fleet.size):
        raise RuleError("the plan does not cover each aircraft in each period")
    states = fleet.replay(schedule)
    after = states[1:]
    replay = Replay(fleet, states[:-1], schedule, after)
    apply_rules(replay)

    grounded, banks = states.work > 0, after.bank
    entries = grounded[1:] & ~grounded[:-1]
    available = fleet.by_squadron((banks > 0) & ~fleet.down_next)
    bank = fleet.by_squadron(banks)
    measures = Measures(
        int(available.sum(axis=1).min()),
        int(bank.sum(axis=1).min()),
        int(available.min()),
        int(bank.min()),
    )
    off_pin = (fleet.pinned_hours != UNPINNED) & (fleet.pinned_hours != schedule.flown)
    off_pin |= np.where(entries, fleet.barred_entry, fleet.pinned_entry)
    for visit in range(len(fleet.instance.visits)):
        leaves = schedule.leaves_for == visit
        off_pin |= np.where(leaves, fleet.barred_visit[..., visit], fleet.pinned_visit[..., visit])
    cover = None
    if fleet.deployments:
        off_pin |= (fleet.pinned_mission != AT_HOME) & (fleet.pinned_mission != schedule.serves)
        cover = Cover.of(fleet, fleet.deployments, replay.before, schedule)
    flown = fleet.by_squadron(schedule.flown_at_home)
    return Verdict(
        schedule=schedule,
        states=states,
        entries=entries,
        exits=grounded[:-1] & ~grounded[1:],
        short=np.maximum(0, fleet.least - flown),
        dip=np.maximum(0, fleet.full - np.maximum(flown, fleet.least)),
        available=available,
        bank=bank,
        measures=measures,
        objective=objective(fleet.instance, measures),
        broken_pins=int(off_pin.sum()),
        cover=cover,
    )
