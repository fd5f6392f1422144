"""Starting a wing: `template` and `init`."""

from pathlib import Path
from typing import Annotated

import typer

from cli import reading_flags as flags
from cli.arguments import AsOfOption, JsonOption, home_of
from cli.commands.tables import FilesArgument
from cli.receipt_view import show_files
from cli.terminal import print_json, say
from planner.units import to_hours
from planner.words import counted
from service.settings.settings_file import CONFIG_NAME
from service.start import start_wing, when_it_begins, write_blank_workbook

commands = typer.Typer()

ConfigOption = Annotated[
    Path | None,
    typer.Option(metavar="TOML", help="The settings. By default the home's, else the defaults."),
]


@commands.command()
def template(
    context: typer.Context,
    file: Annotated[Path, typer.Argument(metavar="FILE.xlsx")],
    config: ConfigOption = None,
    as_of: AsOfOption = None,
) -> None:
    """Write a workbook to fill in, with a sheet for each table."""
    write_blank_workbook(home_of(context), file, config, as_of)
    say(f"Wrote {file}. Put your wing in place of its example rows, then `planner init` it.")


@commands.command()
@flags.takes_reading_flags
def init(
    context: typer.Context,
    files: FilesArgument,
    config: ConfigOption = None,
    as_of: AsOfOption = None,
    json: JsonOption = False,
    reading: flags.ReadingFlags = flags.NO_FLAGS,
) -> None:
    """Start a wing from its fleet, requirements and station tables."""
    given = reading.as_layout()
    wing, receipt = start_wing(
        home_of(context),
        files,
        config,
        as_of,
        flags=given,
        tail=reading.tail,
        add_checks=reading.add_checks,
    )
    if json:
        return print_json({k: v for k, v in receipt.to_json().items() if k != "dry_run"})
    show_files(receipt)
    state, check = receipt.effect.after, wing.rules.check
    squadrons = counted(len(state.squadrons), "squadron")
    say(f"Started {wing.rules.name} in {wing.home}: {len(state.aircraft)} aircraft, {squadrons}.")
    if begins := when_it_begins(wing):
        say(begins, "yellow")
    say(
        f"A check comes every {to_hours(check.interval_hours):g} flight hours and takes "
        f"{to_hours(check.work_hours):g} hours of work. If not, edit {CONFIG_NAME} there, and "
        f"add `since = {state.day}` under [check]. Then run `planner replan`."
    )
    return None
