"""A sortie with no tail gives its cause in one sentence, with what would cover it."""

from collections import Counter, defaultdict
from collections.abc import Mapping

from planner.calendar.workdays import day_words
from planner.model.instance import PHASE
from planner.model.sorties.problem import Assignment, Go, LineAircraft, LineJob, SortieProblem
from planner.model.sorties.walk import Objection, may_start
from planner.words import listed, some

# The causes that are easiest to remove come first. Each has its words for one tail and for more.
_STATES = {
    "down": ("is down", "are down"),
    "kept": ("is kept for other duties", "are kept for other duties"),
    "long_day": ("would fly too long that day", "would fly too long that day"),
    "turn": ("flies another sortie too near it", "fly other sorties too near it"),
    "stay": ("is in a dock", "are in a dock"),
    "away": ("is away", "are away"),
}
_MOST_CHECKS = 2


def why_uncovered(
    problem: SortieProblem, duties: Assignment, go: Go, causes: Mapping[int, Objection | None]
) -> str:
    """Say why a go lacks a tail. `causes` has each aircraft of its squadron that is not in it."""
    fit = {i: cause for i, cause in causes.items() if not (cause and cause.kind == "unfit")}
    kind = f"{listed(go.needs)} aircraft" if go.needs else "aircraft"
    if go.minutes > problem.most_minutes:
        return "it is longer than flying.max_hours_per_day: shorten it, or raise that"
    flying = len(problem.members[go.squadron]) - len(causes)
    if not fit:
        no = "no other" if flying else "no"
        return f"the squadron has {no} {kind}: it would take one from elsewhere"
    checks, tails_by_state = [], defaultdict[str, list[str]](list)
    for index, cause in fit.items():
        if cause and cause.kind in ("limit", "in_check"):
            checks.append(_check_in_the_way(problem, duties, index, go, cause))
        else:
            tails_by_state[cause.kind if cause else "kept"].append(problem.aircraft[index].tail)
    parts = checks[: _MOST_CHECKS + (len(checks) == _MOST_CHECKS + 1)]
    if more := len(checks) - len(parts):
        parts.append(f"{more} more are held by checks")
    for state, words in _STATES.items():
        if tails := tails_by_state.get(state):
            parts.append(f"{some(tails, 3)} {words[len(tails) > 1]}")
    if not checks:
        parts.append(f"it would take {_remedy(problem, fit, tails_by_state)}")
    if flying + len(fit) < go.aircraft:
        parts.append(f"and the squadron has only {flying + len(fit)} {kind}")
    return f"no {kind} is free: {'; '.join(parts)}"


def why_unfixed(problem: SortieProblem, cause: Objection | None) -> str:
    """Say why an aircraft does not fly the go that it is fixed to."""
    if cause is None:
        return "that go is full, or it needs its hours for another fix"
    if cause.kind == "unfit":
        return "it lacks what that sortie needs"
    if cause.kind in ("limit", "in_check"):
        verb = "would be overrun" if cause.kind == "limit" else "is under way"
        return f"its {_named(problem, cause.name)} {verb}"
    return f"it {_STATES[cause.kind][0]}"


def _check_in_the_way(
    problem: SortieProblem, duties: Assignment, index: int, go: Go, cause: Objection
) -> str:
    """Say which check holds an aircraft, and by when it would have to start."""
    aircraft, check = problem.aircraft[index], problem.checks.get(cause.name)
    whose = f"{aircraft.tail}'s {_named(problem, cause.name)}"
    if check is None or not check.line_days:
        return (
            f"{whose} leaves it too little, and must be {'done' if check else 'done or extended'}"
        )
    own = (job for job in duties[index].jobs if go.day in problem.days_held(job))
    if cause.kind == "in_check" and not aircraft.fixed_jobs.isdisjoint(own):
        return f"{whose} is fixed or under way, and would have to end sooner"
    if (job := _last_job_in_time(problem, aircraft, check.name, go)) is None:
        state = "holds it that day" if cause.kind == "in_check" else "leaves it too little"
        return f"{whose} {state}, and cannot be done in time on the line's days"
    need = "needs a slot" if _lacks_a_slot(problem, duties, index, job) else "would have to start"
    return f"{whose} {need} by {day_words(problem.date_of(job.start))}"


def _last_job_in_time(
    problem: SortieProblem, aircraft: LineAircraft, check: str, go: Go
) -> LineJob | None:
    """Return the latest job for a check that may start, and that ends before a go's day."""
    first = 1 if aircraft.flown_minutes else 0
    jobs = (LineJob(day, check) for day in problem.line_calendar if first <= day < go.day)
    in_time = (job for job in jobs if problem.last_day(job) < go.day)
    return max((job for job in in_time if may_start(problem, aircraft, job)), default=None)


def _lacks_a_slot(problem: SortieProblem, duties: Assignment, index: int, job: LineJob) -> bool:
    """Whether the other aircraft hold all the line's slots on any day of one aircraft's job."""
    others = (each for each in range(len(duties)) if each != index)
    held = Counter(
        day for i in others for day in problem.slot_days(problem.aircraft[i], duties[i].jobs)
    )
    days = problem.slot_days(problem.aircraft[index], frozenset([job]))
    return any(held[day] >= problem.slots for day in days)


def _named(problem: SortieProblem, check: str) -> str:
    """Name a check in a sentence. A visit or a life limit goes by its name alone."""
    is_check = check == PHASE or check in problem.checks
    return f"{check} check" if is_check and "check" not in check.casefold() else check


def _remedy(
    problem: SortieProblem,
    causes: Mapping[int, Objection | None],
    tails_by_state: Mapping[str, list[str]],
) -> str:
    """Name the easiest change that frees an aircraft, where no check alone holds any."""
    down = [(cause.name, i) for i, cause in causes.items() if cause and cause.kind == "down"]
    if down:
        check, index = min(down)
        and_check = f", and its {_named(problem, check)} done" if check else ""
        return f"{problem.aircraft[index].tail} back from repair{and_check}"
    if "turn" in tails_by_state:
        return "another start time"
    if tails := tails_by_state.get("kept") or tails_by_state.get("long_day"):
        return f"one of {tails[0]}'s other sorties"
    return f"{(tails_by_state.get('stay') or tails_by_state['away'])[0]} back sooner"
