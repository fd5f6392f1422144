"""planner.toml: its keys, their defaults and their ranges."""

import math
from collections.abc import Iterator
from dataclasses import replace
from datetime import date, tzinfo
from pathlib import Path
from typing import Annotated, Any
from zoneinfo import ZoneInfo

from pydantic import AfterValidator, Field, ValidationError
from pydantic_core import ErrorDetails

from planner.calendar.periods import PeriodLength
from planner.calendar.workdays import WEEKDAYS, Workdays
from planner.errors import InputError, Refusal
from planner.ledger.checks.editions import CheckScope
from planner.ledger.checks.programme import OWN_STATION_NAME, NextFrom, Programme
from planner.ledger.line import FlyingDay, LineRules
from planner.ledger.missions import WingReserve
from planner.ledger.rules import WingRules
from planner.model.from_schema import check_from
from planner.model.instance import EVENNESS_BUDGET, PHASE, Check
from planner.model.instance_file import error_cause
from planner.model.instance_schema import (
    MAX_RESERVES,
    Amount,
    CheckOverrides,
    Count,
    Many,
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
from saved_tables.kinds import KindName, all_fields
from service.settings.described import Key, bad_setting, setting
from service.settings.line import ScheduleSettings, SortieHours, Spares, TurnMinutes
from service.settings.night import DaemonSettings, DeliverySettings, MailSettings, WebhookSettings
from service.settings.outlook import OutlookSettings
from service.settings.programme import (
    Label,
    NamedChecks,
    OtherStations,
    overrun_of,
    programme_contradictions,
)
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


def _field(name: str) -> str:
    # The kinds of table are slow to load, and only a field of one kind's own needs them.
    if name not in options.FIELDS and name not in (known := all_fields()):
        raise ValueError(f"should be {', '.join(map(repr, known[:-1]))} or {known[-1]!r}")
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


class WingSettings(Section):
    name: Name = setting("Wing", "What the wing is called on its pages.")
    timezone: Zone | None = setting(
        None,
        'Decides what "today" is, and when the daemon runs. By default, this machine\'s zone.',
        example="Europe/Athens",
    )
    period: PeriodLength = setting(
        "month",
        '"month", or "week" from Monday to Sunday. It cannot change once the wing is started.',
    )
    horizon: Annotated[int, Field(ge=1, le=MAX_HORIZON)] = setting(
        12, "How many periods a plan covers, the present one included."
    )
    first_month: Annotated[int, Field(ge=1, le=12)] = setting(
        1, "The month with which its year of flying begins: 1 is January."
    )

    @property
    def zone(self) -> tzinfo:
        if self.timezone:
            return ZoneInfo(self.timezone)
        from tzlocal import get_localzone

        return get_localzone()


class TypeCheckSettings(CheckOverrides):
    interval_hours: SomeAmount | None = setting(
        None, "Flight hours from a release to this type's next check.", example=200
    )
    work_hours: Work | None = setting(None, "The hours of work that this type's check takes.")
    max_work_per_period: SomeAmount | None = setting(
        None,
        "The most work that one aircraft takes in a period, so that a check has a least duration.",
        example=160,
    )
    early_hours: Amount | None = setting(
        None, "An aircraft of this type may enter with up to this many hours left."
    )
    calendar_periods: Annotated[int, Field(ge=1, le=5_000)] | None = setting(
        None, "A check also falls due this many periods after a release.", example=36
    )
    early_periods: Count | None = setting(
        None,
        "An aircraft may enter with any hours left within a month or a week of that date, and "
        "this many more.",
        example=2,
    )
    tolerance_hours: Amount | None = setting(
        None, "How many hours past its limit it may be done. No plan spends them.", example=10
    )
    next_from: NextFrom | None = setting(
        None, 'The next interval counts from "done", "due" or the "earlier" of them.', example="due"
    )
    clears: Many[Name] | None = setting(
        None, "The further checks that a phase check renews too.", example=["100 h"]
    )
    since: date | None = setting(
        None,
        "An edit here counts from the day on which it is first seen, or from this one.",
        example=date(2026, 4, 1),
    )

    def given(self) -> dict[str, Any]:
        return self.model_dump(exclude_none=True, exclude={"since"})

    @property
    def overrun(self) -> tuple[float | None, NextFrom | None]:
        return self.tolerance_hours, self.next_from


class PhaseCheckSettings(TypeCheckSettings):
    interval_hours: SomeAmount = setting(300, "Flight hours from a release to the next check.")
    work_hours: Work = setting(
        320.0,
        "The hours of work that a check takes. A list gives phase checks of those sizes in turn, "
        "such as [960, 1440].",
    )
    early_hours: Amount = setting(
        0, "An aircraft may enter with up to this many hours left, which are lost."
    )


class SquadronSettings(Section):
    check: TypeCheckSettings = setting(
        TypeCheckSettings(), "A squadron with another type overrides any key of [check]."
    )
    hours_per_day: SomeAmount | None = setting(
        None, "The most that it flies in a day, in place of flying.catch_up.", example=12
    )
    station: str = setting(
        OWN_STATION_NAME,
        "Where its phase checks are done. By default, at the wing's own station.",
        example="Depot",
    )
    turn_minutes: TurnMinutes | None = setting(None, "Its own flying.turn_minutes.", example=45)
    spares: Spares | None = setting(None, "Its own flying.spares.", example=2)
    sortie_hours: SortieHours | None = setting(None, "Its own flying.sortie_hours.", example=2)


class LineSettings(Section):
    slots: Count | None = setting(
        None, "How many aircraft can be in its checks at once. By default, any number.", example=2
    )
    working_days: Weekdays | None = setting(
        None,
        "When it works, less the station's holidays. By default, when the station does.",
        example=list(WEEKDAYS[:6]),
    )


class StationSettings(Section):
    docks: Count = setting(
        3, "How many aircraft it holds at once, where the station table does not say."
    )
    min_residual_work: Amount = setting(
        0.1, "A plan never leaves less work than this on a check, other than none."
    )
    working_days: Weekdays = setting(
        list(WEEKDAYS[:5]),
        "Stays begin, and phase checks are worked on, only on these days, less the holidays.",
    )
    holidays: Holidays = setting([], "Days without work, such as [2026-12-25, 2027-01-01].")


class FlyingSettings(Section):
    max_flight_hours: SomeAmount = setting(
        50, "The most that one aircraft is planned to fly in a period."
    )
    max_hours_per_day: Annotated[SomeAmount, Field(le=24)] = setting(
        8, "The most that one aircraft is planned to fly in a day."
    )
    min_residual_hours: Amount = setting(
        0.1, "An aircraft with fewer hours than this is at its limit, up to write_off_hours."
    )
    tolerance: Tolerance = setting(
        [0.95, 1.05],
        "A squadron flies all its requirement where it can, and else between these shares of it.",
    )
    min_flight_hours: Amount = setting(
        0, "The least that a serviceable aircraft is given in a period, wherever its hours allow."
    )
    write_off_hours: Amount = setting(
        2, "Any check may begin with up to this many hours left, which are then lost."
    )
    catch_up: Annotated[float, Field(ge=1, le=100)] = setting(
        2, "The most that a squadron is asked to fly in a day, as a multiple of its usual day."
    )
    days: Weekdays | None = setting(
        None,
        "When the squadrons fly. By default, when the station works.",
        example=list(WEEKDAYS[:6]),
    )
    holidays: Holidays | None = setting(
        None, "Days without flying. By default, the station's holidays.", example=[]
    )
    turn_minutes: TurnMinutes = setting(60, "From a landing to that aircraft's next take-off.")
    spares: Spares = setting(
        0, "How many aircraft stand by in each squadron on a day with sorties."
    )
    sortie_hours: SortieHours | None = setting(
        None,
        "A sortie's length where there is no tasking. By default, the usual one on record, or 1.5.",
        example=1.5,
    )

    def day(self, own: SquadronSettings) -> FlyingDay:
        """Return the flying day of a squadron that has these settings of its own."""
        hours = own.sortie_hours or self.sortie_hours
        return FlyingDay(
            self.turn_minutes if own.turn_minutes is None else own.turn_minutes,
            self.spares if own.spares is None else own.spares,
            to_tenths(hours) if hours else None,
        )


class SolverSettings(Section):
    method: Method = setting(
        "auto", 'How a plan is searched for: "auto", "cpsat", "hsh", "afh1" or "afh2".'
    )
    time_limit: Annotated[float, Field(gt=0, le=MAX_TIME_LIMIT)] = setting(
        60, "How long the search may take, in seconds."
    )
    weights: Weights = setting(
        [0.25] * 4,
        "For the lowest of: aircraft available in the wing, its bank of hours, and the same two "
        "for any one squadron. They are positive and sum to 1.",
    )
    min_gain: Annotated[float, Field(ge=0, le=1)] = setting(
        0.01,
        "Published inductions move only where they must, or to gain this share of the objective.",
    )
    fixed_days: Days = setting(
        14, "An induction this many days ahead, or fewer, stays fixed while it can be flown."
    )
    evenness_budget: Annotated[float, Field(ge=0, le=1)] = setting(
        EVENNESS_BUDGET, "The share of the objective that a plan may give up to be flown evenly."
    )
    overdue_hours: Amount = setting(
        0, "What each period that an aircraft waits past a date, in no dock, adds to the shortfall."
    )


class ReserveSettings(Section):
    hours: Annotated[StationAmount, Field(gt=0)] = setting(
        ..., "The least that they hold together.", example=400
    )
    needs: list[Label] = setting(
        [], "Only aircraft with all these capabilities count. By default, any.", example=["night"]
    )
    squadrons: list[Label] = setting(
        [], "Only aircraft of these squadrons count. By default, any.", example=["2 Squadron"]
    )


class AlertsSettings(Section):
    quiet_days: Days = setting(
        7,
        "A squadron with no flight logged for more days than this has its hours called "
        "unconfirmed.",
    )
    due_warning_days: Days = setting(
        60,
        "Warn this many days before a phase check falls due by date, or a visit or a life limit "
        "does.",
    )
    check_warning_days: Days = setting(
        14, "Warn this many days before a check on the line is forecast to fall due."
    )
    dock_window_days: Days = setting(
        30,
        "Point out a check on the line that falls due this soon after the aircraft is in a dock "
        "anyway.",
    )


class ReadingSettings(Section):
    """The keys that [tables] shares with each of its layouts."""

    date_order: options.DateOrder | None = setting(
        None, 'Whether 02/03 is 2 March ("dmy") or February 3 ("mdy").', example="dmy"
    )
    decimal: options.DecimalMark | None = setting(
        None, "The decimal mark of a number such as 1,250.", example=","
    )
    timezone: Zone | None = setting(
        None, "The zone of clock times that name none. By default, the wing's.", example="UTC"
    )
    columns: dict[str, Annotated[str, AfterValidator(_field)]] = setting(
        {}, "Your own column names, with what each holds.", example={"Kennung": "tail"}
    )
    units: dict[str, options.Unit] = setting(
        {}, "What the bare numbers under a header are.", example={"Air time": "minutes"}
    )
    states: dict[str, options.State] = setting(
        {},
        'What a word in a status column means: "flown" or "not_flown".',
        example={"WX": "not_flown"},
    )


class LayoutSettings(ReadingSettings):
    headers: list[str] = setting([], "The layout is for tables that have all of these headers.")
    exact: bool = setting(False, "With true, it is only for tables that have no other header.")
    squadron: str | None = setting(None, "It is only for this squadron's files. By default, any.")
    table: KindName | None = setting(None, "The kind of table that they are.")
    time: options.LoggedTime | None = setting(
        None, "Which time to count in them, in place of tables.time."
    )
    other_tails: list[str] = setting([], "Aircraft in them that are not the wing's.")
    skip_new_checks: bool = setting(False, "With true, checks that the wing lacks are passed over.")


class TablesSettings(ReadingSettings):
    encoding: Annotated[str, AfterValidator(_encoding)] | None = setting(
        None, "The code page of text files that are not in Unicode.", example="cp1253"
    )
    time: options.LoggedTime = setting(
        "flight", '"flight" or "block": which to count where a log has both.'
    )
    other_tails: list[str] = setting(
        [], "Aircraft that are not the wing's, whose sorties are passed over."
    )
    layouts: dict[str, LayoutSettings] = setting(
        {}, "How to read the files that have certain headers, each under a name of your own."
    )


class Settings(Section):
    wing: WingSettings = setting(WingSettings(), "The wing, and how far it plans.")
    check: PhaseCheckSettings = setting(
        PhaseCheckSettings(),
        "The phase check. Set its interval and its work from your maintenance programme before you"
        " trust a plan.",
    )
    squadrons: dict[str, SquadronSettings] = setting(
        {}, "What one squadron has of its own.", example="2 Squadron"
    )
    checks: NamedChecks = setting(
        {},
        "Further checks, each under a name of your own. docs/programmes.md has every key, and "
        "config/programmes has three examples.",
        example="overhaul",
    )
    station: StationSettings = setting(StationSettings(), "The wing's own station.")
    stations: OtherStations = setting({}, "A station beside the wing's own.", example="Depot")
    flying: FlyingSettings = setting(FlyingSettings(), "How much may be flown, and when.")
    line: LineSettings = setting(
        LineSettings(), "The line, where the checks with no station are done."
    )
    schedule: ScheduleSettings = setting(ScheduleSettings(), "The daily schedule.")
    reserves: dict[Label, ReserveSettings] = setting(
        {},
        "The hours that some aircraft must hold together in every period.",
        example="alert",
        max_length=MAX_RESERVES,
    )
    solver: SolverSettings = setting(
        SolverSettings(), "The search for a plan, and how still the plan holds."
    )
    outlook: OutlookSettings = setting(
        OutlookSettings(), "What the outlook assumes, until the wing's own record outweighs it."
    )
    alerts: AlertsSettings = setting(AlertsSettings(), "When the dashboard warns.")
    tables: TablesSettings = setting(
        TablesSettings(),
        "What a file cannot always say about itself. By default each is taken from the file.",
    )
    daemon: DaemonSettings = setting(DaemonSettings(), "The nightly run.")
    delivery: DeliverySettings = setting(DeliverySettings(), "When a plan goes out.")
    mail: MailSettings = setting(
        MailSettings(),
        "Nothing is mailed until addresses are named. The password comes from "
        "PLANNER_SMTP_PASSWORD.",
    )
    webhook: WebhookSettings = setting(
        WebhookSettings(),
        "Each plan can be posted to another system, signed with the key in PLANNER_WEBHOOK_SECRET.",
    )

    @property
    def rules(self) -> WingRules:
        station, flying = self.station, self.flying
        lower, upper = flying.tolerance
        w1, w2, w3, w4 = self.solver.weights
        dates = {CheckScope(): self.check.since}
        for name, squadron in self.squadrons.items():
            dates[CheckScope(PHASE, name)] = squadron.check.since or self.check.since
        dates |= {CheckScope(name): section.since for name, section in self.checks.items()}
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
            has_flying_holidays=flying.holidays is not None,
            assumed=self.outlook.assumptions,
            first_month=self.wing.first_month,
            zone=self.wing.zone,
            line=LineRules(
                self.line.slots,
                _workdays(self.line.working_days or station.working_days, station.holidays),
                flying.day(SquadronSettings()),
                {name: flying.day(squadron) for name, squadron in self.squadrons.items()},
            ),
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
            overruns={"": overrun_of(self.check.overrun)}
            | {
                n: overrun_of(s.check.overrun, self.check.overrun)
                for n, s in self.squadrons.items()
            },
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


def read_settings(path: Path) -> Settings:
    """Read a file of settings. Raises InputError, with each bad key as the place of a refusal."""
    return settings_from(read_toml(path), str(path))


def settings_from(data: dict[str, Any], file: str = "") -> Settings:
    """Check the keys of a `file` of settings. Raises InputError as `read_settings` does."""
    try:
        settings = Settings.model_validate(data)
        refusals = list(_contradictions(settings))
        refusals += [*settings.mail.contradictions(), *settings.webhook.contradictions()]
    except ValidationError as error:
        refusals = [_invalid(details) for details in error.errors(include_url=False)]
    if refusals:
        in_file = (replace(each, place=replace(each.place, file=file)) for each in refusals)
        raise InputError(*in_file)
    return settings


def _invalid(details: ErrorDetails) -> Refusal:
    """Turn one of pydantic's errors into the refusal of that key."""
    key = tuple(step for step in details["loc"] if str(step).strip())
    return bad_setting(key, error_cause(details))


def _contradictions(settings: Settings) -> Iterator[Refusal]:
    """Yield a refusal for each key that is sound alone, but not beside another."""
    rules = settings.rules
    if rules.min_flight_hours > rules.max_flight_hours:
        yield bad_setting(("flying", "min_flight_hours"), "is above flying.max_flight_hours")
    checks: dict[Key, Check] = {("check",): rules.check}
    own: dict[Key, Check] = {("squadrons", n, "check"): c for n, c in rules.squadron_checks.items()}
    for place, check in (checks | own).items():
        if check.interval_hours < rules.min_residual_hours:
            yield bad_setting((*place, "interval_hours"), "is below flying.min_residual_hours")
        squadron = str(place[1]) if place[1:] else ""
        if rules.programme.overrun_of(squadron).tolerance_hours >= check.interval_hours:
            yield bad_setting((*place, "tolerance_hours"), "is not below the check's own hours")
        if min(check.sizes) < rules.min_residual_work:
            yield bad_setting((*place, "work_hours"), "is below station.min_residual_work")
    for name in settings.mail.stations.keys() - settings.stations.keys():
        unknown = no_such("station", name, settings.stations)
        yield bad_setting(("mail", "stations", name), unknown, "The wing's own has mail.station")
    checks |= {place: check for place, check in own.items() if check.clears != rules.check.clears}
    clears = {place: check.clears for place, check in checks.items()}
    yield from programme_contradictions(settings.checks, rules.programme, clears)
