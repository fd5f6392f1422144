"""The schema of the due list."""

from datetime import date

from planner.ledger.checks.programme import Limit
from planner.reports.due.items import CheckKind, DueState
from webui.schemas import Schema
from webui.schemas.plan import StayNowJson


class DueItemJson(Schema):
    """This is one check of one aircraft. What is left is below zero if it is overdue."""

    tail: str | None
    """This and `squadron` are null only for a part on the shelf."""
    squadron: str | None
    check: str
    kind: CheckKind
    state: DueState
    hours_left: float | None
    landings_left: int | None
    due_date: date | None
    forecast_date: date | None
    """The day on which it falls due by the limits that are known."""
    decided_by: Limit | None
    unknown: list[Limit]
    """The limits that are not on record."""
    last_done: date | None
    stay: StayNowJson | None
    could_be_done_in: StayNowJson | None
    scheduled_for: date | None
    """The first day of a check on the line in the daily schedule."""
    serial: str | None
    """The part that the check belongs to, with its kind and its position in the next two."""
    part: str | None
    position: str | None
    change_days: int | None
    """For a fitted part's life limit: the days that a change of part takes."""
    spare: str | None
    """For the same: the part on the shelf that could take its place."""


class DueListJson(Schema):
    as_of: date
    plan: int | None
    within_days: int | None
    items: list[DueItemJson]
    """Soonest first."""
