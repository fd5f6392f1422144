"""Counts to tails: which aircraft make the entries and exits that a solution counted."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.fleet import Fleet


@dataclass(frozen=True, slots=True)
class Moves:
    """This says how many of a group enter and exit in each period."""

    members: list[int]
    entries: list[int]
    exits: list[int]


@dataclass(frozen=True, slots=True)
class Rotation:
    """A rotation flags who enters and who exits as each period ends, by period and aircraft."""

    entries: Flags
    exits: Flags

    def grounded(self, fleet: Fleet) -> Flags:
        """Flag who is in the station at the start of each period, and after the last."""
        moves = np.vstack([fleet.start.work > 0, self.entries.astype(np.int64) - self.exits])
        return np.cumsum(moves, axis=0).astype(bool)


def next_time(happens: Flags) -> Ints:
    """Find, for each period and aircraft, the next flagged period, or else the horizon's end."""
    periods = len(happens)
    when = np.where(happens, np.arange(periods)[:, None], periods)
    return np.minimum.accumulate(when[::-1], axis=0)[::-1]


def rotations(fleet: Fleet, moves: list[Moves], preferred: Flags | None) -> Iterator[Rotation]:
    """Yield the distinct ways worth trying to give counts to tails, the `preferred` first.

    Among aircraft that are alike, nothing is lost by entering in order of residual hours.
    """
    orders = [np.zeros(fleet.size, np.int64)]
    if (fleet.start.periods_left <= fleet.periods).any():
        orders.append(_in_time_for_dates(fleet, moves))
        orders.append(np.minimum(fleet.start.periods_left, fleet.periods + 1))
    if preferred is not None:
        orders.insert(0, next_time(preferred)[0])
    seen = set()
    for order in orders:
        rotation = _assign(fleet, moves, order.tolist())
        if (key := rotation.entries.tobytes()) not in seen:
            seen.add(key)
            yield rotation


def _in_time_for_dates(fleet: Fleet, moves: list[Moves]) -> Ints:
    """Return each aircraft's period of entry.

    From the last back, each goes to the most hours in date.
    """
    hours, turns = fleet.start.hours, np.zeros(fleet.size, np.int64)
    dates = np.minimum(fleet.start.periods_left, fleet.periods + 1)
    for group in moves:
        waiting = [aircraft for aircraft in group.members if hours[aircraft]]
        periods = np.repeat(np.arange(1, fleet.periods + 2), [*group.entries, len(waiting)])
        for period in reversed(periods[: len(waiting)].tolist()):
            *_, last = max((min(dates[a], period), hours[a], a) for a in waiting)
            waiting.remove(last)
            turns[last] = period
    return turns


def _assign(fleet: Fleet, moves: list[Moves], order: list[int]) -> Rotation:
    """Give each group's entries to its aircraft by `order` and hours, and its exits by work."""
    start = fleet.start
    rotation = Rotation(*np.zeros((2, fleet.periods, fleet.size), bool))
    hours, work = start.hours.tolist(), start.work.tolist()
    due = np.arange(1, fleet.periods + 1)[:, None] >= start.periods_left
    flown_out = np.cumsum(fleet.flight_cap, axis=0) >= start.hours - fleet.early_hours
    finished = np.cumsum(fleet.work_cap, axis=0) >= start.work
    for group in moves:
        up = sorted((a for a in group.members if hours[a]), key=lambda a: (order[a], hours[a]))
        grounded = sorted((a for a in group.members if work[a]), key=lambda a: work[a])
        fresh: set[int] = set()
        for t, (entering, exiting) in enumerate(zip(group.entries, group.exits, strict=True)):
            entrants = _take(up, entering, fresh, due[t], flown_out[t])
            leavers = _take(grounded, exiting, fresh, finished[t], finished[t])
            rotation.entries[t, entrants] = rotation.exits[t, leavers] = True
            up += leavers
            grounded += entrants
            fresh.update(entrants, leavers)
    return rotation


def _take(queue: list[int], count: int, fresh: set[int], urgent: Flags, able: Flags) -> list[int]:
    """Remove the first few: the urgent first, and last those that cannot be ready yet."""
    if not count:
        return []
    taken = sorted(
        queue, key=lambda a: 1 if a in fresh else 0 if urgent[a] else 1 if able[a] else 2
    )
    queue[:] = [aircraft for aircraft in queue if aircraft not in taken[:count]]
    return taken[:count]
