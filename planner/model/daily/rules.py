"""The rules that every plan by days obeys.

The methods ask `obstacle` before each stay and `able_to_serve` before each day of a tour, as the
judge does. So a rule in ENTRY_RULES holds under every method, with no more said.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, Flags, Ints
from planner.model.daily.hangar import DockTime
from planner.model.daily.replay import DayReplay
from planner.units import to_hours

# Given an aircraft, a check and its time in the dock: why that stay may not begin today, if so.
EntryRule: TypeAlias = Callable[[DayReplay, int, int, DockTime], str | None]
# Given a replay that has ended: the day and the words of each fault in it.
PlanRule: TypeAlias = Callable[[DayReplay], Iterator[tuple[int, str]]]

NO_DOCK = "no dock is free for all its days"


def obstacle(replay: DayReplay, aircraft: int, check: int) -> str | None:
    """Why an aircraft may not begin a stay for this check today, or None if it may."""
    time = replay.dock_time(aircraft, check)
    reasons = (rule(replay, aircraft, check, time) for rule in ENTRY_RULES)
    return next(filter(None, reasons), None)


def _on_a_working_day(replay: DayReplay, aircraft: int, check: int, time: DockTime) -> str | None:
    """Bar a stay on a day off."""
    return None if replay.fleet.horizon.works[time.first] else "the station does not work then"


def _in_no_other_dock(replay: DayReplay, aircraft: int, check: int, time: DockTime) -> str | None:
    """Bar a stay while the aircraft is in a dock."""
    return "it is still in a dock" if replay.in_dock[aircraft] else None


def is_open(replay: DayReplay, aircraft: int, check: int, day: int) -> bool:
    """Whether a check is near enough to begin on a day, with the hours that are left now."""
    fleet, place = replay.fleet, (aircraft, check)
    by_hours = replay.hours[place] <= fleet.allowance[place]
    return bool(by_hours or day >= fleet.opening_day(*place, int(replay.due[place])))


def _near_its_limit(replay: DayReplay, aircraft: int, check: int, time: DockTime) -> str | None:
    """Bar a stay while the aircraft has more hours than it may give up, unless by date."""
    if is_open(replay, aircraft, check, time.first):
        return None
    hours, allowed = replay.hours[aircraft, check], replay.fleet.allowance[aircraft, check]
    if hours > NO_LIMIT // 2:
        return "it is not near its date"
    return f"it still has {to_hours(int(hours))} h, and may give up only {to_hours(int(allowed))} h"


def _within_its_pins(replay: DayReplay, aircraft: int, check: int, time: DockTime) -> str | None:
    """A pin names the next stay for its check, and no other stay may be in the way of it."""
    for pinned in range(len(replay.fleet.check_names)):
        day = replay.pinned_day(aircraft, pinned)
        if day is not None and (day, pinned) != (time.first, check):
            if pinned == check:
                return "its stay is pinned for later"
            if day <= time.last:
                return "another stay is pinned for it"
    return None


def _not_owed_to_a_mission(
    replay: DayReplay, aircraft: int, check: int, time: DockTime
) -> str | None:
    """Bar a stay while the aircraft must serve a mission, unless that stay is pinned."""
    is_pinned = replay.pinned_day(aircraft, check) == time.first
    if is_pinned or time.first == replay.fleet.days or bound_to(replay)[aircraft] == AT_HOME:
        return None
    return "it is deployed"


def _with_a_dock(replay: DayReplay, aircraft: int, check: int, time: DockTime) -> str | None:
    """Bar a stay unless a dock is free on every day of it."""
    return None if replay.hangars.has_room(time) else NO_DOCK


ENTRY_RULES: list[EntryRule] = [
    _on_a_working_day,
    _in_no_other_dock,
    _near_its_limit,
    _within_its_pins,
    _not_owed_to_a_mission,
    _with_a_dock,
]


def able_to_serve(replay: DayReplay, missions: Ints) -> Flags:
    """By aircraft: whether it can serve its one of `missions` today.

    One that a pin or the record puts there may sit out a short downtime.
    """
    fleet, day = replay.fleet, replay.day
    if not fleet.problem.missions:
        return np.zeros(fleet.size, bool)
    is_asked = (missions != AT_HOME) & (fleet.wanted[day, missions] > 0)
    is_fit = ~fleet.down[day] | (fleet.ordered[day] == missions)
    has_hours = replay.bank >= np.maximum(fleet.spent + 1, fleet.mission_hours[day, missions])
    able: Flags = is_asked & is_fit & has_hours & fleet.suits[np.arange(fleet.size), missions]
    return able


def bound_to(replay: DayReplay) -> Ints:
    """By aircraft: the mission that it must serve today, by order or for its least stay."""
    ordered = replay.fleet.ordered[replay.day]
    owed = np.where(replay.least_stay_end >= replay.day, replay.serving, AT_HOME)
    missions = np.where(ordered == AT_HOME, owed, ordered)
    return np.where(able_to_serve(replay, missions), missions, AT_HOME)


def able_to_begin(replay: DayReplay, mission: int) -> Flags:
    """By aircraft: whether it has the hours and the days for a least stay that begins today."""
    fleet, day = replay.fleet, replay.day
    last, before = fleet.least_stay_end(mission, day), fleet.mission_hours_before[:, mission]
    needed = max(before[last + 1], before[last] + fleet.spent + 1) - before[day]
    able: Flags = fleet.suits[:, mission] & (replay.bank >= needed)
    able &= (replay.due.min(axis=1) > last) & ~fleet.down[day : last + 1].any(axis=0)
    able &= np.isin(fleet.ordered[day : last + 1], (AT_HOME, mission)).all(axis=0)
    for (aircraft, _), days in fleet.pinned_days.items():
        able[aircraft] &= not any(day <= pinned <= last for pinned in days)
    return able


def mission_hours(replay: DayReplay, serves: Ints) -> Ints:
    """By aircraft: what it flies today on its one of `serves`."""
    fleet, day = replay.fleet, replay.day
    hours: Ints = np.append(fleet.mission_hours[day], 0)[serves] * ~fleet.down[day]
    return hours


def faults_today(replay: DayReplay, flown: Ints, serves: Ints) -> Iterator[str]:
    """What is wrong with a day's missions, and with who is left waiting once its stays began."""
    fleet = replay.fleet
    for aircraft in replay.at_a_limit() if fleet.horizon.works[replay.day] else ():
        if any(not obstacle(replay, aircraft, check) for check in replay.checks_needed(aircraft)):
            yield f"{fleet.tails[aircraft]} waits at a limit while a dock is free"
    if not fleet.problem.missions:
        return
    is_out, bound = serves != AT_HOME, bound_to(replay)
    begins = is_out & (serves != replay.serving) & (serves != bound)
    too_short = [not able_to_begin(replay, serves[each])[each] for each in begins.nonzero()[0]]
    begins[begins] = too_short
    broken = {
        "cannot serve its mission": is_out & ~able_to_serve(replay, serves),
        "does not fly its mission's hours": is_out & (flown != mission_hours(replay, serves)),
        "leaves its mission too soon": (bound != AT_HOME) & (serves != bound),
        "cannot see its least stay through": begins,
    }
    for words, flags in broken.items():
        yield from (f"{fleet.tails[aircraft]} {words}" for aircraft in flags.nonzero()[0])


