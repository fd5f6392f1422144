"""What is fixed about the days ahead: the aircraft as they stand, their downtime, stays and tours.

Days are numbered from 0 for today, and aircraft go by their index, squadron by squadron.
"""

from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from planner.calendar.periods import DAY, Period
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.days.tours import Tour
from planner.ledger.aircraft import AircraftState
from planner.ledger.missions import last_day_out
from planner.ledger.rules import WingRules
from planner.model.arrays import Ints
from planner.model.instance import PHASE
from planner.snapshot.visits import life_hours, planned_limits, time_to
from planner.study.outlook.overruns import work_a_day
from planner.units import SECONDS_PER_HOUR, to_hours

NEVER = 30_000
# Working days are listed for so long after the last period, for the stays that run past it.
_DAYS_BEYOND = 1100


class DueStay(NamedTuple):
    """This is a stay that is under way, or that begins on its day if a dock is free."""

    aircraft: int
    check: str
    station: int
    first: int
    # As estimated: the working days of a phase check, or the calendar days of a visit. With none,
    # a phase check takes what the station's hours give.
    days: int | None
    renews_phase: bool = True
    is_under_way: bool = False
    # Of those days, the ones that have passed.
    days_gone: int = 0


class Course:
    """This holds the arrays that a replay starts from."""

    def __init__(
        self,
        basis: Basis,
        rules: WingRules,
        periods: Sequence[Period],
        stays: Iterable[Stay],
        tours: Iterable[Tour],
    ) -> None:
        """`stays` and `tours` are those that are not over, of any plan that is to be followed."""
        self.basis, self.rules, self.periods = basis, rules, periods
        self.names = list(dict.fromkeys(each.squadron for each in basis.aircraft.values()))
        self.fleet = sorted(basis.aircraft.values(), key=lambda a: self.names.index(a.squadron))
        self.index = {each.tail: at for at, each in enumerate(self.fleet)}
        self.days = self.number(periods[-1].last_day) + 1
        self.last_days = [self.number(each.last_day) for each in periods]
        self.period_of: Ints = np.searchsorted(self.last_days, np.arange(self.days))
        days = range(self.days + _DAYS_BEYOND)
        self.working: Ints = np.array([n for n in days if self.date_of(n) in basis.working_days])
        # By aircraft: its squadron. And each squadron's first aircraft.
        self.squadron: Ints = np.array([self.names.index(each.squadron) for each in self.fleet])
        self.edges: Ints = np.searchsorted(self.squadron, np.arange(len(self.names)))
        self._read_limits()
        self._read_stations()
        self._read_absences(list(tours))
        self.stays = sorted(
            self._due_stays(list(stays)), key=lambda s: (not s.is_under_way, s.first)
        )

    def number(self, day: date | None) -> int:
        """Return the number of a date, which is below zero in the past. None is never."""
        return NEVER if day is None else min(NEVER, (day - self.basis.day).days)

    def date_of(self, number: int) -> date:
        """Return the date of the day with this number."""
        return self.basis.day + int(number) * DAY

    def _read_limits(self) -> None:
        """Work out, by aircraft, the hours and the day that stop it, and what its check gives."""
        programme, checks = (
            self.basis.programme,
            [self.rules.check_of(a.squadron) for a in self.fleet],
        )
        self.interval = np.array([to_hours(check.interval_hours) for check in checks])
        self.hours = np.array([each.residual_hours * each.available for each in self.fleet])
        self.hours = self.hours / SECONDS_PER_HOUR
        self.due: Ints = np.array([self.number(each.due) for each in self.fleet])
        sizes = (check.work_of(each.phase) for each, check in zip(self.fleet, checks, strict=True))
        self.whole_work = np.array(list(map(to_hours, sizes)))
        self.work = self.whole_work.copy()
        for at, each in enumerate(self.fleet):
            if _flies_on(each):
                self.hours[at] = (
                    self.interval[at] - each.charged / SECONDS_PER_HOUR % self.interval[at]
                )
                self.due[at] = NEVER
            elif each.grounded:
                self.work[at] = each.residual_work / SECONDS_PER_HOUR
        lives = (life_hours(each, programme) for each in self.fleet)
        self.life = np.array([np.inf if life is None else to_hours(life) for life in lives])
        usual_period = 7 if self.periods[0].length == "week" else 30.4
        days = (
            check.calendar_periods and check.calendar_periods * usual_period for check in checks
        )
        self.interval_days: Ints = np.array([min(NEVER, round(each or NEVER)) for each in days])

    def _read_stations(self) -> None:
        """Work out the docks and the work of each period. Past the plan, its last figures hold."""
        basis, stations = self.basis, self.basis.stations
        homes = (basis.programme.station_of(each.squadron) for each in self.fleet)
        self.station: Ints = np.array([stations.index(home) for home in homes])
        open_docks = [basis.open_docks, *(basis.other_docks[name] for name in stations[1:])]
        # By period and station, and by period and aircraft.
        self.docks = np.array(
            [[_at(row, n) for row in open_docks] for n in range(len(self.periods))]
        )
        self.station_work, self.most_work = np.zeros((2, len(self.periods), len(self.fleet)))
        for number, period in enumerate(self.periods):
            for squadron, name in enumerate(self.names):
                hours = _at(
                    [e.duration for e in basis.figures(basis.programme.station_of(name))], number
                )
                pace = work_a_day(hours, self.rules.check_of(name), period, basis.working_days)
                own = number, self.squadron == squadron
                self.station_work[own], self.most_work[own] = pace

    def _read_absences(self, tours: Sequence[Tour]) -> None:
        """Work out, by day and aircraft, the downtime with an end, and the days on missions."""
        basis, shape = self.basis, (self.days, len(self.fleet))
        self.down, self.away = np.zeros(shape, bool), np.zeros(shape, bool)
        self.mission_hours = np.zeros(shape, np.float32)
        # The aircraft and the first day of each downtime that has no end.
        self.open_repairs: list[tuple[int, int]] = []
        for each in basis.downtimes:
            if each.last_day:
                self.down[self._span(each.day, each.last_day), self.index[each.tail]] = True
            else:
                self.open_repairs.append((self.index[each.tail], self.number(each.day)))
        spans = [(t.tail, t.mission, t.start, t.end) for t in tours if t.tail in self.index]
        planned = {(t.tail, t.mission) for t in tours if t.covers(basis.day)}
        for aircraft in self.fleet:
            out = None if aircraft.is_presumed_home else aircraft.deployment
            if out and (out.last_day or (out.tail, out.mission) not in planned):
                spans.append((out.tail, out.mission, out.day, last_day_out(out, basis.missions)))
        for tail, mission, first, last in spans:
            if (order := basis.missions.get(mission)) and order.aircraft:
                place = self._span(first, last), self.index[tail]
                self.away[place] = True
                self.mission_hours[place] = order.duration / SECONDS_PER_HOUR / basis.period.days

    def _span(self, first: date, last: date | None) -> slice:
        """Return the days from `first` through `last`, of those from today on."""
        return slice(max(0, self.number(first)), max(0, self.number(last) + 1))

    def _due_stays(self, planned: Sequence[Stay]) -> Iterator[DueStay]:
        """Yield the stays under way, those of the plan, and the visits that it does not have."""
        for at, aircraft in enumerate(self.fleet):
            own = [stay for stay in planned if stay.tail == aircraft.tail]
            if inside := aircraft.away or (PHASE if aircraft.in_station else None):
                stay = next((each for each in own if each.check == inside), None)
                own = [each for each in own if each is not stay]
                if not _flies_on(aircraft):
                    yield self._under_way(at, inside, stay)
            for stay in own:
                if stay.check == PHASE or stay.check in self.basis.programme.visits:
                    days = self._working_days(stay.start, stay.end) if stay.end else None
                    yield self._stay(at, stay.check, self.number(stay.start), days)
            foreseen = {
                name for s in own for name in self.basis.renewed_by(s.check, aircraft.squadron)
            }
            for visit, left in planned_limits(aircraft, self.basis.programme):
                if visit.is_visit and visit.name not in {inside, *foreseen}:
                    first = min(
                        self.number(left.day), self._days_to_fly(at, time_to(left, aircraft))
                    )
                    yield self._stay(at, visit.name, first, None)

    def _stay(self, at: int, check: str, first: int, working_days: int | None) -> DueStay:
        """Describe an aircraft's stay for a check. A visit takes its own days."""
        basis, squadron = self.basis, self.fleet[at].squadron
        station = basis.stations.index(basis.programme.station_for(check, squadron))
        days = working_days if check == PHASE else basis.programme.checks[check].duration_days
        renews_phase = PHASE in basis.renewed_by(check, squadron)
        return DueStay(at, check, station, max(0, first), days, renews_phase)

    def _under_way(self, at: int, check: str, planned: Stay | None) -> DueStay:
        """Describe the stay that an aircraft is in. Work on record says how far it has come."""
        aircraft, today = self.fleet[at], self.basis.day
        days, gone = None, 0
        if check != PHASE:
            gone = max(0, -self.number(aircraft.away_since))
        elif self.work[at] == self.whole_work[at] and aircraft.grounded_on:
            gone = self._working_days(aircraft.grounded_on, today - DAY)
        if planned and planned.end and planned.end >= today and not gone:
            days = self._working_days(today, planned.end)
        return self._stay(at, check, 0, days)._replace(is_under_way=True, days_gone=gone)

    def _working_days(self, first: date, last: date) -> int:
        """Count the working days from `first` through `last`."""
        days = (first + n * DAY for n in range((last - first).days + 1))
        return len(self.basis.working_days.among(days))

    def _days_to_fly(self, at: int, seconds: int | None) -> int:
        """Return the days that an aircraft takes to fly so much, at an even share of the hours."""
        required = self.basis.required(self.fleet[at].squadron)[0]
        days = self.basis.period.days * (self.squadron == self.squadron[at]).sum()
        return int(seconds * days / required) if required and seconds is not None else NEVER


def _flies_on(aircraft: AircraftState) -> bool:
    """Whether an aircraft that is out of hours has flown on, so that its check went unrecorded."""
    return aircraft.grounded and aircraft.charged > 0


def _at(figures: Sequence[int], number: int) -> int:
    """Return the figure of a period, or the last one."""
    return figures[min(number, len(figures) - 1)]
