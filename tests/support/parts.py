"""A small wing whose aircraft have engines, of which 101 has two."""

from tests.support.wing import small_wing

CHECKS = """
[checks.wash]
part = "engine"
hours = 25

[checks."hot section"]
part = "engine"
hours = 400
months = 24
line_days = 2
clears = ["wash"]

[checks."engine life"]
part = "engine"
life = true
hours = 3000
duration_days = 4
"""
PARTS = "serial,part,tail,date,position,total hours,total landings"
ENGINES = (
    "E1,engine,101,2026-03-01,left,1000,800",
    "E2,engine,101,2026-03-01,right,2000,1600",
    "E3,engine,102,2026-03-01,,2970,2400",
    "E4,engine,103,2026-03-01,,500,400",
    "E9,engine,,2026-03-01,,100,80",
)


def engine_wing(tmp_path, checks=CHECKS, engines=ENGINES, **options):
    home = small_wing(tmp_path, checks, **options)
    home.ingest(PARTS, *engines, name="engines.csv")
    return home


def parts(home, day="2026-04-30"):
    """The parts of `planner parts`, by serial number."""
    return {part["serial"]: part for part in home.json("parts", "--as-of", day)["parts"]}


def places(home, day="2026-04-30"):
    return {serial: (p["tail"], p["position"]) for serial, p in parts(home, day).items()}


def totals(home, day="2026-04-30"):
    return {serial: part["total_hours"] for serial, part in parts(home, day).items()}


def part_due(home, day="2026-03-16", *flags):
    """The items of `planner due` that belong to parts, by serial number and check."""
    items = home.json("due", "--as-of", day, *flags)["items"]
    return {(item["serial"], item["check"]): item for item in items if item["serial"]}
