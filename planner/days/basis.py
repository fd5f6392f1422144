"""What a plan was made from. It is stored with the plan, so a new field needs a default."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date
from typing import Literal, Self

from planner.calendar.periods import Period
from planner.calendar.workdays import MONDAY_TO_FRIDAY, Workdays
from planner.days.outlook import FitDays, Outlook
from planner.ledger.aircraft import AircraftState
from planner.ledger.checks.programme import Programme
from planner.ledger.entries import Capacity, Downtime, MissionOrder, Pinning, Requirement
from planner.ledger.late_start import LateStart
from planner.ledger.missions import WingReserve
from planner.ledger.rules import WingRules
from planner.ledger.state import WingState
from planner.model.instance import OWN_STATION, Instance
from planner.model.plan import Plan, SquadronPlan
from planner.units import SECONDS_PER_TENTH, Seconds, Tenths

OTHER = "{other}"


@dataclass(frozen=True, slots=True)
class Tally:
    """A squadron's flying in a period that is over."""

    day: date
    squadron: str
    required: Seconds
    flown: Seconds


@dataclass(frozen=True, slots=True)
class Caution:
    """A warning about one aircraft. One that has left the wing has no squadron."""

    squadron: str | None
    message: str


@dataclass(frozen=True, slots=True)
class OtherAircraft:
    """This is an aircraft that a cause names. It stands apart so that it follows a renaming."""

    tail: str


@dataclass(frozen=True, slots=True)
class Cause:
    """This is why a stay, a tour or this period's hours differ from those of the held plan."""

    kind: Literal["stay", "tour", "hours"]
    tail: str
    # The check or the mission. A stay also has its number, and its first day in the held plan.
    about: str = ""
    number: int = 0
    was: date | None = None
    # With OTHER in the place of the other aircraft's tail.
    words: str = ""
    other: OtherAircraft | None = None
    # Whether it names something of another squadron than this aircraft's.
    is_private: bool = False

    @property
    def text(self) -> str:
        """The cause in words, for whoever may know of the whole wing."""
        return self.words.replace(OTHER, self.other.tail, 1) if self.other else self.words


@dataclass(frozen=True, slots=True)
class DailyLimits:
    """The settings that a plan by days keeps to, and that an instance by periods does not hold."""

    max_hours_per_day: Tenths
    write_off_hours: Tenths
    catch_up: float
    squadron_hours_per_day: Mapping[str, Tenths]

    @classmethod
    def of(cls, rules: WingRules) -> Self:
        return cls(*(getattr(rules, name) for name in cls.__slots__))


