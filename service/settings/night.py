"""The sections of planner.toml that say when the daemon runs and where plans go."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field

from planner.model.instance_schema import Amount, Section
from publishing.delivery.options import MailServer, Security
from service.night.cron import parse_cron
from storage.audience import STATION, WING, Audience

_PORTS = {"starttls": 587, "tls": 465, "none": 25}


def _cron(line: str) -> str:
    parse_cron(line)
    return line


def _address(given: str) -> str:
    if not re.fullmatch(r"[\w.!#$%&'*+/=^`{|}~-]+@[\w-]+(\.[\w-]+)*", given, re.ASCII):
        raise ValueError('is not an address, such as "ops@example.org"')
    return given


def _host(given: str) -> str:
    if not re.fullmatch(r"[\w-]{1,63}(\.[\w-]{1,63})*\.?|[\da-f]*:[\da-f]*:[\da-f:]*", given):
        raise ValueError('is not a host name, such as "mail.example.org"')
    return given


Address = Annotated[str, AfterValidator(_address)]
Pause = Annotated[float, Field(gt=0, le=3600)]


class DaemonSection(Section):
    schedule: Annotated[str, AfterValidator(_cron)] = "30 2 * * *"
    settle_seconds: Annotated[float, Field(ge=0, le=600)] = 5
    retry_seconds: Pause = 60


class DeliverySection(Section):
    approval: bool = False
    change_periods: Annotated[int, Field(ge=1, le=1000)] = 3
    change_hours: Amount = 5
    keep_plans: Annotated[int, Field(ge=1, le=100_000)] = 60
    timeout_seconds: Pause = 30


class MailSection(Section):
    host: Annotated[str, AfterValidator(_host)] | None = None
    port: Annotated[int, Field(ge=1, le=65_535)] | None = None
    security: Security = "starttls"
    username: str | None = None
    sender: Address | None = None
    wing: list[Address] = Field(default=[])
    station: list[Address] = Field(default=[])
    squadrons: dict[str, list[Address]] = Field(default={})
    stations: dict[str, list[Address]] = Field(default={})

    @property
    def server(self) -> MailServer | None:
        if not (self.host and self.sender):
            return None
        port = self.port or _PORTS[self.security]
        return MailServer(self.host, port, self.security, self.sender, self.username)

    @property
    def recipients(self) -> dict[Audience, list[str]]:
        own = {Audience("squadron", name): to for name, to in self.squadrons.items()}
        own |= {Audience("station", station=name): to for name, to in self.stations.items()}
        return own | {STATION: self.station, WING: self.wing}

    def contradictions(self) -> Iterator[str]:
        for key in ("host", "sender") if any(self.recipients.values()) else ():
            if getattr(self, key) is None:
                yield f"mail.{key}: is missing, and the addresses need it"
        if self.username and self.security == "none":
            yield 'mail.security: is "none", which would send the password in the clear'


class WebhookSection(Section):
    url: str | None = None

    def contradictions(self) -> Iterator[str]:
        """Check the URL. A validator's message would repeat it, with any token in it."""
        if self.url is not None and not _is_url(self.url):
            yield 'webhook.url: is not a URL such as "https://example.org/plans", with no password'


def _is_url(url: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(url)
        is_plain = bool(re.fullmatch(r"[!-~]+", url)) and "@" not in parts.netloc
        has_place = bool(_host(parts.hostname or "")) and parts.port != 0
        return is_plain and has_place and parts.scheme in ("http", "https")
    return False
