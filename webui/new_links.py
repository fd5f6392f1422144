"""New links are held in memory for the browser that made them, so that a reload loses none."""

import threading
import time
from typing import NamedTuple

from service.access import Grant

KEPT_SECONDS = 3600


class _HeldLink(NamedTuple):
    browser: str
    grant: Grant
    # By the monotonic clock.
    until: float


class NewLinks:
    """A browser is known by the name that `Caller.browser` gives it."""

    def __init__(self) -> None:
        self._held: list[_HeldLink] = []
        self._lock = threading.Lock()

    def keep(self, browser: str, grant: Grant) -> None:
        with self._lock:
            self._held.append(_HeldLink(browser, grant, time.monotonic() + KEPT_SECONDS))

    def of(self, browser: str) -> list[Grant]:
        """List a browser's links, oldest first, and forget any that has had its time."""
        with self._lock:
            self._held = [each for each in self._held if each.until > time.monotonic()]
            return [each.grant for each in self._held if each.browser == browser]

    def drop(self, person_id: int, browser: str) -> None:
        with self._lock:
            dropped = browser, person_id
            self._held = [h for h in self._held if (h.browser, h.grant.person.id) != dropped]
