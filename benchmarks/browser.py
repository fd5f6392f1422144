"""How quick, how steady and how small is `planner serve`, with 150 aircraft and ten years of logs?

The first page takes turns with the `status` command. Then readers and uploaders work through a
nightly run. With PLANNER_DATABASE_URL naming an empty database, the wing is made there.
It needs Linux and the `test` extra.
"""

import argparse
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager
from itertools import count, cycle
from pathlib import Path
from statistics import median

from benchmarks.status import cost, planned_wing
from planner.ledger.entries import Flight
from service.status import read_status
from service.wing import Wing, open_wing
from tests.support.web import Client
from webui.templating import url

READERS, UPLOADERS = 20, 3
SORTIE_MINUTES = 1


@contextmanager
def serving(home: Path) -> Iterator[tuple[int, str, str]]:
    """The server's process id, its address and the officer's token."""
    command = [sys.executable, "-m", "cli", "--home", str(home), "serve", "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as server:
        try:
            link = next(line for line in server.stdout if "token=" in line).strip()
            address, _, token = link.partition("/sign-in?token=")
            yield server.pid, address, token
        finally:
            server.terminate()


def signed_in(address: str, token: str) -> Client:
    return Client(base_url=address, timeout=300, trust_env=False, verify=False).sign_in(token)


def first_page(home: Path, client: Client, repeats: int) -> str:
    def page_seconds() -> float:
        started = time.perf_counter()
        client.get("/").raise_for_status()
        return time.perf_counter() - started

    status = ("-m", "cli", "--home", str(home), "status")
    # The first pair fills the caches.
    _, *pairs = ((page_seconds(), cost(status).seconds) for _ in range(repeats + 1))
    page, command = (median(each) for each in zip(*pairs, strict=True))
    ratio = median(page / command for page, command in pairs)
    return f"First page {page:.3f} s, status {command:.2f} s, ratio {ratio:.2f}"


def under_load(wing: Wing, address: str, token: str) -> str:
    view = read_status(wing).view
    tails = [each.tail for each in view.aircraft.values() if each.residual_hours > 100 * 3600]
    paths = ["/", "/plan", "/fleet", "/docks", "/due", "/records", url("/aircraft", tail=tails[0])]
    clients = [signed_in(address, token) for _ in range(READERS + UPLOADERS)]
    command = [sys.executable, "-m", "cli", "--home", str(wing.home), "daemon", "--once"]
    night = subprocess.Popen(command, stderr=subprocess.DEVNULL)

    def read(number: int) -> list[int]:
        pages, answers = cycle(paths[number % len(paths) :] + paths), []
        while night.poll() is None:
            answers.append(clients[number].get(next(pages)).status_code)
        return answers

    def upload(number: int) -> list[int]:
        """All send the same logs, each of which repeats the one before and adds a sortie."""
        rows, answers = ["id,date,tail,hours"], []
        for sortie in count():
            rows.append(f"S{sortie},{view.day},{tails[sortie % len(tails)]},0:{SORTIE_MINUTES:02}")
            files = {"file": (f"log-{number}-{sortie}.csv", "\n".join(rows))}
            answers.append(clients[number].api("POST", "ingest", files=files).status_code)
            if night.poll() is not None:
                break
        return answers

    with ThreadPoolExecutor(len(clients)) as pool:
        reads = [pool.submit(read, number) for number in range(READERS)]
        uploads = [pool.submit(upload, READERS + number) for number in range(UPLOADERS)]
    pages = Counter(status for each in reads for status in each.result())
    logs = Counter(status for each in uploads for status in each.result())
    with wing.store.reading() as records:
        flights = records.ledger.entries([Flight], view.day)
    sent = max(len(each.result()) for each in uploads) * SORTIE_MINUTES
    return (
        f"Night's exit code {night.returncode}. By status: pages {dict(pages)}, uploads "
        f"{dict(logs)}. Minutes sent {sent}, recorded {sum(f.duration for f in flights) / 60:g}"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--repeats", type=int, default=7)
    parser.add_argument("--seconds", type=int, default=15, help="The night's time limit.")
    options = parser.parse_args()
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with tempfile.TemporaryDirectory() as scratch:
        with ProcessPoolExecutor(1) as pool:
            home, rows = pool.submit(planned_wing, Path(scratch), 6, 25, 10, 0, 0).result()
        with (home / "planner.toml").open("a", encoding="utf-8") as config:
            config.write(f"solver.time_limit = {options.seconds}\n")
        print(f"150 aircraft, {rows:,} rows of logs", flush=True)
        with serving(home) as (pid, address, token):
            print(first_page(home, signed_in(address, token), options.repeats), flush=True)
            print(under_load(open_wing(home), address, token))
            peak = re.search(r"VmHWM:\s+(\d+)", Path(f"/proc/{pid}/status").read_text("ascii"))
            print(f"The server's peak memory: {int(peak[1]) / 1e3:.0f} MB")


if __name__ == "__main__":
    main()
