"""The daemon inside the server, which runs for as long as the wing's settings ask for it.

It is the daemon of `planner daemon`, with the same record and the same lock, so that any number of
either kind can attend to one wing. Only its cycle differs: that is a task, in a child process.
"""

import threading
from collections.abc import Callable
from contextlib import suppress

from planner.errors import InputError
from service.night.cycle import awaits_a_daemon, record_lost_cycle
from service.night.daemon import Daemon
from service.wing import Wing
from webui import work
from webui.tasks import Tasks

# Seconds between two looks at the setting while it is off, and for the daemon to stop in.
LOOK_SECONDS, STOP_SECONDS = 10, 5


class NightShift:
    def __init__(self, open_wing: Callable[[], Wing | None], tasks: Tasks) -> None:
        self._open_wing, self._tasks = open_wing, tasks
        self._is_ending, self._woken = False, threading.Event()
        # A daemon thread, since a mail server may keep it waiting for minutes.
        self._thread = threading.Thread(target=self._run, name="nights", daemon=True)

    def start(self) -> None:
        self._thread.start()

    def wake(self) -> None:
        """Look at the settings now, since they have changed."""
        self._woken.set()

    def close(self) -> None:
        """Stop, and put that on record. Close the tasks first, so that no cycle is under way."""
        self._is_ending = True
        self.wake()
        if self._thread.is_alive():
            self._thread.join(STOP_SECONDS)

    def _run(self) -> None:
        while not self._is_ending:
            # Each request reports a wing that cannot be opened, so this only waits for it.
            with suppress(InputError, OSError):
                if (wing := self._open_wing()) and wing.settings.daemon.in_serve:
                    self._attend(Daemon(wing.home, self._cycle))
            self._nap(LOOK_SECONDS)

    def _attend(self, daemon: Daemon) -> None:
        with daemon.on_duty():
            while not self._is_ending:
                seconds = daemon.look()
                if not daemon.wing.settings.daemon.in_serve:
                    break
                self._nap(seconds)
        if not daemon.wing.settings.daemon.in_serve:
            daemon.stand_down()

    def _nap(self, seconds: float) -> None:
        if not self._is_ending:
            self._woken.wait(seconds)
            self._woken.clear()

    def _cycle(self, wing: Wing) -> None:
        """Run the cycle as a task if it is due, and wait for its end."""
        if not (wing.settings.daemon.in_serve and awaits_a_daemon(wing)):
            return
        task = self._tasks.start("night", "Nightly run", "nightly run", work.night)
        task.ended.result()
        if task.problems and not self._tasks.is_closed:
            record_lost_cycle(wing, task.asked_at, " ".join(map(str, task.problems)))
