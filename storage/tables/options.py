"""What a file cannot always say about itself."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Literal, TypeAlias

from planner.ledger.periods import PeriodLength

DateOrder: TypeAlias = Literal["dmy", "mdy"]
DecimalMark: TypeAlias = Literal[".", ","]
LoggedTime: TypeAlias = Literal["flight", "block"]
Field: TypeAlias = Literal[
    "date",
    "tail",
    "squadron",
    "period",
    "hours",
    "flight_time",
    "block_time",
    "meter_start",
    "meter_end",
    "takeoff",
    "landing",
    "off_block",
    "on_block",
    "id",
    "work_hours",
    "event",
    "residual_hours",
    "residual_work",
    "due",
    "docks",
    "from",
    "to",
    "reason",
    "ignore",
]


@dataclass(frozen=True, slots=True)
class TableOptions:
    """The config's [tables] section, and what the wing already knows. None asks the file."""

    encoding: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    # Which to count where a log has both.
    time: LoggedTime = "flight"
    # The wing's own headers, such as {"Kennung": "tail"}.
    columns: Mapping[str, Field] = field(default_factory=dict)
    period: PeriodLength = "month"
    # A name that matches one of these is given its spelling. Any other is kept as written.
    tails: Collection[str] = ()
    squadrons: Collection[str] = ()
