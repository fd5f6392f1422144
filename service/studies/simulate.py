"""Simulating several methods on one subject."""

from collections.abc import Callable, Sequence
from dataclasses import asdict

from planner.model.plan import Json, Method
from planner.study.replication import Policy
from planner.study.simulation import Record, Trial, simulate
from service.studies.subject import Subject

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
    return simulate(subject.problem, cycle, policies, trial, on_step)


def records_json(trial: Trial, records: Sequence[Record]) -> Json:
    return asdict(trial) | {"methods": list(map(asdict, records))}
