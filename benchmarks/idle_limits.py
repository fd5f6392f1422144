"""What a limit that cannot bind costs: the time to a proof with it, over the time without it."""

import argparse
from collections.abc import Callable
from copy import deepcopy
from statistics import geometric_mean

import planner
from benchmarks.generator import FAMILIES, generate
from planner.model.instance_file import instance_from_json
from planner.model.plan import Json
from planner.solvers.worker.process import stop_idle_workers

DEPOT = {"Depot": {"docks": 1}}


def _life(data: Json) -> None:
    data["squadrons"][0]["aircraft"][0]["life_hours"] = 5000


def _visit(data: Json) -> None:
    visit = {"name": "overhaul", "station": "Depot", "periods": 4, "clears": ["phase"]}
    data |= {"stations": DEPOT, "visits": [visit | {"interval_hours": 4000, "early_periods": 5}]}
    for squadron in data["squadrons"]:
        for aircraft in squadron["aircraft"]:
            aircraft["visits"] = {"overhaul": {"hours": 3000, "due_period": 100}}


def _station(data: Json) -> None:
    data["stations"] = {"North": {"docks": 2, "hours": data["station_hours"]}}


def _equal_sizes(data: Json) -> None:
    data["check"]["work_hours"] = [data["check"]["work_hours"]] * 2


def _early_periods(data: Json) -> None:
    data["check"] |= {"calendar_periods": 100, "early_periods": 3}


def _mission(data: Json) -> None:
    data["missions"] = [{"name": "Baltic", "first": 100, "last": 110, "aircraft": 2, "hours": 40}]
    data |= {"reserves": [{"name": "alert", "hours": 0}], "overdue_hours": 10}


# Each adds its limit to an instance of up to 24 periods.
IDLE_LIMITS: dict[str, Callable[[Json], None]] = {
    "a life that no tail can reach": _life,
    "a visit that never falls due": _visit,
    "a station that nobody uses": _station,
    "phases in turn, all of one size": _equal_sizes,
    "early entry before a date far off": _early_periods,
    "a later mission, and an empty reserve": _mission,
}


def with_limit(data: Json, limit: str) -> Json:
    """Copy an instance, and add one of IDLE_LIMITS to it."""
    IDLE_LIMITS[limit](data := deepcopy(data))
    return data


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", default="4x18x12")
    wings = [generate(f"{family}-{parser.parse_args().size}-1") for family in FAMILIES]
    # The first solve loads the worker.
    planner.solve(instance_from_json(wings[0]))
    print("| Limit | Same optimum, proven | Time, in times that without | Worst |")
    print("|---|--:|--:|--:|")
    for limit in IDLE_LIMITS:
        ratios, same = [], 0
        for data in wings:
            pair = data, with_limit(data, limit)
            without, plan = (planner.solve(instance_from_json(each)) for each in pair)
            ratios.append(plan.seconds / without.seconds)
            same += plan.proven and plan.objective == without.objective
        print(
            f"| {limit} | {same} of {len(wings)} | {geometric_mean(ratios):.2f} "
            f"| {max(ratios):.2f} |",
            flush=True,
        )
    stop_idle_workers()


if __name__ == "__main__":
    main()
