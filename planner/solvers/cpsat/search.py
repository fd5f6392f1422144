"""Maximise one objective: solve the counts, assign tails, and add detail where they fall short."""

import math
import time
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TypeAlias, TypeVar

from ortools.sat.python import cp_model

from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.unflown import Unflown
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.engine import Relay, Solution, new_solver
from planner.solvers.cpsat.model import build_model
from planner.solvers.cpsat.objectives import Objective
from planner.solvers.cpsat.readback import hint, plans_from, unmet_squadrons
from planner.solvers.parameters import EFFORT
from planner.solvers.tails.plans import flown_while_it_can

Tried = TypeVar("Tried")
# Objectives that must stay at or above a value.
Floors: TypeAlias = Sequence[tuple[Objective, int]]
# Called with a new plan or None, and the best bound so far.
OnUpdate: TypeAlias = Callable[[Verdict | None, float], None]

# Any plan will do that is better than the last: no detail is added for a goal with this slack.
ANY_GAIN = 1e9


@dataclass(frozen=True, slots=True)
class Goal:
    """A goal is one step of an optimisation: what to maximise, and what must not get worse."""

    objective: Objective
    # The most that may go unflown, or None for any.
    allowed: Unflown | None
    floors: Floors = ()
    # Tails may fall this share short of their counts before more detail is worth its time.
    slack: float = 0
    # Stop at the first solution: the objective only steers the search.
    first: bool = False
    # Stop this near to the bound, in the objective's units.
    near_enough: int = 0

    def best(self, plans: Iterable[object]) -> Verdict | None:
        """Return the first of the best plans that keep the pins, the allowance and the floors."""
        qualified = (
            plan
            for plan in plans
            if isinstance(plan, Verdict) and not plan.broken_pins
            if self.allowed is None or plan.unflown.within(self.allowed)
            if all(kept.value(plan) >= value for kept, value in self.floors)
        )
        return max(qualified, key=self.objective.value, default=None)

    def reached(self, plan: Verdict | None, value: float) -> bool:
        """Say whether a plan comes within the slack of this value."""
        if not plan or math.isinf(value):
            return False
        return value - self.objective.value(plan) <= self.slack * max(1, abs(value))


@dataclass(frozen=True, slots=True)
class SearchResult:
    """This is the best plan that a search found for a goal, and its bound."""

    plan: Verdict | None
    # No plan has a higher value. Minus infinity means that there is no plan.
    bound: float
    proven: bool

    @classmethod
    def of(cls, goal: Goal, best: Verdict | None, bound: float) -> "SearchResult":
        """Pair a plan with a bound, and say whether the two meet."""
        if not best:
            return cls(None, bound, proven=bound == -math.inf)
        value = goal.objective.value(best)
        return cls(best, max(bound, value), proven=value >= bound)


