"""The downtime table says between which days an aircraft cannot fly, and why."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import replace
from datetime import date
from functools import partial

from planner.ledger.entries import Downtime
from planner.ledger.matching.overlaps import overlaps
from planner.ledger.matching.rows import Changes, Row, match_figures
from planner.remedies import Option
from saved_tables.cells import quoted, shown, words
from saved_tables.description import Recognition, TableKind
from saved_tables.export_columns import TAIL_COLUMN, Export, Written
from saved_tables.kinds.missions import lacks_only_names
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import its_tail, stale_entries, tail_and_day
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.downtime import is_called_downtime, read_downtime
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import SAMPLE, Doubt, UnreadColumn, marks_not_done, may_be
from saved_tables.structure.candidates import Contest, Evidence, Layout, Sample
from saved_tables.structure.downtime_columns import (
    DOWN,
    ENDS,
    answer_in,
    complete_downtime,
    is_of_a_report,
    says_down,
    span_field,
    speaks_of_downtime,
    unexplained_headers,
)
from saved_tables.structure.evidence import is_duration, most
from saved_tables.structure.headers import parse_heading, setting_for
from saved_tables.structure.other_records import AIRCRAFT, other_record
from saved_tables.structure.signs import counts_aircraft, lists_aircraft, reads_sorties
from saved_tables.structure.vocabulary import (
    DAY_NAMES,
    FLYING,
    LIKELY_TAIL_NAMES,
    OTHER_DATES,
    PLANNED,
    TAIL_NAMES,
)
from saved_tables.values.dates import looks_like_date

# Headers that say why an aircraft is down, as "Notes" and "Description" do not.
_CAUSES = frozenset(
    ["reason", "cause", "why", "grund", "defect", "fault", "discrepancy", "squawk", "snag"]
)


def _fits(layout: Layout, sample: Sample) -> bool:
    """Whether a table's first days could be dates. A flight log's "From" holds airfields."""
    cells = sample.cells(layout.columns["from"][0])
    return not cells or any(looks_like_date(cell) or cell[0].isdigit() for cell in cells)


def _gives_causes(layout: Layout) -> bool:
    return any(_CAUSES.intersection(c.heading.words) for c in layout.columns.get("reason", ()))


def _is_meant(layout: Layout, sample: Sample) -> bool:
    """Whether nothing shows a table to be another, or else its own words outweigh that."""
    start, other = layout.column("from"), other_record(layout.headers)
    is_whole = _gives_causes(layout) and not layout.columns.keys().isdisjoint(ENDS)
    if start and (start.is_told or says_down(start)):
        return True
    if start is None or is_of_a_report(start):
        is_marked = start and speaks_of_downtime(layout, sample) and "reason" in layout.columns
        is_log = not FLYING.isdisjoint(layout.words) and not (
            is_whole or "grounded" in layout.columns
        )
        has_signs = _gives_causes(layout) or speaks_of_downtime(layout, sample)
        return has_signs and not is_log and (other is None or is_whole or bool(is_marked))
    return (
        other is None or speaks_of_downtime(layout, sample) or (is_whole and other.name == AIRCRAFT)
    )


def _lacks(layout: Layout, sample: Sample) -> list[str]:
    """List what a table of downtime lacks, or nothing if it has no more of one than a tail."""
    has_more = not layout.columns.keys().isdisjoint(["from", "to"]) and not other_record(
        layout.headers
    )
    is_dated_only = (start := layout.column("from")) and is_of_a_report(start)
    return layout.lacking if _is_meant(layout, sample) or (has_more and not is_dated_only) else []


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for downtime. Many tables have a tail, a start, an end and something more."""
    layout, sample = contest.layout, contest.sample
    start, names_missions = layout.columns["from"][0], contest.rival_reads("mission")
    if names_missions and not contest.rival_reads("aircraft") and counts_aircraft(layout, sample):
        # It is a missions table that lacks a column, which the refusal will name.
        return Evidence.NONE
    if not _is_meant(layout, sample) or (is_of_a_report(start) and contest.rivals):
        return Evidence.NONE
    has_reason = "reason" in layout.columns
    # A booking has a crew or a meter, and "Out" and "In" are a sortie's times too.
    is_booking = any(
        "meter_time" in log.columns
        or (log.words & FLYING and not has_reason)
        or ("off_block" in log.columns and not _gives_causes(layout))
        for log in filter(reads_sorties, contest.rivals)
    )
    is_something_else = (
        is_booking
        or (names_missions and not has_reason)
        or any(map(lists_aircraft, contest.rivals))
    )
    has_dates = any(map(looks_like_date, sample.cells(start)))
    if is_something_else or not has_dates:
        return Evidence.WEAK
    is_in_every_row = all(
        any(row[start.index : start.index + 1]) for row in sample.below if any(row)
    )
    return Evidence.STRONG if says_down(start) and is_in_every_row else Evidence.FAIR


