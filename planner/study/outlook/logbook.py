"""The wing's past, day by day: what each squadron flew, and which aircraft could not fly."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from planner.calendar.periods import DAY, Period
from planner.days.outlook import FitDays
from planner.ledger.aircraft import place_in_day
from planner.ledger.entries import (
    Balance,
    Capacity,
    Deployment,
    Downtime,
    MissionOrder,
    Requirement,
    Retirement,
    Transfer,
    Work,
    day_of,
)
from planner.ledger.missions import last_day_out
from planner.ledger.rules import WingRules
from planner.model.arrays import Flags, Ints
from planner.study.outlook.overruns import PastStay, past_stays
from planner.units import SECONDS_PER_HOUR, Seconds

_NOT_IN_THE_WING = -1


class DayFlown(NamedTuple):
    """This is one day's flying of an aircraft, with that of any others that `alike_tails` names."""

    day: date
    tail: str
    duration: Seconds


@dataclass(frozen=True, slots=True)
class PastEntries:
    """These are the entries that a logbook is made from, apart from the flights."""

    postings: Sequence[Balance | Transfer | Retirement]
    work: Sequence[Work]
    deployments: Sequence[Deployment]
    missions: Mapping[str, MissionOrder]
    downtimes: Sequence[Downtime]
    # Those of the downtimes that were not recorded before they began.
    breaks: Sequence[Downtime]
    requirements: Sequence[Requirement]
    capacities: Sequence[Capacity]

    @property
    def alike_tails(self) -> list[list[str]]:
        """Group the aircraft that never left one squadron, whose flying can be summed unseen."""
        squadrons, groups = defaultdict(set), defaultdict(list)
        for each in self.postings:
            if not isinstance(each, Retirement):
                squadrons[each.tail].add(each.squadron)
        for tail in squadrons.keys() - {each.tail for each in self.deployments}:
            if len(squadrons[tail]) == 1:
                groups[min(squadrons[tail])].append(tail)
        return list(groups.values())


