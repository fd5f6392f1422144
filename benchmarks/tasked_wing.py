"""A seeded live wing has a weekly tasking and checks on the line, and starts through `init`."""

from collections.abc import Sequence
from datetime import date
from pathlib import Path
from random import Random
from typing import NamedTuple

from benchmarks.made_up_wing import write_csv
from planner.calendar.periods import DAY, Period
from service.start import start_wing
from service.wing import Wing

START = date(2025, 3, 3)
INTERVAL, CHECK_WORK = 400, 160


class WingKind(NamedTuple):
    """This says how each squadron of a made-up wing flies, and what the line has to do."""

    size: int
    # The line has one slot for so many aircraft.
    aircraft_per_slot: int
    # The name, start, hours, aircraft and needs of each weekday's goes.
    goes: Sequence[tuple[str, str, float, int, str]]
    # The hours and the line days of each check. A larger one clears the one before it.
    checks: Sequence[tuple[int, int]]


KINDS = {
    "fighter": WingKind(
        12, 12, [("Early", "08:30", 1.6, 8, ""), ("Late", "13:30", 1.2, 6, "")], [(50, 1), (100, 2)]
    ),
    "helicopter": WingKind(
        10,
        10,
        [("Lift", "08:00", 2.8, 4, ""), ("Rescue", "09:30", 2, 2, "hoist")],
        [(40, 1), (120, 3)],
    ),
}


def tasked_wing(folder: Path, kind: WingKind, squadrons: int, random: Random) -> Wing:
    """Start a wing on `START`, with each aircraft at a chance point of its checks."""
    names = [f"Squadron {number}" for number in range(1, squadrons + 1)]
    fleet, due = [], list[Sequence[object]]()
    for number, name in enumerate(names, 1):
        for place in range(1, kind.size + 1):
            tail, left = f"{number}{place:02}", (place - random.uniform(0, 0.9)) / kind.size
            fleet.append((tail, name, round(left * INTERVAL, 1), "hoist" * (place % 5 < 2)))
            used = random.uniform(0, kind.checks[-1][0])
            due += [(tail, f"{h} h", START, round(h - used % h, 1), "") for h, _ in kind.checks]
            due.append((tail, "wash", START, "", START + random.randint(3, 90) * DAY))
    a_day = sum(hours * aircraft for _, _, hours, aircraft, _ in kind.goes)
    periods = [Period.holding(START, "month") + offset for offset in range(12)]
    required = [
        (name, f"{p.start:%Y-%m}", round(a_day * sum(d.weekday() < 5 for d in p.days_from(START))))
        for name in names
        for p in periods
    ]
    station = [(f"{period.start:%Y-%m}", round(14 * a_day * squadrons)) for period in periods]
    tasking = [("Mon-Fri", name, *go) for name in names for go in kind.goes]
    tables = [
        write_csv(folder / "fleet.csv", "tail,squadron,residual hours,capabilities", fleet),
        write_csv(folder / "due.csv", "tail,check,date,hours left,due date", due),
        write_csv(folder / "requirements.csv", "squadron,period,hours", required),
        write_csv(folder / "station.csv", "period,hours", station),
        write_csv(
            folder / "tasking.csv", "weekday,squadron,name,start,hours,aircraft,needs", tasking
        ),
    ]
    (config := folder / "settings.toml").write_text(_settings(kind, squadrons), "utf-8")
    return start_wing(folder / "home", tables, config, START)[0]


def _settings(kind: WingKind, squadrons: int) -> str:
    lines = [
        'wing = { timezone = "UTC", horizon = 6 }',
        f"check = {{ interval_hours = {INTERVAL}, work_hours = {CHECK_WORK}, early_hours = 10 }}",
        f"station.docks = {2 * squadrons}",
        f"line.slots = {max(1, squadrons * kind.size // kind.aircraft_per_slot)}",
        "flying = { max_flight_hours = 70, spares = 1 }",
        "checks.wash = { days = 90, line_days = 1 }",
    ]
    for place, (hours, days) in enumerate(kind.checks):
        clears = f'"{kind.checks[place - 1][0]} h"' if place else ""
        lines.append(
            f'checks."{hours} h" = {{ hours = {hours}, line_days = {days}, clears = [{clears}] }}'
        )
    return "\n".join(lines)
