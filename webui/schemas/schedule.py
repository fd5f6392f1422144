"""The schema of the daily schedule."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from webui.schemas import MessagesJson, Schema


class SortieJson(Schema):
    """There is one for each aircraft that was asked for. With no tail, `why` gives the cause."""

    day: date = Field(alias="date")
    squadron: str
    name: str
    start: str = Field(pattern=r"^\d\d:\d\d$")
    hours: float
    tail: str | None
    why: str | None
    landings: int
    needs: list[str]
    priority: int
    made_up: bool
    flown: bool
    fixed: bool


class SpareJson(Schema):
    day: date = Field(alias="date")
    squadron: str
    tail: str


class LineCheckJson(Schema):
    """This is a check on the line, from `start` through `end`."""

    tail: str
    squadron: str
    check: str
    start: date
    end: date
    serial: str | None
    position: str | None
    line_days: int
    fixed: bool


class UnknownChecksJson(Schema):
    """The state of these checks of an aircraft is not on record."""

    tail: str
    checks: list[str]


class ScheduleJson(Schema):
    id: int
    as_of: date
    made_at: datetime
    plan: int
    days: int
    method: Literal["cpsat", "clerk"]
    sorties: list[SortieJson]
    spares: list[SpareJson]
    checks: list[LineCheckJson]
    unknown: list[UnknownChecksJson]
    notes: list[str]
    """The fixes that are not kept."""
    out_of_date: list[str]
    """What has changed since it was made."""


class NewScheduleJson(ScheduleJson, MessagesJson):
    """This is the schedule that was just made, with any warnings."""
