"""What holds a squadron's flying back, found by living through its plan with one limit lifted."""

from collections.abc import Callable, Iterator
from dataclasses import replace

import numpy as np

from planner.days.versions import PlanVersion
from planner.model.arrays import AT_HOME, UNPINNED, Flags, Ints
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import DayProblem, DaySquadron, TourSpan
from planner.model.evenness import SCRAP
from planner.model.plan import FlyingLimit, Plan
from planner.solvers.daily.effort import Effort
from planner.study.causes.trial import HeldTrial
from planner.units import Tenths

# No limit comes near this many tenths, or docks.
AMPLE = 1_000_000
# A limit is named if lifting it flies at least this share of what a squadron lacks.
NOTABLE_SHARE = 0.1
# So many periods are tried, from the first that is short.
PERIODS_TRIED = 12


def with_limits(version: PlanVersion, problem: DayProblem, effort: Effort) -> Plan:
    """Return the plan with what holds each squadron back. `problem` has that plan as published."""
    plan = version.plan
    unflown: Ints = np.array([row.unflown for row in plan.squadrons]).T
    short = np.flatnonzero(unflown.any(axis=1)).tolist()
    if not short:
        return plan
    periods = min(short[-1] + 1, short[0] + PERIODS_TRIED)
    days = (problem.period(periods).last_day - problem.today).days + 1
    as_it_is = HeldTrial(problem, version.basis, periods).plan
    lacks = np.minimum(unflown[:periods].sum(axis=0), as_it_is.left_to_fly.sum(axis=0))
    enough = np.maximum(NOTABLE_SHARE * lacks, np.clip(lacks, 1, SCRAP))
    found: list[dict[FlyingLimit, Tenths]] = [{} for _ in plan.squadrons]
    for limit, concerns in _suspects(as_it_is):
        # The station as a whole is tried only where no single limit has been found.
        concerns = concerns & (lacks > 0) & [limit != "station" or not each for each in found]
        if concerns.any() and effort.allows(days):
            lifted = HeldTrial(LIFTS[limit](problem), version.basis, periods).plan
            more = lacks - lifted.left_to_fly.sum(axis=0)
            for squadron in np.flatnonzero(concerns & (more >= enough)).tolist():
                found[squadron][limit] = int(more[squadron])
    rows = (
        replace(row, held_back_by=dict(sorted(own.items(), key=lambda pair: -pair[1])))
        for row, own in zip(plan.squadrons, found, strict=True)
    )
    return replace(plan, squadrons=tuple(rows))


def _suspects(plan: DayVerdict) -> Iterator[tuple[FlyingLimit, Flags]]:
    """Yield each limit, with the squadrons that the plan has up against it."""
    fleet, replay, problem = plan.fleet, plan.replay, plan.fleet.problem
    is_short, everyone = plan.left_to_fly > 0, np.ones(len(problem.squadrons), bool)

    def when_short(by_period: np.ndarray) -> Flags:
        flags: Flags = (by_period[: plan.periods] * is_short).sum(axis=0) > 0
        return flags

    def of_any(by_day: Flags) -> Flags:
        flags: Flags = fleet.by_squadron(by_day[: replay.day].sum(axis=0)) > 0
        return flags

    at_home, by_period = replay.flown * (replay.serves == AT_HOME), fleet.horizon.by_period
    is_capped = (plan.at_home >= fleet.period_cap[: plan.periods]) & (
        fleet.pinned_hours[: plan.periods] == UNPINNED
    )
    yield "max_flight_hours", when_short(fleet.by_squadron(is_capped))
    is_busy = (fleet.by_squadron(at_home) >= fleet.ceiling) & (fleet.ceiling > 0)
    has_its_own = np.array([bool(each.hours_per_day) for each in problem.squadrons])
    yield "catch_up", when_short(by_period(is_busy)) & ~has_its_own
    yield "hours_per_day", when_short(by_period(is_busy)) & has_its_own
    is_flat_out = at_home >= problem.max_hours_per_day
    yield "max_hours_per_day", when_short(by_period(fleet.by_squadron(is_flat_out)))
    yield "downtime", of_any(fleet.down)
    yield "missions", of_any(replay.serves != AT_HOME)
    yield "pins", everyone & bool(problem.pins)
    yield "docks", everyone & (replay.hangars.free_docks[:, : replay.day] <= 0).any()
    yield "station_hours", of_any(replay.docked)
    is_paced = np.array([bool(each.checks[PHASE_CHECK].pace) for each in problem.squadrons])
    yield "max_work_per_period", of_any(replay.docked) & is_paced
    yield "station", everyone


def _each_squadron(problem: DayProblem, change: Callable[[DaySquadron], DaySquadron]) -> DayProblem:
    """Return the problem with the same change to every squadron."""
    return replace(problem, squadrons=tuple(map(change, problem.squadrons)))


def _with_docks(problem: DayProblem) -> DayProblem:
    """Give every station a dock for each aircraft."""
    stations = (replace(each, docks=(AMPLE,) * len(each.docks)) for each in problem.stations)
    return replace(problem, stations=tuple(stations))


def _with_station_hours(problem: DayProblem) -> DayProblem:
    """Give every station all the hours that it can use."""
    stations = (replace(each, hours=(AMPLE,) * len(each.hours)) for each in problem.stations)
    return replace(problem, stations=tuple(stations))


def _at_any_pace(squadron: DaySquadron) -> DaySquadron:
    """Let the station put any amount of work into one of a squadron's aircraft."""
    return replace(squadron, checks=tuple(replace(each, pace=None) for each in squadron.checks))


def _never_down(squadron: DaySquadron) -> DaySquadron:
    """Take away every downtime of a squadron's aircraft."""
    return replace(squadron, aircraft=tuple(replace(each, down=()) for each in squadron.aircraft))


def _with_any_day(squadron: DaySquadron) -> DaySquadron:
    """Lift a squadron's own limit on a day's flying, if it has one."""
    return replace(squadron, hours_per_day=squadron.hours_per_day and AMPLE)


def _without_missions(problem: DayProblem) -> DayProblem:
    """Call off every mission, with the pins that put an aircraft on one."""
    pins = (pin for pin in problem.pins if not isinstance(pin, TourSpan))
    return replace(problem, missions=(), pins=tuple(pins))


LIFTS: dict[FlyingLimit, Callable[[DayProblem], DayProblem]] = {
    "max_flight_hours": lambda problem: replace(problem, max_flight_hours=AMPLE),
    "max_hours_per_day": lambda problem: replace(problem, max_hours_per_day=240),
    "catch_up": lambda problem: replace(problem, catch_up=100),
    "hours_per_day": lambda problem: _each_squadron(problem, _with_any_day),
    "downtime": lambda problem: _each_squadron(problem, _never_down),
    "missions": _without_missions,
    "pins": lambda problem: replace(problem, pins=()),
    "docks": _with_docks,
    "station_hours": _with_station_hours,
    "max_work_per_period": lambda problem: _each_squadron(problem, _at_any_pace),
    "station": lambda problem: _with_docks(_with_station_hours(problem)),
}
