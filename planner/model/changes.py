"""How far a plan's entries lie from the published plan's, and when that is worth it."""

from collections.abc import Sequence

import numpy as np

from planner.model.arrays import AT_HOME, Flags, Ints
from planner.model.fleet import Fleet
from planner.model.judge import Verdict

# The periods that squadrons and the station are already preparing for.
NEAR_PERIODS = 3
UNKNOWN = -1


def published_moves(fleet: Fleet) -> tuple[Flags, Flags]:
    """Return the published entries and exits, by period and aircraft."""
    published = fleet.instance.published
    moves = np.zeros((2, fleet.instance.periods, fleet.size), bool)
    for aircraft, tail in enumerate(fleet.tails):
        if published and (row := published.aircraft.get(tail)):
            for flags, periods in zip(moves, (row.entries, row.exits), strict=True):
                flags[[p - 1 for p in periods if 1 <= p <= len(flags)], aircraft] = True
    entries, exits = moves[:, fleet.offset : fleet.offset + fleet.periods]
    return entries, exits


def published_departures(fleet: Fleet) -> Flags:
    """Flag the published entries and visits, by period, aircraft and check."""
    published, names = fleet.instance.published, [visit.name for visit in fleet.instance.visits]
    visits = np.zeros((fleet.instance.periods, fleet.size, len(names)), bool)
    for index, aircraft in enumerate(fleet.instance.aircraft):
        row = published.aircraft.get(aircraft.tail) if published else None
        for name, period in row.visits if row else ():
            if name in aircraft.visits and 1 <= period <= len(visits):
                visits[period - 1, index, names.index(name)] = True
    window = slice(fleet.offset, fleet.offset + fleet.periods)
    return np.dstack([published_moves(fleet)[0], visits[window]])


def published_hours(fleet: Fleet) -> Ints:
    """Return the published flight hours by period and aircraft, or UNKNOWN."""
    published = fleet.instance.published
    hours = np.full((fleet.instance.periods, fleet.size), UNKNOWN)
    for aircraft, tail in enumerate(fleet.tails):
        if published and (row := published.aircraft.get(tail)):
            known = row.flight_hours[: len(hours)]
            hours[: len(known), aircraft] = known
    return hours[fleet.offset : fleet.offset + fleet.periods]


def published_missions(fleet: Fleet) -> Ints:
    """Return the published mission by period and aircraft, where that mission still wants tails."""
    published, deployments = fleet.instance.published, fleet.deployments
    missions = np.full((fleet.periods, fleet.size), AT_HOME)
    if not (published and deployments):
        return missions
    index = {mission.name: number for number, mission in enumerate(fleet.instance.missions)}
    for aircraft, tail in enumerate(fleet.tails):
        row = published.aircraft.get(tail)
        for t, name in enumerate(row.missions[fleet.offset :][: fleet.periods] if row else ()):
            mission = index.get(name or "", AT_HOME)
            if mission != AT_HOME and deployments.wanted[t, mission]:
                missions[t, aircraft] = mission if deployments.suits[aircraft, mission] else AT_HOME
    return missions


def taken_off_missions(fleet: Fleet, plan: Verdict) -> Flags:
    """Flag, by period and aircraft, where a published mission is no longer served."""
    published = published_missions(fleet)
    taken_off: Flags = (published != AT_HOME) & (published != plan.schedule.serves)
    return taken_off


def change_weights(fleet: Fleet) -> Ints:
    """Return what it costs to move an entry across the end of each period. Near ones cost most."""
    published = fleet.instance.published
    t = np.arange(fleet.periods) + fleet.offset
    weights: Ints = np.where(t < NEAR_PERIODS, 20 * (NEAR_PERIODS - t), 1)
    return weights * (t < (published.periods if published else 0))


def change(entries: Flags, published: Flags, weights: Ints) -> int:
    """Weigh how far `entries` lie from the `published` ones.

    An entry that is more than a period late counts twice, so that two slip by one instead.
    """
    made, due = np.cumsum(entries, axis=0), np.cumsum(published, axis=0)
    very_late = np.maximum(0, due[:-1] - made[1:]).sum(axis=1)
    return int(np.abs(made - due).sum(axis=1) @ weights + very_late @ weights[1:])


def deviation(fleet: Fleet, plan: Verdict) -> int:
    """Weigh how far a plan's entries, visits and missions lie from the published ones."""
    both = plan.departures_by_check(fleet), published_departures(fleet)
    made, published = (each.reshape(fleet.periods, -1) for each in both)
    weights = change_weights(fleet)
    return change(made, published, weights) + int(
        taken_off_missions(fleet, plan).sum(axis=1) @ weights
    )


def least_worth_keeping(fleet: Fleet, objective: float) -> float:
    """Return the least score at which a plan is kept rather than moved to one of `objective`."""
    published = fleet.instance.published
    return objective / (1 + published.min_gain) if published else objective


def choose(fleet: Fleet, verdicts: Sequence[Verdict]) -> int:
    """Return the index of the best plan, or of one that changes less and is nearly as good."""
    best = max(verdicts, key=lambda verdict: verdict.rank)
    enough = (*best.rank[:-1], least_worth_keeping(fleet, best.objective))
    good = [index for index, verdict in enumerate(verdicts) if verdict.rank >= enough]
    if not fleet.instance.published:
        return good[0]
    return min(good, key=lambda index: deviation(fleet, verdicts[index]))
