"""How long repairs take, and so when an aircraft that is down until further notice is back."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from statistics import NormalDist
from typing import Self

from planner.calendar.periods import DAY
from planner.ledger.entries import Downtime

# How far back the record is learnt from.
LEARNT_DAYS = 3 * 365
# Repairs whose lengths fall between two of these days share one daily chance of ending.
_BANDS = (0, 1, 2, 3, 5, 7, 10, 14, 21, 30, 45, 70, 110, 180, 365, 1100)
# In each band the assumed repair counts as so many of the wing's own.
ASSUMED_REPAIRS = 3
# The standard deviation of an assumed repair's logarithm: one in ten takes four times the usual.
_ASSUMED_SPREAD = 1.1


def is_recent(downtime: Downtime, today: date) -> bool:
    """Whether a downtime began in the years before today that repairs are learnt from."""
    return 0 < (today - downtime.day).days <= LEARNT_DAYS


def days_out(downtime: Downtime, today: date) -> int:
    """Count a downtime's days, both ends included. One with no end counts those before today."""
    return ((downtime.last_day or today - DAY) - downtime.day).days + 1


@dataclass(frozen=True, slots=True)
class RepairTimes:
    """This is the distribution of a repair's length, from the record and the assumed repair."""

    # By a number of days from 0: the share of repairs that take longer than that.
    still_out: Sequence[float]

    @classmethod
    def learnt(cls, breaks: Iterable[Downtime], today: date, usual_days: int) -> Self:
        """Make a life table, in which a repair that has no end yet counts for its days so far."""
        recent = (each for each in breaks if is_recent(each, today))
        lengths = [(days_out(each, today), each.last_day is not None) for each in recent]
        assumed = NormalDist(math.log(usual_days), _ASSUMED_SPREAD)
        shares = [1.0]
        for low, high in pairwise(_BANDS):
            before, after = (1 - assumed.cdf(math.log(day + 0.5)) for day in (low, high))
            assumed_chance = 1 - (after / before) ** (1 / (high - low))
            assumed_ends = ASSUMED_REPAIRS * (1 - after / before)
            lengths = [each for each in lengths if each[0] > low]
            ends = sum(is_over and days <= high for days, is_over in lengths)
            waited = sum(min(days, high) - low for days, _ in lengths)
            chance = (ends + assumed_ends) / (waited + assumed_ends / assumed_chance)
            shares += [shares[-1] * (1 - chance) ** day for day in range(1, high - low + 1)]
        return cls(shares)

    def usual(self, so_far: int = 0) -> int:
        """Return the median length of the repairs that take longer than so many days."""
        age = min(so_far, len(self.still_out) // 2)
        half = self.still_out[age] / 2
        return so_far - age + bisect_left(self.still_out, -half, age + 1, key=lambda share: -share)

    def assumed_end(self, downtime: Downtime, today: date) -> date:
        """Return the last day out that a plan assumes for a downtime with no end.

        That is the end of a usual repair. Once it has passed, it is the usual end of the repairs
        that took longer, and so on, so that the day holds still from one night to the next.
        """
        days = self.usual()
        while days <= days_out(downtime, today):
            days = self.usual(days)
        return downtime.day + (days - 1) * DAY
