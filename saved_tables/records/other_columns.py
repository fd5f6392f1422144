"""Checks that each column which was not read cannot matter, by its cells and then its header."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice

from planner.ledger.entries import Flight
from planner.remedies import SayMeaning
from planner.units import SECONDS_PER_HOUR, Seconds
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, is_blank, plain, quoted, words
from saved_tables.options import Field
from saved_tables.reading import ColumnReading
from saved_tables.records.grid import Grid
from saved_tables.records.marks import marks_of_no_sortie, marks_of_nothing_done
from saved_tables.records.measure import ALL_TAXIING, ROUNDING
from saved_tables.structure.evidence import are_tails, is_duration, most
from saved_tables.structure.headers import setting_for
from saved_tables.structure.layout import Column
from saved_tables.structure.mission_tables import MISSION_KINDS
from saved_tables.structure.vocabulary import OTHER_DATES, PLANNED, TAIL_WORDS, TOTALS
from saved_tables.table import TableEntry
from saved_tables.values.clock import DAY, UTC_WORDS, looks_like_zone
from saved_tables.values.dates import looks_like_date, parse_date
from saved_tables.values.durations import parse_duration
from saved_tables.values.names import Names, name_key

# The row, what is wrong with passing the column over, and the field that it may be. That is
# "ignore" if the table has no such field, so that only its row can be put right.
Doubt = tuple[int, str, Field]


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# Words in a header that say why its cells are not the row's own tail or hours.
_NOT_ITS_TAIL = PLANNED | _set(
    "lead leader wingman formation spare callsign call flight mission sortie fuel distance "
    "previous former old pilot crew cost remarks notes comments tanker receiver target"
)
_NOT_ITS_HOURS = PLANNED | _set(
    "pic sic p1 p2 picus dual solo instructor cfi examiner copilot student pilot crew day night "
    "nvg ifr vfr imc instrument country xc duty ground taxi brief briefing debrief delay apu "
    "engine sim simulator remaining left due since next cumulative airframe ttaf tsn month year "
    "ytd fuel rate cost price billed billable maintenance work man required target limit "
    "phase check inspection available balance go turnaround"
)
_END_OF_SORTIE = _set("landing arrival arr end return stop")
_SAYS_HOURS = _set("hours duration minutes min dur elapsed")
_CHANGES_HOURS = _set(
    "extra additional added plus adjusted adjustment corrected revised amended leg"
)
_SAYS_UNIT = _set("unit units uom basis")
_NOT_HOURS = re.compile(r"(?:day|week|month|year|cycle|landing|ldg|min|minute)s?")
_LIMITS = _set("due next limit until expiry expiration deadline")
_OTHER_LIMITS = _set("medical insurance registration lease warranty")
_AS_OF = _set("as report reported status updated snapshot")
_LONGEST_WITHOUT_A_NAME = 5 * SECONDS_PER_HOUR
# A log may have several columns of these.
_STATES: tuple[Field, ...] = ("status", "cancelled")
_SAMPLE = 200


def account_for_other_columns(grid: Grid) -> None:
    """Refuse an unread column that may matter, and note the others as passed over."""
    for column in grid.columns_but(set(grid.used)):
        if setting_for(grid.layout.headers[column.index], grid.options.columns) == "ignore":
            grid.used[column.index] = ColumnReading(column.header, "ignored")
            continue
        distinct = [cell for cell in dict.fromkeys(grid.cells(column)) if not is_blank(cell)]
        if not distinct:
            if column.header:
                grid.used[column.index] = ColumnReading(column.header, "passed over", why="empty")
        elif doubt := next(_doubts(grid, column, distinct), None):
            number, cause, field = doubt
            if (chosen := grid.layout.column(field)) and chosen.is_told and field not in _STATES:
                continue  # The settings have said which column this is.
            step = SayMeaning("column", column.header, field)
            if field == "ignore":
                remedy = "Correct or delete such rows or, if they are right, ", step, "."
            else:
                remedy = "To read the column, ", step, ". If it does not matter, make that ignore."
            grid.table.refuse_cell(number, column.header, cause, *remedy)


def _doubts(grid: Grid, column: Column, distinct: Sequence[Cell]) -> Iterator[Doubt]:
    kind, said = grid.layout.kind, set(column.heading.words)
    cells = [plain(cell) for cell in distinct[:_SAMPLE]]
    are_dates = most(lambda cell: looks_like_date(cell) and not is_duration(cell), cells)
    if kind in ("flights", "work"):
        if said.isdisjoint(_NOT_ITS_TAIL):
            yield from _other_tails(grid, column, cells)
        if are_dates and said.isdisjoint(OTHER_DATES):
            yield from _other_dates(grid, column)
    if kind in ("work", "station"):
        yield from _programme_names(grid, column)
    if kind in ("work", "downtime", *MISSION_KINDS):
        yield from _not_done(grid, column, distinct)
    if kind == "missions":
        yield from _terms_of_a_mission(grid, column, cells)
    if kind in ("fleet", "due") and said & _SAYS_UNIT:
        yield from _other_units(grid, column)
    if kind == "flights":
        yield from _not_flown(grid, column, distinct)
        yield from _totals(grid, column, distinct)
        if said.isdisjoint(_NOT_ITS_HOURS) and most(is_duration, cells):
            yield from _other_hours(grid, column, cells)
        yield from _zones(grid, column, cells)
    elif kind == "station":
        yield from _squadrons(grid, column, cells)
    elif are_dates and kind in ("fleet", "downtime", "due", "deployments"):
        yield from _missing_dates(grid, column)


def _rows(grid: Grid, column: Column) -> Iterator[tuple[int, Cell, TableEntry]]:
    """The entries that were read, each with its row and what this column holds in it."""
    for number, entry in grid.table.rows:
        if not is_blank(cell := grid.block.records[number][column.index]):
            yield number, cell, entry


def _other_tails(grid: Grid, column: Column, cells: Sequence[str]) -> Iterator[Doubt]:
    tails = Names(grid.options.tails, grid.from_csv)
    # A column of tow planes, say, has the wing's own among those of others.
    is_named = not TAIL_WORDS.isdisjoint(column.heading.words)
    if are_tails(cells, tails) or (
        is_named and any(tails.knows(cell) and not is_duration(cell) for cell in cells)
    ):
        for number, cell, entry in _rows(grid, column):
            with suppress(CellError):
                if tails.knows(cell) and tails.spell(cell) != (read := getattr(entry, "tail", "")):
                    cause = f"{quoted(cell)} is a tail too, but {read} would be charged."
                    yield number, f"{cause} If both flew, each needs a row of its own.", "tail"


def _squadrons(grid: Grid, column: Column, cells: Sequence[str]) -> Iterator[Doubt]:
    """Catch a column of squadrons, without which requirements pass for the station's hours."""
    if are_tails(cells, Names(grid.options.squadrons, grid.from_csv)):
        for number, cell, _ in islice(_rows(grid, column), 1):
            cause = f"{quoted(cell)} is a squadron, but the hours would be taken for the station's."
            yield number, cause, "squadron"


