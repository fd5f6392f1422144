"""A bulletin by e-mail, with its files attached."""

import smtplib
import socket
import ssl
from contextlib import closing, suppress
from email.message import EmailMessage
from email.policy import SMTP

from storage.delivery.options import MailServer
from storage.delivery.wire import SMTP_PASSWORD, UndeliveredError, deadline, secret
from storage.outbox.bulletin import Bulletin
from storage.outbox.formats import MEDIA_TYPES, dated_name, documents

_READY = 220


def send_mail(server: MailServer, to: str, bulletin: Bulletin, key: str, timeout: float) -> None:
    message = _message(server.sender, to, bulletin, key)
    password = secret(SMTP_PASSWORD) if server.username else ""
    name = f"the mail server {server.host}:{server.port}"
    try:
        with closing(_client(server, timeout)) as client, deadline(timeout, lambda: client.sock):
            code, greeting = client.connect(server.host, server.port)
            if code != _READY:
                raise smtplib.SMTPConnectError(code, greeting)
            if server.security == "starttls":
                client.starttls(context=ssl.create_default_context())
            if server.username:
                client.login(server.username, password)
            client.send_message(message, server.sender, [to])
            # It has been accepted, so a failure now must not have it sent again.
            with suppress(OSError):
                client.quit()
    except (smtplib.SMTPAuthenticationError, UnicodeEncodeError):
        advice = f"Check mail.username and {SMTP_PASSWORD}, which must be ASCII."
        raise OSError(f"{name} refused the login. {advice}") from None
    except smtplib.SMTPRecipientsRefused as error:
        raise UndeliveredError(
            f"{name} refused the address: {_reply(*error.recipients[to])}"
        ) from None
    except smtplib.SMTPResponseException as error:
        failure = UndeliveredError if isinstance(error, smtplib.SMTPDataError) else OSError
        raise failure(f"{name} answered {_reply(error.smtp_code, error.smtp_error)}") from None
    except OSError as error:
        raise OSError(f"{name} cannot be used: {error}") from None


def _client(server: MailServer, timeout: float) -> smtplib.SMTP:
    """Not yet connected, so that the deadline covers a greeting that never ends."""
    # Named here, or smtplib looks it up, which takes long on a machine with no name server.
    own = socket.gethostname()
    client = (
        smtplib.SMTP_SSL(local_hostname=own, timeout=timeout, context=ssl.create_default_context())
        if server.security == "tls"
        else smtplib.SMTP(local_hostname=own, timeout=timeout)
    )
    # The name that the certificate must bear, which `connect` does not keep.
    client._host = server.host  # type: ignore[attr-defined]
    return client


def _message(sender: str, to: str, bulletin: Bulletin, key: str) -> EmailMessage:
    stamp = min(bulletin.stamps.values(), default=None)
    # The library would decode a name that looks like an encoded word, line breaks and all.
    title = bulletin.title.replace("=?", "= ?")
    message = EmailMessage(SMTP.clone(cte_type="7bit"))
    message["From"], message["To"] = sender, to
    message["Subject"] = f"{title} ({stamp})" if stamp else title
    message["Date"] = bulletin.version.made_at
    message["Message-ID"] = f"<{key}@{sender.rpartition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(bulletin.to_text())
    for ending, content in documents(bulletin).items():
        kind, subtype = MEDIA_TYPES[ending].split("/")
        message.add_attachment(
            content,
            maintype=kind,
            subtype=subtype,
            filename=f"{dated_name(bulletin)}.{ending}",
            params={"charset": "utf-8"} if kind == "text" else None,
        )
    return message


def _reply(code: int, text: bytes | str) -> str:
    return f"{code} {text if isinstance(text, str) else text.decode(errors='replace')}"
