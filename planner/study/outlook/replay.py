"""The days ahead, lived through in many runs at once.

The plan's stays begin on their days if a dock is free. An aircraft that runs out with no stay
planned goes in as soon as one is. The fit aircraft share whatever the squadron flies.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from planner.model.arrays import Flags, Ints
from planner.model.instance import PHASE
from planner.study.outlook.course import NEVER, Course, DueStay
from planner.study.outlook.experience import Experience, repair_days
from planner.study.outlook.flying_runs import FlyingRuns
from planner.units import Hours, to_hours

# An aircraft with less than this left is out of hours.
_SPENT: Hours = 0.05


@dataclass(slots=True)
class _Booking:
    """This is a due stay in every run."""

    stay: DueStay
    # By run: a draw from 0 to 1 that decides its overrun, and its last day once it has begun.
    draws: np.ndarray
    last_day: Ints


class FleetRuns:
    """The arrays of the fleet are by run and aircraft."""

    def __init__(
        self,
        course: Course,
        experience: Experience,
        flying: Sequence[FlyingRuns],
        random: np.random.Generator,
        runs: int,
    ) -> None:
        self._course, self._experience, self._flying = course, experience, flying
        self._random, self._runs = random, np.arange(runs)
        shape = runs, len(course.fleet)
        self._hours = np.tile(course.hours.astype(np.float32), (runs, 1))
        # What is left of the lives of the few aircraft that have a limit on theirs.
        [self._mortal] = np.isfinite(course.life).nonzero()
        self._life = np.tile(course.life[self._mortal].astype(np.float32), (runs, 1))
        self._due = np.tile(course.due.astype(np.int32), (runs, 1))
        # The first day on which it is out of its dock, and that on which it is repaired.
        self._released, self._repaired = np.zeros((2, *shape), np.int32)
        # How many stays that renew its hours it still has planned.
        self._planned = np.zeros(shape, np.int16)
        rates = [experience.break_rates(name, random, runs) for name in course.names]
        self._hours_a_break = (1 / np.array(rates).T[:, course.squadron]).astype(np.float32)
        self._hours_to_a_break = (
            random.standard_exponential(shape, np.float32) * self._hours_a_break
        )
        # By station, run and dock: the first day on which it is free.
        self._docks = np.zeros((len(course.basis.stations), runs, self._most_docks()), np.int32)
        self.bookings = [
            _Booking(s, random.random(runs), np.full(runs, NEVER)) for s in course.stays
        ]
        for stay in course.stays:
            self._planned[:, stay.aircraft] += stay.renews_phase
        # By aircraft with no estimate, and run: the last day of its repair.
        self.repairs = {
            aircraft: max(0, first)
            + repair_days(experience.repairs, random.random(runs), max(0, -first))
            - 1
            for aircraft, first in course.open_repairs
        }
        # By period, run and squadron: the aircraft that are fit on its last day.
        self.fit = np.zeros((len(course.periods), runs, len(course.names)), np.int64)
        self._membership = np.eye(len(course.names), dtype=np.float32)[course.squadron]
        self._shares = _shares_of_flying(course, flying)

    def live_through(self, logged_today: Sequence[Hours]) -> None:
        """Live through every day. Each squadron has already logged these hours of the first."""
        course, waiting, working = self._course, list(self.bookings), set(self._course.working)
        last_flown = self._shares[0]
        for day in range(course.days):
            for aircraft, first in course.open_repairs:
                if day == max(0, first):
                    self._repaired[:, aircraft] = self.repairs[aircraft] + 1
            waiting = [
                each for each in waiting if not self._try_to_begin(each, day, day in working)
            ]
            if day in working:
                self._induct_the_spent(day)
            if any(each.usual[each.today + day] for each in self._flying) or course.away[day].any():
                self._break(day, last_flown)
                last_flown = self._fly(day, logged_today if day == 0 else None)
            if day in course.last_days:
                self.fit[course.period_of[day]] = self._is_fit(day) @ self._membership

    def _bank(self) -> np.ndarray:
        """Return the hours that each aircraft has to its phase check or the end of its life."""
        if not self._mortal.size:
            return self._hours
        bank = self._hours.copy()
        bank[:, self._mortal] = np.minimum(bank[:, self._mortal], self._life)
        return bank

    def _is_fit(self, day: int) -> Flags:
        """Flag the aircraft that are in no dock, are not down, and are past no limit."""
        is_there = np.maximum(self._released, self._repaired) <= day
        fit: Flags = is_there & (self._bank() > _SPENT) & (self._due > day)
        fit[:, self._course.down[day]] = False
        return fit

    def _break(self, day: int, last_flown: np.ndarray) -> None:
        """Put down the aircraft that their last day's flying has broken."""
        self._hours_to_a_break -= last_flown
        broken = np.unravel_index(np.flatnonzero(self._hours_to_a_break < 0), self._hours.shape)
        draws = self._random.random((2, len(broken[0])))
        self._hours_to_a_break[broken] = -np.log1p(-draws[0]) * self._hours_a_break[broken]
        back = day + repair_days(self._experience.repairs, draws[1])
        self._repaired[broken] = np.maximum(self._repaired[broken], back)

    def _fly(self, day: int, logged: Sequence[Hours] | None) -> np.ndarray:
        """Fly a day, and return each aircraft's hours."""
        course, is_fit = self._course, self._is_fit(day)
        at_home = (is_fit & ~course.away[day]).astype(np.float32)
        bank, shares = self._bank(), at_home * self._shares[day]
        fit, banks, all_shares = (
            each @ self._membership for each in (at_home, at_home * bank, shares)
        )
        sizes, flown = self._membership.sum(axis=0), np.zeros_like(fit)
        for squadron, (name, runs) in enumerate(zip(course.names, self._flying, strict=True)):
            record = self._experience.squadrons[name].flying.log.most_for_an_aircraft
            most = fit[:, squadron] * max(to_hours(course.rules.max_hours_per_day), record)
            wanted = runs.wanted(runs.today + day, fit[:, squadron] / sizes[squadron])
            wanted = np.maximum(0, wanted - logged[squadron]) if logged else wanted
            flown[:, squadron] = np.minimum(wanted, np.minimum(most, banks[:, squadron]))
            runs.flown[course.period_of[day]] += flown[:, squadron]
        hours: np.ndarray = shares * ((flown / np.maximum(1e-9, all_shares)) @ self._membership.T)
        if course.away[day].any():
            hours += is_fit * course.mission_hours[day]
        self._hours -= hours
        self._life -= hours[:, self._mortal]
        return hours

    def _try_to_begin(self, booking: _Booking, day: int, is_working_day: bool) -> bool:
        """Begin a due stay in the runs that have room for it. Return whether all now have."""
        stay = booking.stay
        if day < stay.first or not (is_working_day or stay.is_under_way):
            return False
        can = (booking.last_day == NEVER) & (self._released[:, stay.aircraft] <= day)
        [runs] = (can if stay.is_under_way else can & self._has_room(stay.station, day)).nonzero()
        aircraft, experience = np.full(len(runs), stay.aircraft), self._experience
        days = self._days_of_work(runs, aircraft, day) if stay.days is None else stay.days
        overruns = experience.phase_overruns if stay.check == PHASE else experience.visit_overruns
        days_left = _overrun(overruns, booking.draws[runs], days, stay.days_gone)
        last = self._working_day(day, days_left) if stay.check == PHASE else day + days_left - 1
        self._dock(runs, aircraft, stay.station, last, renews_phase=stay.renews_phase)
        self._planned[runs, aircraft] -= stay.renews_phase
        booking.last_day[runs] = last
        return bool((booking.last_day != NEVER).all())

    def _induct_the_spent(self, day: int) -> None:
        """Send in the aircraft that have reached their phase check with no stay planned."""
        course = self._course
        waits = (self._hours <= _SPENT) | (self._due <= day)
        waits &= (self._planned == 0) & (self._released <= day)
        waits[:, self._mortal] &= self._life > _SPENT
        waits[:, course.station_work[course.period_of[day]] == 0] = False
        for station in np.unique(course.station[waits.any(axis=0)]):
            own = waits & (course.station == station)
            while (runs := (own.any(axis=1) & self._has_room(station, day)).nonzero()[0]).size:
                aircraft, draws = own[runs].argmax(axis=1), self._random.random(len(runs))
                days = self._days_of_work(runs, aircraft, day)
                last = self._working_day(
                    day, _overrun(self._experience.phase_overruns, draws, days)
                )
                self._dock(runs, aircraft, station, last, renews_phase=True)
                own[runs, aircraft] = False

    def _has_room(self, station: int, day: int) -> Flags:
        """Flag the runs in which a station has an open dock free."""
        docks = self._course.docks[self._course.period_of[day], station]
        room: Flags = (self._docks[station] > day).sum(axis=1) < docks
        return room

    def _days_of_work(self, runs: Ints, aircraft: Ints, day: int) -> np.ndarray:
        """Estimate the working days of phase checks, which share their station's hours evenly."""
        course, period = self._course, self._course.period_of[day]
        crowd = 1 + (self._docks[course.station[aircraft], runs] > day).sum(axis=1)
        if day == 0:
            inside = [s.station for s in course.stays if s.is_under_way and s.check == PHASE]
            counts = np.bincount(inside, minlength=len(self._docks))
            crowd = np.maximum(crowd, counts[course.station[aircraft]])
        a_day = np.minimum(
            course.station_work[period, aircraft] / crowd, course.most_work[period, aircraft]
        )
        is_first = self._released[runs, aircraft] == 0
        work = np.where(is_first, course.work[aircraft], course.whole_work[aircraft])
        days: np.ndarray = np.ceil(work / np.maximum(1e-3, a_day) - 1e-6)
        return days

    def _working_day(self, first: int, count: np.ndarray) -> Ints:
        """Return the last of so many working days from day `first` on."""
        working = self._course.working
        last: Ints = working[np.minimum(len(working), np.searchsorted(working, first) + count) - 1]
        return last

    def _dock(
        self, runs: Ints, aircraft: Ints, station: int, last: Ints, *, renews_phase: bool
    ) -> None:
        """Put one aircraft of each of these runs in a dock through its last day."""
        docks = self._docks[station]
        docks[runs, docks[runs].argmin(axis=1)] = self._released[runs, aircraft] = last + 1
        if renews_phase:
            self._hours[runs, aircraft] = self._course.interval[aircraft]
            self._due[runs, aircraft] = last + self._course.interval_days[aircraft]

    def _most_docks(self) -> int:
        """Return the most aircraft that any station can come to hold."""
        course = self._course
        inside = sum(stay.is_under_way for stay in course.stays)
        return max(1, inside, min(int(course.docks.max()), len(course.fleet)))


