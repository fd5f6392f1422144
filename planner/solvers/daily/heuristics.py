"""AFH1 and AFH2 plan by days here. No plan may fly less than first come, first served."""

import time
from typing import Literal, TypeAlias

import numpy as np

from planner.model.daily.causes import first_fault
from planner.model.daily.judge import DayVerdict
from planner.model.daily.replay import DayReplay
from planner.model.plan import Event
from planner.solvers.daily.attempts import DayAttempt
from planner.solvers.daily.flying import Habit
from planner.solvers.daily.pace import Pace
from planner.solvers.daily.parameters import SIZE
from planner.solvers.daily.runner import Runner
from planner.solvers.daily.timetable import DayTimetable

DayHeuristic: TypeAlias = Literal["afh1", "afh2"]
FIRST_COME = "fcfs"


def by_heuristic(pace: Pace, heuristic: DayHeuristic, deadline: float) -> list[DayAttempt]:
    """Make a heuristic's plan that keeps the published days and, if it is flawed, a fresh one."""
    fleet, diagonal = pace.fleet, _diagonal(heuristic)
    held = DayAttempt(_run(pace, DayTimetable.published(fleet), Habit(diagonal)), heuristic)
    if is_flawless(held.plan) and not (fleet.problem.published and held.idleness > 1):
        return [held]
    fixed = DayTimetable.published(fleet, only_fixed=True)
    plan = _run(pace, fixed, Habit(diagonal)) if fleet.problem.published else held.plan
    return [held, _hurried(pace, fixed, heuristic, plan, deadline)]


def first_come(pace: Pace) -> DayAttempt:
    """Fly even shares, and send an aircraft in once it is at a limit and a dock is free."""
    return DayAttempt(_run(pace, DayTimetable.empty(pace.fleet), Habit(diagonal=None)), FIRST_COME)


def is_flawless(plan: DayVerdict) -> bool:
    """Whether it has no fault, but for hours that a squadron's days cannot hold."""
    pins, shortfall, dip, overdue = plan.faults
    return not (pins or overdue) and shortfall + dip <= plan.fleet.out_of_reach


def _hurried(
    pace: Pace, fixed: DayTimetable, heuristic: DayHeuristic, plan: DayVerdict, deadline: float
) -> DayAttempt:
    """Where a Sweep cannot fly the requirement, go back and fly the lowest aircraft out sooner."""
    fleet, events = pace.fleet, list[Event]()
    for periods_back in (SIZE.hurry_periods, fleet.problem.periods):
        flown = fleet.by_squadron(plan.at_home)
        lacks = flown < fleet.full.clip(max=fleet.horizon.by_period(fleet.ceiling))
        lacks[plan.lacking.sum(axis=1) + plan.mission_shortfall.sum(axis=1) > 0] = True
        if not lacks.any() or (events and time.monotonic() >= deadline):
            break
        period, squadrons = int(lacks.any(axis=1).argmax()), np.flatnonzero(lacks.any(axis=0))
        first = max(0, period - periods_back)
        habit = Habit(_diagonal(heuristic), tuple(squadrons), int(fleet.horizon.edges[first]))
        again = _run(pace, fixed, habit)
        helps = again.faults < plan.faults
        message = (
            f"Sweep has no solution. {first_fault(plan, period)} Hurried the lowest aircraft from "
            f"{fleet.problem.period_name(first + 1)} on: {'that helped' if helps else 'no gain'}."
        )
        events.append(Event("backtrack", period + 1, message))
        plan = again if helps else plan
        if not first:
            break
    return DayAttempt(plan, heuristic, tuple(events))


def _diagonal(heuristic: DayHeuristic) -> Literal["squadron", "wing"]:
    """Say whose diagonal a heuristic flies toward."""
    return "squadron" if heuristic == "afh1" else "wing"


def _run(pace: Pace, timetable: DayTimetable, habit: Habit) -> DayVerdict:
    """Live through a timetable from today to the end of the plan."""
    return Runner(DayReplay(pace.fleet), pace, timetable, habit).run()
