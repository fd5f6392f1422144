"""What follows from the periods in which a group's aircraft leave for their visits."""

from collections.abc import Iterable, Sequence

import numpy as np

from planner.model.arrays import Flags
from planner.model.checks import VISITS
from planner.model.fleet import Fleet
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total


class Visits:
    """This counts a group's aircraft on their visits.

    `which` always flags the visits that count.
    """

    def __init__(self, fleet: Fleet, members: list[int], starts: Sequence[RunningTotal]) -> None:
        self._starts, self._periods = starts, fleet.checks.periods[VISITS, 0].tolist()
        self._first_place = fleet.start.place[members]
        self._first_away = fleet.start.periods_away[members]

    def left(self, which: Flags, t: int) -> Amount:
        """Count those that have left by the end of period `t`."""
        return _sum(self._starts[visit][t] for visit in _indexes(which))

    def leaving(self, which: Flags, t: int) -> Amount:
        """Count those that leave as period `t` ends."""
        return _sum(self._starts[visit].during(t) for visit in _indexes(which))

    def back(self, which: Flags, t: int) -> Amount:
        """Count those that are back by the end of period `t`, with any away at the start."""
        return self._back_of_those_that_left(which, t) + self._first(
            which, self._first_away <= t + 1
        )

    def returning(self, which: Flags, t: int) -> Amount:
        """Count those that come back at the end of period `t`."""
        left = (self._starts[v].during(t - self._periods[v]) for v in _indexes(which))
        return total([*left, self._first(which, self._first_away == t + 1)])

    def away(self, which: Flags, t: int) -> Amount:
        """Count those that are away as period `t` ends."""
        return self.newly_away(which, t) + self.still_away(which, t)

    def newly_away(self, which: Flags, t: int) -> Amount:
        """Count those away as period `t` ends that left during the plan."""
        return self.left(which, t) - self._back_of_those_that_left(which, t)

    def still_away(self, which: Flags, t: int) -> int:
        """Count those away as period `t` ends that have been since before the plan."""
        return self._first(which, self._first_away > t + 1)

    def _back_of_those_that_left(self, which: Flags, t: int) -> Amount:
        """Count those that left during the plan, and are back by the end of period `t`."""
        return _sum(self._starts[visit][t - self._periods[visit]] for visit in _indexes(which))

    def _first(self, which: Flags, among: Flags) -> int:
        """Count those `among` the group that start the plan on one of these visits."""
        return int((np.pad(which, 1)[self._first_place] & among).sum())


def _indexes(flags: Flags) -> Iterable[int]:
    """List the indexes of the flags that are set."""
    indexes: list[int] = np.flatnonzero(flags).tolist()
    return indexes


def _sum(amounts: Iterable[Amount]) -> Amount:
    """Add these up. Nothing sums to a plain zero, which leaves no trace in the model."""
    return total(terms) if (terms := list(amounts)) else 0
