"""Does any input end in something other than a reading or a refusal?

Sound files are damaged at random, and given to the parsers under a cap on memory and on time. A
case is named by its target and its number, and is the same in every run with that seed.
"""

import argparse
import faulthandler
import io
import json
import re
import sys
import tempfile
import time
import traceback
import zipfile
from collections import Counter
from collections.abc import Callable
from datetime import UTC, date, datetime
from functools import cache
from pathlib import Path
from random import Random
from typing import Any

from benchmarks.generator import generate
from planner.errors import InputError
from planner.model.instance_file import read_instance
from saved_tables.files.confined import limit_memory
from saved_tables.files.spreadsheet import inspect_workbook
from saved_tables.options import TableOptions
from saved_tables.reader import read_tables
from saved_tables.table import Source
from service.night.cron import parse_cron
from service.night.schedule import next_time
from service.settings.commented import commented_settings
from service.settings.wing import read_settings
from tests.support.tables import save_workbook

MEGABYTES, CASE_SECONDS = 1_500, 10
TABLES = [
    "Date,Tail,Flight hours,ID|2026-03-02,501,1.5,a|13/03/2026,502,1:30,b|3 Mar 26,501,1h 5m,c",
    "Date,Tail,Take-off,Landing|2026-03-02,501,09:10,10:40|2026-03-03,502,2330Z,0015Z",
    "Date,Tail,Hobbs start,Hobbs end|2026-03-02,501,1200.5,1202.0|2026-03-03,501,1202.0,1203.1",
    "Tail,Sqn,Hours left,Residual work,Due date|501,Red,85.5,,2026-09-01|502,Red,,42,",
    "Squadron,Month,Hours|Red,2026-03,129.5|Red,April 2026,80",
    "Squadron,Mar 2026,Apr 2026|Red,100,120|Total,100,120",
    "Period,Hours,Docks|2026-03,481,3|2026-W14,120,2",
    "Date,Tail,Work hours,Event|2026-03-02,501,20,|2026-03-03,501,,Released",
    "Tail,From,To,Reason|501,2026-03-02,2026-03-13,bird|502,2026-03-02,,",
]
# What tends to break a parser: limits of numbers and dates, other scripts, and its own syntax.
_LIMITS = "0 -1 00 1e308 1e999 nan inf 24:00 99:99 1,5 1.000,5 0000-00-00 9999-12-31 0001-01-01"
_SYNTAX = "31/02/2026 2026-W53 9999-W52 2958466 +14:00 -99:99 UTC Z am min (min) Total #REF! */0"
_SCRIPTS = "² ½ ٣ \uff13 ⑦ İ ß \u202e \ufeff \0 \x1a \U0001f6e9"
PIECES = [
    *f"{_LIMITS} {_SYNTAX} {_SCRIPTS}".split(" "),
    *"\"'.,;:-+/*=#[]{}()<>&\\|\t\r\n ",
    *("9" * digits for digits in (0, 20, 400, 5000)),
]
VALUES = [
    None,
    True,
    -1,
    0,
    0.05,
    1e308,
    10**30,
    float("nan"),
    "",
    "\ud800",
    [],
    {},
    [[]],
    {"1": 1},
]
# Each makes one input in a folder, and returns the call that parses it.
Target = Callable[[Random, Path], Callable[[], object]]


def damaged(text: str, random: Random) -> str:
    """With a few of its words or marks replaced, added to, dropped or repeated."""
    parts = re.findall(r"\w+|\W", text) or [""]
    for _ in range(random.choice((1, 1, 2, 4))):
        at, piece = random.randrange(len(parts)), random.choice(PIECES)
        run = "".join(parts[at : at + random.randint(1, 3)])[:10] * random.choice((2, 50, 5_000))
        parts[at] = random.choice((piece, piece, parts[at] + piece, random.choice(parts), run))
    return "".join(parts)


def _table(random: Random, folder: Path, in_header: bool) -> Callable[[], object]:
    rows = [row.split(",") for row in random.choice(TABLES).split("|")]
    for _ in range(random.randint(1, 3)):
        row = rows[0] if in_header else random.choice(rows[1:])
        at, stranger = random.randrange(len(row)), random.choice(TABLES).split("|")[not in_header]
        others = random.choice(stranger.split(",")), random.choice(PIECES)
        row[at] = random.choice((damaged(row[at], random), damaged(row[at], random), *others))
    text = "\n".join(map(random.choice(",;\t").join, rows))
    encoding = random.choice(("utf-8", "utf-8", "utf-16", "cp1252"))
    (path := folder / "table.csv").write_bytes(text.encode(encoding, "replace"))
    period = random.choice(("month", "week"))
    options = TableOptions(period=period, tails={"501", "502"}, squadrons={"Red"})

    def read() -> None:
        if problems := [each for table in read_tables(path, options) for each in table.problems]:
            raise InputError(*problems)

    return read


