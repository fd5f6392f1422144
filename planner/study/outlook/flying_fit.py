"""How well each way of flying and each shape of luck explains a squadron's record.

Every pairing is weighed by its exact likelihood, with the level and the spread of luck integrated
out. So a short record leaves many in play, and the range that is drawn from them is wide.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from planner.ledger.assumptions import Assumptions
from planner.study.outlook.flying_log import FlyingLog
from planner.study.outlook.habits import (
    COVERS,
    HABITS,
    LEAST_SCALE,
    SHAPE_CHANCES,
    WAY_CHANCES,
    CatchingUp,
    covered,
    precisions,
)

# The assumed spread of luck counts as so many days, and the assumed level as so many.
SPREAD_DAYS, LEVEL_DAYS = 2, 20
# A log of so many days is half believed. The first few are often partial, or a trial.
_HALF_BELIEVED = 10
# The share of aircraft that is taken to be fit on a usual day, where there is no record.
_USUALLY_FIT = 0.85
# Short periods are weighed together in stretches of at least so many flying days.
_LEAST_STRETCH = 15
# How much a squadron is expected to be like the others, beside being like any squadron.
_LIKE_THE_WING = 0.6


class _Level(NamedTuple):
    """This is one belief about the level of a squadron's luck."""

    chance: float
    # The standard deviation of its distance from the wing's.
    doubt: float
    # It changed so many stretches ago, or never.
    since: int | None = None


_LEVELS = (
    _Level(0.55, 0.06),
    _Level(0.39, 0.25),
    *(_Level(0.02, 0.25, since) for since in (2, 5, 12)),
)


@dataclass(frozen=True, slots=True)
class FlyingFit:
    """This is what is believed of one squadron's flying."""

    log: FlyingLog
    # What its days count as. That is fewer than there are, while there are few.
    days: float
    # By way of flying and day of the log: the luck that it must have had.
    luck: np.ndarray
    # By way of flying: what its fit aircraft have covered on a usual day.
    usual_cover: np.ndarray
    # By belief about the level, way of flying and shape of luck: the chance of that, the likeliest
    # level, the days' worth of evidence for it, and the sum of squares about it.
    chances: np.ndarray
    level: np.ndarray
    evidence: np.ndarray
    squares: np.ndarray


def fit_flying(logs: Sequence[FlyingLog], assumed: Assumptions) -> list[FlyingFit]:
    """Weigh each squadron's record, and let one with little of it lean on the others."""
    alone, spread = [], assumed.daily_spread * assumed.flown_share
    for log in logs:
        others = [each.flown for each in logs if each is not log]
        days = sum(map(len, others))
        level = (sum(map(np.sum, others)) + LEVEL_DAYS * assumed.flown_share) / (days + LEVEL_DAYS)
        squares = sum(len(each) * each.var() for each in others if len(each))
        variance = (squares + LEVEL_DAYS * spread**2) / (days + LEVEL_DAYS)
        alone.append(_weighed(log, level, variance))
    ways, shapes = ([fit.chances.sum(axis=axes) for fit in alone] for axes in ((0, 2), (0, 1)))
    for own, fit in enumerate(alone if len(alone) > 1 else ()):
        by_way, by_shape = (
            1 - _LIKE_THE_WING + _LIKE_THE_WING * np.delete(rows, own, 0).mean(axis=0) / before
            for rows, before in ((ways, WAY_CHANCES), (shapes, SHAPE_CHANCES))
        )
        fit.chances[:] *= by_way[:, None] * by_shape
        fit.chances[:] /= fit.chances.sum()
    return alone


