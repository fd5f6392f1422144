"""Many runs of several policies, on all cores, and what they come to."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from operator import methodcaller
from typing import TypeAlias

import numpy as np

from planner.model.instance import Instance
from planner.model.plan import Method
from planner.study.by_days import DayReplication, extended_by_days
from planner.study.future import extended
from planner.study.mishaps import Mishaps
from planner.study.noise import Noise
from planner.study.problems import Problem, afresh
from planner.study.replication import Policy, Replication
from planner.units import Hours

AnyRun: TypeAlias = Replication | DayReplication


@dataclass(frozen=True, slots=True)
class Trial:
    periods: int
    runs: int
    # The most that flying and work stray from the plan, as a share.
    noise: float
    seed: int


@dataclass(frozen=True, slots=True)
class Averages:
    """The means over all runs, for one period or for all periods together."""

    # These two are of what each period's plan knew that it could not fly.
    hours_short: Hours
    shortfall_chance: float
    available: float
    usable: float
    bank_hours: Hours
    dip_hours: Hours
    idle: float
    # That a squadron really flies less than its lower tolerance in a period.
    miss_chance: float = 0


@dataclass(frozen=True, slots=True)
class Record:
    method: Method
    mean: Averages
    periods: tuple[Averages, ...]
    # How many of its plans are fallbacks because the solver failed, and the first cause.
    solver_failures: int = 0
    solver_failure: str | None = None


def simulate(
    problem: Problem,
    cycle: int,
    policies: Sequence[Policy],
    trial: Trial,
    on_step: Callable[[], object] = lambda: None,
    mishaps: Mishaps | None = None,
) -> list[Record]:
    """Run each policy. The last `cycle` periods repeat, and `on_step` follows each replan."""
    longest = max(policy.horizon for policy in policies)
    periods = trial.periods + longest - 1
    runs = [
        _started(problem, periods, cycle, policy, Noise(trial.noise, (trial.seed, number)), mishaps)
        for policy in policies
        for number in range(trial.runs)
    ]
    # Spawned, as on Windows. An interrupt is the parent's to handle: it ends the pool.
    deaf = signal.SIGINT, signal.SIG_IGN
    with multiprocessing.get_context("spawn").Pool(_cores(len(runs)), signal.signal, deaf) as pool:
        for _ in range(trial.periods):
            for index, run in enumerate(pool.imap(methodcaller("advanced"), list(runs))):
                runs[index] = run
                on_step()
    return [_record(runs[first : first + trial.runs]) for first in range(0, len(runs), trial.runs)]


def _started(
    problem: Problem,
    periods: int,
    cycle: int,
    policy: Policy,
    noise: Noise,
    mishaps: Mishaps | None,
) -> AnyRun:
    """A run that has lived nothing yet, in a future of so many periods."""
    if isinstance(problem, Instance):
        return Replication.start(extended(afresh(problem), periods, cycle), policy, noise)
    return DayReplication(extended_by_days(afresh(problem), periods, cycle), policy, noise, mishaps)


def _cores(wanted: int) -> int:
    allowed = os.sched_getaffinity(0) if hasattr(os, "sched_getaffinity") else ()
    return min(wanted, len(allowed) or os.cpu_count() or 1)


def _record(runs: Sequence[AnyRun]) -> Record:
    """Summarise the runs of one policy."""
    # By field of `PeriodResult`, then by run and period.
    short, *others = np.array([run.lived for run in runs]).transpose(2, 0, 1)
    by_period = np.array([short, short > 0, *others]).mean(axis=1).T
    mean, *periods = np.vstack([by_period.mean(axis=0), by_period]).round(4).tolist()
    failures = [cause for run in runs for cause in run.failures]
    return Record(
        runs[0].policy.method,
        Averages(*mean),
        tuple(Averages(*period) for period in periods),
        solver_failures=len(failures),
        solver_failure=failures[0] if failures else None,
    )
