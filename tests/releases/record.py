"""Record what a release promises, for `test_releases.py` to hold later versions to.

Give the release a story in stories.py, copy this folder into a checkout of it, and run there once:

    .venv/bin/python -m tests.releases.record NAME FOLDER
"""

import io
import json
import shutil
import sqlite3
import sys
import tempfile
from contextlib import chdir, closing, redirect_stdout
from pathlib import Path

import typer

import planner
from cli.main import app, main
from tests.releases.stories import STORIES, Story
from webui.routes.api import routers


def answer(home: Path, line: str):
    """The JSON that a command prints, if any."""
    with redirect_stdout(io.StringIO()) as out:
        code = main(["--home", str(home), *line.split()])
    assert code == 0 or line.startswith("health"), line
    if line.startswith("snapshot"):
        Path("instance.json").write_text(out.getvalue(), "utf-8")
    return json.loads(out.getvalue()) if out.getvalue().startswith("{") else None


def live_through(story: Story, tables: Path, folder: Path) -> dict:
    """Make `folder`/home by the story, and return every answer on the way."""
    shutil.copytree(tables, folder, dirs_exist_ok=True)
    for name, text in {"planner.toml": story.settings, **story.tables}.items():
        (folder / name).write_text(text, "utf-8")
    home, answers = folder / "home", {}
    with chdir(folder):
        for line in story.steps + story.readings + story.questions:
            if line.startswith("daemon"):
                (home / "inbox" / "bad.csv").write_text("date,tail,hours\n2026-01-19,B21,x\n")
            answers[line] = answer(home, line)
    for reader in ("wing", "station", "squadrons/Alpha"):
        answers[reader] = json.loads((home / "outbox" / reader / "latest.json").read_bytes())
    return answers


def keys_of(data, path: str = "") -> set[str]:
    """Every key at every depth, as "aircraft.tail"."""
    if isinstance(data, list):
        return {key for item in data for key in keys_of(item, path)}
    if not isinstance(data, dict):
        return set()
    return {key for k, v in data.items() for key in (path + k, *keys_of(v, f"{path}{k}."))}


def commands(command=None, name: str = "planner") -> dict[str, dict]:
    """By command: its flags, its number of arguments, and what must be given."""
    if command is None:
        # Any command but `status` loads them all.
        answer(Path(), "--version")
        command = typer.main.get_command(app)
    options = [each for each in command.params if each.param_type_name == "option"]
    arguments = [each for each in command.params if each.param_type_name == "argument"]
    found = {
        name: {
            "flags": sorted(flag for each in options for flag in each.opts),
            "required_flags": sorted(each.opts[0] for each in options if each.required),
            "arguments": len(arguments),
            "required_arguments": sum(each.required for each in arguments),
        }
    }
    for word, inner in getattr(command, "commands", {}).items():
        found |= commands(inner, f"{name} {word}")
    return found


def routes() -> list[str]:
    """Each method and path of the API."""
    every = (route for router in routers for route in router.routes)
    return sorted(f"{method} {route.path}" for route in every for method in route.methods)


def record(story: Story, into: Path) -> None:
    release = Path.cwd()
    into.mkdir()
    with tempfile.TemporaryDirectory() as scratch:
        home = Path(scratch, "home")
        answers = live_through(story, release / "config" / "example-wing", Path(scratch))
        with closing(sqlite3.connect(home / "planner.db")) as database:
            (into / "planner.sql").write_text("\n".join(database.iterdump()) + "\n", "utf-8")
        shutil.copytree(home / "inbox" / "refused", into / "refused")
    shutil.copy(release / "config" / "planner.toml", into / "defaults.toml")
    promises = {
        "names": planner.__all__,
        "commands": commands(),
        "routes": routes(),
        "keys": {line: sorted(keys_of(data)) for line, data in answers.items() if data},
        "readings": {line: answers[line] for line in story.readings},
    }
    for name, data in promises.items():
        items = data.items() if isinstance(data, dict) else None
        lines = ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in items or ())
        text = f"{{\n{lines}\n}}" if items else json.dumps(data)
        (into / f"{name}.json").write_text(text + "\n", "utf-8")


if __name__ == "__main__":
    record(STORIES[sys.argv[1]], Path(sys.argv[2]).absolute())
