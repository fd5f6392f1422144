"""How the station spends a period's hours on a queue of aircraft (rules 5, 6 and 8)."""

from collections.abc import Iterable

import numpy as np

from planner.model.arrays import Ints
from planner.model.fleet import Fleet
from planner.units import Tenths


def work_in_every_station(
    fleet: Fleet, t: int, work: Ints, queue: Iterable[int], planned: Ints | None = None
) -> Ints:
    """Return each aircraft's work in period `t`, on top of any that is already `planned`.

    Each station gives its own aircraft, in the order of the `queue`, all that they can take.
    """
    worked = np.zeros_like(work) if planned is None else planned.copy()
    stations, least = fleet.station, fleet.min_work
    # By station, for as long as it has hours to give.
    spare: dict[int, Tenths] = {
        station: int(fleet.all_hours[t, station] - worked[stations == station].sum())
        for station in fleet.stations
    }
    can_take, left = np.minimum(fleet.work_cap[t], work) - worked, work - worked
    for aircraft in queue:
        if (station := int(stations[aircraft])) not in spare:
            continue
        wanted, residual = int(can_take[aircraft]), int(left[aircraft])
        given = min(wanted, spare[station])
        if 0 < residual - given < least:
            given = max(0, residual - least)
        worked[aircraft] += given
        if wanted < spare[station]:
            spare[station] -= given
            continue
        del spare[station]
        if not spare:
            break
    return worked


def least_work_first(work: Ints) -> list[int]:
    """List the aircraft that have residual work, from the least to the most."""
    grounded = np.flatnonzero(work)
    queue: list[int] = grounded[np.argsort(work[grounded], kind="stable")].tolist()
    return queue
