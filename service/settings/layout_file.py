"""Layouts are saved, amended and removed in planner.toml, whose comments stay as they are."""

import codecs
import tomllib
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import Path

from planner.errors import InputError, Place
from planner.remedies import Option
from saved_tables.options import DateOrder, SavedLayout, TableOptions
from saved_tables.reading import Reading
from saved_tables.structure.known_layouts import BUILT_IN
from saved_tables.values.names import LONGEST_NAME
from service.settings.toml_file import toml_value
from storage.ingest.read_file import ReadFile


def with_layout(path: Path, name: str, files: Sequence[ReadFile], options: TableOptions) -> bytes:
    """Return the settings with the files' layout added. Raises InputError if it cannot be."""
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
    layout = replace(layout, date_order=_order_shown(readings) or layout.date_order)
    return with_section(path, name, layout)


def with_section(path: Path, name: str, layout: SavedLayout | None) -> bytes:
    """Return the settings with a layout added, changed or, given None, removed."""
    content = path.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_wide else "utf-8")
    mark, text = ("\ufeff" if text.startswith("\ufeff") else ""), text.removeprefix("\ufeff")
    keys = {key: value for key, value in asdict(layout).items() if value} if layout else None
    if name in tomllib.loads(text).get("tables", {}).get("layouts", {}):
        text = _edited(text, name, keys)
    elif keys:
        lines = [f"{key} = {toml_value(value)}" for key, value in keys.items()]
        section = "\n".join(["", "", f"[tables.layouts.{toml_value(name)}]", *lines, ""])
        text += section.replace("\n", "\r\n") if "\r\n" in text else section
    try:
        tomllib.loads(text)
    except tomllib.TOMLDecodeError as error:
        raise InputError.at(
            Place(path.name),
            f"a layout cannot be added ({error}).",
            "Write `tables` as a [tables] section.",
        ) from None
    return (mark + text).encode("utf-16" if is_wide else "utf-8")


def _edited(text: str, name: str, keys: dict[str, object] | None) -> str:
    """Return the text of the settings with these keys in a layout that it has, or without it."""
    import tomlkit

    document = tomlkit.parse(text)
    layouts = document.get("tables", {})["layouts"]
    if keys is None:
        del layouts[name]
        return tomlkit.dumps(document)
    section = layouts[name]
    for key in set(section) - keys.keys():
        del section[key]
    for key, value in keys.items():
        if section.get(key) != value:
            section[key] = tomlkit.value(toml_value(value))
    return tomlkit.dumps(document)


def _headers(reading: Reading) -> list[str]:
    return [column.header for column in reading.columns if column.header]


def _order_shown(readings: Sequence[Reading]) -> DateOrder | None:
    """Return the order of day and month in which the tables were read, if there was just one."""
    units = {column.unit for reading in readings for column in reading.columns}
    every: tuple[DateOrder, ...] = ("dmy", "mdy")
    orders = [order for order in every if order in units]
    return orders[0] if len(orders) == 1 else None
