"""A squadron's flying this year, period by period, against its requirement."""

from dataclasses import dataclass
from datetime import date
from typing import Self

from planner.calendar.periods import Period, PeriodLength
from planner.days.versions import PlanVersion
from planner.units import SECONDS_PER_TENTH, Hours, Seconds
from planner.words import in_hours


@dataclass(frozen=True, slots=True)
class FlyingYear:
    """This is the wing's year, which begins with a month of its choice."""

    number: int
    first_month: int
    length: PeriodLength

    @classmethod
    def holding(cls, period: Period, first_month: int) -> Self:
        """Return the year that a period counts in."""
        years = (cls(period.year - back, first_month, period.length) for back in (0, 1))
        return next(year for year in years if year.first <= period)

    @classmethod
    def of_results(cls, present: Period, first_month: int) -> Self:
        """Return the year that results are given for: that of the last period that is over."""
        return cls.holding(present + -1, first_month)

    @property
    def first(self) -> Period:
        # As with ISO years, the first week is the one that holds the fourth day.
        return Period.holding(date(self.number, self.first_month, 4), self.length)

    @property
    def name(self) -> str:
        """Such as "2026", or "2026/27" for one that does not begin with January."""
        return f"{self.number}" + (f"/{(self.number + 1) % 100:02}" if self.first_month > 1 else "")

    def __contains__(self, period: Period) -> bool:
        return self == self.holding(period, self.first_month)


@dataclass(frozen=True, slots=True)
class YearLine:
    name: str
    required: Hours
    flown: Hours
    to_fly: Hours
    # Flown and to fly, less what is required, from the start of the year.
    balance: Hours


def this_year(version: PlanVersion, squadron: str) -> list[YearLine]:
    """The year's lines as far as the plan reaches, and then their total."""
    basis = version.basis
    year = FlyingYear.holding(basis.period, basis.first_month)
    planned = next(row.flown for row in version.plan.squadrons if row.name == squadron)
    periods: list[tuple[Period, Seconds, Seconds, Seconds]] = [
        (Period(tally.day, basis.period.length), tally.required, tally.flown, 0)
        for tally in basis.this_year
        if tally.squadron == squadron and tally.day >= year.first.start
    ]
    for offset, (required, hours) in enumerate(zip(basis.asked(squadron), planned, strict=True)):
        if (period := basis.period + offset) in year:
            flown = 0 if offset else basis.flown_by_squadron.get(squadron, 0)
            periods.append((period, required, flown, hours * SECONDS_PER_TENTH))
    lines, totals = [], [0, 0, 0]
    for period, *amounts in periods:
        totals = [total + amount for total, amount in zip(totals, amounts, strict=True)]
        lines.append(_line(period.name, amounts, totals))
    return [*lines, _line(f"All of {year.name}", totals, totals)]


def _line(name: str, amounts: list[Seconds], so_far: list[Seconds]) -> YearLine:
    required, flown, to_fly = so_far
    return YearLine(name, *map(in_hours, (*amounts, flown + to_fly - required)))
