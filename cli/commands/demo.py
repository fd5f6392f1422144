"""Something to look at: `demo`."""

import io
import os
import shlex
import subprocess
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stdout
from itertools import chain, count
from pathlib import Path
from typing import Annotated

import typer

from cli.arguments import AsOfOption
from cli.terminal import say
from planner.errors import InputError
from service.settings.wing import read_settings
from service.wing import Wing

commands = typer.Typer()

FOLDER = "planner-demo"
DATABASE_VARIABLE = "PLANNER_DATABASE_URL"


@commands.command()
def demo(
    context: typer.Context,
    folder: Annotated[
        Path | None, typer.Argument(metavar="[DIR]", help=f"By default, {FOLDER}.")
    ] = None,
    as_of: AsOfOption = None,
) -> None:
    """Build a made-up wing with some months of history, and show its status."""
    from cli.demo.story import CONFIG, DUE, story

    def run(*arguments: str) -> None:
        planner = context.find_root().command
        planner.main([f"--home={home.absolute()}", *arguments], "planner", standalone_mode=False)

    home, dated = _unused(folder), ["--as-of", str(as_of)] if as_of else []
    with _own_database() as had_another:
        wing = Wing(home, read_settings(CONFIG))
        (tables := home.absolute() / "tables").mkdir(parents=True)
        for step, arguments in story(tables, wing.rules, wing.as_of(as_of).day):
            say(f"{step}...", "dim")
            with redirect_stdout(io.StringIO()):
                run(*arguments)
        say()
        run("status", *dated)
    _suggest(home, DUE, dated)
    if had_another:
        say(f"Unset {DATABASE_VARIABLE} first: the demo has a database of its own.", "yellow")


def _unused(folder: Path | None) -> Path:
    """The folder if it is new or empty, else a new one inside it. Nothing is ever overwritten."""
    given = [folder.expanduser()] if folder else []
    parent = given[0] if given else Path()
    if parent.exists() and not parent.is_dir():
        raise InputError(f"{parent} is a file. Name a folder for the demo.")
    numbered = (parent / f"{FOLDER}-{number}" for number in count(2))
    return next(
        each
        for each in chain(given, [parent / FOLDER], numbered)
        if not each.exists() or (each.is_dir() and not any(each.iterdir()))
    )


@contextmanager
def _own_database() -> Iterator[bool]:
    """Keep made-up aircraft out of a real wing's database. Yields whether one was named."""
    url = os.environ.pop(DATABASE_VARIABLE, None)
    try:
        yield bool(url)
    finally:
        if url is not None:
            os.environ[DATABASE_VARIABLE] = url


def _suggest(home: Path, tail: str, dated: list[str]) -> None:
    quoted = subprocess.list2cmdline([home]) if os.name == "nt" else shlex.quote(str(home))
    say()
    say(f"This made-up wing is in {home.absolute()}. Try:", "bold")
    for command in (
        "status --squadron Osprey",
        "schedule --squadron Heron",
        "due --within 60",
        f"explain {tail}",
        "explain",
    ):
        say(" ".join([f"  planner --home {quoted} {command}", *dated]))
    say("To work it in a browser, run this and open the link that it prints:")
    say(f"  planner --home {quoted} serve")
    say("Its pages to print are:")
    for folder in ("outbox/squadrons/Osprey", "outbox/station", "outbox/wing", "approval"):
        say(f"  {home / folder / 'latest.html'}")
    say(f"  {home / 'outbox/squadrons/Heron/schedule.html'}")
