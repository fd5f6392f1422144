"""A queue of amounts that are used up: a squadron's residual hours, or its residual work.

Both behave alike. An aircraft arrives with an amount, loses at most a cap in each period, and
departs at zero. Only how many have arrived and departed is known, so every constraint here must
hold whichever aircraft they were. That is what keeps the model's bound true.

The cap is met by slicing each amount into layers of one cap. An aircraft that departs j periods
from now has at most j layers left, and one that spends j periods in a span gives it j at most.
"""

from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.cpsat.group import Amount, Running, total
from planner.model.fleet import Ints
from planner.units import Tenths


@dataclass(frozen=True)
class Queue:
    # The amounts that are there at the start, and their caps by period.
    amounts: Ints
    caps: Ints
    # What each later arrival brings, and its cap.
    fresh: Tenths
    cap: Tenths
    # The least that one may stay with, and the most that one may depart with.
    minimum: Tenths
    forgiven: Tenths
    # The most that the whole queue can use up in each period.
    supply: Ints

    @property
    def stay(self) -> int:
        """The fewest periods from an arrival to its departure."""
        return max(1, -(-(self.fresh - self.forgiven) // self.cap))

    def reachable(self, t: int) -> int:
        """How many of the first amounts can be gone by the end of period `t`."""
        return int((self.amounts - self.forgiven <= self.caps[: t + 1].sum(axis=0)).sum())

    def most_departures(self, t: int, most_arrivals: list[int]) -> int:
        fresh = most_arrivals[t - self.stay] if t >= self.stay else 0
        owed = np.maximum(self._smallest(self.reachable(t) + fresh) - self.forgiven, 0)
        return int((np.cumsum(owed) <= self.supply[: t + 1].sum()).sum())

    def constrain(
        self, model: CpModel, arrived: Running, departed: Running, used: Running, most: list[int]
    ) -> None:
        """Tie what is used up to who arrives and departs. `most` bounds the departures."""
        periods = len(most)
        layers = range(min(-(-self.fresh // self.cap), periods))
        owed = [np.maximum(self._smallest(count) - self.forgiven, 0) for count in most]
        gone = [
            Running([at_least(model, self._layer(owed[t], j), departed[t]) for t in range(periods)])
            for j in layers
        ]
        for t in range(periods):
            model.add(departed[t] <= self.reachable(t) + arrived[t - self.stay])
            model.add(used[t] >= total(gone[j][min(t + j, periods - 1)] for j in layers))
            model.add(used[t] <= self._usable_by(t, arrived, departed))
            present = len(self.amounts) + arrived[t - 1] - departed[t - 1]
            model.add(used.during(t) <= self.cap * present)
        if not self.forgiven:
            self._limit_short_spans(model, arrived, used, gone, periods)

    def _usable_by(self, t: int, arrived: Running, departed: Running) -> Amount:
        """Each gives its caps at most, and keeps the minimum until it departs."""
        first = np.minimum(self.amounts - self.minimum, self.caps[: t + 1].sum(axis=0)).sum()
        later = (
            int(self._layer(self.fresh - self.minimum, j)) * arrived[t - 1 - j] for j in range(t)
        )
        return int(first) + total(later) + self.minimum * departed[t]

    def _limit_short_spans(
        self, model: CpModel, arrived: Running, used: Running, gone: list[Running], periods: int
    ) -> None:
        """A span gets layer j only of those present for more than j of its periods.

        For a span as long as all the layers, the other constraints imply this.
        """
        held = [int(self._layer(self.amounts, j).sum()) for j in range(len(gone))]
        brought = [int(self._layer(self.fresh, j)) for j in range(len(gone))]
        for length in range(1, min(len(gone), LONGEST_SPAN + 1)):
            for first in range(1, periods - length + 1):
                last = first + length - 1
                usable = (
                    held[j] + brought[j] * arrived[last - 1 - j] - gone[j][first - 1 + j]
                    for j in range(length)
                )
                model.add(used[last] - used[first - 1] <= total(usable))

    def _smallest(self, count: int) -> Ints:
        later = np.full(max(0, count - len(self.amounts)), self.fresh)
        return np.concatenate([np.sort(self.amounts)[:count], later])

    def _layer(self, amounts: Ints | Tenths, j: int) -> Ints:
        return np.minimum(np.maximum(amounts - j * self.cap, 0), self.cap)


import os

LONGEST_SPAN = int(os.environ.get("SPAN", 99))


def at_least(model: CpModel, rising: Ints, count: Amount) -> Amount:
    """At least the sum of the first `count` amounts. That is convex, so it takes no booleans."""
    steps: list[int] = rising.tolist()
    if not steps or steps[0] == steps[-1]:
        return steps[0] * count if steps else 0
    sums = [0, *accumulate(steps)]
    result = model.new_int_var(0, sums[-1], "")
    for before, step in enumerate(steps):
        if step and (before == 0 or step != steps[before - 1]):
            model.add(result >= step * count + (sums[before] - step * before))
    return result
