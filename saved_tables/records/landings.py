"""A log may say how many landings each sortie made."""

from planner.remedies import SayMeaning
from saved_tables.cells import Cell, CellError
from saved_tables.options import Field
from saved_tables.records.grid import Grid
from saved_tables.structure.columns import Column
from saved_tables.values.figures import parse_landings

# More than this is a running total, or a time of day.
MOST_PER_SORTIE = 99


def read_landings(grid: Grid) -> list[int | None]:
    """Return each sortie's landings, or None. Day and night add up, unless there is a total.

    In a wing with no check by landings, a column that cannot be read refuses nothing.
    """
    parts: tuple[Field, ...] = ("day_landings", "night_landings")
    fields: tuple[Field, ...] = ("landings",) if "landings" in grid.layout.columns else parts
    columns = {field: column for field in fields if (column := grid.layout.column(field))}
    reader = grid if grid.options.programme.counts_landings else grid.rehearsal()
    counts = [_counts(reader, column) for column in columns.values()]
    if not counts or (reader is not grid and reader.refused):
        return [None] * len(grid.numbers)
    for field in columns:
        grid.column(field, "landings")
    if len(counts) > 1:
        return [
            None if row == (None, None) else sum(filter(None, row))
            for row in zip(*counts, strict=True)
        ]
    if "landings" in columns:
        return counts[0]
    # Half of the landings: the sortie still ended in one.
    return [count or None for count in counts[0]]


def _counts(grid: Grid, column: Column) -> list[int | None]:
    """Read a column of landings, and refuse a figure too high for one sortie."""

    def parse(cell: Cell) -> int:
        if (count := parse_landings(cell)) > MOST_PER_SORTIE:
            raise CellError(
                "is too many for one sortie.",
                "If it is a running total, ",
                SayMeaning("column", column.header, "ignore"),
                ".",
            )
        return count

    return grid.read(column, parse)
