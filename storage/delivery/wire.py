"""What mail and the webhook share: secrets, deadlines and two kinds of failure."""

import os
import socket
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress

SMTP_PASSWORD, WEBHOOK_SECRET = "PLANNER_SMTP_PASSWORD", "PLANNER_WEBHOOK_SECRET"
# A whole exchange may take this many times as long as one answer.
_ANSWERS = 4


class UndeliveredError(OSError):
    """This one message was not taken. Any other OSError means that the next would fail too."""


def secret(variable: str) -> str:
    if value := os.environ.get(variable):
        return value
    raise OSError(f"{variable} is not set. Put it in the planner's environment.")


def without_secrets(message: str) -> str:
    """A server's answer may repeat what it was told."""
    for variable in SMTP_PASSWORD, WEBHOOK_SECRET:
        if value := os.environ.get(variable):
            message = message.replace(value, "***")
    return message


@contextmanager
def deadline(timeout: float, line: Callable[[], socket.socket | None]) -> Iterator[None]:
    """Hang up on a server that answers a byte at a time, and so never trips the timeout."""

    def hang_up() -> None:
        if connected := line():
            with suppress(OSError):
                connected.shutdown(socket.SHUT_RDWR)

    timer = threading.Timer(_ANSWERS * timeout, hang_up)
    timer.daemon = True
    timer.start()
    try:
        yield
    finally:
        timer.cancel()
