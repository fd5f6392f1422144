"""Where a plan by days falls short, and what its aircraft are doing then, in words."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from planner.calendar.workdays import day_text
from planner.model.arrays import AT_HOME, UNPINNED, Flags, Ints
from planner.model.daily.broken_pins import broken_pin_events
from planner.model.daily.evenness import Evenness
from planner.model.daily.fleet import DayFleet
from planner.model.daily.judge import DayVerdict
from planner.model.evenness import SCRAP
from planner.model.plan import Event, EventKind
from planner.units import to_hours, to_tenths
from planner.words import counted, listed

MAX_LISTED = 200


def fault_events(plan: DayVerdict) -> list[Event]:
    """Return an event for each broken pin, shortfall, dip, and lack of a mission or a reserve."""
    lacks = sorted([*_missing_tails(plan), *_lacking_hours(plan)], key=lambda event: event.period)
    if plan.fleet.problem.overdue_hours:
        lacks += _waiting_past_dates(plan)
    return [*broken_pin_events(plan), *_first_of(list(_unflown(plan))), *_first_of(lacks)]


def first_fault(plan: DayVerdict, period: int) -> str:
    """A sentence on what first goes wrong from a period on, which is counted from 0."""
    events = [*fault_events(plan), *_waiting_past_dates(plan)]
    return next((event.message for event in events if event.period > period), "")


def _first_of(events: list[Event]) -> list[Event]:
    """Cut a very long list of events short, with one more that counts the rest."""
    if rest := events[MAX_LISTED:]:
        more = Event(rest[0].kind, rest[0].period, f"{len(rest):,} more are not listed.")
        return [*events[:MAX_LISTED], more]
    return events


def _unflown(plan: DayVerdict) -> Iterator[Event]:
    """Yield an event for each squadron and period that flies less than its requirement."""
    fleet, problem, left = plan.fleet, plan.fleet.problem, plan.left_to_fly
    for period, squadron in np.argwhere(left).tolist():
        place, own = (period, squadron), problem.squadrons[squadron]
        whole = int(fleet.required[place]) + (0 if period else to_tenths(own.flown_hours))
        what = f"{own.name} is {to_hours(int(left[place]))} h short of {to_hours(whole)} h"
        kind: EventKind = "shortfall" if plan.short[place] else "dip"
        when = problem.period_name(period + 1) + ("" if plan.short[place] else ", within tolerance")
        yield Event(kind, period + 1, f"{what} in {when}: {_why_unflown(plan, *place)}.")


def _why_unflown(plan: DayVerdict, period: int, squadron: int) -> str:
    """Say what a squadron's aircraft are doing on its worst day of a period, and what caps them."""
    fleet, members = plan.fleet, plan.fleet.members(squadron)
    days = np.arange(*fleet.horizon.edges[period : period + 2])
    days, flown = days[fleet.horizon.flies[days]], plan.at_home[period, members]
    if not days.size:
        return "no flying day is left"
    if flown.sum() >= fleet.ceiling[days, squadron].sum():
        most = to_hours(int(fleet.ceiling[days[0], squadron]))
        return f"it has {counted(len(days), 'flying day')}, of at most {most} h each"
    absences = {words: flags[days, members] for words, flags in _absences(plan).items()}
    is_up = ~np.logical_or.reduce(list(absences.values()))
    worst = int(is_up.sum(axis=1).argmin())
    words = f"all {len(flown)} of its aircraft can fly"
    if out := _counted({words: flags[worst] for words, flags in absences.items()}):
        fit = f"{is_up[worst].sum()} of its {len(flown)} aircraft can fly"
        words = f"on {fleet.horizon.day_text(days[worst])}, {fit} ({', '.join(out)})"
    is_free = fleet.pinned_hours[period, members] == UNPINNED
    flat_out = (fleet.day_cap[days, members] * is_up).sum(axis=0)
    most, length = to_hours(fleet.problem.max_flight_hours), fleet.problem.first_period.length
    capped = {
        f"the {most} h allowed in a {length}": (flown >= fleet.period_cap[period, members])
        & is_free,
        "the most that every day allows": (flown >= flat_out) & (flown > 0),
        "pinned hours": ~is_free,
    }
    counts = ((np.count_nonzero(flags), limit) for limit, flags in capped.items())
    caps = [f"{counted(int(n), 'flies', 'fly')} {limit}" for n, limit in counts if n]
    return f"{words}, and {listed(caps)}" if caps else words


def _absences(plan: DayVerdict) -> dict[str, Flags]:
    """By day and aircraft: each reason for which it cannot fly at home."""
    fleet, replay = plan.fleet, plan.replay
    return {
        "in a dock": replay.docked[:-1],
        "deployed": replay.serves != AT_HOME,
        "down": fleet.down[:-1],
        "at a limit": replay.banks[:-1] <= fleet.spent,
    }


def _counted(reasons: dict[str, Flags]) -> list[str]:
    """Such as "2 in a dock", with each aircraft under the first reason that holds for it."""
    counts, is_told = [], np.zeros(1, bool)
    for words, holds in reasons.items():
        if count := np.count_nonzero(holds & ~is_told):
            counts.append(f"{count} {words}")
        is_told = holds | is_told
    return counts


def _missing_tails(plan: DayVerdict) -> Iterator[Event]:
    """Yield an event for each run of days on which a mission lacks the same number of aircraft."""
    fleet, replay = plan.fleet, plan.replay
    for index, mission in enumerate(fleet.problem.missions):
        for days in _runs(plan.missing[:, index]):
            day, suited = days[0], fleet.suits[:, index]
            others = suited & ((replay.serves[day] != index) | fleet.down[day])
            why = "no other aircraft suits it" if suited.any() else "no aircraft suits it"
            if others.any():
                why = f"of the others that suit it, {_why_none_goes(plan, index, day, others)}"
            what = (
                f"{mission.name} has {plan.serving[day, index]} of its {mission.aircraft} aircraft"
            )
            yield _uncovered(fleet, day, f"{what} {_during(fleet, days)}: {why}.")


