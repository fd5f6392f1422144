"""A log may give a meter's readings at the start and the end of each sortie."""

from collections import defaultdict
from collections.abc import Sequence
from datetime import date
from itertools import groupby, pairwise
from operator import attrgetter
from typing import NamedTuple

from planner.ledger.meter import is_another_meter
from planner.units import Seconds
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


class _Run(NamedTuple):
    """This is one sortie on a meter, with the position of its record."""

    day: date
    start: Seconds
    end: Seconds
    position: int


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


def follow_readings(
    grid: Grid,
    measure: Measure,
    readings: Readings,
    tails: Sequence[str | None],
    days: Sequence[date | None],
) -> None:
    """Note a meter that starts again, and refuse one that runs back in any other way."""
    first, last = measure.columns
    sorties = defaultdict(list)
    for position, (tail, day, start, end) in enumerate(zip(tails, days, *readings, strict=True)):
        if tail and day and start is not None and end and position not in grid.refused:
            sorties[tail].append(_Run(day, start, end, position))
    ends = {run.end: tail for tail, flown in sorties.items() for run in flown}
    for tail, flown in sorties.items():
        runs = _in_order(flown)
        for at, (earlier, later) in enumerate(pairwise(runs), start=1):
            # The same readings twice on a day are one sortie, which is counted once.
            if later.start >= earlier.end or earlier[:3] == later[:3]:
                continue
            low, high = grid.cell(later.position, first), grid.cell(earlier.position, last)
            where = f"where row {grid.numbers[earlier.position]} ended"
            below = f"{quoted(low)} is below {quoted(high)}, {where}."
            goes_on = any(0 <= run.start - earlier.end <= DAY for run in runs[at:])
            is_anothers = ends.get(later.start, tail) != tail
            if is_another_meter(later.end, earlier.start) and not (goes_on or is_anothers):
                counted = "Every sortie counts by its own readings."
                grid.warn(later.position, f"the meter of {tail} started again: {below} {counted}")
            else:
                advice = (
                    "Correct the readings or, if the meter was changed, start a new file there."
                )
                grid.refuse(later.position, first, f"the meter runs backwards: {below}", advice)


def _in_order(runs: Sequence[_Run]) -> list[_Run]:
    """Sort sorties by day and by reading. On the day of a change, the old meter's come first."""
    ordered: list[_Run] = []
    for _, of_day in groupby(sorted(runs), attrgetter("day")):
        before = ordered[-1].start if ordered else 0
        ordered += sorted(of_day, key=lambda run: is_another_meter(run.end, before))
    return ordered
