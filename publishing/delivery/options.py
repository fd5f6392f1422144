"""Where plans go, and when. With the defaults, nothing leaves the machine."""

import hashlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Literal, TypeAlias
from urllib.parse import urlsplit

from planner.units import Hours
from storage.audience import Audience
from storage.database.deliveries import Route

Security: TypeAlias = Literal["starttls", "tls", "none"]

LONGEST_PAUSE = timedelta(hours=1)
# The most that a server's Retry-After is granted.
LONGEST_DEFERRAL = timedelta(days=1)


@dataclass(frozen=True, slots=True)
class MailServer:
    host: str
    port: int
    security: Security
    sender: str
    username: str | None


@dataclass(frozen=True, slots=True)
class Threshold:
    """What makes a change worth a message."""

    # How far ahead it lies, at most, the present period included.
    periods: int
    hours: Hours


@dataclass(frozen=True, slots=True)
class DeliveryOptions:
    outbox: Path
    keep_plans: int
    approval: bool
    threshold: Threshold
    timeout: float
    retry_seconds: float
    mail: MailServer | None
    recipients: Mapping[Audience, Sequence[str]]
    webhook: str | None

    def routes(self, audiences: Iterable[Audience]) -> list[Route]:
        """The routes by mail and webhook."""
        routes = [
            Route("mail", audience, address)
            for audience, addresses in self.recipients.items()
            for address in dict.fromkeys(addresses)
        ]
        if self.webhook:
            # A URL may hold a token, so only its host is stored and shown.
            digest = hashlib.sha256(self.webhook.encode()).hexdigest()[:6]
            address = f"{urlsplit(self.webhook).hostname} ({digest})"
            routes += [Route("webhook", audience, address) for audience in audiences]
        return routes


def back_off(failures: int, first_seconds: float) -> timedelta:
    """The pause after so many failures in a row. It doubles, up to an hour."""
    seconds = first_seconds * 2 ** min(failures - 1, 30) if failures else 0
    return timedelta(seconds=min(seconds, LONGEST_PAUSE.total_seconds()))
