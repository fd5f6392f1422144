"""From the judge's verdict to the plan that is stored: by days, and summed up by periods."""

from collections.abc import Iterator, Sequence
from datetime import date
from itertools import groupby
from typing import NamedTuple

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, Ints
from planner.model.daily.bound import least_shortfall, reach
from planner.model.daily.causes import fault_events, idle_reasons
from planner.model.daily.evenness import Evenness
from planner.model.daily.fleet import PHASE_CHECK
from planner.model.daily.judge import DayVerdict
from planner.model.daily.problem import TourSpan
from planner.model.daily.replay import DayPlan, DayStay
from planner.model.instance import PlannedVisit
from planner.model.plan import AircraftPlan, Event, MissionPlan, Plan, ReservePlan, SquadronPlan
from planner.units import Tenths, to_hours


class DatedStay(NamedTuple):
    """A stay on the calendar, which has no dock's number yet."""

    tail: str
    check: str
    station: str
    # Both days are included. The end is None past the plan.
    start: date
    end: date | None
    # The day from which a date that it renews grounds the aircraft.
    due: date | None
    # What the aircraft has left to this check as it goes in.
    given_up: Tenths


class DatedPlan(NamedTuple):
    """This is a judged plan by days, as it is handed to whoever stores or studies it."""

    # Its figures by period, which are read from the rest.
    plan: Plan
    stays: tuple[DatedStay, ...]
    tours: tuple[TourSpan, ...]
    decisions: DayPlan


def dated_plan(plan: DayVerdict, method: str, events: Sequence[Event], seconds: float) -> DatedPlan:
    """The plan with its figures and the events for its faults, but with no bound on its score."""
    fleet, evenness = plan.fleet, Evenness(plan)
    idle, shortfall = idle_reasons(evenness), plan.unflown.shortfall
    starts = fleet.horizon.edges[:-1]
    # A period has the figures of its worst day.
    missing = np.maximum.reduceat(plan.missing, starts)
    serving = np.where(missing, np.maximum.reduceat(fleet.wanted, starts) - missing, 0)
    serving += np.maximum.reduceat(plan.serving, starts) * (missing == 0)
    by_periods = Plan(
        method=method,
        objective=plan.objective,
        bound=None,
        shortfall_hours=to_hours(shortfall),
        shortfall_bound=to_hours(min(shortfall, least_shortfall(fleet))),
        seconds=seconds,
        aircraft=tuple(_aircraft(plan, index, idle[index]) for index in range(fleet.size)),
        squadrons=tuple(_squadron(plan, index) for index in range(len(fleet.problem.squadrons))),
        events=(*events, *fault_events(plan)),
        flyability=evenness.flyability(),
        missions=tuple(
            MissionPlan(each.name, *_columns(index, serving, missing, plan.mission_shortfall))
            for index, each in enumerate(fleet.problem.missions)
        ),
        reserves=tuple(
            ReservePlan(each.name, *_columns(index, plan.held, plan.lacking))
            for index, each in enumerate(fleet.problem.reserves)
        ),
        uncovered={cause: to_hours(hours) for cause, hours in plan.uncovered.items() if hours},
    )
    stays = tuple(_dated(plan, stay) for stay in plan.replay.stays)
    return DatedPlan(by_periods, stays, tuple(_tours(plan)), plan.replay.plan)


def _squadron(plan: DayVerdict, index: int) -> SquadronPlan:
    """Sum up one squadron's figures by period."""
    fleet = plan.fleet
    figures = fleet.by_squadron(plan.at_home), plan.short, plan.available, plan.bank, plan.dip
    flown, short, available, bank, dip = _columns(index, *figures)
    required, most = _columns(index, fleet.required, reach(fleet))
    name = fleet.problem.squadrons[index].name
    return SquadronPlan(name, flown, short, available, bank, dip, required, most)


def _columns(index: int, *arrays: Ints) -> list[tuple[int, ...]]:
    """Return this column of each array."""
    return [tuple(each[:, index].tolist()) for each in arrays]


def _dated(plan: DayVerdict, stay: DayStay) -> DatedStay:
    """Put a stay of the replay on the calendar."""
    fleet, horizon, time = plan.fleet, plan.fleet.horizon, stay.time
    own, check = fleet.aircraft[stay.aircraft], fleet.check(stay.aircraft, stay.check)
    began = own.under_way.since if own.under_way and stay.was_under_way else None
    return DatedStay(
        tail=own.tail,
        check=check.name,
        station=check.station,
        start=began or horizon.start_date(time.first),
        end=horizon.date_of(time.last) if time.last < fleet.days else None,
        due=None if began or stay.due > NO_LIMIT // 2 else horizon.date_of(stay.due),
        given_up=0 if began or stay.hours_left > NO_LIMIT // 2 else stay.hours_left,
    )


