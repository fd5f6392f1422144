"""The people who may use the browser are kept here, with the hashes of their secrets."""

from collections.abc import Mapping
from dataclasses import dataclass, fields
from datetime import datetime
from typing import Literal, TypeAlias

from sqlmodel import Session, col, select

from storage.database.imports import Signature
from storage.database.schema import AccessRow

Role: TypeAlias = Literal["officer", "squadron", "viewer"]
# A person has one secret of each kind, and none stands in for another.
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

    def people(self, *, revoked_too: bool = False) -> list[Person]:
        """List the people with access, in the order in which they were added."""
        rows = self._session.exec(select(AccessRow).order_by(col(AccessRow.id)))
        return [_person(row) for row in rows if revoked_too or row.revoked_at is None]

    def holder(self, kind: SecretKind, digest: str) -> Person | None:
        """Return the person whose secret has this hash, unless their access was revoked."""
        matches = getattr(AccessRow, f"{kind}_hash") == digest
        query = select(AccessRow).where(matches, col(AccessRow.revoked_at).is_(None))
        row = self._session.exec(query).first()
        return _person(row) if row else None


def _person(row: AccessRow) -> Person:
    return Person(**{field.name: getattr(row, field.name) for field in fields(Person)})
