"""A column of a log that was not read may hold other tails, dates, hours or zones."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from itertools import islice

from planner.ledger.entries import Flight
from planner.units import SECONDS_PER_HOUR, Seconds
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, plain, quoted, words
from saved_tables.records.grid import Grid
from saved_tables.records.marks import marks_of_no_sortie
from saved_tables.records.measure import ALL_TAXIING, ROUNDING
from saved_tables.records.other_columns import SAMPLE, Doubt, UnreadColumn, entries_beside, word_set
from saved_tables.structure.columns import Column
from saved_tables.structure.evidence import are_tails, is_duration, most
from saved_tables.structure.vocabulary import OTHER_DATES, PLANNED, TAIL_WORDS, TOTALS
from saved_tables.values.clock import DAY, UTC_WORDS, looks_like_zone
from saved_tables.values.dates import parse_date
from saved_tables.values.durations import parse_duration
from saved_tables.values.names import Names

# Words in a header that say why its cells are not the row's own tail or hours.
_NOT_ITS_TAIL = PLANNED | word_set(
    "lead leader wingman formation spare callsign call flight mission sortie fuel distance "
    "previous former old pilot crew cost remarks notes comments tanker receiver target"
)
_NOT_ITS_HOURS = PLANNED | word_set(
    "pic sic p1 p2 picus dual solo instructor cfi examiner copilot student pilot crew day night "
    "nvg ifr vfr imc instrument country xc duty ground taxi brief briefing debrief delay apu "
    "engine sim simulator remaining left due since next cumulative airframe ttaf tsn month year "
    "ytd fuel rate cost price billed billable maintenance work man required target limit "
    "phase check inspection available balance go turnaround"
)
_END_OF_SORTIE = word_set("landing arrival arr end return stop")
_SAYS_HOURS = word_set("hours duration minutes min dur elapsed")
_CHANGES_HOURS = word_set(
    "extra additional added plus adjusted adjustment corrected revised amended leg"
)
_LONGEST_WITHOUT_A_NAME = 5 * SECONDS_PER_HOUR


def other_tails(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column that names another of the wing's aircraft than the one that is charged."""
    column, cells = unread.column, unread.cells
    if not unread.words.isdisjoint(_NOT_ITS_TAIL):
        return
    tails = Names(grid.options.tails, grid.from_csv)
    # A column of tow planes, say, has the wing's own among those of others.
    is_named = not TAIL_WORDS.isdisjoint(column.heading.words)
    if are_tails(cells, tails) or (
        is_named and any(tails.knows(cell) and not is_duration(cell) for cell in cells)
    ):
        for number, cell, entry in entries_beside(grid, column):
            with suppress(CellError):
                if tails.knows(cell) and tails.spell(cell) != (read := getattr(entry, "tail", "")):
                    cause = f"{quoted(cell)} is a tail too, but {read} would be charged."
                    yield number, f"{cause} If both flew, each needs a row of its own.", "tail"


def other_dates(
    grid: Grid, unread: UnreadColumn, *, may_cross_midnight: bool = False
) -> Iterator[Doubt]:
    """Catch a column of dates that differ from those that were read."""
    column = unread.column
    if not (unread.are_dates and unread.words.isdisjoint(OTHER_DATES)):
        return
    # A sortie may land on the next day, and be on another day in another zone.
    may_differ = column.heading.zone or not _END_OF_SORTIE.isdisjoint(column.heading.words)
    slack = 1 if may_differ and may_cross_midnight else 0
    for number, cell, entry in entries_beside(grid, column):
        days = _possible_days(cell, grid)
        if entry.day and days and all(abs((day - entry.day).days) > slack for day in days):
            yield number, f"{quoted(cell)} is another date than the one read, {entry.day}.", "date"


def _possible_days(cell: Cell, grid: Grid) -> list[date]:
    """Return each date that a cell may mean, given what is known of the order of day and month."""
    days = []
    for order in [grid.date_order] if grid.date_order else ("dmy", "mdy"):
        with suppress(CellError):
            days.append(parse_date(cell, order))
    return days


def marks_not_flown(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column that marks a sortie with hours as cancelled or simulated."""
    column, distinct = unread.column, unread.distinct
    marks = marks_of_no_sortie(column.heading.words, distinct)
    for number, cell, entry in entries_beside(grid, column) if marks else ():
        if cell in marks and isinstance(entry, Flight) and entry.duration:
            cause = f"{quoted(cell)} suggests that {hours_text(entry.duration)} was not flown."
            yield number, cause, marks[cell]
            return


def marks_totals(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column that marks a day's total, which would pass for a sortie."""
    column, distinct = unread.column, unread.distinct
    labels = {cell for cell in distinct[:SAMPLE] if plain(cell) in TOTALS}
    for number, cell, _ in entries_beside(grid, column) if labels else ():
        if cell in labels:
            yield number, f"{quoted(cell)} suggests that this row is a sum of others.", "ignore"


def other_hours(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column with more hours than its sortie. Fewer may be a part of it."""
    column, cells = unread.column, unread.cells
    said = set(column.heading.words)
    if not (said.isdisjoint(_NOT_ITS_HOURS) and most(is_duration, cells)):
        return
    is_named = not said.isdisjoint(_SAYS_HOURS) or column.heading.unit is not None
    is_written_so = most(lambda cell: re.search(r"\d[:+]\d\d|\d ?(?:h|min)", cell), cells)
    if not (is_named or is_written_so or "time" in said):
        return
    found = [
        (number, cell, hours, entry.duration)
        for number, cell, entry in entries_beside(grid, column)
        if isinstance(entry, Flight) and (hours := _duration(cell, column))
    ]
    # Past these they are running totals, or times of day.
    longest = DAY if is_named else _LONGEST_WITHOUT_A_NAME
    if any(hours > longest for _, _, hours, _ in found) or (column.heading.zone and not is_named):
        return
    changes = not said.isdisjoint(_CHANGES_HOURS)
    for number, cell, hours, counted in found:
        is_more = hours > counted + (ALL_TAXIING + ROUNDING if counted else ROUNDING)
        if is_more or (changes and hours != counted):
            cause = (
                f"{quoted(cell)} may be hours flown, but {hours_text(counted)} would be counted."
            )
            yield number, cause, "flight_time"


def _duration(cell: Cell, column: Column) -> Seconds | None:
    """Parse a cell as a duration in its column's unit, or return None if it is not one."""
    with suppress(CellError):
        return parse_duration(cell, column.heading.unit, ".")
    return None


def time_zones(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of time zones, in a log that has clock times."""
    column, cells = unread.column, unread.cells
    says_zone = not {"zone", "timezone", "tz"}.isdisjoint(column.heading.words)
    # "L" and "Local" alone are as likely a seat, or a kind of flight.
    holds_zones = all(map(looks_like_zone, cells)) and any(
        "/" in cell or ":" in cell or (len(cell) > 1 and not UTC_WORDS.isdisjoint(words(cell)))
        for cell in cells
    )
    is_place = not {"drop", "landing", "training", "area"}.isdisjoint(column.heading.words)
    if "takeoff" in grid.table.headers and (
        holds_zones
        or (
            says_zone
            and not is_place
            and most(lambda cell: re.fullmatch(r"[a-z]{1,3}[sd]?t", cell), cells)
        )
    ):
        for number, cell, _ in islice(entries_beside(grid, column), 1):
            yield number, f"{quoted(cell)} may be the zone of the clock times.", "zone"
