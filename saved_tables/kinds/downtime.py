"""The downtime table says between which days an aircraft cannot fly, and why."""

from collections.abc import Iterator
from datetime import date
from functools import partial

from planner.ledger.entries import Downtime
from planner.ledger.matching.overlaps import overlaps
from planner.ledger.matching.rows import Changes, match_figures
from planner.remedies import Option, SayMeaning
from saved_tables.cells import Cell, plain, quoted
from saved_tables.description import Recognition, TableKind
from saved_tables.export_columns import TAIL_COLUMN, Export, Written
from saved_tables.kinds.missions import lacks_only_names
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import its_tail, stale_entries, tail_and_day
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.grid import Grid
from saved_tables.records.missions import OPEN_ENDED
from saved_tables.records.other_columns import SAMPLE, Doubt, UnreadColumn, marks_not_done, may_be
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.signs import counts_aircraft, lists_aircraft, reads_sorties
from saved_tables.structure.vocabulary import (
    FLYING,
    LIKELY_TAIL_NAMES,
    OTHER_DATES,
    PLANNED,
    TAIL_NAMES,
)
from saved_tables.values.dates import looks_like_date, parse_date


def _fits(layout: Layout, sample: Sample) -> bool:
    """Whether a table's first days could be dates. A flight log's "From" holds airfields."""
    cells = sample.cells(layout.columns["from"][0])
    return not cells or any(looks_like_date(cell) or cell[0].isdigit() for cell in cells)


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for downtime. Many tables have a tail, a start, an end and something more."""
    layout, sample = contest.layout, contest.sample
    names_missions = contest.rival_reads("mission")
    if names_missions and not contest.rival_reads("aircraft") and counts_aircraft(layout, sample):
        # It is a missions table that lacks a column, which the refusal will name.
        return Evidence.NONE
    has_reason = "reason" in layout.columns
    # A booking has a crew or a meter.
    is_booking = any(
        "meter_time" in log.columns or (log.words & FLYING and not has_reason)
        for log in filter(reads_sorties, contest.rivals)
    )
    is_something_else = (
        is_booking
        or (names_missions and not has_reason)
        or any(map(lists_aircraft, contest.rivals))
    )
    has_dates = any(map(looks_like_date, sample.cells(layout.columns["from"][0])))
    return Evidence.FAIR if has_dates and not is_something_else else Evidence.WEAK


def _refuse_lookalike(grid: Grid) -> None:
    """Refuse bookings and missions, unless the table gives reasons or is said to be downtime."""
    if grid.options.table != grid.layout.kind.name and "reason" not in grid.layout.columns:
        _refuse_bookings(grid)
        _refuse_nameless_missions(grid)


def _refuse_bookings(grid: Grid) -> None:
    """Refuse would-be downtime that has a header about flying, such as "Pilot"."""
    for header in grid.layout.headers:
        is_ignored = setting_for(header, grid.options.columns) == "ignore"
        if not FLYING.isdisjoint(parse_heading(header).words) and not is_ignored:
            name = quoted(header)[1:-1]
            grid.table.refuse_cell(
                grid.block.header_row,
                name,
                "this column suggests flying, but the table has no hours flown.",
                "Add them or, if it is downtime, ",
                SayMeaning("column", name, "ignore"),
                ".",
            )
            return


def _refuse_nameless_missions(grid: Grid) -> None:
    """Refuse would-be downtime that has every column of missions but their names."""
    rows = [grid.block.records[number] for number in grid.numbers[:SAMPLE]]
    sample = Sample(grid.layout.headers, rows, grid.options, grid.table.source)
    if lacks_only_names(sample):
        grid.table.refuse(
            grid.block.header_row,
            None,
            'this looks like a missions table, but no column is headed "mission".',
            "Head one so or, if it is downtime, give ",
            Option("table", "downtime"),
            ".",
        )


def read_downtime(grid: Grid) -> None:
    def parse_end(cell: Cell) -> date | None:
        return None if plain(cell) in OPEN_ENDED else parse_date(cell, grid.date_order)

    tails, days = grid.tails(), grid.dates(grid.column("from", "day"), "date")
    end = grid.column("to", "last_day")
    last_days = grid.read(end, parse_end)
    for position, (day, last_day) in enumerate(zip(days, last_days, strict=True)):
        if end and day and last_day and last_day < day:
            cause = f"{quoted(grid.cell(position, end))} is before the first day, {day}."
            grid.refuse(position, end, cause, "Correct one of them.")
    grid.keep(Downtime, days, tails, last_days, grid.reasons())


def _last_days(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of dates in a table that seems to give no last day."""
    may_be_an_end = unread.words.isdisjoint(OTHER_DATES - PLANNED - {"due", "last"})
    if unread.are_dates and may_be_an_end and "to" not in grid.layout.columns:
        meaning = "the last day out, without which it is down until further notice"
        yield from may_be(grid, unread, "to", meaning)


def match_downtime(batch: Batch) -> Changes:
    """Match downtime with the ledger. A row replaces the one with its tail and first day."""
    rows = batch.once_each(batch.in_service(batch.rows(Downtime)), tail_and_day, its_tail)
    standing = batch.records.ledger.standing(Downtime)
    changes = match_figures(rows, standing, tail_and_day, stale_entries(batch, Downtime))
    gone, new = {old.id for old in changes.reversed}, {id(row) for row in changes.added}
    first, last = (end((row.entry.day for row in rows), default=date.min) for end in (min, max))
    if batch.ruling == "replace":
        # An earlier version's rows of these days are about to go, or to be named as staying.
        gone |= {
            o.id for o in standing if o.import_id in batch.files and first <= o.entry.day <= last
        }
    others = [old.entry for old in standing if old.id not in gone]
    for row in (row for row in rows if id(row) in new):
        for overlap in overlaps(row.entry, others):
            batch.warn(row, str(overlap.warning))
    return changes


KIND = TableKind(
    name="downtime",
    recognition=Recognition(
        names={
            "tail": TAIL_NAMES,
            "from": "from, from date, date from, down from, out from, down since, since, "
            "first day, start date, start, von",
            "to": "to, to date, date to, down to, down until, until, through, last day, end date, "
            "end, bis",
            "reason": "reason, cause, remarks, remark, notes, note, comment, description, grund",
        },
        likely_names={
            "tail": LIKELY_TAIL_NAMES,
            "from": "begin, begin date, date down",
            "to": "finish, finish date, stop, stop date, completion date, estimated end, ended",
            "reason": "defect, fault, discrepancy, squawk",
        },
        needs=("tail", "from"),
        fits=_fits,
        evidence=_evidence,
    ),
    refuse_lookalike=_refuse_lookalike,
    read=read_downtime,
    suspicions=(partial(marks_not_done, may_be_planned=True), _last_days),
    match=match_downtime,
    squadron_may_send=True,
    recorded=in_date_order(Downtime),
    export=Export(
        (
            TAIL_COLUMN,
            Written("from", "day"),
            Written("to", "last_day"),
            Written("reason", "reason"),
        )
    ),
    examples=lambda wing: [Downtime(wing.past.start, "102", wing.past.start, "Bird strike")],
)
