"""Building the CP-SAT model: counts where they will do, every rule, the measures and the cuts."""

from collections.abc import Collection

import numpy as np

from planner.model.arrays import Flags
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.unflown import Unflown
from planner.solvers.cpsat.counts.aircraft import add_aircraft
from planner.solvers.cpsat.counts.cuts import add_cuts
from planner.solvers.cpsat.counts.expressions import total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.individual import Individual
from planner.solvers.cpsat.counts.planned import as_planned
from planner.solvers.cpsat.counts.pool import add_pool
from planner.solvers.cpsat.counts.stint_wing import StintWing
from planner.solvers.cpsat.counts.symmetry import break_symmetry, interchangeable
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules import RULES, own_limits, pins


def build_model(fleet: Fleet, detailed: Collection[int], allowed: Unflown | None) -> WingModel:
    """Build a wing's model by counts, and its `detailed` squadrons aircraft by aircraft too.

    `allowed` is the most that may go unflown, or None for any.
    """
    wing = WingModel(fleet, allowed, exact=len(detailed) == fleet.squadrons)
    alike = poolable(wing.flown_fleet)
    for squadron in range(fleet.squadrons):
        _add_squadron(wing, squadron, alike, in_detail=squadron in detailed)
    _apply_the_rules(wing)
    add_cuts(wing)
    return wing


def build_part_model(
    fleet: Fleet, plan: Verdict, part: Collection[int], allowed: Unflown | None
) -> WingModel:
    """Build a model in which only the squadrons of the `part` are free, where one check binds.

    It has no cuts, which serve a proof and grow with the whole wing.
    """
    wing, alike = WingModel(fleet, allowed, exact=False), poolable(fleet)
    for squadron in range(fleet.squadrons):
        if squadron in part or not fleet.members(squadron):
            _add_squadron(wing, squadron, alike, in_detail=False)
        else:
            wing.groups.append(group := as_planned(fleet, plan, squadron))
            wing.squadrons.append([group])
    _apply_the_rules(wing)
    return wing


def build_stint_model(fleet: Fleet, allowed: Unflown | None) -> StintWing:
    """Build a model by stints, where one check binds. It is quick as a linear program."""
    wing = StintWing(fleet, allowed)
    apart = own_limits.unlike_the_others(fleet) | pins.is_pinned(fleet)
    for squadron in range(fleet.squadrons):
        members = fleet.members(squadron)
        circuits = [[each] for each in members if apart[each]]
        if others := [each for each in members if not apart[each]]:
            circuits.append(others)
        wing.add_squadron(circuits)
    wing.count_all_moves()
    _apply_the_rules(wing)
    add_cuts(wing)
    return wing


def _add_squadron(wing: WingModel, squadron: int, alike: Flags, *, in_detail: bool) -> None:
    """Add a pool of a squadron's aircraft that are `alike`, and each other one on its own."""
    members = wing.fleet.members(squadron)
    groups: list[Group] = [_individual(wing, each) for each in members if not alike[each]]
    wing.groups += groups
    if pooled := [each for each in members if alike[each]]:
        groups.append(pool := add_pool(wing.model, wing.flown_fleet, pooled))
        wing.groups += _one_by_one(wing, pool) if in_detail else [pool]
    wing.squadrons.append(groups)


def _apply_the_rules(wing: WingModel) -> None:
    """Add every rule's constraints on the whole wing, and then the four measures."""
    for rule in RULES:
        for constrain in rule.on_wing:
            constrain(wing)
    wing.measure_the_worst_periods()


def poolable(fleet: Fleet) -> Flags:
    """Flag the aircraft that no rule needs to see one by one."""
    alike = np.ones(fleet.size, bool)
    for rule in RULES:
        if rule.singles_out:
            alike &= ~rule.singles_out(fleet)
    return alike


def _individual(wing: WingModel, aircraft: int) -> Individual:
    """Add one aircraft exactly, under every rule's constraints on single aircraft."""
    constraints = [constrain for rule in RULES for constrain in rule.on_aircraft]
    return add_aircraft(wing.model, wing.flown_fleet, aircraft, constraints)


def _one_by_one(wing: WingModel, pool: Group) -> list[Individual]:
    """Add each of a pool's aircraft on its own too, and tie them to its counts."""
    model, each = wing.model, [_individual(wing, aircraft) for aircraft in pool.members]
    for t in wing.periods:
        model.add(pool.entries[t] == total(one.entries[t] for one in each))
        model.add(pool.exits[t] == total(one.exits[t] for one in each))
        model.add(pool.flown[t] == total(one.flown[t] for one in each))
        model.add(pool.worked[t] == total(one.worked[t] for one in each))
        model.add(pool.available[t] <= total(one.available[t] for one in each))
        model.add(pool.bank[t] <= total(one.bank[t] for one in each))
        for visit in wing.fleet.binding.visits:
            model.add(pool.starts[visit][t] == total(one.starts[visit][t] for one in each))
    if interchangeable(wing.fleet, pool.members):
        break_symmetry(model, wing.fleet, each)
    return each
