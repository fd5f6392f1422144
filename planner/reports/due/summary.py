"""What a printed page has room for of the due list."""

from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY
from planner.reports.due.alerts import unknown_checks
from planner.reports.due.items import DueItem, near_items
from planner.reports.due.wording import dock_lines
from planner.reports.figures.wing_view import WingView

# How far ahead it looks for checks on the line, and for visits and life limits.
DAYS, LONG_DAYS = 31, 183
MOST_FOR_A_SQUADRON, MOST_FOR_THE_WING = 24, 12


@dataclass(frozen=True, slots=True)
class DueSummary:
    days: int
    # Soonest first, and how many others are as near.
    items: list[DueItem]
    more: int
    # These are sentences. The second are on checks that are not among the items.
    unknown: list[str]
    in_a_dock: list[str]


def due_summary(view: WingView, squadron: str | None) -> DueSummary | None:
    """None for a squadron or a wing that has only its phase check."""
    if not any(map(view.programme.checks_of, view.names(squadron))):
        return None
    near = near_items(view, squadron, DAYS, LONG_DAYS)
    items = [
        item
        for item in near
        if item.state != "under_way"
        if (item.forecast_date or date.max)
        <= view.day + (DAYS if item.kind == "line" else LONG_DAYS) * DAY
    ]
    most = MOST_FOR_A_SQUADRON if squadron else MOST_FOR_THE_WING
    unknown = [words for _, words in unknown_checks(view, near)]
    shown = items[:most]
    in_a_dock = dock_lines((item for item in near if item not in shown), view)
    return DueSummary(DAYS, shown, len(items[most:]), unknown, list(in_a_dock)[:most])
