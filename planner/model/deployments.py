"""Missions and reserves as arrays, and the stays that hold an aircraft on a mission.

Missions and reserves go by their index. `t` counts the periods of the fleet's window from 0.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from planner.model.arrays import AT_HOME, NO_LIMIT, Flags, Ints
from planner.model.instance import Instance, Mission, Reserve
from planner.units import Tenths


@dataclass(frozen=True, slots=True)
class Stays:
    """This says which mission holds each aircraft, at the start of a period or of several."""

    # The mission that it served in the period before, and how many more its least stay asks for.
    mission: Ints
    owed: Ints
    # Whether that stay began before the plan.
    is_inherited: Flags
    # Periods until the first of the mission that it served before the plan.
    resumes_in: Ints

    def __getitem__(self, periods: int | slice) -> "Stays":
        return Stays(*(getattr(self, name)[periods] for name in self.__slots__))

    @classmethod
    def stacked(cls, each: "list[Stays]") -> Self:
        """Join the stays of consecutive periods along a new first axis."""
        return cls(*(np.array([getattr(one, name) for one in each]) for name in cls.__slots__))


@dataclass(frozen=True, slots=True)
class Deployments:
    """These are an instance's missions and reserves, as arrays."""

    # By period and mission: whether it is under way, the tails that it wants, what each flies, and
    # what each that is missing adds to the shortfall.
    is_on: Flags
    wanted: Ints
    hours: Ints
    weight: Ints
    # By mission.
    least_stay: Ints
    # By aircraft and mission.
    suits: Flags
    # By period and aircraft: its own limit on hours, which is -1 while it is down or stays home.
    cap: Ints
    # By aircraft: the mission that it served before the plan, and what is left of that least stay.
    inherited: Ints
    inherited_owed: Ints
    # By period and reserve, and by aircraft and reserve.
    floor: Ints
    holds: Flags
    overdue_weight: Tenths

    @property
    def missions(self) -> range:
        """Return the indexes of the missions."""
        return range(len(self.least_stay))

    @property
    def allowed(self) -> Flags:
        """Flag, by aircraft, mission and period, where it suits, is on and is within its limits."""
        return self.suits[..., None] & self.is_on.T & (self.cap.T[:, None] >= self.hours.T)

    @property
    def most_hours(self) -> Ints:
        """Return, by period and aircraft, the most that any mission could fly it."""
        hours: Ints = (self.allowed * self.hours.T).max(axis=1, initial=0).T
        return hours

    @property
    def unavoidable(self) -> Tenths:
        """Return the shortfall of missions that want more tails than are allowed to serve them."""
        missing = np.maximum(0, self.wanted - self.allowed.sum(axis=0).T)
        return int((missing * self.weight).sum())

    def window(self, first: int, stop: int) -> Self:
        """Cut out the periods from `first` up to `stop`."""
        by_period = "is_on", "wanted", "hours", "weight", "cap", "floor"
        return replace(self, **{name: getattr(self, name)[first:stop] for name in by_period})

    def can_serve(self, t: int | slice, mission: Ints, bank: Ints) -> Flags:
        """Flag the aircraft that can serve their given mission with this bank, in period(s) `t`."""
        hours = _of_mission(self.hours[t], mission)
        is_on = _of_mission(self.is_on[t], mission) > 0
        suits = np.pad(self.suits, ((0, 0), (0, 1)))[np.arange(len(self.suits)), mission]
        able: Flags = is_on & suits & (hours <= self.cap[t]) & (np.maximum(1, hours) <= bank)
        return able

    def hours_of(self, t: int | slice, mission: Ints) -> Ints:
        """Return what each aircraft flies on its given mission in period(s) `t`: zero at home."""
        return _of_mission(self.hours[t], mission)

    def bound_to(self, t: int | slice, stays: Stays, bank: Ints) -> tuple[Ints, Ints]:
        """Return the mission that each must stay on, and the one it must resume, or AT_HOME.

        A stay that began before the plan holds only for as long as the aircraft can fly it.
        """
        able = np.minimum(bank, self.cap[t])
        inherited = np.broadcast_to(self.inherited, bank.shape)
        holds = ~stays.is_inherited | self.can_serve(t, stays.mission, able)
        resumes = (stays.resumes_in == 0) & self.can_serve(t, inherited, able)
        return (
            np.where((stays.owed > 0) & holds, stays.mission, AT_HOME),
            np.where((self.inherited_owed > 0) & resumes, self.inherited, AT_HOME),
        )

    def advance(self, stays: Stays, mission: Ints) -> Stays:
        """Return the stays after a period in which each aircraft served its given mission."""
        resumes = (stays.resumes_in == 0) & (mission == self.inherited)
        goes_on = mission == stays.mission
        new = np.where(resumes, self.inherited_owed, np.append(self.least_stay, 0)[mission])
        return Stays(
            mission=mission,
            owed=np.maximum(0, np.where(goes_on, stays.owed, new) - 1),
            is_inherited=np.where(goes_on, stays.is_inherited, resumes),
            resumes_in=stays.resumes_in - 1,
        )

    def serving(self, missions: Ints) -> Ints:
        """Count the tails by period and mission, from each aircraft's mission by period."""
        counts = np.zeros(self.wanted.shape, np.int64)
        t, aircraft = np.nonzero(missions != AT_HOME)
        np.add.at(counts, (t, missions[t, aircraft]), 1)
        return counts

    @classmethod
    def of(cls, instance: Instance) -> Self:
        """Turn an instance's missions and reserves into arrays."""
        missions, aircraft = instance.missions, instance.aircraft
        is_on = np.zeros((instance.periods, len(missions)), bool)
        hours, weight = np.zeros((2, *is_on.shape), np.int64)
        for index, mission in enumerate(missions):
            is_on[mission.first - 1 : mission.last, index] = True
            hours[:, index] = mission.hours
            for period, part in mission.period_hours.items():
                hours[period - 1, index] = part
            given = mission.weight_hours
            weight[:, index] = hours[:, index] if given is None else given
        cap = np.full((instance.periods + 1, len(aircraft)), NO_LIMIT)
        for index, one in enumerate(aircraft):
            barred = dict.fromkeys(one.down | one.stays_home, -1)
            for period, limit in {**one.hour_limits, **barred}.items():
                cap[period - 1, index] = limit
        inherited = _inherited(instance)
        least_stay = np.array([mission.least_periods for mission in missions], np.int64)
        served = np.array([one.mission.periods if one.mission else 0 for one in aircraft])
        floor = np.array([reserve.hours for reserve in instance.reserves], np.int64)
        return cls(
            is_on=is_on,
            wanted=is_on * np.array([mission.aircraft for mission in missions], np.int64),
            hours=hours,
            weight=weight,
            least_stay=least_stay,
            suits=_suits(instance, missions),
            cap=cap[:-1],
            inherited=inherited,
            inherited_owed=np.maximum(0, np.append(least_stay, 0)[inherited] - served),
            floor=floor.reshape(-1, instance.periods).T,
            holds=_suits(instance, instance.reserves),
            overdue_weight=instance.overdue_hours,
        )


