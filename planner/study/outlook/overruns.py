"""How long past checks took, beside what their estimates allowed."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import lru_cache
from statistics import NormalDist, fmean

import numpy as np

from planner.calendar.periods import DAY, Period
from planner.calendar.workdays import Workdays
from planner.ledger.aircraft import place_in_day
from planner.ledger.entries import Balance, Capacity, Work, day_of
from planner.ledger.rules import WingRules
from planner.model.instance import PHASE, Check
from planner.units import SECONDS_PER_HOUR, Hours, Seconds, to_hours

# The assumed overrun counts as so many of the wing's own checks.
ASSUMED_CHECKS = 3
_ASSUMED_SPREAD = 0.2
# A distribution is kept as the middles of so many equal shares of it.
_SHARES = (np.arange(200) + 0.5) / 200
NORMAL_QUANTILES = np.array([NormalDist().inv_cdf(share) for share in _SHARES])


@dataclass(frozen=True, slots=True)
class PastStay:
    """This is one aircraft's time in a dock, by the record."""

    tail: str
    check: str
    start: date
    # None while it is still in.
    end: date | None = None
    # Whether the record has it from its induction to its release.
    is_whole: bool = True
    # The days that it took, as a multiple of those that it should have, where both are known.
    overrun: float | None = None


def past_stays(
    events: Iterable[Balance | Work],
    capacities: Iterable[Capacity],
    rules: WingRules,
    squadron_on: Callable[[str, date], str],
) -> list[PastStay]:
    """Return every stay on record, with the overrun of each that is over."""
    stays = list(_stays(events, rules))
    hours = {(e.station or "", rules.period_of(e.day)): e.duration for e in capacities}
    stations = {s: rules.programme.station_of(squadron_on(s.tail, s.start)) for s in stays}
    latest = max((stay.end or stay.start for stay in stays), default=date.min)
    worked = {s: _working_days(s.start, s.end or latest, rules) for s in stays if s.check == PHASE}
    crowd = Counter((stations[stay], day) for stay, days in worked.items() for day in days)
    periods = {day: rules.period_of(day) for day in {day for _, day in crowd}}

    def overrun(stay: PastStay) -> float | None:
        if not (stay.end and stay.is_whole):
            return None
        if stay.check != PHASE:
            took = (stay.end - stay.start).days + 1
            return took / rules.programme.checks[stay.check].duration_days
        squadron, station = squadron_on(stay.tail, stay.start), stations[stay]
        shares = []
        for day in worked[stay]:
            if (whole := hours.get((station, periods[day]))) is None:
                return None
            pace = work_a_day(whole, rules.check_of(squadron), periods[day], rules.working_days)
            shares.append(min(pace[0] / crowd[station, day], pace[1]))
        work = to_hours(1) * fmean(rules.terms_on(squadron, stay.tail, stay.start).sizes)
        return len(shares) / math.ceil(work / fmean(shares) - 1e-6) if any(shares) else None

    return [replace(stay, overrun=overrun(stay)) for stay in stays]


def work_a_day(
    station_hours: Seconds, check: Check, period: Period, working_days: Workdays
) -> tuple[Hours, Hours]:
    """Return the work that a station does in a day, and the most that one aircraft takes of it."""
    days = _working_days_in(period, working_days)
    most = to_hours(check.max_work_per_period) if check.max_work_per_period else math.inf
    return station_hours / SECONDS_PER_HOUR / days, most / days


def likely_overruns(seen: Sequence[float], assumed: float) -> np.ndarray:
    """Return equally likely overruns in rising order, from those seen and the assumed one."""
    drawn = (1 + assumed) * np.exp(_ASSUMED_SPREAD * NORMAL_QUANTILES - _ASSUMED_SPREAD**2 / 2)
    weights = np.concatenate([np.ones(len(seen)), np.full(len(drawn), ASSUMED_CHECKS / len(drawn))])
    both = np.concatenate([seen, drawn])
    overruns: np.ndarray = np.quantile(both, _SHARES, weights=weights, method="inverted_cdf")
    return overruns


@lru_cache(maxsize=1024)
def _working_days_in(period: Period, working_days: Workdays) -> int:
    """Count a period's working days, as one if it has none."""
    return max(1, len(working_days.among(period.days_from(period.start))))


def _working_days(first: date, last: date, rules: WingRules) -> list[date]:
    """List the working days from `first` through `last`."""
    return rules.working_days.among(first + n * DAY for n in range((last - first).days + 1))


def _stays(events: Iterable[Balance | Work], rules: WingRules) -> Iterator[PastStay]:
    """Pair each induction, or first work, with its release or with a balance that ends it."""
    inside: dict[str, PastStay] = {}
    released: dict[str, date] = {}
    for event in sorted(events, key=place_in_day):
        tail, day = event.tail, day_of(event)
        if isinstance(event, Balance):
            if event.residual_work:
                inside.setdefault(tail, PastStay(tail, PHASE, day, is_whole=False))
            elif tail in inside and inside[tail].check == PHASE:
                yield replace(inside.pop(tail), end=day - DAY, is_whole=False)
        elif event.check is None or event.check in rules.programme.visits:
            if event.event in ("released", "done"):
                released[tail] = day
                if tail in inside:
                    yield replace(inside.pop(tail), end=day)
            elif released.get(tail) != day:
                inside.setdefault(tail, PastStay(tail, event.check or PHASE, day))
    yield from inside.values()
