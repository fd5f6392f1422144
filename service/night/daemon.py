"""The daemon: it looks at the database's record of the nights, and runs a cycle when one is owed.

No cycle hangs on a timer firing on time, so none is lost to a busy, sleeping or switched-off
machine. On its own it runs cycles in the main thread, where a signal can interrupt a solve.
"""

import signal
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from threading import Event, Thread

from planner.solvers.worker.process import stop_idle_workers
from planner.words import local_time
from saved_tables.files.confined import dismiss_readers
from service.failures import ShutdownInterrupt, error_text
from service.night.clock import ClockWatch
from service.night.cycle import run_if_due, send_waiting
from service.night.journal import log
from service.night.schedule import next_cycle
from service.wing import Wing, open_wing
from storage.database.daemon import HEARTBEAT

# Seconds between two looks, at most and at least.
LONGEST_NAP, SHORTEST_NAP = 10, 1


@contextmanager
def stoppable() -> Iterator[Event]:
    """End the block on SIGTERM or Ctrl+C. The event says whether either came."""
    stopping = Event()

    def stop(*_: object) -> None:
        if not stopping.is_set():
            stopping.set()
            raise ShutdownInterrupt

    before = {number: signal.signal(number, stop) for number in (signal.SIGTERM, signal.SIGINT)}
    try:
        with suppress(KeyboardInterrupt):
            yield stopping
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)


def _cycle_here(wing: Wing) -> None:
    if run_if_due(wing):
        # Their memory is not needed until tomorrow.
        stop_idle_workers()
        dismiss_readers()


class Daemon:
    """`cycle` runs the nightly cycle if it is due. `wing` has the last settings that were sound."""

    def __init__(self, home: Path, cycle: Callable[[Wing], None] = _cycle_here) -> None:
        self.wing, self._cycle = _opened(home), cycle
        self._troubles: dict[str, str] = {}
        self._clock = ClockWatch(self.wing.now())
        # When it first found the run that is owed, which is late only from then.
        self._owed_since: datetime | None = None

    def run(self) -> None:
        """Attend to the wing until SIGTERM or Ctrl+C."""
        with stoppable() as stopping, self.on_duty():
            while not stopping.is_set():
                time.sleep(self.look())

    @contextmanager
    def on_duty(self) -> Iterator[None]:
        """Keep a heartbeat on record for the length of the block, and then that it has stopped."""
        ended = Event()
        heart = Thread(target=self._beat_until, args=(ended,), daemon=True)
        self._beat()
        with self.wing.store.reading() as records:
            due = next_cycle(self.wing, records)
        at = local_time(due, self.wing.zone)
        is_owed = due <= self.wing.now()
        coming = f"The run of {at} is made up now." if is_owed else f"The next run is due at {at}."
        log.info(f"Started for {self.wing.home}. {coming}")
        heart.start()
        try:
            yield
        finally:
            ended.set()
            heart.join()
            self._beat(stopped=True)
            log.info("Stopped.")

    def look(self) -> float:
        """Do what is due. Returns the seconds until the next look."""
        # Edits take effect at once, and after a bad one the last good settings stay in use.
        with self._surviving("settings"):
            self.wing = _opened(self.wing.home)
        wing, nap = self.wing, float(LONGEST_NAP)
        if jump := self._clock.jump(wing.now()):
            log.warning(jump.message)
        with self._surviving("cycle"):
            nap = attend(wing, self._cycle)
        if jump:
            # After the cycle that the jump may have set off, so that it stays in sight.
            with self._surviving("clock"), wing.store.writing() as records:
                records.runs.note_on_last([jump])
        return nap

    def stand_down(self) -> None:
        """Record that no daemon is expected. Any other that runs undoes that as it beats."""
        with self.wing.store.writing() as records:
            records.daemon.update(heartbeat=None, stopped=False, next_run=None)

    def _beat_until(self, ended: Event) -> None:
        # Timed by the steady clock: a scheduler would wait out a wall clock that was put back.
        while not ended.wait(HEARTBEAT.total_seconds()):
            self._beat()

    def _beat(self, *, stopped: bool = False) -> None:
        wing = self.wing
        with self._surviving("heartbeat"), wing.store.writing() as records:
            due, now = next_cycle(wing, records), wing.now()
            self._owed_since = max(due, self._owed_since or now) if due <= now else None
            next_run = due if stopped else self._owed_since or due
            records.daemon.update(heartbeat=now, stopped=stopped, next_run=next_run)

    @contextmanager
    def _surviving(self, task: str) -> Iterator[None]:
        """Log a failure once, however long it lasts, and go on."""
        try:
            yield
        except Exception as error:
            if (trouble := error_text(error)) not in self._troubles.values():
                log.error(trouble)
            self._troubles[task] = trouble
        else:
            self._troubles.pop(task, None)


def _opened(home: Path) -> Wing:
    wing = open_wing(home)
    for notice in wing.notices:
        log.info(notice)
    return wing


def attend(wing: Wing, cycle: Callable[[Wing], None] = _cycle_here) -> float:
    """Run the cycle and the retries that are due. Returns the seconds to sleep."""
    cycle(wing)
    send_waiting(wing, only_due=True)
    with wing.store.reading() as records:
        times = [next_cycle(wing, records), *(d.next_try for d in records.deliveries.waiting())]
    return min(LONGEST_NAP, max(SHORTEST_NAP, (min(times) - wing.now()).total_seconds()))
