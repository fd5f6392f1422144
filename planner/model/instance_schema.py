"""The shape of an instance file: its keys, their types and their ranges."""

from typing import Annotated, Any, Literal, TypeAlias, TypeVar

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Discriminator,
    Field,
    StringConstraints,
    Tag,
)

from planner.model.consistency import MAX_AIRCRAFT
from planner.model.instance import EVENNESS_BUDGET

# Keeps every sum and product of a solve inside 64 bits.
MAX_HOURS = 100_000
MAX_STATION_HOURS = 100_000_000
MAX_PHASES, MAX_VISITS, MAX_STATIONS = 24, 50, 50
MAX_MISSIONS, MAX_RESERVES = 2_000, 500


def _whole_tenths(hours: float) -> float:
    """Pass hours that are whole tenths, and raise ValueError for any others."""
    if abs(hours * 10 - round(hours * 10)) > 1e-4:
        raise ValueError("must be whole tenths of an hour")
    return hours


def _some(hours: float) -> float:
    """Pass hours above zero, and raise ValueError for any others."""
    if hours < 0.05:
        raise ValueError("must be above zero")
    return hours


T = TypeVar("T")
# Only its first bad item is reported, since a file can hold millions.
Many: TypeAlias = Annotated[list[T], Field(fail_fast=True)]
Amount = Annotated[float, Field(ge=0, le=MAX_HOURS), AfterValidator(_whole_tenths)]
SomeAmount = Annotated[Amount, AfterValidator(_some)]
StationAmount = Annotated[float, Field(ge=0, le=MAX_STATION_HOURS), AfterValidator(_whole_tenths)]
Requirement = Annotated[float, Field(ge=0, le=MAX_STATION_HOURS)]
Count = Annotated[int, Field(ge=0, le=1_000_000)]
Period = Annotated[Count, Field(ge=1)]
Name = Annotated[str, StringConstraints(min_length=1, max_length=200)]
# A list, or one value. The tags are blank, so that they add nothing to the place of an error.
_LIST_OR_ONE = Discriminator(lambda given: " " if isinstance(given, list) else "")
Docks = Annotated[Annotated[Count, Tag("")] | Annotated[Many[Count], Tag(" ")], _LIST_OR_ONE]
Sizes = Annotated[Many[SomeAmount], Field(min_length=1, max_length=MAX_PHASES)]
Work = Annotated[Annotated[SomeAmount, Tag("")] | Annotated[Sizes, Tag(" ")], _LIST_OR_ONE]
Floor = Annotated[
    Annotated[StationAmount, Tag("")] | Annotated[Many[StationAmount], Tag(" ")], _LIST_OR_ONE
]


class Section(BaseModel):
    """This is the base of every object in a file: it takes no unknown key, and converts nothing."""

    model_config = ConfigDict(extra="forbid", strict=True, allow_inf_nan=False)


class CheckOverrides(Section):
    """These are the keys of a phase check that a squadron may set for itself."""

    interval_hours: SomeAmount | None = None
    work_hours: Work | None = None
    max_work_per_period: SomeAmount | None = None
    early_hours: Amount | None = None
    calendar_periods: Period | None = None
    early_periods: Count | None = None
    clears: Many[Name] | None = None

    def given(self) -> dict[str, Any]:
        """Return the keys that were set."""
        return self.model_dump(exclude_none=True)


class CheckKeys(CheckOverrides):
    interval_hours: SomeAmount
    work_hours: Work


class StationKeys(Section):
    docks: Docks
    hours: Many[StationAmount] = []


class VisitKeys(Section):
    name: Name
    station: Annotated[str, StringConstraints(max_length=200)]
    periods: Period
    interval_hours: SomeAmount | None = None
    calendar_periods: Period | None = None
    early_hours: Amount = 0
    early_periods: Count = 0
    clears: Many[Name] = []


class VisitLimitKeys(Section):
    hours: Amount | None = None
    due_period: Count | None = None
    periods_left: Period | None = None


class DemandKeys(Section):
    name: Name
    needs: Many[Name] = []
    squadrons: Many[Name] | None = None


class MissionKeys(DemandKeys):
    first: Period
    last: Period
    aircraft: Annotated[int, Field(ge=0, le=MAX_AIRCRAFT)]
    hours: Amount
    least_periods: Period = 1
    weight_hours: Amount | None = None
    period_hours: dict[str, Amount] = {}


class ReserveKeys(DemandKeys):
    hours: Floor


class ServedKeys(Section):
    name: Name
    periods: Count


class AircraftKeys(Section):
    tail: Name
    residual_hours: Amount = 0
    residual_work: Amount = 0
    hour_limits: dict[str, Amount] = {}
    work_limits: dict[str, Amount] = {}
    down: Many[int] = []
    due_period: Count | None = None
    flown_hours: Amount = 0
    phase: Period = 1
    life_hours: Amount | None = None
    visits: dict[str, VisitLimitKeys] = {}
    capabilities: Many[Name] = []
    mission: ServedKeys | None = None
    home_limits: dict[str, Amount] = {}
    stays_home: Many[int] = []


class SquadronKeys(Section):
    name: Name
    required_hours: Many[Requirement]
    aircraft: list[AircraftKeys]
    check: CheckOverrides = CheckOverrides()
    hour_limits: dict[str, StationAmount] = {}
    station: str = ""


class ToleranceKeys(Section):
    lower: Annotated[float, Field(ge=0, le=10)]
    upper: Annotated[float, Field(ge=0, le=10)]


class FixedEntryKeys(Section):
    tail: Name
    period: int
    visit: Name | None = None
    mission: Name | None = None


class PinKeys(FixedEntryKeys):
    hours: Amount | None = None


class PlannedVisitKeys(Section):
    name: Name
    period: int


class PublishedAircraftKeys(Section):
    tail: Name
    entries: Many[int]
    exits: Many[int]
    flight_hours: Many[Amount]
    visits: Many[PlannedVisitKeys] = []
    missions: Many[Name | None] = []


class PublishedKeys(Section):
    periods: Count
    min_gain: Annotated[float, Field(ge=0, le=1)]
    aircraft: Many[PublishedAircraftKeys]


class InstanceFile(Section):
    """These are the keys at the top of an instance file."""

    format: Literal[1] = 1
    name: str = ""
    check: CheckKeys
    docks: Docks
    station_hours: Annotated[Many[StationAmount], Field(min_length=1)]
    max_flight_hours: SomeAmount
    min_residual_hours: Amount
    min_residual_work: Amount
    tolerance: ToleranceKeys
    weights: Annotated[list[Annotated[float, Field(gt=0)]], Field(min_length=4, max_length=4)]
    squadrons: Annotated[list[SquadronKeys], Field(min_length=1, max_length=MAX_AIRCRAFT)]
    pins: Many[PinKeys] = []
    fixed_entries: Many[FixedEntryKeys] = []
    published: PublishedKeys | None = None
    period_names: Many[Name] = []
    rolling: bool = False
    min_flight_hours: Amount = 0
    evenness_budget: Annotated[float, Field(ge=0, le=1)] = EVENNESS_BUDGET
    stations: Annotated[dict[Name, StationKeys], Field(max_length=MAX_STATIONS)] = {}
    visits: Annotated[list[VisitKeys], Field(max_length=MAX_VISITS)] = []
    missions: Annotated[list[MissionKeys], Field(max_length=MAX_MISSIONS)] = []
    reserves: Annotated[list[ReserveKeys], Field(max_length=MAX_RESERVES)] = []
    overdue_hours: Amount = 0
