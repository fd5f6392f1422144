"""These options say what a file cannot always say about itself."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import UTC, tzinfo
from typing import Literal, TypeAlias

from planner.calendar.periods import PeriodLength
from planner.ledger.checks.programme import Programme

DateOrder: TypeAlias = Literal["dmy", "mdy"]
DecimalMark: TypeAlias = Literal[".", ","]
LoggedTime: TypeAlias = Literal["flight", "block"]
# What the bare numbers of a column of durations are.
Unit: TypeAlias = Literal["hours", "minutes", "seconds", "tenths", "days", "h:mm", "h.mm", "hhmm"]
# What a word in a status column says of its row.
State: TypeAlias = Literal["flown", "not_flown"]
# What a column stands for, such as "tail": one of FIELDS, or one that a kind has of its own.
Field: TypeAlias = str
# What is in a field's cells. A name is one word or so, and in text a comma may stand.
Holds: TypeAlias = Literal["date", "clock", "hours", "name", "text", "other"]
# The fields that any kind of table may use. Settings can name them without loading the kinds.
FIELDS: Mapping[Field, Holds] = {
    "date": "date",
    "tail": "name",
    "squadron": "name",
    "period": "date",
    "hours": "hours",
    "flight_time": "hours",
    "block_time": "hours",
    "meter_start": "hours",
    "meter_end": "hours",
    "takeoff": "clock",
    "landing": "clock",
    "off_block": "clock",
    "on_block": "clock",
    "id": "name",
    "work_hours": "hours",
    "event": "other",
    "residual_hours": "hours",
    "residual_work": "hours",
    "due": "date",
    "docks": "other",
    "closed_docks": "other",
    "from": "date",
    "to": "date",
    "reason": "text",
    "ignore": "other",
    "meter_time": "hours",
    "leg": "other",
    "status": "name",
    "cancelled": "other",
    "simulator": "other",
    "zone": "name",
    "takeoff_zone": "other",
    "landing_zone": "other",
    "unit": "name",
    "year": "other",
    "month": "other",
    "total_hours": "hours",
    "due_at": "hours",
    "check": "name",
    "station": "name",
    "landings": "other",
    "day_landings": "other",
    "night_landings": "other",
    "total_landings": "other",
    "landings_left": "other",
    "due_at_landings": "other",
    "done_on": "date",
    "done_at": "hours",
    "done_at_landings": "other",
    "phase": "other",
    "capabilities": "text",
    "mission": "name",
    "aircraft": "other",
    "least_stay": "other",
    "needs": "text",
}


@dataclass(frozen=True, slots=True)
class SavedLayout:
    """A layout has settings for tables with all of its headers. None leaves a setting as it is."""

    headers: Collection[str] = ()
    table: str | None = None
    date_order: DateOrder | None = None
    decimal: DecimalMark | None = None
    time: LoggedTime | None = None
    timezone: str | None = None
    columns: Mapping[str, Field] = field(default_factory=dict)
    units: Mapping[str, Unit] = field(default_factory=dict)
    states: Mapping[str, State] = field(default_factory=dict)
    # Whether it is only for tables with no other header, and the squadron that it is only for.
    exact: bool = False
    squadron: str | None = None
    # The aircraft whose rows are passed over, and whether those of checks that the wing lacks are.
    other_tails: Sequence[str] = ()
    skip_new_checks: bool = False

    def amended(self, flags: "SavedLayout") -> "SavedLayout":
        """Return this layout with whatever `flags` say of the reading in place of its own."""
        return replace(
            self,
            table=flags.table or self.table,
            date_order=flags.date_order or self.date_order,
            decimal=flags.decimal or self.decimal,
            time=flags.time or self.time,
            timezone=flags.timezone or self.timezone,
            columns={**self.columns, **flags.columns},
            units={**self.units, **flags.units},
            states={**self.states, **flags.states},
            other_tails=list(dict.fromkeys([*self.other_tails, *flags.other_tails])),
            skip_new_checks=flags.skip_new_checks or self.skip_new_checks,
        )


@dataclass(frozen=True, slots=True)
class TableOptions:
    """These are the [tables] settings, and what the wing already knows. None asks the file."""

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
    # The squadron of each aircraft, by its tail.
    squadron_of: Mapping[str, str] = field(default_factory=dict)
    # The kind of each part on record, by its serial number.
    serials: Mapping[str, str] = field(default_factory=dict)
    # By header, and by the word in a status column.
    units: Mapping[str, Unit] = field(default_factory=dict)
    states: Mapping[str, State] = field(default_factory=dict)
    # Of clock times that name no zone. Without it they are taken to be in the wing's.
    timezone: str | None = None
    wing_zone: tzinfo = UTC
    # Aircraft that are not the wing's, whose rows are passed over.
    other_tails: Collection[str] = ()
    # What to do with a due list's checks that the settings lack. By default it is refused.
    add_checks: bool = False
    skip_new_checks: bool = False
    # Whether nothing but `table` is looked for, whatever the cells say.
    insists: bool = False
    # The kind of table, and the aircraft of a log that has no column of tails.
    table: str | None = None
    tail: str | None = None
    layouts: Mapping[str, SavedLayout] = field(default_factory=dict)
    # The layout to use whatever the headers are, and what the command says on top of any.
    layout: str | None = None
    flags: SavedLayout | None = None
    # The squadron whose file it is, which may have layouts of its own.
    sender: str | None = None
    # The checks and the stations that a table may name.
    programme: Programme = field(default_factory=Programme)

    def overridden_by(self, layout: SavedLayout) -> "TableOptions":
        """Return these options with whatever a layout sets in their place."""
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
            other_tails=[*self.other_tails, *layout.other_tails],
            skip_new_checks=layout.skip_new_checks or self.skip_new_checks,
        )

    def filled_in_from(self, layout: SavedLayout) -> "TableOptions":
        """Return these options with a layout's kind, columns and units where they have none."""
        columns, units = {**layout.columns, **self.columns}, {**layout.units, **self.units}
        return replace(self, table=self.table or layout.table, columns=columns, units=units)
