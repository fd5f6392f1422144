"""A real mail server and a real web server on 127.0.0.1, which can be made to fail and recover."""

import asyncio
import json
import logging
import socket
import ssl
import threading
import time
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from email import message_from_bytes, policy
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import trustme
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

# aiosmtpd logs every client that is killed or gives up, which here is the point.
logging.getLogger("mail.log").disabled = True

HOST = "127.0.0.1"
PASSWORD, SECRET = "correct-horse-battery", "staple-of-the-webhook"


def certified(folder, host=HOST):
    """A server's TLS context, and the environment in which a client trusts it and has secrets."""
    authority = trustme.CA()
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    authority.issue_cert(host).configure_cert(context)
    authority.cert_pem.write_to_path(path := str(folder / "authority.pem"))
    secrets = {"PLANNER_SMTP_PASSWORD": PASSWORD, "PLANNER_WEBHOOK_SECRET": SECRET}
    return context, {"SSL_CERT_FILE": path} | secrets


@dataclass
class Received:
    to: str
    key: str
    plan: dict
    # The e-mail, or the request's headers and body.
    raw: object


class LocalMailServer:
    """`mood` is "well", "refusing", "hanging", or "forgetful": it takes the mail, then hangs."""

    def __init__(self, tls, security="starttls"):
        self.received, self.mood, self.unknown = [], "well", set()
        self.security, self._tls = security, tls
        # Seconds between taking a mail and saying so; and each sender's EHLO name and TLS version.
        self.delay, self.clients = 0, []
        with socket.create_server((HOST, 0)) as probe:
            self.port = probe.getsockname()[1]

    def settings(self):
        login = 'username = "planner"' if self.security != "none" else ""
        return f"""
[mail]
host = "{HOST}"
port = {self.port}
security = "{self.security}"
sender = "planner@wing.test"
{login}
"""

    @contextmanager
    def running(self):
        secured = {
            "starttls": {"tls_context": self._tls, "require_starttls": True, "auth_required": True},
            "tls": {"ssl_context": self._tls, "auth_require_tls": False},
            "none": {},
        }[self.security]
        controller = Controller(
            self, HOST, self.port, server_hostname="mail.test", authenticator=_log_in, **secured
        )
        controller.start()
        try:
            yield self
        finally:
            controller.stop()

    async def handle_RCPT(self, server, session, envelope, address, options):  # noqa: N802
        if address in self.unknown:
            return "550 No such user"
        envelope.rcpt_tos.append(address)
        return "250 OK"

    async def handle_DATA(self, server, session, envelope):  # noqa: N802
        if self.mood == "refusing":
            return f"451 Try again later, you with the password {PASSWORD}"
        if self.mood != "hanging":
            mail = message_from_bytes(envelope.content, policy=policy.default)
            plan = json.loads(attachments(mail)["json"])
            self.received += [
                Received(to, mail["Message-ID"], plan, mail) for to in envelope.rcpt_tos
            ]
        if self.mood != "well":
            await asyncio.Event().wait()
        tls = server.transport.get_extra_info("ssl_object")
        self.clients.append((session.host_name, tls and tls.version()))
        await asyncio.sleep(self.delay)
        return "250 OK"


@contextmanager
def endless_greeting(port):
    """A mail server that never stays silent for long enough to trip a timeout."""

    def greet():
        with suppress(OSError), listener.accept()[0] as client:
            while True:
                client.sendall(b"220-Wait\r\n")
                time.sleep(0.02)

    with socket.create_server((HOST, port)) as listener:
        threading.Thread(target=greet, daemon=True).start()
        yield


def attachments(mail):
    parts = mail.iter_attachments()
    return {part.get_filename().split(".")[-1]: part.get_payload(decode=True) for part in parts}


def _log_in(server, session, envelope, mechanism, given):
    return AuthResult(success=given.password == PASSWORD.encode(), handled=False)


class WebServer(ThreadingHTTPServer):
    """`mood` is as the mail server's, or "redirecting", or "dribbling" its answer for ever."""

    def __init__(self, tls=None):
        super().__init__((HOST, 0), _Hook)
        self.received, self.mood, self.requests = [], "well", 0
        self.closing, self.retry_after = threading.Event(), None
        if tls:
            self.socket = tls.wrap_socket(
                self.socket, server_side=True, do_handshake_on_connect=False
            )
        self.url = f"{'https' if tls else 'http'}://{HOST}:{self.server_port}/plans?token={SECRET}"

    def settings(self):
        return f'[webhook]\nurl = "{self.url}"\n'

    @contextmanager
    def running(self):
        threading.Thread(target=self.serve_forever, args=(0.01,), daemon=True).start()
        with ExitStack() as stack:
            for last_first in (self.server_close, self.shutdown, self.closing.set):
                stack.callback(last_first)
            yield self


class _Hook(BaseHTTPRequestHandler):
    def handle(self):
        # A client that gives up, or is killed, is no fault of the server's.
        with suppress(OSError, ValueError):
            super().handle()

    def do_POST(self):
        server, mood = self.server, self.server.mood
        body = self.rfile.read(int(self.headers["Content-Length"] or 0))
        server.requests += 1
        if mood in ("well", "forgetful"):
            plan, key = json.loads(body), self.headers["Idempotency-Key"]
            to = plan["squadron"] or plan["audience"]
            server.received.append(Received(to, key, plan, (self.headers, body)))
        if mood == "dribbling":
            self.wfile.write(b"HTTP/1.1 2")
            while not server.closing.wait(0.05):
                self.wfile.write(b"0")
        elif mood in ("hanging", "forgetful"):
            server.closing.wait()
        else:
            self.send_response({"well": 204, "refusing": 503, "redirecting": 307}[mood])
            self.send_header("Location", "/elsewhere")
            if server.retry_after:
                self.send_header("Retry-After", server.retry_after)
            self.end_headers()

    def log_message(self, *_):
        pass
