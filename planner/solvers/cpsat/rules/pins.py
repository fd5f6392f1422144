"""The officer's pins, and the entries that are too near to move."""

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import AT_HOME, UNPINNED, Flags
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import total
from planner.solvers.cpsat.counts.individual import AircraftVariables
from planner.solvers.cpsat.counts.wing import WingModel
from planner.solvers.cpsat.rules.rule import Rule


def is_pinned(fleet: Fleet) -> Flags:
    """Flag the aircraft that any pin names."""
    pinned = fleet.pinned_entry | fleet.barred_entry | (fleet.pinned_hours != UNPINNED)
    pinned |= (fleet.pinned_visit | fleet.barred_visit).any(axis=2)
    pinned |= fleet.pinned_mission != AT_HOME
    return np.asarray(pinned.any(axis=0))


def enter_as_pinned(model: CpModel, aircraft: AircraftVariables, t: int) -> None:
    """Make an aircraft enter as period `t` ends, or not, where a pin says so."""
    fleet, place = aircraft.fleet, (t, aircraft.index)
    if fleet.pinned_entry[place] or fleet.barred_entry[place]:
        model.add(aircraft.enters[t] == int(fleet.pinned_entry[place]))


def leave_as_pinned(model: CpModel, aircraft: AircraftVariables, t: int) -> None:
    """Make an aircraft leave for a visit as period `t` ends, or not, where a pin says so."""
    for visit, leaves in enumerate(aircraft.leaves_for):
        place = t, aircraft.index, visit
        if aircraft.fleet.pinned_visit[place] or aircraft.fleet.barred_visit[place]:
            model.add(leaves[t] == int(aircraft.fleet.pinned_visit[place]))


def fly_as_pinned(model: CpModel, aircraft: AircraftVariables, t: int) -> None:
    """Make an aircraft fly its pinned hours in period `t`, if it has any."""
    hours = int(aircraft.fleet.pinned_hours[t, aircraft.index])
    if hours != UNPINNED:
        model.add(aircraft.hours.used[t] == hours)


def serve_as_pinned(wing: WingModel) -> None:
    """Put each aircraft on the missions that it is pinned to."""
    for t, aircraft in np.argwhere(wing.fleet.pinned_mission != AT_HOME).tolist():
        serves = wing.serving[aircraft].get(int(wing.fleet.pinned_mission[t, aircraft]))
        wing.model.add(total([serves[t]] if serves else []) == 1)


RULE = Rule(
    singles_out=is_pinned,
    on_aircraft=[enter_as_pinned, leave_as_pinned, fly_as_pinned],
    on_wing=[serve_as_pinned],
)
