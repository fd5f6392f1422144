"""The commander's word: `brief`, `approve` and `reject`."""

import sys
from pathlib import Path
from typing import Annotated

import typer

from cli.arguments import AsOfOption, wing_of
from cli.terminal import say, warn
from planner.errors import InputError
from service import signing
from service.situation import REPLAN

commands = typer.Typer()

VersionArgument = Annotated[
    int | None,
    typer.Argument(metavar="[VERSION]", min=1, max=2**31 - 1, help="By default, the newest."),
]
ByOption = Annotated[
    str | None, typer.Option("--by", metavar="NAME", help="Who decided. By default, you.")
]


@commands.command()
def brief(
    context: typer.Context,
    number: VersionArgument = None,
    file: Annotated[
        Path | None, typer.Option("--to", metavar="FILE.html", help="A new file to write.")
    ] = None,
    as_of: AsOfOption = None,
) -> None:
    """Write the commander's page: what changed, the shortfall, the risks and a place to sign."""
    path = signing.brief_of(wing_of(context), number, file, as_of)
    say(f"Wrote {path}. Open it in a browser, and print it.")


@commands.command()
def approve(context: typer.Context, number: VersionArgument = None, by: ByOption = None) -> None:
    """Let a held plan go to the outbox, the mail and the webhook."""
    signing.approve(wing_of(context), number, by, tell=say, warn=warn, mind=_ask_to_send)


def _ask_to_send(doubt: str) -> None:
    """Say how a plan is out of date. Whoever is at the keyboard may then keep it back."""
    warn(doubt)
    if sys.stdin.isatty() and not typer.confirm("Send it all the same?"):
        raise InputError.because("The plan still awaits approval.", *REPLAN)


@commands.command()
def reject(
    context: typer.Context,
    number: VersionArgument = None,
    by: ByOption = None,
    reason: Annotated[str, typer.Option("--reason", metavar="TEXT", help="Kept in the log.")] = "",
) -> None:
    """Drop a held plan. The last approved one stays in force."""
    signing.reject(wing_of(context), number, by, reason, tell=say)
    say("The next replan may propose it again. To rule out a move, `planner pin` the aircraft.")
