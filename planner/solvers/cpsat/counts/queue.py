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

from planner.model.arrays import Flags, Ints
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.units import Tenths


@dataclass(frozen=True)
class Queue:
    """A queue holds amounts that arrive, are used up within caps, and depart."""

    name: str
    # The amounts that are there at the start, and their caps by period.
    amounts: Ints
    caps: Ints
    # By period: those of them that may depart at its end with any amount.
    excused: Flags
    # What each later arrival brings, and its cap.
    fresh: Tenths
    cap: Tenths
    # The least that one may stay with, and the most that one may depart with.
    minimum: Tenths
    forgiven: Tenths
    # The most that the whole queue can have used up by the end of each period.
    supply: list[Tenths]

    @cached_property
    def loses(self) -> bool:
        """Say whether an amount can leave the queue without being used."""
        return bool(self.forgiven or self.excused.any())

    def most_departures(self, t: int, most_arrivals: list[int]) -> int:
        """Bound the departures by the end of period `t`, given a bound on the arrivals so far."""
        later = most_arrivals[t - self._stay] if t >= self._stay else 0
        owed = self._owed(t, self._reachable[t] + later)
        return bisect_right(list(accumulate(owed)), self.supply[t])

    def constrain(
        self,
        model: CpModel,
        arrived: RunningTotal,
        departed: RunningTotal,
        used: RunningTotal,
        most: list[int],
    ) -> None:
        """Tie what is used up to who arrives and departs. `most` bounds the departures."""
        owed = [self._owed(t, count) for t, count in enumerate(most)]
        gone = [
            RunningTotal(
                [
                    at_least(model, f"gone[{self.name},{j},{t}]", self._layer(each, j), departed[t])
                    for t, each in enumerate(owed)
                ]
            )
            for j in range(min(-(-self.fresh // self.cap), len(most)))
        ]
        for t in range(len(most)):
            model.add(departed[t] <= self._can_have_departed(t, arrived))
            model.add(used[t] >= self._must_have_used(t, gone))
            model.add(used[t] <= self._can_have_used(t, arrived, departed))
            if self.loses:
                present = len(self.amounts) + arrived[t - 1] - departed[t - 1]
                model.add(used.during(t) <= self.cap * present)
        if not self.forgiven:
            self._limit_short_spans(model, arrived, used, gone)

    def _can_have_departed(self, t: int, arrived: RunningTotal) -> Amount:
        """Count the first amounts that are within reach, and those that arrived long enough ago."""
        return self._reachable[t] + arrived[t - self._stay]

    def _must_have_used(self, t: int, gone: list[RunningTotal]) -> Amount:
        """Sum what is used by period `t`: layer j of those that depart within j more periods."""
        last = len(self.supply) - 1
        return total(layer[min(t + j, last)] for j, layer in enumerate(gone))

    def _can_have_used(self, t: int, arrived: RunningTotal, departed: RunningTotal) -> Amount:
        """Bound what is used by period `t`: each gives its caps at most, and keeps the minimum."""
        layers = range(min(t, -(-self.fresh // self.cap)))
        later = (
            self._layer([self.fresh - self.minimum], j)[0] * arrived[t - 1 - j] for j in layers
        )
        return total([self._first_usable[t], self.minimum * departed[t], *later])

    def _limit_short_spans(
        self, model: CpModel, arrived: RunningTotal, used: RunningTotal, gone: list[RunningTotal]
    ) -> None:
        """Let a span use layer j only of those that are present for more than j of its periods.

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
        """Return the fewest periods from an arrival to its departure."""
        return max(1, -(-(self.fresh - self.forgiven) // self.cap))

    @cached_property
    def can_depart(self) -> Flags:
        """Flag which of the first amounts can be gone by the end of each period."""
        return self.excused | (self.amounts - self.forgiven <= np.cumsum(self.caps, axis=0))

    @cached_property
    def _reachable(self) -> list[int]:
        """Count the first amounts that can be gone by the end of each period."""
        return [int(count) for count in self.can_depart.sum(axis=1)]

    @cached_property
    def _first_owed(self) -> list[list[Tenths]]:
        """List, by period and rising, what each first amount must lose to have departed."""
        # A first amount above the fresh one may be overtaken by an arrival, which owes less.
        amounts = np.minimum(self.amounts, self.fresh)
        owed = np.where(self.excused, 0, np.maximum(0, amounts - self.forgiven))
        by_period: list[list[Tenths]] = np.sort(owed).tolist()
        return by_period

    @cached_property
    def _first_usable(self) -> list[Tenths]:
        """Return the most of the first amounts that can be used by the end of each period."""
        usable = np.minimum(self.amounts - self.minimum, np.cumsum(self.caps, axis=0))
        return [int(amount) for amount in usable.sum(axis=1)]

    def _owed(self, t: int, count: int) -> list[Tenths]:
        """List the least that each of `count` must lose, to have departed by period `t`'s end."""
        return (self._first_owed[t] + [max(0, self.fresh - self.forgiven)] * count)[:count]

    def _layer(self, amounts: list[Tenths], j: int) -> list[Tenths]:
        """Return the part of each amount that lies between j and j + 1 caps."""
        low, cap = j * self.cap, self.cap
        return [0 if x <= low else cap if x >= low + cap else x - low for x in amounts]


def at_least(model: CpModel, name: str, rising: list[Tenths], count: Amount) -> Amount:
    """Return a term that is at least the sum of the first `count` of these rising amounts.

    That is convex, so it takes no booleans.
    """
    if not rising or not rising[-1]:
        return 0
    if rising[0] == rising[-1]:
        return rising[0] * count
    sums = [0, *accumulate(rising)]
    result = model.new_int_var(0, sums[-1], name)
    for before, step in enumerate(rising):
        if step and (before == 0 or step != rising[before - 1]):
            model.add(result - step * count >= sums[before] - step * before)
    return result
