"""A bulletin as a signed POST. It goes to the URL in the settings, and follows no redirect."""

import hmac
import json
import os
from contextlib import closing
from http.client import HTTPConnection, HTTPException, HTTPSConnection
from urllib.parse import urlsplit

from storage.delivery.wire import WEBHOOK_SECRET, UndeliveredError, deadline, secret
from storage.outbox.bulletin import Bulletin


def post_plan(url: str, bulletin: Bulletin, key: str, timeout: float) -> None:
    # The key is in the body too, so that the signature covers it.
    body = json.dumps({"idempotency_key": key} | bulletin.to_json()).encode()
    signature = hmac.new(os.fsencode(secret(WEBHOOK_SECRET)), body, "sha256").hexdigest()
    headers = {
        "Content-Type": "application/json",
        "Idempotency-Key": key,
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
                status = response.status
    except OSError as error:
        raise OSError(f"the webhook at {parts.netloc} cannot be reached: {error}") from None
    except HTTPException:
        raise OSError(f"the webhook at {parts.netloc} did not answer in HTTP.") from None
    if not 200 <= status < 300:
        raise UndeliveredError(f"the webhook at {parts.netloc} answered with status {status}.")
