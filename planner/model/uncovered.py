"""Why a mission lacks tails or a reserve lacks hours, and who waits past a date, in words."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.cover import Cover
from planner.model.deployments import Deployments
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.model.plan import Event
from planner.model.shortfall import MAX_LISTED
from planner.units import to_hours


def cover_events(fleet: Fleet, plan: Verdict) -> list[Event]:
    """Make an event for each run of periods with the same lack, up to MAX_LISTED."""
    deployments, cover = fleet.deployments, plan.cover
    if not (deployments and cover):
        return []
    events = [
        *_missing_tails(fleet, deployments, plan, cover),
        *_lacking_hours(fleet, cover),
        *(_waiting(fleet, cover) if deployments.overdue_weight else ()),
    ]
    events.sort(key=lambda event: event.period)
    if rest := events[MAX_LISTED:]:
        message = f"{len(rest):,} more follow: see the plan's missions and reserves."
        return [*events[:MAX_LISTED], Event("uncovered", rest[0].period, message)]
    return events


def _missing_tails(
    fleet: Fleet, deployments: Deployments, plan: Verdict, cover: Cover
) -> Iterator[Event]:
    """Yield an event for each run of periods in which a mission lacks tails."""
    for index, mission in enumerate(fleet.instance.missions):
        for periods in _runs(cover.missing[:, index]):
            t = periods[0]
            what = (
                f"{mission.name} has {cover.serving[t, index]} of its {mission.aircraft} aircraft"
            )
            why = _why_no_more(deployments, plan, t, index)
            yield Event("uncovered", fleet.period(t), f"{what} {_when(fleet, periods)}: {why}.")


def _why_no_more(deployments: Deployments, plan: Verdict, t: int, mission: int) -> str:
    """Say what keeps the other aircraft that suit a mission from serving it in period `t`."""
    state, serves = plan.states[t], plan.schedule[t].serves
    suited = deployments.suits[:, mission]
    others = suited & (serves != mission)
    if not others.any():
        return "no other aircraft suits it" if suited.any() else "no aircraft suits it"
    stay = slice(t, t + deployments.least_stay[mission])
    needed = int(deployments.hours[stay, mission] @ deployments.is_on[stay, mission])
    is_down = np.asarray(
        (deployments.cap[stay] < deployments.hours[stay, mission, None]).any(axis=0)
    )
    is_near = (state.bank < max(1, needed)) | (state.dates_left < len(deployments.is_on[stay]))
    too_late = not deployments.is_on[stay, mission].all()
    reasons: dict[str, Flags] = {
        "in a station": state.in_a_station,
        "on another mission": serves != AT_HOME,
        "down or held back for some of it": is_down,
        "too near a check for a least stay": is_near,
        "too late for a least stay" if too_late else "kept for other flying or a check": others,
    }
    counts = []
    for reason, applies in reasons.items():
        if count := np.count_nonzero(others & applies):
            counts.append(f"{count} {reason}")
        others = others & ~applies
    return f"of the others that suit it, {', '.join(counts)}"


def _lacking_hours(fleet: Fleet, cover: Cover) -> Iterator[Event]:
    """Yield an event for each run of periods in which a reserve lacks hours."""
    for index, reserve in enumerate(fleet.instance.reserves):
        for periods in _runs(cover.lacking[:, index] > 0):
            most = to_hours(int(cover.lacking[periods, index].max()))
            amount = f"up to {most} h" if len(periods) > 1 else f"{most} h"
            message = f"The reserve {reserve.name} lacks {amount} {_when(fleet, periods)}."
            yield Event("uncovered", fleet.period(periods[0]), message)


def _waiting(fleet: Fleet, cover: Cover) -> Iterator[Event]:
    """Yield an event for each run of periods in which an aircraft waits past a date."""
    for aircraft in np.flatnonzero(cover.overdue.any(axis=0)).tolist():
        for periods in _runs(cover.overdue[:, aircraft]):
            message = f"{fleet.tails[aircraft]} waits past a date {_when(fleet, periods)}."
            yield Event("uncovered", fleet.period(periods[0]), message)


def _runs(amounts: Ints | Flags) -> list[list[int]]:
    """Return the runs of periods that have one amount, other than zero."""
    runs = groupby(range(len(amounts)), key=amounts.tolist().__getitem__)
    return [list(periods) for amount, periods in runs if amount]


def _when(fleet: Fleet, periods: list[int]) -> str:
    """Put a run of periods into words, with "in" or with "from" and "to"."""
    first, last = fleet.period_name(periods[0]), fleet.period_name(periods[-1])
    return f"in {first}" if len(periods) == 1 else f"from {first} to {last}"
