"""A seeded live wing as table files, started through the real `init`."""

import csv
from collections.abc import Iterable, Sequence
from datetime import date
from pathlib import Path
from random import Random

from planner.calendar.periods import Period
from service.start import start_wing
from service.wing import Wing

INTERVAL, CHECK_WORK, MONTHLY_HOURS = 300, 320, 18


def write_csv(path: Path, header: str, rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(header.split(","))
        writer.writerows(rows)
    return path


def made_up_wing(
    folder: Path,
    squadrons: int,
    size: int,
    start: date,
    months: int,
    random: Random,
    more_settings: str = "",
) -> Wing:
    """Squadrons of `size` aircraft, loosely staggered, and a station that just keeps up."""
    names = [f"Squadron {number}" for number in range(1, squadrons + 1)]
    fleet: list[Sequence[object]] = []
    for number, name in enumerate(names, 1):
        fleet.append((f"{number}00", name, "", random.randint(40, CHECK_WORK)))
        for place in range(1, size):
            hours = (place - random.uniform(0, 0.9)) * INTERVAL / (size - 1)
            fleet.append((f"{number}{place:02}", name, round(hours, 1), ""))
    periods = [f"{(Period.holding(start, 'month') + n).start:%Y-%m}" for n in range(months)]
    flying = size * MONTHLY_HOURS
    work = squadrons * flying * CHECK_WORK / INTERVAL
    required = [(n, p, round(flying * random.uniform(0.9, 1.1))) for n in names for p in periods]
    station = [(period, round(work * random.uniform(1, 1.15))) for period in periods]
    tables = [
        write_csv(folder / "fleet.csv", "tail,squadron,residual_hours,residual_work", fleet),
        write_csv(folder / "requirements.csv", "squadron,period,hours", required),
        write_csv(folder / "station.csv", "period,hours", station),
    ]
    config = folder / "settings.toml"
    docks = max(squadrons, round(squadrons * size / 8))
    config.write_text(
        f"station.docks = {docks}\nflying.min_residual_hours = 2\n{more_settings}", "utf-8"
    )
    return start_wing(folder / "home", tables, config, start)[0]
