"""How long does `planner status` take, beside importing SQLModel and Rich?

The target is at most 1.5 times as long, 1.6 with 30 named checks, or 3 with 300 and 600 parts, in
under 200 MB. The two take turns, each in a fresh process with its bytecode cached, as it is after
an install. It needs Linux or macOS.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from statistics import median

from benchmarks.memory import megabytes

BASELINE = ("-c", "import sqlmodel, rich.console")
# Squadrons, aircraft in each, years of history, checks on each aircraft, and those of each part.
WINGS = (
    (3, 4, 0, 0, 0),
    (4, 25, 10, 0, 0),
    (6, 25, 1, 0, 0),
    (6, 25, 1, 30, 0),
    (6, 25, 1, 300, 15),
)


@dataclass(frozen=True)
class Cost:
    seconds: float
    cpu_seconds: float
    megabytes: float


def planned_wing(
    folder: Path, squadrons: int, size: int, years: int, checks: int, part_checks: int
) -> tuple[Path, int]:
    """A home with logs up to today and a plan, and how many rows those logs have."""
    # Imported here, in a process of its own: a child's peak memory starts from its parent's.
    from benchmarks.lived_wing import lived_wing
    from service.replanning import replan

    wing, rows = lived_wing(folder, squadrons, size, years, checks, part_checks)
    replan(wing, wing.as_of(), "afh1")
    return wing.home, rows


def cost(arguments: tuple[str, ...]) -> Cost:
    started = time.perf_counter()
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        _, failure, usage = os.wait4(process.pid, 0)
    if failure:
        raise SystemExit(f"{' '.join(arguments)} failed.")
    taken = time.perf_counter() - started
    return Cost(taken, usage.ru_utime + usage.ru_stime, megabytes(usage.ru_maxrss))


def compare(home: Path, repeats: int) -> str:
    status = ("-m", "cli", "--home", str(home), "status")
    # The first pair fills the caches.
    _, *pairs = ((cost(BASELINE), cost(status)) for _ in range(repeats + 1))
    cells = (
        f"{median(base.seconds for base, _ in pairs):.2f} s",
        f"{median(ours.seconds for _, ours in pairs):.2f} s",
        f"{median(ours.seconds / base.seconds for base, ours in pairs):.2f}",
        f"{median(ours.cpu_seconds / base.cpu_seconds for base, ours in pairs):.2f}",
        f"{max(ours.megabytes for _, ours in pairs):.0f} MB",
    )
    return " | ".join(cells)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=11)
    parser.add_argument("--largest", action="store_true", help="only the wing with parts")
    given = parser.parse_args()
    for variable in ("PLANNER_DATABASE_URL", "PYTHONDONTWRITEBYTECODE"):
        os.environ.pop(variable, None)
    print(
        "| Aircraft | Checks | Parts | Years | Log rows "
        "| Imports | `status` | Ratio | In CPU time | Peak memory |"
    )
    print("|---" * 10 + "|")
    with tempfile.TemporaryDirectory() as scratch:
        os.environ |= {"PYTHONPYCACHEPREFIX": f"{scratch}/bytecode", "FORCE_COLOR": "1"}
        for squadrons, size, years, checks, part_checks in WINGS[-1:] if given.largest else WINGS:
            folder = Path(tempfile.mkdtemp(dir=scratch))
            with ProcessPoolExecutor(1) as pool:
                home, rows = pool.submit(
                    planned_wing, folder, squadrons, size, years, checks, part_checks
                ).result()
            parts = squadrons * size * 4 if part_checks else 0
            wing = f"{squadrons * size} | {checks} | {parts} | {years} | {rows:,}"
            print(f"| {wing} | {compare(home, given.repeats)} |", flush=True)


if __name__ == "__main__":
    main()
