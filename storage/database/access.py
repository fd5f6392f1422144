"""The people who may use the browser are kept here, with the hashes of their secrets."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Literal, TypeAlias

from sqlmodel import Session, col, select, update

from storage.database.imports import Signature
from storage.database.schema import AccessRow, SignInRow

Role: TypeAlias = Literal["officer", "squadron", "viewer"]
# A person has one token, and each of their browsers a cookie and a calendar's key. No secret stands
# in for one of another kind.
SecretKind: TypeAlias = Literal["token", "cookie", "calendar"]


@dataclass(frozen=True, slots=True)
class Person:
    id: int
    name: str
    role: Role
    # For the role "squadron".
    squadron: str | None
    added_by: str
    added_at: datetime
    revoked_by: str | None = None
    revoked_at: datetime | None = None


class Access:
    def __init__(self, session: Session) -> None:
        self._session = session

    def add(
        self,
        name: str,
        role: Role,
        squadron: str | None,
        hashes: Mapping[SecretKind, str],
        signature: Signature,
    ) -> Person:
        row = AccessRow(
            name=name,
            role=role,
            squadron=squadron,
            token_hash=hashes["token"],
            cookie_hash=hashes["cookie"],
            calendar_hash=hashes["calendar"],
            added_by=signature.who,
            added_at=signature.at,
        )
        self._session.add(row)
        self._session.flush()
        return _person(row)

    def revoke(self, person: Person, signature: Signature) -> None:
        row = self._session.get_one(AccessRow, person.id)
        row.revoked_by, row.revoked_at = signature.who, signature.at

    def reinstate(self, person: Person) -> None:
        """Take a revocation back, so that the person's secrets work again."""
        row = self._session.get_one(AccessRow, person.id)
        row.revoked_by = row.revoked_at = None

    def sign_in(self, person: Person, hashes: Mapping[SecretKind, str]) -> None:
        """Keep the hashes of one browser's cookie and calendar."""
        cookie, calendar = hashes["cookie"], hashes["calendar"]
        self._session.add(
            SignInRow(access_id=person.id, cookie_hash=cookie, calendar_hash=calendar)
        )

    def sign_out(self, digest: str) -> None:
        """End the cookie with this hash. A calendar that was subscribed to with it goes on."""
        # Earlier versions gave all of a person's browsers the one cookie of their own row.
        for table in AccessRow, SignInRow:
            ended = update(table).where(col(table.cookie_hash) == digest).values(cookie_hash="")
            self._session.connection().execute(ended)

    def people(self, *, revoked_too: bool = False) -> list[Person]:
        """List the people with access, in the order in which they were added."""
        rows = self._session.exec(select(AccessRow).order_by(col(AccessRow.id)))
        return [_person(row) for row in rows if revoked_too or row.revoked_at is None]

    def holder(self, kind: SecretKind, digest: str) -> Person | None:
        """Return the person whose secret has this hash, unless their access was revoked."""
        matches = getattr(AccessRow, f"{kind}_hash") == digest
        if kind != "token":
            browsers = select(SignInRow.access_id).where(
                getattr(SignInRow, f"{kind}_hash") == digest
            )
            matches |= col(AccessRow.id).in_(browsers)
        query = select(AccessRow).where(matches, col(AccessRow.revoked_at).is_(None))
        row = self._session.exec(query).first()
        return _person(row) if row else None


def _person(row: AccessRow) -> Person:
    return Person(**{field.name: getattr(row, field.name) for field in fields(Person)})
