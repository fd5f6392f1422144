"""One annealing, from hot to cold, and what it weighs."""

import math
import time
from copy import deepcopy
from dataclasses import dataclass

import numpy as np

from planner.model.arrays import AT_HOME
from planner.model.fleet import Fleet
from planner.model.instance import Aircraft, Check, Instance, Squadron
from planner.model.judge import Verdict, unless_refused
from planner.model.objective import unit_values
from planner.model.schedule import Schedule
from planner.solvers.annealing.chain import CoolingStage, run_stage
from planner.solvers.annealing.energy import Smoothing, Weights
from planner.solvers.annealing.problem import (
    PHASE,
    Consequences,
    Decisions,
    decisions_of,
    empty_outcome,
    problem_of,
)
from planner.solvers.parameters import ANNEALING

STAGES = 40
# Each pair is for the first stage and the last. Temperatures and the costs of a fault in the
# stations are in points of the score, for a type with an interval of 300 h.
TEMPERATURE = 10, 0.3
STATION_FAULT = 60, 300
# For an hour that breaks a rule, and one of shortfall.
FAULT = 4, 40
SHORTFALL = 1, 12
# The weight that a period lacking an aircraft takes off it, and the soft minimum's scale in hours.
DECAY = 0.95, 0.6
SCALE = 60, 5
USUAL_INTERVAL = 3000
# For a rolling plan, beside 1 for an hour of uneven flying: as in cpsat/rolling/entries.py.
DOCKED_COST, DIAGONAL_COST, IDLE_STATION_COST = 50, 8, 2
# For a period that ends with an aircraft at a limit, and in no station.
WAITING_COST = 150
# For a period of a tail that a mission does not need. A plan that is made once only breaks ties so.
SURPLUS_COST, SURPLUS_TIE = 150, 0.001
# With deployments a shortfall can outweigh any fault, so faults cost this much more after each
# stage that ends with one.
STRICTER = 1.5
# For each unit of deviation from the published plan, and each point below the least score.
DEVIATION_COST, BELOW_LEAST_COST = 30, (2, 50)
# In the ranking, each of these outweighs all that follow it.
PINS, FLYING, WAITING, LEAST_SCORE, STABILITY = 1e14, 1e10, 1e9, 1e6, 1e4


@dataclass(frozen=True)
class AnnealingGoal:
    """This is what a run seeks beyond the least shortfall and the highest score."""

    # With this it flies evenly, and an aircraft that would lose hours flies up to so many shares.
    most_shares: float = 0
    # Whether the stations' unused hours have a cost.
    keeps_busy: bool = False
    least_score: float = 0
    holds_published: bool = False


