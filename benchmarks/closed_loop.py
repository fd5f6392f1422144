"""Does planning for the worst period keep a fleet well over years? The methods, flown with noise.

Each family's row is the mean over its instances, and over the runs of each. Those are generated, or
else read from a folder, where they go by the same names. The band's low end is raised to 100%, so
that every hour of the requirement that is not flown counts as short.
"""

import argparse
import sys
from dataclasses import replace
from itertools import product
from pathlib import Path
from statistics import fmean

from benchmarks.generator import FAMILIES, SPARE, generate
from planner import Instance, read_instance
from planner.model.instance_file import instance_from_json
from planner.study.replication import Policy
from planner.study.simulation import Trial, simulate

METHODS = ("auto", "afh1", "afh2")
Figures = tuple[float, ...]


def instances(names: list[str], folder: Path | None) -> list[Instance]:
    if folder:
        return [read_instance(path) for name in names for path in folder.glob(f"{name}.json")]
    return [instance_from_json(generate(name)) for name in names]


def flown(instance: Instance, trial: Trial, seconds: float) -> list[Figures]:
    """For each method: the hours short and idle tail-periods in all, and the means of the rest."""
    instance = replace(instance, tolerance=(1, instance.tolerance[1]))
    policies = [Policy(method, instance.periods, seconds) for method in METHODS]
    means = [record.mean for record in simulate(instance, instance.periods, policies, trial)]
    figures = [
        (mean.hours_short * trial.periods, mean.usable, mean.idle * trial.periods, mean.bank_hours)
        for mean in means
    ]
    print(instance.name, *map(cells, figures), sep="  ||  ", file=sys.stderr)
    return figures


def cells(figures: Figures) -> str:
    return "{:,.1f} | {:.2f} | {:.1f} | {:,.0f}".format(*figures)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--families", nargs="+", default=[*FAMILIES, SPARE])
    parser.add_argument("--sizes", nargs="+", default=["3x4x10", "3x8x12", "4x18x12"])
    parser.add_argument("--seeds", type=int, default=3, help="instances of each family and size")
    parser.add_argument("--periods", type=int, default=36)
    parser.add_argument("--runs", type=int, default=2)
    parser.add_argument("--time-limit", type=float, default=3)
    options = parser.parse_args()

    print(
        "| Family | Method | Hours short | Aircraft with 2 h left | Idle tail-periods | Bank, h |"
    )
    print("|---|---|--:|--:|--:|--:|")
    for family in options.families:
        kinds = product(options.sizes, range(1, options.seeds + 1))
        names = [f"{family}-{size}-{seed}" for size, seed in kinds]
        # Each instance has luck of its own, or a few lucky checks would count in every one.
        by_instance = [
            flown(instance, Trial(options.periods, options.runs, 0.15, seed), options.time_limit)
            for seed, instance in enumerate(instances(names, options.folder), 1)
        ]
        for method, figures in zip(METHODS, zip(*by_instance, strict=True), strict=True):
            means = tuple(map(fmean, zip(*figures, strict=True)))
            print(f"| {family} | {method} | {cells(means)} |", flush=True)


if __name__ == "__main__":
    main()
