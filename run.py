"""Run the demo or the tests with nothing but Python: `python run.py demo`, `python run.py test`.

Each makes the environment .venv beside this file, and installs the project into it.
Further arguments go to `planner demo` or to pytest.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENVIRONMENT = ROOT / ".venv"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
OLDEST_PYTHON = (3, 11)


def install(extra: str) -> None:
    """Only when the project's needs have changed, so that a second run works offline."""
    needs = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    receipt = ENVIRONMENT / f"installed-{extra or 'planner'}"
    if PYTHON.exists() and receipt.exists() and receipt.read_text("ascii") == needs:
        return
    print(f"Installing into {ENVIRONMENT} ...", flush=True)
    venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    if subprocess.call([*pip, "--editable", f".[{extra}]" if extra else "."], cwd=ROOT):
        sys.exit("The installation failed. It needs to reach the package index once.")
    receipt.write_text(needs, "ascii")


def main(arguments: "list[str]") -> int:
    if sys.version_info < OLDEST_PYTHON:
        sys.exit("planner needs Python {}.{} or later.".format(*OLDEST_PYTHON))
    task, *rest = arguments or [""]
    if task == "demo":
        install("")
        print(f"The command is {PYTHON.with_name('planner')}", flush=True)
        return subprocess.call([PYTHON, "-P", "-m", "cli", "demo", *rest])
    if task == "test":
        install("test")
        spread = ["-n", "2", "--dist", "worksteal"]
        return subprocess.call([PYTHON, "-m", "pytest", *spread, *rest], cwd=ROOT)
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
