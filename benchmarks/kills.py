"""Does the nightly cycle survive SIGKILL? Kill it at random moments, and audit the next run.

Each round drops two good logs, a bad one, and new figures that every reader must be told of. Mail
and the webhook go to real servers on 127.0.0.1. It needs Linux and the `test` extra, and works
on PostgreSQL too if PLANNER_DATABASE_URL names an empty database.
"""

import argparse
import csv
import io
import json
import multiprocessing
import os
import sys
import tempfile
import time
import zipfile
from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import redirect_stderr
from datetime import UTC, datetime
from multiprocessing.synchronize import Event
from pathlib import Path
from random import Random
from unittest.mock import patch

from icalendar import Calendar

from benchmarks.made_up_wing import made_up_wing, write_csv
from cli.main import main as planner
from planner.calendar.periods import DAY, Period
from planner.ledger.entries import Flight
from service.wing import open_wing
from storage.atomic import UNFINISHED
from tests.support.night import eventually, living_in_group
from tests.support.servers import LocalMailServer, WebServer, certified

TAILS = "103", "203"
SORTIE_SECONDS = 360
READERS = "one@wing.test", "two@wing.test", "station@wing.test"
SETTINGS = """
solver = {{method = "{method}", time_limit = 2}}
wing = {{timezone = "UTC", horizon = 4}}
station.docks = 2
daemon.settle_seconds = 0
delivery.keep_plans = 2
{webhook}
{mail}
station = ["station@wing.test"]
squadrons = {{"Squadron 1" = ["one@wing.test"], "Squadron 2" = ["two@wing.test"]}}
"""
# The solver's process takes most of a cycle to start, so most rounds do without it: their kills
# fall where things are written.
METHODS = "auto", "afh1", "afh1", "afh1"


def cycle(home: Path, begun: Event, environment: dict[str, str]) -> None:
    """In a process group of its own, where any worker that it leaves behind can be found."""
    os.setsid()
    os.environ.clear()
    os.environ.update(environment)
    begun.set()
    with redirect_stderr(io.StringIO()):
        sys.exit(planner(["--home", str(home), "daemon", "--once"]))


class KillTrial:
    def __init__(self, folder: Path, kills: int, mail: LocalMailServer, web: WebServer) -> None:
        self.mail, self.web, self.rounds = mail, web, 0
        today = datetime.now(UTC).date()
        # Some rounds end before their kill comes, and each round flies on a day of its own.
        self.start = today - (2 * kills + 40) * DAY
        self.next_month = f"{(Period.holding(today, 'month') + 1).start:%Y-%m}"
        months = (today - self.start).days // 28 + 8
        self.wing = made_up_wing(folder, 2, 4, self.start, months, Random(1))
        self.processes = multiprocessing.get_context("forkserver")
        # Loaded beforehand, so that the kills fall in the cycle and not in Python's start.
        loaded = [
            "cli.main",
            "service.night.daemon",
            "tests.support.night",
            "tests.support.servers",
        ]
        self.processes.set_forkserver_preload(loaded)
        self.plan_before = 0

    def prepare(self, method: str) -> None:
        servers = {"mail": self.mail.settings(), "webhook": self.web.settings()}
        settings = SETTINGS.format(method=method, **servers)
        (self.wing.home / "planner.toml").write_text(settings, "utf-8")
        self.rounds += 1
        inbox, day, more = self.wing.inbox, self.start + self.rounds * DAY, self.rounds % 2 * 10
        for tail in TAILS:
            write_csv(inbox / f"{tail}.csv", "date,tail,hours", [(day, tail, 0.1)])
        write_csv(inbox / "bad.csv", "date,tail,hours", [(day, TAILS[0], 1), (day, "999", 1)])
        required = [(f"Squadron {n}", self.next_month, 60 + more) for n in (1, 2)]
        write_csv(inbox / "required.csv", "squadron,period,hours", required)
        write_csv(inbox / "station.csv", "period,hours", [(self.next_month, 200 + more)])

    def run(self, kill_after: float | None) -> tuple[float, bool]:
        """How long the cycle ran, and whether it was killed."""
        begun = self.processes.Event()
        process = self.processes.Process(
            target=cycle, args=(self.wing.home, begun, dict(os.environ))
        )
        process.start()
        assert begun.wait(90) and process.pid
        started = time.monotonic()
        process.join(kill_after)
        process.kill()
        process.join()
        seconds, group = time.monotonic() - started, process.pid
        assert process.exitcode in (0, -9), f"The cycle ended with {process.exitcode}."
        eventually(lambda: not living_in_group(group), patience=30)
        return seconds, process.exitcode == -9

    def stage(self) -> str:
        """Where a kill fell."""
        with self.wing.store.reading() as records:
            stored = (records.plans.id_in_force() or 0) > self.plan_before
            waiting = [delivery.route.channel for delivery in records.deliveries.waiting()]
        if not stored:
            return "inbox" if any(self.wing.inbox.glob("*.csv")) else "replan"
        return waiting[0] if waiting else "end"

    def recover(self) -> None:
        for path in self.wing.outbox.rglob("[!.]*.*"):
            assert_whole(path)
        with redirect_stderr(io.StringIO()) as log:
            code = planner(["--home", str(self.wing.home), "daemon", "--once"])
        assert code == 0, log.getvalue()

    def audit(self) -> None:
        with open_wing(self.wing.home).store.reading() as records:
            recorded = [(f.day, f.tail, f.duration) for f in records.ledger.entries([Flight])]
            plan_id, waiting = records.plans.id_in_force(), records.deliveries.waiting()
        days = [self.start + n * DAY for n in range(1, self.rounds + 1)]
        assert sorted(recorded) == [(day, tail, SORTIE_SECONDS) for day in days for tail in TAILS]
        self._audit_folders(plan_id)
        assert not waiting
        self._audit_readers(self.mail, READERS)
        self._audit_readers(self.web, ("Squadron 1", "Squadron 2", "station", "wing"))
        self.plan_before = plan_id or 0

    def repeats(self) -> int:
        keys = [each.key for server in (self.mail, self.web) for each in server.received]
        return len(keys) - len(set(keys))

    def _audit_folders(self, plan_id: int | None) -> None:
        inbox = self.wing.inbox
        assert not list(inbox.glob("*.*")), "A file was left in the inbox."
        assert len(list(inbox.glob("archive/*/*"))) == 4 * self.rounds
        assert len(list(inbox.glob("refused/*/*.csv"))) == self.rounds
        assert len(list(inbox.glob("refused/*/*.problems.txt"))) == self.rounds
        assert not list(self.wing.home.rglob(f"{UNFINISHED}*")), "A draft was left."
        latest = [json.loads(p.read_bytes())["id"] for p in self.wing.outbox.rglob("latest.json")]
        assert latest == [plan_id] * 4

    def _audit_readers(self, server: LocalMailServer | WebServer, readers: tuple[str, ...]) -> None:
        got = defaultdict(list)
        for each in server.received:
            got[each.to].append((each.plan["id"], each.key))
        for reader in readers:
            plans = [plan_id for plan_id, _ in got[reader]]
            assert plans[-1] > self.plan_before, f"{reader} was not sent this round's plan."
            assert plans == sorted(plans), f"{reader} got an older plan after a newer."
            assert len(set(got[reader])) == len(set(plans)), "A repeat had a key of its own."


