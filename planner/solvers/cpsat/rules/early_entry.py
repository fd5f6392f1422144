"""Rule 4: an aircraft enters with no hours left, unless its type or its date allows some."""

from ortools.sat.python.cp_model import CpModel, IntVar

from planner.solvers.cpsat.counts.individual import AircraftVariables
from planner.solvers.cpsat.rules.rule import Rule


def limit_the_hours_given_up(model: CpModel, aircraft: AircraftVariables, t: int) -> None:
    """Let an aircraft lose hours only as it goes in, within what its type or its date allows."""
    given_up, enters, top = aircraft.hours.lost[t], aircraft.enters[t], aircraft.hours.top
    if isinstance(given_up, IntVar):
        early = int(aircraft.fleet.early_hours[aircraft.index])
        model.add(given_up <= top * aircraft.stops[t])
        model.add(given_up <= early * enters + top * aircraft.may_lose_all[t])


RULE = Rule(on_aircraft=[limit_the_hours_given_up])
