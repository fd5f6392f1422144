"""Simulates the station day by day, to give each check its dock and its dates."""

import math
from collections.abc import Iterable
from datetime import date

from planner.days.basis import Basis
from planner.days.jobs import HangarJob, itineraries
from planner.days.stay import Stay
from planner.model.instance import Instance
from planner.model.plan import Plan
from planner.units import SECONDS_PER_TENTH

# A day's share of a period's hours is no whole number of tenths.
_ROUNDING = 1e-6


def lay_out(
    basis: Basis, instance: Instance, plan: Plan, earlier: Iterable[Stay] = ()
) -> tuple[Stay, ...]:
    """The plan's stays, by first day. Each keeps its dock from `earlier` where that is free.

    One that finds no dock by the first working day past the horizon is left out.
    """
    by_tail = itineraries(basis, instance, plan, {stay.key: stay for stay in earlier})
    jobs = [job for each in by_tail.values() for job in each.jobs]
    hangars = {name: _Hangar(name, basis, instance, jobs) for name in basis.stations}
    for each in by_tail.values():
        hangars[each.jobs[0].station].waiting.append(each.jobs[0])

    def move_on(ended: Iterable[HangarJob]) -> None:
        for job in ended:
            if following := by_tail[job.tail].after(job, basis):
                hangars[following.station].waiting.append(following)

    for period in range(1, instance.periods + 1):
        span = basis.period + (period - 1)
        whole = basis.working_days.among(span.days_from(span.start))
        days_left = sum(day >= basis.day for day in whole)
        for hangar in hangars.values():
            hangar.open_for(period)
        for day in span.days_from(basis.day):
            if day in basis.working_days:
                ended = [
                    j for h in hangars.values() for j in h.work(period, day, len(whole), days_left)
                ]
                move_on(ended)
                days_left -= 1
            move_on([job for hangar in hangars.values() for job in hangar.end_visits(day)])
    past_horizon = instance.periods + 1
    first_day = basis.working_days.first_from((basis.period + instance.periods).start)
    for hangar in hangars.values():
        hangar.open_for(past_horizon)
        hangar.admit(past_horizon, first_day)
    stays = (_stay(job, job.begun) for job in jobs if job.dock and job.begun)
    return tuple(sorted(stays, key=lambda stay: (stay.start, stay.station, stay.dock)))


def _stay(job: HangarJob, start: date) -> Stay:
    days = start, job.end, job.due, job.pinned_for
    return Stay(job.tail, job.number, job.dock, *days, job.name, job.station)