def first_stays(instance: Instance) -> Stays:
    """Return the stays as an instance's first period begins."""
    inherited = _inherited(instance)
    first = np.array([*(mission.first for mission in instance.missions), 0])
    nobody = np.zeros_like(inherited)
    return Stays(nobody + AT_HOME, nobody, nobody > 0, resumes_in=first[inherited] - 1)


def _inherited(instance: Instance) -> Ints:
    """Return the mission that each aircraft served before the plan, or AT_HOME."""
    index = {mission.name: number for number, mission in enumerate(instance.missions)}
    served = (one.mission for one in instance.aircraft)
    return np.array([index[each.name] if each and each.periods else AT_HOME for each in served])


def _suits(instance: Instance, demands: Sequence[Mission | Reserve]) -> Flags:
    """Flag, by aircraft and mission or reserve, whether the aircraft suits it."""
    rows = [
        [squadron.suits(aircraft, demand) for demand in demands]
        for squadron in instance.squadrons
        for aircraft in squadron.aircraft
    ]
    return np.array(rows, bool).reshape(len(rows), len(demands))


def _of_mission(by_mission: Ints | Flags, mission: Ints) -> Ints:
    """Look up each aircraft's mission along the last axis. AT_HOME gives zero."""
    at_home = np.zeros((*by_mission.shape[:-1], 1), np.int64)
    return np.take_along_axis(np.concatenate([by_mission, at_home], axis=-1), mission, axis=-1)
