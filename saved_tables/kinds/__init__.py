"""Each kind of table has a module here, whose `KIND` describes it in full.

The settings need only the names, so a description is imported when it is first asked for.
"""

from functools import cache
from importlib import import_module
from typing import TYPE_CHECKING, Literal, TypeAlias

from saved_tables.options import FIELDS, Field

if TYPE_CHECKING:
    from saved_tables.description import TableKind

# In the order of the template's sheets.
NAMES = (
    "fleet",
    "requirements",
    "station",
    "parts",
    "due",
    "flights",
    "work",
    "downtime",
    "missions",
    "deployments",
    "tasking",
    "holidays",
)

if TYPE_CHECKING:
    KindName: TypeAlias = str
else:
    # From this annotation the commands, the forms and the settings take their choices.
    KindName = Literal[NAMES]


@cache
def kind_named(name: str) -> "TableKind":
    """Return the description of the kind of table that has one of `NAMES`."""
    kind: TableKind = import_module(f"{__name__}.{name}").KIND
    return kind


def all_kinds() -> list["TableKind"]:
    """Return the description of every kind of table, in the order of `NAMES`."""
    return list(map(kind_named, NAMES))


def all_fields() -> list[Field]:
    """Return every field that a column can be said to hold, in any kind of table."""
    return list(dict.fromkeys([*FIELDS, *(f for kind in all_kinds() for f in kind.own_fields)]))
