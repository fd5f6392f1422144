"""The ways in which a squadron may fly, among which its record decides.

A day's hours are a usual day, times what the squadron aims at, times what its fit aircraft cover,
times its luck. Luck has a level, and strays from that by the day, in spells, and by the period.
"""

from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np

# A day on which less than this share of a usual day is expected strays as if that much were.
LEAST_SCALE = 0.3


class CatchingUp(NamedTuple):
    """This is how a squadron answers being behind or ahead. Fields may be arrays of many."""

    # How far it moves from a usual day toward the day that would just make the requirement.
    pull: float | np.ndarray
    # The share of the period that is gone before it does so.
    since: float | np.ndarray = 0
    # The least and the most that it then aims at, in usual days.
    least: float | np.ndarray = 0
    most: float | np.ndarray = 1
    # 1 if it flies the same whatever the requirement, and else 0.
    own_pace: float | np.ndarray = 0

    def aim(self, need: np.ndarray, gone: np.ndarray, pace: np.ndarray) -> np.ndarray:
        """Return what it aims at in usual days, where `need` would just make the requirement."""
        pulled = self.pull * (gone >= self.since) * (np.clip(need, self.least, self.most) - 1)
        aim: np.ndarray = 1 + pulled + self.own_pace * (pace - 1)
        return aim


_CATCHERS = [CatchingUp(*row) for row in product((0.3, 0.6, 1), (0, 0.5, 0.7), (0, 1), (1.4, 2.2))]
# Each habit with its chance before any record is seen. The third stops at the requirement.
_HABITS = [
    (CatchingUp(0), 0.55),
    (CatchingUp(0, own_pace=1), 0.03),
    (CatchingUp(1, since=0.75), 0.04),
    *((habit, 0.38 / len(_CATCHERS)) for habit in _CATCHERS),
]
# The others cover for a lost aircraft until less than this share is fit, with the chance of that.
_COVERS = [(0.01, 0.35), (0.4, 0.15), (0.6, 0.15), (0.8, 0.15), (1.0, 0.2)]
_WAYS = list(product(_HABITS, _COVERS))
# By way of flying: its fields of `CatchingUp`, its cover, and its chance.
HABITS = np.array([habit for (habit, _), _ in _WAYS], float).T
COVERS = np.array([cover for _, (cover, _) in _WAYS])
WAY_CHANCES = np.array([first * second for (_, first), (_, second) in _WAYS])

# The share of luck that comes in spells, how much of a spell lasts to the next day, and the chance.
_SPELLS = [(0.0, 0.0, 0.36)]
_SPELLS += [(*row, 0.04) for row in product((0.15, 0.35, 0.6, 0.88), (0.4, 0.65, 0.8, 0.92))]
# The share of luck that lasts for a whole period, and the chance.
_LASTING = [
    (0, 0.25),
    (0.01, 0.2),
    (0.03, 0.2),
    (0.07, 0.15),
    (0.15, 0.1),
    (0.3, 0.06),
    (0.55, 0.04),
]
_SHAPES = list(product(_SPELLS, _LASTING))
# By shape of luck: those three figures, and its chance.
_IN_SPELLS, _PERSISTENCE, _BY_PERIOD = np.array([(*s[:2], p[0]) for s, p in _SHAPES]).T
SHAPE_CHANCES = np.array([spell[2] * lasting[1] for spell, lasting in _SHAPES])


def covered(fit_share: np.ndarray, cover: np.ndarray) -> np.ndarray:
    """Return the share of a day's flying that is flown with this share of the aircraft fit."""
    share: np.ndarray = np.minimum(1, fit_share / cover)
    return share


def correlation(shape: int | np.ndarray, periods: np.ndarray) -> np.ndarray:
    """Return the correlation of luck on flying days in a row, which lie in these periods."""
    spells, persistence, lasting = (
        np.asarray(each[shape])[..., None, None] for each in (_IN_SPELLS, _PERSISTENCE, _BY_PERIOD)
    )
    days = np.arange(len(periods))
    apart = np.abs(days[:, None] - days)
    fading = (persistence[..., 0] ** days)[..., apart]
    passing = spells * fading + (1 - spells) * (apart == 0)
    matrix: np.ndarray = (1 - lasting) * passing + lasting * (periods[:, None] == periods)
    return matrix


@lru_cache(maxsize=128)
def precisions(lengths: tuple[int, ...]) -> tuple[np.ndarray, np.ndarray]:
    """Return, by shape, the inverse and the log determinant of luck's correlation.

    The days are those of periods in a row that have these numbers of flying days.
    """
    periods = np.repeat(np.arange(len(lengths)), lengths)
    matrices = correlation(np.arange(len(SHAPE_CHANCES)), periods)
    return np.linalg.inv(matrices), np.linalg.slogdet(matrices)[1]
