"""The clock times of a log give its days, its zones, and the time between take-off and landing."""

from collections.abc import Sequence
from datetime import UTC, date, timedelta, timezone, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

from planner.errors import Refusal
from planner.remedies import ReadWith
from planner.units import SECONDS_PER_HOUR, Seconds
from planner.words import hours_text
from saved_tables.cells import CellError, is_blank, plain, quoted, written
from saved_tables.options import Field
from saved_tables.records.grid import Grid
from saved_tables.records.measure import Measure
from saved_tables.structure.columns import Column
from saved_tables.values.clock import (
    DAY,
    Moment,
    elapsed,
    offsets_at,
    parse_moment,
    parse_zone,
    steady_offset,
)

Days = Sequence[date | None]

# Programs write 00:00 for a time that was left out. Up to this long, a sortie is believed.
_LONGEST_FROM_MIDNIGHT = 4 * SECONDS_PER_HOUR
_ONE_PM = 13 * SECONDS_PER_HOUR
_ONE_DAY = timedelta(days=1)


class Times(NamedTuple):
    """These are a column's clock times, each with the zone that the log gives it, or None."""

    moments: list[Moment | None]
    zones: Sequence[tzinfo | None]


def read_times(grid: Grid, column: Column, zone_field: Field) -> Times:
    """Read clock times, with the zone of the cell, else of a zone column, else of the header."""
    local = _local_zone(grid)
    moments = grid.read(column, lambda cell: parse_moment(cell, grid.date_order))
    zones: list[tzinfo | None] = grid.read(
        grid.column(zone_field) or grid.column("zone"), lambda cell: parse_zone(cell, local)
    )
    said = {"utc": UTC, "local": local, None: None}[column.heading.zone]
    return Times(
        moments,
        [
            local if moment and moment.is_local else zone or said
            for moment, zone in zip(moments, zones, strict=True)
        ],
    )


def fill_in_dates(grid: Grid, start: Column) -> None:
    """Give a blank date that of the sortie above, if their take-offs follow on."""
    dated = grid.layout.column("date")
    if dated is None or not any(map(is_blank, set(grid.cells(dated)))):
        return
    moments = grid.rehearsal().read(start, lambda cell: parse_moment(cell, grid.date_order))
    rows = list(grid.block.records.values())
    for position in range(1, len(rows)):
        before, now = moments[position - 1], moments[position]
        follows_on = before and now and not now.day and before.time <= now.time
        # A caption or a total in between may well start another day.
        is_next = grid.numbers[position] == grid.numbers[position - 1] + 1
        if follows_on and is_next and is_blank(rows[position][dated.index]):
            rows[position][dated.index] = rows[position - 1][dated.index]


def read_days(
    grid: Grid, start: Column | None, starts: Sequence[Moment | None]
) -> list[date | None]:
    """Read each sortie's day: that of its take-off if it has one, else that of the date column."""
    dated = grid.column("date", "day")
    if dated:
        _join_split_dates(grid, dated)
    days = grid.dates(dated, "date")
    if start is None:
        return days
    grid.table.headers.setdefault("day", start.header)
    for position, moment in enumerate(starts):
        day = (moment and moment.day) or days[position]
        if day and moment and moment.time == DAY:
            day += _ONE_DAY
        if day is None and position not in grid.refused:
            cell = quoted(grid.cell(position, start))
            grid.refuse(position, start, f"{cell} has no date.", "Write it like 2026-03-31 23:30.")
        elif day and (stated := days[position]) and abs(day - stated) > _ONE_DAY:
            cell = quoted(grid.cell(position, start))
            grid.refuse(
                position, start, f"{cell} is not on the row's date, {stated}.", "Correct one."
            )
        days[position] = day
    return days


def stated_offsets(grid: Grid, times: Times, days: Days) -> list[Seconds | None]:
    """Return how far each time is ahead of UTC, where the log or the settings say."""
    default = _set_zone(grid) or _date_zone(grid)
    offsets: list[Seconds | None] = []
    for moment, said, day in zip(times.moments, times.zones, days, strict=True):
        offset, zone = moment.utc_offset if moment else None, said or default
        if offset is None and moment and day and zone:
            offset = offsets_at(zone, day, moment.time % DAY)[0]
        offsets.append(offset)
    return offsets


def read_clock(grid: Grid, measure: Measure, days: Days, starts: Times | None) -> None:
    """Fill in the time between two columns. `starts` is the first, if it has been read."""
    trial, (first, last) = grid.rehearsal(), measure.columns
    starts = starts or read_times(trial, first, "takeoff_zone")
    ends = read_times(trial, last, "landing_zone")
    grid.used |= {index: use for index, use in trial.used.items() if index not in grid.used}
    told = _set_zone(grid) or _date_zone(grid)
    measure.values, measure.faults = [None] * len(days), trial.faults
    moments = (*starts.moments, *ends.moments)
    has_afternoons = any(moment.time >= _ONE_PM for moment in moments if moment)
    rows = zip(days, starts.moments, ends.moments, starts.zones, ends.zones, strict=True)
    for position, (day, start, end, start_zone, end_zone) in enumerate(rows):
        if not (day and start and end) or (start.time == end.time == 0 and not start.day):
            continue
        zone = start_zone or told or grid.options.wing_zone
        try:
            is_plain = start.utc_offset == end.utc_offset and start_zone is end_zone
            if is_plain and (start.utc_offset is not None or steady_offset(zone, day) is not None):
                measure.values[position] = elapsed(start, end)
            else:
                # A time with no zone of its own is in that of the other.
                one, other = _own_zone(start, start_zone), _own_zone(end, end_zone)
                zones = one or other or zone, other or one or zone
                _across_zones(
                    measure, position, day, (start, end), zones, not (one or other or told)
                )
        except CellError as error:
            measure.faults[position] = last, error.about(quoted(grid.cell(position, last)))
            _as_evidence(measure, position, start, end)
        if end.time < start.time < _ONE_PM and not end.day:
            _as_evidence(measure, position, start, end)
            if not has_afternoons:
                _doubt_twelve_hours(grid, measure, position)
        if not (start.time or start.day) or not (end.time or end.day):
            _doubt_midnight(grid, measure, position, last if start.time else first)
    stated = _stated_zone(starts, told)
    measure.is_zone_assumed = stated is None
    measure.unit = stated or f"{grid.options.wing_zone}, the wing's zone"