class _Hangar:
    """One station."""

    def __init__(self, name: str, basis: Basis, instance: Instance, jobs: list[HangarJob]) -> None:
        self.name, self.basis, self.instance = name, basis, instance
        self.jobs = [job for job in jobs if job.station == name]
        # The docks that the plan may fill at the end of each period.
        others = {station.name: station.docks for station in instance.stations}
        self.planned_docks = others.get(name, instance.docks)
        # The jobs that are their aircraft's next, and those in the docks.
        self.waiting: list[HangarJob] = []
        self.docked: list[HangarJob] = []
        # How many docks are open in this period, and those that it has used.
        self.open, self.used = 0, set[int]()

    def open_for(self, period: int) -> None:
        self.open = self.basis.docks_open(period, self.instance, self.name)
        self.used = {job.dock for job in self.docked}
        if period == 1:
            # Those in the docks already are there on a day off too.
            begun = _in_line(job for job in self.waiting if job.begun)
            self._give_docks(self._there_now(begun))

    def _there_now(self, begun: list[HangarJob]) -> list[HangarJob]:
        """An aircraft that is away on record is there, however few docks the station has."""
        fleet = self.basis.aircraft
        away = [job for job in begun if job.visit and not fleet[job.tail].is_presumed_away]
        others = [job for job in begun if job not in away]
        return [*away, *others[: max(0, self.open - len(away))]]

    def work(self, period: int, day: date, days_in_all: int, days_left: int) -> list[HangarJob]:
        """Live through a working day, and return the phase checks that end on it."""
        self.admit(period, day)
        hours = self.basis.figures(self.name)[period - 1].duration / SECONDS_PER_TENTH
        self._work(period, hours / days_in_all, days_in_all, days_left)
        return self._release(period, day, is_last=days_left == 1)

    def end_visits(self, day: date) -> list[HangarJob]:
        """A visit takes its days, whether or not the last is a working day."""
        ended = [job for job in self.docked if (job.last_day(self.basis.day) or date.max) <= day]
        return self._let_go(ended, day)

    def admit(self, period: int, day: date) -> None:
        if len(self.docked) >= self.open:
            return
        admitted: list[HangarJob] = []
        for job in _in_line(job for job in self.waiting if max(job.ready, job.home_from) <= day):
            if self._has_room(job, period, day, admitted):
                job.begun = day
                admitted.append(job)
        self._give_docks(admitted)

    def _has_room(self, job: HangarJob, period: int, day: date, admitted: list[HangarJob]) -> bool:
        """Whether a job can enter today. An early one may not take a dock promised to another."""
        inside = [*self.docked, *admitted]
        if len(inside) >= self.open:
            return False
        if job.entry < period or job.pinned_for:
            return True
        last_day = (self.basis.period + (period - 1)).last_day
        pinned = sum(day < (other.pinned_for or day) <= last_day for other in self.waiting)
        return len(inside) + pinned < self.open and all(
            self._planned_in(end) + sum(other.entry > end for other in inside)
            < self.planned_docks[end - 1]
            for end in range(period, job.entry)
        )

    def _planned_in(self, end: int) -> int:
        """How many aircraft the plan has in the station at the end of a period."""
        return sum(job.entry <= end < _exit(job) for job in self.jobs)

    def _give_docks(self, admitted: list[HangarJob]) -> None:
        """Assign docks, first to the jobs that had one before. Closed docks stay empty."""
        for job in sorted(admitted, key=lambda job: job.earlier is None):
            docks = self.used if len(self.used) >= self.open else self._all_docks()
            free = docks - {other.dock for other in self.docked} or {max(self.used, default=0) + 1}
            job.dock = job.earlier.dock if job.earlier and job.earlier.dock in free else min(free)
            self.used.add(job.dock)
            self.docked.append(job)
            self.waiting.remove(job)

    def _all_docks(self) -> set[int]:
        """The docks to consider, which need be no more than there are checks."""
        earlier = {job.earlier.dock for job in self.waiting if job.begun and job.earlier}
        most = max(self.open, *self.basis.other_docks.get(self.name, self.basis.open_docks), 0)
        lowest = range(1, min(self.open, len(self.jobs)) + 1)
        return {*lowest, *self.used, *(dock for dock in earlier if dock <= most)}

    def _work(self, period: int, hours: float, days_in_all: int, days_left: int) -> None:
        """Share out a day's work: first what the plan gives each job, then any spare hours."""
        phase_checks = (job for job in self.docked if not job.visit)
        queue = sorted(phase_checks, key=lambda job: (_exit(job), job.entry, job.left))
        pace = {job: (job.check.max_work_per_period or math.inf) / days_in_all for job in queue}

        def give(job: HangarJob, wanted: float) -> None:
            nonlocal hours
            given = max(0, min(wanted, hours, job.left, pace[job]))
            job.done += given
            pace[job] -= given
            hours -= given

        for job in queue:
            # A job with a pace cannot make up later for a day that it has missed.
            if job.check.max_work_per_period:
                give(job, (job.planned[period] - job.done) / days_left)
        for job in queue:
            give(job, job.planned[period] - job.done)
        for job in queue:
            give(job, math.inf)

    def _release(self, period: int, day: date, *, is_last: bool) -> list[HangarJob]:
        def is_held(job: HangarJob) -> bool:
            # An early release would bring the next date before the one that the plan flies to.
            limit = job.check.calendar_periods or math.inf
            is_early = (period, is_last) < (job.exit or 0, True)
            return is_early and period + limit <= self.instance.periods

        done = [job for job in self.docked if not job.visit and job.left <= _ROUNDING]
        return self._let_go([job for job in done if not is_held(job)], day)

    def _let_go(self, jobs: list[HangarJob], day: date) -> list[HangarJob]:
        for job in jobs:
            job.end = day
            self.docked.remove(job)
        return jobs


def _in_line(jobs: Iterable[HangarJob]) -> list[HangarJob]:
    def turn(job: HangarJob) -> tuple[bool, int, date, date, float]:
        promised = job.earlier.start if job.earlier else date.max
        return not job.pinned_for, job.entry, job.due or date.max, promised, _exit(job)

    return sorted(jobs, key=turn)


def _exit(job: HangarJob) -> float:
    return job.exit or math.inf
