"""The worker is asked about a live wing, and answers, in these types. None imports CP-SAT."""

from dataclasses import dataclass
from typing import Literal

from planner.model.daily.problem import DayProblem
from planner.model.daily.replay import DayPlan
from planner.solvers.job import Findings


@dataclass(frozen=True, slots=True)
class DayJob:
    """This asks the worker to plan a live wing within so many seconds."""

    problem: DayProblem
    # A method, or only a search for a plan that has no fault.
    task: Literal["auto", "cpsat", "hsh", "flawless"]
    seconds: float


@dataclass(frozen=True, slots=True)
class DayFindings(Findings):
    """The best plan so far is `plan`, by `method` and with `remarks`."""

    plan: DayPlan | None = None
