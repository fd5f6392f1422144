"""What a plan assumes of an aircraft that is down until further notice."""

from datetime import date

from planner.calendar.workdays import day_text


def usual_repair_text(tail: str, last_day: date, today: date) -> str:
    """Say through which day an aircraft with no estimate is planned as down."""
    return (
        f"{tail} is down with no estimate, so it is planned as down through "
        f"{day_text(last_day, today)}, as for a usual repair. "
        "It gets no sortie until it is recorded as back."
    )