@dataclass(frozen=True, slots=True)
class Basis:
    """The wing as it stood when a plan was made."""

    day: date
    # Period 1 of the plan.
    period: Period
    aircraft: Mapping[str, AircraftState]
    # By tail, in that period.
    flown: Mapping[str, Seconds]
    flown_by_squadron: Mapping[str, Seconds]
    # By squadron: the day since which its hours were unconfirmed.
    unconfirmed: Mapping[str, date]
    # What was expected, so that a later plan can say what is new.
    requirements: tuple[Requirement, ...]
    station: tuple[Capacity, ...]
    downtimes: tuple[Downtime, ...]
    pins: tuple[Pinning, ...]
    cautions: tuple[Caution, ...] = ()
    working_days: Workdays = MONDAY_TO_FRIDAY
    flying_days: Workdays = MONDAY_TO_FRIDAY
    # Where the station table gives none, and during each period.
    usual_docks: int | None = None
    open_docks: tuple[int, ...] = ()
    # The periods before the plan's first, from the start of the year that the last of them is in.
    this_year: tuple[Tally, ...] = ()
    # The newest import that it knew of, and the mistakes taken back since the plan before it.
    last_import: int | None = None
    undone: tuple[str, ...] = ()
    programme: Programme = field(default_factory=Programme)
    # By name: the figures of the other stations, and their `open_docks`.
    other_stations: Mapping[str, tuple[Capacity, ...]] = field(default_factory=dict)
    other_docks: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    # By squadron: what its phase check clears, where that is anything.
    phase_clears: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    missions: Mapping[str, MissionOrder] = field(default_factory=dict)
    reserves: tuple[WingReserve, ...] = ()
    # None in a plan that was made by periods, and then given its dates.
    daily_limits: DailyLimits | None = None
    late_starts: Mapping[str, LateStart] = field(default_factory=dict)
    # The downtimes with no end, each through the last day that the plan assumed for it.
    usual_repairs: tuple[Downtime, ...] = ()
    first_month: int = 1
    # These two are worked out from the record, and are nothing that the plan keeps to.
    fit_days: FitDays | None = None
    outlook: Outlook | None = None
    # The plan that it held on to, and what was shown of why it differs from that.
    held_id: int | None = field(default=None, compare=False)
    causes: tuple[Cause, ...] = field(default=(), compare=False)

    @classmethod
    def of(
        cls,
        state: WingState,
        rules: WingRules,
        periods: int,
        unconfirmed: Mapping[str, date],
        cautions: tuple[Caution, ...] = (),
    ) -> Self:
        planned = [state.period + offset for offset in range(periods)]
        requirements = (
            Requirement(period.start, name, state.requirements.get((name, period), 0))
            for name in state.squadrons
            for period in planned
        )
        return cls(
            day=state.day,
            period=state.period,
            aircraft=state.aircraft,
            flown=state.flown_by_tail,
            flown_by_squadron=state.flown_by_squadron,
            unconfirmed=unconfirmed,
            requirements=tuple(requirements),
            station=tuple(map(state.figures, planned)),
            downtimes=state.downtimes,
            pins=state.pins,
            cautions=cautions,
            working_days=rules.working_days,
            flying_days=rules.flying_days,
            usual_docks=rules.docks,
            open_docks=tuple(state.docks_open(state.period + n, rules) for n in range(periods + 1)),
            programme=rules.programme,
            other_stations={
                name: tuple(state.figures(period, name) for period in planned)
                for name in rules.programme.stations
            },
            other_docks={
                name: tuple(state.docks_open(p, rules, name) for p in (*planned, planned[-1] + 1))
                for name in rules.programme.stations
            },
            phase_clears={n: c for n in state.squadrons if (c := rules.check_of(n).clears)},
            missions=state.missions,
            reserves=rules.reserves,
            daily_limits=DailyLimits.of(rules),
            late_starts=state.late_starts,
            usual_repairs=tuple(
                replace(d, last_day=state.planned_end(d)) for d in state.downtimes if not d.last_day
            ),
            first_month=rules.first_month,
        )

    @property
    def is_by_days(self) -> bool:
        """Whether the plan was made by days, and not by periods."""
        return self.daily_limits is not None

    def period_of(self, day: date) -> Period:
        """Return the month or the week that holds a day."""
        return Period.holding(day, self.period.length)

    def number_of(self, day: date) -> int:
        """The plan's number for the period that holds a day."""
        return self.period_of(day).since(self.period) + 1

    def required(self, squadron: str) -> list[Seconds]:
        """A squadron's requirement in each whole period of the plan."""
        return [each.duration for each in self.requirements if each.squadron == squadron]

    def with_requirements(self, plan: Plan) -> Plan:
        """Return a plan with what was left to fly in each period, if it was stored without that."""

        def filled(row: SquadronPlan) -> SquadronPlan:
            flown = self.flown_by_squadron.get(row.name, 0)
            left = [h - (0 if n else flown) for n, h in enumerate(self.asked(row.name))]
            return replace(row, required=tuple(max(0, each) // SECONDS_PER_TENTH for each in left))

        return plan if plan.is_live else replace(plan, squadrons=tuple(map(filled, plan.squadrons)))

    def asked(self, squadron: str) -> list[Seconds]:
        """A squadron's requirements, less the share of the first from before its record began."""
        required, late = self.required(squadron), self.late_starts.get(squadron)
        return [late.part_of(required[0]), *required[1:]] if late else required

    @property
    def stations(self) -> list[str]:
        """The wing's own, which has no name, and then the others."""
        return [OWN_STATION, *self.other_stations]

    def figures(self, station: str) -> tuple[Capacity, ...]:
        """A station's, for each period of the plan."""
        return self.other_stations[station] if station else self.station

    @property
    def all_figures(self) -> list[Capacity]:
        """Every station's figures, for each period of the plan."""
        return [figure for station in self.stations for figure in self.figures(station)]

    def renewed_by(self, check: str, squadron: str) -> list[str]:
        """A check, and all that it clears."""
        return self.programme.renewed_by(check, self.phase_clears.get(squadron, ()))

    def docks_open(self, number: int, instance: Instance, station: str = OWN_STATION) -> int:
        """The docks that are open in a period of the plan, or in the one after its last."""
        if station:
            return self.other_docks[station][number - 1]
        return (self.open_docks or (instance.docks[0], *instance.docks))[number - 1]
