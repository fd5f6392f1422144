"""A wing that flies only missions and its roster, in the plain arrays that compiled code takes.

A *duty* is DOCKED, HOME or a mission's index plus FIRST_MISSION. The last axis runs over periods.
"""

from typing import NamedTuple

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, NO_VISIT, Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict, unless_refused
from planner.model.schedule import Schedule
from planner.solvers.compiled import as_compiled

DOCKED, HOME, FIRST_MISSION = 0, 1, 2
# The columns of `RosterProblem.aircraft`. FIRST_DUE counts the periods that it may fly in.
FIRST_HOURS, FIRST_DUE, INTERVAL, CALENDAR, EARLY_HOURS, EARLY_PERIODS, CHECK_PERIODS = range(7)
# The duty of the stay that began before the plan, and the periods that it must still last through.
INHERITED, OWED_FROM, OWED_UNTIL = range(7, 10)
# The columns of `RosterProblem.duties`.
BEGINS, ENDS, LEAST_STAY = range(3)


class RosterProblem(NamedTuple):
    """This is all that the compiled roster search knows of a wing."""

    aircraft: Ints
    duties: Ints
    # By aircraft, duty and period: whether it suits, is under way and is within its own limits.
    allowed: Flags
    # By duty and period: the hours flown, and the cost of a missing tail.
    hours: Ints
    weight: Ints
    # Lists, each with its length first. By aircraft its reserves, and by period too its missions.
    reserves: Ints
    options: Ints
    # By aircraft: those that it shares a mission with, or else itself, as such a list.
    mates: Ints
    min_hours: int
    overdue_weight: int


class DutyRows(NamedTuple):
    """These are duties and what follows from them, by period, for each aircraft or a move's two."""

    duty: Ints
    # As the period ends: its hours left, which can be below zero, and the periods that are in date.
    left: Ints
    due: Ints
    # What it gives a reserve, and the hours that it flies beyond those that it has.
    gives: Ints
    overflown: Ints


class DutyRoster(NamedTuple):
    """A roster is every aircraft's row, and what the missions, docks and reserves then lack."""

    rows: DutyRows
    # By duty and period: the tails that a mission lacks, or the free docks. Either can be negative.
    vacant: Ints
    # By reserve and period: the hours that it lacks, or minus those to spare.
    lacking: Ints


def problem_of(fleet: Fleet) -> RosterProblem:
    """Copy a fleet into the arrays that the compiled roster search takes."""
    deployments, start = fleet.deployments, fleet.start
    assert deployments and start.stays
    missions = fleet.instance.missions
    can_serve = deployments.allowed
    wanted = can_serve & (deployments.wanted.T > 0)
    serves = np.asarray(wanted.any(axis=2))
    mates = (serves @ serves.T) & ~np.eye(fleet.size, dtype=bool)
    owed_from = np.maximum(0, start.stays.resumes_in)
    columns = (
        *(start.hours, start.periods_left, fleet.interval, fleet.calendar),
        *(fleet.early_hours, fleet.early_periods, -(-fleet.check_work // fleet.work_cap[0])),
        np.where(deployments.inherited == AT_HOME, HOME, deployments.inherited + FIRST_MISSION),
        *(owed_from, np.minimum(fleet.periods, owed_from + deployments.inherited_owed)),
    )
    spans = [
        (each.first - 1, min(each.last, fleet.periods), each.least_periods) for each in missions
    ]
    return RosterProblem(
        aircraft=as_compiled(np.column_stack(columns)),
        duties=as_compiled(np.array([(0, fleet.periods, 1)] * FIRST_MISSION + spans)),
        allowed=np.pad(
            can_serve, ((0, 0), (FIRST_MISSION, 0), (0, 0)), constant_values=True
        ).copy(),
        hours=_by_duty(deployments.hours),
        weight=_by_duty(deployments.weight),
        reserves=_listed(deployments.holds),
        options=_listed(wanted.swapaxes(1, 2), FIRST_MISSION),
        mates=_listed(mates | np.diag(~mates.any(axis=1))),
        min_hours=fleet.min_hours,
        overdue_weight=deployments.overdue_weight,
    )


def roster_of(fleet: Fleet, plan: Verdict) -> DutyRoster:
    """Write a judged plan as a roster."""
    assert fleet.deployments and plan.cover
    schedule, before, t = plan.schedule, plan.states[:-1], np.arange(fleet.periods)[:, None]
    docked = before.work > 0
    duty = np.select([docked, schedule.deployed], [DOCKED, schedule.serves + FIRST_MISSION], HOME)
    left = np.where(docked, fleet.interval, before.hours - schedule.flown)
    due = t + np.where(docked, 1 + fleet.calendar, before.periods_left)
    rows = DutyRows(
        *(as_compiled(each.T) for each in (duty, left, due, left * (t < due), 0 * duty))
    )
    vacant = places(fleet)
    np.subtract.at(vacant, (duty, t), 1)
    return DutyRoster(rows, vacant, as_compiled((fleet.deployments.floor - plan.cover.held).T))


def empty_rows(count: int, periods: int) -> DutyRows:
    """Make room for so many aircraft's rows."""
    return DutyRows(*(np.zeros((count, periods), np.int64) for _ in DutyRows._fields))


def places(fleet: Fleet) -> Ints:
    """Return, by duty and period, the tails wanted, and the docks for those in the station."""
    assert fleet.deployments
    wanted = _by_duty(fleet.deployments.wanted)
    wanted[DOCKED] = np.append(NO_LIMIT, fleet.docks[:-1])
    # Some are still there as the horizon ends.
    wanted[DOCKED, -1] = min(wanted[DOCKED, -1], fleet.docks[-1])
    from_the_start = fleet.start.work > fleet.work_cap[0] * np.arange(fleet.periods)[:, None]
    wanted[DOCKED] = np.maximum(wanted[DOCKED], from_the_start.sum(axis=1))
    return wanted


def judged(fleet: Fleet, duties: Ints) -> Verdict | None:
    """Turn each aircraft's duties into a judged plan, or None if a further rule refuses it."""
    assert fleet.deployments
    missions = np.maximum(duties.T - FIRST_MISSION, AT_HOME)
    docked = duties.T == DOCKED
    sent_in = ~docked & np.vstack([docked[1:], docked[:1] & False])
    work, worked = fleet.start.work, np.zeros_like(missions)
    for t in range(fleet.periods):
        worked[t] = np.minimum(work, fleet.work_cap[t])
        work = work - worked[t] + fleet.check_work * sent_in[t]
    flown = fleet.deployments.hours_of(slice(None), missions)
    return unless_refused(
        fleet, Schedule(flown, worked, sent_in, np.full_like(flown, NO_VISIT), missions)
    )


def _by_duty(by_period_and_mission: Ints) -> Ints:
    """Turn an array by period and mission into one by duty and period."""
    return as_compiled(np.pad(by_period_and_mission.T, ((FIRST_MISSION, 0), (0, 0))))


def _listed(flags: Flags, plus: int = 0) -> Ints:
    """Turn flags along the last axis into their count, and then their indexes with `plus` added."""
    counts = flags.sum(axis=-1, keepdims=True)
    indexes = np.argsort(~flags, axis=-1, kind="stable")[..., : counts.max()]
    return as_compiled(np.concatenate([counts, indexes + plus], axis=-1))