def _tours(plan: DayVerdict) -> Iterator[TourSpan]:
    """Yield each tour of the plan. One that is under way begins on its day on record."""
    fleet, serves = plan.fleet, plan.replay.serves
    for aircraft in (serves != AT_HOME).any(axis=0).nonzero()[0].tolist():
        own = fleet.aircraft[aircraft]
        for mission, run in groupby(range(fleet.days), serves[:, aircraft].tolist().__getitem__):
            if mission != AT_HOME:
                days, name = list(run), fleet.problem.missions[mission].name
                first, last = (fleet.horizon.date_of(days[end]) for end in (0, -1))
                is_on_it = own.tour and own.tour.mission == name and not days[0]
                yield TourSpan(
                    own.tail, name, own.tour.first if own.tour and is_on_it else first, last
                )


def _aircraft(plan: DayVerdict, index: int, idle: dict[int, str]) -> AircraftPlan:
    """Sum up one aircraft's days into its figures by period."""
    fleet, horizon = plan.fleet, plan.fleet.horizon
    own, stays = fleet.aircraft[index], [s for s in plan.replay.stays if s.aircraft == index]
    phases = [stay for stay in stays if stay.check == PHASE_CHECK]
    # The check that it is in, or is grounded for, is no entry.
    entering = phases[bool(own.work and stays[:1] == phases[:1]) :]

    def period_before(stay: DayStay) -> int:
        """Return the period of the last working day before a stay, or 1 if that is past."""
        working = horizon.works[: stay.time.first].nonzero()[0]
        return int(horizon.period_of[working[-1]]) + 1 if working.size else 1

    given_up: dict[int, Tenths] = {}
    for stay in (stay for stay in entering if stay.hours_left):
        given_up[period_before(stay)] = given_up.get(period_before(stay), 0) + stay.hours_left
    worked, work_left = _work(plan, phases)
    on_missions = plan.flown[:, index] - plan.at_home[:, index]
    return AircraftPlan(
        tail=own.tail,
        squadron=fleet.problem.squadrons[fleet.squadron[index]].name,
        flown=tuple(plan.flown[:, index].tolist()),
        worked=tuple(worked.tolist()),
        entries=tuple(map(period_before, entering)),
        exits=tuple(
            int(horizon.period_of[s.time.last]) + 1 for s in phases if s.time.last < fleet.days
        ),
        given_up=given_up,
        idle=idle,
        visits=tuple(
            PlannedVisit(fleet.check_names[stay.check], period_before(stay))
            for stay in stays
            if stay.check != PHASE_CHECK and not stay.was_under_way
        ),
        missions=_missions(plan, index),
        on_missions=tuple(on_missions.tolist()),
        hours_left=tuple(plan.replay.last_hours[:, index].tolist()),
        work_left=tuple(work_left.tolist()),
    )


def _work(plan: DayVerdict, phases: Sequence[DayStay]) -> tuple[Ints, Ints]:
    """By period: the work on an aircraft's phase checks, and what is left of one that it is in."""
    fleet, ends = plan.fleet, plan.fleet.horizon.edges[1:]
    done, left = np.zeros((2, len(ends)), np.int64)
    for turn, stay in enumerate(phases):
        days = np.clip(ends - stay.time.first, 0, len(stay.time.work))
        so_far = np.rint(np.append(0, stay.time.work.cumsum())[days]).astype(np.int64)
        done += so_far
        left += (fleet.work_of(stay.aircraft, turn) - so_far) * (ends > stay.time.first)
    return np.diff(done, prepend=0), left


def _missions(plan: DayVerdict, aircraft: int) -> tuple[str | None, ...]:
    """For each period, the mission on which it spends most days. Empty if it serves none."""
    fleet, serves = plan.fleet, plan.replay.serves[:, aircraft]
    if (serves == AT_HOME).all():
        return ()
    missions = fleet.problem.missions
    days = fleet.horizon.by_period(serves[:, None] == np.arange(len(missions)))
    return tuple(missions[each.argmax()].name if each.any() else None for each in days)
