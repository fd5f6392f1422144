"""Rule 10: when an aircraft may leave for a visit."""

from collections.abc import Iterator

import numpy as np

from planner.model.arrays import NO_VISIT
from planner.model.checks import check_of
from planner.model.rules.replay import Fault, Replay


def only_when_due_and_in_no_station(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that leaves for a visit too soon, or from a station.

    It may have just left one, and then what that renewed is no longer due.
    """
    leaves_for = replay.schedule.leaves_for
    chosen = check_of(leaves_for)[:, None]
    is_open = np.take_along_axis(replay.fleet.opens(replay.after), chosen, axis=1)[:, 0]
    is_free = (replay.after.work == 0) & (replay.before.periods_away <= 1)
    broken = (leaves_for != NO_VISIT) & ~(is_open & is_free)
    yield from replay.aircraft_faults(broken, "cannot leave for its visit")


def no_entry_while_away(replay: Replay) -> Iterator[Fault]:
    """Yield a fault for each aircraft that is sent in while it is away on a visit."""
    broken = replay.schedule.sent_in & replay.before.away
    return replay.aircraft_faults(broken, "cannot enter while it is away")