def _overrun(
    overruns: np.ndarray, draws: np.ndarray, days: np.ndarray | int, gone: int = 0
) -> Ints:
    """Return the days that are left of stays with these estimates, of which so many have gone.

    One that has outlasted every overrun on record takes up to half as long again.
    """
    passed = np.searchsorted(overruns, (gone + 0.5) / np.maximum(1, days)) if gone else 0
    place = (passed + draws * (len(overruns) - passed)).astype(np.int64)
    whole = days * overruns[np.minimum(place, len(overruns) - 1)]
    left = np.where(passed < len(overruns), whole - gone, draws * gone / 2)
    days_left: Ints = np.maximum(1, np.rint(left)).astype(np.int64)
    return days_left


def _shares_of_flying(course: Course, flying: Sequence[FlyingRuns]) -> np.ndarray:
    """Return, by day and aircraft, its hours on a usual day.

    One with a stay planned flies evenly toward it, as the plan has it. The others share the rest.
    """
    shares = np.zeros((course.days, len(course.fleet)))
    is_free = ~course.away
    hours, since = course.hours.copy(), np.zeros(len(course.fleet), np.int64)
    flying_share = len(course.basis.flying_days.weekdays) / 7
    for stay in course.stays:
        if stay.renews_phase:
            at, days = stay.aircraft, slice(since[stay.aircraft], stay.first)
            at_home = max(1, stay.first - since[at] - course.away[days, at].sum())
            to_fly = hours[at] - course.mission_hours[days, at].sum()
            shares[days, at], is_free[days, at] = to_fly / (at_home * flying_share), False
            hours[at], since[at] = course.interval[at], stay.first + (stay.days or 0)
    for squadron, runs in enumerate(flying):
        own, usual = course.squadron == squadron, runs.usual[runs.today :]
        usual = np.where(usual > 0, usual, runs.usual[: course.periods[0].days].max())
        rest = (usual - shares[:, own].sum(axis=1)) / np.maximum(1, is_free[:, own].sum(axis=1))
        least = usual[:, None] / own.sum() / 20
        shares[:, own] = np.maximum(least, np.where(is_free[:, own], rest[:, None], shares[:, own]))
    return shares.astype(np.float32)
