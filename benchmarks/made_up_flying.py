"""Squadrons that fly, break and are checked by rules that the outlook does not share.

One squadron is simulated in many runs at once. One run makes a history, and many from any of its
days are the forecast of somebody who knows the true process and its hidden state.
"""

import copy
from dataclasses import dataclass
from datetime import date
from typing import Literal, Self

import numpy as np

from planner.calendar.periods import DAY, Period, PeriodLength

AIRCRAFT, INTERVAL, CHECK_DAYS = 8, 200, 8
# A squadron's requirement in a week, about which each period's varies.
WEEKLY_HOURS = 42


@dataclass(frozen=True)
class Process:
    """These are the true rules of one kind of wing."""

    period: PeriodLength = "month"
    # The share of what it sets out to fly that it flies in good weather, and how a day strays.
    level: float = 1.0
    noise: float = 0.3
    # The daily chances that bad weather begins and ends, and the share that is flown in it.
    weather: tuple[float, float, float] = (0, 1, 1)
    # The standard deviation of a factor that holds for a whole period.
    by_period: float = 0
    # In so many last flying days of a period it tries to make up, by at most 60% a day.
    catches_up: int = 0
    # "none": a lost aircraft's hours are lost. "some": each of the others flies up to 1.6 h a day.
    cover: Literal["none", "some", "all"] = "some"
    breaks_per_100_hours: float = 2.5
    repair_days: float = 4
    # The share of repairs that wait one to four months for a part.
    long_repairs: float = 0
    has_checks: bool = False


def required(period: Period) -> float:
    """Return a period's requirement, which has a season."""
    season = 1 + 0.12 * float(np.sin(period.start.month))
    return round(WEEKLY_HOURS * period.days / 7 * season)


class TrueSquadron:
    """This is a squadron as a day begins. Its arrays are by run, and then by aircraft."""

    def __init__(self, process: Process, day: date, random: np.random.Generator) -> None:
        self.process, self.day, self.random = process, day, random
        self.is_bad, self.factor, self.flown = np.zeros(1, bool), np.ones(1), np.zeros(1)
        # The days from today that it is still down, and the working days that it is in its dock.
        self.down, self.docked = np.zeros((2, 1, AIRCRAFT), int)
        self.hours = np.linspace(1, AIRCRAFT, AIRCRAFT)[None] * INTERVAL / AIRCRAFT
        self.hours += 0 if process.has_checks else 90_000

    def forked(self, runs: int, random: np.random.Generator) -> Self:
        """Return so many runs that go on from this one."""
        other = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray):
                setattr(other, name, value.repeat(runs, axis=0))
        other.random = random
        return other

    @property
    def is_fit(self) -> np.ndarray:
        fit: np.ndarray = (self.down == 0) & (self.docked == 0)
        return fit

    def live(self) -> np.ndarray:
        """Live through today, and return each aircraft's hours. What breaks is down tomorrow."""
        process, random = self.process, self.random
        period, runs = Period.holding(self.day, process.period), len(self.flown)
        if self.day == period.start:
            self.flown, self.factor = np.zeros(runs), random.normal(1, process.by_period, runs)
        begins, ends, _ = process.weather
        self.is_bad = random.random(runs) < np.where(self.is_bad, 1 - ends, begins)
        is_working_day = self.day.weekday() < 5
        hours = self._fly(period) if is_working_day else np.zeros_like(self.hours)
        self.down = np.maximum(0, self.down - 1)
        if is_working_day:
            breaks = random.random(hours.shape) < hours * process.breaks_per_100_hours / 100
            count = int(breaks.sum())
            usual = np.ceil(random.gamma(1.5, (process.repair_days - 0.5) / 1.5, count))
            is_long = random.random(count) < process.long_repairs
            self.down[breaks] = np.where(is_long, random.integers(30, 120, count), usual)
            self.hours = np.where(self.docked == 1, INTERVAL, self.hours - hours)
            self.docked = np.maximum(0, self.docked - 1)
            spent = (self.hours <= 0) & (self.docked == 0)
            self.docked[spent] = np.rint(CHECK_DAYS * random.uniform(1, 1.8, int(spent.sum())))
        self.flown, self.day = self.flown + hours.sum(axis=1), self.day + DAY
        return hours

    def _fly(self, period: Period) -> np.ndarray:
        process, random, fit = self.process, self.random, self.is_fit
        days = [day for day in period.days_from(period.start) if day.weekday() < 5]
        left, usual = sum(day >= self.day for day in days), required(period) / len(days)
        wanted = np.full(len(fit), usual)
        if left <= process.catches_up:
            wanted = np.clip((required(period) - self.flown) / left, 0.6 * usual, 1.6 * usual)
        up = fit.sum(axis=1)
        most = {"none": wanted * up / AIRCRAFT * 1.1, "some": np.minimum(wanted, 1.6 * up)}
        wanted = most.get(process.cover, wanted) * process.level * self.factor
        wanted *= np.where(self.is_bad, process.weather[2], 1)
        wanted *= random.gamma(process.noise**-2, process.noise**2, len(fit))
        shares = fit * random.uniform(0.5, 1.5, fit.shape)
        hours = wanted[:, None] * shares / np.maximum(1e-9, shares.sum(axis=1, keepdims=True))
        rounded: np.ndarray = np.minimum(hours, np.minimum(8, self.hours.clip(0))).round(1)
        self.hours = self.hours.round(1)
        return rounded
