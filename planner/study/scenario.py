"""A change to try on a wing: other flying, docks or station hours, a loss, other weights."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import date
from typing import Literal

from planner.errors import InputError
from planner.model.daily.problem import DayAircraft, DayProblem, DaySquadron, DayStation
from planner.model.instance import OWN_STATION, Aircraft, Instance, Mission, Squadron, Station
from planner.model.instance_schema import MAX_STATION_HOURS
from planner.study.problems import Problem
from planner.units import to_hours, to_tenths


@dataclass(frozen=True, slots=True)
class Adjustment:
    """A figure moved by an amount or a percentage, or set to an amount."""

    amount: float
    how: Literal["by", "percent", "to"]

    def __str__(self) -> str:
        if self.how == "to":
            return f"set to {self.amount:g}"
        return f"{self.amount:+g}{'%' if self.how == 'percent' else ''}"

    def of(self, figure: float) -> float:
        if self.how == "to":
            return self.amount
        return figure + (self.amount if self.how == "by" else figure * self.amount / 100)


@dataclass(frozen=True, slots=True)
class Scenario:
    hours: Adjustment | None = None
    docks: Adjustment | None = None
    station_hours: Adjustment | None = None
    # The periods that it holds in, and the squadron whose hours change. None is all.
    periods: range | None = None
    squadron: str | None = None
    # Gone from the fleet or, with `periods`, down in them.
    lost: frozenset[str] = frozenset()
    weights: tuple[float, float, float, float] | None = None
    # Whose docks and hours change. None is every station.
    station: str | None = OWN_STATION

    def applied_to(self, problem: Problem) -> Problem:
        """The changed problem. Raises InputError if a figure would be out of range."""
        changed = (
            self._by_periods(problem) if isinstance(problem, Instance) else self._by_days(problem)
        )
        if not changed.aircraft:
            raise InputError("That would leave the wing with no aircraft.")
        return changed

    def _by_days(self, problem: DayProblem) -> DayProblem:
        return replace(
            problem,
            stations=tuple(self._day_station(problem, each) for each in problem.stations),
            weights=self.weights or problem.weights,
            squadrons=tuple(self._day_squadron(problem, each) for each in problem.squadrons),
            pins=tuple(pin for pin in problem.pins if pin.tail not in self.lost),
        )

    def _day_station(self, problem: DayProblem, station: DayStation) -> DayStation:
        """In the present period a change of hours is to what is left of them."""
        days = problem.working_days.among(problem.first_period.days_from(date.min))
        share = sum(day >= problem.today for day in days) / max(1, len(days))
        left = station.hours and (round(station.hours[0] * share), *station.hours[1:])
        changed = self._station(problem, Station(station.name, station.docks[:-1], left))
        docks, hours = changed.docks, changed.hours
        if hours:
            is_same = hours[0] == left[0] or not share
            hours = station.hours[0] if is_same else round(hours[0] / share), *hours[1:]
        after = station.docks[-1] + (0 if self.periods else docks[-1] - station.docks[-2])
        return DayStation(station.name, (*docks, max(0, after)), hours)

    def _day_squadron(self, problem: DayProblem, squadron: DaySquadron) -> DaySquadron:
        """In the present period a change of hours is to what is left of them."""
        whole, *later = squadron.required_hours
        done = min(whole, squadron.flown_hours)
        left, *later = self._required(problem, squadron.name, [whole - done, *later])

        def with_loss(aircraft: DayAircraft) -> DayAircraft | None:
            if aircraft.tail not in self.lost or not self.periods:
                return None if aircraft.tail in self.lost else aircraft
            first, last = (problem.period(self.periods[end]) for end in (0, -1))
            return replace(aircraft, down=(*aircraft.down, (first.start, last.last_day)))

        fleet = tuple(filter(None, map(with_loss, squadron.aircraft)))
        return replace(squadron, required_hours=(done + left, *later), aircraft=fleet)

    def _by_periods(self, instance: Instance) -> Instance:
        own = self._station(instance, Station(OWN_STATION, instance.docks, instance.station_hours))
        return replace(
            instance,
            docks=own.docks,
            station_hours=own.hours,
            stations=tuple(self._station(instance, each) for each in instance.stations),
            weights=self.weights or instance.weights,
            squadrons=tuple(self._squadron(instance, each) for each in instance.squadrons),
            pins=tuple(pin for pin in instance.pins if pin.tail not in self.lost),
        )

    def _station(self, instance: Problem, station: Station) -> Station:
        if self.station not in (None, station.name):
            return station
        name, hours = station.name or "the station", list(map(to_hours, station.hours))
        whose = f"the docks of {name}" if station.name else "the docks"
        docks = self._adjusted(instance, whose, station.docks, self.docks)
        if hours:
            hours = self._adjusted(instance, f"{name}'s hours", hours, self.station_hours)
        return Station(station.name, tuple(map(round, docks)), tuple(map(to_tenths, hours)))

    def _squadron(self, instance: Instance, squadron: Squadron) -> Squadron:
        return replace(
            squadron,
            required_hours=tuple(self._required(instance, squadron.name, squadron.required_hours)),
            aircraft=tuple(filter(None, map(self._aircraft, squadron.aircraft))),
        )

    def _required(self, problem: Problem, squadron: str, hours: Sequence[float]) -> list[float]:
        by = self.hours if self.squadron in (None, squadron) else None
        return self._adjusted(problem, f"the required hours of {squadron}", hours, by)

    def _aircraft(self, aircraft: Aircraft) -> Aircraft | None:
        if aircraft.tail not in self.lost:
            return aircraft
        return replace(aircraft, down=aircraft.down.union(self.periods)) if self.periods else None

    def _adjusted(
        self, instance: Problem, what: str, figures: Sequence[float], by: Adjustment | None
    ) -> list[float]:
        figures = list(figures)
        for period in (self.periods or range(1, instance.periods + 1)) if by else ():
            assert by
            before, figures[period - 1] = figures[period - 1], by.of(figures[period - 1])
            if not -1e-9 <= figures[period - 1] <= MAX_STATION_HOURS:
                limit = "below zero" if figures[period - 1] < 0 else "past any real figure"
                raise InputError(
                    f"That would take {what} in {instance.period_name(period)} from {before:g} "
                    f"to {figures[period - 1]:g}, which is {limit}."
                )
        return figures


def with_missions(
    instance: Instance, added: Sequence[Mission], dropped: Collection[str]
) -> Instance:
    """The instance with other missions. One that is added takes the place of its namesake."""
    gone = {*dropped, *(mission.name for mission in added)}

    def freed(aircraft: Aircraft) -> Aircraft:
        is_over = aircraft.mission and aircraft.mission.name in dropped
        return replace(aircraft, mission=None) if is_over else aircraft

    return replace(
        instance,
        missions=(*(each for each in instance.missions if each.name not in gone), *added),
        squadrons=tuple(
            replace(s, aircraft=tuple(map(freed, s.aircraft))) for s in instance.squadrons
        ),
        pins=tuple(pin for pin in instance.pins if pin.mission not in gone),
    )