def _own_zone(moment: Moment, said: tzinfo | None) -> tzinfo | None:
    """Return the zone of a time's own offset, or else the one that its log gives it."""
    return said if moment.utc_offset is None else timezone(timedelta(seconds=moment.utc_offset))


def _across_zones(
    measure: Measure,
    position: int,
    day: date,
    moments: tuple[Moment, Moment],
    zones: tuple[tzinfo, tzinfo],
    is_assumed: bool,
) -> None:
    """Time a sortie whose two times may differ in their offset from UTC."""
    start, end = moments
    if start.time == DAY:
        day -= _ONE_DAY
    end_day = end.day or (day + _ONE_DAY if end.time < start.time else day)
    firsts, lasts = offsets_at(zones[0], day, start.time), offsets_at(zones[1], end_day, end.time)
    possible = {(end.time - b - start.time + a) % DAY for a in firsts for b in lasts}
    on_the_wall = (end.time - start.time) % DAY
    if is_assumed and possible != {on_the_wall}:
        # The log may be in UTC without saying so.
        measure.alternatives[position] = [*possible, on_the_wall]
    if len(possible) > 1:
        measure.alternatives.setdefault(position, list(possible))
        raise CellError(
            "or its take-off is in the hour that a change of the clocks repeats or skips.",
            "Add the offset, as in 02:30+01:00, or give the hours in a column of their own. If "
            "the log is in UTC, ",
            ReadWith("timezone", "UTC"),
            ".",
        )
    measure.values[position] = elapsed(
        start._replace(utc_offset=firsts[0]), end._replace(utc_offset=lasts[0])
    )


def _as_evidence(measure: Measure, position: int, start: Moment, end: Moment) -> None:
    """Keep times that give no duration on their own, to test a stated one against."""
    if span := (end.time - start.time) % DAY:
        # A clock of twelve hours, with no AM or PM, goes from 11:30 to 1:00.
        measure.alternatives.setdefault(position, [span, span % (DAY // 2)])


def _doubt_twelve_hours(grid: Grid, measure: Measure, position: int) -> None:
    """Refuse times such as 11:30 to 1:00, which are likely on a twelve-hour clock."""
    duration, column = measure.values[position], measure.columns[-1]
    if duration and duration > DAY // 2:
        measure.values[position] = None
        cause = f"may be in the afternoon, or else makes a sortie of {hours_text(duration)}."
        remedy = (
            "Write it by the 24-hour clock or, if it is on the next day, with its date, like "
            "2026-03-31 01:00."
        )
        cell = quoted(grid.cell(position, column))
        measure.faults[position] = column, Refusal(f"{cell} {cause}", (remedy,))


def _doubt_midnight(grid: Grid, measure: Measure, position: int, column: Column) -> None:
    """Discard a duration that starts or ends at 00:00, where that is likelier a blank."""
    duration = measure.values[position]
    measure.alternatives.pop(position, None)
    is_only_measure = grid.layout.columns.keys().isdisjoint(["hours", "flight_time", "block_time"])
    if duration and (duration > _LONGEST_FROM_MIDNIGHT or not is_only_measure):
        measure.values[position] = None
        cause = (
            f"{quoted(grid.cell(position, column))} may stand for a time that was left out, and "
            f"would make a sortie of {hours_text(duration)}."
        )
        remedy = (
            "Give its hours in a column of their own, or write that time with its date, like "
            "2026-03-31 00:00."
        )
        measure.faults[position] = column, Refusal(cause, (remedy,))


def _join_split_dates(grid: Grid, dated: Column) -> None:
    """Join a year, a month and a day that have a column each."""
    year, month = grid.layout.column("year"), grid.layout.column("month")
    if not (year and month):
        return
    for row in grid.block.records.values():
        if len(day := written(row[dated.index])) <= 2 and day.isdecimal():
            row[dated.index] = f"{written(row[year.index])}-{plain(row[month.index])}-{day}"
            if year.index not in grid.used:
                grid.use(year, "year")
                grid.use(month, "month")


def _set_zone(grid: Grid) -> tzinfo | None:
    """Return the zone that the settings or a flag give the log's times, if they do."""
    return ZoneInfo(grid.options.timezone) if grid.options.timezone else None


def _date_zone(grid: Grid) -> tzinfo | None:
    """Return UTC if the header of the dates says so, and else None."""
    dated = grid.layout.column("date")
    return UTC if dated and dated.heading.zone == "utc" else None


def _local_zone(grid: Grid) -> tzinfo:
    """Return the zone that "local" means in this log."""
    is_utc = grid.options.timezone == "UTC"
    return (None if is_utc else _set_zone(grid)) or grid.options.wing_zone


def _stated_zone(times: Times, told: tzinfo | None) -> str | None:
    """Name the zone that the log or the settings give these times. Return None if neither does."""
    pairs = zip(times.moments, times.zones, strict=True)
    moment, zone = next((pair for pair in pairs if pair[0]), (None, None))
    if moment and moment.utc_offset is not None:
        return "each cell's own zone"
    return str(zone or told) if zone or told else None
