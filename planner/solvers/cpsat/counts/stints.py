"""Stints: an aircraft's spell of flying, from its exit until it enters again or passes its date.

Aircraft that exit together are alike, so it is enough to count how many of them stop in each later
period. That tells which date each exit sets, and whose downtime falls in whose stint, with no
variables for any one aircraft's hours.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar, LinearExpr

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class Stint:
    """This is the stint of one aircraft that starts with hours, or of all that exit together."""

    # That one aircraft, or None.
    aircraft: int | None
    count: Amount
    hours: Tenths
    # The first period that it may fly in, and the last, which may lie beyond the horizon.
    first: int
    due: int
    # The most that each can have flown at the start of each period, and after the last.
    reach: Ints
    # By period: how many stop as it ends. Before the date, those that stop enter.
    ends: dict[int, IntVar]


def first_stint(model: CpModel, fleet: Fleet, aircraft: int) -> Stint:
    """Add the stint of an aircraft that starts with hours.

    One that is past its date stops with the first period, and flies nothing.
    """
    left = int(fleet.start.periods_left[aircraft])
    caps = _caps(fleet, [aircraft]) * (np.arange(fleet.periods) < left)
    hours, reach = int(fleet.start.hours[aircraft]), np.cumsum([0, *caps])
    stint = Stint(aircraft, 1, hours, 0, max(0, left - 1), reach, {})
    return _with_ends(model, fleet, stint, aircraft, most=1)


def later_stint(model: CpModel, fleet: Fleet, members: list[int], t: int, exits: Amount) -> Stint:
    """Add the stint of those members that exit as period `t` ends."""
    any_one, periods = members[0], np.arange(fleet.periods)
    due = t + int(fleet.calendar[any_one])
    reach = np.cumsum([0, *_caps(fleet, members) * (t < periods) * (periods <= due)])
    stint = Stint(None, exits, int(fleet.interval[any_one]), t + 1, due, reach, {})
    return _with_ends(model, fleet, stint, any_one, most=len(members))


def _caps(fleet: Fleet, members: list[int]) -> Ints:
    """Return the most that any one of these aircraft flies in each period."""
    most = fleet.most[:, fleet.squadron[members[0]]]
    caps: Ints = np.minimum(fleet.flight_cap[:, members].max(axis=1), most)
    return caps


def _with_ends(model: CpModel, fleet: Fleet, stint: Stint, any_one: int, most: int) -> Stint:
    """Add to a stint a count for each period in which it can end.

    That is at its date, or once it can have flown all but the hours that it may give up. It keeps
    the least residual until then, so it cannot fly out while it is down.
    """
    forgiven, caps = int(fleet.early_hours[any_one]), np.diff(stint.reach)
    owed, owed_last = stint.hours - forgiven, min(stint.hours, fleet.min_hours) - forgiven
    for t in range(stint.first, min(stint.due + 1, fleet.periods)):
        if t == stint.due or (stint.reach[t + 1] >= owed and caps[t] >= owed_last):
            stint.ends[t] = model.new_int_var(0, most, f"ends[{any_one},{stint.first},{t}]")
    if stint.due < fleet.periods:
        model.add(total(stint.ends.values()) == stint.count)
    elif stint.ends:
        model.add(total(stint.ends.values()) <= stint.count)
    return stint


class Endings:
    """This lists every way for some stints to end. Arrays run over those ways."""

    def __init__(self, fleet: Fleet, stints: Sequence[Stint], forgiven: Tenths) -> None:
        each = [(stint, t) for stint in stints for t in stint.ends]
        self._counts = [stint.ends[t] for stint, t in each]
        self.period = np.array([t for _, t in each], np.int64)
        self.first = np.array([stint.first for stint, _ in each], np.int64)
        self.hours = np.array([stint.hours for stint, _ in each], np.int64)
        self.is_early: Flags = np.array([t < stint.due for stint, t in each], bool)
        # What it must have flown by then.
        self.owed: Ints = np.maximum(0, self.hours - forgiven) * self.is_early
        reach = np.array([stint.reach for stint, _ in each], np.int64)
        self._reach = reach.reshape(-1, fleet.periods + 1)
        self._whole_reach = self._reach[np.arange(len(each)), self.period + 1]

    def can_fly_after(self, t: int) -> Ints:
        """Return what each way's stint can fly from the end of period `t` until it ends."""
        hours: Ints = np.maximum(0, self._whole_reach - self._reach[:, t + 1])
        return hours

    def haste(self) -> Amount:
        """Sum, over each period of each stint, the squared share of its cap that it owes, in %."""
        share = self.owed / np.maximum(1, self._whole_reach)
        return self.total((100 * (self.period + 1 - self.first) * share**2).astype(np.int64))

    def total(self, amounts: Ints | Flags) -> Amount:
        """Sum each way's amount over every aircraft whose stint ends in that way."""
        ways = np.flatnonzero(amounts).tolist()
        return LinearExpr.weighted_sum(
            [self._counts[way] for way in ways], amounts[ways].astype(np.int64).tolist()
        )
