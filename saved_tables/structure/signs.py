"""These signs of what a table records are shared by the evidence of several kinds."""

import re
from dataclasses import replace

from planner.remedies import Option, Remedy
from saved_tables.options import Field
from saved_tables.structure.candidates import Layout, Sample
from saved_tables.structure.columns import Column, find_tails
from saved_tables.structure.evidence import CLOCKS, most, own_tail
from saved_tables.values.dates import looks_like_period, split_time
from saved_tables.values.names import Names

OF_FLYING: tuple[Field, ...] = ("flight_time", "block_time", "meter_start", "meter_end", *CLOCKS)
OWN_TAIL_HINT: Remedy = (
    ". For one aircraft's own sheet, name the file after its tail, or give ",
    Option("tail"),
)


def says_flown(layout: Layout) -> bool:
    """Whether a column speaks of flying. Work too has hours, a start and an end."""
    return any(
        not columns[0].heading.names[0].startswith(("start", "end"))
        for field, columns in layout.columns.items()
        if field in OF_FLYING and not columns[0].is_likely
    )


def says_worked(layout: Layout, sample: Sample) -> bool:
    """Whether it has hours of work, or a column of events with something in it."""
    event = layout.column("event")
    return "work_hours" in layout.columns or bool(event and sample.cells(event))


def reads_work(layout: Layout) -> bool:
    """Whether it has a column of work or of events, filled in or not."""
    return not layout.columns.keys().isdisjoint(["work_hours", "event"])


def reads_sorties(layout: Layout) -> bool:
    """Whether it has hours for single aircraft, and nothing makes them hours of work."""
    has_hours = not layout.columns.keys().isdisjoint(["hours", "meter_time", *OF_FLYING])
    return has_hours and bool(layout.tail or "tail" in layout.columns) and not reads_work(layout)


def lists_aircraft(layout: Layout) -> bool:
    """Whether it gives each tail its squadron."""
    return {"tail", "squadron"} <= layout.columns.keys()


def reads_only_spans(layout: Layout) -> bool:
    """Whether it has nothing but a tail, its first and last days, and perhaps a reason."""
    return "from" in layout.columns and layout.columns.keys() <= {"tail", "from", "to", "reason"}


def spans_days(layout: Layout, sample: Sample) -> bool:
    """Whether it names missions from day to day, and not between airfields or times of day."""
    if not {"mission", "from"} <= layout.columns.keys():
        return False
    ends = filter(None, map(layout.column, ("from", "to")))
    cells = [cell for column in ends for cell in sample.cells(column)]
    is_timed = any(split_time(cell)[1].strip("0:") for cell in cells)
    return not cells or (any(map(looks_like_period, cells)) and not is_timed)


def holds_tails(column: Column, sample: Sample) -> bool:
    """Whether most of a column's cells are the wing's tails."""
    return most(Names(sample.options.tails, from_csv=False).knows, sample.cells(column))


def holds_counts(column: Column, sample: Sample, largest: int) -> bool:
    """Whether a column's cells could be numbers of aircraft. A tail may have a leading zero."""
    cells = sample.cells(column)
    return most(lambda cell: re.fullmatch(r"0|[1-9]\d{0,3}", cell) and int(cell) <= largest, cells)


def counts_aircraft(layout: Layout, sample: Sample) -> bool:
    """Whether the column that it takes for tails holds small numbers that are not the wing's."""
    tails = layout.columns["tail"][0]
    return not holds_tails(tails, sample) and holds_counts(tails, sample, 99)


def with_tails_of_a_log(layout: Layout, sample: Sample) -> Layout:
    """Find a log's tails by its cells or, failing that, by the name of its sheet or its file."""
    if layout.lacking not in ([], ["tail"]):
        return layout
    find_tails(layout.columns, sample.headers, sample.below, sample.options)
    if "tail" in layout.columns:
        return layout
    return replace(layout, tail=own_tail(sample.source, sample.options))


def spans_days_or_is_told(layout: Layout, sample: Sample) -> bool:
    """Whether a table about missions spans days, or has been said to be of its kind."""
    return sample.options.table == layout.kind.name or spans_days(layout, sample)


def lacking_if_it_spans_days(layout: Layout, sample: Sample) -> list[str]:
    """List what a table about missions lacks, or nothing if its cells are those of a log."""
    return layout.lacking if spans_days(layout, sample) else []
