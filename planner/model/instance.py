"""One planning problem: a wing at the start of period 1, and what lies ahead of it.

Periods count from 1. A sequence with a value per period holds period 1 at index 0.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from planner.units import Hours, Tenths

# The share of the objective that a rolling plan may give up to be flown evenly, unless it says.
EVENNESS_BUDGET = 0.03
# The name of the phase check among visits, and of the wing's own station among others.
PHASE, OWN_STATION = "phase", ""


@dataclass(frozen=True, slots=True)
class Check:
    """This is the phase check of one aircraft type."""

    interval_hours: Tenths
    work_hours: Tenths
    max_work_per_period: Tenths | None = None
    early_hours: Tenths = 0
    calendar_periods: int | None = None
    # The sizes that follow `work_hours`, in turn, before it comes round again.
    later_work_hours: tuple[Tenths, ...] = ()
    # It may enter with any hours left from this many periods before its date.
    early_periods: int = 0
    # The visits that it renews too.
    clears: tuple[str, ...] = ()

    @property
    def sizes(self) -> tuple[Tenths, ...]:
        """Return the work of each phase check in the sequence."""
        return self.work_hours, *self.later_work_hours

    def work_of(self, phase: int) -> Tenths:
        """Return the work of this phase check. Phases count from 1, and go round."""
        return self.sizes[(phase - 1) % len(self.sizes)]


@dataclass(frozen=True, slots=True)
class Station:
    """This is a station other than the wing's own."""

    name: str
    docks: tuple[int, ...]
    # Empty if it does no phase checks.
    hours: tuple[Tenths, ...] = ()


@dataclass(frozen=True, slots=True)
class Visit:
    """A visit is long or one-off work beside the phase check, such as a depot overhaul."""

    name: str
    station: str
    # How long the aircraft is away.
    periods: int
    # With neither of these it is done once.
    interval_hours: Tenths | None = None
    calendar_periods: int | None = None
    # It may start with up to these hours left, or from this many periods before its date.
    early_hours: Tenths = 0
    early_periods: int = 0
    # What it renews too: other visits, or PHASE.
    clears: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class VisitLimit:
    """This is what one aircraft has left until a visit."""

    hours: Tenths | None = None
    due_period: int | None = None
    # Above zero while it is away on this visit.
    periods_left: int = 0


class PlannedVisit(NamedTuple):
    """This says when an aircraft leaves for a visit."""

    name: str
    # It starts at the end of this period.
    period: int


@dataclass(frozen=True, slots=True)
class Mission:
    """A mission wants so many tails in each period from `first` to `last`."""

    name: str
    first: int
    last: int
    aircraft: int
    # What each of its tails flies in a period.
    hours: Tenths
    least_periods: int = 1
    # An aircraft suits it with all of these capabilities, and in one of these squadrons if given.
    needs: tuple[str, ...] = ()
    squadrons: tuple[str, ...] | None = None
    # What a missing tail adds to the shortfall in a period, if not that period's hours.
    weight_hours: Tenths | None = None
    # In place of `hours`, for the periods that it covers only a part of.
    period_hours: Mapping[int, Tenths] = field(default_factory=dict)

    def hours_in(self, period: int) -> Tenths:
        """Return what each of the mission's tails flies in this period."""
        return self.period_hours.get(period, self.hours)

    def weight_in(self, period: int) -> Tenths:
        """Return what each missing tail adds to the shortfall in this period."""
        return self.hours_in(period) if self.weight_hours is None else self.weight_hours


@dataclass(frozen=True, slots=True)
class Reserve:
    """A reserve is the least hours that the aircraft that suit it hold together, by period."""

    name: str
    hours: tuple[Tenths, ...]
    needs: tuple[str, ...] = ()
    squadrons: tuple[str, ...] | None = None


class Served(NamedTuple):
    """This says how long an aircraft has been on a mission before that mission's first period."""

    name: str
    periods: int


@dataclass(frozen=True, slots=True)
class Aircraft:
    """This is one aircraft as period 1 begins. Exactly one of its residuals is above zero."""

    tail: str
    residual_hours: Tenths = 0
    residual_work: Tenths = 0
    hour_limits: Mapping[int, Tenths] = field(default_factory=dict)
    work_limits: Mapping[int, Tenths] = field(default_factory=dict)
    # May hold the period after the last, since availability is measured at its start too.
    down: frozenset[int] = frozenset()
    # 0 is an aircraft that is already past its date.
    due_period: int | None = None
    # In period 1, before the plan starts.
    flown_hours: Tenths = 0
    # Its next phase check or the one that it is in, from 1.
    phase: int = 1
    # The most that it ever flies again.
    life_hours: Tenths | None = None
    # By name: the visits that apply to it.
    visits: Mapping[str, VisitLimit] = field(default_factory=dict)
    capabilities: frozenset[str] = frozenset()
    mission: Served | None = None
    # As `hour_limits`, but they do not bind a mission's hours.
    home_limits: Mapping[int, Tenths] = field(default_factory=dict)
    # The periods in which it may fly, but serves no mission.
    stays_home: frozenset[int] = frozenset()

    def most_at_home(self, period: int, otherwise: Tenths) -> Tenths:
        """Return the least of the aircraft's own limits on this period, and of `otherwise`."""
        limits = self.hour_limits, self.home_limits
        return min(otherwise, *(each.get(period, otherwise) for each in limits))


