"""Random deviations from the plan. With one seed, every policy meets the same ones."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.model.arrays import Flags, Ints

_FLYING, _CHECK, _RATES, _MISHAPS = range(4)


@dataclass(frozen=True, slots=True)
class Noise:
    """The random draws of one run. The n-th check to begin gets the n-th draw in any policy."""

    # The most that anything strays, as a share.
    spread: float
    seed: tuple[int, int]
    # The aircraft of each check so far, in the order in which they entered.
    checks: tuple[int, ...] = ()

    def after(self, entries: Flags) -> Self:
        return replace(self, checks=(*self.checks, *np.flatnonzero(entries).tolist()))

    def flown(self, period: int, planned: Ints) -> Ints:
        hours: Ints = np.rint(planned * self._factors(len(planned), _FLYING, period))
        return hours.astype(np.int64)

    def effort(self, size: int) -> np.ndarray:
        """By aircraft, the station hours that an hour of its latest check's estimate takes."""
        latest = dict(zip(self.checks, self._factors(len(self.checks), _CHECK), strict=True))
        return np.array([latest.get(aircraft, 1) for aircraft in range(size)])

    def overrun(self, turn: int) -> float:
        """The station hours that an hour of estimate takes, in the check of this turn."""
        return float(self._factors(turn + 1, _CHECK)[turn])

    def of_rates(self) -> np.random.Generator:
        """Return the draws that decide how often aircraft break, for the whole run."""
        return np.random.default_rng([*self.seed, _RATES])

    def of_mishaps(self, period: int) -> np.random.Generator:
        """Return the draws that decide what breaks and what is left unflown in a period."""
        return np.random.default_rng([*self.seed, _MISHAPS, period])

    def _factors(self, count: int, *stream: int) -> np.ndarray:
        chance = np.random.default_rng([*self.seed, *stream])
        return 1 + chance.uniform(-self.spread, self.spread, count)
