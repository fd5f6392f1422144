"""Stints to tails: which aircraft make the entries and exits that a solution counted."""

import numpy as np

from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.stint_squadron import Circuit
from planner.solvers.cpsat.counts.stint_wing import StintWing
from planner.solvers.cpsat.engine import Solution
from planner.solvers.tails.rotation import Rotation
from planner.units import Tenths


def rotation_of(wing: StintWing, solution: Solution) -> Rotation:
    """Give the entries and exits that a solution of the stint model counted to tails."""
    rotation = Rotation(*np.zeros((2, wing.fleet.periods, wing.fleet.size), bool))
    for circuit in wing.circuits:
        _follow(wing.fleet, circuit, solution, rotation)
    return rotation


def _follow(fleet: Fleet, circuit: Circuit, solution: Solution, rotation: Rotation) -> None:
    """Mark one circuit's moves in the rotation.

    The first in are the first out, and of those past their date the first is the first in.
    """
    work = fleet.start.work
    grounded = sorted((one for one in circuit.members if work[one]), key=lambda one: work[one])
    ready = {one: _soonest_exit(fleet, one, 0, work[one]) for one in grounded}
    flying = [[] if stint.aircraft is None else [stint.aircraft] for stint in circuit.stints]
    overdue: list[int] = []
    for t in range(fleet.periods):
        entrants: list[int] = []
        for stint, aircraft in zip(circuit.stints, flying, strict=True):
            if t in stint.ends:
                stopping = _take(aircraft, solution.value(stint.ends[t]))
                (overdue if t == stint.due else entrants).extend(stopping)
        entrants += _take(overdue, solution.value(circuit.entries.during(t)) - len(entrants))
        grounded.sort(key=lambda one: max(t, ready[one]))
        leavers = _take(grounded, solution.value(circuit.exits.during(t)))
        grounded += entrants
        ready |= {one: _soonest_exit(fleet, one, t + 1, fleet.check_work[one]) for one in entrants}
        rotation.entries[t, entrants] = rotation.exits[t, leavers] = True
        for stint, aircraft in zip(circuit.stints, flying, strict=True):
            if stint.first == t + 1:
                aircraft += leavers


def _soonest_exit(fleet: Fleet, aircraft: int, first: int, work: Tenths) -> int:
    """Return the first period by which work that begins in period `first` can be done."""
    return first + int(np.searchsorted(np.cumsum(fleet.work_cap[first:, aircraft]), work))


def _take(queue: list[int], count: int) -> list[int]:
    """Remove the first `count` from a queue, and return them."""
    taken, queue[:] = queue[:count], queue[count:]
    return taken
