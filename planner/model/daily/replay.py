"""A wing living through a plan, one day after another.

The methods move it to make a plan, and the judge moves it again to check one. It obeys whatever it
is told: rules.py says what is allowed.
"""

import copy
from collections.abc import Callable
from typing import NamedTuple, Self

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, Flags, Ints
from planner.model.daily.fleet import PHASE_CHECK, DayFleet
from planner.model.daily.hangar import DockTime, Hangars


class DayStay(NamedTuple):
    """One aircraft's time in a dock for one check."""

    aircraft: int
    check: int
    time: DockTime
    # What it had left as it went in: hours to this check, and the first day of any that it renews.
    hours_left: int
    due: int
    was_under_way: bool = False


class DayPlan(NamedTuple):
    """A plan's decisions. All else follows from a replay of them."""

    # The day, the aircraft and the check of each stay that it begins, in the order of booking.
    starts: tuple[tuple[int, int, int], ...]
    # By day and aircraft: its hours at home or on a mission, and that mission or AT_HOME.
    flown: Ints
    serves: Ints


class DayReplay:
    """This is the wing on one day of a plan, with a record of the days before it."""

    def __init__(self, fleet: DayFleet, overrun: Callable[[int], float] = lambda _: 1) -> None:
        """`overrun` gives the n-th phase check's true work, as a multiple of its estimate."""
        self.fleet, self.day, self.hangars, self._overrun = fleet, 0, Hangars(fleet), overrun
        # By aircraft and check: hours left, the day that it is due, and how many have begun.
        self.hours, self.due = fleet.first_hours.copy(), fleet.first_due.copy()
        self.begun: Ints = np.zeros_like(self.hours)
        # By aircraft.
        self.life = fleet.life.copy()
        self.in_dock: Flags = np.zeros(fleet.size, bool)
        self.flown_in_period: Ints = np.zeros(fleet.size, np.int64)
        self.serving: Ints = np.full(fleet.size, AT_HOME)
        self.least_stay_end: Ints = np.full(fleet.size, -1)
        # What has happened, by day and aircraft. The last three are as the day's flying begins.
        shape = fleet.days + 1, fleet.size
        self.flown: Ints = np.zeros((fleet.days, fleet.size), np.int64)
        self.serves: Ints = np.full(self.flown.shape, AT_HOME)
        self.banks: Ints = np.zeros(shape, np.int64)
        self.docked: Flags = np.zeros(shape, bool)
        self.past_due: Flags = np.zeros(shape, bool)
        # By period: each aircraft's bank and its hours to the phase check, as that period ends.
        self.last_banks: Ints = np.zeros((fleet.problem.periods, fleet.size), np.int64)
        self.last_hours: Ints = np.zeros_like(self.last_banks)
        self.stays: list[DayStay] = []
        self._ending: dict[int, tuple[DayStay, ...]] = {}
        # By day, aircraft and check: the dock time that is kept for a pinned stay.
        self.kept: dict[tuple[int, int, int], DockTime] = {}
        self._resume_stays_and_tours()
        self._keep_docks_for_pins()
        self._begin_day()

    def copy(self) -> Self:
        """Return a replay on the same day, which can go on differently."""
        other = copy.copy(self)
        for name, value in vars(self).items():
            if isinstance(value, np.ndarray | list | dict | Hangars):
                setattr(other, name, value.copy())
        return other

    @property
    def plan(self) -> DayPlan:
        """The decisions that have brought the wing to this day."""
        begun = (stay for stay in self.stays if not stay.was_under_way)
        starts = tuple((stay.time.first, stay.aircraft, stay.check) for stay in begun)
        return DayPlan(starts, self.flown, self.serves)

    @property
    def bank(self) -> Ints:
        """By aircraft: the hours that it can fly before any limit. In a dock it has none."""
        bank: Ints = self.banks[self.day]
        return bank

    def at_a_limit(self) -> list[int]:
        """The aircraft that are in no dock, and can fly again only after a check."""
        spent = self.fleet.spent
        stopped = (self.bank <= spent) & ~self.in_dock & (self.life > spent)
        aircraft: list[int] = stopped.nonzero()[0].tolist()
        return aircraft

    def checks_needed(self, aircraft: int, by_day: int | None = None) -> list[int]:
        """The checks whose limits it has reached, but none that another of those renews."""
        day = self.day if by_day is None else by_day
        is_reached = (self.hours[aircraft] <= self.fleet.spent) | (self.due[aircraft] <= day)
        renewals = self.fleet.renews[aircraft, is_reached].sum(axis=0)
        checks: list[int] = (is_reached & (renewals == 1)).nonzero()[0].tolist()
        return checks

    def pinned_day(self, aircraft: int, check: int) -> int | None:
        """The day that is pinned for its next stay. No pin is for a check it is grounded for."""
        days = self.fleet.pinned_days.get((aircraft, check), ())
        is_grounded = self.fleet.aircraft[aircraft].work and not self.hours[aircraft, check]
        if check == PHASE_CHECK and is_grounded and not self.begun[aircraft, check]:
            return None
        return next((day for day in days if day >= self.day), None)

    def dock_time(self, aircraft: int, check: int) -> DockTime:
        """What a stay that began today would take."""
        size: float = self.fleet.check(aircraft, check).duration_days
        if check == PHASE_CHECK:
            turn = sum(stay.check == PHASE_CHECK for stay in self.stays)
            size = self.fleet.work_of(aircraft, self.begun[aircraft, check]) * self._overrun(turn)
        return self.hangars.time_for(aircraft, check, self.day, size)

    def start(self, aircraft: int, check: int) -> None:
        """Send an aircraft into a dock today."""
        self._dock(aircraft, check, self.dock_time(aircraft, check), was_under_way=False)
        self.banks[self.day, aircraft], self.docked[self.day, aircraft] = 0, True

    def end_day(self, flown: Ints, serves: Ints) -> None:
        """Fly these hours, release the aircraft whose stays end, and go on to the next day."""
        fleet, day = self.fleet, self.day
        self.flown[day], self.serves[day] = flown, serves
        self.hours -= flown[:, None]
        self.life -= flown
        self.flown_in_period += flown * (serves == AT_HOME)
        for aircraft in (serves != self.serving).nonzero()[0].tolist():
            mission = self.serving[aircraft] = serves[aircraft]
            is_out = mission != AT_HOME
            self.least_stay_end[aircraft] = fleet.least_stay_end(mission, day) if is_out else -1
        for stay in self._ending.pop(day, ()):
            self._release(stay)
        self.day += 1
        self._begin_day()
        period = fleet.horizon.period_of[day]
        if self.day == fleet.horizon.edges[period + 1]:
            self.last_banks[period] = self.bank
            self.last_hours[period] = self.hours[:, PHASE_CHECK] * ~self.in_dock
            self.flown_in_period[:] = 0

    def _begin_day(self) -> None:
        """Note where each aircraft stands, and free the docks that were kept for today's pins."""
        day = self.day
        self.docked[day], self.past_due[day] = self.in_dock, self.due.min(axis=1) <= day
        hours = np.minimum(self.hours.min(axis=1), self.life)
        self.banks[day] = hours * ~(self.in_dock | self.past_due[day])
        for place in [place for place in self.kept if place[0] == day]:
            self.hangars.cancel(self.kept.pop(place).without_work)

    def _dock(self, aircraft: int, check: int, time: DockTime, *, was_under_way: bool) -> None:
        """Put an aircraft into a dock for this time, and note when it will come out."""
        due = int(self.due[aircraft, self.fleet.renews[aircraft, check]].min(initial=NO_LIMIT))
        stay = DayStay(aircraft, check, time, int(self.hours[aircraft, check]), due, was_under_way)
        self.hangars.book(time)
        self.stays.append(stay)
        self._ending[time.last] = (*self._ending.get(time.last, ()), stay)
        self.in_dock[aircraft] = True
        self.begun[aircraft, check] += 1

    def _release(self, stay: DayStay) -> None:
        """Take an aircraft out of its dock, and renew every limit that its check renews."""
        fleet, aircraft = self.fleet, stay.aircraft
        self.in_dock[aircraft] = False
        for check in fleet.renews[aircraft, stay.check].nonzero()[0].tolist():
            place = aircraft, check
            self.hours[place] = fleet.interval[place]
            self.due[place] = fleet.next_due(aircraft, check, self.day, int(self.due[place]))

    def _resume_stays_and_tours(self) -> None:
        """A phase check that finds no dock open today waits like any other. A visit goes on."""
        fleet = self.fleet
        inside = [(a.under_way, a.work, i) for i, a in enumerate(fleet.aircraft) if a.under_way]
        for (name, since), _, aircraft in sorted(inside, key=lambda row: (row[1], row[0].since)):
            check = fleet.check_names.index(name)
            if check != PHASE_CHECK:
                left = fleet.check(aircraft, check).duration_days + fleet.horizon.number(since)
                time = self.hangars.time_for(aircraft, check, 0, max(1, left))
                self._dock(aircraft, check, time, was_under_way=True)
            elif self.hangars.free_docks[fleet.station[aircraft, check], 0] > 0:
                self._dock(aircraft, check, self.dock_time(aircraft, check), was_under_way=True)
        for aircraft, each in enumerate(fleet.aircraft):
            if each.tour and (mission := fleet.mission_index.get(each.tour.mission)) is not None:
                began = fleet.horizon.number(each.tour.first)
                self.serving[aircraft] = mission
                self.least_stay_end[aircraft] = fleet.least_stay_end(mission, began)

    def _keep_docks_for_pins(self) -> None:
        """Keep a dock for each pinned stay. Its work takes its turn, like any other's."""
        fleet, with_work = self.fleet, self.hangars.copy()
        for (aircraft, check), days in fleet.pinned_days.items():
            before = bool(fleet.aircraft[aircraft].work)
            for turn, day in enumerate(days, before):
                size = fleet.check(aircraft, check).duration_days or fleet.work_of(aircraft, turn)
                if with_work.has_room(time := with_work.time_for(aircraft, check, day, size)):
                    with_work.book(time)
                    self.hangars.book(time.without_work)
                    self.kept[day, aircraft, check] = time
