"""A squadron whose record begins in mid-period is asked only for the rest of that period."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import Period
from planner.calendar.workdays import Workdays
from planner.units import SECONDS_PER_TENTH, Seconds

# A first log may reach back over a weekend without being the log of the whole period.
OVERLAP_DAYS = 3


@dataclass(frozen=True, slots=True)
class LateStart:
    """This is the day from which a squadron's flying counts. It is stored with plans."""

    day: date
    # The part of the period's flying days that it has from then on.
    share: float

    def part_of(self, required: Seconds) -> Seconds:
        """Return what is asked of a whole period's requirement, to the nearest tenth of an hour."""
        return round(required / SECONDS_PER_TENTH * self.share) * SECONDS_PER_TENTH


def late_starts(
    opened: Iterable[tuple[str, date]],
    flown: Iterable[tuple[str, date]],
    period: Period,
    flying_days: Workdays,
) -> Mapping[str, LateStart]:
    """Return, by name, the squadrons that began within a period and sent no earlier flights.

    Both lists pair a squadron with a day: that on which an aircraft came on record, and that of a
    flight in this period.
    """
    begun, first_flown, late = _earliest(opened), _earliest(flown), {}
    whole = period.days_from(period.start)
    days = flying_days.among(whole) or whole
    for squadron, day in begun.items():
        first = min(day, first_flown.get(squadron, day))
        if first > days[0] and (day - first).days <= OVERLAP_DAYS:
            late[squadron] = LateStart(first, sum(each >= first for each in days) / len(days))
    return late


def _earliest(days: Iterable[tuple[str, date]]) -> dict[str, date]:
    """Return each squadron's earliest day."""
    return dict(sorted(days, reverse=True))