def cron(random: Random, _: Path) -> Callable[[], object]:
    line = damaged(random.choice(("30 2 * * *", "*/15 5,13 29-31 feb,dec fri-sun")), random)

    def read() -> datetime:
        try:
            parse_cron(line)
        except ValueError as error:
            raise InputError(str(error)) from None
        return next_time(line, UTC, datetime(2026, 3, 2, tzinfo=UTC))

    return read


def settings(random: Random, folder: Path) -> Callable[[], object]:
    with_examples = re.sub(r'(?m)^# (?=\[\S.*\]$|(?:\w+|"[^"]+") = )', "", commented_settings())
    # The examples clear this check.
    text = re.sub(r"(?m)^#.*\n", "", with_examples) + '[checks."100 h"]\nhours = 100\n'
    (path := folder / "planner.toml").write_bytes(damaged(text, random).encode())
    return lambda: read_settings(path).rules


def instance(random: Random, folder: Path) -> Callable[[], object]:
    data: Any = generate("steady-2x2x3-1")
    data["squadrons"][0]["aircraft"][0] |= {"hour_limits": {"1": 5}, "down": [2], "due_period": 3}
    data["pins"] = [{"tail": data["squadrons"][0]["aircraft"][0]["tail"], "period": 2}]
    if in_values := random.random() < 0.5:
        holder = data
        while True:
            key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
            if not isinstance(holder[key], dict | list) or random.random() < 0.2:
                break
            holder = holder[key]
        holder[key] = random.choice(VALUES)
    text = json.dumps(data)
    (path := folder / "wing.json").write_bytes(
        (text if in_values else damaged(text, random)).encode()
    )
    return lambda: read_instance(path)


@cache
def _sound_workbook(folder: Path, ending: str) -> bytes:
    rows = [["Date", "Tail", "Hours"], [date(2026, 3, 2), 501, 1.5], [None, "502", 2]]
    return Path(save_workbook(folder / f"log.{ending}", Log=rows)).read_bytes()


def workbook(random: Random, folder: Path) -> Callable[[], object]:
    """The check that comes before calamine. What follows it runs in a process of its own."""
    content = _sound_workbook(folder, ending := random.choice(("xlsx", "xlsx", "ods", "xls")))
    if ending == "xls" or random.random() < 0.2:
        at = random.randrange(4, len(content))
        content = (
            content[:at] + random.randbytes(size := random.randint(1, 4)) + content[at + size :]
        )
    else:
        copy = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(content)) as old, zipfile.ZipFile(copy, "w") as new:
            read = [name for name in old.namelist() if re.search("sheet1|workbook|content", name)]
            victim = random.choice(read)
            for name in old.namelist():
                part = old.read(name)
                new.writestr(name, damaged(part.decode(), random) if name == victim else part)
        content = copy.getvalue()
    return lambda: inspect_workbook(content, Source("log"), [])


TARGETS: dict[str, Target] = {
    "cells": lambda random, folder: _table(random, folder, in_header=False),
    "headers": lambda random, folder: _table(random, folder, in_header=True),
    "cron": cron,
    "settings": settings,
    "instance": instance,
    "workbook": workbook,
}


def outcome(parse: Callable[[], object], case: str) -> str:
    """How the case is counted. A case that hangs ends the process, and shows where."""
    faulthandler.dump_traceback_later(CASE_SECONDS, exit=True)
    try:
        parse()
    except InputError:
        return "refused"
    except Exception:
        print(f"{case}: {traceback.format_exc(limit=-2)[-1500:]}", file=sys.stderr)
        return "faults"
    finally:
        faulthandler.cancel_dump_traceback_later()
    return "read"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("targets", nargs="*", default=list(TARGETS), help=", ".join(TARGETS))
    parser.add_argument("--cases", type=int, default=20_000, help="For each target.")
    parser.add_argument("--seed", type=int, default=1)
    options, faults = parser.parse_args(), 0
    limit_memory(MEGABYTES)
    print("| Target | Read | Refused | Faults | Slowest |\n|---|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        for name in options.targets:
            counts, slowest = Counter[str](), (0.0, 0)
            for number in range(options.cases):
                parse = TARGETS[name](Random(f"{options.seed} {name} {number}"), Path(folder))
                started = time.process_time()
                counts[outcome(parse, f"{name} {number}")] += 1
                slowest = max(slowest, (time.process_time() - started, number))
            figures = " | ".join(str(counts[each]) for each in ("read", "refused", "faults"))
            print(f"| {name} | {figures} | {slowest[0]:.2f} s, case {slowest[1]} |", flush=True)
            faults += counts["faults"]
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
