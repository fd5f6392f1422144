"""A timetable's stays in the hangars, with no flying: their days, and the gaps between them."""

from collections.abc import Iterable, Mapping

import numpy as np

from planner.model.arrays import Flags
from planner.model.daily.fleet import DayFleet
from planner.model.daily.hangar import DockTime, Hangars
from planner.model.daily.replay import DayReplay
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.timetable import StayKey


class Bookings:
    """This books stays as the runner would, if each aircraft were ready on its day."""

    def __init__(self, fleet: DayFleet) -> None:
        self.fleet, self._today = fleet, DayReplay(fleet)

    def docked(self, days: Mapping[StayKey, int]) -> Flags:
        """By day and aircraft: whether it is in a dock, if these stays begin on these days."""
        docked = np.zeros((self.fleet.days + 1, self.fleet.size), bool)
        for stay in self._today.stays:
            docked[stay.time.days, stay.aircraft] = True
        for key, time in self._book(self._today.hangars.copy(), days.items()).items():
            docked[time.days, key[0]] = True
        return docked[:-1]

    def gap_for(self, key: StayKey, first: int, last: int, others: Mapping[StayKey, int]) -> int:
        """Return the day from `first` through `last` on which a stay least upsets the others.

        To keep one of those on its day, it waits up to `SIZE.wait_for_a_gap` days.
        """
        fleet, hangars = self.fleet, self._today.hangars.copy()
        station = fleet.station[key[:2]]
        stays = [(k, day) for k, day in others.items() if fleet.station[k[:2]] == station]
        self._book(hangars, (stay for stay in stays if stay[1] < first))
        later = [stay for stay in stays if first <= stay[1] <= last + SIZE.longest_window]
        undisturbed = len(self._book(hangars.copy(), later))
        best, least = first, np.inf
        for day in (first + fleet.horizon.works[first : last + 1].nonzero()[0]).tolist():
            if (wait := (day - first) / SIZE.wait_for_a_gap) >= least:
                break
            booked = self._book(hangars.copy(), [*later, (key, day)])
            if key in booked and (cost := wait + undisturbed + 1 - len(booked)) < least:
                best, least = day, cost
        return best

    def _book(
        self, hangars: Hangars, stays: Iterable[tuple[StayKey, int]]
    ) -> dict[StayKey, DockTime]:
        """Book each stay that finds a dock, in the order of their days, and return their times."""
        fleet, booked = self.fleet, {}
        for key, day in sorted(stays, key=lambda stay: stay[1]):
            aircraft, check, turn = key
            if kept := self._today.kept.get((day, aircraft, check)):
                hangars.cancel(kept.without_work)
            size = fleet.check(aircraft, check).duration_days or fleet.work_of(aircraft, turn)
            if hangars.has_room(time := hangars.time_for(aircraft, check, day, size)):
                hangars.book(time)
                booked[key] = time
        return booked
