"""Annealings side by side, round after round, and the best mix of what they find."""

import math
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.evenness import Floats
from planner.model.fleet import Fleet
from planner.model.instance import Aircraft, Check, Instance, Reserve, Squadron
from planner.model.judge import Verdict
from planner.solvers.missions import moves
from planner.solvers.missions.chain import RosterStage, run_stage
from planner.solvers.missions.groups import GroupRoster, MissionGroup, best_mix, groups_of
from planner.solvers.missions.problem import (
    DOCKED,
    HOME,
    empty_rows,
    judged,
    places,
    problem_of,
    roster_of,
)
from planner.solvers.parameters import ROSTERS

STAGES = 400
# These are in missing tails for a period. A pair is for the first stage and the last.
TEMPERATURE = 0.5, 0.04
# For flying a mission's period beyond an aircraft's hours. It stays low for most of a run, so that
# hours can pass from one aircraft to another by way of rosters that are not valid.
OVERFLOWN_COST, OVERFLOWN_DELAY = (1, 25), 3
DOCK_COST, SURPLUS_COST = 0.15, 0.01
# An aircraft's or a period's cost rises so after a stage that ends with its fault, and else falls.
RISE, FALL, MOST_RISE = 1.15, 1.08, 1e4
# From this part of a run on, each group's valid rosters are noted.
NOTED_FROM = 0.5
CHANCES = {
    moves.SERVE: 4,
    moves.GO_HOME: 2,
    moves.SWAP_A_PERIOD: 3,
    moves.SWAP_STAYS: 5,
    moves.SWAP_TWICE: 2,
    moves.SWAP_CHECKS: 2,
    moves.SHIFT: 4,
    moves.ADD_OR_DROP: 1,
}
KINDS = np.repeat(list(CHANCES), list(CHANCES.values())).astype(np.int64)


