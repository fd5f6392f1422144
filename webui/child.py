"""Calling the service in a process of its own, to keep solvers and large files out of the server.

The call and its answers are pickled over the child's standard input and output. Closing its input
interrupts it as Ctrl+C would, so it also stops if the server dies.
"""

import _thread
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Generic, TypeVar, cast

from planner.child_process import child_environment, describe_exit, module_command
from planner.errors import InputError, Refusal
from planner.solvers.progress import OnProgress
from service.failures import error_text
from service.wing import Wing, open_wing

T = TypeVar("T")
# It must be picklable: a function of a module, or a `partial` of one.
Work = Callable[[Wing, OnProgress], T]
# Seconds that an interrupted child gets to put its records in order.
_GRACE_SECONDS = 10


class CancelledError(Exception):
    """The child was interrupted before it had an answer."""


class Child(Generic[T]):
    def __init__(self, home: Path, who: str, work: Work[T]) -> None:
        self._cancelled = False
        self._process = subprocess.Popen(
            module_command("webui.child"),
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=child_environment(),
            # So that Ctrl+C in the server's terminal reaches it only through the server.
            start_new_session=True,
        )
        assert self._process.stdin
        with suppress(OSError):
            pickle.dump((home, who, work), self._process.stdin)
            self._process.stdin.flush()

    def result(self, on_progress: OnProgress = lambda _: None) -> T:
        """Wait for it. Raises its InputError, CancelledError, or OSError for any other end."""
        assert self._process.stdout
        kind, value = "progress", None
        with self._process, suppress(EOFError, pickle.UnpicklingError):
            while kind == "progress":
                kind, value = pickle.load(self._process.stdout)
                if kind == "progress":
                    on_progress(value)
        if kind == "done":
            return cast(T, value)
        if self._cancelled:
            raise CancelledError
        if kind == "refused":
            raise InputError(*cast(list[Refusal], value))
        died = f"Its process ended early ({describe_exit(self._process.returncode, b'')})."
        raise OSError(value if kind == "failed" else died)

    def cancel(self) -> None:
        self._cancelled = True
        assert self._process.stdin
        with suppress(OSError):
            self._process.stdin.close()
        last_resort = threading.Timer(_GRACE_SECONDS, self._process.kill)
        last_resort.daemon = True
        last_resort.start()


def _interrupt_at_end_of_input() -> None:
    # Not through sys.stdin, whose lock a daemon thread must not hold as Python exits.
    os.read(sys.stdin.fileno(), 1)
    if sys.platform == "win32":
        _thread.interrupt_main()
    else:
        signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)


def _answer_one_call() -> None:
    def send(kind: str, value: object) -> None:
        pickle.dump((kind, value), answers)
        answers.flush()

    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
    home, who, work = pickle.load(sys.stdin.buffer)
    signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=_interrupt_at_end_of_input, daemon=True).start()
    answer: tuple[str, object]
    try:
        answer = "done", work(open_wing(home, who), lambda progress: send("progress", progress))
    except InputError as error:
        answer = "refused", list(error.refusals)
    except Exception as error:
        answer = "failed", error_text(error)
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    send(*answer)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, EOFError, BrokenPipeError):
        _answer_one_call()
