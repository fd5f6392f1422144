"""The variables of the whole wing. Rules and objectives are written in terms of these."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np
from ortools.sat.python.cp_model import IntVar

from planner.model.bound import best_measures
from planner.model.fleet import Fleet
from planner.model.unflown import Unflown
from planner.solvers.cpsat.counts.expressions import Amount, Model, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.individual import Individual


class MeasureVariables(NamedTuple):
    """These are the four measures of the score, as variables."""

    wing_available: IntVar
    wing_bank: IntVar
    squadron_available: IntVar
    squadron_bank: IntVar


class WingModel:
    """This is a wing's model. It is empty until `build_model` adds the groups and the rules."""

    measures: MeasureVariables

    def __init__(self, fleet: Fleet, allowed: Unflown | None, *, exact: bool) -> None:
        self.fleet = fleet
        # The most that may go unflown, or None for any.
        self.allowed = allowed
        # Whether every aircraft is modelled one by one, so that a solution is a plan.
        self.exact = exact
        self.model = Model()
        self.periods = range(fleet.periods)
        # Each aircraft is in exactly one of its squadron's groups.
        self.squadrons: list[list[Group]] = []
        # The groups that a solution is read from. They differ from the above where a pool is kept
        # beside its own aircraft, for the sake of its tighter bound.
        self.groups: list[Group] = []
        # By the first member of a group, mission and period: how many serve it, where any can.
        self.serving: dict[int, dict[int, list[Amount]]] = {}
        # By period and squadron, and then by any other cause. Empty where none is allowed.
        self.short: list[list[Amount]] = [[] for _ in self.periods]
        self.dips: list[list[Amount]] = [[] for _ in self.periods]

    @cached_property
    def flown_fleet(self) -> Fleet:
        """Return the fleet with caps that let missions be flown too, on which groups are built."""
        fleet, deployments = self.fleet, self.fleet.deployments
        if not deployments:
            return fleet
        on_a_mission = deployments.most_hours
        cap = np.maximum(fleet.flight_cap, on_a_mission)
        return replace(fleet, flight_cap=cap, most=fleet.most + fleet.by_squadron(on_a_mission))

    @cached_property
    def everyone(self) -> list[Group]:
        """List the groups that hold each aircraft exactly once."""
        return [group for groups in self.squadrons for group in groups]

    @cached_property
    def individuals(self) -> list[Individual]:
        """List the aircraft that are modelled one by one."""
        return [group for group in self.groups if isinstance(group, Individual)]

    @cached_property
    def summed_bank(self) -> Amount:
        """Sum the wing's bank over all periods."""
        return total(bank for group in self.everyone for bank in group.bank)

    @cached_property
    def summed_grounded(self) -> Amount:
        """Sum the aircraft in their phase check over all periods."""
        return total(count for group in self.everyone for count in group.grounded)

    def mission_hours(self, members: Iterable[int], t: int) -> Amount:
        """Sum what the groups that begin with these aircraft fly on missions in period `t`."""
        deployments = self.fleet.deployments
        return total(
            int(deployments.hours[t, mission]) * tails[t]
            for aircraft in members
            for mission, tails in self.serving.get(aircraft, {}).items()
            if deployments
        )

    def groups_in(self, station: int) -> list[Group]:
        """List the groups whose phase checks are done in this station."""
        return [group for group in self.everyone if self.fleet.station[group.members[0]] == station]

    def measure_the_worst_periods(self) -> None:
        """Add the four measures, each of which is at most what any period ends with."""
        model, highest = self.model, best_measures(self.fleet, self.allowed)
        self.measures = measures = MeasureVariables(
            *(model.new_int_var(0, top, name) for name, top in highest._asdict().items())
        )
        for t in self.periods:
            available = [total(g.available[t] for g in groups) for groups in self.squadrons]
            bank = [total(g.bank[t] for g in groups) for groups in self.squadrons]
            model.add(measures.wing_available <= total(available))
            model.add(measures.wing_bank <= total(bank))
            for squadron in range(self.fleet.squadrons):
                model.add(measures.squadron_available <= available[squadron])
                model.add(measures.squadron_bank <= bank[squadron])
