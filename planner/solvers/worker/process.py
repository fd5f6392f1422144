"""The parent starts workers, lends them out and reads their findings.

CP-SAT can overrun its time limit and can crash, so it runs in a process that may be killed. That
is a plain subprocess: it needs no fork, and no `__main__` guard in the caller's script. A worker
that finishes its job is kept for the next one.
"""

import atexit
import os
import pickle
import queue
import subprocess
import threading
import time
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from typing import TypeAlias

from planner.child_process import child_environment, describe_exit, module_command
from planner.solvers.daily.job import DayJob
from planner.solvers.job import Findings, Job
from planner.solvers.sorties.job import SortieJob

AnyJob: TypeAlias = Job | DayJob | SortieJob

COMMAND = module_command("planner.solvers.worker.main")
# A worker that has not loaded after this many seconds is broken, not slow.
STARTUP_SECONDS = 30
# Seconds for a worker that has closed its pipe to end, and to say why.
_EXIT_SECONDS = 2


def first_findings(job: AnyJob) -> Findings:
    """Return what is known of a job before any work on it."""
    return Findings(pins=job.instance.pins if isinstance(job, Job) else ())


class Worker:
    """This is one solver's process, with the latest findings that it has sent."""

    def __init__(self) -> None:
        """Raises OSError if the system cannot start a process."""
        self.findings = Findings()
        self._ready = False
        self._answers: queue.SimpleQueue[Findings | None] = queue.SimpleQueue()
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env=child_environment(),
        )
        self._error_lines: deque[bytes] = deque(maxlen=20)
        self._error_reader = threading.Thread(target=self._read_errors, daemon=True)
        self._error_reader.start()
        threading.Thread(target=self._listen, daemon=True).start()

    @property
    def pid(self) -> int:
        """Return the number that the system knows the process by."""
        return self._process.pid

    @property
    def alive(self) -> bool:
        """Whether the process is still running."""
        return self._process.poll() is None

    def wait_until_ready(self, until: float) -> bool:
        """Whether its imports are done by this time on the monotonic clock."""
        if not self._ready:
            self._ready = self._receive(until) and not self.findings.failure
        return self._ready

    def begin(self, job: AnyJob) -> None:
        """Give the worker a job, and forget its findings on the last."""
        self.findings = first_findings(job)
        # A worker that hangs without reading must not block the caller on a full pipe.
        threading.Thread(target=self._send, args=(job,), daemon=True).start()

    def follow(self, until: float) -> Iterator[Findings]:
        """Yield the worker's findings as they come, until it finishes or the time is up."""
        while not self.findings.finished and self._receive(until):
            yield self.findings
            if time.monotonic() >= until and self._answers.empty():
                return

    def kill(self) -> None:
        """End the process at once, and close its pipe."""
        self._process.kill()
        self._process.wait()
        with suppress(OSError):
            assert self._process.stdin
            self._process.stdin.close()

    def _receive(self, until: float) -> bool:
        """Take in the next findings, and say whether any came by this monotonic time."""
        wait = min(max(0.0, until - time.monotonic()), threading.TIMEOUT_MAX)
        try:
            answer = self._answers.get(timeout=wait)
        except queue.Empty:
            return False
        self.findings = answer or replace(
            self.findings, finished=True, failure=self._cause_of_exit()
        )
        return True

    def _cause_of_exit(self) -> str:
        """Say how the process ended, once it has closed its pipe."""
        try:
            code = self._process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            return "its process stopped answering"
        self._error_reader.join(_EXIT_SECONDS)
        what = "its process died" if self._ready else "its process died while loading"
        return f"{what} ({describe_exit(code, b''.join(self._error_lines.copy()))})"

    def _read_errors(self) -> None:
        """Keep the last lines of the process's error output, which name the cause of a crash."""
        assert self._process.stderr
        with self._process.stderr as lines, suppress(OSError):
            for line in lines:
                self._error_lines.append(line)

    def _send(self, job: AnyJob) -> None:
        """Write a job to the process. If it has died, the listener will say so."""
        assert self._process.stdin
        with suppress(OSError, ValueError):
            pickle.dump(job, self._process.stdin)
            self._process.stdin.flush()

    def _listen(self) -> None:
        """Queue the process's findings as they come, and then None once it closes its pipe."""
        assert self._process.stdout
        with self._process.stdout as answers, suppress(EOFError, OSError, pickle.UnpicklingError):
            while True:
                self._answers.put(pickle.load(answers))
        self._answers.put(None)


_idle: list[Worker] = []
_idle_lock = threading.Lock()


@contextmanager
def borrowed_worker() -> Iterator[Worker]:
    """Lend a worker for one job. It is killed on the way out, unless it finished in good order."""
    with _idle_lock:
        worker = _idle.pop() if _idle else None
    if not (worker and worker.alive):
        worker = Worker()
    worker.findings = Findings()
    try:
        yield worker
    finally:
        if worker.findings.finished and not worker.findings.failure:
            with _idle_lock:
                _idle.append(worker)
        else:
            worker.kill()


@atexit.register
def stop_idle_workers() -> None:
    """Free the memory of idle workers."""
    with _idle_lock:
        while _idle:
            _idle.pop().kill()


if hasattr(os, "register_at_fork"):
    # A forked child must not talk on its parent's pipes.
    os.register_at_fork(after_in_child=_idle.clear)
