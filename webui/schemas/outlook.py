"""The schema of the outlook."""

from datetime import date

from planner.days.outlook import LikelyRange, RecordCounts
from webui.schemas import Schema


class PeriodOutlookJson(Schema):
    """This is how one period is likely to end. A range is the 10th, 50th and 90th percentiles."""

    period: str
    start: date
    required_hours: float
    hours: LikelyRange
    """What will have been flown at home in the whole period."""
    chance: float
    """Of reaching the lower tolerance of the requirement."""
    fit: LikelyRange
    """The aircraft that are fit to fly on its last day."""


class DayRangeJson(Schema):
    low: date
    likely: date
    high: date


class ReturnJson(Schema):
    tail: str
    check: str | None
    """Null is a repair with no estimate."""
    last_day: DayRangeJson


class SquadronOutlookJson(Schema):
    name: str
    aircraft: int
    periods: list[PeriodOutlookJson]
    """The present one first."""
    flown_hours: float
    days_gone: int
    days_left: int
    days_unlogged: int
    """The flying days that are gone, and whose log is taken to be late."""
    unlogged_hours: float
    days_not_flown: int
    """The flying days before its last flight on which it logged none."""
    needed_per_day: float | None
    average_per_day: float | None
    returns: list[ReturnJson]
    history: RecordCounts


class OutlookJson(Schema):
    as_of: date
    history: RecordCounts
    """The wing's or, for a squadron's token, its own."""
    squadrons: list[SquadronOutlookJson]
    fit: list[LikelyRange]
    """By period, for all these squadrons together."""


class NightOutlookJson(OutlookJson):
    plan: int
    """The plan that it was stored with."""
    current: bool
    """Whether it is of today, and of the record and the settings as they are."""