class Search:
    """This solves for one fleet. Effort is in deterministic seconds, so runs repeat exactly."""

    def __init__(self, fleet: Fleet, deadline: float) -> None:
        self.fleet = fleet
        self.deadline = deadline
        # Whether its plans fly while they can, where they would cut the flying early for the score.
        self.postpones = False
        self._models: dict[tuple[frozenset[int], Unflown | None], WingModel] = {}

    def solve(
        self,
        goal: Goal,
        effort: float,
        start: Verdict | None = None,
        on_update: OnUpdate | None = None,
        time_share: float = 1,
    ) -> SearchResult:
        """Return the best plan found within the effort, and within `time_share` of the time left.

        The first pass follows the linear relaxation, which ends quickly or not at all. Later ones
        search, with any squadron whose tails could not fly its counts modelled one by one.
        """
        deadline = self.deadline - (1 - time_share) * (self.deadline - time.monotonic())
        best, bound = goal.best([start]), math.inf
        detailed = frozenset(() if self.fleet.binding.one_check else range(self.fleet.squadrons))
        lp_search = True
        while effort > 0 and time.monotonic() < deadline and not goal.reached(best, bound):
            wing = self._wing(detailed, goal.allowed)
            model = self._model_for(wing, goal, best, lp_search)
            spend = (
                min(effort, EFFORT.lp_search * self.fleet.least.size**2) if lp_search else effort
            )
            solver = new_solver(spend, deadline, self.fleet.squadrons, lp_search=lp_search)
            solver.parameters.stop_after_first_solution = goal.first
            if goal.near_enough:
                solver.parameters.absolute_gap_limit = goal.near_enough
            relay = Relay(partial(_pass_on, wing, goal, on_update))
            solver.best_bound_callback = relay.on_bound
            status = solver.solve(model, relay if on_update else None)
            effort -= solver.deterministic_time
            if status == cp_model.MODEL_INVALID:
                raise RuntimeError(f"CP-SAT refused the model: {model.validate()}")
            if status == cp_model.INFEASIBLE:
                return SearchResult.of(goal, best, -math.inf)

            found = status != cp_model.UNKNOWN
            plans = self._plans(wing, solver) if found else []
            best = goal.best([best, *map(self.as_flown, plans)])
            bound = min(bound, solver.best_objective_bound if found else relay.bound)
            if on_update:
                on_update(best, bound)
            if found and not (wing.exact or goal.reached(best, solver.objective_value)):
                # Model the squadrons at fault one by one; everyone, if that is no news.
                faulty = min((unmet_squadrons(wing, solver, plan) for plan in plans), key=len)
                detailed |= faulty - detailed or set(range(self.fleet.squadrons))
            elif not lp_search:
                break
            lp_search = False
        return SearchResult.of(goal, best, bound)

    def bound(self, goal: Goal, effort: float, plan: Verdict) -> float:
        """Return a value that no plan exceeds. It takes only the counts, and finds no plan."""
        wing, value = self._wing(frozenset(), goal.allowed), goal.objective.value(plan)
        model = self._model_for(wing, goal, None, lp_search=False)
        model.add(goal.objective.build(model, wing) >= value)
        solver = new_solver(effort, self.deadline, self.fleet.squadrons, lp_search=False)
        solver.parameters.relative_gap_limit = goal.slack
        solver.best_bound_callback = (relay := Relay(lambda *_: None)).on_bound
        status = solver.solve(model)
        if status in (cp_model.MODEL_INVALID, cp_model.INFEASIBLE):
            raise RuntimeError(f"the counts do not admit a true plan: {solver.status_name(status)}")
        return relay.bound if status == cp_model.UNKNOWN else solver.best_objective_bound

    def as_flown(self, plan: Tried) -> Tried | Verdict:
        """Put a plan's shortfall off, if this search postpones. Anything else is passed through."""
        if self.postpones and isinstance(plan, Verdict) and plan.unflown.total:
            return flown_while_it_can(self.fleet, plan)
        return plan

    def _plans(self, wing: WingModel, solution: Solution) -> list[Verdict | list[int]]:
        """List the plans that a solution gives, or for each failure the squadrons at fault."""
        return plans_from(wing, solution)

    def _wing(self, detailed: frozenset[int], allowed: Unflown | None) -> WingModel:
        """Build the model with these squadrons in detail, or take it from the last builds."""
        if (detailed, allowed) not in self._models:
            self._models = {key: wing for key, wing in self._models.items() if not key[0]}
            self._models[detailed, allowed] = build_model(self.fleet, detailed, allowed)
        return self._models[detailed, allowed]

    @staticmethod
    def _model_for(
        wing: WingModel, goal: Goal, best: Verdict | None, lp_search: bool
    ) -> cp_model.CpModel:
        """Copy a wing's model, and add a goal that asks for no less than the `best` plan has."""
        model = wing.model.clone()
        for kept, value in goal.floors:
            model.add(kept.build(model, wing) >= value)
        model.maximize(objective := goal.objective.build(model, wing))
        if best:
            model.add(objective >= goal.objective.value(best) + lp_search)
            if not lp_search:
                hint(model, wing, best)
        return model


def _pass_on(
    wing: WingModel, goal: Goal, on_update: OnUpdate | None, solution: Solution | None, bound: float
) -> None:
    """Hand a running solve's bound to `on_update`, with the plan of its solution if any."""
    if on_update:
        on_update(goal.best(plans_from(wing, solution)) if solution else None, bound)
