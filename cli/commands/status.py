"""The dashboard: `status`."""

from typing import Annotated

import typer

from cli.arguments import AsOfOption, JsonOption, SquadronOption, wing_of
from cli.dashboard.screen import Dashboard
from cli.terminal import console, print_json
from planner.errors import InputError
from saved_tables.collector import collector_paused
from service.status import read_status, status_json

commands = typer.Typer()


@commands.command()
def status(
    context: typer.Context,
    squadron: SquadronOption = None,
    watch: Annotated[bool, typer.Option("--watch", help="Stay live, until Ctrl+C.")] = False,
    as_of: AsOfOption = None,
    json: JsonOption = False,
) -> None:
    """Show whether anything needs a decision today, and what lies ahead."""

    def read() -> Dashboard:
        return Dashboard(read_status(wing_of(context), as_of, squadron))

    if watch and json:
        raise InputError("Give --watch or --json, not both.")
    if watch:
        from cli.dashboard import watch as live

        live.watch(read, console())
        return
    with collector_paused():
        if json:
            print_json(status_json(read().status))
        else:
            console().print(read())
