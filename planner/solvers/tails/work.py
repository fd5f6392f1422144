"""The station's work for a rotation."""

import numpy as np

from planner.model.arrays import Ints
from planner.model.fleet import Fleet
from planner.model.rules.docks import overfills_docks
from planner.model.station import work_in_every_station
from planner.solvers.tails.network import ConvexCost, FlowRange, Network
from planner.solvers.tails.rotation import Rotation, next_time


def plan_work(fleet: Fleet, rotation: Rotation) -> tuple[Ints, Rotation] | None:
    """Return work that meets every exit and the rotation that results, or None if none does.

    The station may not idle, so some exits come sooner than the rotation asked.
    """
    if done := _nearest_exit_first(fleet, rotation, np.zeros(rotation.exits.shape, np.int64)):
        return done
    # With a pace or a least residual, finishing one after another can miss an exit.
    needed = _network(fleet, rotation)
    return None if needed is None else _nearest_exit_first(fleet, rotation, needed)


def work_for_exits_on_time(fleet: Fleet, rotation: Rotation) -> tuple[Ints, Rotation] | None:
    """Plan work that meets every exit, and ends no check early while another can take the hours.

    An early exit sets an early date.
    """
    needed = _network(fleet, rotation)
    return None if needed is None else _nearest_exit_first(fleet, rotation, needed, holds=True)


def _nearest_exit_first(
    fleet: Fleet, rotation: Rotation, needed: Ints, *, holds: bool = False
) -> tuple[Ints, Rotation] | None:
    """Do the `needed` work, and give spare hours to the nearest exit.

    Return None if an exit is missed or the docks overflow. With `holds`, checks are kept from
    ending early.
    """
    work, has_entered = fleet.start.work, fleet.start.has_entered
    deadline = next_time(rotation.exits)
    worked, exits = np.zeros_like(needed), np.zeros_like(rotation.exits)
    for t in range(fleet.periods):
        grounded = np.flatnonzero(work)
        queue = grounded[np.lexsort((work[grounded], deadline[t, grounded]))].tolist()
        planned = np.minimum(needed[t], work)
        planned[(work - planned > 0) & (work - planned < fleet.min_work)] = 0
        held = _held(fleet, t, rotation, work, queue, planned) if holds else None
        worked[t] = work_in_every_station(fleet, t, work, queue, planned) if held is None else held
        exits[t] = (worked[t] > 0) & (worked[t] == work)
        work = work - worked[t]
        if work[rotation.exits[t]].any():
            return None
        work = work + fleet.check_work * rotation.entries[t]
        has_entered = has_entered | rotation.entries[t]
        if overfills_docks(fleet, t, work, has_entered):
            return None
    return worked, Rotation(rotation.entries, exits)


def _held(
    fleet: Fleet, t: int, rotation: Rotation, work: Ints, queue: list[int], planned: Ints
) -> Ints | None:
    """Return work that finishes only the checks that are to end now, or None if rule 6 forbids."""
    most = np.minimum(fleet.work_cap[t], np.maximum(0, work - fleet.min_work * ~rotation.exits[t]))
    worked = np.minimum(planned, most)
    for aircraft in queue:
        worked[aircraft] += min(
            most[aircraft] - worked[aircraft], fleet.station_hours[t] - worked.sum()
        )
    left = work - worked
    idle = min(fleet.station_hours[t], np.minimum(fleet.work_cap[t], work).sum()) - worked.sum()
    grounded = np.count_nonzero(left) + rotation.entries[t].sum()
    is_excused = idle < max(1, fleet.instance.min_residual_work * grounded)
    too_little = (worked > 0) & (left > 0) & (left < fleet.min_work)
    return worked if is_excused and not too_little.any() else None


def _network(fleet: Fleet, rotation: Rotation) -> Ints | None:
    """Return the work that the exits need, done as early as it can be."""
    brings = np.vstack([fleet.start.work, fleet.check_work * rotation.entries[:-1]])
    size = np.where(np.cumsum(rotation.exits, axis=0) > 0, fleet.check_work, fleet.start.work)
    stays, nothing = ~rotation.exits, np.zeros_like(brings)
    least = np.where(size > 0, np.minimum(size, fleet.min_work), fleet.min_work)
    network = Network(
        present=rotation.grounded(fleet)[:-1] & (next_time(rotation.exits) < fleet.periods),
        brings=brings,
        departs=rotation.exits,
        used=FlowRange(nothing, fleet.work_cap),
        left=FlowRange(least * stays, np.maximum(fleet.start.work, fleet.check_work) * stays),
        totals=FlowRange(nothing[:, 0], fleet.station_hours),
    )
    return network.solve(
        ConvexCost.linear(nothing), ConvexCost.linear(nothing + 1), ConvexCost.linear(nothing[:, 0])
    )
