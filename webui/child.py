"""Calling the service in a process of its own, to keep solvers and large files out of the server.

The call and its answers are pickled over the child's pipes. One more byte cancels it, as Ctrl+C
would. The end of its input stops it, so that it does not outlive a server that is killed.
"""

import _thread
import logging
import os
import pickle
import signal
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import BinaryIO, Generic, TypeVar, cast

from planner.child_process import child_environment, describe_exit, module_command, pipes_to_parent
from planner.errors import InputError, Refusal
from planner.solvers.progress import Progress
from service.failures import ShutdownInterrupt, error_text
from service.night.journal import log
from service.wing import Wing, open_wing

T = TypeVar("T")
# It hears how a solve is going, or a sentence on the step that has begun.
OnStep = Callable[[Progress | str], None]
# It must be picklable: a function of a module, or a `partial` of one.
Work = Callable[[Wing, OnStep], T]
# Seconds that an interrupted child gets to put its records in order.
_GRACE_SECONDS = 10
STOPPED = "It was stopped before its end, because the server is stopping."


class CancelledError(Exception):
    """Somebody cancelled the child before it had an answer."""


class Child(Generic[T]):
    def __init__(self, home: Path, who: str, work: Work[T]) -> None:
        self._interruption: Exception | None = None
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

    def result(self, on_progress: OnStep = lambda _: None) -> T:
        """Wait for it. Raises its InputError, CancelledError, or OSError for any other end."""
        assert self._process.stdout
        kind, value = "progress", None
        with self._process, suppress(EOFError, pickle.UnpicklingError):
            while kind in ("progress", "log"):
                kind, value = pickle.load(self._process.stdout)
                if kind == "progress":
                    on_progress(value)
                elif kind == "log":
                    log.log(*value)
        if kind == "done":
            return cast(T, value)
        if self._interruption:
            raise self._interruption
        if kind == "refused":
            raise InputError(*cast(list[Refusal], value))
        died = f"Its process ended early ({describe_exit(self._process.returncode, b'')})."
        raise OSError(value if kind == "failed" else died)

    def cancel(self) -> None:
        """End it at somebody's wish, which is no failure."""
        self._interrupt(CancelledError(), last_words=b"!")

    def stop(self) -> None:
        """End it because the server is stopping."""
        self._interrupt(OSError(STOPPED), last_words=b"")

    def _interrupt(self, why: Exception, last_words: bytes) -> None:
        self._interruption = self._interruption or why
        assert self._process.stdin
        with suppress(OSError, ValueError), self._process.stdin as requests:
            requests.write(last_words)
        last_resort = threading.Timer(_GRACE_SECONDS, self._process.kill)
        last_resort.daemon = True
        last_resort.start()


class _ToParent(logging.Handler):
    """This sends the parent a child's answers, and the lines of the daemon's log."""

    def __init__(self, answers: BinaryIO) -> None:
        super().__init__()
        self._answers = answers

    def send(self, kind: str, value: object) -> None:
        self._answers.write(pickle.dumps((kind, value)))
        self._answers.flush()

    def emit(self, record: logging.LogRecord) -> None:
        with suppress(OSError):
            self.send("log", (record.levelno, record.getMessage()))


def _interrupt_when_told(requests: BinaryIO) -> None:
    """Raise in the main thread, and only once, when the parent cancels, stops or dies."""
    is_cancelled = threading.Event()

    def interrupt(*_: object) -> None:
        _ignore_interrupts()
        raise KeyboardInterrupt if is_cancelled.is_set() else ShutdownInterrupt

    def listen() -> None:
        # Not through the buffer, whose lock a daemon thread must not hold as Python exits.
        if os.read(requests.fileno(), 1):
            is_cancelled.set()
        if sys.platform == "win32":
            _thread.interrupt_main()
        else:
            signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)

    for number in signal.SIGINT, signal.SIGTERM:
        signal.signal(number, interrupt)
    threading.Thread(target=listen, daemon=True).start()


def _ignore_interrupts() -> None:
    for number in signal.SIGINT, signal.SIGTERM:
        # Not SIG_IGN, with which Python complains of a signal that was already on its way.
        signal.signal(number, lambda *_: None)


def _answer_one_call() -> None:
    requests, answers = pipes_to_parent()
    parent = _ToParent(answers)
    log.handlers, log.propagate = [parent], False
    home, who, work = pickle.load(requests)
    _interrupt_when_told(requests)
    answer: tuple[str, object]
    try:
        answer = "done", work(open_wing(home, who), partial(parent.send, "progress"))
    except InputError as error:
        answer = "refused", list(error.refusals)
    except ShutdownInterrupt:
        answer = "failed", "It was stopped before its end."
    except Exception as error:
        answer = "failed", error_text(error)
    _ignore_interrupts()
    parent.send(*answer)


if __name__ == "__main__":
    with suppress(KeyboardInterrupt, EOFError, BrokenPipeError):
        _answer_one_call()
