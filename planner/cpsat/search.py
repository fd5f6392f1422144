"""Maximise one aim: solve the counts, give them to tails, and add detail where that falls short."""

import math
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Protocol, TypeAlias

import numpy as np
from ortools.sat.python import cp_model

from planner.cpsat.aims import Aim
from planner.cpsat.group import Amount, total
from planner.cpsat.rotation import Moves, rotations
from planner.cpsat.tails import realise
from planner.cpsat.wing import WingModel
from planner.model.changes import published_moves
from planner.model.fleet import Flags, Fleet, Schedule
from planner.model.judge import Verdict, judge
from planner.units import Tenths

# Aims that must stay at or above a value.
Keep: TypeAlias = Sequence[tuple[Aim, int]]

# Seconds between the plans that a running solve hands over.
REPORT_INTERVAL = 0.5


@dataclass(frozen=True, slots=True)
class Outcome:
    plan: Verdict | None
    # No plan has a higher value. Minus infinity means that there is no plan.
    bound: float
    proven: bool


class Solution(Protocol):
    def value(self, expression: Amount) -> int: ...


class Search:
    """Solves for one fleet. Effort is in CP-SAT's deterministic seconds, so runs repeat exactly."""

    def __init__(self, fleet: Fleet, deadline: float) -> None:
        self.fleet = fleet
        self.deadline = deadline
        self._detailed: frozenset[int] = frozenset()
        self._models: dict[Tenths | None, WingModel] = {}
        self._preferred = published_moves(fleet)[0] if fleet.instance.published else None

    def pursue(
        self,
        aim: Aim,
        allowed: Tenths | None,
        effort: float,
        start: Verdict | None = None,
        keep: Keep = (),
        *,
        refine: bool = True,
        on_progress: Callable[[Verdict | None, float], None] | None = None,
    ) -> Outcome:
        """The best plan with at most the `allowed` shortfall, or with any for None."""

        def better(best: Verdict | None, plans: Sequence[Verdict | None]) -> Verdict | None:
            fitting = (
                plan
                for plan in (best, *plans)
                if plan and not plan.broken_pins
                if allowed is None or plan.shortfall <= allowed
                if all(kept.value(plan) >= value for kept, value in keep)
            )
            return max(fitting, key=aim.value, default=None)

        best, bound = better(None, [start]), math.inf
        while effort > 0 and time.monotonic() < self.deadline:
            wing = self._wing(allowed)
            model = wing.model.clone()
            for kept, value in keep:
                model.add(kept.pose(model, wing) >= value)
            model.maximize(objective := aim.pose(model, wing))
            if best:
                if "c" in INC:
                    model.add(objective > aim.value(best))
                if "h" in INC:
                    _hint(model, wing, best)
            solver = _solver(effort, self.deadline)
            relay = None
            if on_progress:
                relay = _Relay(lambda s, w=wing: better(None, self._to_tails(w, s)[0]), on_progress)
                solver.best_bound_callback = relay.on_bound
            status = solver.solve(model, relay)
            if TRACE:
                print(
                    "   ",
                    type(aim).__name__,
                    allowed,
                    set(self._detailed) or "",
                    solver.status_name(status),
                    round(solver.wall_time, 3),
                    round(solver.deterministic_time, 3),
                    solver.objective_value,
                    solver.best_objective_bound,
                    best and aim.value(best),
                    flush=True,
                )
            effort -= solver.deterministic_time
            if status == cp_model.MODEL_INVALID:
                raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
            if status == cp_model.INFEASIBLE:
                return Outcome(best, aim.value(best) if best else -math.inf, proven=True)
            if status == cp_model.UNKNOWN:
                bound = min(bound, relay.bound if relay else math.inf)
                break
            bound = min(bound, solver.best_objective_bound)
            plans, lagging = self._to_tails(wing, solver)
            best = better(best, plans)
            if on_progress:
                on_progress(best, bound)
            if (best and aim.value(best) >= solver.objective_value) or wing.exact or not refine:
                break
            self._detail(lagging)
        if best:
            bound = max(bound, aim.value(best))
        return Outcome(best, bound, proven=bool(best and aim.value(best) >= bound))

    def _wing(self, allowed: Tenths | None) -> WingModel:
        if allowed not in self._models:
            self._models[allowed] = WingModel(self.fleet, self._detailed, allowed)
        return self._models[allowed]

    def _detail(self, lagging: set[int]) -> None:
        """Model these squadrons aircraft by aircraft from now on; all, if that is no news."""
        self._detailed |= lagging - self._detailed or set(range(self.fleet.squadrons))
        self._models.clear()

    def _to_tails(self, wing: WingModel, solution: Solution) -> tuple[list[Verdict], set[int]]:
        """The plans that a solution gives, and the squadrons whose counts promised too much."""
        fleet, plans, failures = self.fleet, [], []
        moves = [
            Moves(
                group.members,
                [solution.value(group.entries.during(t)) for t in wing.periods],
                [solution.value(group.exits.during(t)) for t in wing.periods],
            )
            for group in wing.groups
        ]
        for rotation in rotations(fleet, moves, self._preferred):
            if isinstance(plan := realise(fleet, rotation), Verdict):
                plans.append(plan)
                failures.append(_lagging(wing, solution, plan))
            else:
                failures.append(set(plan))
            if wing.exact:
                plans.append(judge(fleet, _as_solved(wing, solution, rotation.entries)))
        return plans, min(failures, key=len)


