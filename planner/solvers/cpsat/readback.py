"""Between a model's variables and a plan: a solution read back, and a plan given as a hint."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import AT_HOME, NO_VISIT, Ints
from planner.model.changes import published_moves
from planner.model.fleet import Fleet
from planner.model.judge import Verdict, unless_refused
from planner.model.schedule import Schedule
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.group import Group
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.engine import Solution
from planner.solvers.tails.plans import every_squadron, plan_for
from planner.solvers.tails.rotation import Moves, Rotation, rotations


def plans_from(wing: WingModel, solution: Solution) -> list[Verdict | list[int]]:
    """List, for each way of giving the counts to tails, its plan or the squadrons at fault.

    Where more than one check binds, only the exact model gives a plan.
    """
    fleet, as_solved = wing.fleet, []
    if wing.exact:
        as_solved.append(unless_refused(fleet, _as_solved(wing, solution)) or every_squadron(fleet))
    if not fleet.binding.one_check:
        return as_solved
    plans = []
    for rotation in rotations_from(fleet, wing.groups, solution):
        plans += [plan_for(fleet, rotation), *as_solved]
    return plans


def rotations_from(fleet: Fleet, groups: Sequence[Group], solution: Solution) -> Iterator[Rotation]:
    """Yield the ways of giving these groups' counts to their tails."""
    moves = [
        Moves(
            group.members,
            [solution.value(group.entries.during(t)) for t in range(fleet.periods)],
            [solution.value(group.exits.during(t)) for t in range(fleet.periods)],
        )
        for group in groups
    ]
    preferred = published_moves(fleet)[0] if fleet.instance.published else None
    return rotations(fleet, moves, preferred)


def unmet_squadrons(wing: WingModel, solution: Solution, plan: Verdict | list[int]) -> set[int]:
    """Return the squadrons whose counts promised more than their tails can do."""
    if not isinstance(plan, Verdict):
        return set(plan)

    def lags(squadron: int, t: int) -> bool:
        groups = wing.squadrons[squadron]
        flown = solution.value(total(group.flown[t] for group in groups))
        return bool(
            (plan.short + plan.dip)[t, squadron] > max(0, wing.fleet.full[t, squadron] - flown)
            or plan.bank[t, squadron] < solution.value(total(group.bank[t] for group in groups))
        )

    return {m for m in range(wing.fleet.squadrons) if any(lags(m, t) for t in wing.periods)}


def hint(model: CpModel, wing: WingModel, plan: Verdict) -> None:
    """Give CP-SAT a plan to start from: its counts, or where those give no plan, each move."""
    pairs = _counts(wing, plan) if wing.fleet.binding.one_check else _moves(wing, plan)
    for amounts, values in pairs:
        for amount, value in zip(amounts, values.tolist(), strict=True):
            if isinstance(amount, IntVar):
                model.add_hint(amount, value)


def _counts(wing: WingModel, plan: Verdict) -> Iterator[tuple[Sequence[Amount], Ints]]:
    """Pair each group's running entries and exits with their values in a plan."""
    for group in wing.everyone:
        for running, moves in ((group.entries, plan.entries), (group.exits, plan.exits)):
            yield running.totals, np.cumsum(moves[:, group.members].sum(axis=1))


def _moves(wing: WingModel, plan: Verdict) -> Iterator[tuple[Sequence[Amount], Ints]]:
    """Pair each aircraft's departures, exits and missions with their values in a plan."""
    departures = plan.departures_by_check(wing.fleet).astype(np.int64)
    for own in (one.variables for one in wing.individuals):
        yield from zip((own.enters, *own.leaves_for), departures[:, own.index].T, strict=True)
        yield own.exits, plan.exits[:, own.index].astype(np.int64)
        for mission, serves in wing.serving.get(own.index, {}).items():
            yield serves, (plan.schedule.serves[:, own.index] == mission).astype(np.int64)


def _as_solved(wing: WingModel, solution: Solution) -> Schedule:
    """Read a schedule straight from a solution of the exact model, with no flow."""
    each = sorted(wing.individuals, key=lambda one: one.members)

    def values(by_aircraft: Iterable[Sequence[Amount]]) -> Ints:
        return np.array([list(map(solution.value, amounts)) for amounts in by_aircraft]).T

    flown, worked = values(one.flown for one in each), values(one.worked for one in each)
    entries = values(one.variables.enters for one in each).astype(bool)

    visits = np.full(flown.shape, NO_VISIT)
    for visit in wing.fleet.binding.visits:
        visits[values(one.variables.leaves_for[visit] for one in each) > 0] = visit
    missions = np.full(flown.shape, AT_HOME)
    for aircraft, by_mission in wing.serving.items():
        for mission, serves in by_mission.items():
            missions[values([serves])[:, 0] > 0, aircraft] = mission
    return Schedule(flown, worked, entries, visits, missions if wing.serving else None)
