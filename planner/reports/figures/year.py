"""A squadron's flying this year, period by period, against its requirement."""

from dataclasses import dataclass

from planner.calendar.periods import Period
from planner.days.versions import PlanVersion
from planner.units import SECONDS_PER_TENTH, Hours, Seconds
from planner.words import in_hours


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
    planned = next(row.flown for row in version.plan.squadrons if row.name == squadron)
    periods: list[tuple[Period, Seconds, Seconds, Seconds]] = [
        (Period(tally.day, basis.period.length), tally.required, tally.flown, 0)
        for tally in basis.this_year
        if tally.squadron == squadron
    ]
    for offset, (required, hours) in enumerate(zip(basis.required(squadron), planned, strict=True)):
        if (period := basis.period + offset).year == basis.period.year:
            flown = 0 if offset else basis.flown_by_squadron.get(squadron, 0)
            periods.append((period, required, flown, hours * SECONDS_PER_TENTH))
    lines, totals = [], [0, 0, 0]
    for period, *amounts in periods:
        totals = [total + amount for total, amount in zip(totals, amounts, strict=True)]
        lines.append(_line(period.name, amounts, totals))
    return [*lines, _line(f"All of {basis.period.year}", totals, totals)]


def _line(name: str, amounts: list[Seconds], so_far: list[Seconds]) -> YearLine:
    required, flown, to_fly = so_far
    return YearLine(name, *map(in_hours, (*amounts, flown + to_fly - required)))
