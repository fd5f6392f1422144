"""`aircraft`: what happens to one aircraft outside the logs."""

from collections.abc import Callable
from datetime import date
from typing import Annotated

import typer

from cli.arguments import TailArgument, as_parser, day_option, hours_option, wing_of
from cli.receipt_view import show_effect
from cli.terminal import say
from planner.errors import InputError
from service.orders import Orders, give_order
from service.parsing import parse_added_hours, parse_capabilities

MOST_LANDINGS = 9_999_999

commands = typer.Typer()
aircraft = typer.Typer(no_args_is_help=True, help="Record what happens to one aircraft.")
commands.add_typer(aircraft, name="aircraft")

SquadronArgument = Annotated[str, typer.Argument(metavar="SQUADRON")]
DayOption = Annotated[
    date | None, day_option("--as-of", help="From the start of this day. By default, today.")
]
EventDayOption = Annotated[date | None, day_option("--as-of", help="That day. By default, today.")]
HoursOption = Annotated[int | None, hours_option("--hours", help="Flight hours to its next check.")]
WorkOption = Annotated[int | None, hours_option("--work", help="Hours of work to its release.")]
DueOption = Annotated[date | None, day_option("--due", help="When its check falls due by date.")]
CheckOption = Annotated[
    str | None, typer.Option("--check", metavar="NAME", help="A check of planner.toml.")
]
ReasonOption = Annotated[str, typer.Option("--reason", metavar="TEXT", help="Kept in the ledger.")]


@aircraft.command()
def add(
    context: typer.Context,
    tail: TailArgument,
    squadron: SquadronArgument,
    hours: HoursOption = None,
    work: WorkOption = None,
    due: DueOption = None,
    reason: ReasonOption = "",
    as_of: DayOption = None,
) -> None:
    """An aircraft joins the wing, or comes back to it."""
    give(context, as_of, lambda orders: orders.add(tail, squadron, hours, work, due, reason))


@aircraft.command("set")
def set_residual(
    context: typer.Context,
    tail: TailArgument,
    reason: ReasonOption = "",
    hours: HoursOption = None,
    work: WorkOption = None,
    due: DueOption = None,
    check: CheckOption = None,
    landings: Annotated[
        int | None,
        typer.Option(min=0, max=MOST_LANDINGS, metavar="N", help="Landings to that check."),
    ] = None,
    total_hours: Annotated[int | None, hours_option("--total-hours", help="Since new.")] = None,
    total_landings: Annotated[
        int | None, typer.Option(min=0, max=MOST_LANDINGS, metavar="N", help="Since new.")
    ] = None,
    phase: Annotated[
        int | None, typer.Option(metavar="N", help="Which phase check is next, from 1.")
    ] = None,
    capabilities: Annotated[
        str | None, typer.Option(metavar="A,B", help='All that it has for missions, or "none".')
    ] = None,
    as_of: DayOption = None,
) -> None:
    """Set what is left of a check, its totals or its capabilities, from its own records.

    That day's flights still come off.
    """
    sets_totals = (total_hours, total_landings, phase) != (None, None, None)
    if capabilities is not None:
        if sets_totals or (hours, work, due, check, landings) != (None,) * 5:
            raise InputError("Set --capabilities in a command of its own.")
        names = parse_capabilities(capabilities)
        return give(context, as_of, lambda orders: orders.equip(tail, names, reason))
    if sets_totals and (hours, work, due, check, landings) != (None,) * 5:
        raise InputError("Set the totals or --phase in one command, and what is left in another.")
    if check is not None and work is not None:
        raise InputError("--work is for the phase check, so leave out --check.")
    if check is None and landings is not None:
        raise InputError("--landings needs --check, to say which check they are left to.")

    def order(orders: Orders) -> str:
        if sets_totals:
            return orders.set_totals(tail, total_hours, total_landings, phase, reason)
        if check is not None:
            return orders.set_check(tail, check, hours, landings, due, reason)
        return orders.set_residual(tail, hours, work, due, reason)

    return give(context, as_of, order)


@aircraft.command()
def done(
    context: typer.Context,
    tail: TailArgument,
    check: Annotated[str, typer.Argument(metavar="CHECK", help="Its name in planner.toml.")],
    as_of: EventDayOption = None,
) -> None:
    """A check was done, and with it whatever it clears."""
    give(context, as_of, lambda orders: orders.done(tail, check))


