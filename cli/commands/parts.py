"""`parts` lists the engines and other parts, and `part` records what happens to one."""

from collections.abc import Callable
from datetime import date
from typing import Annotated

import typer

from cli.arguments import AsOfOption, JsonOption, hours_option, wing_of
from cli.commands.aircraft import (
    MOST_LANDINGS,
    CheckOption,
    DayOption,
    DueOption,
    EventDayOption,
    ReasonOption,
)
from cli.parts_view import PartsScreen
from cli.receipt_view import show_effect
from cli.terminal import console, print_json, say
from service.parts import PartOrders, list_parts, record_part_order

commands = typer.Typer()
part = typer.Typer(no_args_is_help=True, help="Record what happens to an engine or another part.")
commands.add_typer(part, name="part")

SerialArgument = Annotated[str, typer.Argument(metavar="SERIAL", help="The part.")]
TotalHoursOption = Annotated[int | None, hours_option("--total-hours", help="Since new.")]
TotalLandingsOption = Annotated[
    int | None, typer.Option(min=0, max=MOST_LANDINGS, metavar="N", help="Since new.")
]


@commands.command()
def parts(
    context: typer.Context,
    tail: Annotated[
        str | None, typer.Option("--tail", metavar="TAIL", help="Only this aircraft's.")
    ] = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """List the parts: where each is, its totals, and its next check."""
    found = list_parts(wing_of(context), as_of, tail)
    return print_json(found.to_json()) if json else console().print(PartsScreen(found))


@part.command()
def add(
    context: typer.Context,
    serial: SerialArgument,
    kind: Annotated[str, typer.Argument(metavar="KIND", help='Such as "engine".')],
    total_hours: TotalHoursOption = None,
    total_landings: TotalLandingsOption = None,
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """A part that is new to the wing goes on the shelf."""
    totals = total_hours, total_landings
    _give(context, as_of, lambda orders: orders.add(serial, kind, totals, reason))


@part.command()
def fit(
    context: typer.Context,
    serial: SerialArgument,
    tail: Annotated[str | None, typer.Argument(metavar="[TAIL]", help="The aircraft.")] = None,
    position: Annotated[
        str | None, typer.Option(metavar="NAME", help="Where it has several, such as left or 2.")
    ] = None,
    instead_of: Annotated[
        str | None, typer.Option(metavar="SERIAL", help="That part comes off, onto the shelf.")
    ] = None,
    kind: Annotated[
        str | None, typer.Option("--kind", metavar="KIND", help='Of a new part, such as "engine".')
    ] = None,
    total_hours: TotalHoursOption = None,
    total_landings: TotalLandingsOption = None,
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """A part from the shelf, or a new one, goes on an aircraft. That day's flights are its own."""

    def order(orders: PartOrders) -> None:
        orders.fit(
            serial,
            tail,
            kind=kind,
            position=position,
            instead_of=instead_of,
            totals=(total_hours, total_landings),
            reason=reason,
        )

    _give(context, as_of, order)


@part.command()
def remove(
    context: typer.Context,
    serial: SerialArgument,
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """It comes off its aircraft, onto the shelf."""
    _give(context, as_of, lambda orders: orders.remove(serial, reason))


@part.command()
def mark(
    context: typer.Context,
    serial: SerialArgument,
    status: Annotated[
        str, typer.Argument(metavar="STATUS", help="serviceable, unserviceable or scrapped.")
    ],
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """Say whether it may be a spare. If it may not, it also comes off any aircraft."""
    _give(context, as_of, lambda orders: orders.mark(serial, status, reason))


@part.command()
def swap(
    context: typer.Context,
    serial: SerialArgument,
    other: Annotated[str, typer.Argument(metavar="OTHER", help="On an aircraft, or on the shelf.")],
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """Two parts of one kind change places."""
    _give(context, as_of, lambda orders: orders.swap(serial, other, reason))


@part.command()
def done(
    context: typer.Context,
    serial: SerialArgument,
    check: Annotated[str, typer.Argument(metavar="CHECK", help="Its name in planner.toml.")],
    as_of: EventDayOption = None,
) -> None:
    """One of its checks was done, on its aircraft or on the shelf."""
    _give(context, as_of, lambda orders: orders.done(serial, check))


@part.command("set")
def set_figures(
    context: typer.Context,
    serial: SerialArgument,
    reason: ReasonOption = "",
    total_hours: TotalHoursOption = None,
    total_landings: TotalLandingsOption = None,
    check: CheckOption = None,
    hours: Annotated[int | None, hours_option("--hours", help="Hours to that check.")] = None,
    landings: Annotated[
        int | None,
        typer.Option(min=0, max=MOST_LANDINGS, metavar="N", help="Landings to that check."),
    ] = None,
    due: DueOption = None,
    as_of: DayOption = None,
) -> None:
    """Set its totals, or what is left of one of its checks, from its own records."""
    totals, left = (total_hours, total_landings), (hours, landings, due)
    _give(context, as_of, lambda orders: orders.set_figures(serial, totals, check, left, reason))


def _give(context: typer.Context, day: date | None, order: Callable[[PartOrders], None]) -> None:
    """Record one order, and show what it did to the wing as it is now."""
    recording = record_part_order(wing_of(context), day, order)
    say(recording.receipt)
    show_effect(recording.effect)
