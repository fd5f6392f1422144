"""The wing on one day, beside the plan that it holds."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date
from typing import Self

from planner.calendar.periods import Period
from planner.calendar.workdays import Workdays, day_text
from planner.days.schedule_outline import ScheduleOutline
from planner.days.tours import Tour
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.entries import Downtime, MissionOrder, Pinning
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import OWN_STATION, PHASE, Check
from planner.snapshot.visits import bank
from planner.units import Seconds


@dataclass(frozen=True, slots=True)
class WingView:
    day: date
    period: Period
    aircraft: Mapping[str, AircraftState]
    # By squadron, in the wing's order.
    checks: Mapping[str, Check]
    # These four are for the present period.
    flown_by_tail: Mapping[str, Seconds]
    flown_by_squadron: Mapping[str, Seconds]
    required: Mapping[str, Seconds]
    # By station, where the wing's own has no name.
    station_docks: Mapping[str, int]
    downtimes: tuple[Downtime, ...]
    pins: tuple[Pinning, ...]
    flying_days: Workdays
    # It may have been made on another day.
    version: PlanVersion | None
    programme: Programme
    # By squadron and period, as far ahead as they are known.
    requirements: Mapping[tuple[str, Period], Seconds]
    # By tail: the hours that it can fly before any limit that a plan keeps to.
    banks: Mapping[str, Seconds]
    # By name: those that are not over.
    missions: Mapping[str, MissionOrder]
    # The daily schedule in force, which only a live view has.
    schedule: ScheduleOutline | None = None

    @classmethod
    def live(cls, state: WingState, rules: WingRules, version: PlanVersion | None) -> Self:
        names = list(state.squadrons)
        return cls(
            day=state.day,
            period=state.period,
            aircraft=state.aircraft,
            checks={name: rules.check_of(name) for name in names},
            flown_by_tail=state.flown_by_tail,
            flown_by_squadron=state.flown_by_squadron,
            required={name: state.asked(name) for name in names},
            station_docks={
                name: state.docks_open(state.period, rules, name)
                for name in (OWN_STATION, *rules.programme.stations)
            },
            banks={t: bank(a, rules.programme, state.day) for t, a in state.aircraft.items()},
            downtimes=state.downtimes,
            pins=state.pins,
            flying_days=rules.flying_days,
            programme=rules.programme,
            requirements=state.requirements,
            missions=state.missions,
            version=version,
        )

    @classmethod
    def as_planned(cls, version: PlanVersion) -> Self:
        """The wing as it stood when the plan was made."""
        basis = version.basis
        return cls(
            day=basis.day,
            period=basis.period,
            aircraft=basis.aircraft,
            checks={
                each.name: replace(each.check, clears=basis.phase_clears.get(each.name, ()))
                for each in version.instance.squadrons
            },
            flown_by_tail=basis.flown,
            flown_by_squadron=basis.flown_by_squadron,
            required={r.squadron: r.duration for r in basis.requirements if r.day in basis.period},
            station_docks={s: basis.docks_open(1, version.instance, s) for s in basis.stations},
            banks={t: bank(a, basis.programme, basis.day) for t, a in basis.aircraft.items()},
            downtimes=basis.downtimes,
            pins=basis.pins,
            flying_days=basis.flying_days,
            programme=basis.programme,
            missions=basis.missions,
            requirements={
                (each.squadron, Period(each.day, basis.period.length)): each.duration
                for each in basis.requirements
            },
            version=version,
        )

    @property
    def docks(self) -> int:
        """Those of the wing's own station."""
        return self.station_docks[OWN_STATION]

    def station_holding(self, aircraft: AircraftState) -> str | None:
        """The station that an aircraft is in, or is grounded for."""
        if not (aircraft.away or aircraft.in_phase_check):
            return None
        return self.programme.station_for(aircraft.away or PHASE, aircraft.squadron)

    @property
    def ahead(self) -> dict[int, Period]:
        """The plan's periods that are not over, by their numbers in it."""
        if self.version is None:
            return {}
        numbers = range(1, self.version.instance.periods + 1)
        periods = zip(numbers, map(self.version.period, numbers), strict=True)
        return {number: period for number, period in periods if period >= self.period}

    @property
    def tours(self) -> list[Tour]:
        """The plan's that are not over, nor of a mission that has since been called off."""
        planned = self.version.tours if self.version else ()
        return [
            tour
            for tour in planned
            if (tour.end or date.max) >= self.day and tour.tail in self.aircraft
            if tour.mission in self.missions and self.missions[tour.mission].aircraft
        ]

    def tours_of(self, tail: str) -> list[Tour]:
        return [tour for tour in self.tours if tour.tail == tail]

    def when(self, period: Period) -> str:
        """Such as "May" or "W19", with its year only where it could be either of two."""
        near = 0 <= (period.start - self.period.start).days < 360
        return period.short if near else period.name

    def day_text(self, day: date) -> str:
        """Such as "4 May", with its year only where it could be either of two."""
        return day_text(day, self.day)

    def names(self, squadron: str | None) -> list[str]:
        """The name of one squadron or, for None, the names of all."""
        return [name for name in self.checks if squadron in (None, name)]

    def members(self, squadron: str | None) -> list[AircraftState]:
        return [each for each in self.aircraft.values() if squadron in (None, each.squadron)]

    def is_down(self, aircraft: AircraftState, day: date | None = None) -> bool:
        """Whether an aircraft is down today, or on `day`."""
        own = (each for each in self.downtimes if each.tail == aircraft.tail)
        return any(d.day <= (day or self.day) <= (d.last_day or date.max) for d in own)

    def in_date(self, aircraft: AircraftState) -> bool:
        """Whether it has hours, is in no station, and is past no date that a plan keeps to."""
        return self.banks[aircraft.tail] > 0
