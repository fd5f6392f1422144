"""What a file cannot always say about itself."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from typing import Literal, TypeAlias

from planner.calendar.periods import PeriodLength
from planner.ledger.checks.programme import Programme
from saved_tables.table import Kind

DateOrder: TypeAlias = Literal["dmy", "mdy"]
DecimalMark: TypeAlias = Literal[".", ","]
LoggedTime: TypeAlias = Literal["flight", "block"]
# What the bare numbers of a column of durations are.
Unit: TypeAlias = Literal["hours", "minutes", "seconds", "tenths", "days", "h:mm", "h.mm", "hhmm"]
# What a word in a status column says of its row.
State: TypeAlias = Literal["flown", "not_flown"]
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
    "closed_docks",
    "from",
    "to",
    "reason",
    "ignore",
    "meter_time",
    "leg",
    "status",
    "cancelled",
    "simulator",
    "zone",
    "takeoff_zone",
    "landing_zone",
    "unit",
    "year",
    "month",
    "total_hours",
    "due_at",
    "check",
    "station",
    "landings",
    "day_landings",
    "night_landings",
    "total_landings",
    "landings_left",
    "due_at_landings",
    "done_on",
    "done_at",
    "done_at_landings",
    "phase",
    "capabilities",
    "mission",
    "aircraft",
    "least_stay",
    "needs",
]


@dataclass(frozen=True, slots=True)
class SavedLayout:
    """The settings for tables that have all of these headers. None leaves a setting as it is."""

    headers: Collection[str] = ()
    table: Kind | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    time: LoggedTime | None = None
    timezone: str | None = None
    columns: Mapping[str, Field] = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)
    states: Mapping[str, State] = field(default_factory=dict)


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
    missions: Collection[str] = ()
    # By header, and by the word in a status column.
    units: Mapping[str, Unit] = field(default_factory=dict)
    states: Mapping[str, State] = field(default_factory=dict)
    # Of clock times that name no zone. Without it they are taken to be in the wing's.
    timezone: str | None = None
    wing_zone: tzinfo = UTC
    # Aircraft that are not the wing's, whose rows are passed over.
    other_tails: Collection[str] = ()
    # The kind of table, and the aircraft of a log that has no column of tails.
    table: Kind | None = None
    tail: str | None = None
    layouts: Mapping[str, SavedLayout] = field(default_factory=dict)
    # The layout to use whatever the headers are, and what the command says on top of any.
    layout: str | None = None
    flags: SavedLayout | None = None
    # The checks and the stations that a table may name.
    programme: Programme = field(default_factory=Programme)

    def overridden_by(self, layout: SavedLayout) -> "TableOptions":
        return replace(
            self,
            table=layout.table or self.table,
            date_order=layout.date_order or self.date_order,
            decimal=layout.decimal or self.decimal,
            time=layout.time or self.time,
            timezone=layout.timezone or self.timezone,
            columns={**self.columns, **layout.columns},
            units={**self.units, **layout.units},
            states={**self.states, **layout.states},
        )

    def filled_in_from(self, layout: SavedLayout) -> "TableOptions":
        columns, units = {**layout.columns, **self.columns}, {**layout.units, **self.units}
        return replace(self, table=self.table or layout.table, columns=columns, units=units)
