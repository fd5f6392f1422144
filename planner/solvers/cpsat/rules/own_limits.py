"""An aircraft's own limits, downtime or unusual residual. Its variables obey them as they are."""

import numpy as np

from planner.model.arrays import Flags
from planner.model.fleet import Fleet
from planner.solvers.cpsat.rules.rule import Rule


def unlike_the_others(fleet: Fleet) -> Flags:
    """Flag the aircraft with a limit, a downtime or a residual that counts cannot describe."""
    start, t = fleet.start, np.arange(fleet.periods)[:, None]
    # Counts allow for a first period that is partly over, and the part of one before a due date.
    usual = (t == 0) | (t >= start.periods_left - 1)
    limited = (fleet.flight_cap < fleet.instance.max_flight_hours) & ~usual
    slowed = fleet.work_cap[1:] < fleet.work_cap.max(axis=0)
    # Counts allow for more than an interval to the phase check, unless a visit could free more.
    other_limits = fleet.binding.other_limits
    usual_residual = np.where(
        start.hours > 0,
        (fleet.min_hours <= start.hours) & ((start.hours <= fleet.interval) | ~other_limits),
        (fleet.min_work <= start.work) & (start.work <= fleet.next_work(start)),
    )
    unlike: Flags = (limited | fleet.down_next).any(axis=0) | slowed.any(axis=0) | ~usual_residual
    return unlike


RULE = Rule(singles_out=unlike_the_others)
