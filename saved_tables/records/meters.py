"""A log may give a meter's readings at the start and the end of each sortie."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import pairwise
from typing import NamedTuple

from planner.words import hours_text
from saved_tables.cells import quoted
from saved_tables.records.amounts import Amounts, unit_of
from saved_tables.records.grid import Grid
from saved_tables.records.measure import Measure
from saved_tables.structure.columns import Column
from saved_tables.values.clock import DAY

_MOST_ON_METER = 1_000_000
_ENDS = frozenset(["start", "out", "begin", "before", "end", "in", "stop", "after", "flight"])


class Readings(NamedTuple):
    starts: Amounts
    ends: Amounts


def meter_name(column: Column) -> str:
    """Return the meter that a header names, such as "hobbs" in "Hobbs out"."""
    said = column.heading.words
    is_in_the_air = "flight" in said and "meter" in said
    return " ".join(
        word for word in said if word not in _ENDS or (is_in_the_air and word == "flight")
    )


def read_meter(grid: Grid, measure: Measure) -> Readings:
    """Fill in what a meter gained. A reading of zero is one that was not filled in."""
    first, last = measure.columns
    starts, ends = (grid.read(c, grid.duration_parser(c, _MOST_ON_METER)) for c in (first, last))
    measure.values, measure.unit = [None] * len(starts), unit_of(grid, first)
    for position, (start, end) in enumerate(zip(starts, ends, strict=True)):
        # A new meter does start from zero.
        if start is None or not end or (not start and end > DAY):
            starts[position] = ends[position] = None
        elif 0 <= end - start <= DAY:
            measure.values[position] = end - start
        else:
            gain = f"gains an impossible {hours_text(end - start)}"
            change = "runs backwards" if end < start else gain
            readings = " to ".join(quoted(grid.cell(position, column)) for column in (first, last))
            grid.refuse(
                position, last, f"the meter {change}, from {readings}.", "Correct the readings."
            )
    return Readings(starts, ends)


def refuse_running_back(
    grid: Grid,
    measure: Measure,
    readings: Readings,
    tails: Sequence[str | None],
    days: Sequence[date | None],
) -> None:
    """Refuse a meter that runs back between one sortie of an aircraft and its next."""
    first, last = measure.columns
    sorties = defaultdict(list)
    for position, (tail, day, start, end) in enumerate(zip(tails, days, *readings, strict=True)):
        if tail and day and start is not None and end and position not in grid.refused:
            sorties[tail].append((day, start, end, position))
    for flown in sorties.values():
        for earlier, later in pairwise(sorted(flown)):
            (_, _, end, before), (_, start, _, after) = earlier, later
            # The same readings twice on a day are one sortie, which is counted once.
            if start < end and earlier[:3] != later[:3]:
                grid.refuse(
                    after,
                    first,
                    f"the meter runs backwards: {quoted(grid.cell(after, first))} is below "
                    f"{quoted(grid.cell(before, last))}, where row {grid.numbers[before]} ended.",
                    "Correct the readings or, if the meter was changed, start a new file there.",
                )