@aircraft.command("work")
def work_done(
    context: typer.Context,
    tail: TailArgument,
    hours: Annotated[int, hours_option("--hours", help="The hours of work done that day.")],
    check: CheckOption = None,
    as_of: EventDayOption = None,
) -> None:
    """Work was done on its phase check or, with --check, on another."""
    give(context, as_of, lambda orders: orders.work(tail, hours, check))


@aircraft.command()
def extend(
    context: typer.Context,
    tail: TailArgument,
    hours: Annotated[
        int,
        typer.Option(
            "--hours", parser=as_parser(parse_added_hours), metavar="HOURS", help="How many more."
        ),
    ],
    reason: ReasonOption,
    as_of: DayOption = None,
) -> None:
    """It may fly more hours before its next check."""
    give(context, as_of, lambda orders: orders.extend(tail, hours, reason))


@aircraft.command()
def induct(
    context: typer.Context,
    tail: TailArgument,
    check: CheckOption = None,
    as_of: EventDayOption = None,
) -> None:
    """It enters its phase check, giving up any hours left. With --check it leaves for a visit."""
    give(context, as_of, lambda orders: orders.induct(tail, check))


@aircraft.command()
def release(
    context: typer.Context,
    tail: TailArgument,
    check: CheckOption = None,
    as_of: EventDayOption = None,
) -> None:
    """Its phase check or its visit is over, and it has a whole interval to fly."""
    give(context, as_of, lambda orders: orders.release(tail, check))


@aircraft.command()
def rename(
    context: typer.Context,
    old: Annotated[str, typer.Argument(metavar="OLD", help="Its present tail.")],
    new: Annotated[str, typer.Argument(metavar="NEW", help="Its new tail.")],
    as_of: EventDayOption = None,
) -> None:
    """It gets another tail. Its hours, history, pins and plans follow it."""
    give(context, as_of, lambda orders: orders.rename(old, new))


@aircraft.command()
def move(
    context: typer.Context, tail: TailArgument, squadron: SquadronArgument, as_of: DayOption = None
) -> None:
    """Move it to another squadron."""
    give(context, as_of, lambda orders: orders.move(tail, squadron))


@aircraft.command()
def retire(
    context: typer.Context, tail: TailArgument, reason: ReasonOption = "", as_of: DayOption = None
) -> None:
    """It leaves the wing. Its history stays."""
    give(context, as_of, lambda orders: orders.retire(tail, reason))


@aircraft.command()
def down(
    context: typer.Context,
    tail: TailArgument,
    first: Annotated[
        date | None, day_option("--from", "--as-of", help="By default, today.")
    ] = None,
    last: Annotated[
        date | None,
        day_option("--to", help="An estimate will do. With none, a usual repair is assumed."),
    ] = None,
    reason: ReasonOption = "",
) -> None:
    """It cannot fly from one day through another."""
    give(context, first, lambda orders: orders.down(tail, last, reason))


@aircraft.command()
def up(context: typer.Context, tail: TailArgument, as_of: DayOption = None) -> None:
    """Its downtime is over."""
    give(context, as_of, lambda orders: orders.up(tail))


@aircraft.command()
def deploy(
    context: typer.Context,
    tail: TailArgument,
    mission: Annotated[str, typer.Argument(metavar="MISSION", help="As in the missions table.")],
    first: Annotated[
        date | None, day_option("--from", "--as-of", help="By default, today.")
    ] = None,
    last: Annotated[
        date | None, day_option("--to", help="Its last day there. By default, the mission's.")
    ] = None,
) -> None:
    """It has left on a mission. Its hours there do not count toward its squadron's requirement."""
    give(context, first, lambda orders: orders.deploy(tail, mission, last))


@aircraft.command("return")
def come_back(context: typer.Context, tail: TailArgument, as_of: DayOption = None) -> None:
    """It is back from its mission, and flies for its squadron again."""
    give(context, as_of, lambda orders: orders.come_back(tail))


def give(context: typer.Context, day: date | None, order: Callable[[Orders], str]) -> None:
    """Record one order, and show what it did to the wing as it is now."""
    summary, effect = give_order(wing_of(context), day, order)
    say(summary)
    show_effect(effect)
