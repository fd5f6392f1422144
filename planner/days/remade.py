"""The problem that a stored plan solved, made again from what was stored with it."""

from collections import Counter
from dataclasses import asdict, replace
from datetime import date

from planner.days.held import tonights_problem
from planner.days.versions import PlanVersion
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.daily.problem import DayProblem


def problem_of(version: PlanVersion, todays_rules: WingRules) -> DayProblem:
    """The problem, with nothing published. `todays_rules` stand in for what was not stored."""
    basis, instance = version.basis, version.instance
    problem = tonights_problem(state_of(version), rules_of(version, todays_rules), version)
    numbers = range(1, instance.periods + 2)
    stations = (
        replace(each, docks=tuple(basis.docks_open(n, instance, each.name) for n in numbers))
        for each in problem.stations
    )
    return replace(problem, stations=tuple(stations), published=None)


def state_of(version: PlanVersion) -> WingState:
    """Return the wing as it stood when a plan was made."""
    basis, period_of = version.basis, version.basis.period_of
    return WingState(
        day=basis.day,
        period=basis.period,
        aircraft=basis.aircraft,
        flown_by_tail=Counter(basis.flown),
        flown_by_squadron=Counter(basis.flown_by_squadron),
        requirements={(r.squadron, period_of(r.day)): r.duration for r in basis.requirements},
        station={period_of(each.day): each for each in basis.station},
        downtimes=basis.downtimes,
        pins=basis.pins,
        other_stations={
            (name, period_of(each.day)): each
            for name, figures in basis.other_stations.items()
            for each in figures
        },
        missions=basis.missions,
        late_starts=basis.late_starts,
        usual_repairs={each.tail: each.last_day or date.max for each in basis.usual_repairs},
    )


def rules_of(version: PlanVersion, todays_rules: WingRules) -> WingRules:
    """Return the settings that a plan was made under, with today's where it did not store them."""
    basis, instance = version.basis, version.instance
    shared = "check", "max_flight_hours", "min_flight_hours", "min_residual_hours", "tolerance"
    stored = {name: getattr(instance, name) for name in (*shared, "weights", "overdue_hours")}
    return replace(
        todays_rules,
        horizon=instance.periods,
        squadron_checks={each.name: each.check for each in instance.squadrons},
        working_days=basis.working_days,
        flying_days=basis.flying_days,
        programme=basis.programme,
        reserves=basis.reserves,
        **stored | (asdict(basis.daily_limits) if basis.daily_limits else {}),
    )
