"""Tables of figures share these ways of matching their rows with the ledger."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import date
from operator import attrgetter
from typing import TypeVar

from planner.ledger.entries import Balance, Capacity, Downtime, Entry, Requirement
from planner.ledger.matching.rows import Recorded, Row
from saved_tables.matching.batch import Batch

E = TypeVar("E", bound=Entry)
Figure = TypeVar("Figure", Requirement, Capacity)

tail_and_day = attrgetter("tail", "day")


def stale_entries(batch: Batch, kind: type[E]) -> list[Recorded[E]]:
    """Return the corrected entries that a resent table must not bring back.

    With the ruling "replace" there are none.
    """
    return [] if batch.ruling == "replace" else batch.records.ledger.corrected(kind)


def its_tail(entry: Balance | Downtime) -> str:
    """Quote an entry's tail, for a message."""
    return f'"{entry.tail}"'


def one_per_period(batch: Batch, rows: Iterable[Row[Figure]]) -> list[Row[Figure]]:
    """Return one row for each period, dated on its first day."""
    period_of = batch.records.rules.period_of

    def key(figure: Figure) -> tuple[str, date]:
        whose = figure.squadron if isinstance(figure, Requirement) else figure.station
        return whose or "the station", period_of(figure.day).start

    def what(figure: Figure) -> str:
        return f"the figure of {key(figure)[0]} for {period_of(figure.day).name}"

    # Before the days are rounded: four equal weeks in a monthly wing are not one month.
    return [
        row._replace(entry=replace(row.entry, day=period_of(row.entry.day).start))
        for row in batch.once_each(rows, key, what)
    ]
