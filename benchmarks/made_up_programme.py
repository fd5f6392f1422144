"""A made-up programme of many checks, with its due table and a log of those that were done."""

from collections.abc import Iterator, Sequence
from datetime import date
from random import Random

from benchmarks.made_up_wing import MONTHLY_HOURS
from planner.calendar.periods import DAY

# The rest of a programme is checks on the line.
PLANNED_CHECKS = """
[checks.overhaul]
hours = 3000
months = 120
station = "Depot"
duration_days = 90
early_hours = 300
early_periods = 6
clears = ["phase"]

[checks.life]
life = true
hours = 8000

[stations.Depot]
docks = 6
"""
DUE_HEADER = "tail,check,date,hours left,landings left,due date,total hours"
PARTS_HEADER = "serial,part,tail,date,position,total hours"
SORTIES_PER_MONTH = 12
PART_KINDS, SIDES, PART_LIFE = ("engine", "gearbox"), ("left", "right"), 3000
PARTS_EACH = len(PART_KINDS) * len(SIDES)


def line_checks(count: int) -> Iterator[tuple[str, str, int]]:
    """The name, the unit and the interval of each, for a programme of `count` checks in all."""
    for number in range(count - 2):
        unit = ("hours", "days", "landings")[number % 3]
        interval = {"hours": 50, "days": 60, "landings": 60}[unit] * (1 + number // 3)
        yield f"{interval} {unit}", unit, interval


def settings(count: int) -> str:
    sections = (f'[checks."{name}"]\n{unit} = {n}\n' for name, unit, n in line_checks(count))
    return PLANNED_CHECKS + "".join(sections)


def records(
    tails: Sequence[str], counts: tuple[int, int], start: date, today: date, random: Random
) -> tuple[list[Sequence[object]], list[Sequence[object]]]:
    """Return the rows of the due table at `start`, and those of the work table up to today.

    `counts` are those of the airframe's checks, and of each part's.
    """
    checks = list(line_checks(counts[0]))
    checks += (
        (f"{kind} {name} ({side})", unit, interval)
        for name, unit, interval in line_checks(counts[1] + 1)
        for kind in PART_KINDS
        for side in SIDES
    )
    due: list[Sequence[object]] = []
    done: list[Sequence[object]] = []
    per_day = {"hours": MONTHLY_HOURS / 30, "days": 1, "landings": SORTIES_PER_MONTH / 30}
    for tail in tails:
        overhaul = today + random.randint(60, 3600) * DAY
        due.append((tail, "overhaul", start, 3000, "", overhaul, random.randint(500, 5000)))
        for name, unit, interval in checks:
            left = random.randint(1, interval)
            figures = {
                "hours": (left, "", ""),
                "landings": ("", left, ""),
                "days": ("", "", start + left * DAY),
            }
            due.append((tail, name, start, *figures[unit], ""))
            # A little early, at the usual rate of flying.
            first, every = (int(0.8 * amount / per_day[unit]) for amount in (left, interval))
            days = range(first, (today - start).days, every)
            done += [(start + offset * DAY, tail, name, "done") for offset in days]
    return due, done


def part_settings(count: int) -> str:
    """Return so many checks for each kind of part: a life limit, and the rest on the line."""
    sections = []
    for kind in PART_KINDS:
        life = f'[checks."{kind} life"]\nlife = true\nhours = {PART_LIFE}\nduration_days = 4\n'
        sections += [f'{life}part = "{kind}"\n']
        sections += (
            f'[checks."{kind} {name}"]\n{unit} = {interval}\npart = "{kind}"\n'
            for name, unit, interval in line_checks(count + 1)
        )
    return "".join(sections)


def parts(tails: Sequence[str], start: date, random: Random) -> list[Sequence[object]]:
    """Return the rows of the parts table: each aircraft has two of each kind."""
    return [
        (f"{kind}-{tail}-{side}", kind, tail, start, side, random.randint(0, PART_LIFE - 300))
        for tail in tails
        for kind in PART_KINDS
        for side in SIDES
    ]
