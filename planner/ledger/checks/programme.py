"""A wing's maintenance programme is its named checks beside the phase check, and its stations."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from planner.model.instance import OWN_STATION, PHASE
from planner.units import Tenths
from planner.words import one_of

# What people read for the wing's own station. In entries and plans it has no name.
OWN_STATION_NAME = "Station"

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
class NamedCheck:
    """A named check is a check on the line, a visit to a station, or a life limit."""

    name: str
    terms: CheckTerms
    # With none, it applies to every squadron.
    squadrons: tuple[str, ...] = ()
    # A life limit counts from new, and is never done.
    is_life: bool = False
    # The rest is for a visit. Its station is empty if that is the wing's own.
    station: str | None = None
    duration_days: int = 0
    early_hours: Tenths = 0
    early_periods: int = 0
    # For a check on the line: its working days there. With none, it is done before a day's flying.
    line_days: int = 0

    @property
    def is_visit(self) -> bool:
        return self.station is not None

    @property
    def is_on_the_line(self) -> bool:
        return not (self.is_visit or self.is_life)

    def applies_to(self, squadron: str) -> bool:
        return not self.squadrons or squadron in self.squadrons


@dataclass(frozen=True)
class Programme:
    """This holds the wing's named checks and its stations.

    Plans are stored with it, so a new field needs a default.
    """

    checks: Mapping[str, NamedCheck] = field(default_factory=dict)
    # The stations beside the wing's own, with their docks where the station table gives none.
    stations: Mapping[str, int] = field(default_factory=dict)
    # For the squadrons whose phase checks are not done in the wing's own.
    squadron_stations: Mapping[str, str] = field(default_factory=dict)
    # The notice given of a check on the line, and how soon after a stay one is worth doing in it.
    warning_days: int = 14
    dock_window_days: int = 30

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
        """Return all that a check clears, where the phase check clears `phase_clears`."""

        def clears(each: str) -> Iterable[str]:
            if each == PHASE:
                return phase_clears
            return self.checks[each].terms.clears if each in self.checks else ()

        return all_cleared(name, clears)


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
