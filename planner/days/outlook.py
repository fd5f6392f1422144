"""How the coming periods are likely to end. Plans store it, so a new field needs a default."""

from dataclasses import asdict, dataclass, replace
from datetime import date
from typing import Self

from planner.calendar.periods import Period
from planner.ledger.assumptions import Assumptions
from planner.model.plan import Json
from planner.units import Hours

# The furthest that an outlook looks ahead.
MOST_PERIODS = 24


@dataclass(frozen=True, slots=True)
class LikelyRange:
    """These are the 10th, 50th and 90th percentiles of a figure."""

    low: int | float
    likely: int | float
    high: int | float


@dataclass(frozen=True, slots=True)
class PeriodOutlook:
    """This is how one period is likely to end for one squadron."""

    period: Period
    required_hours: Hours
    # What will have been flown at home in the whole period.
    hours: LikelyRange
    # Of reaching the lower tolerance of the requirement.
    chance: float
    # The aircraft that are fit to fly on its last day, at home or deployed.
    fit: LikelyRange

    def to_json(self) -> Json:
        return asdict(self) | {"period": self.period.name, "start": self.period.start.isoformat()}


@dataclass(frozen=True, slots=True)
class Return:
    """This is the range of an aircraft's last day in a dock, or under repair."""

    tail: str
    # None is a repair with no estimate.
    check: str | None
    low: date
    likely: date
    high: date

    def to_json(self) -> Json:
        days = {name: getattr(self, name).isoformat() for name in ("low", "likely", "high")}
        return {"tail": self.tail, "check": self.check, "last_day": days}


@dataclass(frozen=True, slots=True)
class Assumed:
    """This is how much of each thing comes from the settings and not the record, from 0 to 1."""

    flying: float
    breaks: float
    repairs: float
    checks: float


@dataclass(frozen=True, slots=True)
class RecordCounts:
    """These are plain counts of the record. With nothing to count, a mean is the assumed one."""

    days: int
    hours: Hours
    breaks: int
    breaks_per_100_hours: float
    # Of the breaks that have a last day.
    repairs: int
    mean_repair_days: float
    checks: int
    # By how much those checks took longer than their estimates, as a share.
    check_overrun: float
    assumed: Assumed


@dataclass(frozen=True, slots=True)
class SquadronOutlook:
    """This is one squadron's outlook, which names nothing of another."""

    name: str
    aircraft: int
    # The present one first.
    periods: tuple[PeriodOutlook, ...]
    # In the present period: its hours on record, and its flying days that are gone and left.
    flown_hours: Hours
    days_gone: int
    days_left: int
    # Of the days that are gone, those whose log is taken to be late, and their likely hours.
    days_unlogged: int
    unlogged_hours: Hours
    returns: tuple[Return, ...]
    history: RecordCounts
    # Of the days that are gone, those before its last flight on which it logged none.
    days_not_flown: int = 0

    @property
    def needed_per_day(self) -> Hours | None:
        """What it must fly on each flying day that is left, if any is, to fly its requirement."""
        to_fly = self.periods[0].required_hours - self.flown_hours - self.unlogged_hours
        return round(max(0, to_fly) / self.days_left, 1) if self.days_left else None

    @property
    def average_per_day(self) -> Hours | None:
        """What it has flown on each flying day of this period that is logged, if any is."""
        days = self.days_gone - self.days_unlogged
        return round(self.flown_hours / days, 1) if days else None

    def to_json(self) -> Json:
        return asdict(self) | {
            "periods": [each.to_json() for each in self.periods],
            "returns": [each.to_json() for each in self.returns],
            "needed_per_day": self.needed_per_day,
            "average_per_day": self.average_per_day,
        }


@dataclass(frozen=True, slots=True)
class Outlook:
    """This is the outlook from the start of a day."""

    day: date
    history: RecordCounts
    squadrons: tuple[SquadronOutlook, ...]
    # By period: the aircraft of all these squadrons that are fit to fly on its last day.
    fit: tuple[LikelyRange, ...]
    # The share of a requirement that `chance` is of.
    lower_tolerance: float
    assumptions: Assumptions

    def of(self, squadron: str) -> SquadronOutlook | None:
        """Return one squadron's outlook, if it has one."""
        return next((each for each in self.squadrons if each.name == squadron), None)

    def only(self, squadron: str) -> Self:
        """Return this outlook with one squadron in it, and still the wing's history."""
        own = tuple(each for each in self.squadrons if each.name == squadron)
        return replace(self, squadrons=own, fit=tuple(p.fit for s in own for p in s.periods))

    def as_seen_by(self, squadron: str) -> Self | None:
        """Return what a squadron may see, which has its own history in place of the wing's."""
        own = self.of(squadron)
        return replace(self.only(squadron), history=own.history) if own else None

    def to_json(self) -> Json:
        return {
            "as_of": self.day.isoformat(),
            "history": asdict(self.history),
            "squadrons": [each.to_json() for each in self.squadrons],
            "fit": list(map(asdict, self.fit)),
        }


@dataclass(frozen=True, slots=True)
class FitDays:
    """This counts the days of all aircraft in the year so far, and those on which they were fit."""

    at_home: int
    fit_at_home: int
    deployed: int
    fit_deployed: int
