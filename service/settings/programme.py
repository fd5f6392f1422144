"""The sections of planner.toml that name further checks and stations, and what they may not say."""

from collections.abc import Iterator, Mapping
from datetime import date
from typing import Annotated

from pydantic import AfterValidator, Field

from planner.errors import Refusal
from planner.ledger.checks.programme import (
    LINE_STATION,
    OWN_STATION_NAME,
    CheckTerms,
    NamedCheck,
    NextFrom,
    Overrun,
    Programme,
    kind_of_part,
)
from planner.model.instance import PHASE
from planner.model.instance_schema import (
    MAX_STATIONS,
    MAX_VISITS,
    Amount,
    Count,
    Section,
    SomeAmount,
)
from planner.remedies import EditSettings
from planner.units import to_tenths
from planner.words import listed, no_such, plain
from saved_tables.values.names import LONGEST_NAME, name_key
from service.settings.described import Key, bad_setting, setting

MAX_CHECKS = 500
# Keeps a due date within the calendar.
MAX_YEARS = 100
SHORTEST_MONTH = 28
_FOR_WHAT_IS_DONE = frozenset(
    ("tolerance_hours", "tolerance_landings", "tolerance_days", "next_from", "clears", "once")
)


def _tidy(name: str) -> str:
    if not name or name != " ".join(name.split()) or name != plain(name):
        raise ValueError("must be a name on one line, with no space at either end")
    return name


Label = Annotated[str, Field(max_length=LONGEST_NAME), AfterValidator(_tidy)]
DayCount = Annotated[int, Field(ge=0, le=366 * MAX_YEARS)]


class NamedCheckSettings(Section):
    hours: SomeAmount | None = setting(
        None, "It falls due after this many flight hours.", example=2400
    )
    landings: Annotated[Count, Field(ge=1)] | None = setting(
        None, "It falls due after this many landings."
    )
    days: Annotated[DayCount, Field(ge=1)] | None = setting(
        None, "It falls due after this many days."
    )
    months: Annotated[int, Field(ge=1, le=12 * MAX_YEARS)] | None = setting(
        None, "It falls due after this many months.", example=56
    )
    month_end: bool = setting(
        False, "With true, a limit in months runs through the last day of its month."
    )
    tolerance_hours: Amount = setting(
        0, "How many hours past its limit it may be done.", example=10
    )
    tolerance_landings: Count = setting(0, "How many landings past its limit it may be done.")
    tolerance_days: DayCount = setting(0, "How many days past its date it may be done.")
    next_from: NextFrom = setting(
        "done",
        'Whether the next interval counts from when it was "done", or from when it was "due".',
    )
    clears: list[str] = setting([], "The other checks that it renews too.")
    squadrons: list[Label] = setting([], "The squadrons whose aircraft have it. By default, all.")
    part: Label | None = setting(
        None, 'The kind of part that it belongs to and moves with, such as "engine".'
    )
    once: bool = setting(
        False, "With true, it is done once, and its limits come from the due table."
    )
    life: bool = setting(
        False,
        "With true, it is a life limit, which is never done. A part's asks for a change of part.",
    )
    line_days: Annotated[int, Field(ge=0, le=60)] = setting(
        0, "Its working days on the line. With 0, it is done before a day's first sortie."
    )
    station: str | None = setting(
        None,
        "With a station it is a visit, which the planner schedules. With none, it is done on the "
        "line.",
        example="Depot",
    )
    duration_days: Annotated[int, Field(ge=1, le=3_660)] | None = setting(
        None,
        "How many days a visit takes. A part's check may take them with no station.",
        example=120,
    )
    early_hours: Amount = setting(
        0, "An aircraft may leave for the visit with up to this many hours left."
    )
    early_periods: Annotated[int, Field(ge=0, le=5_000)] = setting(
        0, "An aircraft may leave within a month or a week of its date, and this many more."
    )
    since: date | None = setting(
        None, "An edit here counts from the day on which it is first seen, or from this one."
    )

    def named(self, name: str) -> NamedCheck:
        terms = CheckTerms(
            hours=to_tenths(self.hours) if self.hours else None,
            landings=self.landings,
            days=self.days,
            months=self.months,
            tolerance_hours=to_tenths(self.tolerance_hours),
            tolerance_landings=self.tolerance_landings,
            tolerance_days=self.tolerance_days,
            next_from=self.next_from,
            clears=tuple(self.clears),
            month_end=self.month_end,
        )
        station = self.station or (LINE_STATION if self.part and self.duration_days else None)
        return NamedCheck(
            name,
            terms,
            squadrons=tuple(self.squadrons),
            is_life=self.life,
            station="" if station == OWN_STATION_NAME else station,
            duration_days=self.duration_days or 0,
            early_hours=to_tenths(self.early_hours),
            early_periods=self.early_periods,
            line_days=self.line_days,
            part=kind_of_part(self.part or ""),
        )

    def contradictions(self) -> Iterator[tuple[str, str]]:
        """Each with its key."""
        given = self.model_dump(exclude_defaults=True)
        has_interval = bool(self.hours or self.landings or self.days or self.months)
        if self.life and not self.part:
            for key in given.keys() - {"life", "hours", "landings", "squadrons"}:
                yield key, "is not for a life limit, which has only hours, landings and squadrons"
            if not has_interval:
                yield "life", "needs hours or landings"
            return
        if self.life:
            for key in given.keys() & _FOR_WHAT_IS_DONE:
                yield key, "is not for a life limit, which is never done"
        if self.month_end and not self.months:
            yield "month_end", "is for a limit in months, which the check does not have"
        if self.once and has_interval:
            yield "once", "is for a check with no interval. Its limits come from the due table"
        is_visit = self.station is not None or bool(self.part and self.duration_days)
        if not (has_interval or ((self.once or is_visit) and not self.life)):
            yield "hours", "is missing. Give hours, landings, days or months, or once = true"
        yield from self._in_allowances(has_interval)
        if not is_visit:
            for key in given.keys() & {"duration_days", "early_hours", "early_periods"}:
                yield key, "is for a visit, so the check needs a station"
        elif self.duration_days is None:
            yield "duration_days", "is missing, and a check with a station needs it"
        if is_visit and self.line_days:
            yield "line_days", "is for a check on the line, which has no station or duration_days"

    def _in_allowances(self, has_interval: bool) -> Iterator[tuple[str, str]]:
        days = [n for n in (self.days, self.months and self.months * SHORTEST_MONTH) if n]
        allowances = (
            ("tolerance_hours", self.tolerance_hours, "hours", self.hours),
            ("tolerance_landings", self.tolerance_landings, "landings", self.landings),
            ("tolerance_days", self.tolerance_days, "days or months", min(days, default=None)),
        )
        for key, allowance, unit, interval in allowances:
            if allowance and has_interval and not interval:
                yield key, f"is given, but the check has no {unit}"
            elif interval and allowance >= interval:
                yield key, f"is {allowance:g}, which is not below the check's own {unit}"
        if self.hours and self.early_hours > self.hours:
            yield "early_hours", f"is {self.early_hours:g}, which is above the check's own hours"


