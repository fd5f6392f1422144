"""A bulletin as a signed POST. It goes to the URL in the settings, and follows no redirect."""

import hmac
import json
import os
from contextlib import closing, suppress
from datetime import UTC, datetime, timedelta
from email.message import Message
from email.utils import parsedate_to_datetime
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from importlib.metadata import version
from urllib.parse import urlsplit

from publishing.delivery.options import LONGEST_DEFERRAL
from publishing.delivery.wire import (
    WEBHOOK_SECRET,
    DeferredError,
    UndeliveredError,
    deadline,
    secret,
)
from publishing.outbox.bulletin import Bulletin


def post_plan(url: str, bulletin: Bulletin, key: str, timeout: float) -> None:
    # The key is in the body too, so that the signature covers it.
    body = json.dumps({"idempotency_key": key} | bulletin.to_json()).encode()
    signature = hmac.new(os.fsencode(secret(WEBHOOK_SECRET)), body, "sha256").hexdigest()
    headers = {
        "Content-Type": "application/json",
        "Idempotency-Key": key,
        "User-Agent": f"fmp-planner/{version('fmp-planner')}",
        "X-Planner-Signature": f"sha256={signature}",
    }
    parts = urlsplit(url)
    target = (parts.path or "/") + (f"?{parts.query}" if parts.query else "")
    client = (HTTPSConnection if parts.scheme == "https" else HTTPConnection)(
        parts.netloc, timeout=timeout
    )
    try:
        with closing(client), deadline(timeout, lambda: client.sock):
            client.request("POST", target, body, headers)
            with client.getresponse() as response:
                status, answer = response.status, response.headers
    except OSError as error:
        raise OSError(f"the webhook at {parts.netloc} cannot be reached: {error}") from None
    except HTTPException:
        raise OSError(f"the webhook at {parts.netloc} did not answer in HTTP.") from None
    if 200 <= status < 300:
        return
    refusal = f"the webhook at {parts.netloc} answered with status {status}"
    if pause := _retry_after(answer):
        asked = f"asked for a pause of {pause.total_seconds():,.0f} s"
        raise DeferredError(f"{refusal}, and {asked}.", pause)
    raise UndeliveredError(f"{refusal}.")


def _retry_after(headers: Message) -> timedelta | None:
    """RFC 9110, section 10.2.3: seconds, or a date. None if there is no such pause."""
    given, seconds = str(headers.get("Retry-After", "")).strip(), 0.0
    if given.isascii() and given.isdecimal():
        seconds = float(given)
    elif until := _http_date(given):
        # By the server's own clock where it gives it, since ours may differ.
        now = _http_date(str(headers.get("Date", ""))) or datetime.now(UTC)
        seconds = (until - now).total_seconds()
    if seconds <= 0:
        return None
    return timedelta(seconds=min(seconds, LONGEST_DEFERRAL.total_seconds()))


def _http_date(given: str) -> datetime | None:
    with suppress(ValueError, OverflowError):
        moment = parsedate_to_datetime(given)
        return moment if moment.tzinfo else moment.replace(tzinfo=UTC)
    return None
