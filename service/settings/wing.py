"""planner.toml: its keys, their defaults and their ranges."""

import math
from collections.abc import Iterator
from datetime import date, tzinfo
from pathlib import Path
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, ValidationError

from planner.calendar.periods import PeriodLength
from planner.calendar.workdays import WEEKDAYS, Workdays
from planner.errors import InputError
from planner.ledger.checks.editions import Subject
from planner.ledger.checks.programme import OWN_STATION_NAME, Programme
from planner.ledger.missions import WingReserve
from planner.ledger.rules import WingRules
from planner.model.from_schema import check_from
from planner.model.instance import EVENNESS_BUDGET, PHASE
from planner.model.instance_file import describe_error
from planner.model.instance_schema import (
    MAX_RESERVES,
    Amount,
    CheckOverrides,
    Count,
    Name,
    Section,
    SomeAmount,
    StationAmount,
    Work,
)
from planner.model.plan import Method
from planner.units import MAX_TIME_LIMIT, to_tenths
from planner.words import no_such
from saved_tables import options
from saved_tables.table import Kind
from service.settings.night import DaemonSection, DeliverySection, MailSection, WebhookSection
from service.settings.programme import Label, NamedChecks, OtherStations, programme_contradictions
from service.settings.toml_file import read_toml

MAX_HORIZON = 260


def time_zone(name: str) -> str:
    """Raises ValueError unless it names a zone."""
    try:
        ZoneInfo(name)
    except (KeyError, ValueError, OSError, RecursionError):
        raise ValueError('is not a time zone, such as "Europe/Athens"') from None
    return name


def _encoding(name: str) -> str:
    try:
        "a".encode(name)
    except (LookupError, ValueError):
        raise ValueError('is not an encoding, such as "cp1253"') from None
    return name


def _rising(tolerance: list[float]) -> list[float]:
    if tolerance != sorted(tolerance):
        raise ValueError("must give the lower share first")
    return tolerance


def _summing_to_one(weights: list[float]) -> list[float]:
    if not math.isclose(sum(weights), 1, abs_tol=1e-6):
        raise ValueError("must sum to 1")
    return weights


Zone = Annotated[str, AfterValidator(time_zone)]
Days = Annotated[int, Field(ge=0, le=10_000)]
Tolerance = Annotated[
    list[Annotated[float, Field(ge=0, le=10)]],
    Field(min_length=2, max_length=2),
    AfterValidator(_rising),
]
Weights = Annotated[
    list[Annotated[float, Field(gt=0)]],
    Field(min_length=4, max_length=4),
    AfterValidator(_summing_to_one),
]


def _weekday(name: str) -> str:
    if (short := name.strip().capitalize()[:3]) not in WEEKDAYS:
        raise ValueError('is not a day of the week, such as "Mon"')
    return short


Weekdays = Annotated[list[Annotated[str, AfterValidator(_weekday)]], Field(min_length=1)]
Holidays = Annotated[list[date], Field(max_length=10_000)]


def _workdays(weekdays: list[str], holidays: list[date]) -> Workdays:
    return Workdays(frozenset(map(WEEKDAYS.index, weekdays)), frozenset(holidays))


class WingSection(Section):
    name: Name = "Wing"
    timezone: Zone | None = None
    period: PeriodLength = "month"
    horizon: Annotated[int, Field(ge=1, le=MAX_HORIZON)] = 12

    @property
    def zone(self) -> tzinfo:
        if self.timezone:
            return ZoneInfo(self.timezone)
        from tzlocal import get_localzone

        return get_localzone()


class TypeCheck(CheckOverrides):
    # Keeps a due date within the calendar.
    calendar_periods: Annotated[int, Field(ge=1, le=5_000)] | None = None
    # The day from which an edit of this section counts.
    since: date | None = None

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True, exclude={"since"})


class CheckSection(TypeCheck):
    interval_hours: SomeAmount = 300
    work_hours: Work = 320.0
    early_hours: Amount = 0


