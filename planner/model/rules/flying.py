"""Rules 2 and 3: how much an aircraft and a squadron may fly."""

from collections.abc import Iterator

import numpy as np

from planner.model.rules.replay import Fault, Replay


def within_each_aircrafts_hours(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that flies more at home than its bank or its cap."""
    flown, most = replay.schedule.flown_at_home, replay.fleet.can_fly(replay.before, slice(None))
    return replay.aircraft_faults((flown < 0) | (flown > most), "cannot fly its hours")


def within_the_tolerance(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each squadron that flies above its band.

    Flying below it breaks no rule: that is a shortfall.
    """
    fleet = replay.fleet
    for t, squadron in np.argwhere(fleet.by_squadron(replay.schedule.flown_at_home) > fleet.most):
        yield t, f"{fleet.squadron_name(squadron)} flies above its band"
