"""The wing on one day, from the record first and a plan second.

Every page, file and route draws its stays, its hours and who is fit to fly from here.
"""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import date
from functools import cached_property
from typing import Self

from planner.calendar.periods import Period
from planner.calendar.workdays import Workdays, day_text
from planner.days.hours_now import AircraftFacts, HoursNow, hours_now
from planner.days.presumed import as_presumed
from planner.days.schedule_outline import ScheduleOutline
from planner.days.stays_now import StayNow, wing_stays
from planner.days.tours import Tour
from planner.days.versions import PlanVersion
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import NamedCheck, Programme
from planner.ledger.entries import Downtime, MissionOrder, Pinning
from planner.ledger.late_start import LateStart
from planner.ledger.left import Left, overdue_checks
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import OWN_STATION, PHASE, Check
from planner.model.plan import AircraftPlan
from planner.snapshot.visits import bank
from planner.units import Seconds, Tenths


@dataclass(frozen=True)
class WingView:
    """The wing's record on one day, and what is left of a plan beside that."""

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
    # By first day: the stays that are under way, and those that the plan has still to come.
    stays: tuple[StayNow, ...]
    # By squadron, where its record begins within the present period.
    late_starts: Mapping[str, LateStart]
    # By tail: the last day out that is assumed for one that is down until further notice.
    usual_repairs: Mapping[str, date]
    # The daily schedule in force, which only a live view has.
    schedule: ScheduleOutline | None = None

    @classmethod
    def live(
        cls,
        state: WingState,
        rules: WingRules,
        version: PlanVersion | None,
        schedule: ScheduleOutline | None = None,
    ) -> Self:
        """The wing as its record has it, beside a plan."""
        names, stations = list(state.squadrons), (OWN_STATION, *rules.programme.stations)
        docks = {name: state.docks_open(state.period, rules, name) for name in stations}
        return cls(
            day=state.day,
            period=state.period,
            aircraft=state.aircraft,
            checks={name: rules.check_of(name) for name in names},
            flown_by_tail=state.flown_by_tail,
            flown_by_squadron=state.flown_by_squadron,
            required={name: state.asked(name) for name in names},
            station_docks=docks,
            banks={t: bank(a, rules.programme, state.day) for t, a in state.aircraft.items()},
            downtimes=state.downtimes,
            pins=state.pins,
            flying_days=rules.flying_days,
            programme=rules.programme,
            requirements=state.requirements,
            missions=state.missions,
            stays=wing_stays(state.aircraft.values(), version, state.day, rules.programme, docks),
            late_starts=state.late_starts,
            usual_repairs=state.usual_repairs,
            schedule=schedule,
            version=version,
        )

    @classmethod
    def as_planned(cls, version: PlanVersion) -> Self:
        """The wing as it stood when the plan was made."""
        basis = version.basis
        write_off = basis.daily_limits.write_off_hours if basis.daily_limits else 0
        fleet = {
            tail: as_presumed(aircraft, version, basis.day, basis.programme, write_off)
            for tail, aircraft in basis.aircraft.items()
        }
        docks = {name: basis.docks_open(1, version.instance, name) for name in basis.stations}
        return cls(
            day=basis.day,
            period=basis.period,
            aircraft=fleet,
            checks={
                each.name: replace(each.check, clears=basis.phase_clears.get(each.name, ()))
                for each in version.instance.squadrons
            },
            flown_by_tail=basis.flown,
            flown_by_squadron=basis.flown_by_squadron,
            required={s.name: basis.asked(s.name)[0] for s in version.instance.squadrons},
            station_docks=docks,
            stays=wing_stays(fleet.values(), version, basis.day, basis.programme, docks),
            banks={t: bank(a, basis.programme, basis.day) for t, a in fleet.items()},
            downtimes=basis.downtimes,
            pins=basis.pins,
            flying_days=basis.flying_days,
            programme=basis.programme,
            missions=basis.missions,
            late_starts=basis.late_starts,
            usual_repairs={d.tail: d.last_day for d in basis.usual_repairs if d.last_day},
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

    @cached_property
    def ahead(self) -> dict[int, Period]:
        """The plan's periods that are not over, by their numbers in it."""
        if self.version is None:
            return {}
        numbers = range(1, self.version.instance.periods + 1)
        periods = zip(numbers, map(self.version.period, numbers), strict=True)
        return {number: period for number, period in periods if period >= self.period}

    @cached_property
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

    @cached_property
    def _stays_by_tail(self) -> dict[str, list[StayNow]]:
        by_tail = defaultdict(list)
        for stay in sorted(self.stays, key=lambda stay: not stay.has_begun):
            by_tail[stay.tail].append(stay)
        return dict(by_tail)

    def stays_of(self, tail: str) -> Sequence[StayNow]:
        """An aircraft's stays: any that it is in, and then the rest by first day."""
        return self._stays_by_tail.get(tail, ())

    @cached_property
    def hours(self) -> dict[str, HoursNow]:
        """By tail: what is left of its row of the plan.

        It lacks an aircraft that has joined its squadron since, and all if the plan misses today.
        """
        version, found = self.version, {}
        if version is None or self.period not in self.ahead.values():
            return {}
        for row in version.plan.aircraft:
            if (aircraft := self.aircraft.get(row.tail)) and aircraft.squadron == row.squadron:
                facts = AircraftFacts(
                    aircraft,
                    self.day,
                    self.flown_by_tail.get(row.tail, 0),
                    self.stays_of(row.tail),
                    [each for each in self.downtimes if each.tail == row.tail],
                    self.usual_repairs.get(row.tail),
                    self.checks[row.squadron],
                    self.programme,
                )
                found[row.tail] = hours_now(row, version, facts)
        return found

    @property
    def rows(self) -> list[AircraftPlan]:
        """The plan's rows, with only the hours and the work that are still to do."""
        return [each.row for each in self.hours.values()]

    def hours_of(self, tail: str) -> tuple[Tenths, ...]:
        """What an aircraft has still to fly in each period from this one, if it is planned."""
        own = self.hours.get(tail)
        return own.row.flown[min(self.ahead) - 1 :] if own else ()

    def hours_at_home(self, squadron: str, number: int) -> Tenths:
        """What a squadron has still to fly toward its requirement in a period of the plan."""
        rows = (row for row in self.rows if row.squadron == squadron)
        return sum(row.flown[number - 1] - row.flown_on_missions(number) for row in rows)

    def why_unflown(self, tail: str, period: Period) -> str:
        """One word for a period in which an aircraft has no hours."""
        days = self.flying_days.among(period.days_from(self.day)) or [period.last_day]
        if all(self.is_down(self.aircraft[tail], day) for day in days):
            return "down"
        stay = next((s for s in self.stays_of(tail) if any(map(s.covers, days))), None)
        return "–" if stay is None else "check" if stay.check == PHASE else "away"

    @cached_property
    def overdue(self) -> dict[str, list[tuple[NamedCheck, Left]]]:
        """By tail: the named checks that are past a limit and its tolerance."""
        return {t: overdue_checks(a, self.programme, self.day) for t, a in self.aircraft.items()}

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
        """Whether an aircraft has hours, is in no station, and is overdue for nothing."""
        return self.banks[aircraft.tail] > 0 and not self.overdue[aircraft.tail]

    def is_fit(self, aircraft: AircraftState) -> bool:
        """Whether an aircraft may fly today, which is what counts as available."""
        return self.in_date(aircraft) and not self.is_down(aircraft)
