"""The flags of `ingest`, `accept` and `init` that say how to read a file."""

from collections.abc import Sequence
from typing import Annotated, Any, get_args

import typer

from planner.errors import InputError
from saved_tables.kinds import KindName, all_fields
from saved_tables.options import (
    DateOrder,
    DecimalMark,
    LoggedTime,
    SavedLayout,
    State,
    Unit,
)


def _option(name: str, metavar: str, help: str) -> Any:
    return typer.Option(name, metavar=metavar, help=help)


ColumnOption = Annotated[
    list[str] | None, _option("--column", "HEADER=FIELD", "What a column holds, or ignore.")
]
UnitOption = Annotated[
    list[str] | None, _option("--unit", "HEADER=UNIT", "What its bare numbers are.")
]
StateOption = Annotated[
    list[str] | None, _option("--state", "WORD=STATE", "A status means flown, or not_flown.")
]
TimeOption = Annotated[LoggedTime | None, typer.Option("--time", help="Which time counts.")]
ZoneOption = Annotated[str | None, _option("--timezone", "ZONE", "Of times that name none.")]
OrderOption = Annotated[DateOrder | None, typer.Option("--date-order", help="Of 02/03/2026.")]
DecimalOption = Annotated[DecimalMark | None, typer.Option("--decimal", help="The mark in 1,250.")]
VisitorOption = Annotated[
    list[str] | None, _option("--other-tail", "TAIL", "Pass over an aircraft that is not ours.")
]
AddChecksOption = Annotated[
    bool, typer.Option("--add-checks", help="Add a due list's new checks to the settings.")
]
SkipChecksOption = Annotated[bool, typer.Option("--skip-new-checks", help="Or pass them over.")]
TableOption = Annotated[KindName | None, typer.Option("--table", help="The kind of table.")]
OwnTailOption = Annotated[str | None, _option("--tail", "TAIL", "Of a sheet with no tails in it.")]
LayoutOption = Annotated[str | None, _option("--layout", "NAME", "Read by this layout.")]
SaveOption = Annotated[
    str | None, _option("--save-layout", "NAME", "Keep these flags for files with these headers.")
]


def _pairs(flag: str, given: Sequence[str] | None, allowed: Sequence[str]) -> dict[str, Any]:
    """Read each KEY=VALUE of a flag, whose values must be among those allowed."""
    found = {}
    for pair in given or ():
        key, _, value = pair.rpartition("=")
        if not key.strip() or value.strip() not in allowed:
            choices = ", ".join(allowed)
            raise InputError(f'{flag} "{pair}": write a name, then =, then one of {choices}.')
        if not key.isprintable():
            raise InputError(f'{flag} "{pair}": the name must be printable text.')
        found[key.strip()] = value.strip()
    return found


def flags_given(
    column: Sequence[str] | None,
    unit: Sequence[str] | None,
    state: Sequence[str] | None,
    time: LoggedTime | None,
    timezone: str | None,
    date_order: DateOrder | None,
    kind: KindName | None,
    decimal: DecimalMark | None = None,
    other_tails: Sequence[str] | None = None,
    skip_new_checks: bool = False,
) -> SavedLayout:
    """The flags that a layout could hold."""
    return SavedLayout(
        table=kind,
        date_order=date_order,
        decimal=decimal,
        other_tails=other_tails or (),
        skip_new_checks=skip_new_checks,
        time=time,
        timezone=timezone,
        columns=_pairs("--column", column, all_fields()),
        units=_pairs("--unit", unit, get_args(Unit)),
        states=_pairs("--state", state, get_args(State)),
    )