class WingLogbook:
    """This holds the days from the first on record up to, but not including, `end`.

    No figure of a day depends on a later entry, so its first days are the logbook of a past date.
    """

    def __init__(
        self, entries: PastEntries, flown: Sequence[DayFlown], rules: WingRules, end: date
    ) -> None:
        postings = sorted(entries.postings, key=place_in_day)
        self.rules, self.end = rules, end
        self.first = min([end, *map(day_of, postings[:1]), *(each.day for each in flown)])
        self.squadrons = sorted({e.squadron for e in postings if not isinstance(e, Retirement)})
        self._tails = {tail: at for at, tail in enumerate({e.tail: None for e in postings})}
        self._shape = self.number(end), len(self._tails)
        self._squadron, serves = self._postings_by_day(postings)
        self.requirements: dict[tuple[str, Period], Seconds] = {
            (each.squadron, rules.period_of(each.day)): each.duration
            for each in entries.requirements
        }
        events: list[Balance | Work] = [each for each in postings if isinstance(each, Balance)]
        # An aircraft that joins later may bring its past with it.
        events += (each for each in entries.work if each.tail in self._tails)
        self.stays: list[PastStay] = past_stays(events, entries.capacities, rules, self.squadron_on)
        self.breaks = [e for e in entries.breaks if e.day >= self.first and e.tail in self._tails]
        is_out = self._flags((e.tail, e.day, e.last_day) for e in entries.downtimes)
        is_out |= self._flags((stay.tail, stay.start, stay.end) for stay in self.stays)
        is_away = self._flags(self._tours(entries))
        # By day and squadron: its aircraft, those deployed, and the fit ones at home and away.
        self.aircraft = self._counted(serves)
        self.deployed = self._counted(serves & is_away)
        self.fit_at_home = self._counted(serves & ~is_away & ~is_out)
        self.fit_deployed = self._counted(serves & is_away & ~is_out)
        # By day and squadron: all its hours, and those that count toward its requirement.
        self.hours, self.hours_at_home = self._hours(flown, is_away)

    def number(self, day: date) -> int:
        """Return the row of a day, or 0 for one before the record."""
        return max(0, (day - self.first).days)

    def squadron_on(self, tail: str, day: date) -> str:
        """Return an aircraft's squadron on a day: before it joined its first, and then its last."""
        row = min(self.number(day), self._shape[0])
        return self.squadrons[int(self._squadron[row, self._tails[tail]])]

    def fit_days(self, first: date, end: date) -> FitDays:
        """Count the wing's aircraft days from `first` up to, but not including, `end`."""
        days = slice(self.number(first), self.number(end))
        counts = self.aircraft - self.deployed, self.fit_at_home, self.deployed, self.fit_deployed
        return FitDays(*(int(each[days].sum()) for each in counts))

    def _postings_by_day(
        self, postings: Sequence[Balance | Transfer | Retirement]
    ) -> tuple[Ints, Flags]:
        """Return, by day and aircraft, its squadron and whether it is in service.

        The first has a row for `end` too. The wing's first aircraft serve from the first day on
        record, since a log may go back before the wing was started.
        """
        squadron = np.full((self._shape[0] + 1, self._shape[1]), _NOT_IN_THE_WING)
        serves = np.zeros(self._shape, bool)
        for each in postings:
            day, aircraft = self.number(day_of(each)), self._tails[each.tail]
            if not isinstance(each, Retirement):
                is_new = squadron[0, aircraft] == _NOT_IN_THE_WING
                squadron[0 if is_new else day :, aircraft] = self.squadrons.index(each.squadron)
            if not isinstance(each, Transfer):
                since = 0 if each.day == postings[0].day else day
                serves[since:, aircraft] = isinstance(each, Balance)
        return squadron, serves

    def _tours(self, entries: PastEntries) -> Iterator[tuple[str, date, date]]:
        """Yield each deployment's tail and days. The next one ends it, and so does a dock."""
        ends = defaultdict(list)
        for stay in self.stays:
            ends[stay.tail].append(stay.start)
        in_order = sorted(entries.deployments, key=lambda each: (each.tail, each.day))
        for each, later in pairwise([*in_order, None]):
            assert each
            stops = [day for day in ends[each.tail] if day >= each.day]
            stops += [later.day] if later and later.tail == each.tail else []
            last = last_day_out(each, entries.missions)
            yield each.tail, each.day, min([last, *(day - DAY for day in stops)])

    def _flags(self, spans: Iterable[tuple[str, date, date | None]]) -> Flags:
        """Flag, by day and aircraft, the days from the first of each span through its last."""
        flags = np.zeros(self._shape, bool)
        for tail, first, last in spans:
            if tail in self._tails:
                stop = self.number(min(last or self.end, self.end) + DAY)
                flags[self.number(first) : stop, self._tails[tail]] = True
        return flags

    def _counted(self, flags: Flags) -> Ints:
        """Count flagged aircraft by day and squadron."""
        own = (flags & (self._squadron[:-1] == each) for each in range(len(self.squadrons)))
        counts = np.array([each.sum(axis=1) for each in own], np.int64)
        return counts.reshape(len(self.squadrons), len(flags)).T

    def _hours(self, flown: Sequence[DayFlown], is_away: Flags) -> tuple[np.ndarray, np.ndarray]:
        """Return, by day and squadron, all hours and those flown at home."""
        known = [each for each in flown if each.tail in self._tails]
        days = np.array([(each.day - self.first).days for each in known], np.int64)
        aircraft = np.array([self._tails[each.tail] for each in known], np.int64)
        hours = np.array([each.duration for each in known]) / SECONDS_PER_HOUR
        everywhere, at_home = np.zeros((2, self._shape[0], len(self.squadrons)))
        place = days, self._squadron[days, aircraft]
        np.add.at(everywhere, place, hours)
        np.add.at(at_home, place, hours * ~is_away[days, aircraft])
        return everywhere, at_home
