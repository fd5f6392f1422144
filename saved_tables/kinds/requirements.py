"""The requirements table says what each squadron must fly in each period."""

import re
from collections.abc import Sequence
from dataclasses import replace
from datetime import date
from operator import attrgetter

from planner.calendar.periods import Period
from planner.ledger.entries import Requirement
from planner.ledger.matching.rows import Changes, match_figures
from planner.words import no_such
from saved_tables.cells import CellError, Row, is_blank, shown, words, written
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import EXAMPLE_FLEET, ExampleWing
from saved_tables.export_columns import Export, Written, as_hours
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import one_per_period
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.amounts import MOST_PER_PERIOD, check_sum, read_amounts, unit_of
from saved_tables.records.by_period import has_no_tails, read_periods, with_dates_as_periods
from saved_tables.records.grid import Grid, refuse_repeats
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.columns import Column
from saved_tables.structure.headers import parse_heading
from saved_tables.structure.vocabulary import HOURS_NAMES, PERIOD_NAMES, SQUADRON_NAMES, TOTALS
from saved_tables.values.dates import is_month, looks_like_period


def _complete(layout: Layout, sample: Sample) -> Layout:
    """Find the periods: across the headers, or else in a column of dates."""
    columns = layout.columns
    if "squadron" in columns and "period" not in columns:
        periods = _period_columns(sample.headers)
        if _are_periods(periods):
            return replace(layout, columns={"squadron": columns["squadron"]}, periods=periods)
    return with_dates_as_periods(layout, sample)


def _period_columns(headers: Row) -> tuple[Column, ...]:
    """Return the columns of periods, with mistyped ones too, so that those are refused."""
    return tuple(
        Column(index, shown(cell), parse_heading(cell))
        for index, cell in enumerate(headers)
        if (is_month(cell) or any(map(str.isdigit, written(cell))))
        and TOTALS.isdisjoint(words(cell))
    )


def _are_periods(columns: Sequence[Column]) -> bool:
    """Whether a row's dates head columns, and are not those of a record with figures."""
    others = [c.header for c in columns if not (looks_like_period(c.header) or is_month(c.header))]
    return len(others) < len(columns) and not any(re.fullmatch(r"[\d.,:]+", c) for c in others)


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for requirements. Any table with a squadron may have a date as a header."""
    return Evidence.LAST_RESORT if contest.layout.periods else Evidence.FAIR


def read_requirements(grid: Grid) -> None:
    squadrons = grid.squadrons()
    if grid.layout.periods:
        _read_column_per_period(grid, squadrons)
    else:
        days = read_periods(grid, squadrons)
        durations = read_amounts(grid, grid.column("hours", "duration"), MOST_PER_PERIOD, "hours")
        grid.keep(Requirement, days, squadrons, durations)


def _read_column_per_period(grid: Grid, squadrons: list[str | None]) -> None:
    """Read a table with a column for each period, skipping blank cells."""
    refuse_repeats(grid, squadrons, grid.layout.columns["squadron"][0], "is listed twice")
    amounts = {
        column: read_amounts(grid, column, MOST_PER_PERIOD) for column in grid.layout.periods
    }
    for column in grid.layout.periods:
        grid.use(column, "hours", unit=unit_of(grid, column))
    days = _period_headers(grid)
    totals = [
        Column(index, str(cell), parse_heading(cell))
        for index, cell in enumerate(grid.layout.headers)
        if "".join(words(cell)).removesuffix("hours") in TOTALS
    ]
    for position, (number, squadron) in enumerate(zip(grid.numbers, squadrons, strict=True)):
        if squadron is None or position in grid.refused:
            continue
        figures = {column: amounts[column][position] for column in amounts}
        grid.table.rows += [
            (number, Requirement(days[column], squadron, duration))
            for column, duration in figures.items()
            if column in days and duration is not None
        ]
        if len(totals) == 1 and not is_blank(cell := grid.cell(position, totals[0])):
            check_sum(grid, number, totals[0], cell, [sum(filter(None, figures.values()))])


def _period_headers(grid: Grid) -> dict[Column, date]:
    """Read the period that heads each column, and refuse a bad or a repeated one."""
    days: dict[Column, date] = {}
    seen: dict[Period, Column] = {}
    for column in grid.layout.periods:
        try:
            day = grid.period(grid.layout.headers[column.index])
            first = seen.setdefault(Period.holding(day, grid.options.period), column)
            if first is not column:
                raise CellError(
                    f'is the same {grid.options.period} as "{first.header}".', "Keep one."
                )
            days[column] = day
        except CellError as error:
            fault = error.about(f'"{column.header}"')
            grid.table.refuse_cell(grid.block.header_row, column.header, fault.cause, *fault.remedy)
    return days


def match_requirements(batch: Batch) -> Changes:
    """Match requirements with the ledger. A row replaces its squadron's figure for its period."""
    rows = []
    for row in batch.rows(Requirement):
        if row.entry.squadron in batch.roster.squadrons:
            rows.append(row)
        else:
            unknown = no_such("squadron", row.entry.squadron, batch.roster.squadrons)
            batch.refuse(row, "squadron", unknown)
    standing = batch.records.ledger.standing(Requirement)
    return match_figures(one_per_period(batch, rows), standing, attrgetter("squadron", "day"))


def _examples(wing: ExampleWing) -> list[Requirement]:
    squadrons = sorted({squadron for _, squadron, _, _ in EXAMPLE_FLEET})
    return [
        Requirement(day, squadron, wing.per_period(48))
        for squadron in squadrons
        for day in wing.first_days
    ]


KIND = TableKind(
    name="requirements",
    recognition=Recognition(
        names={
            "squadron": SQUADRON_NAMES,
            "period": PERIOD_NAMES,
            "date": "date",
            "hours": "required hours, hours required, required flight hours, requirement, "
            f"required, flying requirement, target hours, target, planned hours, {HOURS_NAMES}, "
            "flight hours, flying hours",
        },
        needs=("squadron", "period", "hours"),
        complete=_complete,
        fits=has_no_tails,
        evidence=_evidence,
        is_last_guess=True,
    ),
    rows=RowShape(is_by_period=True),
    read=read_requirements,
    match=match_requirements,
    is_needed_to_start=True,
    recorded=in_date_order(Requirement),
    export=Export(
        (
            Written("squadron", "squadron", is_text=True),
            Written("period", "day"),
            Written("hours", "duration", as_hours),
        )
    ),
    examples=_examples,
)
