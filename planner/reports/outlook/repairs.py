"""What a plan assumes of an aircraft that is down until further notice."""

from datetime import date

from planner.calendar.workdays import day_text
from planner.errors import Advice
from planner.ledger.state import WingState
from planner.remedies import Command


def usual_repair_text(tail: str, last_day: date, today: date) -> str:
    """Say through which day an aircraft with no estimate is planned as down."""
    return (
        f"{tail} is down with no estimate, so the plan assumes a usual repair, through "
        f"{day_text(last_day, today)}. It gets no sortie until it is recorded as back."
    )


def newly_assumed(before: WingState, after: WingState) -> list[Advice]:
    """Say what is assumed of each new downtime that has no end, and ask for an estimate."""
    return [
        Advice(
            usual_repair_text(each.tail, after.planned_end(each), after.day),
            "Give an estimate with ",
            Command("aircraft down", each.tail, as_of=each.day, to=""),
            ".",
        )
        for each in after.downtimes
        if each.last_day is None and each not in before.downtimes
    ]
