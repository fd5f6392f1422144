"""Rule 7: the dock limit."""

from collections.abc import Iterator

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet
from planner.model.rules.replay import Fault, Replay


def no_more_grounded_than_docks(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each period that a station ends with more aircraft than docks.

    A station may start with more, but then none enters until there is room.
    """
    fleet, after = replay.fleet, replay.after
    docked_in = fleet.docked_in(after)
    for station in fleet.stations:
        inside = docked_in == station
        too_many = inside.sum(axis=1) > fleet.all_docks[:, station]
        for t in np.flatnonzero(too_many & (inside & after.has_entered).any(axis=1)).tolist():
            yield (
                t,
                f"more aircraft are grounded than there are docks in {fleet.station_name(station)}",
            )


def overfills_docks(fleet: Fleet, t: int, work: Ints, has_entered: Flags) -> bool:
    """Say whether ending period `t` with this residual work breaks rule 7, with one station."""
    grounded = work > 0
    return bool(grounded.sum() > fleet.docks[t] and (grounded & has_entered).any())
