"""The search takes one window after another, and keeps each schedule that is judged no worse."""

import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from planner.model.judge import RuleError
from planner.model.sorties.judge import SortieJudge, SortieVerdict
from planner.model.sorties.problem import SortieProblem
from planner.solvers.job import Findings
from planner.solvers.sorties.choosing import WindowChooser
from planner.solvers.sorties.job import SortieFindings, SortieJob
from planner.solvers.sorties.window import solve_window

# Work is counted, not timed, so that runs repeat. A unit of it takes about a second.
_WORK_PER_DETERMINISTIC_TIME, _WORK_PER_VARIABLE, _WORK_PER_WINDOW = 1.6, 6e-5, 0.002
# The work stays within this share of the time limit, which leaves room for a slower machine.
_SHARE_OF_LIMIT = 0.55
# This is the work for each aircraft over a fortnight, and no wing counts as smaller than this.
_WORK_PER_AIRCRAFT, _FEWEST_AIRCRAFT = 0.05, 24
# The search ends after so many windows in a row without a gain, and one more for each aircraft.
_PATIENCE = 20
_SECONDS_BETWEEN_REPORTS = 0.25


def improve_schedule(job: SortieJob, send: Callable[[Findings], None]) -> None:
    """Improve a job's schedule, and send the best so far from time to time and at the end."""
    problem, reported = job.problem, time.monotonic()
    deadline, judge, chooser = reported + job.seconds, SortieJudge(problem), WindowChooser(problem)
    best, work, fruitless = judge.verdict(job.start), _work_for(problem, job.time_limit), 0
    patience = (_PATIENCE + len(problem.aircraft)) * max(1, problem.days / 14) ** 2
    while work > 0 and fruitless < patience and time.monotonic() < deadline:
        window = chooser.next(best)
        result = solve_window(judge, best, window, deadline)
        work -= _WORK_PER_WINDOW + _WORK_PER_DETERMINISTIC_TIME * result.deterministic_time
        work -= _WORK_PER_VARIABLE * result.variables
        fruitless += 1
        # The model takes it that a check never shortens a limit. Where one does, the judge refuses.
        with suppress(RuleError):
            found = _without_needless_jobs(judge, judge.verdict(result.duties), window.aircraft)
            if found.cost <= best.cost:
                best, fruitless = found, fruitless * (found.cost == best.cost)
        if time.monotonic() > reported + _SECONDS_BETWEEN_REPORTS:
            send(SortieFindings(duties=best.duties))
            reported = time.monotonic()
    send(SortieFindings(duties=best.duties, finished=True))


def _without_needless_jobs(
    judge: SortieJudge, verdict: SortieVerdict, aircraft: list[int]
) -> SortieVerdict:
    """Drop each job that a window has made needless, which may lie outside that window."""
    for index in aircraft:
        for job in sorted(verdict.duties[index].jobs):
            if judge.problem.checks[job.check].line_days:
                own = replace(verdict.duties[index], jobs=verdict.duties[index].jobs - {job})
                verdict = judge.cheaper(verdict, index, own)
    return verdict


def _work_for(problem: SortieProblem, time_limit: float) -> float:
    """Return the work that a problem is worth. Its checks interlock far more as it gets longer."""
    aircraft = max(_FEWEST_AIRCRAFT, len(problem.aircraft))
    by_size = _WORK_PER_AIRCRAFT * aircraft * max(1, problem.days / 14) ** 3
    return min(by_size, _SHARE_OF_LIMIT * time_limit)
