"""What the period of each entry costs in uneven flying, before any hours are shared out.

A stint runs from an aircraft's exit to its next entry. With h hours to fly where even shares come
to S, it strays from them at a cost of (h − S)² / S, as tails/even.py counts it.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import Flags, Ints
from planner.model.evenness import SCRAP, Floats, least_to_fly
from planner.model.fleet import Fleet
from planner.model.judge import Verdict
from planner.solvers.cpsat.counts.expressions import Amount, total
from planner.solvers.cpsat.counts.wing import WingModel

# In even shares: what a period spent idle adds, and the most that a period sooner can cost.
IDLE_COST, HASTE_LIMIT = 10, 30


@dataclass(frozen=True)
class TimelyEntries:
    """This is what a plan saves in uneven flying by the periods in which its stints end."""

    # By period, stint and aircraft: what is saved if that stint has ended by the period's end.
    savings: Ints

    def build(self, model: CpModel, wing: WingModel) -> Amount:
        """Give each group the best savings that its count of entries can have, in each period."""
        return total(
            _best_of(
                model,
                self.savings[t][:, group.members].ravel(),
                group.entries[t],
                f"saved[{group.name},{t}]",
            )
            for group in wing.everyone
            for t in wing.periods
        )

    def value(self, plan: Verdict) -> int:
        """Sum the savings of the stints that the plan has ended by each period."""
        made, stints = np.cumsum(plan.entries, axis=0), self.savings.shape[1]
        ended = np.arange(stints)[:, None] < made[:, None]
        beyond = np.maximum(0, made - stints) * self.savings[:, -1]
        return int((self.savings * ended).sum() + beyond.sum())


class EntryCosts:
    """This prices entries by each aircraft's stints, as they would run on even shares."""

    def __init__(self, fleet: Fleet, like: Verdict) -> None:
        """Work out the prices.

        The shares are those of as many aircraft as fly in a plan `like` it.
        """
        flying = fleet.by_squadron(fleet.can_fly(like.states[:-1], slice(None)) > 0)
        shares = (fleet.full / np.maximum(1, flying.mean(axis=0)))[:, fleet.squadron]
        own_shares = np.minimum(shares, fleet.flight_cap)
        least = np.minimum(least_to_fly(fleet, shares), own_shares)
        usual = np.maximum(SCRAP, shares.mean(axis=0))
        pace = np.minimum(fleet.work_cap.max(axis=0), max(1, fleet.station_hours.mean()))

        start, t = fleet.start, np.arange(fleet.periods)[:, None]
        hours = np.where(start.hours > 0, start.hours, fleet.interval)
        first = np.ceil(start.work / pace)
        last = np.where(start.hours > 0, start.periods_left, first + fleet.calendar) - 1
        straying: list[Floats] = []
        parked: list[Flags] = []
        while not straying or (first < fleet.periods).any():
            in_date = (first <= t) & (t <= last)
            even = np.cumsum(own_shares * in_date, axis=0)
            saved = np.diff(_straying(hours, even, usual), axis=0)
            straying.append(np.where(t < first, -np.inf, saved))
            parked.append((np.cumsum(least * in_date, axis=0) > hours) | (t >= last))
            entry = np.minimum((even < hours).sum(axis=0), np.maximum(last, first))
            first = entry + 1 + np.ceil(fleet.check_work / pace)
            hours, last = fleet.interval, first + fleet.calendar - 1
        # Any further stint would have to be flown in haste.
        straying.append(np.full(shares.shape, -np.inf))
        parked.append(np.zeros(shares.shape, bool))

        idle = np.stack(parked, axis=1)
        uneven = (
            np.stack(straying, axis=1).clip(min=-HASTE_LIMIT * usual) + IDLE_COST * usual * idle
        )
        self.even_flying = TimelyEntries(np.rint(uneven).astype(np.int64))
        # Later stints begin when the plan says, so only the first is known to be idle.
        idle[:, 1:] = False
        self.no_parking = TimelyEntries(idle * (start.hours > 0) * 1)


def _straying(hours: Ints, even: Floats, usual: Floats) -> Floats:
    """Return the cost of entering as each period ends, and of not entering within the horizon."""
    later = np.maximum(hours, even[-1] + usual)
    reach = np.maximum(np.vstack([even, later]), SCRAP)
    cost: Floats = (hours - reach) ** 2 / reach
    return cost


def _best_of(model: CpModel, savings: Ints, count: Amount, name: str) -> Amount:
    """Return a term that is at most the sum of the `count` largest savings. The last repeats."""
    if isinstance(count, int):
        return int(np.sort(savings)[::-1][:count].sum())
    most = count.domain.max() if isinstance(count, IntVar) else len(savings)
    falling: list[int] = np.sort(savings)[::-1][: max(1, most)].tolist()
    sums = [0, *accumulate(falling)]
    lowest = min(0, *sums) + min(0, falling[-1]) * len(savings) * most
    saved = model.new_int_var(lowest, max(sums), name)
    for before, step in enumerate(falling):
        if before == 0 or step != falling[before - 1]:
            model.add(saved <= sums[before] + step * (count - before))
    return saved
