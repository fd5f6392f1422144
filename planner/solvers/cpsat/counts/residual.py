"""One aircraft's residual hours, or its residual work. Both are used up and renewed alike."""

from collections.abc import Sequence

import numpy as np
from ortools.sat.python.cp_model import CpModel, IntVar

from planner.model.arrays import Ints
from planner.solvers.cpsat.counts.expressions import Amount, RunningTotal, total
from planner.units import Tenths


class Residual:
    """This is one aircraft's residual hours or work through the horizon.

    `used` is what each period uses up. `left` holds at the start of each, and after the last.
    """

    def __init__(
        self,
        model: CpModel,
        name: str,
        *,
        first: Tenths,
        fresh: Tenths,
        caps: Ints,
        minimum: Tenths,
        present: Sequence[Amount],
        arrives: Sequence[IntVar],
        lost: Sequence[Amount],
        brings: Sequence[Amount] = (),
    ) -> None:
        """Add a residual that starts at `first`, and is `fresh` after each arrival.

        For hours, the aircraft is `present` while it is outside the station, and an exit is an
        arrival. For work it is the other way round. What is `lost` goes without being used.
        Where arrivals differ, each `brings` its own amount, and `fresh` is the largest.
        """
        self.first, self.fresh, self.minimum, self.top = first, fresh, minimum, max(first, fresh)
        self.caps: list[Tenths] = caps.tolist()
        self.present, self.arrives, self.lost = present, arrives, lost
        self._brings = brings or [fresh * each for each in arrives]
        periods = range(len(caps))
        self.used = [model.new_int_var(0, self._most(t), f"used_{name}[{t}]") for t in periods]
        self.left = [model.new_constant(first)]
        self.left += [model.new_int_var(0, self.top, f"{name}[{t + 1}]") for t in periods]
        for t in periods:
            self._carry_over(model, t)
            self._exist_only_while_present(model, t)
            self._stay_above_the_minimum(model, t)

    def take_its_time(
        self, model: CpModel, arrived: RunningTotal, departed: RunningTotal, forgiven: Tenths = 0
    ) -> None:
        """Allow no departure before the caps can have used up all but the `forgiven` amount."""
        reach = np.concatenate([[0], np.cumsum(self.caps)])
        for t in range(len(self.caps)):
            since = reach[t + 1] - (self.fresh - forgiven)
            latest_start = min(t, int(np.searchsorted(reach, since, side="right")) - 1)
            first_is_gone = self.first > 0 and reach[t + 1] >= self.first - forgiven
            model.add(departed[t] <= int(first_is_gone) + arrived[latest_start - 1])

    def _most(self, t: int) -> Tenths:
        """Return the most that period `t` can use up."""
        return min(self.caps[t], self.top)

    def _carry_over(self, model: CpModel, t: int) -> None:
        """Make what is left after period `t` follow from what is used, lost and brought in it."""
        left, used, lost = self.left, self.used[t], self.lost[t]
        model.add(left[t + 1] == left[t] - used - lost + self._brings[t])
        model.add(used + lost <= left[t])

    def _exist_only_while_present(self, model: CpModel, t: int) -> None:
        """Let nothing be used or left in period `t` unless the aircraft is present."""
        left, stays = self.left[t + 1], self.present[t + 1]
        model.add(self.used[t] <= self._most(t) * self.present[t])
        model.add(left <= self.top * stays)
        if self.first < self.fresh:
            # A cut: it is no more than it was at first, until it is renewed.
            renewed = total(self.arrives[: t + 1])
            model.add(left <= self.first * stays + (self.fresh - self.first) * renewed)

    def _stay_above_the_minimum(self, model: CpModel, t: int) -> None:
        """Apply rule 8 to period `t`.

        A residual that starts below the minimum stays untouched or goes to zero, until it is
        renewed.
        """
        left, stays = self.left[t + 1], self.present[t + 1]
        if 0 < self.first < self.minimum:
            model.add(left >= self.first * stays)
            for arrives in self.arrives[: t + 1]:
                model.add(left >= self.minimum * stays).only_enforce_if(arrives)
        else:
            model.add(left >= self.minimum * stays)
