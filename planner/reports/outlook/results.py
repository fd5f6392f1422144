"""What was flown against the requirement, in the last period and in the year so far."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Self

from planner.calendar.periods import Period
from planner.days.basis import Basis, Tally
from planner.reports.figures.year import FlyingYear
from planner.units import Hours, Seconds
from planner.words import counted, in_hours


@dataclass(frozen=True, slots=True)
class FlownOfRequired:
    """These are the hours that were flown at home, and those that were required."""

    flown: Hours
    required: Hours

    @classmethod
    def of(cls, tallies: Iterable[Tally]) -> Self | None:
        """Sum some tallies, or return None if nothing was required or flown."""
        rows = [(each.flown, each.required) for each in tallies if each.flown or each.required]
        return cls(*(in_hours(sum(each)) for each in zip(*rows, strict=True))) if rows else None

    @property
    def verdict(self) -> str:
        """Such as "97 h short", "3 h over" or "all flown"."""
        over = round(self.flown) - round(self.required)
        return f"{abs(over):,} h {'over' if over > 0 else 'short'}" if over else "all flown"


@dataclass(frozen=True, slots=True)
class Results:
    """These are the results of the periods that were over when a plan was made."""

    basis: Basis

    @property
    def last_period(self) -> Period:
        return self.basis.period + -1

    @property
    def year(self) -> FlyingYear:
        return FlyingYear.of_results(self.basis.period, self.basis.first_month)

    @property
    def is_first_of_year(self) -> bool:
        """Whether the last period is all of the year that has any result."""
        return self.of_year() == self.of_last_period()

    @property
    def lacking_logs(self) -> list[str]:
        """The squadrons whose hours are unconfirmed from before the last period's last flying."""
        last_day = self.basis.flying_days.last_by(self.last_period.last_day)
        return [name for name, since in self.basis.unconfirmed.items() if since < last_day]

    def of_last_period(self, squadron: str | None = None) -> FlownOfRequired | None:
        """Return a squadron's result or the wing's, unless the record begins later."""
        return FlownOfRequired.of(e for e in self._tallies(squadron) if e.day in self.last_period)

    def of_year(self, squadron: str | None = None) -> FlownOfRequired | None:
        """Return a squadron's result or the wing's, through the end of the last period."""
        return FlownOfRequired.of(self._tallies(squadron))

    @property
    def fit_at_home(self) -> float | None:
        """The share of the year's aircraft days at home on which they were fit, if it had any."""
        days = self.basis.fit_days
        return days.fit_at_home / days.at_home if days and days.at_home else None

    @property
    def fit_deployed(self) -> float | None:
        """The share of the year's aircraft days on missions on which they were fit."""
        days = self.basis.fit_days
        return days.fit_deployed / days.deployed if days and days.deployed else None

    def requirement_changes(self, earlier: Basis) -> list[str]:
        """Say how each squadron's requirement differs from what an earlier plan was asked."""
        then = {(each.squadron, each.day): each.duration for each in earlier.requirements}
        changes = defaultdict[str, list[tuple[Period, Seconds, Seconds]]](list)
        for each in self.basis.requirements:
            if (before := then.get((each.squadron, each.day), each.duration)) != each.duration:
                changes[each.squadron].append(
                    (self.basis.period_of(each.day), before, each.duration)
                )
        texts = []
        for name, rows in changes.items():
            first = rows[0][0]
            when = (
                first.name
                if len(rows) == 1
                else f"{counted(len(rows), first.length)} from {first.name}"
            )
            old, new = (
                in_hours(sum(each)) for each in zip(*(row[1:] for row in rows), strict=True)
            )
            texts.append(f"{name} must fly {new:,.0f} h in {when}, not {old:,.0f} h.")
        return texts

    def _tallies(self, squadron: str | None) -> list[Tally]:
        return [each for each in self.basis.this_year if squadron in (None, each.squadron)]
