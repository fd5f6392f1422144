"""What a live plan is asked: the wing as today begins, and the calendar ahead of it.

A sequence with a value for each period starts with the present one, and holds the whole of it.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import NamedTuple, TypeAlias

from planner.calendar.periods import DAY, Period, months_after
from planner.calendar.workdays import Workdays
from planner.units import Hours, Tenths


@dataclass(frozen=True, slots=True)
class DayCheck:
    """The phase check or a visit, as one squadron has it. They differ only in what ends a stay."""

    name: str
    station: str
    # The checks whose limits it renews, itself first.
    renews: tuple[str, ...]
    # A phase check ends when its work is done. It has these sizes in turn, at this pace a period.
    sizes: tuple[Tenths, ...] = ()
    pace: Tenths | None = None
    # A visit ends after so many calendar days.
    duration_days: int = 0
    # It falls due again after the sooner of these, where it has any.
    interval_days: int | None = None
    interval_months: int | None = None
    # Whether the days by which it ends late come off the next interval.
    counts_from_due: bool = False
    # It may begin with up to these hours left, or with any from so many periods before its last.
    early_hours: Tenths = 0
    early_periods: int = 0
    # Whether a limit in months runs through the last day of its month.
    month_end: bool = False

    def next_due(self, ended: date, was_due: date | None) -> date | None:
        """The first day on which an aircraft must not fly, after a stay that ended on this day."""
        since = ended
        if was_due and self.counts_from_due:
            since = min(ended, was_due - DAY if self.month_end else was_due)
        dates = [since + self.interval_days * DAY] if self.interval_days else []
        if self.interval_months:
            dates.append(months_after(since, self.interval_months, month_end=self.month_end))
        return min(dates, default=None)


class DayLimit(NamedTuple):
    """What one aircraft has left until a check. None is no limit of that kind."""

    hours: Tenths | None
    due: date | None
    # The hours that the check gives it each time.
    interval: Tenths | None


class UnderWay(NamedTuple):
    """The stay that an aircraft is in as the plan begins."""

    check: str
    since: date


@dataclass(frozen=True, slots=True)
class TourSpan:
    """An aircraft on a mission, from `first` through `last`."""

    tail: str
    mission: str
    first: date
    last: date


@dataclass(frozen=True, slots=True)
class DayAircraft:
    """This is one aircraft as today begins."""

    tail: str
    # By name: the phase check, and each visit that applies to it.
    limits: Mapping[str, DayLimit]
    # The most that it ever flies again.
    life: Tenths | None = None
    # Which size of phase check it is in or comes to next, from 1.
    phase: int = 1
    # Above zero while it is in its phase check or grounded for it: the work that is left.
    work: Tenths = 0
    under_way: UnderWay | None = None
    # In the present period, before today.
    flown: Tenths = 0
    # The first and last day of each downtime.
    down: tuple[tuple[date, date], ...] = ()
    # The tour that it is on record as serving, which it keeps to for as long as it can fly it.
    tour: TourSpan | None = None


@dataclass(frozen=True, slots=True)
class DaySquadron:
    """This is one squadron, with what it must fly and the checks of its type."""

    name: str
    required_hours: tuple[Hours, ...]
    aircraft: tuple[DayAircraft, ...]
    # The phase check, and then every visit of the wing.
    checks: tuple[DayCheck, ...]
    # At home in the present period, before today.
    flown_hours: Hours = 0
    # Its most in a day. With none, that is `catch_up` usual days.
    hours_per_day: Tenths | None = None
    # The part of the present period's requirement that is asked, if its record began within it.
    first_share: float = 1


@dataclass(frozen=True, slots=True)
class DayStation:
    """This is one station, with its docks and its hours."""

    name: str
    # Those open in each period, and in the one after the last.
    docks: tuple[int, ...]
    # Empty if it does no phase checks.
    hours: tuple[Tenths, ...] = ()


@dataclass(frozen=True, slots=True)
class DayMission:
    """This is a mission that wants so many aircraft on each day from `first` through `last`."""

    name: str
    first: date
    last: date
    aircraft: int
    # What each of its aircraft flies in a whole period, evenly over the calendar days.
    hours: Tenths
    least_periods: int
    # The aircraft that suit it.
    tails: frozenset[str]


@dataclass(frozen=True, slots=True)
class DayReserve:
    """The least hours that some aircraft hold together as each period ends."""

    name: str
    hours: Tenths
    tails: frozenset[str]


class StayPin(NamedTuple):
    """An aircraft's next stay for a check begins on this day."""

    tail: str
    check: str
    day: date


class HoursPin(NamedTuple):
    """An aircraft flies exactly these hours in what is left of a period, counted from 1."""

    tail: str
    period: int
    hours: Tenths


DayPin: TypeAlias = StayPin | HoursPin | TourSpan


@dataclass(frozen=True, slots=True)
class HeldPlan:
    """What is still to come of the plan that the squadrons hold."""

    # By tail and check: the first days of the stays that have not begun.
    stays: Mapping[tuple[str, str], tuple[date, ...]] = field(default_factory=dict)
    tours: tuple[TourSpan, ...] = ()
    # By tail and period.
    hours: Mapping[str, tuple[Tenths, ...]] = field(default_factory=dict)
    # It says nothing of the days after this.
    last_day: date = date.min
    # A stay or a tour that begins by this day moves only if it must, or to fly more.
    fixed_through: date = date.min
    # The share of the objective that any other move must gain.
    min_gain: float = 0.01


@dataclass(frozen=True, slots=True)
class DayProblem:
    """This is all that a live plan is made from. Its settings are those of `planner.toml`."""

    today: date
    first_period: Period
    periods: int
    working_days: Workdays
    flying_days: Workdays
    squadrons: tuple[DaySquadron, ...]
    # The wing's own comes first.
    stations: tuple[DayStation, ...]
    # The wing's phase interval, half of which an available aircraft adds to the objective.
    interval_hours: Tenths
    max_flight_hours: Tenths
    max_hours_per_day: Tenths
    min_flight_hours: Tenths
    min_residual_hours: Tenths
    # Any stay may begin with so many hours left.
    write_off_hours: Tenths
    catch_up: float
    tolerance: tuple[float, float]
    weights: tuple[float, float, float, float]
    evenness_budget: float
    missions: tuple[DayMission, ...] = ()
    reserves: tuple[DayReserve, ...] = ()
    # What a whole period of waiting past a date, in no dock, adds to the shortfall.
    overdue_hours: Tenths = 0
    pins: tuple[DayPin, ...] = ()
    published: HeldPlan | None = None

    @property
    def aircraft(self) -> list[DayAircraft]:
        """Every aircraft of the wing, squadron by squadron."""
        return [aircraft for squadron in self.squadrons for aircraft in squadron.aircraft]

    @property
    def last_day(self) -> date:
        """The last day that the plan covers."""
        return self.period(self.periods).last_day

    def period(self, number: int) -> Period:
        """The month or week that the plan calls period `number`, counted from 1."""
        return self.first_period + (number - 1)

    def period_name(self, number: int) -> str:
        """Name the plan's period with this number, such as "May 2026"."""
        return self.period(number).name
