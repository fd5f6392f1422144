"""One squadron's flying in many runs at once, each with a habit and a luck of its own."""

from collections.abc import Sequence

import numpy as np

from planner.calendar.periods import DAY, AsOf, Period
from planner.study.outlook.flying_fit import SPREAD_DAYS, FlyingFit
from planner.study.outlook.flying_log import FlyingLog
from planner.study.outlook.habits import (
    COVERS,
    HABITS,
    LEAST_SCALE,
    CatchingUp,
    correlation,
    covered,
)
from planner.study.outlook.overruns import NORMAL_QUANTILES
from planner.units import Hours

# The luck of so many of the last flying days bears on that of the next.
_RECENT_DAYS = 32
# For so many flying days ahead, a day's surprise depends on what was foretold for it.
_NEAR_DAYS = 20
# Surprises are drawn from those of so many of the last days, and from a few of a bell curve.
_SURPRISE_DAYS, _BELL = 300, NORMAL_QUANTILES[12::25] / NORMAL_QUANTILES[12::25].std()
# The odds that a log lacks its last flying day: today, and once that day is long past. Each
# further day is a little less likely to be lacking too.
_LATE_TODAY, _LATE_STILL, _A_DAY_LATER = 0.15, 0.004, 0.8


class FlyingRuns:
    """Days are numbered from 0 for the first day of the present period."""

    def __init__(
        self,
        fit: FlyingFit,
        periods: Sequence[Period],
        aims: Sequence[Hours],
        first_day: int,
        as_of: AsOf,
        random: np.random.Generator,
        runs: int,
    ) -> None:
        """`aims` are the hours that it sets out to fly, in the present period from `first_day`."""
        log, start = fit.log, periods[0].start
        self.today = (as_of.day - start).days
        shares = [log.week.shares(each) for each in periods]
        shares[0][:first_day] = 0
        shares[0] /= shares[0].sum() or 1
        # By day: its period, whether it flies, a usual day, and the share of its period gone.
        self._period = np.repeat(np.arange(len(periods)), list(map(len, shares)))
        self.flies, self._aims = np.concatenate(shares) > 0, np.array(aims, float)
        self.usual = np.concatenate(shares) * self._aims[self._period]
        self._gone = np.concatenate([each.cumsum() - each for each in shares])
        weekday = log.week.weights[(start.weekday() + np.arange(len(self.usual))) % 7]
        self._own_pace = weekday * log.usual_weekday.mean() if len(log.flown) else self.usual
        # The flying days of this period that have passed since its last flight.
        heard = max(0, (log.last_flown + DAY - start).days) if log.last_flown else 0
        self.silent_days = [day for day in range(heard, self.today) if self.usual[day]]
        self.is_late = random.random(runs) < _chance_of_a_late_log(log, as_of)

        drawn = random.choice(fit.chances.size, runs, p=fit.chances.ravel())
        _, way, _ = np.unravel_index(drawn, fit.chances.shape)
        self._habit = CatchingUp(*HABITS[:, way])
        self._cover, self._usual_cover = COVERS[way], fit.usual_cover[way]
        days = np.array([*self.silent_days, *range(self.today, len(self.usual))], np.int64)
        days = days[self.usual[days] > 0]
        # By day and run.
        self._luck = np.zeros((len(self.usual), runs))
        self._luck[days] = self._draw_luck(fit, drawn, self._period[days], random)
        # By period and run.
        self.flown = np.zeros((len(periods), runs))
        self._overdrawn = np.zeros(runs)

    def catch_up_with_the_log(self, logged: Hours) -> None:
        """Count the hours on record, and fly the silent days in the runs whose log is late."""
        self.flown[0] = logged
        for day in self.silent_days:
            self.flown[0] += self.wanted(day) * self.is_late
        self._overdrawn[:] = 0

    def wanted(self, day: int, fit_share: np.ndarray | None = None) -> np.ndarray:
        """Return each run's hours on a day, with this share of its aircraft fit or the usual."""
        usual, period = self.usual[day], self._period[day]
        if not usual:
            return np.zeros_like(self._overdrawn)
        need = (1 - self.flown[period] / self._aims[period]) / (1 - self._gone[day])
        expected = self._habit.aim(need, self._gone[day], self._own_pace[day] / usual)
        if fit_share is not None:
            expected *= covered(fit_share, self._cover) / self._usual_cover
        hours = usual * (expected + (self._luck[day] - 1) * np.maximum(LEAST_SCALE, expected))
        # Luck below nothing comes off the next days, or cutting it off would raise the mean.
        hours -= self._overdrawn
        self._overdrawn = np.clip(-hours, 0, 3 * usual)
        wanted: np.ndarray = np.maximum(0, hours)
        return wanted

    def _draw_luck(
        self, fit: FlyingFit, drawn: np.ndarray, periods: np.ndarray, random: np.random.Generator
    ) -> np.ndarray:
        """Draw luck by day and run, for flying days in these periods, given that of the last."""
        runs, days = len(drawn), len(fit.log.flown)
        _, way, shape = np.unravel_index(drawn, fit.chances.shape)
        freedom = max(2 * SPREAD_DAYS, SPREAD_DAYS + fit.days)
        mean_square = fit.squares.flat[drawn] / (SPREAD_DAYS + fit.days)
        spread = np.sqrt(mean_square * freedom / random.chisquare(freedom, runs))
        doubt = spread / np.sqrt(fit.evidence.flat[drawn])
        level = fit.level.flat[drawn] + doubt * random.standard_normal(runs)

        recent, silent = min(days, _RECENT_DAYS), len(self.silent_days)
        seen = np.vstack([fit.luck[way, days - recent :].T, np.zeros((silent, runs))])
        seen, known = (seen - level) / spread, recent + silent
        periods = np.concatenate([fit.log.period[days - recent :], periods])
        pools, near = _Surprises(fit), slice(known, min(len(periods), known + _NEAR_DAYS))
        # From a stream of their own, so that the first periods are the same however many follow.
        surprises = pools.any(random.spawn(1)[0], (len(periods), runs))
        surprises[near] = 0
        strayed, (shapes, kind) = np.zeros_like(surprises), np.unique(shape, return_inverse=True)
        # By shape: how the surprise of each near day bears on every day.
        bearing = np.zeros((len(shapes), len(periods), near.stop - known))
        for at, each in enumerate(shapes):
            own, factor = kind == at, np.linalg.cholesky(correlation(each, periods))
            past = np.linalg.solve(factor[:known, :known], seen[:, own])
            # A silent day was one of no flying, but for the runs in which its log is late.
            past[recent:] = np.where(self.is_late[own], surprises[recent:known, own], past[recent:])
            strayed[:, own] = factor @ np.vstack([past, surprises[known:, own]])
            bearing[at] = factor[:, near]
        # The near days' surprises are drawn one after another.
        for day in range(known, near.stop):
            surprise = pools.after(strayed[day], random)
            strayed[day:] += bearing[:, day:, day - known].T[:, kind] * surprise
        luck: np.ndarray = level + spread * strayed[recent:]
        return luck


