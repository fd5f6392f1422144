"""Availability and bank at the end of each period of the plan."""

from dataclasses import dataclass

from planner.calendar.periods import Period
from planner.days.outlook import LikelyRange
from planner.reports.figures.wing_view import WingView
from planner.units import to_hours


@dataclass(frozen=True, slots=True)
class Series:
    periods: tuple[Period, ...]
    values: tuple[float, ...]
    # For its first periods, where the plan has an outlook: the range with breakages and overruns.
    ranges: tuple[LikelyRange, ...] = ()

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
    available = tuple(sum(row.available[n - 1] for row in rows) for n in ahead)
    return Forecast(
        Series(periods, available, _fit(view, squadron)[min(ahead) - 1 :]),
        Series(periods, tuple(to_hours(sum(row.bank[n - 1] for row in rows)) for n in ahead)),
    )


def _fit(view: WingView, squadron: str | None) -> tuple[LikelyRange, ...]:
    """Return the range of fit aircraft in the plan's first periods, by its own outlook."""
    if not (outlook := view.version and view.version.basis.outlook):
        return ()
    return (outlook.only(squadron) if squadron else outlook).fit
