"""From the judge's verdict to the plan that the caller gets."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from planner.model.arrays import NO_VISIT, Flags, Ints
from planner.model.cover import Cover
from planner.model.deployments import Deployments
from planner.model.evenness import flyability
from planner.model.fleet import Fleet
from planner.model.idle import idle_reasons
from planner.model.instance import Instance, Pin, PlannedVisit
from planner.model.judge import Verdict
from planner.model.pins import broken_pin_events
from planner.model.plan import AircraftPlan, Event, MissionPlan, Plan, ReservePlan, SquadronPlan
from planner.model.shortfall import below_requirement, shortfall_events
from planner.model.uncovered import cover_events
from planner.units import to_hours


@dataclass(frozen=True, slots=True)
class Candidate:
    """A candidate is a judged plan, the method that found it, and its events."""

    verdict: Verdict
    method: str
    events: Sequence[Event] = ()


def finished_plan(fleet: Fleet, chosen: Candidate, pins: tuple[Pin, ...], started: float) -> Plan:
    """Turn a candidate into a plan with no bounds yet. `pins` are those it was meant to keep."""
    verdict, out_of_reach = chosen.verdict, int(fleet.least_cut.sum())
    events = (
        *chosen.events,
        *broken_pin_events(fleet, verdict, pins),
        *shortfall_events(fleet, verdict),
        *cover_events(fleet, verdict),
    )
    seconds = round(time.monotonic() - started, 4)
    plan = Plan(
        method=chosen.method,
        objective=verdict.objective,
        bound=None,
        shortfall_hours=to_hours(verdict.shortfall + out_of_reach),
        shortfall_bound=to_hours(out_of_reach),
        seconds=seconds,
        aircraft=_aircraft(fleet, verdict),
        squadrons=_squadrons(fleet, verdict),
        events=events,
        flyability=flyability(fleet, verdict),
    )
    if not fleet.instance.has_deployments:
        return plan
    # Missions and reserves that cannot bind have their rows too.
    deployments = fleet.deployments or Deployments.of(fleet.instance)
    cover = Cover.of(fleet, deployments, verdict.states[:-1], verdict.schedule)
    return _with_cover(plan, fleet.instance, cover)


def _with_cover(plan: Plan, instance: Instance, cover: Cover) -> Plan:
    """Add the rows of the missions and the reserves to a plan."""
    missions = zip(instance.missions, _columns(cover.serving), _columns(cover.missing), strict=True)
    reserves = zip(instance.reserves, _columns(cover.held), _columns(cover.lacking), strict=True)
    return replace(
        plan,
        missions=tuple(MissionPlan(mission.name, *tails) for mission, *tails in missions),
        reserves=tuple(ReservePlan(reserve.name, *hours) for reserve, *hours in reserves),
        uncovered={cause: to_hours(amount) for cause, amount in cover.by_cause.items() if amount},
    )


def _columns(by_period: Ints) -> list[tuple[int, ...]]:
    """Split an array by period into one tuple for each column."""
    return list(map(tuple, by_period.T.tolist()))


def _aircraft(fleet: Fleet, verdict: Verdict) -> tuple[AircraftPlan, ...]:
    """Make the plan's row for each aircraft."""
    schedule = verdict.schedule
    lost = (verdict.states.hours[:-1] - schedule.flown) * verdict.entries
    flown, worked = schedule.flown.T.tolist(), schedule.worked.T.tolist()
    entries, exits, early = map(_periods, (verdict.entries, verdict.exits, lost > 0))
    visits, missions = _visits(fleet, verdict), _missions(fleet, verdict)
    idle = idle_reasons(fleet, verdict) if fleet.instance.rolling else None
    return tuple(
        AircraftPlan(
            tail=tail,
            squadron=fleet.squadron_name(fleet.squadron[index]),
            flown=tuple(flown[index]),
            worked=tuple(worked[index]),
            entries=tuple(entries[index]),
            exits=tuple(exits[index]),
            given_up={period: int(lost[period - 1, index]) for period in early[index]},
            idle=idle[index] if idle else {},
            visits=visits.get(index, ()),
            missions=missions.get(index, ()),
        )
        for index, tail in enumerate(fleet.tails)
    )


def _visits(fleet: Fleet, verdict: Verdict) -> dict[int, tuple[PlannedVisit, ...]]:
    """Return the planned visits of each aircraft that has any."""
    leaves_for = verdict.schedule.visits
    visits: dict[int, tuple[PlannedVisit, ...]] = {}
    if leaves_for is not None:
        for t, index in np.argwhere(leaves_for != NO_VISIT).tolist():
            name = fleet.instance.visits[leaves_for[t, index]].name
            visits[index] = (*visits.get(index, ()), PlannedVisit(name, t + 1))
    return visits


def _missions(fleet: Fleet, verdict: Verdict) -> dict[int, tuple[str | None, ...]]:
    """Return the mission in each period of each aircraft that serves any."""
    schedule = verdict.schedule
    names = [*(mission.name for mission in fleet.instance.missions), None]
    return {
        aircraft: tuple(names[mission] for mission in schedule.serves[:, aircraft])
        for aircraft in np.flatnonzero(schedule.deployed.any(axis=0)).tolist()
    }


def _periods(flags: Flags) -> list[list[int]]:
    """List the flagged periods of each aircraft, counted from 1."""
    periods: list[list[int]] = [[] for _ in range(flags.shape[1])]
    for t, aircraft in np.argwhere(flags).tolist():
        periods[aircraft].append(t + 1)
    return periods


def _squadrons(fleet: Fleet, verdict: Verdict) -> tuple[SquadronPlan, ...]:
    """Make the plan's row for each squadron."""
    flown = fleet.by_squadron(verdict.schedule.flown_at_home)
    short, dip = below_requirement(fleet, verdict)
    columns = (flown, short, verdict.available, verdict.bank, dip)
    rows = zip(*(map(tuple, column.T.tolist()) for column in columns), strict=True)
    named = zip(fleet.instance.squadrons, rows, strict=True)
    return tuple(SquadronPlan(squadron.name, *row) for squadron, row in named)
