"""A sortie's length is taken from the measure that counts, and tested against all the others."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from planner.remedies import Option, ReadWith, Remedy, SayMeaning
from planner.units import SECONDS_PER_HOUR, Seconds
from planner.words import counted, hours_text
from saved_tables.cells import is_blank, plain, quoted, written
from saved_tables.records.amounts import Amounts, minutes_beside, read_amounts, unit_of
from saved_tables.records.grid import Grid
from saved_tables.records.measure import ALL_TAXIING, MINUTE, ROUNDING, Measure, agree
from saved_tables.records.measures import is_booking, is_vague, may_be_time_of_day
from saved_tables.records.part_hours import plus_other_parts
from saved_tables.records.units import are_day_fractions, doubt_about, is_in_doubt, unit_shown
from saved_tables.structure.headers import setting_for
from saved_tables.values.clock import DAY

_LONGEST_UNDER_TIME = 6 * SECONDS_PER_HOUR
_SHORTEST_IN_MINUTES = 10 * MINUTE
_ORIGINS = frozenset(["from", "origin", "dep", "departure"])
_DESTINATIONS = frozenset(["to", "dest", "destination", "arr", "arrival"])
_PLACES = frozenset(["place", "airport", "airfield", "icao", "iata"])


def read_durations(grid: Grid, measures: list[Measure]) -> Amounts:
    """Return each sortie's duration. The clocks and meters among `measures` must have been read."""
    measures = _without_bookings_first(measures)
    lead = measures[0]
    if not _read_stated(grid, measures):
        grid.refused.update(range(len(grid.numbers)))
        return [None] * len(grid.numbers)
    others = [each for each in measures[1:] if _is_evidence(grid, each, lead)]
    durations, sources = list(lead.values), _fill_gaps(grid, lead, others)
    for position, source in sources.items():
        durations[position] = source.values[position]
    for other in others:
        _test(grid, durations, lead, sources, other)
    _say_what_counted(grid, lead, others, list(sources.values()))
    return durations


def _without_bookings_first(measures: list[Measure]) -> list[Measure]:
    """Rank a booking's span last, where a meter or true clock times are shorter."""
    for booking in filter(is_booking, list(measures)):
        others = [m for m in measures if m is not booking and (m.is_meter or m.is_clock)]
        booking.ground_time = DAY if others else ALL_TAXIING
        is_longer = any(
            span and flown and span - flown > ROUNDING
            for other in others
            for span, flown in zip(booking.values, other.values, strict=False)
        )
        if is_longer or any(other.fields == ("meter_time",) for other in others):
            measures = [*(each for each in measures if each is not booking), booking]
    return measures


def _read_stated(grid: Grid, measures: list[Measure]) -> bool:
    """Read each column of durations in its unit. Returns False if that of the first is in doubt."""
    stated = [measure for measure in measures if len(measure.columns) == 1]
    doubtful = {id(measure) for measure in stated if is_in_doubt(grid, measure.columns[0])}
    sure = [measure for measure in measures if len(measure.columns) == 2]
    for measure in sorted(stated, key=lambda measure: id(measure) in doubtful):
        column, is_lead = measure.columns[0], measure is measures[0]
        if id(measure) in doubtful:
            shown = unit_shown(grid, measure, sure)
            if shown and shown[0] != "hours":
                column = replace(column, heading=replace(column.heading, unit=shown[0]))
                measure.why = f"as {shown[1].name} shows"
            elif is_lead and not _is_exact(grid, measure, shown):
                # In a row or two, a figure that fits no unit is likelier a slip, named below.
                is_short = len(grid.numbers) <= 2 and any(any(each.values) for each in sure)
                is_witnessed = shown is not None or is_short
                if doubt := doubt_about(grid, column, is_witnessed=is_witnessed):
                    grid.refuse_column(column, doubt.cause, *doubt.remedy)
                    return False
        reader = grid if is_lead else grid.rehearsal()
        if is_lead:
            grid.use(column, measure.fields[0])
        measure.values = read_amounts(reader, column, most_hours=24)
        measure.values = plus_other_parts(reader, column, measure.values, column.heading.unit)
        measure.faults, measure.unit = ({} if is_lead else reader.faults), unit_of(grid, column)
        if is_lead:
            _refuse_odd_figures(grid, replace(measure, columns=(column,)))
        else:
            # Where another column counts, a zero here is one that was not filled in.
            measure.values = [value or None for value in measure.values]
        if id(measure) not in doubtful and not is_vague(measure):
            sure.append(measure)
    return True