def _refuse_lookalike(grid: Grid) -> None:
    """Refuse a table that does not show itself to be downtime, unless it is said to be."""
    layout = grid.layout
    if grid.options.table == layout.kind.name:
        return
    rows = [grid.block.records[number] for number in grid.numbers[:SAMPLE]]
    sample = Sample(layout.headers, rows, grid.options, grid.table.source)
    start = layout.columns["from"][0]
    if "reason" not in layout.columns and not says_down(start):
        _refuse_bookings(grid)
        _refuse_nameless_missions(grid, sample)
    if grid.table.refusals or start.is_told:
        return
    if is_of_a_report(start):
        marking = (*layout.columns.get("status", ()), *layout.columns.get("grounded", ()))
        cells = [" ".join(words(cell)) for column in marking for cell in sample.cells(column)]
        is_marked = any(map(DOWN.search, cells)) or any(answer_in(c) is not None for c in cells)
        if not (is_marked or is_called_downtime(grid)):
            _ask(
                grid,
                None,
                "these are reports, and nothing says which of them kept an aircraft from flying.",
            )
    elif not (
        _gives_causes(layout)
        or speaks_of_downtime(layout, sample)
        or ("back" in layout.columns and "reason" in layout.columns)
    ):
        for header in unexplained_headers(layout, sample)[:1]:
            cause = "downtime has no such column, and nothing says that these aircraft were down."
            _ask(grid, shown(header), cause)


def _ask(grid: Grid, header: str | None, cause: str) -> None:
    remedy = (
        "If every row is an aircraft that could not fly, give ",
        Option("table", "downtime"),
        ".",
    )
    grid.table.refuse_cell(grid.block.header_row, header, cause, *remedy)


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
                "Add them or, if it is downtime, give ",
                Option("table", "downtime"),
                ".",
            )
            return


def _refuse_nameless_missions(grid: Grid, sample: Sample) -> None:
    """Refuse would-be downtime that has every column of missions but their names."""
    if lacks_only_names(sample):
        grid.table.refuse(
            grid.block.header_row,
            None,
            'this looks like a missions table, but no column is headed "mission".',
            "Head one so or, if it is downtime, give ",
            Option("table", "downtime"),
            ".",
        )


def _last_days(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of dates or of lengths in a table that seems to give no last day."""
    if not grid.layout.columns.keys().isdisjoint(ENDS):
        return
    if unread.are_dates and unread.words.isdisjoint(OTHER_DATES - PLANNED - {"due", "last"}):
        meaning = "the last day out, without which it is down until further notice"
        yield from may_be(grid, unread, "to", meaning)
    elif unread.words & {"days", "duration"} and most(is_duration, unread.cells):
        meaning = "how long it was out, but with no last day it is down until further notice"
        yield from may_be(grid, unread, "ignore", meaning)


def _one_for_each_day(rows: Iterable[Row[Downtime]]) -> list[Row[Downtime]]:
    """Make one downtime of an aircraft's several faults of a day, until the last is mended."""
    joined: list[Row[Downtime]] = []
    places: dict[Hashable, int] = {}
    for row in rows:
        at, entry = places.setdefault(tail_and_day(row.entry), len(joined)), row.entry
        if at == len(joined) or entry.reason in (first := joined[at].entry).reason.split("; "):
            joined.append(row)
        else:
            last_day = max(first.last_day, entry.last_day, key=lambda day: day or date.max)
            reason = "; ".join(filter(None, (first.reason, entry.reason)))
            joined[at] = joined[at]._replace(entry=replace(first, last_day=last_day, reason=reason))
    return joined


def match_downtime(batch: Batch) -> Changes:
    """Match downtime with the ledger. A row replaces the one with its tail and first day."""
    rows = batch.in_service(batch.rows(Downtime), may_have_visitors=True)
    # In the planner's own table a tail and a day name one downtime. A log has a row for each fault.
    if any(batch.header_of(row, "day") != "from" for row in rows):
        rows = _one_for_each_day(rows)
    rows = batch.once_each(rows, tail_and_day, its_tail)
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
            batch.warn(row, overlap.warning)
    return changes


KIND = TableKind(
    name="downtime",
    own_fields={"back": "date", "expected_back": "date", "grounded": "name"},
    recognition=Recognition(
        names={
            "tail": TAIL_NAMES,
            "from": "from, from date, date from, down from, out from, down since, since, "
            "first day, start date, start, von",
            "to": "to, to date, date to, down to, down until, until, through, last day, end date, "
            "end, bis",
            "back": "back, day back",
            "expected_back": "expected back, eta",
            "date": f"date, {DAY_NAMES}",
            "reason": "reason, cause, why, oos reason, down reason, grounding reason, "
            "reason grounded, reason for grounding, grund, defect, fault, discrepancy, squawk, "
            "snag, problem, remarks, remark, notes, note, comment, description",
            "grounded": "is grounding, grounds aircraft, airworthy, flyable, go/no-go, severity, "
            "priority",
            "status": "status, state, aircraft status, condition",
        },
        likely_names={
            "tail": LIKELY_TAIL_NAMES,
            "from": "begin, begin date, date down",
            "to": "finish, finish date, stop, stop date, completion date, estimated end, ended",
            "reason": "wo defect, defect description, issue, comments, details",
        },
        compose=span_field,
        needs=("tail", "from"),
        complete=complete_downtime,
        fits=_fits,
        evidence=_evidence,
        lacks=_lacks,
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
