"""A queue of amounts that are used up: a squadron's residual hours, or its residual work.

Both behave alike. An aircraft arrives with an amount, loses at most a cap in each period, and
departs at zero. Only how many have arrived and departed is known, so every constraint here must
hold whichever aircraft they were. That is what keeps the model's bound true.

The cap is met by slicing each amount into layers of one cap. An aircraft that departs j periods
from now has at most j layers left ("must fly"), and one that spends j periods in a span gives the
span j layers at most ("can fly").
"""

from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate

import numpy as np
from ortools.sat.python.cp_model import CpModel

from planner.cpsat.counts.group import Amount, Running, total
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
    # The most that the whole queue can have used up by the end of each period.
    supply: list[Tenths]

    def most_departures(self, t: int, most_arrivals: list[int]) -> int:
        later = most_arrivals[t - self._stay] if t >= self._stay else 0
        owed = self._owed(self._reachable[t] + later)
        return bisect_right(list(accumulate(owed)), self.supply[t])

    def constrain(
        self, model: CpModel, arrived: Running, departed: Running, used: Running, most: list[int]
    ) -> None:
        """Tie what is used up to who arrives and departs. `most` bounds the departures."""
        last, owed = len(most) - 1, self._owed(most[-1])
        layers = [self._layer(owed, j) for j in range(min(-(-self.fresh // self.cap), len(most)))]
        gone = [
            Running([at_least(model, layer[:count], departed[t]) for t, count in enumerate(most)])
            for layer in layers
        ]
        for t in range(len(most)):
            model.add(departed[t] <= self._reachable[t] + arrived[t - self._stay])
            model.add(used[t] >= total(layer[min(t + j, last)] for j, layer in enumerate(gone)))
            model.add(used[t] <= self._usable_by(t, arrived, departed))
            if self.forgiven:
                present = len(self.amounts) + arrived[t - 1] - departed[t - 1]
                model.add(used.during(t) <= self.cap * present)
        if not self.forgiven:
            self._limit_short_spans(model, arrived, used, gone)

    def _usable_by(self, t: int, arrived: Running, departed: Running) -> Amount:
        """Each gives its caps at most, and keeps the minimum until it departs."""
        layers = range(min(t, -(-self.fresh // self.cap)))
        later = (self._slice(self.fresh - self.minimum, j) * arrived[t - 1 - j] for j in layers)
        return total([self._first_usable[t], self.minimum * departed[t], *later])

    def _limit_short_spans(
        self, model: CpModel, arrived: Running, used: Running, gone: list[Running]
    ) -> None:
        """A span gets layer j only of those present for more than j of its periods.

        For a span as long as all the layers, the other constraints imply this.
        """
        amounts, periods = self.amounts.tolist(), len(self.supply)
        held = [sum(self._layer(amounts, j)) for j in range(len(gone))]
        for length in range(1, len(gone)):
            at_start = sum(held[:length])
            for first in range(1, periods - length + 1):
                last = first + length - 1
                brought = (self.cap * arrived[last - 1 - j] for j in range(length))
                taken = (gone[j][first - 1 + j] for j in range(length))
                model.add(
                    total([used[last], *taken]) <= total([used[first - 1], at_start, *brought])
                )

    @cached_property
    def _stay(self) -> int:
        """The fewest periods from an arrival to its departure."""
        return max(1, -(-(self.fresh - self.forgiven) // self.cap))

    @cached_property
    def _reachable(self) -> list[int]:
        """How many of the first amounts can be gone by the end of each period."""
        gone = self.amounts - self.forgiven <= np.cumsum(self.caps, axis=0)
        return [int(count) for count in gone.sum(axis=1)]

    @cached_property
    def _first_usable(self) -> list[Tenths]:
        usable = np.minimum(self.amounts - self.minimum, np.cumsum(self.caps, axis=0))
        return [int(amount) for amount in usable.sum(axis=1)]

    def _owed(self, count: int) -> list[Tenths]:
        """What the smallest amounts must lose before they depart."""
        smallest = sorted(self.amounts.tolist()) + [self.fresh] * count
        return [max(0, amount - self.forgiven) for amount in smallest[:count]]

    def _layer(self, amounts: list[Tenths], j: int) -> list[Tenths]:
        return [self._slice(amount, j) for amount in amounts]

    def _slice(self, amount: Tenths, j: int) -> Tenths:
        return min(max(amount - j * self.cap, 0), self.cap)


def at_least(model: CpModel, rising: list[Tenths], count: Amount) -> Amount:
    """At least the sum of the first `count` amounts. That is convex, so it takes no booleans."""
    if not rising or not rising[-1]:
        return 0
    if rising[0] == rising[-1]:
        return rising[0] * count
    sums = [0, *accumulate(rising)]
    result = model.new_int_var(0, sums[-1], "")
    for before, step in enumerate(rising):
        if step and (before == 0 or step != rising[before - 1]):
            model.add(result - step * count >= sums[before] - step * before)
    return result
