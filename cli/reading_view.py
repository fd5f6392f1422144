"""How a table was read, for the terminal."""

from collections.abc import Iterator

from cli.terminal import arrow, say
from saved_tables.reading import ColumnReading, Reading


def show_reading(reading: Reading) -> None:
    for line in _lines(reading):
        say(f"  {line}")


def _lines(reading: Reading) -> Iterator[str]:
    sheet = f'Sheet "{reading.sheet}" was read' if reading.sheet else "Read"
    layout = f', by the layout "{reading.layout}"' if reading.layout else ""
    yield f"{sheet} as {reading.table}{layout}:"
    # A table with a column for each period would otherwise take a line for each.
    headers: dict[str, list[str]] = {}
    for column in reading.columns:
        headers.setdefault(_fate(column), []).append(f'"{column.header}"')
    for fate in sorted(headers, key=lambda fate: fate.startswith(("passed over", "ignored"))):
        yield f"  {', '.join(headers[fate])} {arrow()} {fate}"


def _fate(column: ColumnReading) -> str:
    if column.use in ("passed over", "ignored"):
        return f"{column.use} ({column.why})" if column.why else column.use
    unit = f", in {column.unit}" if column.unit else ""
    why = f", {column.why}" if column.why else ""
    only = ", only as a check" if column.use == "checked" else ""
    return f"{column.field}{unit}{why}{only}"
