"""Run the demo or the tests with nothing but Python: `python run.py demo`, `python run.py test`.

Each makes the environment .venv beside this file, and installs the project into it.
`python run.py floors` runs the tests in .venv-floors, at the lowest versions that are allowed.
Further arguments go to `planner demo` or to pytest.
"""

import hashlib
import os
import re
import subprocess
import sys
import venv
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PROJECT = ROOT / "pyproject.toml"
OLDEST_PYTHON = (3, 11)


def install(extras: str, folder: str = ".venv", pins: "Sequence[str]" = ()) -> Path:
    """Returns its Python. Only installs when the needs have changed, so that it works offline."""
    environment = ROOT / folder
    python = environment / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
    needs = hashlib.sha256(PROJECT.read_bytes() + bytes(ROOT)).hexdigest()
    receipt = environment / f"installed-{extras or 'planner'}"
    if python.exists() and receipt.exists() and receipt.read_text("ascii") == needs:
        return python
    print(f"Installing into {environment} ...", flush=True)
    venv.create(environment, with_pip=True, symlinks=os.name != "nt")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    # Most of what is installed is never imported, and Python compiles the rest as it is needed.
    pip.append("--no-compile")
    if subprocess.call([*pip, *pins, "--editable", f".[{extras}]" if extras else "."], cwd=ROOT):
        sys.exit("The installation failed. It needs to reach the package index once.")
    receipt.write_text(needs, "ascii")
    return python


def floors() -> "list[str]":
    """What the product needs, each pinned to its lowest version, and on every system."""
    import tomllib

    project = tomllib.loads(PROJECT.read_text("utf-8"))["project"]
    needs = project["dependencies"] + project["optional-dependencies"]["postgres"]
    return [re.split("[,;]", need)[0].replace(">=", "==") for need in needs]


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("planner needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    task, *rest = arguments or [""]
    if task == "demo":
        python = install("")
        print(f"The command is {python.with_name('planner')}", flush=True)
        return subprocess.call([python, "-P", "-m", "cli", "demo", *rest])
    if task in ("test", "floors"):
        python = install("test") if task == "test" else install("test", ".venv-floors", floors())
        spread = ["-n", "2", "--dist", "worksteal"]
        return subprocess.call([python, "-m", "pytest", *spread, *rest], cwd=ROOT)
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
