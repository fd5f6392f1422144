"""The station table gives the hours of work and the docks that a station has in each period."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice
from operator import attrgetter

from planner.ledger.entries import Capacity
from planner.ledger.matching.rows import Changes, match_figures
from saved_tables.cells import quoted
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.example_wing import ExampleWing
from saved_tables.export_columns import Export, Written, as_hours
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import one_per_period
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.amounts import MOST_PER_PERIOD, or_zero, read_amounts
from saved_tables.records.by_period import has_no_tails, read_periods, with_dates_as_periods
from saved_tables.records.grid import Grid
from saved_tables.records.other_columns import (
    Doubt,
    UnreadColumn,
    entries_beside,
    names_of_the_wing,
)
from saved_tables.records.programme_names import read_stations
from saved_tables.structure.candidates import Contest, Evidence
from saved_tables.structure.evidence import are_tails
from saved_tables.structure.vocabulary import HOURS_NAMES, PERIOD_NAMES, WORK_NAMES
from saved_tables.values.figures import parse_count
from saved_tables.values.names import Names


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for a station table, whose hours are no squadron's."""
    return Evidence.NONE if contest.rival_reads("squadron") else Evidence.FAIR


def read_station(grid: Grid) -> None:
    stations = read_stations(grid)
    owners = [None if at in grid.refused else f"station {s or ''}" for at, s in enumerate(stations)]
    days = read_periods(grid, owners)
    hours = grid.column("hours", "duration")
    # A station that does no phase checks has only docks.
    working = {None, *grid.options.programme.squadron_stations.values()}
    is_all_work = bool(hours) and working.issuperset(stations)
    durations = read_amounts(grid, hours, MOST_PER_PERIOD, "hours" if is_all_work else "")
    for position, (station, duration) in enumerate(zip(stations, durations, strict=True)):
        if duration is None and station in working and position not in grid.refused:
            cause = "the row gives no hours, which a station that does phase checks needs."
            grid.refuse(position, hours, cause)
    docks, closed = (grid.read(grid.column(n), parse_count) for n in ("docks", "closed_docks"))
    grid.keep(Capacity, days, or_zero(durations), docks, closed, stations)


def _names_stations(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch the wing's stations under a header that is not known."""
    stations = grid.options.programme.stations
    return names_of_the_wing(grid, unread, "station", stations, "the wing's own station")


def _names_squadrons(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of squadrons, without which requirements pass for the station's hours."""
    column, cells = unread.column, unread.cells
    if are_tails(cells, Names(grid.options.squadrons, grid.from_csv)):
        for number, cell, _ in islice(entries_beside(grid, column), 1):
            cause = f"{quoted(cell)} is a squadron, but the hours would be taken for the station's."
            yield number, cause, "squadron"


def match_station(batch: Batch) -> Changes:
    """Match a station's figures with the ledger. A row with no docks keeps those on record."""
    standing = batch.records.ledger.standing(Capacity)
    # New hours with no word on docks must not reopen a dock that was closed.
    key = attrgetter("station", "day")
    earlier = {key(old.entry): old.entry for old in standing}

    def completed(new: Capacity) -> Capacity:
        old = earlier.get(key(new), new)
        docks = old.docks if new.docks is None else new.docks
        closed = old.closed_docks if new.closed_docks is None else new.closed_docks
        return replace(new, docks=docks, closed_docks=closed)

    rows = [
        r._replace(entry=completed(r.entry)) for r in one_per_period(batch, batch.rows(Capacity))
    ]
    return match_figures(rows, standing, key)


def _examples(wing: ExampleWing) -> list[Capacity]:
    stations = (None, *dict.fromkeys(wing.rules.programme.squadron_stations.values()))
    return [
        Capacity(day, wing.per_period(320), station=station)
        for station in stations
        for day in wing.first_days
    ]


KIND = TableKind(
    name="station",
    recognition=Recognition(
        names={
            "period": PERIOD_NAMES,
            "date": "date",
            "hours": "station hours, capacity, station capacity, available hours, hours available, "
            f"{HOURS_NAMES}, {WORK_NAMES}",
            "docks": "docks, dock, no of docks, docks available, bays, slots",
            "closed_docks": "closed docks, docks closed, closed bays, bays closed",
            "station": "station, station name",
        },
        needs=("period", "hours station+docks station+closed_docks"),
        complete=with_dates_as_periods,
        fits=has_no_tails,
        evidence=_evidence,
        is_last_guess=True,
    ),
    rows=RowShape(is_by_period=True),
    read=read_station,
    suspicions=(_names_stations, _names_squadrons),
    match=match_station,
    is_needed_to_start=True,
    recorded=in_date_order(Capacity),
    export=Export(
        (
            Written("period", "day"),
            Written("hours", "duration", as_hours),
            Written("docks", "docks"),
            Written("closed docks", "closed_docks"),
            Written("station", "station", is_text=True, is_rare=True),
        )
    ),
    examples=_examples,
)