class OtherStationSettings(Section):
    docks: Count = setting(
        1, "How many aircraft it holds at once, where the station table does not say.", example=2
    )


NamedChecks = Annotated[dict[Label, NamedCheckSettings], Field(max_length=MAX_CHECKS)]
OtherStations = Annotated[dict[Label, OtherStationSettings], Field(max_length=MAX_STATIONS)]


def overrun_of(*sections: tuple[float | None, NextFrom | None]) -> Overrun:
    """Return a phase check's tolerance and `next_from`, each from the first section that has it."""
    tolerance = next((hours for hours, _ in sections if hours is not None), 0)
    return Overrun(to_tenths(tolerance), next((rule for _, rule in sections if rule), None))


def programme_contradictions(
    sections: Mapping[str, NamedCheckSettings],
    programme: Programme,
    phase_clears: Mapping[Key, tuple[str, ...]],
) -> Iterator[Refusal]:
    """`phase_clears` has what each phase check clears, by the place of its section."""
    yield from _in_names("checks", sections, PHASE, "the name of [check]")
    yield from _in_names("stations", programme.stations, OWN_STATION_NAME, "the wing's own")
    if len(programme.visits) > MAX_VISITS:
        yield bad_setting(
            ("checks",), f"more than {MAX_VISITS} have a station, which is past the limit"
        )
    stations = [OWN_STATION_NAME, *programme.stations]
    for name, section in sections.items():
        for key, cause in sorted(section.contradictions()):
            yield bad_setting(("checks", name, key), cause)
        if (plain_name := name.rpartition(" (")[0]) in sections and sections[plain_name].part:
            cause = f'this is what "{plain_name}" is called in one position.'
            yield bad_setting(("checks", name), cause, "Rename one")
        if section.station is not None and section.station not in stations:
            yield _no_station(("checks", name, "station"), section.station, stations)
    for name, station in programme.squadron_stations.items():
        if station not in stations:
            yield _no_station(("squadrons", name, "station"), station, stations)

    clears = dict(phase_clears)
    clears |= {("checks", name): check.terms.clears for name, check in programme.checks.items()}
    for place, names in clears.items():
        for name in names:
            if name != PHASE and name not in programme.checks:
                yield bad_setting(
                    (*place, "clears"), no_such("check", name, [PHASE, *programme.checks])
                )
            elif name != PHASE and programme.checks[name].is_life:
                yield bad_setting(
                    (*place, "clears"), f'"{name}" is a life limit, which nothing clears'
                )
    yield from dict.fromkeys(_circles(programme, phase_clears))


def _in_names(section: str, names: Mapping[str, object], taken: str, by: str) -> Iterator[Refusal]:
    """A table cannot tell apart two names that differ only in case or spacing."""
    firsts: dict[str, str] = {}
    for name in names:
        if name_key(name) == name_key(taken):
            yield bad_setting((section, name), f'"{taken}" is {by}, so this one needs another name')
        elif (first := firsts.setdefault(name_key(name), name)) != name:
            yield bad_setting(
                (section, name), f'a table could not tell it from "{first}".', "Rename one"
            )


def _no_station(key: Key, name: str, stations: list[str]) -> Refusal:
    add = EditSettings(("stations", name), "Each needs a section, as [stations.NAME]")
    return bad_setting(key, no_such("station", name, stations), add)


def _circles(
    programme: Programme, phase_clears: Mapping[Key, tuple[str, ...]]
) -> Iterator[Refusal]:
    for of_phase, phase_place in {clears: p for p, clears in phase_clears.items()}.items():
        cleared = {n: programme.cleared_by(n, of_phase) for n in (*programme.checks, PHASE)}
        named: set[str] = set()
        for name, others in cleared.items():
            if name in others and name not in named:
                circle = [each for each in cleared if each in others and name in cleared[each]]
                named.update(circle)
                place = phase_place if name == PHASE else ("checks", name)
                names = listed(f'"{each}"' for each in circle)
                cause = "clear one another in a circle" if circle[1:] else "clears itself"
                yield bad_setting((*place, "clears"), f"{names} {cause}")
