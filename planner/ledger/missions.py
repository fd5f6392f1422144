"""Missions and reserves take the aircraft that suit them, and ask so much of each period."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.ledger.aircraft import AircraftState
from planner.ledger.entries import Deployment, MissionOrder
from planner.units import SECONDS_PER_TENTH, Tenths
from planner.words import listed


@dataclass(frozen=True, slots=True)
class WingReserve:
    """A reserve is the least hours that the aircraft which suit it must hold together."""

    name: str
    hours: Tenths
    needs: tuple[str, ...] = ()
    # With none, all count.
    squadrons: tuple[str, ...] = ()


def capability_key(name: str) -> str:
    """Return a key that is the same for "ECM pod" and "ecm-pod"."""
    return re.sub(r"[\s_-]", "", name.casefold())


def lacking(aircraft: AircraftState, needs: Iterable[str]) -> list[str]:
    """Return those of the capabilities needed that an aircraft does not have."""
    has = set(map(capability_key, aircraft.capabilities))
    return [need for need in needs if capability_key(need) not in has]


def why_unsuited(aircraft: AircraftState, order: MissionOrder) -> str | None:
    """Say why an aircraft cannot serve a mission, or return None if it can."""
    if order.squadrons and aircraft.squadron not in order.squadrons.splitlines():
        return f"{order.mission} is not for {aircraft.squadron}"
    missing = lacking(aircraft, order.needs.splitlines())
    return f"it lacks {listed(missing)}" if missing else None


def suited(fleet: Iterable[AircraftState], order: MissionOrder) -> list[AircraftState]:
    """Return the aircraft that have all that a mission asks for."""
    return [aircraft for aircraft in fleet if not why_unsuited(aircraft, order)]


def sole_squadron(order: MissionOrder) -> str | None:
    """Return the squadron that a mission is for, if that is only one."""
    names = order.squadrons.splitlines()
    return names[0] if len(names) == 1 else None


def days_of(order: MissionOrder, period: Period, today: date = date.min) -> list[date]:
    """Return a mission's days in a period, from `today` on. A deployment has no days off."""
    return [day for day in period.days_from(max(today, order.day)) if day <= order.end]


def hours_in(order: MissionOrder, period: Period, today: date = date.min) -> Tenths:
    """Return what each aircraft of a mission flies in a period, from `today` on."""
    if not (days := len(days_of(order, period, today))):
        return 0
    return max(1, round(order.duration * days / period.days / SECONDS_PER_TENTH))


def runs_in(order: MissionOrder, period: Period, today: date) -> bool:
    """Whether a mission wants aircraft on any day of a period from `today` on."""
    first = max(today, order.day, period.start)
    return bool(order.aircraft) and first <= min(order.end, period.last_day)


def last_day_out(deployment: Deployment, missions: Mapping[str, MissionOrder]) -> date:
    """Return a deployment's last day: the one on record, or else its mission's."""
    order = missions.get(deployment.mission)
    return deployment.last_day or (order.end if order else date.max)


def is_deployed(aircraft: AircraftState, day: date, missions: Mapping[str, MissionOrder]) -> bool:
    """Whether an aircraft is on a mission on `day`, which is the day that the fold has reached."""
    return aircraft.deployment is not None and day <= last_day_out(aircraft.deployment, missions)


def why_not_then(order: MissionOrder, day: date) -> str | None:
    """Say why no aircraft can have deployed on a mission on a day, or return None if one can."""
    if order.day <= day <= order.end:
        return None
    when = f"begins on {order.day}" if day < order.day else f"ended on {order.last_day}"
    return f'"{order.mission}" {when}. If its days have changed, send the mission again first.'
