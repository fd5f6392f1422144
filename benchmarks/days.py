"""Do live wings fly what they must? Plans by days, beside first come, first served.

Each wing is started and planned through the real commands. The wings are the folders in FOLDER,
each with its tables and its `planner.toml`, and one generated wing of 150 aircraft.
"""

import argparse
import csv
import tempfile
import time
from datetime import date
from pathlib import Path
from random import Random

from benchmarks.made_up_wing import made_up_wing
from benchmarks.memory import peak_megabytes
from planner.calendar.periods import AsOf
from planner.model.daily.evenness import Evenness
from planner.model.daily.fleet import DayFleet
from planner.model.daily.judge import DayVerdict, judge_days
from planner.solvers.daily.heuristics import first_come
from planner.solvers.daily.pace import Pace
from planner.solvers.solve_by_days import solve_by_days
from planner.solvers.worker.process import stop_idle_workers
from service.situation import read_situation
from service.start import start_wing
from service.wing import Wing

START = date(2027, 2, 1)


def figures(plan: DayVerdict) -> list[str]:
    """The share flown after any part of a period, tail-periods parked, days overdue, bank and Z."""
    fleet = plan.fleet
    whole = int(fleet.problem.today > fleet.problem.first_period.start)
    unflown = (plan.short + plan.dip)[whole:].sum() / fleet.full[whole:].sum()
    return [
        f"{1 - unflown:.3f}",
        str(Evenness(plan).parked),
        str(plan.overdue.sum()),
        f"{plan.measures.wing_bank / 10:,.0f}",
        f"{plan.objective:,.0f}",
    ]


def row(name: str, wing: Wing, day: date, seconds: float) -> str:
    with wing.store.reading() as records:
        problem = read_situation(records, AsOf(day)).problem()
    fleet, started = DayFleet(problem), time.perf_counter()
    dated = solve_by_days(problem, time_limit=seconds)
    taken = time.perf_counter() - started
    ours, baseline = judge_days(fleet, dated.decisions), first_come(Pace(fleet)).plan
    pairs = map(" · ".join, zip(figures(ours), figures(baseline), strict=True))
    assert dated.plan.flyability
    swing = dated.plan.flyability.swing
    cells = name, fleet.size, *pairs, f"{swing:.2f}", f"{dated.plan.gap:.0%}", f"{taken:.0f} s"
    return f"| {' | '.join(map(str, cells))} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--time-limit", type=float, default=30, help="for the wings of FOLDER")
    options = parser.parse_args()

    print("| Wing | Aircraft | Flown | Parked | Overdue | Lowest bank | Z | Swing | Gap | Time |")
    print("|---|--:|---|---|---|---|---|--:|--:|--:|")
    for folder in sorted(options.folder.iterdir()) if options.folder else ():
        with (folder / "due.csv").open(encoding="utf-8") as file:
            day = date.fromisoformat(next(csv.DictReader(file))["date"])
        with tempfile.TemporaryDirectory() as scratch:
            tables = sorted(folder.glob("*.csv"))
            wing, _ = start_wing(Path(scratch, "home"), tables, folder / "planner.toml", day)
            print(row(folder.name, wing, day, options.time_limit), flush=True)
    with tempfile.TemporaryDirectory() as scratch:
        wing = made_up_wing(Path(scratch), 6, 25, START, 12, Random(1))
        print(row("large", wing, START, wing.settings.solver.time_limit))
    stop_idle_workers()
    print(f"\nMemory peaks at {peak_megabytes():.0f} MB.")


if __name__ == "__main__":
    main()
