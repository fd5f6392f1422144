"""Requirements and the station's hours are both figures by period, and are known and read alike."""

from datetime import date

from planner.calendar.periods import Period
from saved_tables.cells import is_blank
from saved_tables.kinds import kind_named
from saved_tables.records.grid import Grid, refuse_repeats
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.headers import LIKELY_RANK, meanings


def with_dates_as_periods(layout: Layout, sample: Sample) -> Layout:
    """Take a column of dates for the periods, unless the table may be a log with unknown tails."""
    columns = layout.columns
    if dates := columns.pop("date", None):
        all_known = len(columns) + 1 == sum(not is_blank(cell) for cell in sample.headers)
        says_more = len(columns) > 1 or not all(
            meanings(column.header, sample.options).get("flights", (None, LIKELY_RANK))[1]
            < LIKELY_RANK
            for column in columns.get("hours", ())
        )
        if all_known and says_more:
            columns.setdefault("period", dates)
    return layout


def has_no_tails(layout: Layout, sample: Sample) -> bool:
    """Whether it has a column per period, or else no header that names aircraft as a log's does."""
    return bool(layout.periods) or "tail" not in sample.columns_as(kind_named("work"))


def read_periods(grid: Grid, owners: list[str | None]) -> list[date | None]:
    """Read each row's period as a day in it, and refuse a second row for one owner and period."""
    column = grid.column("period", "day")
    days = grid.read(column, grid.period, "period")
    keys = [
        (owner, Period.holding(day, grid.options.period)) if owner and day else None
        for owner, day in zip(owners, days, strict=True)
    ]
    repeated = f"gives a second figure for the same {grid.options.period}"
    refuse_repeats(grid, keys, grid.layout.columns["period"][0], repeated)
    return days
