"""The `planner` command. Exit 0: done. 2: input refused, nothing changed. 1: anything else."""

import os
import sys
from collections.abc import Callable, Sequence
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Annotated

import typer

from cli.terminal import complain, say, tolerate_any_console
from planner.errors import InputError, RefusalError
from service.failures import error_text

INTERRUPTED = 130

app = typer.Typer(add_completion=False, no_args_is_help=True, rich_markup_mode=None)
# The modules of cli/commands, in the order of the help.
_MODULES = (
    "demo",
    "status",
    "outlook",
    "due",
    "start",
    "tables",
    "layouts",
    "plans",
    "schedule",
    "signing",
    "whatif",
    "study",
    "log",
    "pins",
    "aircraft",
    "parts",
    "browser",
    "night",
    "inbox",
    "doctor",
    "backup",
)


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        say(f"planner {version('fmp-planner')}")
        raise typer.Exit


@app.callback()
def planner(
    context: typer.Context,
    home: Annotated[
        Path, typer.Option(envvar="PLANNER_HOME", metavar="DIR", help="The wing's folder.")
    ] = Path(),
    version: Annotated[
        bool,
        typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Flight and maintenance planning for an air wing."""
    context.obj = home.expanduser().absolute()


def parser_for(arguments: list[str]) -> Callable[..., object]:
    """Load the commands. `status` and `outlook` must be quick, so for them no other is loaded."""
    words = arguments[2:] if arguments[:1] == ["--home"] else arguments
    return _parser((words[0],) if words[:1] in (["status"], ["outlook"]) else _MODULES)


@cache
def _parser(modules: tuple[str, ...]) -> Callable[..., object]:
    for name in modules:
        _add_commands(name)
    return typer.main.get_command(app).main


@cache
def _add_commands(module: str) -> None:
    app.add_typer(import_module(f"cli.commands.{module}").commands)


def main(arguments: Sequence[str] | None = None) -> int:
    tolerate_any_console()
    arguments = sys.argv[1:] if arguments is None else list(arguments)
    try:
        parser_for(arguments)(arguments, prog_name="planner")
    except SystemExit as stop:
        return 1 if stop.code == INTERRUPTED else int(stop.code or 0)
    except InputError as error:
        complain(error.problems)
        complain(["Nothing was recorded."] if isinstance(error, RefusalError) else [])
        return 2
    except Exception as error:
        if os.environ.get("PLANNER_DEBUG"):
            raise
        complain([error_text(error)])
        return 1
    return 0
