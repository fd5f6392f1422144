"""Tables in and out: `ingest`, `undo` and `export`."""

from pathlib import Path
from typing import Annotated

import typer

from cli import reading_flags as flags
from cli.arguments import AsOfOption, JsonOption, wing_of
from cli.receipt_view import show_effect, show_files
from cli.terminal import print_json, say
from planner.errors import InputError
from planner.words import counted, listed
from saved_tables.kinds import KindName
from service import ingest as tables
from service.reading_options import with_flags
from service.settings.settings_file import CONFIG_NAME
from service.studies.measures import NAMES

commands = typer.Typer()

FilesArgument = Annotated[list[Path], typer.Argument(metavar="FILE...", help="Tables, as saved.")]
DryRunOption = Annotated[bool, typer.Option("--dry-run", help="Show it, and record nothing.")]
CorrectsOption = Annotated[
    int | None,
    typer.Option(
        metavar="IMPORT", min=1, max=2**31 - 1, help="It takes that import's place, whole."
    ),
]


@commands.command()
@flags.takes_reading_flags
def ingest(
    context: typer.Context,
    files: FilesArgument,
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
    """Record tables of any kind, and say how they were read and what changed."""
    if add and replace:
        raise InputError("Give --add or --replace, not both.")
    wing = wing_of(context)
    occasion = wing.occasion(as_of, "add" if add else "replace" if replace else None, corrects)
    given = reading.as_layout()
    options = with_flags(
        wing.settings.table_options, given, layout, reading.tail, add_checks=reading.add_checks
    )
    receipt = tables.ingest_files(
        wing, files, occasion, keep=not dry_run, options=options, save_as=save_layout
    )
    if json:
        return print_json(receipt.to_json())
    show_files(receipt)
    show_effect(receipt.effect)
    if save_layout and not dry_run:
        say(
            f'Saved the layout "{save_layout}" in {CONFIG_NAME}, for files with just these headers.'
        )
    return say("That was a dry run: nothing was recorded.") if dry_run else None


@commands.command()
def undo(
    context: typer.Context,
    import_id: Annotated[
        int, typer.Argument(metavar="IMPORT", min=1, max=2**31 - 1, help="As in `log`.")
    ],
    dry_run: DryRunOption = False,
    as_of: AsOfOption = None,
) -> None:
    """Take back an import or a command, by entries that reverse it."""
    notes, effect = tables.undo(wing_of(context), import_id, as_of, keep=not dry_run)
    for note in notes:
        say(note)
    show_effect(effect)
    if dry_run:
        say("That was a dry run: nothing was recorded.")


@commands.command(help=f"Write a table as it now stands.\n\nThey are {listed(NAMES)}.")
def export(
    context: typer.Context,
    kind: Annotated[KindName, typer.Argument(metavar="TABLE", help="Which table.")],
    file: Annotated[Path, typer.Argument(metavar="FILE", help="A new .csv or .xlsx file.")],
) -> None:

    rows = tables.export_table(wing_of(context), kind, file)
    say(f"Wrote {counted(rows, 'row')} to {file}.")
    if kind == "fleet":
        say("Its hours are those of each row's date. To send today's, give the row today's date.")
