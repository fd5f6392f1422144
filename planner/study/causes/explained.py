"""A new plan is stored with what could be shown of why it is as it is."""

import time
from dataclasses import replace

from planner.days.held import tonights_problem
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.solvers.daily.effort import Effort
from planner.study.causes.held_back import with_limits
from planner.study.causes.moves import causes_of_moves
from planner.study.causes.news import NewsSince

# The most seconds that are spent on trials, of those that the search has left.
LONGEST_INQUIRY = 10


def explained(
    new: PlanVersion, held: PlanVersion | None, state: WingState, rules: WingRules, seconds: float
) -> PlanVersion:
    """Return a plan with the limits that hold it back, and the causes of its moves from `held`."""
    effort = Effort(time.monotonic() + min(seconds, LONGEST_INQUIRY))
    if new.plan.unflown_hours:
        new = replace(new, plan=with_limits(new, tonights_problem(state, rules, new), effort))
    if held is None:
        return new
    problem, news = tonights_problem(state, rules, held), NewsSince(held, state, rules)
    causes = causes_of_moves(new, problem, news, effort)
    return replace(new, basis=replace(new.basis, held_id=held.id, causes=causes))