class _Surprises:
    """This holds what each past day's luck had that the days before it did not foretell.

    They are kept apart by whether a poor day was foretold, since in a spell of bad weather the
    only surprise is a good day, and in fine weather a bad one. All are in standard deviations.
    """

    def __init__(self, fit: FlyingFit) -> None:
        best = np.unravel_index(fit.chances.argmax(), fit.chances.shape)
        luck, periods = fit.luck[best[1], -_SURPRISE_DAYS:], fit.log.period[-_SURPRISE_DAYS:]
        factor = np.linalg.cholesky(correlation(int(best[2]), periods))
        own = np.linalg.solve(factor, luck - fit.level[best])
        if len(own) < 2 or own.std() < 1e-9:
            self._pools, self._divide = [NORMAL_QUANTILES] * 2, 0.0
            return
        foretold = (luck - fit.level[best] - own * factor.diagonal()) / own.std()
        self._divide = float(np.percentile(foretold, (5, 95)).mean())
        parts = (
            own[is_so] / own.std() for is_so in (foretold < self._divide, foretold >= self._divide)
        )
        self._pools = [np.concatenate([p - p.sum() / max(1, len(p)), _BELL]) for p in parts]

    def any(self, random: np.random.Generator, shape: tuple[int, int]) -> np.ndarray:
        """Draw surprises for days of which nothing is foretold yet."""
        return random.choice(np.concatenate(self._pools), shape)

    def after(self, foretold: np.ndarray, random: np.random.Generator) -> np.ndarray:
        """Draw a day's surprise for each run, given how far its luck was foretold to stray."""
        poor, fine = (random.choice(pool, len(foretold)) for pool in self._pools)
        return np.where(foretold < self._divide, poor, fine)


def _chance_of_a_late_log(log: FlyingLog, as_of: AsOf) -> float:
    """Weigh a late log against days of no flying, by how often the squadron has had those."""
    if log.last_flown is None:
        return 1
    days = (log.last_flown + n * DAY for n in range(1, min(100, (as_of.day - log.last_flown).days)))
    silent = sum(
        log.week.weights[day.weekday()] > 0 and day not in log.week.holidays for day in days
    )
    before, after = log.flown[:-1] == 0, log.flown[1:] == 0
    begins = ((after & ~before).sum() + 0.3) / ((~before).sum() + 10)
    goes_on = ((after & before).sum() + 1) / (before.sum() + 4)
    odds = _LATE_TODAY if as_of.whole_day else _LATE_STILL
    odds *= (_A_DAY_LATER / goes_on) ** (min(silent, 40) - 1) / begins
    return float(odds / (1 + odds))
