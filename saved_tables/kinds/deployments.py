"""The deployments table says which aircraft went on which mission, and when."""

from collections.abc import Iterator

from planner.ledger.entries import Deployment
from planner.ledger.matching.rows import Changes, match_figures
from planner.ledger.missions import why_not_then
from planner.words import no_such
from saved_tables.description import Recognition, TableKind
from saved_tables.export_columns import TAIL_COLUMN, Export, Written
from saved_tables.kinds import kind_named
from saved_tables.matching.batch import Batch
from saved_tables.matching.figures import stale_entries, tail_and_day
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.grid import Grid
from saved_tables.records.missions import read_mission_names, read_spans
from saved_tables.records.other_columns import Doubt, UnreadColumn, marks_not_done, may_be
from saved_tables.structure.candidates import Contest, Evidence
from saved_tables.structure.signs import (
    counts_aircraft,
    lacking_if_it_spans_days,
    reads_only_spans,
    spans_days_or_is_told,
)
from saved_tables.structure.vocabulary import (
    FIRST_DAY_NAMES,
    LAST_DAY_NAMES,
    MISSION_NAMES,
    TAIL_NAMES,
)
from saved_tables.values.names import Names


def _evidence(contest: Contest) -> Evidence:
    """Weigh the case for deployments.

    A log, a list of missions and downtime may all name missions.
    """
    layout, sample = contest.layout, contest.sample
    as_log = sample.columns_as(kind_named("flights"))
    has_sorties = not as_log.keys().isdisjoint(
        ["hours", "flight_time", "block_time", "meter_start", "takeoff"]
    )
    if (
        has_sorties
        or counts_aircraft(layout, sample)
        or not all(map(reads_only_spans, contest.rivals))
    ):
        return Evidence.NONE
    missions = Names(sample.options.missions, from_csv=False)
    is_named = any(map(missions.knows, sample.cells(layout.columns["mission"][0])))
    return Evidence.NONE if contest.rival_reads("reason") and not is_named else Evidence.STRONG


def read_deployments(grid: Grid) -> None:
    tails, names, (days, last_days) = (
        grid.tails(),
        read_mission_names(grid),
        read_spans(grid, by_period=False),
    )
    grid.keep(Deployment, days, tails, names, last_days)


def _last_days(grid: Grid, unread: UnreadColumn) -> Iterator[Doubt]:
    """Catch a column of dates in a table that seems to give no last day."""
    if unread.are_dates and "to" not in grid.layout.columns:
        yield from may_be(grid, unread, "to", "its last day on the mission")


def match_deployments(batch: Batch) -> Changes:
    """Match deployments with the ledger. A row replaces the one with its tail and first day."""
    rows = []
    for row in batch.in_service(batch.happened(batch.rows(Deployment))):
        name = row.entry.mission
        if name not in batch.roster.missions:
            unknown = no_such("mission", name, batch.roster.missions)
            batch.refuse(row, "mission", unknown, "Ingest its missions table first.")
        else:
            rows.append(row)
    rows = batch.once_each(rows, tail_and_day, lambda each: f'"{each.tail}"')
    standing = batch.records.ledger.standing(Deployment)
    changes = match_figures(rows, standing, tail_and_day, stale_entries(batch, Deployment))
    known = {id(row) for row, _ in changes.known}
    for row in rows:
        order = batch.roster.missions[row.entry.mission]
        if id(row) not in known and (cause := why_not_then(order, row.entry.day)):
            batch.refuse(row, "day", cause)
    return changes


KIND = TableKind(
    name="deployments",
    recognition=Recognition(
        names={
            "tail": TAIL_NAMES,
            "mission": MISSION_NAMES,
            "from": f"{FIRST_DAY_NAMES}, deployed, deployed on, since",
            "to": LAST_DAY_NAMES,
        },
        needs=("tail", "mission", "from"),
        fits=spans_days_or_is_told,
        evidence=_evidence,
        has_vague_headers=True,
        lacks=lacking_if_it_spans_days,
    ),
    read=read_deployments,
    suspicions=(marks_not_done, _last_days),
    match=match_deployments,
    turn=2,
    recorded=in_date_order(Deployment),
    export=Export(
        (
            TAIL_COLUMN,
            Written("mission", "mission", is_text=True),
            Written("from", "day"),
            Written("to", "last_day"),
        )
    ),
)
