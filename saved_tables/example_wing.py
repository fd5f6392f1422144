"""The template's example rows are all about this one small wing, so that they fit together."""

from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.ledger.rules import WingRules
from planner.units import SECONDS_PER_HOUR, Seconds

# Tail, squadron, residual hours, residual work.
EXAMPLE_FLEET = (
    ("101", "1 Squadron", 60, 0),
    ("102", "1 Squadron", 170, 0),
    ("103", "1 Squadron", 280, 0),
    ("201", "2 Squadron", 110, 0),
    ("202", "2 Squadron", 220, 0),
    ("203", "2 Squadron", 0, 120),
)
# Beyond the horizon, so that a year of nights passes before the tables run short.
_SPARE_PERIODS = {"month": 12, "week": 52}


@dataclass(frozen=True, slots=True)
class ExampleWing:
    """The template's wing starts on a given day, under the officer's own settings."""

    start: date
    rules: WingRules

    @property
    def first_days(self) -> list[date]:
        """Return the first day of each period that the template gives figures for."""
        count = self.rules.horizon + _SPARE_PERIODS[self.rules.period]
        return [(self.rules.period_of(self.start) + index).start for index in range(count)]

    @property
    def past(self) -> Period:
        """Return the period before the start, in which a forgotten example costs no hours."""
        return self.rules.period_of(self.start) + -1

    def per_period(self, hours_a_month: int) -> Seconds:
        """Scale a figure for a month to the wing's period."""
        return hours_a_month * SECONDS_PER_HOUR // (1 if self.rules.period == "month" else 4)
