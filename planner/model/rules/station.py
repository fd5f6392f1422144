"""Rules 5 and 6: how much a station may work, and must."""

from collections.abc import Iterator

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.model.rules.replay import Fault, Replay


def within_each_aircrafts_work(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that gets more work than it has left, or than its cap."""
    worked, most = replay.schedule.worked, replay.fleet.can_take(replay.before, slice(None))
    return replay.aircraft_faults((worked < 0) | (worked > most), "cannot take its work")


def within_its_hours(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each period in which a station works more than its hours."""
    fleet = replay.fleet
    for t, station in np.argwhere(_by_station(fleet, replay.schedule.worked) > fleet.all_hours):
        yield t, f"{fleet.station_name(station)} works more than its hours"


def never_idle_while_work_waits(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each period in which a station leaves both hours and work.

    It may leave less than the least residual work for each aircraft that stays grounded.
    """
    fleet = replay.fleet
    waiting = _by_station(fleet, fleet.can_take(replay.before, slice(None)))
    idle = np.minimum(fleet.all_hours, waiting) - _by_station(fleet, replay.schedule.worked)
    grounded = _by_station(fleet, replay.after.work > 0)
    excused = np.maximum(1, fleet.instance.min_residual_work * grounded)
    for t, station in np.argwhere(idle >= excused):
        yield t, f"{fleet.station_name(station)} idles while work waits"


def _by_station(fleet: Fleet, amounts: Ints | Flags) -> Ints:
    """Sum amounts by period and aircraft into amounts by period and station."""
    return np.array([amounts.sum(axis=1, where=fleet.station == s) for s in fleet.stations]).T
