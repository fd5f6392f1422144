"""A reading tells how a table was read: what each column became, and which rows were left out."""

from dataclasses import dataclass, field
from typing import Literal, TypeAlias

# "checked" is a column that only tested another, and "ignored" one that a setting leaves out.
Use: TypeAlias = Literal["read", "checked", "passed over", "ignored"]


@dataclass(frozen=True, slots=True)
class ColumnReading:
    header: str
    use: Use
    # As the settings name it, such as "flight_time". None for a column that was not understood.
    field: str | None = None
    # Of a duration its unit, of a clock time its zone, and of a date its order.
    unit: str | None = None
    # What settled the unit, or why the column cannot matter.
    why: str = ""


@dataclass(frozen=True, slots=True)
class RowsPassedOver:
    why: str
    rows: list[int]


@dataclass(frozen=True, slots=True)
class Reading:
    table: str
    sheet: str | None
    header_row: int
    # The saved or built-in layout that its headers matched.
    layout: str | None = None
    columns: list[ColumnReading] = field(default_factory=list)
    passed_over: list[RowsPassedOver] = field(default_factory=list)
    # What each word of a log's status column was taken to mean. None where that is not known.
    statuses: dict[str, str | None] = field(default_factory=dict)
