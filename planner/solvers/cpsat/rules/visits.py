"""Visits. Counts follow each aircraft to its next of each, and know no other dates."""

import numpy as np

from planner.model.arrays import Flags
from planner.model.checks import VISITS
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.pool_visits import soonest_start
from planner.solvers.cpsat.rules.rule import Rule


def beyond_counts(fleet: Fleet) -> Flags:
    """Flag the aircraft whose visits or dates a pool cannot follow.

    A visit must not recur or be renewed by another check, and a phase check's date is followed only
    where nothing else binds.
    """
    checks, start, binds = fleet.checks, fleet.start, fleet.binding.checks
    most_at_once = np.maximum(start.hours, fleet.interval)
    again = np.minimum(*soonest_start(fleet, most_at_once, checks.interval, checks.calendar))
    is_away = start.place == np.arange(len(binds))[:, None]
    recurs = np.where(is_away, start.periods_away, checks.periods + 1) + again < fleet.periods
    by_another = (checks.renews & binds[:, None]).sum(axis=0) > 1
    beyond: Flags = np.asarray(((recurs | by_another) & binds)[VISITS].any(axis=0))
    if not fleet.binding.one_check:
        opens = np.minimum(start.periods_left, fleet.calendar) - fleet.early_periods
        beyond |= opens <= fleet.periods
    return beyond


RULE = Rule(singles_out=beyond_counts)
