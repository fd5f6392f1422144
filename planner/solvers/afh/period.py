"""One period of AFH1 or AFH2: work, then entries, then flying."""

import heapq
import math
from collections.abc import Iterable, Iterator
from enum import IntEnum
from typing import Literal, TypeAlias

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.model.schedule import Schedule, State
from planner.model.station import least_work_first, work_in_every_station
from planner.solvers.afh.further_rules import Allowance
from planner.solvers.afh.lookahead import Lookahead, docks_taken
from planner.solvers.afh.sweep import order_within, sweep
from planner.solvers.afh.visits import with_visits

Heuristic: TypeAlias = Literal["afh1", "afh2"]


class Revision(IntEnum):
    """A revision is how backtracking treats a squadron in a period."""

    # First call on the station, and its lowest aircraft is flown out as fast as it can be.
    HURRY = -1
    NONE = 0
    # No aircraft enters.
    HOLD = 1


class PeriodPlanner:
    """This makes the decisions of period `t`, in the paper's order."""

    def __init__(
        self,
        lookahead: Lookahead,
        heuristic: Heuristic,
        t: int,
        state: State,
        revisions: Ints,
        allowance: Allowance,
    ) -> None:
        self.fleet: Fleet = lookahead.fleet
        self.lookahead = lookahead
        self.by_squadron = heuristic == "afh1"
        self.t = t
        self.state = state
        self.revisions: list[int] = revisions.tolist()
        self.required: list[float] = lookahead.required[t].tolist()
        self.bank: list[int] = self.fleet.by_squadron(state.bank).tolist()
        floor, cap, may_enter = lookahead.pinned_flying(state, t)
        self.cap: Ints = np.minimum(cap, allowance.most_at_home)
        self.floor: Ints = np.minimum(floor, self.cap)
        self.may_depart, self.may_serve = allowance.may_depart.copy(), allowance.may_serve
        # One that a visit's limit or its life stops first cannot be flown out.
        self.may_enter = may_enter & self.may_depart & (state.bank == state.hours)
        self.lowest_first = order_within(self.fleet.squadron, state.hours)
        self.entering = np.zeros(self.fleet.size, bool)
        self.next_work = self.fleet.next_work(state)
        # By station: the docks that visits still hold as the period ends.
        self.on_visits = docks_taken(self.fleet, state, among=state.periods_away > 1)

    def decide(self) -> Schedule:
        """Make all of the period's decisions."""
        step = self._before_visits()
        return with_visits(self.lookahead, self.t, self.state, step, self.may_depart)

    def _before_visits(self) -> Schedule:
        """Decide the stations' work, then the entries, then the flying."""
        worked = self._work()
        work = self.state.work - worked
        exiting = (worked > 0) & (work == 0)
        sent_in = self._call_in(work)
        self._enter(work, exiting)
        return Schedule(self._fly(exiting), worked, sent_in)

    def _work(self) -> Ints:
        """Share the stations' hours among the grounded aircraft, in the heuristic's order."""
        fleet, state = self.fleet, self.state
        shortest = least_work_first(state.work)
        queue = self._by_priority(shortest) if self.by_squadron else shortest
        if not self.by_squadron and any(self.revisions):
            queue = sorted(shortest, key=lambda one: min(0, self.revisions[fleet.squadron[one]]))
        worked = self._work_through(queue)
        # Every entry so far was allowed on the promise of the least work first.
        return worked if self._docks_hold(state.work - worked) else self._work_through(shortest)

    def _work_through(self, queue: Iterable[int]) -> Ints:
        """Return each aircraft's work, if the stations serve them in this order."""
        return work_in_every_station(self.fleet, self.t, self.state.work, queue)

    def _docks_hold(self, work: Ints) -> bool:
        """Say whether rule 7 can hold from now on, with those that are entering and no others."""
        if min(self._free_docks(work)[1]) >= 0:
            return True
        worked = (self.state.work - work) * ~self.entering
        after = self.fleet.advance(self.state, Schedule(0 * work, worked, self.entering))
        return self.lookahead.docks_hold(self.t, after, reserve=bool(self.entering.any()))

    def _free_docks(self, work: Ints) -> tuple[list[int], list[int]]:
        """Count each station's free docks as the period ends, and those that stay free for good."""
        fleet, t = self.fleet, self.t
        taken = self.on_visits + np.bincount(fleet.station[work > 0], minlength=len(fleet.stations))
        free, lasting = fleet.all_docks[t] - taken, self.lookahead.lasting_docks[t] - taken
        return free.tolist(), lasting.tolist()

    def _by_priority(self, shortest: list[int]) -> Iterator[int]:
        """Yield again and again the least work in the squadron with the highest index."""
        fleet = self.fleet
        waiting: dict[int, list[int]] = {}
        for aircraft, squadron in zip(shortest, fleet.squadron[shortest].tolist(), strict=True):
            waiting.setdefault(squadron, []).append(aircraft)
        bank = list(self.bank)
        gain = fleet.interval * (self.state.work <= fleet.work_cap[self.t])

        def turn(squadron: int) -> tuple[int, float, int]:
            index = _index(self.required[squadron], bank[squadron])
            return min(0, self.revisions[squadron]), -index, squadron

        turns = sorted(map(turn, waiting))
        while turns:
            *_, squadron = heapq.heappop(turns)
            yield (aircraft := waiting[squadron].pop(0))
            bank[squadron] += int(gain[aircraft])
            if waiting[squadron]:
                heapq.heappush(turns, turn(squadron))

    def _call_in(self, work: Ints) -> Flags:
        """Give the first docks to those that a pin or a date calls in, and flag them."""
        fleet, state = self.fleet, self.state
        must_fly = np.maximum(self.floor, state.hours - fleet.can_give_up(state))
        called = self._called_in(work) & self.may_depart & (must_fly <= self.cap)
        spare = fleet.most[self.t].copy()
        for aircraft in sorted(np.flatnonzero(called).tolist(), key=self._urgency):
            squadron = fleet.squadron[aircraft]
            if must_fly[aircraft] <= spare[squadron] and self._admit(aircraft, work):
                self.floor[aircraft] = must_fly[aircraft]
                spare[squadron] -= must_fly[aircraft]
        self._drop_floors_above_tolerance()
        return self.entering.copy()

    def _called_in(self, work: Ints) -> Flags:
        """Flag the aircraft that should enter now, whatever hours they have left."""
        return self.lookahead.called_in(self.state, self.t, self.floor)

    def _urgency(self, aircraft: int) -> tuple[bool, int]:
        """Return a key that puts pinned entries first, and then the nearest dates."""
        return not self.fleet.pinned_entry[self.t, aircraft], self.state.periods_left[aircraft]

    def _drop_floors_above_tolerance(self) -> None:
        """Let pins give way where they ask for more than a squadron may fly."""
        above = self.fleet.by_squadron(self.floor) > self.fleet.most[self.t]
        self.floor[above[self.fleet.squadron] & ~self.entering] = 0

    def _admit(self, aircraft: int, work: Ints) -> bool:
        """Give an aircraft a dock if one is free for as long as it needs, and say if it was."""
        work[aircraft], self.entering[aircraft] = self.next_work[aircraft], True
        if self._docks_hold(work):
            return True
        work[aircraft], self.entering[aircraft] = 0, False
        return False

    def _enter(self, work: Ints, exiting: Flags) -> None:
        """Fill the free docks with aircraft that fly out their hours within their fair share."""
        fleet, hours = self.fleet, self.state.hours
        flying = (self.cap > 0) & ~self.entering
        candidates = self.lowest_first[(flying & self.may_enter)[self.lowest_first]]
        edges = np.searchsorted(fleet.squadron[candidates], np.arange(fleet.squadrons + 1))
        upcoming, last = edges[:-1].tolist(), edges[1:].tolist()
        sharing = fleet.by_squadron(flying).tolist()
        spare = (fleet.most[self.t] - fleet.by_squadron(self.floor)).tolist()
        required = list(self.required)
        bank = (self.bank + fleet.by_squadron(fleet.interval * exiting)).tolist()
        hurried = [revision == Revision.HURRY for revision in self.revisions]
        stations, (free, always_free) = fleet.station, self._free_docks(work)
        turns: list[tuple[bool, float, int]] = []

        def open_turn(squadron: int) -> None:
            if upcoming[squadron] < last[squadron] and self.revisions[squadron] != Revision.HOLD:
                rank = (
                    -_index(required[squadron], bank[squadron])
                    if self.by_squadron
                    else int(hours[candidates[upcoming[squadron]]])
                )
                heapq.heappush(turns, (not hurried[squadron], rank, squadron))

        for squadron in range(fleet.squadrons):
            open_turn(squadron)
        while turns and max(free) > 0:
            *_, squadron = heapq.heappop(turns)
            aircraft = candidates[upcoming[squadron]]
            left, station = int(hours[aircraft]), stations[aircraft]
            fair = hurried[squadron] or left * sharing[squadron] <= required[squadron]
            if not fair or free[station] <= 0 or left > min(self.cap[aircraft], spare[squadron]):
                continue
            if always_free[station] > 0:
                work[aircraft], self.entering[aircraft] = self.next_work[aircraft], True
            elif not self._admit(aircraft, work):
                continue
            self.floor[aircraft] = left
            free[station] -= 1
            always_free[station] -= 1
            required[squadron] -= left
            bank[squadron] -= left
            spare[squadron] -= left
            sharing[squadron] -= 1
            upcoming[squadron] += 1
            hurried[squadron] = False
            open_turn(squadron)

    def _fly(self, exiting: Flags) -> Ints:
        """Return each aircraft's hours: Sweep's, on top of those that entries and pins settle."""
        fleet, hours = self.fleet, self.state.hours
        keeps_minimum = np.clip(hours - fleet.min_hours, 0, self.cap)
        cap = np.where(self.entering, self.cap, keeps_minimum)
        floor = np.minimum(self.floor, cap)
        if Revision.HURRY in self.revisions:
            floor = self._hurry_lowest(floor, cap)
        settled = fleet.by_squadron(floor)
        target, scale = self._diagonal(exiting)
        return floor + sweep(
            fleet.edges,
            excess=(hours - floor) * scale[fleet.squadron] - target,
            scale=scale,
            cap=cap - floor,
            least=np.maximum(0, fleet.full[self.t] - settled),
            most=fleet.most[self.t] - settled,
        )

    def _hurry_lowest(self, floor: Ints, cap: Ints) -> Ints:
        """Raise the floor of each hurried squadron's lowest aircraft as far as it can fly."""
        fleet = self.fleet
        order = self.lowest_first[((cap > floor) & ~self.entering)[self.lowest_first]]
        squadrons, first = np.unique(fleet.squadron[order], return_index=True)
        hurried = np.array(self.revisions)[squadrons] == Revision.HURRY
        lowest, squadrons = order[first[hurried]], squadrons[hurried]
        spare = (fleet.most[self.t] - fleet.by_squadron(floor))[squadrons]
        floor[lowest] = np.minimum(cap[lowest], floor[lowest] + spare)
        return floor

    def _diagonal(self, exiting: Flags) -> tuple[Ints, Ints]:
        """Return each aircraft's target hours times its flowchart's length, and those lengths."""
        fleet = self.fleet
        listed = exiting | (self.state.in_date & ~self.entering)
        # Mixed types share a flowchart by the part of its interval that each has left.
        longest = fleet.interval.max()
        part = np.where(exiting, 2 * longest + 1, self.state.hours * longest // fleet.interval * 2)
        chart = fleet.squadron if self.by_squadron else np.zeros_like(fleet.squadron)
        order = order_within(chart, part)
        order = order[listed[order]]
        lengths = np.bincount(chart[order], minlength=fleet.squadrons)
        place = np.zeros(fleet.size, np.int64)
        place[order] = np.arange(1, len(order) + 1) - (np.cumsum(lengths) - lengths)[chart[order]]
        scale = lengths if self.by_squadron else np.full(fleet.squadrons, len(order))
        return place * fleet.interval, np.maximum(scale, 1)


def _index(required: float, bank: int) -> float:
    """Return the priority index, which is how fast a squadron is using up its bank."""
    return required / bank if bank else math.inf
