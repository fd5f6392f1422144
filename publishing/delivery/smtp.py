"""Talking to the mail server, as RFC 5321 has it."""

import ipaddress
import re
import smtplib
import socket
import ssl
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress

from publishing.delivery.options import MailServer
from publishing.delivery.wire import SMTP_PASSWORD, Timeout, UndeliveredError, deadline, secret

_READY, _DONE, _FORWARDED, _GO_AHEAD = 220, 250, 251, 354
# Section 4.5.3.2.6 gives a server ten minutes to accept a message, since a client that gives up
# sooner sends it twice. That is this many times the usual timeout.
_ACCEPTANCE_SECONDS, _ACCEPTANCE_TIMEOUTS = 600, 20
_LABEL = r"[a-z\d](?:[a-z\d-]*[a-z\d])?"
_FULL_DOMAIN = re.compile(rf"(?ai)(?:{_LABEL}\.)+(?!\d+$|local$|localdomain$){_LABEL}")


def submit(server: MailServer, to: str, message: bytes, timeout: float) -> None:
    """Hand over one message, whose lines end in CRLF. Raises OSError if it is not accepted."""
    with _session(server, timeout) as (client, limit):
        code, reply = client.mail(server.sender)
        if code != _DONE:
            raise smtplib.SMTPResponseException(code, reply)
        code, reply = client.rcpt(to)
        if code not in (_DONE, _FORWARDED):
            raise UndeliveredError(f"{_name(server)} refused the address: {_reply(code, reply)}")
        # Not `client.data`, which would wait for the last answer no longer than for any other.
        code, reply = client.docmd("DATA")
        if code == _GO_AHEAD:
            assert client.sock
            patience = max(timeout, min(_ACCEPTANCE_SECONDS, _ACCEPTANCE_TIMEOUTS * timeout))
            client.sock.settimeout(patience)
            limit.set(patience)
            client.send(re.sub(rb"(?m)^\.", b"..", message) + b".\r\n")
            limit.set(patience)
            code, reply = client.getreply()
        if code != _DONE:
            raise UndeliveredError(f"{_name(server)} answered {_reply(code, reply)}")


def try_login(server: MailServer, timeout: float) -> None:
    """Connect and log in as for a message, and send none. Raises OSError if that fails."""
    with _session(server, timeout):
        pass


def own_name(host_name: str, address: str) -> str:
    """This machine's name for EHLO: a full domain, or else its address (2.3.5 and 4.1.3)."""
    if _FULL_DOMAIN.fullmatch(host_name):
        return host_name
    literal = ipaddress.ip_address(address.partition("%")[0])
    return f"[IPv6:{literal}]" if literal.version == 6 else f"[{literal}]"


@contextmanager
def _session(server: MailServer, timeout: float) -> Iterator[tuple[smtplib.SMTP, Timeout]]:
    password = secret(SMTP_PASSWORD) if server.username else ""
    try:
        with (
            closing(_client(server, timeout)) as client,
            deadline(timeout, lambda: client.sock) as limit,
        ):
            code, greeting = client.connect(server.host, server.port)
            if code != _READY:
                raise smtplib.SMTPConnectError(code, greeting)
            assert client.sock
            client.local_hostname = own_name(socket.gethostname(), client.sock.getsockname()[0])
            if server.security == "starttls":
                client.starttls(context=ssl.create_default_context())
            client.ehlo_or_helo_if_needed()
            if server.username:
                client.login(server.username, password)
            yield client, limit
            # A message has been accepted by now, so a failure must not have it sent again.
            limit.set(timeout)
            with suppress(OSError):
                client.quit()
    except UndeliveredError:
        raise
    except (smtplib.SMTPAuthenticationError, UnicodeEncodeError):
        advice = f"Check mail.username and {SMTP_PASSWORD}, which must be ASCII."
        raise OSError(f"{_name(server)} refused the login. {advice}") from None
    except smtplib.SMTPResponseException as error:
        reply = _reply(error.smtp_code, error.smtp_error)
        raise OSError(f"{_name(server)} answered {reply}") from None
    except OSError as error:
        raise OSError(f"{_name(server)} cannot be used: {error}") from None


def _client(server: MailServer, timeout: float) -> smtplib.SMTP:
    """An SMTP client that is not yet connected, so that the deadline covers the greeting."""
    # Any name for now, or smtplib looks one up, which takes long on a machine with no name server.
    own = "localhost"
    client = (
        smtplib.SMTP_SSL(local_hostname=own, timeout=timeout, context=ssl.create_default_context())
        if server.security == "tls"
        else smtplib.SMTP(local_hostname=own, timeout=timeout)
    )
    # The name that the certificate must bear, which `connect` does not keep.
    client._host = server.host  # type: ignore[attr-defined]
    return client


def _name(server: MailServer) -> str:
    return f"the mail server {server.host}:{server.port}"


def _reply(code: int, text: bytes | str) -> str:
    return f"{code} {text if isinstance(text, str) else text.decode(errors='replace')}"
