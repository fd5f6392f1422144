"""The demo's tasking asks for two goes a day, which come to each month's requirement."""

from collections.abc import Iterator, Mapping, Sequence

from cli.demo.history import required_hours
from planner.calendar.periods import Period
from planner.ledger.rules import WingRules

HEADER = "date,squadron,name,start,hours,aircraft,landings,priority"
MONTHS = 3
# The name, the start and the hours of each weekday's morning go, and of its later one.
MORNINGS = [(name, "08:30", 1.4) for name in ("Nav", "Range", "Nav", "Range", "Form")]
LATER = [("Local", "13:30", 1.1)] * 3 + [("Night", "19:00", 1.1), ("Local", "12:30", 1.1)]


def tasking(
    usual_hours: Mapping[str, int], rules: WingRules, first: Period
) -> Iterator[Sequence[object]]:
    """Yield the rows of each squadron's tasking, for some months from the `first`."""
    for squadron, usual in usual_hours.items():
        for period in (first + offset for offset in range(MONTHS)):
            days, owed = rules.flying_days.among(period.days_from(period.start)), 0.0
            for day in days:
                owed += required_hours(usual, period) / len(days)
                for priority, goes, share in ((1, MORNINGS, 0.6), (2, LATER, 1)):
                    name, start, hours = goes[day.weekday()]
                    if (aircraft := round(share * owed / hours)) > 0:
                        owed -= aircraft * hours
                        yield day, squadron, name, start, hours, aircraft, 1, priority
