"""The parts of a wing that share only the docks, and the best mix of the rosters found for each."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from ortools.sat.python import cp_model

from planner.model.arrays import Ints
from planner.model.deployments import Deployments
from planner.solvers.missions.problem import DOCKED, FIRST_MISSION, DutyRoster, RosterProblem

# Of each group, so many rosters are kept. They differ in how they use the docks.
KEPT = 150
# In CP-SAT's deterministic seconds, for one mix.
MIXING_EFFORT = 0.5


class GroupRoster(NamedTuple):
    """These are one group's rows of a roster, with their shortfall and their use of the docks."""

    shortfall: int
    duty: Ints
    # By period: how many are in the station.
    docked: Ints


@dataclass
class MissionGroup:
    """A group is the aircraft that missions or reserves tie together, with those duties."""

    members: Ints
    duties: Ints
    reserves: Ints
    # By their use of the docks.
    found: dict[bytes, GroupRoster] = field(default_factory=dict)
    # The least shortfall that each run met.
    lows: list[int] = field(default_factory=list)

    def in_roster(self, problem: RosterProblem, roster: DutyRoster) -> GroupRoster:
        """Cut this group's rows out of a roster, and work out their shortfall."""
        missing = np.maximum(0, roster.vacant[self.duties]) * problem.weight[self.duties]
        duty, due = roster.rows.duty[self.members], roster.rows.due[self.members]
        overdue = np.count_nonzero(due <= np.arange(due.shape[1])) * problem.overdue_weight
        shortfall = missing.sum() + np.maximum(0, roster.lacking[self.reserves]).sum() + overdue
        return GroupRoster(int(shortfall), duty, (duty == DOCKED).sum(axis=0))

    def keep(self, more: list[GroupRoster]) -> None:
        """Add to the rosters found, and keep the best for each use of the docks, up to KEPT."""
        every = sorted(
            [*self.found.values(), *more], key=lambda one: (one.shortfall, one.docked.sum())
        )
        self.found = {}
        for one in every:
            if len(self.found) < KEPT:
                self.found.setdefault(one.docked.tobytes(), one)


def groups_of(deployments: Deployments) -> list[MissionGroup]:
    """Split the aircraft into groups that share no mission and no reserve."""
    ties = np.hstack([deployments.suits, deployments.holds])
    groups, left = [], np.ones(len(ties), bool)
    while left.any():
        members = np.arange(len(ties)) == left.argmax()
        while (more := (ties @ (members @ ties)) & ~members).any():
            members |= more
        missions = np.flatnonzero(members @ deployments.suits)
        reserves = np.flatnonzero(members @ deployments.holds)
        groups.append(MissionGroup(np.flatnonzero(members), missions + FIRST_MISSION, reserves))
        left &= ~members
    return groups


def best_mix(groups: list[MissionGroup], now: list[GroupRoster], docks: Ints) -> list[GroupRoster]:
    """Pick a roster for each group, for the least shortfall that fits the docks, as `now` does."""
    model, solver = cp_model.CpModel(), cp_model.CpSolver()
    options = [[own, *group.found.values()] for group, own in zip(groups, now, strict=True)]
    chosen = [
        [model.new_bool_var(f"chosen[{g},{n}]") for n in range(len(each))]
        for g, each in enumerate(options)
    ]
    for flags in chosen:
        model.add_exactly_one(flags)
        for number, flag in enumerate(flags):
            model.add_hint(flag, number == 0)
    every, flags = (
        [one for each in options for one in each],
        [flag for each in chosen for flag in each],
    )
    for docked, most in zip(
        np.array([one.docked for one in every]).T.tolist(), docks.tolist(), strict=True
    ):
        model.add(cp_model.LinearExpr.weighted_sum(flags, docked) <= most)
    model.minimize(cp_model.LinearExpr.weighted_sum(flags, [one.shortfall for one in every]))
    solver.parameters.num_workers = 1
    solver.parameters.cp_model_presolve = False
    solver.parameters.linearization_level = 2
    solver.parameters.max_deterministic_time = MIXING_EFFORT
    solver.parameters.catch_sigint_signal = False
    if solver.solve(model) not in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        return now
    mix = [one for one, flag in zip(every, flags, strict=True) if solver.boolean_value(flag)]
    return min(mix, now, key=lambda each: sum(one.shortfall for one in each))
