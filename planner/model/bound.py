"""A bound by arithmetic alone, for when no solver has proved a better one."""

import numpy as np

from planner.model.arrays import NO_LIMIT, Flags, Ints
from planner.model.checks import VISITS
from planner.model.fleet import Fleet
from planner.model.objective import Measures
from planner.model.unflown import Unflown


def best_measures(fleet: Fleet, unflown: Unflown | None) -> Measures:
    """Return measures that no plan beats if it leaves at most `unflown`, or any for None."""
    start, exits, returns = fleet.start, most_exits(fleet), _most_returns(fleet)
    own_exits = np.minimum(exits[:, None], _most_own_exits(fleet)) + returns
    exits = exits + returns.sum(axis=1)
    bank = unrenewed_bank(fleet, unflown)
    interval = np.array([squadron.check.interval_hours for squadron in fleet.instance.squadrons])
    up = fleet.by_squadron(start.hours > 0)

    wing_available = int(min(fleet.size, up.sum() + exits[0]))
    wing_bank = max(0, int((bank.sum(axis=1) + interval.max() * exits).min()))
    squadron_available = int(min(np.diff(fleet.edges).min(), (up + own_exits[0]).min()))
    squadron_bank = max(0, int((bank + interval * own_exits).min()))
    return Measures(
        wing_available,
        wing_bank,
        min(squadron_available, wing_available // fleet.squadrons),
        min(squadron_bank, wing_bank // fleet.squadrons),
    )


def unrenewed_bank(fleet: Fleet, unflown: Unflown | None) -> Ints:
    """Bound each squadron's bank as each period ends, before any exit adds to it."""
    start, first = fleet.start, first_bank(fleet)
    spent, by_period = np.zeros(fleet.squadrons, np.int64), []
    for t in range(fleet.periods):
        # An aircraft past its date has lost whatever it did not fly.
        lapsed = fleet.by_squadron(first * (start.periods_left <= t + 1))
        spent = np.maximum(spent + fleet.full[t], lapsed)
        by_period.append(lapsed if unflown is None else np.maximum(spent - unflown.total, lapsed))
    return fleet.by_squadron(first) - np.array(by_period)


def first_bank(fleet: Fleet) -> Ints:
    """Return the most that each aircraft flies before any check gives it hours."""
    start = fleet.start
    hours = start.hours_to.min(axis=0)
    hours[np.pad(gives_hours(fleet), 1)[start.place]] = 0
    # A visit could free more than an interval of one that starts with more.
    return np.where(start.hours > fleet.interval, start.hours, hours)


def gives_hours(fleet: Fleet) -> Flags:
    """Flag the visits from which an aircraft can come back with more bank than it left with."""
    checks = fleet.checks
    # Flying comes off a limit that is none too, but never comes near to it.
    by_hours = np.minimum(checks.interval, fleet.start.hours_to) < NO_LIMIT // 2
    gives = (checks.renews & by_hours).any(axis=1) & fleet.binding.checks
    return np.asarray(gives[VISITS].any(axis=1))


def most_exits(fleet: Fleet, among: Ints | None = None) -> Ints:
    """Bound the checks finished by each period's end: all, or those `among` one station's tails."""
    if among is None:
        in_each = (np.flatnonzero(fleet.station == station) for station in np.unique(fleet.station))
        total: Ints = np.sum([most_exits(fleet, own) for own in in_each], axis=0)
        return total
    work, check = fleet.start.work[among], fleet.check_work[among].min()
    hours = np.cumsum(fleet.all_hours[:, fleet.station[among[0]]])
    short_jobs = np.cumsum([0, *np.sort(work[(work > 0) & (work <= check)])])
    finished = np.searchsorted(short_jobs, hours, side="right") - 1
    whole_checks = np.maximum(hours - short_jobs[-1], 0) // check
    most: Ints = np.minimum(finished + whole_checks, _most_own_exits(fleet).sum(axis=1))
    return most


def _most_own_exits(fleet: Fleet) -> Ints:
    """Bound each squadron's exits so far, given that an entry and an exit take a period each."""
    periods = np.arange(1, fleet.periods + 1)[:, None]
    grounded = fleet.by_squadron(fleet.start.work > 0)
    return grounded * ((periods + 1) // 2) + (np.diff(fleet.edges) - grounded) * (periods // 2)


def _most_returns(fleet: Fleet) -> Ints:
    """Bound each squadron's returns so far from the visits that give hours, by period."""
    most = np.zeros((fleet.periods, fleet.squadrons), np.int64)
    checks, start, t = fleet.checks, fleet.start, np.arange(fleet.periods)[:, None]
    for check in (np.flatnonzero(gives_hours(fleet)) + 1).tolist():
        at_once = fleet.by_squadron(fleet.binding.checks[check])
        at_once = np.minimum(at_once, fleet.all_docks[:, checks.station[check, 0]].max())
        most += at_once * (t // checks.periods[check, 0])
        most += fleet.by_squadron((start.place == check) & (start.periods_away <= t + 1))
    return most
