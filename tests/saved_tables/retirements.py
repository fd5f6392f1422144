"""A kind of table that the planner lacks, for the test that adds one."""

from operator import attrgetter

from planner.ledger.entries import Retirement
from planner.ledger.matching.rows import Changes, match_figures
from saved_tables.description import Recognition, RowShape, TableKind
from saved_tables.export_columns import TAIL_COLUMN, Export, Written
from saved_tables.matching.batch import Batch
from saved_tables.matching.on_record import in_date_order
from saved_tables.records.grid import Grid
from saved_tables.structure.vocabulary import TAIL_NAMES


def _read(grid: Grid) -> None:
    days = grid.dates(grid.column("retired_on", "day"), "date")
    grid.keep(Retirement, days, grid.tails(), grid.reasons())


def _match(batch: Batch) -> Changes:
    rows = [row for row in batch.rows(Retirement) if row.entry.tail in batch.roster.tails]
    return match_figures(rows, batch.records.ledger.standing(Retirement), attrgetter("tail"))


KIND = TableKind(
    name="retirements",
    own_fields={"retired_on": "date"},
    recognition=Recognition(
        names={"tail": TAIL_NAMES, "retired_on": "retired on, struck off", "reason": "reason"},
        needs=("tail", "retired_on"),
    ),
    rows=RowShape(is_dated=False),
    read=_read,
    match=_match,
    recorded=in_date_order(Retirement),
    export=Export((TAIL_COLUMN, Written("retired on", "day"), Written("reason", "reason"))),
)
