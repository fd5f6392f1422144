"""Planning what a study is about, by periods or by days as it needs."""

from planner.model.daily.bound import least_shortfall
from planner.model.daily.judge import DayVerdict
from planner.model.instance import Instance
from planner.model.plan import Plan
from planner.solvers.questions import flyable
from planner.solvers.solve import solve
from planner.solvers.solve_by_days import fewest_faults, solve_by_days
from planner.study.problems import Problem


def planned(problem: Problem, seconds: float) -> Plan:
    """The plan that `auto` makes within this time limit."""
    if isinstance(problem, Instance):
        return solve(problem, time_limit=seconds)
    return solve_by_days(problem, time_limit=seconds).plan


def is_flyable(problem: Problem, seconds: float) -> bool | None:
    """Whether any plan flies all that the squadrons' own days allow. None if that is not known.

    Raises OSError if the solver fails before it has an answer.
    """
    if isinstance(problem, Instance):
        return flyable(problem, seconds)

    def flies_all(plan: DayVerdict) -> bool:
        return plan.unflown.shortfall <= plan.fleet.short_of_days

    plan = fewest_faults(problem, seconds, flies_all)
    if flies_all(plan):
        return True
    return False if least_shortfall(plan.fleet) > plan.fleet.short_of_days else None