def _terms_of_a_mission(grid: Grid, column: Column, cells: Sequence[str]) -> Iterator[Doubt]:
    """Catch a column without which a mission would get other aircraft than were meant."""
    said = set(column.heading.words)
    suspects: dict[Field, object] = {
        "squadron": are_tails(cells, Names(grid.options.squadrons, grid.from_csv)),
        "least_stay": said & {"stay", "rotation", "tour"},
        "needs": said & {"need", "needs", "capability", "capabilities", "equipment"},
    }
    for field, is_suspect in suspects.items():
        if is_suspect and not grid.layout.column(field):
            for number, cell, _ in islice(_rows(grid, column), 1):
                yield number, f"{quoted(cell)} may be its {field.replace('_', ' ')}.", field


def _programme_names(grid: Grid, column: Column) -> Iterator[Doubt]:
    """Catch the wing's checks or stations under a header that is not known."""
    programme = grid.options.programme
    field: Field = "check" if grid.layout.kind == "work" else "station"
    known = set(map(name_key, programme.checks if field == "check" else programme.stations))
    for number, cell, _ in _rows(grid, column) if known and not grid.layout.column(field) else ():
        if name_key(plain(cell)) in known:
            taken = "the phase check" if field == "check" else "the wing's own station"
            yield (
                number,
                f"{quoted(cell)} is a {field}, but the row would count for {taken}.",
                field,
            )


