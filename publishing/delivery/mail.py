"""A bulletin by e-mail, with its files attached."""

from email.message import EmailMessage
from email.policy import SMTP

from publishing.delivery.options import MailServer
from publishing.delivery.smtp import submit
from publishing.outbox.bulletin import Bulletin
from publishing.outbox.formats import MEDIA_TYPES, dated_name, documents


def send_mail(server: MailServer, to: str, bulletin: Bulletin, key: str, timeout: float) -> None:
    submit(server, to, _message(server.sender, to, bulletin, key).as_bytes(), timeout)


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
