"""A log's measures of its sorties are found, and put in the order in which they count."""

from collections.abc import Callable, Iterator

from saved_tables.cells import is_blank, plain
from saved_tables.options import Field, LoggedTime
from saved_tables.records.amounts import minutes_beside
from saved_tables.records.grid import Grid
from saved_tables.records.measure import ALL_TAXIING, NO_TAXIING, SOME_TAXIING, Measure
from saved_tables.records.meters import meter_name
from saved_tables.structure.columns import Column
from saved_tables.structure.vocabulary import AIR_METERS

Fields = tuple[Field, ...]

_FLIGHT: tuple[Fields, ...] = (("flight_time",), ("hours",), ("takeoff", "landing"))
_METER: tuple[Fields, ...] = (("meter_start", "meter_end"), ("meter_time",))
_BLOCK: tuple[Fields, ...] = (("block_time",), ("off_block", "on_block"))
# The most direct first.
_PREFERENCE: dict[LoggedTime, tuple[Fields, ...]] = {
    "flight": (*_FLIGHT, *_METER, *_BLOCK),
    "block": (*_BLOCK, ("hours",), *_METER, ("flight_time",), ("takeoff", "landing")),
}
_LEAVING_THE_GROUND = frozenset(["takeoff", "wheels", "off", "to", "t", "airborne", "startzeit"])
_NOT_FILLED_IN = frozenset("0:., ")


def find_measures(grid: Grid) -> list[Measure]:
    """Return a log's measures of duration. An empty column counts only if there is no other."""
    found = [m for fields in _PREFERENCE[grid.options.time] for m in _of_fields(grid, fields)]
    is_block = grid.options.time == "block"
    # A meter that runs only in the air is the last to give block time.
    found.sort(key=lambda m: (is_vague(m), is_block and m.is_meter and not m.ground_time))
    filled = []
    for measure in found:
        if not _is_empty(grid, measure):
            filled.append(measure)
            continue
        for column, field in zip(measure.columns, measure.fields, strict=True):
            if column.index not in grid.used:
                grid.use(column, field, "passed over", why="not filled in")
    return filled or found[:1]


def is_vague(measure: Measure) -> bool:
    """Whether a header such as "Total" might mean the airframe's hours."""
    is_total = "total" in measure.words and measure.words <= {"total", "time", "hours"}
    is_guessed = measure.fields == ("hours",) and measure.columns[0].is_likely
    return (
        may_be_time_of_day(measure) or is_guessed or (is_total and not measure.columns[0].is_told)
    )


def may_be_time_of_day(measure: Measure) -> bool:
    """Whether a measure's header is a bare "Time" or "Hour" that no setting explains."""
    column = measure.columns[0]
    return column.heading.names[0] in ("time", "hour", "minute") and not column.is_told


def is_booking(measure: Measure) -> bool:
    """Whether a start and an end might be those of a booking or a duty, and not a sortie."""
    start = measure.columns[0]
    is_bare = set(start.heading.words) - {"time", "date", "utc", "local"} == {"start"}
    return measure.fields[0] == "takeoff" and is_bare and not start.is_told


def _of_fields(grid: Grid, fields: Fields) -> Iterator[Measure]:
    """Yield a measure for each column of one field, or for each pair of columns of two."""
    columns = grid.layout.columns
    if len(fields) == 1:
        parts = {minutes_beside(grid, c) for found in columns.values() for c in found}
        singles = [column for column in columns.get(fields[0], ()) if column not in parts]
        yield from (Measure(fields, (c,), _ground_time(fields[0], c)) for c in singles)
        return
    is_meter = fields[0] == "meter_start"
    starts, ends = (columns.get(field, []) for field in fields)
    pairs = list(_paired(starts, ends, meter_name if is_meter else _sort_of_clock))
    # UTC has no change of the clocks to allow for.
    pairs.sort(key=lambda pair: pair[0].heading.zone != "utc")
    yield from (Measure(fields, pair, _ground_time(fields[0], pair[0])) for pair in pairs)


def _paired(
    starts: list[Column], ends: list[Column], sort: Callable[[Column], object]
) -> Iterator[tuple[Column, Column]]:
    """Pair each start with the end of its own sort or, failing that, with the one left over."""
    ends, unpaired = list(ends), []
    for start in starts:
        if end := next((end for end in ends if sort(end) == sort(start)), None):
            ends.remove(end)
            yield start, end
        else:
            unpaired.append(start)
    if unpaired and ends and (len(unpaired) == len(ends) == 1 or unpaired == starts):
        yield unpaired[0], ends[0]


def _sort_of_clock(column: Column) -> object:
    """Return what a start and its end must share: their zone, and whether they are actual times."""
    return column.heading.zone, "actual" in column.heading.words


def _ground_time(field: Field, column: Column) -> int:
    """Return how many seconds on the ground the measure in a column may include."""
    said = set(column.heading.words)
    if field == "takeoff" and (said & _LEAVING_THE_GROUND or column.is_told):
        return NO_TAXIING
    if field in ("meter_start", "meter_time"):
        is_in_the_air = meter_name(column).removesuffix(" time") in AIR_METERS
        return NO_TAXIING if is_in_the_air else ALL_TAXIING
    if field in ("block_time", "off_block") or (field == "hours" and "total" in said):
        return ALL_TAXIING
    return SOME_TAXIING


def _is_empty(grid: Grid, measure: Measure) -> bool:
    """Whether a measure's columns were left blank, or at zero, throughout the log."""

    def is_empty(column: Column) -> bool:
        cells = (row[column.index] for row in grid.block.records.values())
        if len(measure.columns) == 1 and not measure.is_meter:
            return all(map(is_blank, cells))
        return all(is_blank(cell) or set(plain(cell)) <= _NOT_FILLED_IN for cell in cells)

    first, last = measure.columns[0], measure.columns[-1]
    if minutes := minutes_beside(grid, first):
        return is_empty(first) and is_empty(minutes)
    if measure.is_meter:
        return is_empty(last)
    # Take-offs alone still place a sortie, but measure nothing.
    is_blank_throughout = (all(map(is_blank, set(grid.cells(c)))) for c in measure.columns)
    return (is_empty(first) and is_empty(last)) or (measure.is_clock and any(is_blank_throughout))