def _within_each_aircrafts_hours(replay: DayReplay) -> Iterator[tuple[int, str]]:
    """Yield where an aircraft flies past a limit, or past its most for a day or a period."""
    fleet, flown = replay.fleet, replay.flown
    at_home = flown * (replay.serves == AT_HOME)
    too_much = (flown < 0) | (flown > replay.banks[:-1]) | (at_home > fleet.day_cap)
    for day, aircraft in np.argwhere(too_much).tolist():
        yield day, f"{fleet.tails[aircraft]} cannot fly its hours"
    for period, aircraft in np.argwhere(fleet.horizon.by_period(at_home) > fleet.period_cap):
        yield fleet.horizon.edges[period], f"{fleet.tails[aircraft]} flies too much in the period"


def _within_each_squadrons_hours(replay: DayReplay) -> Iterator[tuple[int, str]]:
    """Flying below its band breaks no rule: that is a shortfall."""
    fleet, squadrons = replay.fleet, replay.fleet.problem.squadrons
    flown = fleet.by_squadron(replay.flown * (replay.serves == AT_HOME))
    for day, squadron in np.argwhere(flown > fleet.ceiling).tolist():
        yield day, f"{squadrons[squadron].name} flies more than it can in a day"
    for period, squadron in np.argwhere(fleet.horizon.by_period(flown) > fleet.most):
        yield fleet.horizon.edges[period], f"{squadrons[squadron].name} flies above its band"


PLAN_RULES: list[PlanRule] = [_within_each_aircrafts_hours, _within_each_squadrons_hours]
