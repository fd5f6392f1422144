"""Would a squadron fly it? Rolling plans by each method, measured as the product measures them.

The instances are generated, or else read from folders, where they go by the same names. *Z lost* is
against the optimum for the full requirement. *Time* is against that same solve.
"""

import argparse
import time
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from statistics import fmean

import planner
from benchmarks.generator import SPARE, generate
from planner.model.instance_file import instance_from_json
from planner.model.plan import Flyability

FAMILIES = ("steady", "bunched", "uneven", SPARE)
SIZES = ("3x8x12", "4x18x12")
METHODS = ("auto", "afh1", "afh2")


@dataclass(frozen=True)
class FlyabilityResult:
    name: str
    measures: Flyability
    z_lost: float
    time_ratio: float


def instances(folders: list[Path], seeds: int) -> dict[str, planner.Instance]:
    kinds = [f"{family}-{size}" for family, size in product(FAMILIES, SIZES)]
    if folders:
        paths = (
            path for kind in kinds for folder in folders for path in folder.glob(f"{kind}-*.json")
        )
        return {path.stem: planner.read_instance(path) for path in sorted(paths)}
    names = (f"{kind}-{seed}" for kind in kinds for seed in range(1, seeds + 1))
    return {name: instance_from_json(generate(name)) for name in names}


def measure(name: str, instance: planner.Instance, seconds: float) -> dict[str, FlyabilityResult]:
    in_full = replace(instance, tolerance=(1, instance.tolerance[1]))
    started = time.perf_counter()
    planner.solve(instance, time_limit=seconds)
    plain_seconds = time.perf_counter() - started
    optimum = planner.solve(in_full, time_limit=6 * seconds)
    rolling, results = replace(instance, rolling=True), {}
    for method in METHODS:
        started = time.perf_counter()
        plan = planner.solve(rolling, method, seconds)
        taken = time.perf_counter() - started
        assert plan.flyability and optimum.bound
        lost = 1 - plan.objective / optimum.bound
        results[method] = FlyabilityResult(name, plan.flyability, lost, taken / plain_seconds)
    return results


def row(method: str, results: list[FlyabilityResult]) -> str:
    measures = [result.measures for result in results]
    spare = [result.measures.surplus for result in results if result.name.startswith(SPARE)]
    ratios = [result.time_ratio for result in results if SIZES[-1] in result.name]
    losses = [result.z_lost for result in results]
    cells = [
        method,
        f"{fmean(each.flown for each in measures):.3f}",
        f"{fmean(each.idle for each in measures):.3f}",
        f"{sum(each.scraps for each in measures)}",
        f"{fmean(each.swing for each in measures):.2f}",
        f"{fmean(each.stagger for each in measures):.2f}",
        f"{fmean(spare):.2f}",
        f"{fmean(losses):.1%}",
        f"{max(losses):.1%}",
        f"{fmean(ratios):.1f}",
        f"{max(ratios):.1f}",
    ]
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folders", type=Path, nargs="*")
    parser.add_argument("--seeds", type=int, default=3, help="instances of each family and size")
    parser.add_argument("--time-limit", type=float, default=10)
    parser.add_argument("--verbose", action="store_true", help="show each instance")
    options = parser.parse_args()

    found = instances(options.folders, options.seeds)
    # The worker's start is no part of any solve.
    planner.solve(next(iter(found.values())))
    measured = [measure(name, instance, options.time_limit) for name, instance in found.items()]
    if options.verbose:
        print(*(results["auto"] for results in measured), sep="\n")
    print(
        "| Method | Flown | Idle | Scraps | Swing | Stagger | Surplus on `spare` "
        "| Z lost | Worst | Time at 4×18×12 | Worst |"
    )
    print("|---|" + "--:|" * 10)
    for method in METHODS:
        print(row(method, [results[method] for results in measured]))


if __name__ == "__main__":
    main()