def _other_dates(grid: Grid, column: Column) -> Iterator[Doubt]:
    # A sortie may land on the next day, and be on another day in another zone.
    may_differ = column.heading.zone or not _END_OF_SORTIE.isdisjoint(column.heading.words)
    slack = 1 if may_differ and grid.layout.kind == "flights" else 0
    for number, cell, entry in _rows(grid, column):
        days = _possible_days(cell, grid)
        if entry.day and days and all(abs((day - entry.day).days) > slack for day in days):
            yield number, f"{quoted(cell)} is another date than the one read, {entry.day}.", "date"


def _possible_days(cell: Cell, grid: Grid) -> list[date]:
    days = []
    for order in [grid.date_order] if grid.date_order else ("dmy", "mdy"):
        with suppress(CellError):
            days.append(parse_date(cell, order))
    return days


def _not_flown(grid: Grid, column: Column, distinct: Sequence[Cell]) -> Iterator[Doubt]:
    marks = marks_of_no_sortie(column.heading.words, distinct)
    for number, cell, entry in _rows(grid, column) if marks else ():
        if cell in marks and isinstance(entry, Flight) and entry.duration:
            cause = f"{quoted(cell)} suggests that {hours_text(entry.duration)} was not flown."
            yield number, cause, marks[cell]
            return


def _totals(grid: Grid, column: Column, distinct: Sequence[Cell]) -> Iterator[Doubt]:
    """Catch a column that marks a day's total, which would pass for a sortie."""
    labels = {cell for cell in distinct[:_SAMPLE] if plain(cell) in TOTALS}
    for number, cell, _ in _rows(grid, column) if labels else ():
        if cell in labels:
            yield number, f"{quoted(cell)} suggests that this row is a sum of others.", "ignore"


def _not_done(grid: Grid, column: Column, distinct: Sequence[Cell]) -> Iterator[Doubt]:
    looks_ahead = grid.layout.kind in ("downtime", "missions")
    marks = marks_of_nothing_done(column.heading.words, distinct, may_be_planned=looks_ahead)
    for number, cell, _ in _rows(grid, column) if marks else ():
        if cell in marks:
            yield number, f"{quoted(cell)} suggests that this did not take place.", "ignore"


def _other_units(grid: Grid, column: Column) -> Iterator[Doubt]:
    """Catch a column of units, where a due list mixes days and landings with hours."""
    for number, cell, _ in _rows(grid, column):
        if _NOT_HOURS.fullmatch(plain(cell)):
            yield number, f"{quoted(cell)} suggests that the row's figure is not hours.", "ignore"


def _other_hours(grid: Grid, column: Column, cells: Sequence[str]) -> Iterator[Doubt]:
    """Catch a column with more hours than its sortie. Fewer may be a part of it."""
    said = set(column.heading.words)
    is_named = not said.isdisjoint(_SAYS_HOURS) or column.heading.unit is not None
    is_written_so = most(lambda cell: re.search(r"\d[:+]\d\d|\d ?(?:h|min)", cell), cells)
    if not (is_named or is_written_so or "time" in said):
        return
    found = [
        (number, cell, hours, entry.duration)
        for number, cell, entry in _rows(grid, column)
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
    with suppress(CellError):
        return parse_duration(cell, column.heading.unit, ".")
    return None


def _zones(grid: Grid, column: Column, cells: Sequence[str]) -> Iterator[Doubt]:
    """Catch a column of time zones, in a log that has clock times."""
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
        for number, cell, _ in islice(_rows(grid, column), 1):
            yield number, f"{quoted(cell)} may be the zone of the clock times.", "zone"


def _missing_dates(grid: Grid, column: Column) -> Iterator[Doubt]:
    """Catch a column that holds a date which the table seems to lack."""
    said, columns = set(column.heading.words), grid.layout.columns
    field: Field | None = None
    if grid.layout.kind == "downtime":
        if "to" not in columns and said.isdisjoint(OTHER_DATES - PLANNED - {"due", "last"}):
            field, meaning = "to", "the last day out, without which it is down until further notice"
    elif grid.layout.kind == "deployments":
        if "to" not in columns:
            field, meaning = "to", "its last day on the mission"
    elif "due" not in columns and said & _LIMITS and said.isdisjoint(_OTHER_LIMITS):
        field, meaning = "due", "the date on which its check falls due"
    elif "date" not in columns and said & _AS_OF:
        field, meaning = "date", "the date of the balance"
    if field:
        for number, cell, _ in islice(_rows(grid, column), 1):
            yield number, f"{quoted(cell)} may be {meaning}.", field
