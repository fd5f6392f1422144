"""Breaking ties among plans that are equal on all four measures."""

from planner.model.judge import Verdict
from planner.solvers.cpsat.objectives import LateShortfall, MostBank, Objective, OneMeasure, Score
from planner.solvers.cpsat.search import ANY_GAIN, Floors, Goal, Search
from planner.solvers.parameters import EFFORT


def break_ties(
    search: Search, score: Score, plan: Verdict, floors: Floors = (), effort: float = EFFORT.ties
) -> Verdict:
    """Among plans with the same measures, seek the latest shortfall and then the most bank."""
    floors = [*floors, *((OneMeasure(index), z) for index, z in enumerate(score.counted(plan)))]

    def better(plan: Verdict, objective: Objective, floors: Floors) -> Verdict:
        goal = Goal(objective, plan.unflown, floors, ANY_GAIN)
        return search.solve(goal, effort * plan.bank.size, plan).plan or plan

    if plan.unflown.total:
        # Bank alone would cut the flying now, and each later replan would cut it again.
        plan = better(plan, late := LateShortfall(), floors)
        floors = [*floors, (late, late.value(plan))]
    # An aircraft that waits in a dock keeps the station busy when a check goes faster than planned.
    # That is worth its absence only while the bank is below half an interval for each aircraft.
    ideal = (plan.states.in_date[1:] * search.fleet.interval).sum() / 2
    return better(plan, MostBank(sooner=bool(plan.bank.sum() < ideal)), floors)
