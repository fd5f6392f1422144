"""A wing's maintenance programme is its named checks beside the phase check, and its stations."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, TypeAlias
from unicodedata import normalize

from planner.model.instance import OWN_STATION, PHASE
from planner.units import Tenths
from planner.words import one_of

# What people read for the wing's own station. In entries and plans it has no name.
OWN_STATION_NAME = "Station"
# Where a part's check takes its days if it names no station. It has room for every aircraft.
LINE_STATION = "Line"

# What the next interval counts from. `next_due` in records.py has the rules.
NextFrom: TypeAlias = Literal["done", "due", "earlier"]
Limit: TypeAlias = Literal["hours", "landings", "date"]


@dataclass(frozen=True, slots=True)
class CheckTerms:
    """These are the settings of a named check that decide what it gives when it is done."""

    hours: Tenths | None = None
    landings: int | None = None
    days: int | None = None
    months: int | None = None
    tolerance_hours: Tenths = 0
    tolerance_landings: int = 0
    tolerance_days: int = 0
    next_from: NextFrom = "done"
    # As the settings give them, without what those clear in turn.
    clears: tuple[str, ...] = ()
    # Whether a limit in months runs through the last day of its month.
    month_end: bool = False

    @property
    def is_dated(self) -> bool:
        return bool(self.days or self.months)

    @property
    def limits(self) -> tuple[Limit, ...]:
        """Return the limits that it has an interval for. With none it is a one-off."""
        intervals: dict[Limit, object] = {
            "hours": self.hours,
            "landings": self.landings,
            "date": self.is_dated,
        }
        return tuple(limit for limit, interval in intervals.items() if interval)


@dataclass(frozen=True, slots=True)
class Overrun:
    """This says how far a phase check may be overflown, and what the next interval counts from."""

    tolerance_hours: Tenths = 0
    # None where the settings do not say.
    next_from: NextFrom | None = None

    @property
    def is_provided_for(self) -> bool:
        """Whether flying past zero is known as overflying, and not as a sign of a lost release."""
        return bool(self.tolerance_hours or self.next_from)


@dataclass(frozen=True, slots=True)
class NamedCheck:
    """A named check is a check on the line, a visit to a station, or a life limit."""

    name: str
    terms: CheckTerms
    # With none, it applies to every squadron.
    squadrons: tuple[str, ...] = ()
    # A life limit counts from new, and is never done. A part's is met by a change of part.
    is_life: bool = False
    # The rest is for a visit. Its station is empty if that is the wing's own.
    station: str | None = None
    duration_days: int = 0
    early_hours: Tenths = 0
    early_periods: int = 0
    # For a check on the line: its working days there. With none, it is done before a day's flying.
    line_days: int = 0
    # The kind of part that it belongs to. On an aircraft it is there once for each position.
    part: str = ""
    position: str = ""

    @property
    def setting(self) -> str:
        """Return its name in the settings, which has no position in it."""
        return name_in_settings(self.name, self.position)

    @property
    def days_taken(self) -> int:
        """Return the days that it takes, as a visit or on the line."""
        return self.duration_days or self.line_days

    @property
    def ends_service(self) -> bool:
        """Whether it is the airframe's life limit, past which the aircraft never flies again."""
        return self.is_life and not self.part

    @property
    def is_visit(self) -> bool:
        return self.station is not None

    @property
    def is_on_the_line(self) -> bool:
        return not (self.is_visit or self.ends_service)

    def applies_to(self, squadron: str) -> bool:
        return not self.squadrons or squadron in self.squadrons


