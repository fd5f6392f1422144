"""Giving and revoking access to the browser, and telling whose a secret is.

A person gets one random token, and each browser that signs in with it a random cookie. A calendar's
key is derived from the cookie, and does not reveal it. The database keeps only a hash of each.
"""

import hashlib
import hmac
import secrets
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass
from datetime import timedelta
from pathlib import Path

from planner.errors import InputError
from planner.model.plan import Json
from planner.remedies import Option
from planner.words import one_of
from service.wing import Wing
from storage.atomic import write_whole
from storage.database.access import Person as Person
from storage.database.access import Role as Role
from storage.database.access import SecretKind as SecretKind

DEFAULT_PORT = 8400
FIRST_OFFICER = "officer"
LONGEST_NAME = 80
# Long enough to mend a slip, and too short to bring back a link that was revoked for a reason.
UNDO_WITHIN = timedelta(minutes=15)
# In the home: where the wing was last served, so that a new link leads there.
_ADDRESS_FILE = ".served-at"


@dataclass(frozen=True, slots=True)
class Grant:
    """This is new access. Its token is stored nowhere."""

    person: Person
    token: str
    link: str

    def to_json(self) -> Json:
        return person_json(self.person) | {"token": self.token, "link": self.link}


def new_token() -> str:
    return secrets.token_urlsafe(32)


def derive(secret: str, purpose: str) -> str:
    """A further secret, from which `secret` cannot be worked out."""
    return hmac.new(secret.encode(errors="replace"), purpose.encode(), "sha256").hexdigest()


def hashes_of(token: str) -> dict[SecretKind, str]:
    """Hash a token, and the secrets of the browser that an earlier version derived from it."""
    return {"token": digest(token), **_browser_hashes(derive(token, "cookie"))}


def _browser_hashes(cookie: str) -> dict[SecretKind, str]:
    return {"cookie": digest(cookie), "calendar": digest(derive(cookie, "calendar"))}


def digest(secret: str) -> str:
    # A secret has 256 random bits, so its hash need be neither salted nor slow.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def holder_of(wing: Wing, kind: SecretKind, secret: str) -> Person | None:
    with wing.store.reading() as records:
        return records.access.holder(kind, digest(secret))


def sign_in(wing: Wing, person: Person) -> str:
    """Make a cookie for one browser of a person."""
    cookie = new_token()
    with wing.store.writing() as records:
        records.access.sign_in(person, _browser_hashes(cookie))
    return cookie


def sign_out(wing: Wing, cookie: str) -> None:
    """End a cookie, and so every copy of it."""
    with wing.store.writing() as records:
        records.access.sign_out(digest(cookie))


def grant(wing: Wing, name: str, role: Role, squadron: str | None = None) -> Grant:
    """Raises InputError for a name that is taken, or a squadron that does not fit the role."""
    name = " ".join(name.split())
    if not (0 < len(name) <= LONGEST_NAME and name.isprintable()):
        raise InputError(f"A name must have 1 to {LONGEST_NAME} printable characters.")
    if role == "squadron" and squadron is None:
        raise InputError.because(
            "The role squadron needs its squadron.", "Name it with ", Option("squadron"), "."
        )
    if role != "squadron" and squadron is not None:
        raise InputError(f"The role {role} is for the whole wing, so leave out the squadron.")
    token = new_token()
    with wing.store.writing() as records:
        _refuse_if_taken(name, records.access.people(), "Revoke it first, for a new link.")
        if squadron is not None:
            squadron = one_of(records.ledger.roster().squadrons, squadron, "squadron")
        person = records.access.add(name, role, squadron, hashes_of(token), wing.signature())
    return Grant(person, token, link_to(_address_of(wing.home), token))


def grant_first(wing: Wing, token: str, cookies: Iterable[str] = ()) -> bool:
    """Make a token the first officer's, with the cookies that it has been traded for so far.

    Returns False, and does nothing, if somebody has access.
    """
    with wing.store.writing() as records:
        if records.access.people():
            return False
        first = records.access.add(
            FIRST_OFFICER, "officer", None, hashes_of(token), wing.signature()
        )
        for cookie in cookies:
            records.access.sign_in(first, _browser_hashes(cookie))
        return True


def revoke(wing: Wing, name: str) -> Person:
    with wing.store.writing() as records:
        person = named(records.access.people(), name)
        records.access.revoke(person, wing.signature())
    return person


def undo_revoking(wing: Wing, person_id: int) -> Person:
    """Give back access that was revoked a moment ago. Raises InputError if it is too late."""
    with wing.store.writing() as records:
        person = {each.id: each for each in records.access.people(revoked_too=True)}.get(person_id)
        if not (person and person.revoked_at and wing.now() - person.revoked_at <= UNDO_WITHIN):
            raise InputError("That can no longer be undone. Make a new link.")
        _refuse_if_taken(person.name, records.access.people(), "The old link stays revoked.")
        records.access.reinstate(person)
    return person


def named(among: Iterable[Person], name: str) -> Person:
    """Find a person by name. Raises InputError, with the nearest name, if there is none."""
    by_name = {each.name: each for each in among}
    return by_name[one_of(by_name, name, "access in the name of")]


def _refuse_if_taken(name: str, among: Iterable[Person], advice: str) -> None:
    if any(each.name.casefold() == name.casefold() for each in among):
        raise InputError.because(f'"{name}" has access already.', advice)


def people(wing: Wing, *, revoked_too: bool = False) -> list[Person]:
    with wing.store.reading() as records:
        return records.access.people(revoked_too=revoked_too)


def person_json(person: Person) -> Json:
    return {key: value for key, value in asdict(person).items() if key != "id"}


def link_to(address: str, token: str) -> str:
    return f"{address}/sign-in?token={token}"


def remember_address(home: Path, address: str) -> None:
    # Without it a link names the default port, which is no reason not to serve.
    with suppress(OSError):
        write_whole(home / _ADDRESS_FILE, address.encode())


def _address_of(home: Path) -> str:
    with suppress(OSError, ValueError):
        return (home / _ADDRESS_FILE).read_text("utf-8").strip()
    return f"http://127.0.0.1:{DEFAULT_PORT}"
