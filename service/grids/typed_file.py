"""Typed rows go through the same reader as a file, and its refusals come back to their cells."""

import csv
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from planner.errors import InputError, Place, Refusal
from planner.remedies import Option, ReadWith, SayMeaning
from saved_tables.options import TableOptions
from service.grids.sheet import TypedRow, hours_in
from service.settings.shapes import figure_text

_HEADER_ROWS = 1


def write_typed(path: Path, rows: Sequence[TypedRow], hours: Collection[str] = ("hours",)) -> None:
    """Write rows as a table. Raises InputError, by cell, for `hours` that are no figure."""
    refusals, headers = list[Refusal](), list(rows[0].values)
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        table = csv.DictWriter(file, headers, quoting=csv.QUOTE_ALL)
        table.writeheader()
        for values, cells in rows:
            own = {header: " ".join(text.split()) for header, text in values.items()}
            try:
                for header in filter(own.get, hours):
                    own[header] = _plain_hours(hours_in(own[header], cells[header]))
            except InputError as error:
                refusals += error.refusals
            table.writerow(own)
    if refusals:
        raise InputError(*refusals)


def as_typed(options: TableOptions, kind: str) -> TableOptions:
    """Return the options for reading typed rows, which owe nothing to how the wing's files are."""
    return TableOptions(
        table=kind,
        decimal=".",
        period=options.period,
        wing_zone=options.wing_zone,
        programme=options.programme,
    )


def at_their_cells(refusals: Iterable[Refusal], rows: Sequence[TypedRow]) -> Iterator[Refusal]:
    """Move each refusal of a written row to the cell that was typed in, or else to its line."""
    for refusal in refusals:
        at = (refusal.place.row or 0) - _HEADER_ROWS - 1
        cells = rows[at].cells if 0 <= at < len(rows) else {}
        cell = cells.get(refusal.place.column or "") or next(iter(cells.values()), "")
        cause = refusal.cause.replace("the row ", "this line ")
        # Nobody can be told how to read what they typed.
        is_for_files = any(isinstance(s, Option | ReadWith | SayMeaning) for s in refusal.steps)
        remedy = () if is_for_files else refusal.remedy
        yield Refusal(cause[:1].upper() + cause[1:], remedy, Place(field=cell))


def _plain_hours(hours: float) -> str:
    # Three decimals could be taken for thousands.
    return figure_text(hours) if hours == round(hours, 2) else f"{hours:.6f}"
