"""Wings that are hard to prove: how near `auto` comes to its own bound, and how soon.

The instances are generated. A folder adds those of its files that are of the same families.
"""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import fmean

import planner
from benchmarks.generator import generate
from benchmarks.hard_generator import HARD_FAMILIES, generate_hard
from planner.model.instance_file import instance_from_json
from planner.solvers.worker.process import stop_idle_workers

# By family: its size, and its time limit in seconds.
CASES = {
    "weekly": ("4x18x52", 15),
    "annual": ("4x18x24", 15),
    "broken": ("4x18x24", 15),
    "fleet": ("7x18x24", 60),
    "worn": ("4x32x24", 60),
    "edge": ("4x18x24", 60),
    "steady": ("50x50x50", 60),
}


def instances(name: str, seeds: Sequence[int], folder: Path | None) -> Iterator[planner.Instance]:
    """`name` is FAMILY-SIZE."""
    family = name.split("-")[0]
    make = generate_hard if family in HARD_FAMILIES else generate
    for seed in seeds:
        yield instance_from_json(make(f"{name}-{seed}"))
    for path in sorted(folder.glob(f"{family}-*.json")) if folder else ():
        yield planner.read_instance(path)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--families", nargs="+", choices=CASES, default=list(CASES))
    parser.add_argument("--seeds", type=int, nargs="+", default=[101, 102])
    options = parser.parse_args()

    print("| Family | Size | Limit | Least shortfall proven | Optimal | Worst gap | Mean time |")
    print("|---|---|--:|--:|--:|--:|--:|")
    for family in options.families:
        size, limit = CASES[family]
        plans = [
            planner.solve(instance, time_limit=limit)
            for instance in instances(f"{family}-{size}", options.seeds, options.folder)
        ]
        least = sum(plan.shortfall_proven for plan in plans)
        optimal = sum(plan.proven for plan in plans)
        print(
            f"| {family} | {size.replace('x', '×')} | {limit} s | {least} of {len(plans)} "
            f"| {optimal} | {max(plan.gap or 0 for plan in plans):.2%} "
            f"| {fmean(plan.seconds for plan in plans):.0f} s |",
            flush=True,
        )
    stop_idle_workers()


if __name__ == "__main__":
    main()