@dataclass(frozen=True)
class Programme:
    """This holds the wing's named checks and its stations.

    Plans are stored with it, so a new field needs a default.
    """

    # Those of the settings and, after `with_parts`, a part's check again for each position.
    checks: Mapping[str, NamedCheck] = field(default_factory=dict)
    # The stations beside the wing's own, with their docks where the station table gives none.
    stations: Mapping[str, int] = field(default_factory=dict)
    # For the squadrons whose phase checks are not done in the wing's own.
    squadron_stations: Mapping[str, str] = field(default_factory=dict)
    # The notice given of a check on the line, and how soon after a stay one is worth doing in it.
    warning_days: int = 14
    dock_window_days: int = 30
    # The phase check's: the wing's under "", and then by squadron where one has its own check.
    overruns: Mapping[str, Overrun] = field(default_factory=dict)

    def with_parts(self, slots: Iterable[tuple[str, str, str]]) -> "Programme":
        """Add each part's checks for its position. A slot is a tail, a kind and a position."""
        fitted = [slot for slot in slots if slot[0] and slot[1] in self.part_checks]
        checks, stations = dict(self.checks), dict(self.stations)
        for kind, position in sorted({(kind, position) for _, kind, position in fitted}):
            for check in self.part_checks[kind]:
                name = name_in_position(check.name, position)
                checks[name] = replace(check, name=name, position=position)
        if any(check.station == LINE_STATION for check in checks.values()):
            stations.setdefault(LINE_STATION, max(1, len({tail for tail, _, _ in fitted})))
        return replace(self, checks=checks, stations=stations)

    @cached_property
    def own_checks(self) -> dict[str, NamedCheck]:
        """Return the checks as the settings have them, by name, with no positions."""
        return {name: check for name, check in self.checks.items() if not check.position}

    @cached_property
    def part_checks(self) -> dict[str, list[NamedCheck]]:
        """Return the checks of the settings that belong to parts, by the kind of part."""
        by_kind: dict[str, list[NamedCheck]] = {}
        for check in self.own_checks.values():
            if check.part:
                by_kind.setdefault(check.part, []).append(check)
        return by_kind

    def setting_of(self, name: str) -> str:
        """Return the check of the settings that a name on an aircraft is of, or else that name."""
        without_position = name.rpartition(" (")[0]
        check = None if name in self.own_checks else self.own_checks.get(without_position)
        return check.name if check and check.part else name

    def is_life(self, name: str) -> bool:
        return name in self.checks and self.checks[name].is_life

    def overrun_of(self, squadron: str) -> Overrun:
        """Return what a squadron's phase check allows: as the wing's, unless it has its own."""
        return self.overruns.get(squadron) or self.overruns.get("") or Overrun()

    def phase_terms(self, squadron: str) -> CheckTerms:
        """Return the tolerance of a squadron's phase check, as any other check has its own."""
        overrun = self.overrun_of(squadron)
        next_from = overrun.next_from or "done"
        return CheckTerms(tolerance_hours=overrun.tolerance_hours, next_from=next_from)

    @cached_property
    def planned(self) -> tuple[NamedCheck, ...]:
        """Return the visits and life limits, which a plan must keep to."""
        return tuple(check for check in self.checks.values() if not check.is_on_the_line)

    @cached_property
    def visits(self) -> dict[str, NamedCheck]:
        return {name: check for name, check in self.checks.items() if check.is_visit}

    @property
    def counts_landings(self) -> bool:
        return any(check.terms.landings for check in self.checks.values())

    def checks_of(self, squadron: str) -> list[NamedCheck]:
        return [check for check in self.checks.values() if check.applies_to(squadron)]

    def checks_at(self, squadron: str, kind: str, position: str) -> list[NamedCheck]:
        """Return a squadron's checks of the part in one position or, with no kind, of airframes."""
        checks = self._by_position.get((kind, position), ())
        return [check for check in checks if not check.squadrons or squadron in check.squadrons]

    @cached_property
    def _by_position(self) -> dict[tuple[str, str], list[NamedCheck]]:
        by_position: dict[tuple[str, str], list[NamedCheck]] = {}
        for check in self.checks.values():
            by_position.setdefault((check.part, check.position), []).append(check)
        return by_position

    def position_of(self, check: str) -> str:
        """Return the position that is part of a check's name on an aircraft, if any is."""
        return self.checks[check].position if check in self.checks else ""

    def station_of(self, squadron: str) -> str:
        """Return the station that does a squadron's phase checks, or "" for the wing's own."""
        return self.squadron_stations.get(squadron, OWN_STATION)

    def station_for(self, check: str, squadron: str) -> str:
        """Return where the phase check or a visit is done."""
        return self.station_of(squadron) if check == PHASE else self.checks[check].station or ""

    def check_named(self, name: str) -> str:
        """Return the check that was meant, in any case. Raises InputError if there is none."""
        return one_of([PHASE, *self.checks], name, "check")

    def cleared_by(self, name: str, phase_clears: Iterable[str]) -> list[str]:
        """Return all that a check clears, where the phase check clears `phase_clears`.

        A part's check clears its own part's checks. Any other clears them in every position.
        """

        def clears(each: str) -> Iterable[str]:
            if each == PHASE:
                return self._in_positions(phase_clears, None)
            check = self.checks.get(each)
            return self._in_positions(check.terms.clears, check) if check else ()

        return all_cleared(name, clears)

    def renewed_by(self, name: str, phase_clears: Iterable[str]) -> list[str]:
        """Return a check and all that it clears. A change of part renews all that part's checks."""
        check = self.checks.get(name)
        if check and check.is_life and check.part:
            own = (each.name for each in self.part_checks[check.part])
            return list(dict.fromkeys([name, *self._in_positions(own, check)]))
        return [name, *self.cleared_by(name, phase_clears)]

    def _in_positions(self, names: Iterable[str], by: NamedCheck | None) -> Iterator[str]:
        """Yield the names on an aircraft of the checks that `by`, or the phase check, clears."""
        for name in names:
            kind = self.checks[name].part if name in self.checks else ""
            if not kind:
                yield name
            elif by and by.part == kind:
                yield name_in_position(name, by.position)
            else:
                yield from (each.name for each in self.checks.values() if each.setting == name)


def kind_of_part(name: str) -> str:
    """Return the one spelling of a kind of part, so that "Engine" in a table is "engine"."""
    return " ".join(normalize("NFKC", name).lower().split()).rstrip(".") or name


def name_in_position(check: str, position: str) -> str:
    """Return the name that a part's check has on an aircraft, such as "wash (left)"."""
    return f"{check} ({position})" if position else check


def name_in_settings(check: str, position: str) -> str:
    """Return the name of a check on an aircraft without its position, such as "wash"."""
    return check.removesuffix(f" ({position})") if position else check


def all_cleared(name: str, clears: Callable[[str], Iterable[str]]) -> list[str]:
    """Return what a check clears, and whatever those clear.

    It holds the check itself only in a circle.
    """
    found = list(dict.fromkeys(clears(name)))
    for each in found:
        found += [other for other in dict.fromkeys(clears(each)) if other not in found]
    return found


def station_name(station: str | None) -> str:
    """Return a station's name as people read it, also for the wing's own, which has none."""
    return station or OWN_STATION_NAME