@dataclass(frozen=True, slots=True)
class Squadron:
    """A squadron has aircraft of one type, and hours that it must fly in each period."""

    name: str
    # Not tenths: rule 1 rounds the requirement only once the band is applied.
    required_hours: tuple[Hours, ...]
    aircraft: tuple[Aircraft, ...]
    check: Check
    # The most that it can fly in the periods named, whatever it must.
    hour_limits: Mapping[int, Tenths] = field(default_factory=dict)
    # Where its phase checks are done.
    station: str = OWN_STATION

    def suits(self, aircraft: Aircraft, demand: Mission | Reserve) -> bool:
        """Say whether one of its aircraft may serve a mission, or counts toward a reserve."""
        is_asked = demand.squadrons is None or self.name in demand.squadrons
        return is_asked and aircraft.capabilities.issuperset(demand.needs)


@dataclass(frozen=True, slots=True)
class Pin:
    """A pin makes an aircraft fly exactly `hours` in a period or, with none, enter at its end."""

    tail: str
    period: int
    hours: Tenths | None = None
    # With this, it leaves for that visit in place of entering for its phase check.
    visit: str | None = None
    # With this, it serves that mission in the period.
    mission: str | None = None

    @property
    def is_departure(self) -> bool:
        """Say whether the pin sends its aircraft to a station."""
        return self.hours is None and self.mission is None


@dataclass(frozen=True, slots=True)
class PublishedAircraft:
    """This is what is still to come of one aircraft's published plan."""

    entries: tuple[int, ...]
    exits: tuple[int, ...]
    flight_hours: tuple[Tenths, ...]
    visits: tuple[PlannedVisit, ...] = ()
    # By period, or empty if it serves none.
    missions: tuple[str | None, ...] = ()


@dataclass(frozen=True, slots=True)
class Published:
    """This is the plan that the squadrons hold, in this instance's period numbers."""

    # How many of the instance's periods it reaches: one fewer after the horizon has rolled.
    periods: int
    aircraft: Mapping[str, PublishedAircraft]
    # The share of the objective that a change of entries must gain.
    min_gain: float = 0.01


@dataclass(frozen=True, slots=True)
class Instance:
    """An instance is one planning problem. docs/model.md says what each field means."""

    name: str
    check: Check
    docks: tuple[int, ...]
    station_hours: tuple[Tenths, ...]
    max_flight_hours: Tenths
    min_residual_hours: Tenths
    min_residual_work: Tenths
    tolerance: tuple[float, float]
    weights: tuple[float, float, float, float]
    squadrons: tuple[Squadron, ...]
    pins: tuple[Pin, ...] = ()
    # Published entries too near to move. They give way to a pin, and to the flying requirement.
    fixed_entries: tuple[Pin, ...] = ()
    published: Published | None = None
    period_names: tuple[str, ...] = ()
    # Whether it will be planned again as its periods pass.
    rolling: bool = False
    # These two shape only a rolling plan.
    min_flight_hours: Tenths = 0
    evenness_budget: float = EVENNESS_BUDGET
    stations: tuple[Station, ...] = ()
    visits: tuple[Visit, ...] = ()
    missions: tuple[Mission, ...] = ()
    reserves: tuple[Reserve, ...] = ()
    # What each period that an aircraft waits past a date, in no station, adds to the shortfall.
    overdue_hours: Tenths = 0

    @property
    def has_deployments(self) -> bool:
        """Say whether a plan can fall short of more than the squadrons' flying."""
        return bool(self.missions or self.reserves or self.overdue_hours)

    @property
    def periods(self) -> int:
        """Count the periods of the horizon."""
        return len(self.station_hours)

    @property
    def aircraft(self) -> list[Aircraft]:
        """List the aircraft of all squadrons, in order."""
        return [aircraft for squadron in self.squadrons for aircraft in squadron.aircraft]

    def load_window(self, required: Hours) -> tuple[Tenths, Tenths]:
        """Return the least and the most that a squadron flies in a period with this requirement."""
        lower, upper = self.tolerance
        # The margin keeps a product such as 0.95 × 60 from rounding a whole tenth the wrong way.
        least = math.ceil(required * lower * 10 - 1e-6)
        return least, max(least, math.floor(required * upper * 10 + 1e-6))

    def loads(self, required: Hours) -> tuple[Tenths, Tenths, Tenths]:
        """Return the least and the most that a squadron flies, and what it flies if it can.

        That is the least or, in a rolling plan, all of its requirement.
        """
        least, most = self.load_window(required)
        full = min(most, max(least, math.ceil(required * 10 - 1e-6))) if self.rolling else least
        return least, most, full

    def period_name(self, period: int) -> str:
        """Name a period for messages: "May 2026" in a live wing, else "period 3"."""
        return self.period_names[period - 1] if self.period_names else f"period {period}"
