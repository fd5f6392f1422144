"""What the heuristics must know of later periods: closing docks, pins and dates."""

from functools import cached_property

import numpy as np

from planner.model.arrays import UNPINNED, Flags, Ints
from planner.model.changes import published_missions
from planner.model.fleet import Fleet
from planner.model.schedule import Schedule, State
from planner.model.station import least_work_first, work_in_every_station


class Lookahead:
    """This answers a heuristic's questions about the later periods of one fleet."""

    def __init__(self, fleet: Fleet) -> None:
        self.fleet = fleet
        hours = np.array([squadron.required_hours for squadron in fleet.instance.squadrons])
        self.required = np.round(hours.T[fleet.offset :] * 10, 6)
        pinned = fleet.pinned_entry | (fleet.pinned_hours != UNPINNED)
        self._pinned: list[int] = np.flatnonzero(pinned.any(axis=0)).tolist()
        in_station = fleet.station[:, None] == np.array(fleet.stations)
        pinned_entries = [fleet.pinned_entry[:, own].sum(axis=1) for own in in_station.T]
        pinned_later = np.cumsum(np.transpose(pinned_entries)[::-1], axis=0)[::-1]
        # By period and station: the docks that stay to the end, whatever closes or is pinned.
        self.lasting_docks: Ints = np.minimum.accumulate(fleet.all_docks[::-1])[::-1] - pinned_later

    @cached_property
    def published_missions(self) -> Ints:
        """Return the published mission by period and aircraft, worked out once."""
        return published_missions(self.fleet)

    def docks_hold(self, t: int, after: State, *, reserve: bool = False) -> bool:
        """Say whether rule 7 can hold from the state `after` period `t` on, if nobody enters.

        With `reserve`, the aircraft that are pinned to enter later must find a dock too.
        """
        if not self._stations_clear(t, after, with_pins=False):
            return False
        return not (reserve and self._pinned) or self._stations_clear(t, after, with_pins=True)

    def _stations_clear(self, first: int, state: State, *, with_pins: bool) -> bool:
        """Say whether no station overflows as each works off its aircraft, the least work first."""
        fleet = self.fleet
        for t in range(first, fleet.periods):
            if t > first:
                called = fleet.pinned_entry[t] & ~state.in_a_station & with_pins
                worked = work_in_every_station(fleet, t, state.work, least_work_first(state.work))
                state = fleet.advance(state, Schedule(0 * worked, worked, called))
            inside = docks_taken(fleet, state)
            if (inside <= self.lasting_docks[t]).all():
                break
            any_entered = docks_taken(fleet, state, among=state.has_entered) > 0
            if (any_entered & (inside > fleet.all_docks[t])).any():
                return False
            if not with_pins and ((inside <= self.lasting_docks[t]) | ~any_entered).all():
                break
        return True

    def called_in(self, state: State, t: int, floor: Ints) -> Flags:
        """Flag those that should enter now: by a pin, by their date, or flown out by a pin."""
        due = (state.periods_left <= 1) & ~self.fleet.pinned_entry[t:].any(axis=0)
        called: Flags = self.fleet.pinned_entry[t] | due | (floor == state.hours)
        return called & (state.hours > 0) & ~state.away

    def pinned_flying(self, state: State, t: int) -> tuple[Ints, Ints, Flags]:
        """Return the least and most that each flies for its pins' sake, and who may enter."""
        fleet = self.fleet
        floor, cap = np.zeros(fleet.size, np.int64), fleet.can_fly(state, t)
        may_enter = np.ones(fleet.size, bool)
        for aircraft in self._pinned:
            hours, pins = state.hours[aircraft], fleet.pinned_hours[t:, aircraft]
            entries = np.flatnonzero(fleet.pinned_entry[t:, aircraft])
            stop = entries[0] + 1 if entries.size else len(pins)
            may_enter[aircraft] = not entries.size and (pins == UNPINNED).all()
            if pins[0] != UNPINNED:
                floor[aircraft] = cap[aircraft] = min(pins[0], cap[aircraft])
                continue
            promised = np.maximum(pins[1:stop], 0).sum()
            if promised:
                cap[aircraft] = np.clip(hours - promised - fleet.min_hours, 0, cap[aircraft])
            if entries.size and state.periods_left[aircraft] > stop:
                caps = np.minimum(fleet.flight_cap[t:, aircraft], self._most(t, aircraft))
                later = np.where(pins == UNPINNED, caps, pins)[1:stop].sum()
                needed = hours - fleet.early_hours[aircraft] - later
                floor[aircraft] = np.clip(needed, 0, cap[aircraft])
        return floor, cap, may_enter

    def _most(self, t: int, aircraft: int) -> Ints:
        """Return the most that an aircraft's squadron may fly in each period from `t` on."""
        return self.fleet.most[t:, self.fleet.squadron[aircraft]]


def docks_taken(fleet: Fleet, state: State, among: Flags | bool = True) -> Ints:
    """Count the aircraft in each station, or only those `among` the flagged."""
    inside = np.flatnonzero(state.in_a_station & among)
    stations = fleet.checks.station[state.place[inside], inside]
    return np.bincount(stations, minlength=len(fleet.stations))