import os

INC = os.environ.get("INC", "c")
TRACE = os.environ.get("TRACE")


def _solver(effort: float, deadline: float) -> cp_model.CpSolver:
    solver = cp_model.CpSolver()
    parameters = solver.parameters
    # One worker makes the search repeatable. The linear relaxation is tight, so following it beats
    # a portfolio on few cores, and the model has little for probing or symmetry detection to find.
    parameters.num_workers = 1
    parameters.search_branching = cp_model.LP_SEARCH
    parameters.cp_model_probing_level = 0
    parameters.symmetry_level = 0
    parameters.max_presolve_iterations = 1
    parameters.catch_sigint_signal = False
    parameters.max_deterministic_time = effort
    parameters.max_time_in_seconds = max(0.0, deadline - time.monotonic())
    parameters.merge_text_format(os.environ.get("P", ""))
    return solver


def _hint(model: cp_model.CpModel, wing: WingModel, plan: Verdict) -> None:
    for group in wing.everyone:
        for running, moves in ((group.entries, plan.entries), (group.exits, plan.exits)):
            counts = np.cumsum(moves[:, group.members].sum(axis=1)).tolist()
            for amount, count in zip(running.totals, counts, strict=True):
                if isinstance(amount, cp_model.IntVar) and len(group.members) > 1:
                    model.add_hint(amount, count)


def _lagging(wing: WingModel, solution: Solution, plan: Verdict) -> set[int]:
    def lags(squadron: int, t: int) -> bool:
        groups = wing.squadrons[squadron]
        flown = solution.value(total(group.flown[t] for group in groups))
        return bool(
            plan.short[t, squadron] > max(0, wing.fleet.least[t, squadron] - flown)
            or plan.bank[t, squadron] < solution.value(total(group.bank[t] for group in groups))
        )

    return {m for m in range(wing.fleet.squadrons) if any(lags(m, t) for t in wing.periods)}


def _as_solved(wing: WingModel, solution: Solution, entries: Flags) -> Schedule:
    """The exact model's own hours, which need no flow."""
    each = sorted(wing.groups, key=lambda group: group.members)
    flown = [[solution.value(one.flown[t]) for one in each] for t in wing.periods]
    worked = [[solution.value(one.worked[t]) for one in each] for t in wing.periods]
    return Schedule(np.array(flown), np.array(worked), entries)


class _Relay(cp_model.CpSolverSolutionCallback):
    """Hands over plans and bounds while CP-SAT runs, so that killing it loses little."""

    def __init__(
        self,
        to_plan: Callable[[Solution], Verdict | None],
        on_progress: Callable[[Verdict | None, float], None],
    ) -> None:
        super().__init__()
        self._to_plan, self._on_progress = to_plan, on_progress
        self._next_plan = time.monotonic() + REPORT_INTERVAL
        self.bound = math.inf

    def on_solution_callback(self) -> None:
        if time.monotonic() >= self._next_plan:
            self._on_progress(self._to_plan(self), self.bound)
            self._next_plan = time.monotonic() + REPORT_INTERVAL

    def on_bound(self, bound: float) -> None:
        self.bound = bound
        self._on_progress(None, bound)
