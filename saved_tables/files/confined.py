"""A function is called in a process of its own, under limits of memory and time.

Native code that runs out of memory aborts or hangs, and nothing in its own process can catch that.
"""

import atexit
import faulthandler
import gc
import os
import pickle
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from typing import TypeVar, cast

from planner.child_process import child_environment, describe_exit, module_command, pipes_to_parent
from planner.errors import InputError

T = TypeVar("T")

COMMAND = module_command("saved_tables.files.confined")
# Linux holds a process to a limit of memory. Elsewhere the parent has to watch it.
SYSTEM_LIMITS_MEMORY = sys.platform == "linux"
_LOOK_SECONDS = 0.05
# How much longer than its limit a child lives if its parent is killed.
_ORPHAN_SECONDS = 5
_OUT_OF_MEMORY = 3


@dataclass(frozen=True, slots=True)
class ProcessLimits:
    seconds: float
    megabytes: int


class OverrunError(Exception):
    """The call did not end within its allowance. The message is worded to follow "it"."""


def confined(function: Callable[[], T], allowance: ProcessLimits) -> T:
    """Call a picklable function in a child process. Its InputError is raised here.

    Raises OverrunError if it passes a limit or dies, and OSError if no process can be started.
    """
    request, child = pickle.dumps(function), _hire(allowance)
    try:
        result = child.call(request)
    except BaseException:
        child.end()
        raise
    _idle.append(child)
    if isinstance(result, InputError):
        raise result
    return cast(T, result)


def rehearse(function: Callable[[], object], allowance: ProcessLimits) -> None:
    """Call a function in a child process only to see that it ends within its allowance."""
    confined(partial(_drop_result, function), allowance)


def _drop_result(function: Callable[[], object]) -> None:
    function()


class _Child:
    """A child process is kept for the next call, because it is slow to start."""

    def __init__(self, allowance: ProcessLimits) -> None:
        self.allowance = allowance
        self._overrun: OverrunError | None = None
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        self.process = subprocess.Popen(
            (*COMMAND, str(allowance.seconds), str(allowance.megabytes)),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._errors,
            # No backtrace: Rust can hang while it writes one with no memory left.
            env=child_environment() | {"RUST_BACKTRACE": "0", "OPENBLAS_NUM_THREADS": "1"},
        )

    def call(self, request: bytes) -> object:
        """Send a pickled function, and wait for its result.

        Raises OverrunError if the child dies.
        """
        assert self.process.stdin and self.process.stdout
        answered = threading.Event()
        threading.Thread(target=self._watch, args=(answered,), daemon=True).start()
        try:
            self.process.stdin.write(request)
            self.process.stdin.flush()
            return pickle.load(self.process.stdout)
        except (OSError, EOFError, pickle.UnpicklingError):
            raise self._death() from None
        finally:
            answered.set()

    def end(self) -> None:
        self.process.kill()
        # Leaving the block closes its pipes, and waits for it.
        with suppress(OSError), self._errors, self.process:
            pass

    def _watch(self, answered: threading.Event) -> None:
        """Kill the child if it passes its allowance before it has answered."""
        seconds, pid = self.allowance.seconds, self.process.pid
        give_up = time.monotonic() + seconds
        while not answered.wait(_LOOK_SECONDS):
            if time.monotonic() > give_up:
                self._overrun = OverrunError(f"takes more than {seconds:g} s to read")
            elif not SYSTEM_LIMITS_MEMORY and _megabytes_used(pid) > self.allowance.megabytes:
                self._overrun = _too_much_memory(self.allowance)
            if self._overrun:
                self.process.kill()
                break

    def _death(self) -> OverrunError:
        """Wait for the dying child, and return the error that says what ended it."""
        code = self.process.wait()
        self._errors.seek(0)
        errors = self._errors.read()
        if code == _OUT_OF_MEMORY or b"memory allocation of" in errors:
            return _too_much_memory(self.allowance)
        return self._overrun or OverrunError(f"ended its reader ({describe_exit(code, errors)})")


_idle: list[_Child] = []


def _hire(allowance: ProcessLimits) -> _Child:
    """Return an idle child with this allowance, or else start one."""
    with suppress(IndexError):
        child = _idle.pop()
        if child.allowance == allowance and child.process.poll() is None:
            return child
        child.end()
    return _Child(allowance)


@atexit.register
def dismiss_readers() -> None:
    """Free the memory of idle children."""
    with suppress(IndexError):
        while True:
            _idle.pop().end()


if hasattr(os, "register_at_fork"):
    # A forked child must not talk on its parent's pipes.
    os.register_at_fork(after_in_child=_idle.clear)


def _too_much_memory(allowance: ProcessLimits) -> OverrunError:
    return OverrunError(f"takes more than {allowance.megabytes:,} MB of memory to read")


def _megabytes_used(pid: int) -> float:
    import psutil

    with suppress(psutil.Error):
        # On Windows, a virtual environment's python.exe only starts the real one.
        family = [process := psutil.Process(pid), *process.children(recursive=True)]
        return float(sum(each.memory_info().rss for each in family)) / 1e6
    return 0


def limit_memory(megabytes: int) -> None:
    """Limit this process's memory for the rest of its life, where the system can."""
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        present, highest = resource.getrlimit(resource.RLIMIT_AS)
        if present == resource.RLIM_INFINITY or present > megabytes * 10**6:
            resource.setrlimit(resource.RLIMIT_AS, (megabytes * 10**6, highest))


def _serve(seconds: float, megabytes: int) -> None:
    """Answer calls until the parent's end of the pipe closes."""
    gc.disable()
    limit_memory(megabytes)
    requests, answers = pipes_to_parent()
    while requests.peek(1):
        # This timer needs no interpreter, so it also ends an orphan that is stuck in native code.
        faulthandler.dump_traceback_later(seconds + _ORPHAN_SECONDS, exit=True)
        try:
            pickle.dump(_result_of(pickle.load(requests)), answers)
        except MemoryError:
            os._exit(_OUT_OF_MEMORY)
        answers.flush()
        gc.collect(0)
        faulthandler.cancel_dump_traceback_later()


def _result_of(function: Callable[[], object]) -> object:
    """Call a function, and return its InputError as a result so that it can be sent back."""
    try:
        return function()
    except InputError as refusal:
        return InputError(*refusal.refusals)


if __name__ == "__main__":
    _serve(float(sys.argv[1]), int(sys.argv[2]))
