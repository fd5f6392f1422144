"""Tables of figures share these ways of matching their rows with the ledger."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import TypeVar

from planner.calendar.periods import DAY
from planner.ledger.entries import Balance, Capacity, Downtime, Entry, Requirement
from planner.ledger.matching.rows import Recorded, Row
from planner.remedies import EditSettings
from saved_tables.matching.batch import Batch

E = TypeVar("E", bound=Entry)
Figure = TypeVar("Figure", Requirement, Capacity)

tail_and_day = attrgetter("tail", "day")


def stale_entries(batch: Batch, kind: type[E]) -> list[Recorded[E]]:
    """Return the corrected entries that a resent table must not bring back.

    For a table that is itself a correction there are none.
    """
    return [] if batch.overrules_corrections else batch.records.ledger.corrected(kind)


def its_tail(entry: Balance | Downtime) -> str:
    """Quote an entry's tail, for a message."""
    return f'"{entry.tail}"'


def _are_months(batch: Batch, rows: Sequence[Row[Figure]]) -> bool:
    """Whether rows are for months, by their header or by their days, such as each month's first."""
    days = {row.entry.day for row in rows}
    if len(days) < 2:
        return bool(rows) and (batch.header_of(rows[0], "day") or "").casefold() == "month"
    are_alike = len({day.day for day in days}) == 1 or all((day + DAY).day == 1 for day in days)
    return are_alike and len({day.weekday() for day in days}) > 1


def one_per_period(batch: Batch, rows: Iterable[Row[Figure]]) -> list[Row[Figure]]:
    """Return one row for each period, dated on its first day."""
    period_of = batch.records.rules.period_of

    def key(figure: Figure) -> tuple[str, date]:
        whose = figure.squadron if isinstance(figure, Requirement) else figure.station
        return whose or "the station", period_of(figure.day).start

    def what(figure: Figure) -> str:
        return f"the figure of {key(figure)[0]} for {period_of(figure.day).name}"

    rows = list(rows)
    if batch.records.rules.period == "week" and _are_months(batch, rows):
        edit = EditSettings(("wing", "period"), 'start a wing with period = "month" under [wing]')
        cause = "these figures are for months, but the wing plans by week."
        batch.refuse(rows[0], "day", cause, "Give a figure for each week, or ", edit, ".")
    # Before the days are rounded: four equal weeks in a monthly wing are not one month.
    return [
        row._replace(entry=replace(row.entry, day=period_of(row.entry.day).start))
        for row in batch.once_each(rows, key, what)
    ]
