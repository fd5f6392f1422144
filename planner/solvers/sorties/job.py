"""The worker is asked for a daily schedule, and answers, in these terms. None loads CP-SAT."""

from dataclasses import dataclass

from planner.model.sorties.problem import Assignment, SortieProblem
from planner.solvers.job import Findings


@dataclass(frozen=True, slots=True)
class SortieJob:
    """This asks for a better schedule than `start`."""

    problem: SortieProblem
    start: Assignment
    # The effort goes by the whole limit, so that runs repeat. `seconds` is what is left of it.
    time_limit: float
    seconds: float


@dataclass(frozen=True, slots=True)
class SortieFindings(Findings):
    """The best schedule so far is `duties`."""

    duties: Assignment = ()
