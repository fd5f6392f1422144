"""What mail and the webhook share: secrets, deadlines and the kinds of failure."""

import os
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import timedelta

SMTP_PASSWORD, WEBHOOK_SECRET = "PLANNER_SMTP_PASSWORD", "PLANNER_WEBHOOK_SECRET"
# A whole exchange may take this many times as long as one answer.
_ANSWERS = 4


class UndeliveredError(OSError):
    """This one message was not taken. Any other OSError means that the next would fail too."""


class DeferredError(OSError):
    """The server has asked to be left alone for a while."""

    def __init__(self, message: str, pause: timedelta) -> None:
        super().__init__(message)
        self.pause = pause


def secret(variable: str) -> str:
    if value := os.environ.get(variable):
        return value
    raise OSError(f"{variable} is not set. Put it in the planner's environment.")


def without_secrets(message: str) -> str:
    """Blank out any secret that a server has repeated in its answer."""
    for variable in SMTP_PASSWORD, WEBHOOK_SECRET:
        if value := os.environ.get(variable):
            message = message.replace(value, "***")
    return message


class Timeout:
    """Hangs up on a server that answers a byte at a time, and so never trips the timeout."""

    def __init__(self, line: Callable[[], socket.socket | None]) -> None:
        self._line = line
        self._timer: threading.Timer | None = None

    def set(self, seconds: float) -> None:
        """Start the timeout afresh from now."""
        self.cancel()
        self._timer = threading.Timer(seconds, self._hang_up)
        self._timer.daemon = True
        self._timer.start()

    def cancel(self) -> None:
        if self._timer:
            self._timer.cancel()

    def _hang_up(self) -> None:
        if connected := self._line():
            with suppress(OSError):
                connected.shutdown(socket.SHUT_RDWR)


@contextmanager
def deadline(timeout: float, line: Callable[[], socket.socket | None]) -> Iterator[Timeout]:
    """A timeout for a whole exchange, in which one answer may take `timeout`."""
    limit = Timeout(line)
    limit.set(_ANSWERS * timeout)
    try:
        yield limit
    finally:
        limit.cancel()
