"""Each method beside a per-aircraft MILP: objective, gap, time and peak memory, in one table.

Every solve has a fresh process, and they take turns. Instance files and folders that are named get
rows too, grouped by the size in their names.
"""

import argparse
import math
import re
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from statistics import fmean, geometric_mean

import planner
from benchmarks.generator import FAMILIES, generate
from benchmarks.memory import peak_megabytes
from planner.model.fleet import Fleet
from planner.model.instance_file import instance_from_json
from planner.model.plan import OPTIMALITY_GAP
from planner.solvers.worker.process import stop_idle_workers

HEURISTICS = ("afh1", "afh2")
METHODS = ("auto", "hsh", *HEURISTICS, "milp")
WINDOWS = ("hsh 1", "hsh 2", "hsh 5")
# Aircraft × periods past which the baseline is not tried: it proves nothing long before that.
LARGEST_MILP = 1000


@dataclass(frozen=True)
class InstanceSet:
    name: str
    # Names for the generator, or files.
    sources: Sequence[str | Path]
    methods: Sequence[str] = METHODS


@dataclass(frozen=True)
class TimedSolve:
    # None with no plan.
    objective: float | None
    short: float
    # Its own bound, if it is known to hold at the least shortfall.
    bound: float | None
    seconds: float
    megabytes: float

    @property
    def proven(self) -> bool:
        if self.bound is None or self.objective is None:
            return self.bound == -math.inf
        return self.bound <= self.objective * (1 + OPTIMALITY_GAP) + 1e-6


def generated_groups(seeds: int) -> Iterator[InstanceSet]:
    for family in ("steady", "heavy"):
        names = [f"{family}-3x4x10-{seed}" for seed in range(1, 5 * seeds + 1)]
        yield InstanceSet(f"3×4×10 {family}", names, ("auto", *WINDOWS, *HEURISTICS, "milp"))
    for size in ("4x18x12", "4x25x24", "10x20x12"):
        names = [f"{family}-{size}-{n + 1}" for family in FAMILIES for n in range(seeds)]
        yield InstanceSet(size.replace("x", "×"), names)
    for size in map("x".join, product(("50", "100"), repeat=3)):
        methods = ("auto", *HEURISTICS) if size == "50x50x50" else HEURISTICS
        yield InstanceSet(size.replace("x", "×"), [f"steady-{size}-1"], methods)


def file_groups(paths: Sequence[Path]) -> Iterator[InstanceSet]:
    by_size: dict[str, list[Path]] = {}
    for path in paths:
        for file in sorted(path.glob("*.json")) if path.is_dir() else [path]:
            sized = re.fullmatch(rf"(?:{'|'.join(FAMILIES)})-(\d+x\d+x\d+)-\d+", file.stem)
            by_size.setdefault(f"files {sized[1]}" if sized else file.stem, []).append(file)
    return (InstanceSet(name, files) for name, files in by_size.items())


def measure(source: str | Path, method: str, seconds: float) -> TimedSolve | None:
    """None where the baseline does not apply."""
    is_file = isinstance(source, Path)
    instance = planner.read_instance(source) if is_file else instance_from_json(generate(source))
    if method == "milp":
        from benchmarks.milp import solve_milp

        fleet = Fleet.of(instance)
        if fleet.size * fleet.periods > LARGEST_MILP or not _follows_the_paper(instance):
            return None
        objective, bound, taken = solve_milp(fleet, seconds)
        return TimedSolve(objective, 0, bound, taken, peak_megabytes())
    name, *window = method.split()
    plan = planner.solve(instance, name, seconds, window=list(map(int, window)) or None)
    stop_idle_workers()
    bound = plan.bound if plan.shortfall_proven else None
    return TimedSolve(plan.objective, plan.shortfall_hours, bound, plan.seconds, peak_megabytes())


def _follows_the_paper(instance: planner.Instance) -> bool:
    checks = [squadron.check for squadron in instance.squadrons]
    return not (
        instance.pins
        or any(c.max_work_per_period or c.early_hours or c.calendar_periods for c in checks)
        or any(a.down or a.work_limits or a.due_period is not None for a in instance.aircraft)
    )


def row(
    group: InstanceSet, method: str, results: list[TimedSolve], best: list[TimedSolve] | None
) -> str:
    """The gap is to the bound of the `best` results, where this method's shortfall is no larger."""
    planned = [result for result in results if result.objective is not None]
    gaps = [
        max(0, known.bound / result.objective - 1)
        for result, known in zip(results, best or [], strict=False)
        if result.objective and known.bound and result.short == known.short
    ]
    times = [result.seconds for result in results]
    cells = [
        group.name,
        method,
        f"{sum(result.proven for result in results)} of {len(results)}",
        f"{fmean(result.objective for result in planned):,.0f}" if planned else "no plan",
        f"{fmean(result.short for result in planned):,.1f}" if planned else "",
        f"{fmean(gaps):.2%}" if gaps else "",
        f"{geometric_mean(times):.3f}",
        f"{max(times):.2f}",
        f"{max(result.megabytes for result in results):.0f}",
    ]
    if 0 < len(planned) < len(results):
        cells[3] += f" ({len(planned)} plans)"
    return f"| {' | '.join(cells)} |"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("paths", type=Path, nargs="*", help="instance files or folders")
    parser.add_argument("--seeds", type=int, default=1, help="of each family; 0 for files only")
    parser.add_argument("--time-limit", type=float, default=60)
    options = parser.parse_args()
    groups = [
        *(generated_groups(options.seeds) if options.seeds else ()),
        *file_groups(options.paths),
    ]

    print("| Instances | Method | Proven | Z | Short, h | Gap | Time, s | Longest | Peak MB |")
    print("|---|---|--:|--:|--:|--:|--:|--:|--:|")
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        for group in groups:
            best = None
            for method in group.methods:
                jobs = (pool.submit(measure, s, method, options.time_limit) for s in group.sources)
                results = [job.result() for job in jobs]
                best = results if method == "auto" else best
                if all(results):
                    print(row(group, method, results, best), flush=True)


if __name__ == "__main__":
    main()