def _why_none_goes(plan: DayVerdict, mission: int, day: int, others: Flags) -> str:
    """Count, by reason, the `others` that suit a mission and cannot begin a tour on this day."""
    fleet, replay = plan.fleet, plan.replay
    last = fleet.least_stay_end(mission, day)
    hours = fleet.mission_hours_before[last + 1, mission] - fleet.mission_hours_before[day, mission]
    reasons = {
        "in a dock": replay.docked[day],
        "down for some of it": fleet.down[day : last + 1].any(axis=0),
        "on another mission": replay.serves[day] != AT_HOME,
        "too near a check for a least stay": (replay.banks[day] <= hours + fleet.spent)
        | replay.past_due[day : last + 1].any(axis=0)
        | replay.docked[day : last + 1].any(axis=0),
        "ordered elsewhere": (fleet.ordered[day : last + 1] != AT_HOME).any(axis=0),
        "not sent": others,
    }
    return ", ".join(_counted({words: flags & others for words, flags in reasons.items()}))


def _lacking_hours(plan: DayVerdict) -> Iterator[Event]:
    """Yield an event for each run of periods in which a reserve lacks hours."""
    problem = plan.fleet.problem
    for index, reserve in enumerate(problem.reserves):
        for periods in _runs(plan.lacking[:, index] > 0):
            most = to_hours(int(plan.lacking[periods, index].max()))
            first, last = (problem.period_name(periods[end] + 1) for end in (0, -1))
            lack = (
                f"up to {most} h from {first} to {last}" if periods[1:] else f"{most} h in {first}"
            )
            yield Event("uncovered", periods[0] + 1, f"The reserve {reserve.name} lacks {lack}.")


def _waiting_past_dates(plan: DayVerdict) -> Iterator[Event]:
    """Yield an event for each run of days that an aircraft spends past a date, in no dock."""
    fleet = plan.fleet
    for aircraft in np.flatnonzero(plan.overdue.any(axis=0)).tolist():
        for days in _runs(plan.overdue[:, aircraft]):
            words = f"{fleet.tails[aircraft]} waits past a date {_during(fleet, days)}."
            yield _uncovered(fleet, days[0], words)


def _uncovered(fleet: DayFleet, day: int, message: str) -> Event:
    """Make the event for a lack that begins on this day."""
    return Event("uncovered", int(fleet.horizon.period_of[day]) + 1, message)


def _runs(amounts: Ints | Flags) -> list[list[int]]:
    """The runs of places that have one amount, other than zero."""
    runs = groupby(range(len(amounts)), key=amounts.tolist().__getitem__)
    return [list(places) for amount, places in runs if amount]


def _during(fleet: DayFleet, days: list[int]) -> str:
    """Put a run of days into words, such as "on 4 May"."""
    first, last = fleet.horizon.day_text(days[0]), fleet.horizon.day_text(days[-1])
    return f"from {first} through {last}" if days[1:] else f"on {first}"


def idle_reasons(evenness: Evenness) -> list[dict[int, str]]:
    """For each aircraft, by period from 1: why it is hardly flown."""
    reasons: list[dict[int, str]] = [{} for _ in evenness.fleet.tails]
    for period, aircraft in np.argwhere(evenness.idle).tolist():
        reasons[aircraft][period + 1] = _why_idle(evenness, period, aircraft)
    return reasons


def _why_idle(evenness: Evenness, period: int, aircraft: int) -> str:
    """Say why an aircraft is hardly flown in a period."""
    plan, fleet, replay = evenness.plan, evenness.fleet, evenness.plan.replay
    first, stop = fleet.horizon.edges[period : period + 2].tolist()
    share, hours = evenness.shares[period, aircraft], int(replay.banks[first:stop, aircraft].max())
    stays = [s.time.first for s in replay.stays if s.aircraft == aircraft and s.time.first >= first]
    until = day_text(fleet.horizon.start_date(stays[0]), fleet.horizon.today) if stays else None
    if hours <= fleet.spent:
        pins = (days for place, days in fleet.pinned_days.items() if place[0] == aircraft)
        is_pinned = bool(stays) and any(stays[0] in days for days in pins)
        wait = "its pinned day" if is_pinned else "a dock"
        return f"it is at a limit, and waits for {wait}" + (f" until {until}" if until else "")
    if fleet.pinned_hours[period, aircraft] != UNPINNED:
        return "its hours are pinned"
    if share < max(SCRAP, fleet.problem.min_flight_hours):
        return f"an even share of its squadron's flying is only {to_hours(round(share))} h"
    days = slice(first, stays[0] if stays else None)
    if (later := (replay.serves[days, aircraft] != AT_HOME).nonzero()[0]).size:
        mission = fleet.problem.missions[replay.serves[first + later[0], aircraft]].name
        return f"its hours are kept for {mission}, from {fleet.horizon.day_text(first + later[0])}"
    is_tight = (plan.held[period:] < fleet.reserve_hours + share).any(axis=0)
    if (tight := (is_tight & fleet.holds[aircraft]).nonzero()[0]).size:
        return f"its hours are kept for the reserve {fleet.problem.reserves[tight[0]].name}"
    last_period = fleet.horizon.period_of[days].max(initial=period) + 1
    if hours < evenness.shares[period:last_period, aircraft].sum():
        end = f"until it goes in on {until}" if until else "to the end of the plan"
        return f"its last {to_hours(hours)} h must last {end}"
    return "the plan gives its squadron's hours to other aircraft"
