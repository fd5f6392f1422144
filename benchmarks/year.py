"""Does a year of nights fit? One process does the daemon's work for 365 simulated nights.

Each night the day's logs come through the inbox, and the plan goes to the outbox and to a webhook
on 127.0.0.1. It needs Linux and the `test` extra.
"""

import argparse
import io
import os
import tempfile
import time
from contextlib import redirect_stderr
from datetime import UTC, datetime
from pathlib import Path
from random import Random
from typing import get_args

from benchmarks.made_up_wing import made_up_wing
from benchmarks.stability import live_a_day
from planner.calendar.periods import DAY
from planner.model.plan import Method
from service.night.daemon import attend
from tests.support.night import WingAt
from tests.support.servers import SECRET, WebServer

SETTINGS = """
wing.timezone = "Europe/Athens"
daemon.settle_seconds = 0
solver = {{method = "{method}", time_limit = {time_limit}}}
"""
NOISE = 0.15


def resident_megabytes() -> float:
    pages = int(Path("/proc/self/statm").read_text().split()[1])
    return pages * os.sysconf("SC_PAGE_SIZE") / 1e6


def megabytes(folder: Path, pattern: str) -> float:
    return sum(path.stat().st_size for path in folder.rglob(pattern) if path.is_file()) / 1e6


def live_a_year(options: argparse.Namespace, folder: Path, web: WebServer) -> None:
    # Just after 02:30 in Athens, in winter too, from the first night after the wing is started.
    first = datetime.now(UTC).replace(hour=0, minute=31) + 2 * DAY
    months = 14 + options.nights // 28
    home = made_up_wing(folder, 4, options.aircraft // 4, first.date(), months, Random(1)).home
    with (home / "planner.toml").open("a", encoding="utf-8") as config:
        config.write(SETTINGS.format(**vars(options)) + web.settings())

    print("night  memory MB  database MB  outbox MB  posts  seconds")
    started, posts = time.monotonic(), 0
    for night in range(1, options.nights + 1):
        wing = WingAt(home, first + (night - 1) * DAY)
        with redirect_stderr(io.StringIO()) as log:
            attend(wing)
        with wing.store.reading() as records:
            version, waiting = records.plans.in_force(), records.deliveries.waiting()
        assert version and version.id == night, log.getvalue()
        assert not waiting and not version.basis.unconfirmed, log.getvalue()
        live_a_day(version, 1, NOISE, wing.inbox)
        # The server lives in this process, and its memory is not the daemon's.
        posts += len(web.received)
        web.received.clear()
        if night in (1, options.nights) or night % options.every == 0:
            print(
                f"{night:5} {resident_megabytes():10.1f} {megabytes(home, 'planner.db*'):12.1f} "
                f"{megabytes(wing.outbox, '*'):10.1f} {posts:6} {time.monotonic() - started:8.0f}",
                flush=True,
            )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--nights", type=int, default=365)
    parser.add_argument("--aircraft", type=int, default=100)
    parser.add_argument("--every", type=int, default=30, help="nights between two rows")
    parser.add_argument("--method", choices=get_args(Method), default="afh1")
    parser.add_argument("--time-limit", type=float, default=2)
    os.environ.pop("PLANNER_DATABASE_URL", None)
    os.environ["PLANNER_WEBHOOK_SECRET"] = SECRET
    with tempfile.TemporaryDirectory() as folder, WebServer().running() as web:
        live_a_year(parser.parse_args(), Path(folder), web)


if __name__ == "__main__":
    main()
