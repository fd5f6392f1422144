"""A wing that is running out of hours, where the least shortfall could not be proven.

Its totals then differ mostly by what happens at the horizon's end, which the next plan will see
differently. What it cannot fly now is lost for certain, so that weighs more.
"""

from collections.abc import Sequence
from typing import get_args

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.afh.period import Heuristic
from planner.solvers.tabu.shortfall_estimate import weighed
from planner.solvers.tails.plans import flown_while_it_can, warm_start


def latest_shortfall(fleet: Fleet, best: Verdict, others: Sequence[Verdict]) -> Verdict:
    """Pick the plan whose shortfall comes latest: the `best`, one of `others` or a heuristic's."""
    heuristic = (warm_start(fleet, name) for name in get_args(Heuristic))
    plans = [p for p in (best, *others, *heuristic) if p and p.broken_pins <= best.broken_pins]

    def weight(plan: Verdict) -> int:
        later = flown_while_it_can(fleet, plan)
        return int(weighed((2 * later.short + later.dip).sum(axis=1).cumsum()))

    return min(plans, key=weight)
