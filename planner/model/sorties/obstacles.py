"""For each sortie with no tail, this finds what keeps each aircraft of its squadron from it."""

from collections import defaultdict

from planner.model.sorties.judge import SortieVerdict
from planner.model.sorties.problem import SortieProblem
from planner.model.sorties.walk import Objection, TailWalk


def obstacles(
    problem: SortieProblem, verdict: SortieVerdict, goes: list[int]
) -> dict[int, dict[int, Objection | None]]:
    """Return, by go and aircraft, why one that does not fly it could not on that day.

    None is an aircraft that could, as far as that day and the days before it go.
    """
    wanted = defaultdict(list)
    for go in goes:
        wanted[problem.goes[go].squadron, problem.goes[go].day].append(go)
    squadrons = {squadron for squadron, _ in wanted}
    found: dict[int, dict[int, Objection | None]] = {go: {} for go in goes}
    for index, (aircraft, duties) in enumerate(zip(problem.aircraft, verdict.duties, strict=True)):
        walk = TailWalk(problem, aircraft)
        for jobs, own_goes in walk.follow(duties) if aircraft.squadron in squadrons else ():
            for job in jobs:
                walk.begin(job)
            for go in own_goes:
                walk.fly(go)
            for go in wanted.get((aircraft.squadron, walk.day), ()):
                if go not in duties.goes:
                    found[go][index] = _obstacle(walk, go)
    return found


def _obstacle(walk: TailWalk, go: int) -> Objection | None:
    """Return why an aircraft cannot fly a go. If it is down, name any check that stops it too."""
    cause = walk.objection(go, may_check=True)
    if cause and cause.kind == "down" and (limit := walk.limit(walk.need_with(go), may_check=True)):
        return Objection("down", limit.name)
    return cause