def _is_exact(grid: Grid, measure: Measure, shown: tuple[str, Measure] | None) -> bool:
    """Whether another measure agrees with decimal hours too closely for any other unit."""
    if shown is None:
        return False
    hours = read_amounts(grid.rehearsal(), measure.columns[0], most_hours=24)
    pairs = zip(hours, shown[1].values, strict=True)
    return all(abs(a - b) <= 3 * MINUTE for a, b in pairs if a and b)


def _refuse_odd_figures(grid: Grid, measure: Measure) -> None:
    """Refuse durations that look like times of day, fractions of a day or the wrong unit."""
    column, durations = measure.columns[0], measure.values
    longest = max(filter(None, durations), default=0)
    if (
        may_be_time_of_day(measure)
        and column.heading.unit is None
        and longest > _LONGEST_UNDER_TIME
    ):
        position = durations.index(longest)
        grid.refuse(
            position,
            column,
            f"{quoted(grid.cell(position, column))} may be a time of day.",
            'If it is a duration, name the column "Flight time", or ',
            SayMeaning("column", column.header, "flight_time"),
            ".",
        )
    elif (
        setting_for(column.header, grid.options.units) == "minutes"
        and longest < _SHORTEST_IN_MINUTES
        and any(duration % MINUTE for duration in filter(None, durations))
    ):
        # Another squadron's log may have the same header as the one that the setting is for.
        cause = "a setting makes its figures minutes, but they look like decimal hours."
        as_hours = Option("unit", f'"{column.header}=hours"')
        grid.refuse_column(
            column,
            cause,
            "If they are, give ",
            as_hours,
            ", and keep that setting in a layout of its own.",
        )
    elif is_in_doubt(grid, column) and are_day_fractions(grid, column, durations):
        cell = quoted(grid.cell(0, column))
        grid.refuse(
            0,
            column,
            f"{cell} seems to be a fraction of a day, like the rest.",
            "Format the column as [h]:mm, or ",
            SayMeaning("unit", column.header, "days"),
            ".",
        )


def _is_evidence(grid: Grid, measure: Measure, lead: Measure) -> bool:
    """Whether a column holds durations, and not times of day, totals or meter readings."""
    why = ""
    if may_be_time_of_day(measure):
        why = "it may be a time of day"
    elif (
        lead.fields == ("flight_time",) and lead.columns[0].is_told and measure.fields == ("hours",)
    ):
        why = f"the settings name {lead.name}"
    elif is_vague(measure) or measure.fields == ("meter_time",):
        values = list(filter(None, measure.values))
        is_rising = len(values) > 1 and all(a < b for a, b in pairwise(values))
        if len(measure.faults) > len(values) or (is_rising and _add_up(lead.values, values)):
            why = "a running total"
    if why:
        grid.use(measure.columns[0], measure.fields[0], "passed over", why=why)
    return not why


def _add_up(durations: Amounts, totals: Sequence[Seconds]) -> bool:
    """Whether each total is the one before it and a sortie."""
    return {b - a for a, b in pairwise(totals)} <= set(durations)


def _fill_gaps(grid: Grid, lead: Measure, others: Sequence[Measure]) -> dict[int, Measure]:
    """Return, by position, the measure that stands in where `lead` gives nothing.

    A row for which none does is refused.
    """
    is_block = lead.is_block or (
        grid.options.time == "block" and lead.fields[0] not in ("flight_time", "takeoff")
    )
    # Block time and flight time never stand in for each other.
    alike = [
        other
        for other in others
        if other.ground_time < DAY
        and (other.is_meter or other.fields == ("hours",) or other.is_block == is_block)
    ]
    sources = {}
    for position in (at for at, value in enumerate(lead.values) if value is None):
        if position in grid.refused:
            continue
        for measure in (lead, *alike):
            if measure.values[position] is not None:
                sources[position] = measure
                break
            # Times of 00:00 may well be blanks, so that the next measure counts.
            if position in measure.faults and not any(
                m.values[position] for m in alike if len(m.columns) == 1
            ):
                column, fault = measure.faults[position]
                grid.refuse(position, column, fault.cause, *fault.remedy)
                break
        else:
            _refuse_gap(grid, position, lead, others)
    return sources


def _refuse_gap(grid: Grid, position: int, lead: Measure, others: Sequence[Measure]) -> None:
    """Refuse a row in which no measure that may count gives a time."""
    blank = [column for column in lead.columns if is_blank(grid.cell(position, column))]
    remedy: Remedy = ("Fill it in, or delete the row.",)
    if other := next((each for each in others if each.values[position]), None):
        remedy = _fill_in_or_count(other)
    for column in blank or lead.columns[-1:]:
        cell = grid.cell(position, column)
        said = quoted(cell) if written(cell) else "the empty cell"
        grid.refuse(position, column, f"{said} gives no time.", *remedy)


