"""Neighbourhood search: solve again for one window's entries, with all others fixed."""

import time
from collections.abc import Callable

import numpy as np

from planner.model.judge import Verdict
from planner.model.unflown import Unflown
from planner.solvers.cpsat.objectives import LeastDeviation, Objective
from planner.solvers.cpsat.optimise import with_any_dip
from planner.solvers.cpsat.search import ANY_GAIN, Goal, Search


def improve(
    search: Search,
    objective: Objective,
    plan: Verdict,
    enough: float,
    length: int,
    effort: float,
    on_plan: Callable[[Verdict], None],
    *,
    may_dip: bool = False,
) -> Verdict:
    """Improve a plan by freeing the entries of one window at a time, until it has `enough`.

    A round that gains nothing lengthens the windows. With `may_dip`, a gain may leave more of the
    requirement unflown, within the band.
    """
    periods = np.arange(search.fleet.periods)

    def allowed(plan: Verdict) -> Unflown:
        return with_any_dip(search.fleet, plan.shortfall) if may_dip else plan.unflown

    while length < len(periods):
        before = plan
        for first in range(0, len(periods) - length // 2, max(1, length // 2)):
            if time.monotonic() >= search.deadline or objective.value(plan) >= enough:
                return plan
            held = (periods < first) | (periods >= first + length)
            floors = [(LeastDeviation(plan.entries, held * 1), 0)]
            found = search.solve(
                Goal(objective, allowed(plan), floors, ANY_GAIN), effort, plan
            ).plan
            if found and found.rank > plan.rank:
                on_plan(plan := found)
        if plan is before:
            length += max(1, length // 2)
    return plan
