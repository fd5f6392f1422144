"""The docks and the hours that the stations have left, as stays are booked in them.

A station works on its aircraft in the order in which they were booked, so a stay's last day is
known from its first, and no later stay moves it.
"""

from typing import NamedTuple, Self

import numpy as np

from planner.model.daily.fleet import PHASE_CHECK, DayFleet

# A day's share of a period's hours is no whole number of tenths.
_ROUNDING = 1e-6


class DockTime(NamedTuple):
    """What one stay takes of a station."""

    station: int
    first: int
    # The number after the plan's last day, if it runs past the plan.
    last: int
    # On each of its days within the plan. A visit takes none.
    work: np.ndarray

    @property
    def days(self) -> slice:
        """The days on which the stay holds its dock."""
        return slice(self.first, self.last + 1)

    @property
    def without_work(self) -> "DockTime":
        """The same days in the dock, with none of the station's hours."""
        return self._replace(work=np.zeros(0))


class Hangars:
    """This keeps count of the docks and the hours that each station still has on each day."""

    def __init__(self, fleet: DayFleet) -> None:
        self.fleet = fleet
        # By station and day.
        self.free_docks, self.free_hours = fleet.docks.copy(), fleet.station_hours.copy()

    def copy(self) -> Self:
        """Return hangars with the same bookings, which later ones do not change."""
        other = type(self)(self.fleet)
        other.free_docks, other.free_hours = self.free_docks.copy(), self.free_hours.copy()
        return other

    def time_for(self, aircraft: int, check: int, first: int, size: float) -> DockTime:
        """What a stay from day `first` would take. `size` is its work, or a visit's days."""
        fleet, station = self.fleet, int(self.fleet.station[aircraft, check])
        if check != PHASE_CHECK:
            return DockTime(station, first, min(fleet.days, first + int(size) - 1), np.zeros(0))
        pace = fleet.pace[fleet.squadron[aircraft], first:]
        work = np.minimum(self.free_hours[station, first:], pace)
        done = work.cumsum()
        last = int(np.searchsorted(done, size - _ROUNDING))
        if last < len(work):
            work = work[: last + 1]
            work[last] -= done[last] - size
        return DockTime(station, first, first + last, work)

    def has_room(self, time: DockTime) -> bool:
        """Whether a dock is free on every day of a stay."""
        return bool(self.free_docks[time.station, time.days].min() > 0)

    def book(self, time: DockTime) -> None:
        """Take a stay's dock and hours from what its station has free."""
        self._change(time, -1)

    def cancel(self, time: DockTime) -> None:
        """Give a booked stay's dock and hours back to its station."""
        self._change(time, 1)

    def _change(self, time: DockTime, sign: int) -> None:
        """Add a stay's dock and hours to what is free, or take them away if `sign` is −1."""
        self.free_docks[time.station, time.days] += sign
        self.free_hours[time.station, time.first : time.first + len(time.work)] += sign * time.work
