"""The flag or setting that reads a refused file, worded so that it can be copied."""

import re

from saved_tables.options import Field, State, Unit


def map_column(header: str, field: Field) -> str:
    return _keyed("--column", "columns", header, field)


def set_unit(header: str, unit: Unit) -> str:
    return _keyed("--unit", "units", header, unit)


def set_state(value: str, state: State) -> str:
    return _keyed("--state", "states", value, state)


def set_key(key: str, value: str) -> str:
    flag = key.replace("_", "-")
    return f'give --{flag} {value}, or set tables.{key} = "{value}" in planner.toml'


def set_table(kind: str) -> str:
    """The advice to name a file's kind of table, by a flag or in a layout."""
    return f"give --table {kind}"


def _keyed(flag: str, section: str, key: str, value: str) -> str:
    # Punctuation does not count in a key, so what a shell or TOML would act on can go.
    key = " ".join(re.sub(r'["\\$`!=]', " ", key).split())
    if not key:
        return f"give the column a name, and then {flag} NAME={value}"
    return f'give {flag} "{key}={value}", or put "{key}" = "{value}" under [tables.{section}]'
