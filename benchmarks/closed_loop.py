"""Does planning for the worst period keep a fleet well over years? The methods, flown with noise.

Each family's row is the mean over its instances of three sizes, and over the runs of each.
"""

import argparse
from statistics import fmean

from benchmarks.generator import FAMILIES, generate
from planner.model.instance_file import instance_from_json
from planner.study.run import Policy
from planner.study.simulation import Record, Trial, simulate

METHODS = ("auto", "afh1", "afh2")


def flown(name: str, trial: Trial, seconds: float) -> list[Record]:
    instance = instance_from_json(generate(name))
    policies = [Policy(method, instance.periods, seconds) for method in METHODS]
    return simulate(instance, instance.periods, policies, trial)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sizes", nargs="+", default=["3x4x10", "3x8x12", "4x18x12"])
    parser.add_argument("--periods", type=int, default=36)
    parser.add_argument("--runs", type=int, default=4)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--time-limit", type=float, default=3)
    options = parser.parse_args()
    trial = Trial(options.periods, options.runs, 0.15, options.seed)

    print("| Family | Method | Hours short | Mean bank, h | Mean aircraft with 2 h left |")
    print("|---|---|--:|--:|--:|")
    for family in FAMILIES:
        names = [f"{family}-{size}-{options.seed}" for size in options.sizes]
        by_instance = [flown(name, trial, options.time_limit) for name in names]
        for method, records in zip(METHODS, zip(*by_instance, strict=True), strict=True):
            short, bank, usable = (
                fmean(getattr(record.mean, figure) for record in records)
                for figure in ("hours_short", "bank_hours", "usable")
            )
            cells = f"{short * trial.periods:,.1f} | {bank:,.0f} | {usable:.2f}"
            print(f"| {family} | {method} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
