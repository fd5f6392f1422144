"""The schema of the wing's status."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from planner.reports.alert import AlertKind
from webui.schemas import Schema
from webui.schemas.due import DueItemJson
from webui.schemas.outlook import NightOutlookJson
from webui.schemas.plan import PlanHeadingJson, StayNowJson, TourJson


class AlertJson(Schema):
    kind: AlertKind
    message: str
    squadron: str | None
    tail: str | None


class SquadronStatusJson(Schema):
    name: str
    aircraft: int
    available: int
    bank_hours: float
    ideal_bank_hours: float
    flown_hours: float
    required_hours: float
    required_hours_so_far: float
    unconfirmed_since: date | None


class AircraftStatusJson(Schema):
    tail: str
    squadron: str
    state: Literal["available", "down", "overdue", "grounded", "away"]
    residual_hours: float
    residual_work: float
    overflown_hours: float
    due: date | None
    flown_hours: float
    hours_to_fly: float | None
    """What the plan gives it for the rest of this period."""
    do_first: str | None
    """What must be done before it can fly those hours."""
    next_entry: str | None
    next_release: str | None
    next_stay: StayNowJson | None
    stays: list[StayNowJson]
    total_hours: float | None
    total_landings: int | None
    phase: int
    away: str | None
    """The visit that it is on."""
    mission: str | None
    capabilities: list[str]


class TailTourJson(TourJson):
    tail: str


class MissionStatusJson(Schema):
    name: str
    first_day: date = Field(alias="from")
    to: date | None
    aircraft: int
    hours: float
    least_periods: int
    needs: list[str]
    squadrons: list[str]
    deployed: list[str]
    tours: list[TailTourJson]
    missing: dict[str, int] | None
    """The aircraft that it lacks, by period. Null until it is planned."""


class PlanSummaryJson(PlanHeadingJson):
    quality: str


class DaemonJson(Schema):
    state: Literal["running", "silent", "stopped", "none"]
    heartbeat: datetime | None
    last_cycle: datetime | None
    next_run: datetime | None


class StatusJson(Schema):
    as_of: date
    alerts: list[AlertJson]
    """The most urgent first."""
    squadrons: list[SquadronStatusJson]
    aircraft: list[AircraftStatusJson]
    plan: PlanSummaryJson | None
    """The newest, which may await approval."""
    plan_in_force: int | None
    """The last that went out, from which each aircraft's hours and stays come."""
    due: list[DueItemJson]
    missions: list[MissionStatusJson]
    outlook: NightOutlookJson | None
    """That of the newest plan, if it was made in the present period."""
    last_run: datetime | None
    """When the last replan ended."""
    daemon: DaemonJson
