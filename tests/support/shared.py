"""The outside instances, wing and referee, where they lie beside the checkout."""

import csv
import json
import runpy
from functools import cache
from pathlib import Path

import pytest

SHARED = Path(__file__).parents[3] / "shared"
SHARED_WING = SHARED / "wing"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="needs ../shared")


def shared_names(*patterns: str) -> list[str]:
    found = (path for pattern in patterns for path in SHARED.glob(f"instances/{pattern}.json"))
    return sorted(path.stem for path in found)


def shared_instance(name: str) -> dict:
    return json.loads((SHARED / "instances" / f"{name}.json").read_text("utf-8"))


@cache
def best_known() -> dict[str, dict[str, str]]:
    with (SHARED / "instances" / "best-known.csv").open(encoding="utf-8") as file:
        return {row["instance"]: row for row in csv.DictReader(file)}


@cache
def _referee():
    return runpy.run_path(str(SHARED / "tools" / "referee.py"))


def violations(instance: dict, plan: dict) -> list[str]:
    return _referee()["replay"](instance, plan)["violations"]
