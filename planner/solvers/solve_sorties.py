"""A daily schedule is made within its time limit, whatever becomes of the worker."""

import time
from dataclasses import replace
from typing import Literal, NamedTuple

from planner.model.judge import RuleError
from planner.model.sorties.judge import SortieJudge, SortieVerdict
from planner.model.sorties.obstacles import obstacles
from planner.model.sorties.problem import SortieProblem
from planner.model.sorties.walk import with_quick_checks
from planner.solvers.job import Findings
from planner.solvers.sorties.clerk import best_start, by_the_clerk
from planner.solvers.sorties.job import SortieFindings, SortieJob
from planner.solvers.worker.watch import work_on


class SolvedSorties(NamedTuple):
    """This is a judged schedule, with the method that made it and any failure of the solver."""

    verdict: SortieVerdict
    method: Literal["cpsat", "clerk"]
    failure: str = ""


def solve_sorties(problem: SortieProblem, time_limit: float | None) -> SolvedSorties:
    """Return a schedule that is no worse than the clerk's. With no limit, it is the clerk's."""
    started, judge = time.monotonic(), SortieJudge(problem)
    clerks = by_the_clerk(judge)
    if time_limit is None or not problem.goes:
        return SolvedSorties(clerks, "clerk")
    start = best_start(judge, clerks)
    job = SortieJob(problem, start.duties, time_limit, time_limit)
    *_, findings = Findings(), *work_on(job, started + time_limit)
    if not isinstance(findings, SortieFindings):
        return SolvedSorties(start, "clerk", findings.failure or "time ran out before it began")
    try:
        found = _filled(judge, judge.verdict(findings.duties))
    except RuleError as error:
        return SolvedSorties(start, "clerk", f"its schedule broke a rule ({error})")
    return SolvedSorties(min(found, start, key=lambda each: each.cost), "cpsat", findings.failure)


def _filled(judge: SortieJudge, verdict: SortieVerdict) -> SortieVerdict:
    """Give each open sortie to any aircraft that can take it, so that its cause is true."""
    problem = judge.problem
    open_goes = [go for go, seats in enumerate(verdict.open_seats) if seats]
    for go, causes in obstacles(problem, verdict, open_goes).items():
        for index in (index for index, cause in causes.items() if cause is None):
            own = verdict.duties[index]
            own = replace(
                own, goes=own.goes | {go}, spare_days=own.spare_days - {problem.goes[go].day}
            )
            own = with_quick_checks(problem, problem.aircraft[index], own)
            verdict = judge.cheaper(verdict, index, own)
    return verdict
