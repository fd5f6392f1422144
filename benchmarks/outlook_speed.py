"""How long does `planner outlook` take on a large wing with years of logs?

The target is 3 s for 150 aircraft and ten years. The command runs in a fresh process, as of the
start of today so that it cannot use the outlook that was stored with the plan.
"""

import argparse
import os
import tempfile
from concurrent.futures import ProcessPoolExecutor
from datetime import datetime
from pathlib import Path
from random import Random
from statistics import median

from benchmarks.status import BASELINE, cost

# One aircraft breaks about once in so many days.
DAYS_BETWEEN_BREAKS = 60


def broken_wing(folder: Path, squadrons: int, size: int, years: int) -> tuple[Path, int]:
    """Return a planned home with logs and downtime up to today, and how many rows those have."""
    # Imported here, in a process of its own: a child's peak memory starts from its parent's.
    from benchmarks.lived_wing import lived_wing
    from benchmarks.made_up_wing import write_csv
    from planner.calendar.periods import DAY
    from service.ingest import ingest_files
    from service.replanning import replan

    (wing, rows), random = lived_wing(folder, squadrons, size, years), Random(2)
    with wing.store.reading() as records:
        state, first = records.states.on(wing.as_of()), records.ledger.first_day()
    assert first
    downtimes = [
        (tail, day := first + (start + random.randrange(30)) * DAY, day + random.randrange(9) * DAY)
        for tail in state.aircraft
        for start in range(0, (state.day - first).days - 30, DAYS_BETWEEN_BREAKS)
    ]
    table = write_csv(folder / "downtime.csv", "tail,from,to", downtimes)
    ingest_files(wing, [table], wing.occasion())
    replan(wing, wing.as_of(), "afh1")
    return wing.home, rows + len(downtimes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=25, help="of each of six squadrons")
    parser.add_argument("--years", type=int, default=10)
    parser.add_argument("--repeats", type=int, default=5)
    options = parser.parse_args()
    for variable in ("PLANNER_DATABASE_URL", "PYTHONDONTWRITEBYTECODE"):
        os.environ.pop(variable, None)
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["PYTHONPYCACHEPREFIX"] = f"{scratch}/bytecode"
        with ProcessPoolExecutor(1) as pool:
            built = pool.submit(broken_wing, Path(scratch), 6, options.size, options.years)
            home, rows = built.result()
        today = str(datetime.now().astimezone().date())
        outlook = "-m", "cli", "--home", str(home), "outlook", "--as-of", today
        # The first pair fills the caches.
        _, *pairs = ((cost(BASELINE), cost(outlook)) for _ in range(options.repeats + 1))
        backtest = cost((*outlook, "--backtest", "--periods", "12"))
    print("| Aircraft | Years | Rows | Imports | `outlook` | Ratio | Peak memory | Backtest |")
    print("|---" * 8 + "|")
    cells = (
        f"{6 * options.size} | {options.years} | {rows:,}",
        f"{median(base.seconds for base, _ in pairs):.2f} s",
        f"{median(ours.seconds for _, ours in pairs):.2f} s",
        f"{median(ours.seconds / base.seconds for base, ours in pairs):.1f}",
        f"{max(ours.megabytes for _, ours in pairs):.0f} MB",
        f"{backtest.seconds:.0f} s",
    )
    print(f"| {' | '.join(cells)} |")


if __name__ == "__main__":
    main()
