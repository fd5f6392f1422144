"""A check that falls due by date."""

from ortools.sat.python.cp_model import CpModel

from planner.model.arrays import Flags
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.individual import AircraftVariables
from planner.solvers.cpsat.rules.rule import Rule


def falls_due_again(fleet: Fleet) -> Flags:
    """Flag the aircraft whose exit can set a date within the horizon, which counts miss."""
    return fleet.calendar < fleet.periods


def fly_only_while_in_date(model: CpModel, aircraft: AircraftVariables, t: int) -> None:
    """Let an aircraft fly nothing in period `t` if it is past its phase check's date."""
    if aircraft.is_dated:
        model.add(aircraft.hours.used[t] <= aircraft.hours.caps[t] * (1 - aircraft.overdue[t]))


RULE = Rule(singles_out=falls_due_again, on_aircraft=[fly_only_while_in_date])
