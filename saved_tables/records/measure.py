"""A log may say how long each sortie was in several ways. Each is a measure."""

from dataclasses import dataclass, field

from planner.errors import Refusal
from planner.units import Seconds
from saved_tables.options import Field
from saved_tables.records.amounts import Amounts
from saved_tables.structure.columns import Column

# The fields that give a duration in one column.
STATED: tuple[Field, ...] = ("flight_time", "hours", "block_time", "meter_time")
MINUTE = 60
# Logs round to a tenth or a quarter of an hour.
ROUNDING = 10 * MINUTE
# How much time on the ground a measure may include. Flight time often has the taxiing in it.
# With the rounding, SOME_TAXIING stays under the hour that a wrong zone or a slip would add.
NO_TAXIING, SOME_TAXIING, ALL_TAXIING = 0, 40 * MINUTE, 75 * MINUTE
# A tachometer counts revolutions, so at low power it falls behind by up to this share.
TACH_LAG = 0.35


@dataclass(slots=True)
class Measure:
    """A measure is a column of durations, two of clock times, or two of meter readings."""

    fields: tuple[Field, ...]
    columns: tuple[Column, ...]
    ground_time: Seconds
    # With an item for each record: None where it gives nothing.
    values: Amounts = field(default_factory=list)
    # By position: what else the cells could mean, and why they cannot be relied on alone.
    alternatives: dict[int, list[Seconds]] = field(default_factory=dict)
    faults: dict[int, tuple[Column | None, Refusal]] = field(default_factory=dict)
    # Its unit or zone, and what settled that.
    unit: str | None = None
    why: str = ""
    # Whether it is clock times that name no zone, and so were taken to be in the wing's.
    is_zone_assumed: bool = False

    @property
    def name(self) -> str:
        return " to ".join(f'"{column.header}"' for column in self.columns)

    @property
    def words(self) -> set[str]:
        return {word for column in self.columns for word in column.heading.words}

    @property
    def is_clock(self) -> bool:
        return self.fields[0] in ("takeoff", "off_block")

    @property
    def is_meter(self) -> bool:
        return self.fields[0] in ("meter_start", "meter_time")

    @property
    def is_block(self) -> bool:
        return self.fields[0] in ("block_time", "off_block")

    @property
    def lag(self) -> float:
        """Return the share by which it may fall behind the true time, as a tachometer does."""
        return TACH_LAG if self.is_meter and "tach" in self.words else 0


def agree(one: Measure, a: Seconds, other: Measure, b: Seconds) -> bool:
    """Whether taxiing and rounding explain how two measures of a sortie differ."""
    if a < b:
        return b - a <= other.ground_time + ROUNDING + (one.lag * b if b - a > ROUNDING else 0)
    return a - b <= one.ground_time + ROUNDING + (other.lag * a if a - b > ROUNDING else 0)
