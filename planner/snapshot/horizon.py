"""How far ahead the requirement and station tables let the wing plan."""

from itertools import takewhile

from planner.calendar.periods import Period
from planner.errors import InputError
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.remedies import Command, InTerminal
from planner.words import listed


def planned_periods(state: WingState, rules: WingRules) -> list[Period]:
    """The periods from now to the horizon, or up to the first that a table lacks.

    A squadron with no figure even for this period does not count, unless that is all of them:
    one new squadron must not cost the others their plan.
    """
    tasked = [name for name in state.squadrons if (name, state.period) in state.requirements]

    stations = state.working_stations(rules)

    def covered(period: Period) -> bool:
        has_hours = all(state.capacity(period, station) for station in stations)
        return has_hours and all((n, period) in state.requirements for n in tasked)

    ahead = (state.period + offset for offset in range(rules.horizon if tasked else 0))
    return list(takewhile(covered, ahead))


def periods_to_plan(state: WingState, rules: WingRules) -> list[Period]:
    """List the periods that can be planned. Raises InputError if today's is not one."""
    if not state.aircraft:
        cause = f"The wing has no aircraft on record on {state.day}."
        raise InputError.because(cause, InTerminal("Try a later --as-of."))
    if periods := planned_periods(state, rules):
        return periods
    lacking = listed(missing_figures(state, rules, state.period))
    cause = f"{state.period.name} cannot be planned: it has no {lacking}."
    raise InputError.because(cause, "Send tables that cover it with ", Command("ingest"), ".")


def missing_figures(state: WingState, rules: WingRules, period: Period) -> list[str]:
    """What the tables lack for a period."""
    squadrons = [name for name in state.squadrons if (name, period) not in state.requirements]
    stations = [
        f"station hours for {station}" if station else "station hours"
        for station in state.working_stations(rules)
        if not state.capacity(period, station)
    ]
    return stations + [f"requirement for {name}" for name in squadrons]