class Annealing:
    """This anneals one fleet. Its runs repeat with the same `seed`, unless the deadline cuts in."""

    def __init__(self, fleet: Fleet, deadline: float, seed: int = 0) -> None:
        self.fleet, self.deadline = fleet, deadline
        self._problem = problem_of(fleet)
        self._seed = seed

    def moves_for(self, effort: float) -> int:
        """Return the moves that an effort buys for one run, up to where a new start gains more."""
        cells = self.fleet.size * self.fleet.periods
        return min(ANNEALING.most_moves * cells, int(effort * ANNEALING.cells_per_effort / cells))

    def effort_of(self, moves: int) -> float:
        """Return the effort that so many moves take."""
        return moves * self.fleet.size * self.fleet.periods / ANNEALING.cells_per_effort

    def run(
        self, start: Decisions, goal: AnnealingGoal, moves: int, heat: float = 1
    ) -> Verdict | None:
        """Anneal from `start`, and return the best valid plan met.

        With less `heat`, it begins at a later stage.
        """
        now = deepcopy(start), empty_outcome(self.fleet)
        trial, best, lowest = deepcopy(now), deepcopy(start), math.inf
        ranking = self._ranking(goal)
        # This compiles the code if need be, which is no part of the cooling.
        self._outcome(start, goal)
        began, strictness, improved = time.monotonic(), 1.0, []
        for number in range(STAGES):
            # Where time runs short, it cools faster.
            elapsed = (time.monotonic() - began) / max(self.deadline - began, 1e-9)
            progress = 1 - heat + heat * min(1, max(number / (STAGES - 1), elapsed))
            count = moves // STAGES if elapsed < 1 else 0
            stage = self._stage(goal, count, progress, self._seed * STAGES + number, strictness)
            before = lowest
            lowest, is_valid = run_stage(self._problem, stage, ranking, now, trial, best, lowest)
            if lowest < before:
                improved.append(deepcopy(best))
            if self.fleet.deployments:
                strictness = max(1, strictness / STRICTER) if is_valid else strictness * STRICTER
        # The compiled code knows none of the further rules, so an earlier plan may have to do.
        return next(filter(None, (self._judged(each, goal) for each in reversed(improved))), None)

    def _judged(self, decisions: Decisions, goal: AnnealingGoal) -> Verdict | None:
        """Return the plan that these decisions lead to, unless a further rule refuses it."""
        outcome, departs = self._outcome(decisions, goal), decisions.departs.T
        visits = np.maximum(departs, PHASE) - 1
        missions = np.maximum(decisions.serves.T, AT_HOME) if self.fleet.deployments else None
        schedule = Schedule(outcome.flown.T, outcome.worked.T, departs == PHASE, visits, missions)
        return unless_refused(self.fleet, schedule)

    def _outcome(self, decisions: Decisions, goal: AnnealingGoal) -> Consequences:
        """Work out the consequences of these decisions, with no moves."""
        now = decisions, empty_outcome(self.fleet)
        trial, stage = deepcopy(now), self._stage(goal, 0, 1, 0)
        run_stage(self._problem, stage, stage.weights, now, trial, deepcopy(decisions), math.inf)
        return trial[1]

    def _stage(
        self, goal: AnnealingGoal, moves: int, progress: float, seed: int, strictness: float = 1
    ) -> CoolingStage:
        """Set the temperature and the weights for this much `progress`, from 0 to 1."""

        def now(first_and_last: tuple[float, float]) -> float:
            first, last = first_and_last
            return float(first * (last / first) ** progress)

        size = float(self.fleet.interval.mean()) / USUAL_INTERVAL
        short = now(SHORTFALL) / 10
        deviation = DEVIATION_COST * size * goal.holds_published
        broken_pin, waiting = (
            10 * size * now(STATION_FAULT),
            WAITING_COST * size * bool(goal.most_shares),
        )
        surplus = SURPLUS_COST * size if self.fleet.instance.rolling else SURPLUS_TIE
        fault, station_fault = strictness * now(FAULT) / 10, strictness * size * now(STATION_FAULT)
        totals = (
            fault,
            strictness * broken_pin,
            short,
            short / 2,
            waiting,
            surplus,
            deviation,
            0.1 * bool(goal.most_shares),
        )
        weights = self._weights(goal, totals, station_fault, now(BELOW_LEAST_COST))
        smoothing = Smoothing(1 - now((1 - DECAY[0], 1 - DECAY[1])), 10 * size * now(SCALE))
        return CoolingStage(moves, size * now(TEMPERATURE), weights, smoothing, seed)

    def _ranking(self, goal: AnnealingGoal) -> Weights:
        """Return weights that order valid plans as the objectives do, one after the other."""
        waiting, deviation = WAITING * bool(goal.most_shares), STABILITY * goal.holds_published
        surplus = WAITING if self.fleet.instance.rolling else SURPLUS_TIE
        totals = (
            0,
            PINS,
            2 * FLYING,
            FLYING,
            waiting,
            surplus,
            deviation,
            0.1 * bool(goal.most_shares),
        )
        return self._weights(goal, totals, 0, LEAST_SCORE)

    def _weights(
        self,
        goal: AnnealingGoal,
        totals: tuple[float, ...],
        station_fault: float,
        below_least: float,
    ) -> Weights:
        """Complete the weights of a squadron's `totals` with those of the score and the goal."""
        fleet = self.fleet
        sizes, intervals = np.diff(fleet.edges), fleet.by_squadron(fleet.interval)
        return Weights(
            totals=np.array(totals, float),
            station_fault=float(station_fault),
            measures=np.array(unit_values(fleet.instance)),
            least_score=float(goal.least_score),
            below_least=float(below_least),
            most_shares=float(goal.most_shares),
            docked=DOCKED_COST * float(fleet.interval.mean()) / USUAL_INTERVAL,
            work=-IDLE_STATION_COST / 10 * np.linspace(2, 0.5, fleet.periods) * goal.keeps_busy,
            ideal_bank=intervals / 2,
            off_diagonal=DIAGONAL_COST / 10 / np.maximum(1, intervals) * (sizes > 0),
        )


def compile_now() -> None:
    """Compile the annealing and keep its code on disk, so that no solve has to wait for that."""
    check = Check(interval_hours=USUAL_INTERVAL, work_hours=1)
    squadron = Squadron("", (0,), (Aircraft("", residual_hours=1),), check)
    fleet = Fleet.of(Instance("", check, (1,), (1,), 1, 1, 1, (1, 1), (1, 0, 0, 0), (squadron,)))
    nothing = np.zeros((1, 1, 1), bool)
    start = decisions_of(nothing, nothing[0], np.full((1, 1), AT_HOME), fleet)
    Annealing(fleet, math.inf).run(start, AnnealingGoal(), moves=0)
