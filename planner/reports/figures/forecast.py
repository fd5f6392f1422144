"""Availability and bank at the end of each period of the plan."""

from dataclasses import dataclass

from planner.calendar.periods import Period
from planner.reports.figures.wing_view import WingView
from planner.units import to_hours


@dataclass(frozen=True, slots=True)
class Series:
    periods: tuple[Period, ...]
    values: tuple[float, ...]

    @property
    def lowest(self) -> float:
        return min(self.values)

    @property
    def worst(self) -> Period:
        """The first period that ends with the lowest value."""
        return self.periods[self.values.index(self.lowest)]


@dataclass(frozen=True, slots=True)
class Forecast:
    available: Series
    bank: Series


def forecast(view: WingView, squadron: str | None) -> Forecast | None:
    """The forecast of a squadron or of the wing, or None if no plan covers its future."""
    planned = view.version.plan.squadrons if view.version else ()
    rows, ahead = [row for row in planned if squadron in (None, row.name)], view.ahead
    if not (rows and ahead):
        return None
    periods = tuple(ahead.values())
    return Forecast(
        Series(periods, tuple(sum(row.available[n - 1] for row in rows) for n in ahead)),
        Series(periods, tuple(to_hours(sum(row.bank[n - 1] for row in rows)) for n in ahead)),
    )
