"""The files that the inbox refused: `inbox` and `accept`."""

from typing import Annotated

import typer

from cli import reading_flags as flags
from cli.arguments import AsOfOption, JsonOption, wing_of
from cli.commands.tables import CorrectsOption, DryRunOption
from cli.receipt_view import show_effect, show_files
from cli.terminal import print_json, say
from planner.errors import InputError
from planner.words import local_time
from service.reading_options import with_flags

commands = typer.Typer()


@commands.command()
def inbox(context: typer.Context, json: JsonOption = False) -> None:
    """List the files that the inbox refused, and that still await a decision."""
    from service.night.held import held_files

    wing = wing_of(context)
    held = held_files(wing)
    if json:
        return print_json({"held": [each.to_json() for each in held]})
    for each in held:
        say(f"{each.file} (import {each.import_id}), {local_time(each.at, wing.zone)}", "bold")
        say(f"  {each.problem}")
        say(f"  It is in {each.path}" if each.path else "  The file cannot be found.", "dim")
    if not held:
        return say("No refused file awaits a decision.")
    return say("`planner accept IMPORT` records one, and `planner undo IMPORT` dismisses it.")


@commands.command()
@flags.takes_reading_flags
def accept(
    context: typer.Context,
    import_id: Annotated[
        int, typer.Argument(metavar="IMPORT", min=1, max=2**31 - 1, help="As in `inbox`.")
    ],
    dry_run: DryRunOption = False,
    add: Annotated[bool, typer.Option("--add", help="Doubtful rows are more sorties.")] = False,
    replace: Annotated[bool, typer.Option("--replace", help="They are corrections.")] = False,
    corrects: CorrectsOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
    reading: flags.ReadingFlags = flags.NO_FLAGS,
    layout: flags.LayoutOption = None,
    save_layout: flags.SaveOption = None,
) -> None:
    """Record a file that the inbox refused."""
    from service.night.held import accept_file

    if add and replace:
        raise InputError("Give --add or --replace, not both.")
    wing = wing_of(context)
    occasion = wing.occasion(as_of, "add" if add else "replace" if replace else None, corrects)
    given = reading.as_layout()
    options = with_flags(
        wing.settings.table_options, given, layout, reading.tail, add_checks=reading.add_checks
    )
    receipt = accept_file(wing, import_id, occasion, options, keep=not dry_run, save_as=save_layout)
    if json:
        return print_json(receipt.to_json())
    show_files(receipt)
    show_effect(receipt.effect)
    if save_layout and not dry_run:
        say(f'Saved the layout "{save_layout}". `planner layouts` says which files it is for.')
    return say("That was a dry run: nothing was recorded.") if dry_run else None
