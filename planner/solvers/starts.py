"""A good plan with no search of the counts, for CP-SAT to start from."""

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.parameters import ANNEALING
from planner.solvers.tails.plans import best_of, warm_start


def flyable_start(fleet: Fleet, deadline: float, effort: float) -> Verdict | None:
    """Return AFH1's plan. Where counts give no plan, anneal away its shortfall and broken pins."""
    plan = warm_start(fleet)
    is_tiny = fleet.size * fleet.periods <= ANNEALING.tiny
    if not (fleet.binding.one_check or is_tiny) and plan and (plan.shortfall or plan.broken_pins):
        return best_of([plan, annealed(fleet, plan, deadline, effort)])
    return plan


def annealed(fleet: Fleet, start: Verdict, deadline: float, effort: float) -> Verdict | None:
    """Anneal once from a plan, and return the best valid plan met."""
    # Numba takes a moment to load, which a wing with one check is spared.
    from planner.solvers.annealing.problem import decisions_in
    from planner.solvers.annealing.search import Annealing, AnnealingGoal

    annealing = Annealing(fleet, deadline)
    return annealing.run(decisions_in(start, fleet), AnnealingGoal(), annealing.moves_for(effort))
