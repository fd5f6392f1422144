"""Saving a layout: one more section at the end of planner.toml, whose comments stay as they are."""

import codecs
import tomllib
from collections.abc import Sequence
from dataclasses import asdict
from pathlib import Path

from planner.errors import InputError, Place
from planner.remedies import Option
from saved_tables.options import SavedLayout, TableOptions
from saved_tables.reading import Reading
from saved_tables.structure.known_layouts import BUILT_IN
from saved_tables.values.names import LONGEST_NAME
from service.settings.toml_file import toml_value
from storage.ingest.read_file import ReadFile


def with_layout(path: Path, name: str, files: Sequence[ReadFile], options: TableOptions) -> bytes:
    """The settings with the files' layout added. Raises InputError if it cannot be."""
    if name in options.layouts:
        raise InputError.because(
            f'{path} has a layout "{name}" already.', "Edit it there, or use another name."
        )
    if not name.strip() or len(name) > LONGEST_NAME or not name.isprintable():
        raise InputError(f"A layout needs a name of 1 to {LONGEST_NAME} printable characters.")
    readings = [table.reading for file in files for table in file.tables if table.reading]
    if len({tuple(_headers(reading)) for reading in readings}) != 1:
        raise InputError.asking(
            Option("save-layout"), " needs a file with one table, or tables with the same headers."
        )
    if readings[0].layout in options.layouts:
        raise InputError.because(
            f'These headers are those of the layout "{readings[0].layout}".',
            f"Edit that in {path}.",
        )
    content = path.read_bytes()
    is_wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
    text = content.decode("utf-16" if is_wide else "utf-8")
    section = _section(name, readings[0], options)
    text += section.replace("\n", "\r\n") if "\r\n" in text else section
    try:
        tomllib.loads(text.removeprefix("\ufeff"))
    except tomllib.TOMLDecodeError as error:
        raise InputError.at(
            Place(str(path)),
            f"a layout cannot be added ({error}).",
            "Write `tables` as a [tables] section.",
        ) from None
    return text.encode("utf-16" if is_wide else "utf-8")


def _headers(reading: Reading) -> list[str]:
    # A header that was cut short for showing would never be recognised.
    return [c.header for c in reading.columns if c.header and not c.header.endswith("...")]


def _section(name: str, reading: Reading, options: TableOptions) -> str:
    """The TOML section for a layout: the flags, on top of any built-in layout in use."""
    flags = options.flags or SavedLayout()
    base = BUILT_IN.get(reading.layout or "", SavedLayout())
    keys = asdict(flags) | {
        "headers": _headers(reading),
        "table": reading.table,
        "columns": {**base.columns, **flags.columns},
        "units": {**base.units, **flags.units},
    }
    lines = [f"{key} = {toml_value(value)}" for key, value in keys.items() if value]
    return "\n".join(["", "", f"[tables.layouts.{toml_value(name)}]", *lines, ""])
