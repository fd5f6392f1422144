"""An aircraft whose estimate has run out counts as available, so people are asked if it is."""

from collections.abc import Iterator

from planner.calendar.periods import DAY
from planner.calendar.workdays import day_text
from planner.ledger.state import WingState
from planner.remedies import Command
from planner.reports.alert import Alert
from storage.database.store import Records
from storage.expected_back import unconfirmed_returns


def expected_back_alerts(records: Records, state: WingState) -> Iterator[Alert]:
    """Ask of each aircraft that was expected back by today whether it is."""
    for down, _, _ in unconfirmed_returns(records, state):
        tail, expected = down.tail, (down.last_day or state.day) + DAY
        when = "today" if expected == state.day else f"on {day_text(expected, state.day)}"
        what = f"{tail} was expected back {when}, and counts as available. Is it back?"
        yes = Command("aircraft up", tail, as_of=expected)
        no = Command("aircraft down", tail, as_of=down.day, reason=down.reason or None, to="")
        remedy = "Say that it is back with ", yes, ", or give a new estimate with ", no, "."
        yield Alert("expected_back", what, state.aircraft[tail].squadron, tail, remedy=remedy)
