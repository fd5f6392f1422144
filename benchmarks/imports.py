"""How long does a large flight log take to import, beside csv.reader and a bulk SQLite insert?

Each import runs in a fresh process, for its peak memory. Its time leaves out starting Python.
"""

import argparse
import csv
import sqlite3
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from datetime import date
from functools import partial
from pathlib import Path
from random import Random

from benchmarks.made_up_wing import made_up_wing, write_csv
from benchmarks.memory import peak_megabytes
from planner.calendar.periods import DAY
from service.ingest import ingest_files
from service.situation import read_situation
from service.wing import open_wing

START = date(2015, 1, 1)
SORTIES_A_DAY = 55


def write_log(path: Path, rows: int, tails: list[str], with_ids: bool, random: Random) -> Path:
    sorties = (
        (START + number // SORTIES_A_DAY * DAY, random.choice(tails), random.randint(5, 25) / 10)
        + (f"S{number}",) * with_ids
        for number in range(rows)
    )
    return write_csv(path, "date,tail,hours" + ",id" * with_ids, sorties)


def write_timed_log(path: Path, rows: int, tails: list[str], random: Random) -> Path:
    """With a take-off and a landing to check each sortie's hours against."""

    def sortie(number: int) -> tuple[object, ...]:
        takeoff, tenths = random.randrange(6 * 60, 20 * 60), random.randint(5, 25)
        clocks = (f"{m // 60:02}:{m % 60:02}" for m in (takeoff, takeoff + 6 * tenths))
        day = START + number // SORTIES_A_DAY * DAY
        return day, tails[number % len(tails)], tenths / 10, *clocks

    return write_csv(path, "date,tail,hours,takeoff,landing", map(sortie, range(rows)))


def seconds(action: Callable[[], object]) -> float:
    started = time.perf_counter()
    action()
    return time.perf_counter() - started


def plain_insert(log: Path, database: Path) -> None:
    with log.open(encoding="utf-8", newline="") as file, closing(sqlite3.connect(database)) as db:
        rows = csv.reader(file)
        columns = next(rows)
        db.execute(f"CREATE TABLE flights ({','.join(columns)})")
        db.executemany(f"INSERT INTO flights VALUES ({','.join('?' * len(columns))})", rows)
        db.commit()


def timed_import(home: Path, log: Path, last_day: date) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    wing = open_wing(home)
    return seconds(lambda: ingest_files(wing, [log], wing.occasion(last_day))), peak_megabytes()


def measure(rows: int, with_ids: bool, folder: Path, with_times: bool = False) -> str:
    random, last_day = Random(1), START + rows // SORTIES_A_DAY * DAY
    wing = made_up_wing(folder, 4, 25, START, rows // SORTIES_A_DAY // 28 + 13, random)
    with wing.store.reading() as records:
        tails = sorted(records.ledger.roster().tails)
    if with_times:
        log = write_timed_log(folder / "log.csv", rows, tails, random)
    else:
        log = write_log(folder / "log.csv", rows, tails, with_ids, random)
    baseline = min(seconds(partial(plain_insert, log, folder / f"{n}.db")) for n in range(3))
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        first, again = pool.map(timed_import, [wing.home] * 2, [log] * 2, [last_day] * 2)
    with wing.store.reading() as records:
        reading = seconds(lambda: read_situation(records, wing.as_of(last_day)))
    peak = f"{max(first[1], again[1]):.0f} MB" if first[1] and again[1] else "not known"
    return (
        f"| {rows:,}{' with ids' * with_ids}{' with times' * with_times} | {baseline:.2f} s "
        f"| {first[0]:.2f} s | {first[0] / baseline:.1f} | {again[0]:.2f} s | {peak} "
        f"| {reading:.3f} s |"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, nargs="+", default=[20_000, 200_000])
    options = parser.parse_args()
    print(
        "| Rows | Baseline | Import | Ratio | Same file again | Peak memory | Reading the state |"
    )
    print("|---|---|---|---|---|---|---|")
    for with_ids, with_times in (False, False), (True, False), (False, True):
        for rows in options.rows:
            with tempfile.TemporaryDirectory() as folder:
                print(measure(rows, with_ids, Path(folder), with_times), flush=True)


if __name__ == "__main__":
    main()
