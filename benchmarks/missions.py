"""Deployments: `auto` on public instances, beside the best results that their author published.

The folder has the instances and a published.csv. Both are from Franco Peschiera's work for the
French Air Force. His results were not run on this machine.
"""

import argparse
import csv
import json
from dataclasses import replace
from pathlib import Path

import planner
from benchmarks.memory import peak_megabytes
from planner.solvers.worker.process import stop_idle_workers


def published_in(folder: Path) -> list[dict[str, str]]:
    with (folder / "published.csv").open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def flying_at_home(path: Path, hours_each: float) -> planner.Instance:
    """Read an instance, and require these hours at home for each aircraft in each period."""
    instance = planner.read_instance(path)
    squadrons = (
        replace(each, required_hours=(hours_each * len(each.aircraft),) * instance.periods)
        for each in instance.squadrons
    )
    return replace(instance, squadrons=tuple(squadrons)) if hours_each else instance


def change(ours: float, theirs: float) -> str:
    return f"{ours / theirs - 1:+.1%}" if theirs else ""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--only", nargs="+", metavar="INSTANCE")
    parser.add_argument("--time-limit", type=float, default=120)
    parser.add_argument("--plans", type=Path, metavar="FOLDER", help="keep each plan there")
    parser.add_argument(
        "--home-hours",
        type=float,
        default=0,
        help="add this much flying at home for each aircraft and period, unlike the published runs",
    )
    options = parser.parse_args()

    ours, theirs = 0.0, 0.0
    print("| Instance | Short, h | Time, s | Published, h | Its limit, s | Change |")
    print("|---|--:|--:|--:|--:|--:|")
    for row in published_in(options.folder):
        name, published = row["instance"], float(row["shortfall_hours"])
        if options.only and name not in options.only:
            continue
        instance = flying_at_home(options.folder / f"{name}.json", options.home_hours)
        plan = planner.solve(instance, time_limit=options.time_limit)
        if options.plans:
            (options.plans / f"{name}.json").write_text(json.dumps(plan.to_json()), "utf-8")
        ours, theirs = ours + plan.shortfall_hours, theirs + published
        print(
            f"| {name} | {plan.shortfall_hours:,.0f} | {plan.seconds:.0f} | {published:,.0f} "
            f"| {int(row['time_limit_s']):,} | {change(plan.shortfall_hours, published)} |",
            flush=True,
        )
    stop_idle_workers()
    print(f"| sum | {ours:,.0f} | | {theirs:,.0f} | | {change(ours, theirs)} |")
    print(f"\nPeak memory: {peak_megabytes():.0f} MB")
    print("Published by Franco Peschiera. Those results were not run on this machine.")


if __name__ == "__main__":
    main()
