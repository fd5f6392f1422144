"""The schema of a stored plan. Its lists of figures have one for each period."""

from datetime import date, datetime
from typing import Literal

from pydantic import Field

from planner.days.stays_now import Progress
from planner.model.plan import Event, Flyability, PinCost, Status
from webui.schemas import MessagesJson, Schema


class StayJson(Schema):
    """An aircraft is in a dock from `start` through `end`, which is null past the horizon."""

    check: str
    position: str | None
    station: str
    dock: int
    start: date
    end: date | None
    due: date | None
    waits: bool
    given_up_hours: float


class StayNowJson(StayJson):
    """A stay that is not over, with the days that the record gives."""

    progress: Progress


class TourJson(Schema):
    """An aircraft is on a mission from `start` through `end`, which is null past the horizon."""

    mission: str
    start: date
    end: date | None


class IdleJson(Schema):
    period: int
    reason: str


class VisitJson(Schema):
    name: str
    period: int


class AircraftPlanJson(Schema):
    tail: str
    squadron: str
    flight_hours: list[float]
    work_hours: list[float]
    entries: list[int]
    """For each stay, the period of the last working day before it. The first period is 1."""
    exits: list[int]
    early_entries: list[int]
    given_up_hours: list[float]
    """For each of `early_entries`."""
    idle: list[IdleJson]
    visits: list[VisitJson]
    missions: list[str | None]
    stays: list[StayJson]
    tours: list[TourJson]
    # A plan that an earlier version made by whole periods lacks these three.
    mission_hours: list[float] = Field(default_factory=list)
    residual_hours: list[float] = Field(default_factory=list)
    residual_work: list[float] = Field(default_factory=list)


class SquadronPlanJson(Schema):
    name: str
    flight_hours: list[float]
    shortfall_hours: list[float]
    dip_hours: list[float]
    available: list[int]
    bank_hours: list[float]
    # A plan that an earlier version made lacks these three.
    required_hours: list[float] = Field(default_factory=list)
    reach_hours: list[float] = Field(default_factory=list)
    """The most that the limits on flying would allow, with no aircraft in a dock."""
    held_back_by: dict[str, float] = Field(default_factory=dict)
    """Each limit whose lifting was tried and flew more, with how many hours more."""


class MissionPlanJson(Schema):
    """`serving` and `missing` count the aircraft on each period's worst day."""

    name: str
    serving: list[int]
    missing: list[int]
    shortfall_hours: list[float] = Field(default_factory=list)


class ReservePlanJson(Schema):
    name: str
    held_hours: list[float]
    lacking_hours: list[float]


class ApprovalJson(Schema):
    state: Literal["held", "approved", "rejected"]
    who: str | None
    at: datetime | None
    reason: str


class PlanHeadingJson(Schema):
    """This is what a plan and the summary of one both have."""

    id: int
    as_of: date
    made_at: datetime
    status: Status
    method: str
    objective: float
    bound: float | None
    shortfall_hours: float
    """Hours below the lower tolerance of the requirement, with what missions and reserves lack."""
    shortfall_by_cause: dict[str, float]
    dip_hours: float
    """Hours of the requirement that are not flown, within its tolerance."""
    pin_cost: PinCost | None
    flyability: Flyability | None
    approval: ApprovalJson | None
    """Null where the wing's plans need no approval."""


class PlanJson(PlanHeadingJson):
    """This is a plan. Its lists of figures have one for each of `period_names`."""

    format: int
    period_names: list[str]
    unconfirmed: dict[str, str]
    """By squadron, the stamp that says since when its hours are unconfirmed."""
    shortfall_bound: float
    seconds: float
    squadrons: list[SquadronPlanJson]
    aircraft: list[AircraftPlanJson]
    missions: list[MissionPlanJson]
    reserves: list[ReservePlanJson]
    events: list[Event]


class ApprovedPlanJson(PlanJson, MessagesJson):
    """This is the plan that was approved, with messages about its delivery."""