def _weighed(log: FlyingLog, level: float, variance: float) -> FlyingFit:
    """Weigh one record, where luck is expected to have about this level and variance."""
    days = len(log.flown)
    cover = covered(log.fit_share, COVERS[:, None])
    usual_cover = cover.mean(axis=1) if days else covered(np.array(_USUALLY_FIT), COVERS)
    pace = log.usual_weekday.sum() / max(1, days) / log.usual_weekday
    expected = CatchingUp(*HABITS[..., None]).aim(log.need, log.gone, pace)
    expected *= cover / usual_cover[:, None]
    scale = np.maximum(LEAST_SCALE, expected)
    luck = 1 + (log.flown - expected) / scale

    trust = days**2 / (days**2 + _HALF_BELIEVED**2)
    forms, believed = _quadratic_forms(luck - level, log.period), trust * days
    ones, sums, squares, log_determinant = (trust * each for each in forms)
    squares += SPREAD_DAYS * variance
    seen = believed * log.flown.var() if days else 0
    plain = (SPREAD_DAYS * variance + seen) / (SPREAD_DAYS + believed)
    shape = len(_LEVELS), len(WAY_CHANCES), len(SHAPE_CHANCES)
    weights, levels, evidence, left = np.zeros((4, *shape))
    for row, belief in enumerate(_LEVELS):
        worth = plain / belief.doubt**2
        split = max(0, len(ones) - belief.since) if belief.since else 0
        left[row] = squares
        # The stretches before any change, and then those whose level still holds.
        for part in (slice(split), slice(split, None)):
            evidence[row], total = worth + ones[part].sum(axis=0), sums[part].sum(axis=0)
            levels[row] = level + total / evidence[row]
            left[row] -= total**2 / evidence[row]
            weights[row] -= np.log(evidence[row, 0] / worth) / 2
        weights[row] += np.log(belief.chance)
    weights -= (SPREAD_DAYS + believed) / 2 * np.log(left)
    weights += np.log(SHAPE_CHANCES) - log_determinant / 2
    weights += (np.log(WAY_CHANCES) - trust * np.log(scale).sum(axis=1))[:, None]
    chances = np.exp(np.maximum(-50, weights - weights.max()))
    return FlyingFit(
        log, believed, luck, usual_cover, chances / chances.sum(), levels, evidence, left
    )


def _quadratic_forms(
    luck: np.ndarray, period: np.ndarray
) -> tuple[np.ndarray, np.ndarray, np.ndarray, np.ndarray]:
    """Return 1'Q1 and x'Q1 by stretch, and x'Qx and log det(Q⁻¹) in all.

    x is the luck under each way of flying, and Q the precision under each shape. Stretches are
    taken to be independent, so those with the same lengths of period are weighed at once.
    """
    stretches, alike = _stretches(period), defaultdict(list)
    for row, (start, lengths) in enumerate(stretches):
        alike[lengths].append((row, start))
    ways, shapes = len(luck), len(SHAPE_CHANCES)
    ones, sums = np.zeros((len(stretches), shapes)), np.zeros((len(stretches), ways, shapes))
    squares, log_determinant = np.zeros((ways, shapes)), np.zeros(shapes)
    for lengths, members in alike.items():
        (rows, starts), (precision, determinant) = np.array(members).T, precisions(lengths)
        own = luck[:, starts[:, None] + np.arange(sum(lengths))]
        ones[rows] = precision.sum(axis=(1, 2))
        sums[rows] = own.transpose(1, 0, 2) @ precision.sum(axis=2).T
        scatter = own.transpose(0, 2, 1) @ own
        squares += scatter.reshape(ways, -1) @ precision.reshape(shapes, -1).T
        log_determinant += len(rows) * determinant
    return ones, sums, squares, log_determinant


def _stretches(period: np.ndarray) -> list[tuple[int, tuple[int, ...]]]:
    """Cut the days into stretches of whole periods: the first day of each, and their lengths."""
    stretches: list[tuple[int, tuple[int, ...]]] = []
    for start, length in zip(
        *np.unique(period, return_index=True, return_counts=True)[1:], strict=True
    ):
        if stretches and sum(stretches[-1][1]) < _LEAST_STRETCH > length:
            stretches[-1] = stretches[-1][0], (*stretches[-1][1], int(length))
        else:
            stretches.append((int(start), (int(length),)))
    return stretches
