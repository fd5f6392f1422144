"""How long past checks took, beside what their estimates allowed."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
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
from planner.units import SECONDS_PER_HOUR, Hours, to_hours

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
    phases = [stay for stay in stays if stay.check == PHASE]
    squadrons = {stay: squadron_on(stay.tail, stay.start) for stay in phases}
    stations = _PastStations(phases, squadrons, capacities, rules) if phases else None

    def overrun(stay: PastStay) -> float | None:
        if not (stay.end and stay.is_whole):
            return None
        if stations is None or stay.check != PHASE:
            took = (stay.end - stay.start).days + 1
            return took / rules.programme.checks[stay.check].duration_days
        shares = stations.work_on(stay, squadrons[stay])
        work = to_hours(1) * fmean(rules.terms_on(squadrons[stay], stay.tail, stay.start).sizes)
        return len(shares) / math.ceil(work / shares.mean() - 1e-6) if shares.sum() > 0 else None

    return [replace(stay, overrun=overrun(stay)) for stay in stays]


class _PastStations:
    """This knows the work that a phase check could have had on each day, by an even share."""

    def __init__(
        self,
        stays: Sequence[PastStay],
        squadrons: Mapping[PastStay, str],
        capacities: Iterable[Capacity],
        rules: WingRules,
    ) -> None:
        first = rules.period_of(min(stay.start for stay in stays))
        last = rules.period_of(max(max(stay.start, stay.end or stay.start) for stay in stays))
        periods = [first + n for n in range(last.since(first) + 1)]
        self._first = first.start
        days = [day for period in periods for day in period.days_from(period.start)]
        self._works = np.array([day in rules.working_days for day in days])
        crowds = defaultdict[str, np.ndarray](lambda: np.zeros(len(days)))
        for stay in stays:
            crowds[rules.programme.station_of(squadrons[stay])][self._days(stay)] += 1
        hours = {(e.station or "", rules.period_of(e.day)): e.duration for e in capacities}
        # By squadron and day. It is not a number where the station table has no figure.
        self._shares = {}
        for name in set(squadrons.values()):
            station, check = rules.programme.station_of(name), rules.check_of(name)
            known = ((hours.get((station, period), math.nan), period) for period in periods)
            paces = [
                work_a_day(whole, check, period, rules.working_days) for whole, period in known
            ]
            whole, most = np.repeat(paces, [period.days for period in periods], axis=0).T
            self._shares[name] = np.minimum(whole / np.maximum(1, crowds[station]), most)

    def work_on(self, stay: PastStay, squadron: str) -> np.ndarray:
        """Return the work that a stay could have had on each of its working days."""
        days = self._days(stay)
        work: np.ndarray = self._shares[squadron][days][self._works[days]]
        return work

    def _days(self, stay: PastStay) -> slice:
        return slice(
            (stay.start - self._first).days, stay.end and (stay.end - self._first).days + 1
        )


def work_a_day(
    seconds: float, check: Check, period: Period, working_days: Workdays
) -> tuple[Hours, Hours]:
    """Return the work in a day of a station with these seconds, and the most for one aircraft."""
    days = _working_days_in(period, working_days)
    most = to_hours(check.max_work_per_period) if check.max_work_per_period else math.inf
    return seconds / SECONDS_PER_HOUR / days, most / days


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
