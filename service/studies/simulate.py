"""Simulating several methods on one subject."""

from collections.abc import Callable, Sequence
from dataclasses import asdict

from planner.model.plan import Json, Method
from planner.study.mishaps import Mishaps
from planner.study.replication import Policy
from planner.study.simulation import Record, Trial, simulate
from service.studies.subject import Subject
from storage.logbook import experience_of

PERIODS_IN_A_YEAR = {"month": 12, "week": 52}


def simulated(
    subject: Subject,
    methods: Sequence[Method],
    trial: Trial,
    seconds: float,
    on_step: Callable[[], None],
) -> list[Record]:
    """`on_step` is called after each period of each run of each method."""
    cycle = subject.problem.periods
    if subject.first:
        # Not the first period if it can be helped, since that is partly over.
        cycle = max(1, min(cycle - 1, PERIODS_IN_A_YEAR[subject.first.length]))
    policies = [Policy(method, subject.horizon, seconds, subject.min_gain) for method in methods]
    return simulate(subject.problem, cycle, policies, trial, on_step, _mishaps(subject))


def _mishaps(subject: Subject) -> Mishaps | None:
    """Learn what goes wrong in a live wing. An instance file has no record to learn from."""
    if (live := subject.live) is None:
        return None
    with live.wing.store.reading() as records:
        return Mishaps.of(experience_of(records, live.as_of), live.rules, live.state)


def records_json(trial: Trial, records: Sequence[Record]) -> Json:
    return asdict(trial) | {"methods": list(map(asdict, records))}
