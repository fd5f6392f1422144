"""The daily schedule has the commands `reschedule`, `schedule`, `fix` and `free`."""

from datetime import date
from typing import Annotated

import typer

from cli.arguments import (
    AsOfOption,
    JsonOption,
    SquadronOption,
    TailArgument,
    TimeLimitOption,
    day_option,
    wing_of,
)
from cli.terminal import print_json, say, warn
from planner.ledger.line import MOST_DAYS
from planner.words import listed

commands = typer.Typer()


@commands.command()
def reschedule(
    context: typer.Context,
    days: Annotated[
        int | None,
        typer.Option(min=1, max=MOST_DAYS, metavar="N", help="How many days. By default, 14."),
    ] = None,
    time_limit: TimeLimitOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Choose the tails, the spares and the days of line checks, and fill the outbox."""
    from cli.progress import working
    from cli.schedule_view import show_summary
    from service.schedules import making

    wing, warnings = wing_of(context), list[str]()
    with working("Scheduling", not json):
        made = making.reschedule(wing, warnings.append, as_of, days, time_limit)
    for warning in warnings:
        warn(warning)
    if json:
        return print_json(made.to_json() | {"out_of_date": []})
    return show_summary(made)


@commands.command()
def schedule(
    context: typer.Context,
    squadron: SquadronOption = None,
    line: Annotated[bool, typer.Option("--line", help="Only the line's jobs.")] = False,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Show the daily schedule in force."""
    from cli.schedule_view import show_grids, show_jobs
    from service.schedules.reading import read_schedule

    found = read_schedule(wing_of(context), as_of, squadron)
    if json:
        return print_json(found.to_json())
    if not line:
        show_grids(found.schedule, found.today)
        say()
    show_jobs(found.schedule, found.today)
    if found.outdated:
        # It comes last, since the first lines have scrolled away.
        say(f"It is out of date: {listed(found.outdated)}. Run `planner reschedule`.", "bold red")
    return None


@commands.command()
def fix(
    context: typer.Context,
    tail: TailArgument,
    on_day: Annotated[
        date, day_option("--on", help="The day of the sortie, or the check's first.")
    ],
    sortie: Annotated[str | None, typer.Option(metavar="NAME", help="It flies this.")] = None,
    start: Annotated[
        str | None, typer.Option(metavar="HH:MM", help="Which, of several sorties with that name.")
    ] = None,
    check: Annotated[
        str | None, typer.Option(metavar="NAME", help="It starts this check on the line.")
    ] = None,
    as_of: AsOfOption = None,
) -> None:
    """Fix a tail to a sortie, or its check on the line to a day."""
    from service.schedules import fixing

    request = fixing.FixRequest(tail, on_day, sortie, start, check)
    say(f"{fixing.fix(wing_of(context), request, as_of)} Now run `planner reschedule`.")


@commands.command()
def free(
    context: typer.Context,
    tail: TailArgument,
    on_day: Annotated[date | None, day_option("--on", help="Only its fixes on this day.")] = None,
    name: Annotated[
        str | None,
        typer.Option("--sortie", "--check", metavar="NAME", help="Only its fixes to this."),
    ] = None,
    as_of: AsOfOption = None,
) -> None:
    """Free what is fixed of an aircraft in the daily schedule."""
    from service.schedules import fixing

    say(fixing.free(wing_of(context), tail, on_day, name, as_of))
