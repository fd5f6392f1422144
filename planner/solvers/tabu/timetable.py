"""From an order of checks to their dates, at a station that is kept busy."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from planner.model.arrays import Ints
from planner.model.bound import most_exits
from planner.model.fleet import Fleet
from planner.model.station import least_work_first
from planner.solvers.tails.rotation import Moves


@dataclass(frozen=True, slots=True)
class Timetable:
    """This dates checks, by order and check. What is past the horizon has the period after it."""

    squadron: Ints
    entry: Ints
    exit: Ints

    def __getitem__(self, orders: Ints) -> "Timetable":
        return Timetable(self.squadron[orders], self.entry[orders], self.exit[orders])

    def dates(self, squadron: int, periods: int) -> tuple[Ints, Ints]:
        """Return a squadron's entries and its exits in each order, both rising."""
        own = self.squadron == squadron
        most = int(own.sum(axis=1).max())
        entries, exits = (np.sort(np.where(own, when, periods)) for when in (self.entry, self.exit))
        return entries[:, :most], exits[:, :most]

    def moves(self, fleet: Fleet) -> list[Moves]:
        """Count each squadron's entries and exits by period, in the first order."""

        def counts(when: Ints) -> list[int]:
            return [int(n) for n in np.bincount(when[0], minlength=fleet.periods)[: fleet.periods]]

        return [
            Moves(list(fleet.members(squadron)), *map(counts, self.dates(squadron, fleet.periods)))
            for squadron in range(fleet.squadrons)
        ]


class CheckOrders:
    """An order names each check by an aircraft.

    That is the aircraft itself if it is grounded at the start. If not, it stands for whichever of
    its squadron is next.
    """

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        self.begun = fleet.start.work > 0
        self._work = np.where(self.begun, fleet.start.work, fleet.check_work)
        hours = fleet.start.hours
        self._by_hours = [a for a in np.argsort(hours, kind="stable").tolist() if hours[a]]

    @cached_property
    def first_order(self) -> Ints:
        """Order the checks by the least work, and then by the fewest hours, round and round."""
        grounded = least_work_first(self.fleet.start.work)
        later = np.resize(self._by_hours, int(most_exits(self.fleet)[-1]))
        return np.concatenate([grounded, later]).astype(np.int64)

    def timetable(self, orders: Ints) -> Timetable:
        """Date each order's checks. Each enters as late as keeps the station busy."""
        fleet, never = self.fleet, self.fleet.periods
        left, inside = self._work[orders], self.begun[orders]
        soonest = self._soonest_entries(orders)
        entry, exit = np.full((2, *orders.shape), never)
        for t, hours in enumerate(fleet.station_hours.tolist()):
            wanted = np.minimum(left, fleet.work_cap[t, orders])
            if t:
                waiting = ~inside & (soonest < t)
                called = waiting & (_ahead(wanted * (inside | waiting)) < hours)
                free = fleet.docks[t - 1] - np.count_nonzero(left * inside, axis=1, keepdims=True)
                called &= _ahead(called) < free
                entry[called] = t - 1
                inside = inside | called
            left = left - np.clip(hours - _ahead(wanted * inside), 0, wanted * inside)
            exit[(left == 0) & (exit == never)] = t
        return Timetable(fleet.squadron[orders], np.where(exit < never, entry, never), exit)

    def _soonest_entries(self, orders: Ints) -> Ints:
        """Find when each check's aircraft can be flown out, for those that start with hours."""
        fleet, soonest = self.fleet, np.zeros_like(orders)
        for squadron in range(fleet.squadrons):
            own = [a for a in self._by_hours if fleet.squadron[a] == squadron]
            hours = fleet.start.hours[own]
            alone = (np.cumsum(fleet.flight_cap[:, own], axis=0) < hours).sum(axis=0)
            together = np.searchsorted(np.cumsum(fleet.most[:, squadron]), np.cumsum(hours))
            by_turn = np.append(np.maximum(alone, together), 0)
            theirs = (fleet.squadron[orders] == squadron) & ~self.begun[orders]
            soonest += theirs * by_turn[np.minimum(_ahead(theirs), len(own))]
        return soonest


def _ahead(amounts: np.ndarray) -> Ints:
    """Sum, for each check, the amounts of those before it."""
    before: Ints = np.cumsum(amounts, axis=1) - amounts
    return before
