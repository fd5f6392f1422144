"""One squadron's past flying days, each beside what a usual day would have been."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Self

import numpy as np

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import Workdays
from planner.ledger.repairs import LEARNT_DAYS
from planner.model.arrays import Flags, Ints
from planner.study.outlook.logbook import WingLogbook
from planner.units import SECONDS_PER_HOUR, Hours, Seconds

# A longer silence than so many days is taken for a gap in the log, and not for weather.
LONGEST_SILENCE = 30
# A weekday with less than this share of the busiest one's hours is no flying day.
_LEAST_WEEKDAY = 0.15
# The settings' flying days hold until the log is so many days long.
_DAYS_TO_TELL_WEEKDAYS = 28


@dataclass(frozen=True, slots=True)
class FlyingWeek:
    """This is how a squadron spreads its flying over the week."""

    # From Monday. A flying day has about 1.
    weights: np.ndarray
    holidays: frozenset[date]

    @classmethod
    def learnt(cls, hours: np.ndarray, first: date, flying_days: Workdays) -> Self:
        """Learn from the hours of each day from `first` on, and keep only what is no accident."""
        as_set = np.array([float(day in flying_days.weekdays) for day in range(7)])
        weekday = (first.weekday() + np.arange(len(hours))) % 7
        counts = ~np.isin(np.arange(len(hours)), [(d - first).days for d in flying_days.holidays])
        if counts.sum() < _DAYS_TO_TELL_WEEKDAYS or not hours[counts].any():
            return cls(as_set, flying_days.holidays)
        hours, weekday = hours[counts], weekday[counts]
        days = np.maximum(1, np.bincount(weekday, minlength=7))
        means = np.bincount(weekday, hours, 7) / days
        flies = means >= _LEAST_WEEKDAY * means.max()
        level = means[flies].mean()
        by_accident = (hours - means[weekday])[flies[weekday]].var() / days[flies].mean()
        kept = max(0, 1 - 2 * by_accident / (means[flies].var() + 1e-9))
        return cls(flies * (1 + kept * (means / level - 1)), flying_days.holidays)

    def shares(self, period: Period) -> np.ndarray:
        """Return the share of a period's flying that usually falls on each of its days."""
        days = period.days_from(period.start)
        weights = np.array([self.weights[d.weekday()] * (d not in self.holidays) for d in days])
        return weights / weights.sum() if weights.any() else np.full(len(days), 1 / len(days))


@dataclass(frozen=True, slots=True)
class FlyingLog:
    """The arrays have one figure for each flying day that can be learnt from, in order."""

    week: FlyingWeek
    # The number of its period, where the present one is 0.
    period: Ints
    # In usual days: what was flown, and what would just have made the requirement.
    flown: np.ndarray
    need: np.ndarray
    # The share of its period that was gone, and of the squadron's aircraft that were fit at home.
    gone: np.ndarray
    fit_share: np.ndarray
    # A usual day, and that over the weight of its weekday.
    usual: np.ndarray
    usual_weekday: np.ndarray
    last_flown: date | None
    # The most that it has flown in a day for each fit aircraft, and been asked for in a period.
    most_for_an_aircraft: Hours
    most_required: Hours

    @classmethod
    def of(cls, logbook: WingLogbook, squadron: str, today: date) -> Self:
        """Read the days before today, from the squadron's first through that of its last flight."""
        rules, column = logbook.rules, logbook.squadrons.index(squadron)
        hours = logbook.hours_at_home[: logbook.number(today), column]
        [logged] = hours.nonzero()
        logged = logged[logged >= logged.max(initial=0) - LEARNT_DAYS]
        asked = {p: s for (name, p), s in logbook.requirements.items() if name == squadron}
        if not (logged.size and any(asked.values())):
            week, none = FlyingWeek.learnt(hours[:0], today, rules.flying_days), np.zeros(0)
            return cls(week, none.astype(np.int64), *(none,) * 6, None, 0, 0)

        # The days of no flying before its first flight count too, unless they are a gap.
        if (
            0
            < logged[0] - (joined := (logbook.aircraft[:, column] > 0).argmax())
            <= LONGEST_SILENCE
        ):
            logged = np.insert(logged, 0, joined)
        first, last = (logbook.first + int(row) * DAY for row in (logged[0], logged[-1]))
        span, present = slice(logged[0], logged[-1] + 1), rules.period_of(today)
        week = FlyingWeek.learnt(hours[span], first, rules.flying_days)
        opening = rules.period_of(first)
        periods = [opening + n for n in range(rules.period_of(last).since(opening) + 1)]
        required = _requirements(periods, asked)
        # By day, from the start of the first period through the last flight.
        before, days = (first - opening.start).days, (last - opening.start).days + 1
        index = np.repeat(np.arange(len(periods)), [each.days for each in periods])[:days]
        share = np.concatenate([week.shares(each) for each in periods])[:days]
        usual = required[index] * share
        flown = np.concatenate(
            [usual[:before], _on_flying_days(hours[span], usual[before:] > 0, index[before:])]
        )
        gone = _earlier_in_period(share, index)
        to_fly = required[index] - _earlier_in_period(flown, index)
        fit, aircraft = (
            np.concatenate([np.zeros(before), each[span, column]])
            for each in (logbook.fit_at_home, logbook.aircraft)
        )
        counts = (usual > 0) & (fit > 0)
        counts[before:] &= ~_in_gaps(logged)
        weekday = week.weights[(opening.start.weekday() + np.arange(days)) % 7]
        return cls(
            week=week,
            period=index[counts] + opening.since(present),
            flown=flown[counts] / usual[counts],
            need=to_fly[counts] / (required[index] * (1 - gone))[counts],
            gone=gone[counts],
            fit_share=fit[counts] / aircraft[counts],
            usual=usual[counts],
            usual_weekday=usual[counts] / np.maximum(_LEAST_WEEKDAY, weekday[counts]),
            last_flown=last,
            most_for_an_aircraft=float((flown[counts] / fit[counts]).max(initial=0)),
            most_required=float(required.max()),
        )


def _requirements(periods: Sequence[Period], asked: Mapping[Period, Seconds]) -> np.ndarray:
    """Return each period's required hours. One with none on record takes the nearest one's."""

    def nearest(period: Period) -> Period:
        return period if period in asked else min(asked, key=lambda p: abs(p.since(period)))

    return np.array([asked[nearest(period)] / SECONDS_PER_HOUR for period in periods])


def _on_flying_days(hours: np.ndarray, flies: Flags, period: Ints) -> np.ndarray:
    """Move the hours of any other day to its period's flying day before it, or else after it."""
    days = np.arange(len(hours))
    earlier = np.maximum.accumulate(np.where(flies, days, 0))
    later = np.minimum.accumulate(np.where(flies, days, days[-1])[::-1])[::-1]
    moved_to = np.where(flies[earlier] & (period[earlier] == period), earlier, later)
    return np.bincount(moved_to, hours * (period[moved_to] == period), len(hours))


def _earlier_in_period(amounts: np.ndarray, period: Ints) -> np.ndarray:
    """Return, for each day, the sum of the earlier days of its period."""
    before = amounts.cumsum() - amounts
    earlier: np.ndarray = before - before[np.searchsorted(period, period)]
    return earlier


def _in_gaps(logged: Ints) -> Flags:
    """Flag the days, from the first logged through the last, of a silence too long to be true."""
    lengths = np.diff(logged, append=logged[-1] + 1)
    flags = np.repeat(lengths > LONGEST_SILENCE, lengths)
    flags[logged - logged[0]] = False
    return flags
