"""Sharing out a plan's hours again without drawing on a reserve."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from planner.model.fleet import Fleet
from planner.model.judge import Verdict, judge


def keeping_reserves(
    share: Callable[[Fleet, Verdict], Verdict], fleet: Fleet, plan: Verdict
) -> Verdict:
    """Share out a plan's hours, but not those of a reserve that `share` would leave shorter."""
    shared, held = share(fleet, plan), np.zeros(fleet.size, bool)
    while fleet.deployments and plan.cover and shared.cover and shared.shortfall > plan.shortfall:
        is_shorter = shared.cover.lacking.sum(axis=0) > plan.cover.lacking.sum(axis=0)
        more = fleet.deployments.holds[:, is_shorter].any(axis=1) & ~held
        if not more.any():
            return plan
        held |= more
        pinned = replace(
            fleet, pinned_hours=np.where(held, plan.schedule.flown, fleet.pinned_hours)
        )
        shared = judge(fleet, share(pinned, plan).schedule)
    return shared
