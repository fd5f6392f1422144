"""A wing at a chosen time of night, and the planner as a process of its own."""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path

import pytest

from cli.journal import log_to_stderr
from planner.calendar.periods import Period
from service.night.cycle import run_cycle, send_waiting
from service.wing import Wing, open_wing
from storage.database.deliveries import Delivery
from tests.support.wing import MONTHS, small_wing

PLANNER = sys.executable, "-m", "cli"
FLIGHTS = "date,tail,hours"
_THIS_MONTH = Period.holding(datetime.now(UTC).date(), "month")

# As `planner daemon` does, for the tests that run a cycle without it.
log_to_stderr()

needs_linux = pytest.mark.skipif(sys.platform != "linux", reason="It looks at processes in /proc.")


class WingAt(Wing):
    def __init__(self, home: Path, moment: datetime):
        super().__init__(home, open_wing(home).settings)
        self.moment = moment

    def now(self) -> datetime:
        return self.moment.astimezone(self.zone)


def at(home, moment: str) -> WingAt:
    """`moment` is in UTC."""
    return WingAt(home.path, datetime.fromisoformat(moment).replace(tzinfo=UTC))


def night(home, day: str) -> bool:
    return run_cycle(at(home, f"{day} 02:30"))


def retry(home, moment: str) -> None:
    """What the daemon does between two nights."""
    send_waiting(at(home, moment), only_due=True)


def night_wing(tmp_path, config="", *, daemon="", **options):
    """A small wing that can be planned in 2026 and today, and whose logs never count as quiet."""
    months = sorted({*MONTHS, *(f"{(_THIS_MONTH + n).start:%Y-%m}" for n in range(14))})
    daemon += "" if "settle_seconds" in daemon else "\nsettle_seconds = 0"
    config = f"[alerts]\nquiet_days = 10000\n[daemon]\n{daemon}\n{config}"
    return small_wing(tmp_path, config, periods=months, **options)


def configure(home, old: str, new: str) -> None:
    config = home.path / "planner.toml"
    text = config.read_text("utf-8")
    assert old in text
    config.write_text(text.replace(old, new), "utf-8")


def drop(home, name: str, *lines: str) -> Path:
    path = home.path / "inbox" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text("\n".join(lines) + "\n", "utf-8")
    return path


def latest(home, folder="wing") -> dict:
    return json.loads((home.path / "outbox" / folder / "latest.json").read_bytes())


def alerts(home, kind: str) -> list[str]:
    return [alert["message"] for alert in home.json("status")["alerts"] if alert["kind"] == kind]


def waiting(home) -> list[Delivery]:
    with open_wing(home.path).store.reading() as records:
        return records.deliveries.waiting()


def plans_made(home) -> int:
    return sum(run["plan_id"] is not None for run in home.json("log", "--limit", 1000)["runs"])


@contextmanager
def started(home, *arguments, **options) -> Iterator[subprocess.Popen]:
    """The planner in a process group of its own, of which nothing outlives the block."""
    command = [*PLANNER, "--home", str(home.path), *map(str, arguments)]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen(command, start_new_session=True, **pipes | options) as process:
        try:
            yield process
        finally:
            if living_in_group(process.pid):
                os.killpg(process.pid, signal.SIGKILL)
            process.kill()


def eventually(fact, patience: float = 90):
    """Wait for it. The limit is only there so that a failure ends."""
    give_up = time.monotonic() + patience
    while not (found := fact()):
        assert time.monotonic() < give_up, "It did not happen."
        time.sleep(0.05)
    return found


def living_in_group(group: int) -> list[int]:
    """The processes of a group that have not ended. Needs Linux."""
    living = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            state, _, its_group, *_ = (process / "stat").read_text().rpartition(")")[2].split()
        except (OSError, ValueError):
            continue
        living += [int(process.name)] if int(its_group) == group and state != "Z" else []
    return living