class SquadronSection(Section):
    check: TypeCheck = TypeCheck()
    hours_per_day: SomeAmount | None = None
    # Where its phase checks are done.
    station: str = OWN_STATION_NAME


class StationSection(Section):
    docks: Count = 3
    min_residual_work: Amount = 0.1
    working_days: Weekdays = Field(default=list(WEEKDAYS[:5]))
    holidays: Holidays = Field(default=[])


class FlyingSection(Section):
    max_flight_hours: SomeAmount = 50
    max_hours_per_day: Annotated[SomeAmount, Field(le=24)] = 8
    min_residual_hours: Amount = 0.1
    tolerance: Tolerance = Field(default=[0.95, 1.05])
    min_flight_hours: Amount = 0
    write_off_hours: Amount = 2
    catch_up: Annotated[float, Field(ge=1, le=100)] = 2
    # By default, the station's.
    days: Weekdays | None = None
    holidays: Holidays | None = None


class SolverSection(Section):
    method: Method = "auto"
    time_limit: Annotated[float, Field(gt=0, le=MAX_TIME_LIMIT)] = 60
    weights: Weights = [0.25] * 4
    min_gain: Annotated[float, Field(ge=0, le=1)] = 0.01
    fixed_days: Days = 14
    evenness_budget: Annotated[float, Field(ge=0, le=1)] = EVENNESS_BUDGET
    overdue_hours: Amount = 0


class ReserveSection(Section):
    hours: Annotated[StationAmount, Field(gt=0)]
    needs: list[Label] = Field(default=[])
    squadrons: list[Label] = Field(default=[])


class AlertsSection(Section):
    quiet_days: Days = 7
    due_warning_days: Days = 60
    check_warning_days: Days = 14
    dock_window_days: Days = 30


class ReadingSection(Section):
    """The keys that [tables] shares with each of its layouts."""

    date_order: options.DateOrder | None = None
    decimal: options.DecimalMark | None = None
    timezone: Zone | None = None
    columns: dict[str, options.Field] = Field(default={})
    units: dict[str, options.Unit] = Field(default={})
    states: dict[str, options.State] = Field(default={})


class LayoutSection(ReadingSection):
    headers: list[str] = Field(default=[])
    table: Kind | None = None
    time: options.LoggedTime | None = None


class TablesSection(ReadingSection):
    encoding: Annotated[str, AfterValidator(_encoding)] | None = None
    time: options.LoggedTime = "flight"
    other_tails: list[str] = Field(default=[])
    layouts: dict[str, LayoutSection] = Field(default={})


