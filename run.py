"""Run the demo or the tests with nothing but Python: `python run.py demo`, `python run.py test`.

Each makes the environment .venv beside this file, and installs the project into it.
`python run.py floors` runs the tests in .venv-floors, at the lowest versions that are allowed.
`python run.py test --coverage` also measures their branch coverage, on Linux.
Further arguments go to `planner demo` or to pytest.
"""

import hashlib
import os
import platform
import re
import subprocess
import sys
import sysconfig
import venv
from collections.abc import Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent
PROJECT = ROOT / "pyproject.toml"
# Both OR-Tools and Numba have wheels for these, by the newest Python that each has them for.
OLDEST_PYTHON = (3, 11)
NEWEST_PYTHON = {
    "linux-x86_64": (3, 14),
    "linux-aarch64": (3, 14),
    "win-amd64": (3, 14),
    "macos-arm64": (3, 14),
    "macos-x86_64": (3, 13),
}
OLDEST_GLIBC = (2, 27)


def this_system() -> str:
    """Name the system that this Python was built for, as NEWEST_PYTHON does if it is there."""
    system = f"macos-{platform.machine()}" if sys.platform == "darwin" else sysconfig.get_platform()
    if sys.platform == "linux":
        library, version = platform.libc_ver()
        if library != "glibc" or tuple(map(int, version.split(".")[:2])) < OLDEST_GLIBC:
            return "{} without glibc {}.{}".format(system, *OLDEST_GLIBC)
    return system if sys.maxsize > 2**32 else f"{system} with a 32-bit Python"


def why_not_here(python: "tuple[int, int]", system: str) -> str:
    """Say why the planner cannot be installed for a Python on a system, or return ""."""
    if system not in NEWEST_PYTHON:
        emulated = " On Windows on ARM, try the x64 build of Python." * (system == "win-arm64")
        return (
            f"planner cannot be installed on {system}, since OR-Tools is not built for it. It "
            f"needs a 64-bit Python on Linux with glibc, on macOS, or on Windows for x64.{emulated}"
        )
    if OLDEST_PYTHON <= python <= NEWEST_PYTHON[system]:
        return ""
    versions = OLDEST_PYTHON + NEWEST_PYTHON[system] + python
    return "planner needs Python {}.{} to {}.{} on this system, and this is {}.{}.".format(
        *versions
    )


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
    # An older release with a wheel for this system is better than a newer that must be built.
    pip.append("--prefer-binary")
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
    refusal = why_not_here(sys.version_info[:2], this_system())
    if refusal:
        sys.exit(refusal)
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    task, *rest = arguments or [""]
    if task == "demo":
        python = install("")
        print(f"The command is {python.with_name('planner')}", flush=True)
        return subprocess.call([python, "-P", "-m", "cli", "demo", *rest])
    if task in ("test", "floors"):
        python = install("test") if task == "test" else install("test", ".venv-floors", floors())
        spread = ["-n", "2", "--dist", "worksteal"]
        measure = ["-m", "slipcover"] if "--coverage" in rest else []
        rest = [word for word in rest if word != "--coverage"]
        return subprocess.call([python, *measure, "-m", "pytest", *spread, *rest], cwd=ROOT)
    print(__doc__, file=sys.stderr)
    return 2


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