def assert_whole(path: Path) -> None:
    content = path.read_bytes()
    match path.suffix:
        case ".json":
            assert (
                json.loads(content)["checks" if path.stem == "schedule" else "aircraft"] is not None
            )
        case ".xlsx":
            assert zipfile.ZipFile(io.BytesIO(content)).testzip() is None
        case ".ics":
            assert Calendar.from_ical(content).name == "VCALENDAR"
        case ".csv":
            assert content.endswith(b"\r\n")
            width = (6 if path.parent.name == "line" else 7) if path.stem == "schedule" else 10
            assert {len(row) for row in csv.reader(content.decode().splitlines())} == {width}
        case _:
            assert content.strip().endswith((b"</html>", b"airworthiness.")), path


def kill_at_random(
    folder: Path, kills: int, seed: int, methods: Sequence[str] = METHODS
) -> tuple[Counter[str], int]:
    """Raises AssertionError at the first fault. Returns the kills by stage, and the repeats."""
    random, stages = Random(seed), Counter[str]()
    tls, environment = certified(folder)
    with (
        patch.dict(os.environ, environment),
        LocalMailServer(tls).running() as mail,
        WebServer(tls).running() as web,
    ):
        trial = KillTrial(folder, kills, mail, web)
        length: dict[str, float] = {}
        while stages.total() < kills:
            method = methods[stages.total() % len(methods)]
            trial.prepare(method)
            moment = random.uniform(0, length[method]) if method in length else None
            seconds, killed = trial.run(moment)
            if killed:
                stages[trial.stage()] += 1
                trial.recover()
            else:
                length[method] = seconds
            trial.audit()
        return stages, trial.repeats()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--methods", nargs="+", default=METHODS, help="Used in turn.")
    options, started = parser.parse_args(), time.monotonic()
    with tempfile.TemporaryDirectory() as folder:
        stages, repeats = kill_at_random(Path(folder), options.kills, options.seed, options.methods)
    print(f"{stages.total()} kills in {time.monotonic() - started:.0f} s, and no fault.")
    print("They fell in:", ", ".join(f"{stage} {n}" for stage, n in stages.most_common()))
    print(f"Messages that came twice, under the same key: {repeats}")


if __name__ == "__main__":
    main()