class RosterSearch:
    """This seeks the least shortfall of a wing that flies nothing but missions."""

    def __init__(self, fleet: Fleet, deadline: float) -> None:
        assert fleet.deployments
        self.fleet, self.deadline = fleet, deadline
        self.problem, self.groups = problem_of(fleet), groups_of(fleet.deployments)
        wanted = fleet.deployments.wanted > 0
        weights, hours = fleet.deployments.weight[wanted], fleet.deployments.hours[wanted]
        # What a missing tail usually costs, and what it would fly.
        self.weight = max(1.0, np.median(weights) if weights.any() else fleet.interval.mean() / 5)
        self.hours = max(1.0, np.median(hours) if hours.any() else self.weight)

    def better_plans(self, start: Verdict, effort: float, enough: int) -> Iterator[Verdict]:
        """Yield ever better plans, until the shortfall is `enough`, time is up or none is found."""
        best, in_vain = start, 0
        most = min(
            ROSTERS.most_moves * self.fleet.size, effort * ROSTERS.moves_per_effort / ROSTERS.rounds
        )
        # This compiles the code if need be, which is no part of the cooling.
        self.settled(best, 0)
        with ThreadPoolExecutor(ROSTERS.threads) as pool:
            for number in range(ROSTERS.most_rounds):
                if best.shortfall <= enough or in_vain == ROSTERS.patience:
                    break
                if time.monotonic() >= self.deadline:
                    break
                count = int(most if number else min(most, ROSTERS.first_moves * self.fleet.size))
                among, first = self._among(), number * ROSTERS.threads
                runs = [
                    pool.submit(self._run, best, among, count, seed)
                    for seed in range(first, first + ROSTERS.threads)
                ]
                found = self._mixed(best, [run.result() for run in runs])
                in_vain = 0 if found.shortfall < best.shortfall else in_vain + 1
                if not in_vain:
                    yield (best := found)

    def _among(self) -> Ints:
        """List the aircraft to move, each the more often the more its group's runs disagree."""
        spread = np.array([_spread(group) for group in self.groups])
        shares = 1 + (ROSTERS.most_share - 1) * np.sqrt(spread / max(1, spread.max()))
        repeated = (np.tile(g.members, round(n)) for g, n in zip(self.groups, shares, strict=True))
        return np.concatenate(list(repeated)).astype(np.int64)

    def _run(self, start: Verdict, among: Ints, count: int, seed: int) -> list[list[GroupRoster]]:
        """Anneal once, and return the valid rosters that it met for each group."""
        fleet, problem = self.fleet, self.problem
        roster, room = roster_of(fleet, start), empty_rows(2, fleet.periods)
        by_aircraft, by_period = np.ones(fleet.size), np.ones(fleet.periods)
        met: list[list[GroupRoster]] = [[] for _ in self.groups]
        began, progress, number = time.monotonic(), 0.0, 0
        while progress < 1:
            # Where time runs short, it cools faster.
            elapsed = (time.monotonic() - began) / max(self.deadline - began, 1e-9)
            progress = min(1, max(number / (STAGES - 1), elapsed))
            overflown = _between(OVERFLOWN_COST, progress**OVERFLOWN_DELAY) / self.hours
            stage = RosterStage(
                among=among,
                moves=count // STAGES + 1,
                temperature=self.weight * _between(TEMPERATURE, progress),
                overflown_cost=self.weight * overflown * by_aircraft,
                dock_cost=self.weight * DOCK_COST * by_period,
                surplus_cost=self.weight * SURPLUS_COST,
                kinds=KINDS,
                seed=seed * STAGES + (number := number + 1),
            )
            run_stage(problem, stage, roster, room)
            is_overflown = roster.rows.overflown.sum(axis=1) > 0
            by_aircraft = _adapted(by_aircraft, is_overflown)
            by_period = _adapted(by_period, roster.vacant[DOCKED] < 0)
            for group, own in zip(self.groups, met, strict=True):
                if progress >= NOTED_FROM and not is_overflown[group.members].any():
                    own.append(group.in_roster(problem, roster))
        return met

    def _mixed(self, best: Verdict, runs: list[list[list[GroupRoster]]]) -> Verdict:
        """Note what these runs met, and return the best mix of all rosters found so far."""
        roster = roster_of(self.fleet, best)
        now = [group.in_roster(self.problem, roster) for group in self.groups]
        for met in runs:
            for group, own in zip(self.groups, met, strict=True):
                group.lows += sorted(one.shortfall for one in own)[:1]
                group.keep(own)
        mix = best_mix(self.groups, now, places(self.fleet)[DOCKED])
        for group, one in zip(self.groups, mix, strict=True):
            roster.rows.duty[group.members] = one.duty
        return self.settled(judged(self.fleet, roster.rows.duty) or best, ROSTERS.settling_moves)

    def settled(self, plan: Verdict, each: int) -> Verdict:
        """Make so many moves for each aircraft that cost nothing, which sends spare tails home."""
        fleet, roster = self.fleet, roster_of(self.fleet, plan)
        never = np.full(max(fleet.size, fleet.periods), 1e12)
        stage = RosterStage(
            np.arange(fleet.size), each * fleet.size, 0.0, never, never, 1e-3, KINDS, 0
        )
        run_stage(self.problem, stage, roster, empty_rows(2, fleet.periods))
        return judged(fleet, roster.rows.duty) or plan


def _between(first_and_last: tuple[float, float], progress: float) -> float:
    """Go geometrically from the first value to the last, as `progress` goes from 0 to 1."""
    first, last = first_and_last
    return float(first * (last / first) ** progress)


def _adapted(factors: Floats, is_at_fault: Flags) -> Floats:
    """Raise the cost factors that are at fault, and lower the others."""
    adapted: Floats = np.where(is_at_fault, factors * RISE, factors / FALL).clip(1, MOST_RISE)
    return adapted


def _spread(group: MissionGroup) -> float:
    """Return how far a group's last runs ended above its best, or zero if it lacks nothing."""
    least = min(group.lows, default=0)
    return float(np.mean(group.lows[-4:])) - least if least else 0


def compile_now() -> None:
    """Compile the annealing and keep its code on disk, so that no solve has to wait for that."""
    check = Check(interval_hours=1, work_hours=1)
    squadron = Squadron("", (0,), (Aircraft("", residual_hours=1),), check)
    instance = Instance(
        "",
        check,
        (1,),
        (1,),
        1,
        1,
        1,
        (1, 1),
        (1, 0, 0, 0),
        (squadron,),
        reserves=(Reserve("", (1,)),),
    )
    fleet = Fleet.of(instance)
    at_home = judged(fleet, np.full((1, 1), HOME))
    assert at_home
    RosterSearch(fleet, math.inf).settled(at_home, 0)