class Settings(Section):
    wing: WingSection = WingSection()
    check: CheckSection = CheckSection()
    squadrons: dict[str, SquadronSection] = Field(default={})
    checks: NamedChecks = Field(default={})
    station: StationSection = StationSection()
    stations: OtherStations = Field(default={})
    flying: FlyingSection = FlyingSection()
    reserves: dict[Label, ReserveSection] = Field(default={}, max_length=MAX_RESERVES)
    solver: SolverSection = SolverSection()
    alerts: AlertsSection = AlertsSection()
    tables: TablesSection = TablesSection()
    daemon: DaemonSection = DaemonSection()
    delivery: DeliverySection = DeliverySection()
    mail: MailSection = MailSection()
    webhook: WebhookSection = WebhookSection()

    @property
    def rules(self) -> WingRules:
        station, flying = self.station, self.flying
        lower, upper = flying.tolerance
        w1, w2, w3, w4 = self.solver.weights
        dates = {Subject(): self.check.since}
        for name, squadron in self.squadrons.items():
            dates[Subject(PHASE, name)] = squadron.check.since or self.check.since
        dates |= {Subject(name): section.since for name, section in self.checks.items()}
        return WingRules(
            name=self.wing.name,
            period=self.wing.period,
            horizon=self.wing.horizon,
            check=check_from(self.check.given()),
            squadron_checks={
                name: check_from(self.check.given() | squadron.check.given())
                for name, squadron in self.squadrons.items()
            },
            docks=self.station.docks,
            max_flight_hours=to_tenths(self.flying.max_flight_hours),
            max_hours_per_day=to_tenths(self.flying.max_hours_per_day),
            min_residual_hours=to_tenths(self.flying.min_residual_hours),
            min_residual_work=to_tenths(self.station.min_residual_work),
            tolerance=(lower, upper),
            weights=(w1, w2, w3, w4),
            min_gain=self.solver.min_gain,
            fixed_days=self.solver.fixed_days,
            quiet_days=self.alerts.quiet_days,
            due_warning_days=self.alerts.due_warning_days,
            working_days=_workdays(station.working_days, station.holidays),
            flying_days=_workdays(
                flying.days or station.working_days,
                station.holidays if flying.holidays is None else flying.holidays,
            ),
            min_flight_hours=to_tenths(flying.min_flight_hours),
            evenness_budget=self.solver.evenness_budget,
            write_off_hours=to_tenths(flying.write_off_hours),
            catch_up=flying.catch_up,
            squadron_hours_per_day={
                name: to_tenths(squadron.hours_per_day)
                for name, squadron in self.squadrons.items()
                if squadron.hours_per_day
            },
            programme=self.programme,
            checks_since={subject: day for subject, day in dates.items() if day},
            reserves=tuple(
                WingReserve(name, to_tenths(each.hours), tuple(each.needs), tuple(each.squadrons))
                for name, each in self.reserves.items()
            ),
            overdue_hours=to_tenths(self.solver.overdue_hours),
        )

    @property
    def programme(self) -> Programme:
        return Programme(
            checks={name: section.named(name) for name, section in self.checks.items()},
            stations={name: section.docks for name, section in self.stations.items()},
            squadron_stations={
                name: squadron.station
                for name, squadron in self.squadrons.items()
                if squadron.station != OWN_STATION_NAME
            },
            warning_days=self.alerts.check_warning_days,
            dock_window_days=self.alerts.dock_window_days,
        )

    @property
    def table_options(self) -> options.TableOptions:
        keys = self.tables.model_dump()
        keys["layouts"] = {
            name: options.SavedLayout(**own) for name, own in keys["layouts"].items()
        }
        return options.TableOptions(
            **keys, period=self.wing.period, wing_zone=self.wing.zone, programme=self.programme
        )


def commented_defaults() -> Path:
    """The path of the default settings, in a checkout or in an installed package."""
    installed = Path(__file__).with_name("planner.toml")
    return installed if installed.exists() else installed.parents[2] / "config" / "planner.toml"


def read_settings(path: Path) -> Settings:
    """Raises InputError, naming each bad key."""
    try:
        settings = Settings.model_validate(read_toml(path))
        problems = list(_contradictions(settings))
        problems += [*settings.mail.contradictions(), *settings.webhook.contradictions()]
    except ValidationError as error:
        problems = [describe_error(details) for details in error.errors(include_url=False)]
    if problems:
        raise InputError(*(f"{path}, {problem}" for problem in problems))
    return settings


def _contradictions(settings: Settings) -> Iterator[str]:
    rules = settings.rules
    if rules.min_flight_hours > rules.max_flight_hours:
        yield "flying.min_flight_hours: is above flying.max_flight_hours"
    own = {f"squadrons.{name}.check": check for name, check in rules.squadron_checks.items()}
    for place, check in {"check": rules.check, **own}.items():
        if check.interval_hours < rules.min_residual_hours:
            yield f"{place}.interval_hours: is below flying.min_residual_hours"
        if min(check.sizes) < rules.min_residual_work:
            yield f"{place}.work_hours: is below station.min_residual_work"
    for name in settings.mail.stations.keys() - settings.stations.keys():
        unknown = no_such("station", name, settings.stations)
        yield f"mail.stations.{name}: {unknown} The wing's own has mail.station"
    clears = {"check": rules.check.clears}
    clears |= {place: c.clears for place, c in own.items() if c.clears != rules.check.clears}
    yield from programme_contradictions(settings.checks, rules.programme, clears)
