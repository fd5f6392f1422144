"""The sections of planner.toml that say when the daemon runs and where plans go."""

import re
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated
from urllib.parse import urlsplit

from pydantic import AfterValidator, Field

from planner.errors import Refusal
from planner.model.instance_schema import Amount, Section
from publishing.delivery.options import MailServer, Security
from service.night.cron import parse_cron
from service.settings.described import bad_setting, setting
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


class DaemonSettings(Section):
    schedule: Annotated[str, AfterValidator(_cron)] = setting(
        "30 2 * * *", "A five-field cron line, in the wing's time zone."
    )
    in_serve: bool = setting(
        False,
        "With true, the browser's server makes the nightly plan too, so that no "
        "daemon is needed. It is safe beside one.",
    )
    settle_seconds: Annotated[float, Field(ge=0, le=600)] = setting(
        5, "A file in the inbox is read once it has not changed for this long."
    )
    retry_seconds: Pause = setting(
        60,
        "The pause before a failed run or delivery is tried again. It doubles each time, up to an "
        "hour.",
    )


class DeliverySettings(Section):
    approval: bool = setting(
        False, "With true, no plan goes anywhere, the outbox included, until it is approved."
    )
    change_periods: Annotated[int, Field(ge=1, le=1000)] = setting(
        3,
        "Mail and the webhook get a plan at the start of each period, and when an induction or a "
        "release moves within this many periods.",
    )
    change_hours: Amount = setting(
        5, "Mail and the webhook also get a plan whose hours change by at least this much."
    )
    keep_plans: Annotated[int, Field(ge=1, le=100_000)] = setting(
        60, "How many dated plans each folder of the outbox keeps beside its latest."
    )
    timeout_seconds: Pause = setting(
        30,
        "How long to wait for a server's answer. A mail server has 20 times this, up to ten "
        "minutes, to accept a message.",
    )


class MailSettings(Section):
    host: Annotated[str, AfterValidator(_host)] | None = setting(
        None, "The mail server.", example="mail.example.org"
    )
    port: Annotated[int, Field(ge=1, le=65_535)] | None = setting(
        None, "The server's port, if it is not the usual one for its security.", example=587
    )
    security: Security = setting("starttls", '"starttls" (port 587), "tls" (465) or "none" (25).')
    username: str | None = setting(
        None, "The name to sign in with, if the server asks for one.", example="planner"
    )
    sender: Address | None = setting(
        None, "The address that plans come from.", example="planner@example.org"
    )
    wing: list[Address] = setting([], "Who gets the whole plan.")
    station: list[Address] = setting([], "Who gets the work plan of the wing's own station.")
    squadrons: dict[str, list[Address]] = setting(
        {}, "Who gets each squadron's plan.", example={"2 Squadron": ["ops@example.org"]}
    )
    stations: dict[str, list[Address]] = setting(
        {},
        "Who gets the work plan of each other station.",
        example={"Depot": ["depot@example.org"]},
    )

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

    def contradictions(self) -> Iterator[Refusal]:
        for key in ("host", "sender") if any(self.recipients.values()) else ():
            if getattr(self, key) is None:
                yield bad_setting(("mail", key), "is missing, and the addresses need it")
        if self.username and self.security == "none":
            cause = 'is "none", which would send the password in the clear'
            yield bad_setting(("mail", "security"), cause)


class WebhookSettings(Section):
    url: str | None = setting(
        None, "Where each plan is posted.", example="https://example.org/plans"
    )

    def contradictions(self) -> Iterator[Refusal]:
        """Check the URL. A validator's message would repeat it, with any token in it."""
        if self.url is not None and not _is_url(self.url):
            cause = 'is not a URL such as "https://example.org/plans", with no password'
            yield bad_setting(("webhook", "url"), cause)


def _is_url(url: str) -> bool:
    with suppress(ValueError):
        parts = urlsplit(url)
        is_plain = bool(re.fullmatch(r"[!-~]+", url)) and "@" not in parts.netloc
        has_place = bool(_host(parts.hostname or "")) and parts.port != 0
        return is_plain and has_place and parts.scheme in ("http", "https")
    return False
