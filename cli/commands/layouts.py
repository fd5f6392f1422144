"""The `layouts` command lists, amends and removes the saved layouts."""

from typing import Annotated

import typer

from cli import reading_flags as flags
from cli.arguments import JsonOption, wing_of
from cli.terminal import print_json, say
from service import layouts as saved

commands, layouts = typer.Typer(), typer.Typer(rich_markup_mode=None)
commands.add_typer(layouts, name="layouts")

NameArgument = Annotated[str, typer.Argument(metavar="NAME", help="The layout.")]


@layouts.callback(invoke_without_command=True)
def show(context: typer.Context, json: JsonOption = False) -> None:
    """List, amend or remove the layouts that say how to read certain files."""
    if context.invoked_subcommand is None:
        list_layouts(context, json)


@layouts.command("list")
def list_layouts(context: typer.Context, json: JsonOption = False) -> None:
    """List the saved layouts."""
    wing = wing_of(context)
    if json:
        return print_json(saved.layouts_json(wing))
    found = saved.saved_layouts(wing)
    for name, layout in found.items():
        say(name, "bold")
        for line in filter(None, saved.layout_lines(layout)):
            say(f"  {line}")
    return None if found else say("No layout is saved. `ingest --save-layout NAME` saves one.")


@layouts.command()
def amend(
    context: typer.Context,
    name: NameArgument,
    column: flags.ColumnOption = None,
    unit: flags.UnitOption = None,
    state: flags.StateOption = None,
    time: flags.TimeOption = None,
    timezone: flags.ZoneOption = None,
    date_order: flags.OrderOption = None,
    kind: flags.TableOption = None,
    squadron: Annotated[
        str | None, typer.Option(metavar="NAME", help='Only its files. With "", any sender\'s.')
    ] = None,
    exact: Annotated[
        bool | None, typer.Option("--exact/--not-exact", help="Only files with no other header.")
    ] = None,
) -> None:
    """Change how a layout reads, or which files it is for."""
    given = flags.ReadingFlags(column, unit, state, time, timezone, date_order, kind).as_layout()
    say(saved.amend_layout(wing_of(context), name, given, squadron, exact))


@layouts.command()
def remove(context: typer.Context, name: NameArgument) -> None:
    """Forget a layout."""
    say(saved.remove_layout(wing_of(context), name))
