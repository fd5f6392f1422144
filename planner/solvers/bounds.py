"""What has been proved about an instance."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field

from planner.model.judge import Verdict
from planner.model.plan import OPTIMALITY_GAP
from planner.model.unflown import ALL_FLOWN, Unflown


@dataclass(frozen=True, slots=True)
class Bounds:
    """These are the proven limits on what any plan leaves unflown, and on its score."""

    # No plan leaves less unflown.
    unflown: Unflown = ALL_FLOWN
    # No plan that leaves so much unflown, or less, has a higher objective.
    objectives: Mapping[Unflown, float] = field(default_factory=dict)

    def objective(self, unflown: Unflown) -> float:
        """Return the lowest bound on the score of plans that leave at most this unflown."""
        bounds = (bound for allowed, bound in self.objectives.items() if unflown.within(allowed))
        return min(bounds, default=math.inf)

    def prove_unflown(self, plan: Verdict | None) -> bool:
        """Say whether no plan flies more of the requirement than this one."""
        return plan is not None and not plan.broken_pins and plan.unflown == self.unflown

    def prove_optimal(self, plan: Verdict | None) -> bool:
        """Say whether no plan flies more than this one, or scores notably higher with as much."""
        if not (plan and self.prove_unflown(plan)):
            return False
        return self.objective(plan.unflown) <= plan.objective * (1 + OPTIMALITY_GAP)

    def __and__(self, other: "Bounds") -> "Bounds":
        """Combine two sets of bounds into the tightest of both."""
        known = {*self.objectives, *other.objectives}
        objectives = {at: min(self.objective(at), other.objective(at)) for at in known}
        return Bounds(max(self.unflown, other.unflown), objectives)
