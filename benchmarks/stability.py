"""Does the plan hold still? A wing flies off plan, and replans every night.

Each day's flights and work go in as logs, through the real ledger, instance and solver. Each
night's plan is set beside the last night's, and beside one solved afresh.
"""

import argparse
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from pathlib import Path
from random import Random
from statistics import mean
from typing import get_args

from benchmarks.made_up_wing import made_up_wing, write_csv
from planner.calendar.periods import DAY, AsOf
from planner.days.remade import problem_of
from planner.days.versions import PlanVersion
from planner.model.plan import Method
from planner.reports.diff import plan_changes
from planner.solvers.solve_by_days import solve_by_days
from planner.units import SECONDS_PER_HOUR, SECONDS_PER_TENTH
from service.ingest import ingest_files
from service.replanning import replan

START = date(2025, 3, 1)
NEAR_PERIODS = 3


@dataclass(frozen=True)
class Night:
    days_moved: int
    # The share of the fresh plan's objective that holding still gave up.
    loss: float
    # Beyond the fresh plan's.
    hours_short: float


def live_a_day(version: PlanVersion, seed: int, noise: float, folder: Path) -> list[Path]:
    """Fly and work a day's share of the plan, and induct and release as it says. Returns the logs.

    An aircraft is off plan by the same share for a whole week, so that errors add up.
    """
    day, period = version.basis.day, version.basis.period
    flying = version.basis.flying_days.among(period.days_from(day))
    working = version.basis.working_days.among(period.days_from(day))
    flights, work = [], []
    for row in version.plan.aircraft:
        aircraft = version.basis.aircraft[row.tail]
        share = 1 + Random(f"{seed} {row.tail} {day.isocalendar().week}").uniform(-noise, noise)
        stay = version.next_stay(aircraft)
        if stay and stay.start <= day:
            if not aircraft.in_station:
                work.append((day, row.tail, "", "inducted"))
            if stay.end == day:
                work.append((day, row.tail, "", "released"))
            elif row.worked[0] and day in working:
                hours = row.worked[0] / 10 / sum(map(stay.covers, working))
                work.append((day, row.tail, f"{hours:.5f}", ""))
        elif day in flying:
            days = [each for each in flying if not stay or each < stay.start]
            planned = min(row.flown[0] * SECONDS_PER_TENTH, aircraft.residual_hours) / len(days)
            if (flown := min(planned * share, aircraft.residual_hours)) >= 1:
                flights.append((day, row.tail, f"{flown / SECONDS_PER_HOUR:.5f}"))
    logs = [write_csv(folder / "flights.csv", "date,tail,hours", flights)] if flights else []
    logs += [write_csv(folder / "work.csv", "date,tail,work_hours,event", work)] if work else []
    return logs


def days_moved(held: PlanVersion, tonight: PlanVersion) -> int:
    """The most that any induction of tonight's next periods has moved. One that is gone is 999."""
    last_day, moves = tonight.period(NEAR_PERIODS).last_day, [0]
    for aircraft in tonight.basis.aircraft.values():
        then, now = ({s.key: s.start for s in v.stays_to_come(aircraft)} for v in (held, tonight))
        for key in then | now:
            days = [each[key] for each in (then, now) if key in each]
            if min(days) <= last_day:
                moves.append((max(days) - min(days)).days if days[1:] else 999)
    return max(moves)


def nights(options: argparse.Namespace, seed: int, folder: Path) -> Iterator[Night]:
    months = 13 + options.nights // 28
    wing = made_up_wing(folder, options.squadrons, options.size, START, months, Random(seed))
    held = replan(wing, AsOf(START), options.method, options.time_limit)
    for _ in range(options.nights):
        logs = live_a_day(held, seed, options.noise, folder)
        ingest_files(wing, logs, wing.occasion(held.basis.day))
        new = replan(wing, AsOf(held.basis.day + DAY), options.method, options.time_limit)
        problem = problem_of(new, wing.rules)
        fresh = solve_by_days(problem, options.method, options.time_limit).plan
        night = Night(
            days_moved(held, new),
            1 - new.plan.objective / fresh.objective,
            new.plan.shortfall_hours - fresh.shortfall_hours,
        )
        if options.verbose:
            plan = new.plan
            print(f"{new.basis.day} {plan.status} {plan.seconds:.1f} s, loss {night.loss:.2%}")
            for change in plan_changes(held, new):
                if change.kind != "hours":
                    print(f"    {change.message}")
        yield night
        held = new


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nights", type=int, default=60)
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--squadrons", type=int, default=3)
    parser.add_argument("--size", type=int, default=8, help="aircraft in a squadron")
    parser.add_argument("--noise", type=float, default=0.15)
    parser.add_argument("--method", choices=get_args(Method), default="auto")
    parser.add_argument("--time-limit", type=float, default=20)
    parser.add_argument("--verbose", action="store_true", help="show each night")
    options = parser.parse_args()

    print("| Seed | Nights with a move | Of over 3 days | Z below afresh | Worst | Hours short |")
    print("|---|---|---|---|---|---|")
    for seed in options.seeds:
        with tempfile.TemporaryDirectory() as folder:
            lived = list(nights(options, seed, Path(folder)))
        moved, far = (sum(night.days_moved > days for night in lived) for days in (0, 3))
        losses = [night.loss for night in lived]
        print(
            f"| {seed} | {moved} of {len(lived)} | {far} | {mean(losses):.2%} | {max(losses):.2%} "
            f"| {max(night.hours_short for night in lived):.1f} |",
            flush=True,
        )


if __name__ == "__main__":
    main()
