"""The layout by which some files were read, and the edit that keeps one in the settings."""

from collections.abc import Sequence
from dataclasses import asdict, replace

from planner.errors import InputError
from planner.remedies import Option
from saved_tables.options import DateOrder, SavedLayout, TableOptions
from saved_tables.reading import Reading
from saved_tables.structure.known_layouts import BUILT_IN
from saved_tables.values.names import LONGEST_NAME
from service.settings.described import Edits
from storage.ingest.read_file import ReadFile


def new_layout(name: str, files: Sequence[ReadFile], options: TableOptions) -> SavedLayout:
    """Return the layout by which the files were read. Raises InputError if it cannot be saved."""
    if name in options.layouts:
        raise InputError.because(
            f'There is a layout "{name}" already.', "Amend or remove it, or use another name."
        )
    if not name.strip() or len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"A layout needs a name of 1 to {LONGEST_NAME} printable characters.")
    readings = [table.reading for file in files for table in file.tables if table.reading]
    if len({tuple(_headers(reading)) for reading in readings}) != 1:
        raise InputError.asking(
            Option("save-layout"), " needs a file with one table, or tables with the same headers."
        )
    in_use = options.layouts.get(readings[0].layout or "")
    if in_use and in_use.squadron == options.sender and not options.layout:
        raise InputError.because(
            f'These headers are those of the layout "{readings[0].layout}".', "Amend that."
        )
    base = in_use or BUILT_IN.get(readings[0].layout or "", SavedLayout())
    layout = replace(
        base.amended(options.flags or SavedLayout()),
        headers=_headers(readings[0]),
        exact=True,
        squadron=options.sender,
        table=readings[0].table,
    )
    return replace(layout, date_order=_order_shown(readings) or layout.date_order)


def layout_edit(name: str, layout: SavedLayout | None) -> Edits:
    """Return the edit that adds a layout, changes it or, given None, removes it."""
    keys = {key: value for key, value in asdict(layout).items() if value} if layout else None
    return {("tables", "layouts", name): keys}


def _headers(reading: Reading) -> list[str]:
    return [column.header for column in reading.columns if column.header]


def _order_shown(readings: Sequence[Reading]) -> DateOrder | None:
    """Return the order of day and month in which the tables were read, if there was just one."""
    units = {column.unit for reading in readings for column in reading.columns}
    every: tuple[DateOrder, ...] = ("dmy", "mdy")
    orders = [order for order in every if order in units]
    return orders[0] if len(orders) == 1 else None