def _fill_in_or_count(other: Measure) -> Remedy:
    """Advise filling in a missing time, or counting the measure that the row does give."""
    time = "block" if other.is_block else "flight"
    return f"Fill it in or, to count {time} time ({other.name}), ", ReadWith("time", time), "."


def _test(
    grid: Grid, durations: Amounts, lead: Measure, sources: dict[int, Measure], other: Measure
) -> None:
    """Refuse the rows in which another measure contradicts the one that counts."""
    may_be_planned = (
        "actual" in other.words - lead.words
        and not (other.is_clock or other.is_meter or lead.is_clock or lead.is_meter)
        and other.fields == lead.fields
        and not lead.columns[0].is_told
    )
    for position, (duration, value) in enumerate(zip(durations, other.values, strict=True)):
        if duration is None or duration == value:
            continue
        source = sources.get(position, lead)
        possible = other.alternatives.get(position) or ([] if value is None else [value])
        if not possible or position in grid.refused:
            continue
        if may_be_planned and source is lead and abs(duration - possible[0]) > ROUNDING:
            _refuse_as_planned(grid, position, lead, other)
            continue
        # No flying at all, beside more than a taxi to the runway and back, was not filled in.
        is_unfilled = not duration and min(possible) > min(other.ground_time, 30 * MINUTE) + MINUTE
        if not is_unfilled and any(agree(source, duration, other, each) for each in possible):
            continue
        if _crossed_zones(grid, position, other, duration - possible[0]):
            grid.warn(
                position,
                f"{other.name} and {source.name} differ by whole hours. The times were taken to be "
                f"local to each airfield, and {hours_text(duration)} was counted.",
            )
            continue
        said = " to ".join(quoted(grid.cell(position, column)) for column in source.columns)
        theirs = f"{other.name} makes {hours_text(possible[0])}"
        cause = f"{said} makes {hours_text(duration)}, but {theirs}."
        if is_unfilled and other.is_block != source.is_block:
            remedy = _fill_in_or_count(other)
        else:
            ignore = SayMeaning("column", other.columns[-1].header, "ignore")
            remedy = f"Correct one or, if {other.name} is not to be believed, ", ignore, "."
        grid.refuse(position, source.columns[-1], cause, *remedy)


def _refuse_as_planned(grid: Grid, position: int, lead: Measure, actual: Measure) -> None:
    """Refuse hours that may be the planned ones, since a column of actual hours differs."""
    column = lead.columns[0]
    grid.refuse(
        position,
        column,
        f"{quoted(grid.cell(position, column))} may be what was planned, since {actual.name} "
        "differs.",
        "If so, ",
        SayMeaning("column", column.header, "ignore"),
        f". If it was flown, ignore {actual.name} instead.",
    )


def _crossed_zones(grid: Grid, position: int, clock: Measure, difference: Seconds) -> bool:
    """Whether times with no zone are whole hours out, on a flight between two airfields."""

    if (
        not (clock.is_zone_assumed or clock.columns[0].heading.zone == "local")
        or difference % SECONDS_PER_HOUR
    ):
        return False
    row, ends = grid.block.records[grid.numbers[position]], []
    for names in (_ORIGINS, _DESTINATIONS):
        columns = (
            c
            for c in grid.columns_but(grid.used)
            if set(c.heading.words) - _PLACES <= names and c.heading.words
        )
        places = (plain(row[column.index]) for column in columns)
        ends.append(next((place for place in places if place[:1].isalpha()), None))
    return all(ends) and ends[0] != ends[1]


def _say_what_counted(
    grid: Grid, lead: Measure, others: Sequence[Measure], stand_ins: Sequence[Measure]
) -> None:
    """Record for the reading which measures gave the hours, and which only tested them."""
    for measure in (*others, lead):
        rows = sum(each is measure for each in stand_ins)
        counts = measure is lead or rows
        why = f"for {counted(rows, 'row')} where {lead.name} gives nothing" if rows else measure.why
        for column, field in zip(measure.columns, measure.fields, strict=True):
            is_read = counts or (
                column.index in grid.used and grid.used[column.index].use == "read"
            )
            grid.use(column, field, "read" if is_read else "checked", measure.unit, why)
        if minutes := minutes_beside(grid, measure.columns[0]):
            grid.use(minutes, measure.fields[0], "read" if counts else "checked", "minutes")
    grid.table.headers["duration"] = lead.columns[-1].header
    rest = ", ".join(other.name for other in others)
    if any(other.is_block != lead.is_block for other in others):
        used, other = ("block", "flight") if lead.is_block else ("flight", "block")
        grid.note(
            f"{used} time was used ({lead.name}), not {rest}.",
            f"To count {other} time, ",
            ReadWith("time", other),
            ".",
        )
    elif lead.is_block:
        grid.note(f"block time was used ({lead.name}), since the log has no flight time.")
