"""The flags of `ingest`, `accept` and `init` that say how to read a file."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import wraps
from inspect import Signature, signature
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


@dataclass(frozen=True, slots=True)
class ReadingFlags:
    """These flags say how to read a file. `takes_reading_flags` gives them to a command."""

    column: ColumnOption = None
    unit: UnitOption = None
    state: StateOption = None
    time: TimeOption = None
    timezone: ZoneOption = None
    date_order: OrderOption = None
    kind: TableOption = None
    tail: OwnTailOption = None
    decimal: DecimalOption = None
    other_tail: VisitorOption = None
    add_checks: AddChecksOption = False
    skip_new_checks: SkipChecksOption = False

    def as_layout(self) -> SavedLayout:
        """Return those that a layout could hold. Raises InputError for one that is ill written."""
        return SavedLayout(
            table=self.kind,
            date_order=self.date_order,
            decimal=self.decimal,
            other_tails=self.other_tail or (),
            skip_new_checks=self.skip_new_checks,
            time=self.time,
            timezone=self.timezone,
            columns=_pairs("--column", self.column, all_fields()),
            units=_pairs("--unit", self.unit, get_args(Unit)),
            states=_pairs("--state", self.state, get_args(State)),
        )


NO_FLAGS = ReadingFlags()


def takes_reading_flags(command: Callable[..., None]) -> Callable[..., None]:
    """Show a command's parameter `reading` to Typer as one option for each of `ReadingFlags`."""
    own, flags = signature(command).parameters, signature(ReadingFlags).parameters
    shown = [
        each for name in own for each in (flags.values() if name == "reading" else [own[name]])
    ]

    @wraps(command)
    def run(**given: Any) -> None:
        reading = ReadingFlags(**{name: given.pop(name) for name in flags})
        command(reading=reading, **given)

    vars(run)["__signature__"] = Signature(shown)
    run.__annotations__ = {each.name: each.annotation for each in shown}
    return run
