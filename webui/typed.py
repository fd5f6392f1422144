"""What was typed in a form whose fields are not known beforehand, and what its page had shown."""

import hashlib
from collections.abc import Mapping, Sequence
from typing import Annotated, TypeAlias

from fastapi import Depends, Request

# By the name of each field, the texts in it. An empty field has none.
Texts: TypeAlias = Mapping[str, Sequence[str]]

_MARK = 10


class TypedForm:
    """A form as it was sent.

    Its field "was" holds a mark of each field as the page showed it. That tells what this person
    changed from what somebody else has changed since.
    """

    def __init__(self, texts: Texts) -> None:
        self.texts = texts
        was = self.one("was")
        self._shown = {was[at : at + _MARK] for at in range(0, len(was), _MARK)}

    def one(self, name: str) -> str:
        return next(iter(self.texts.get(name, ())), "")

    def own_changes(self, present: Texts) -> dict[str, Sequence[str]]:
        """Return what was typed in those of the `present` fields that this person changed."""
        typed = {name: list(self.texts.get(name, ())) for name in present}
        return {
            name: texts
            for name, texts in typed.items()
            if texts != list(present[name]) and not self.had_shown(name, texts)
        }

    def clashes(self, present: Texts) -> list[str]:
        """Name the fields that this person changed, and that somebody else has changed since."""
        return [
            name for name in self.own_changes(present) if not self.had_shown(name, present[name])
        ]

    def had_shown(self, name: str, texts: Sequence[str]) -> bool:
        return _mark(name, texts) in self._shown


def marks_of(shown: Texts) -> str:
    """Return the field "was" for a page that shows these texts."""
    return "".join(_mark(name, texts) for name, texts in shown.items())


def clash_words(present: Sequence[str]) -> str:
    """Say, by a field, what somebody else has put in it."""
    now = f"changed this to {', '.join(present)}" if present else "emptied this"
    return f"Somebody has {now} meanwhile. If yours is right, send it again."


def _mark(name: str, texts: Sequence[str]) -> str:
    return hashlib.sha256(repr((name, *texts)).encode()).hexdigest()[:_MARK]


async def _typed(request: Request) -> TypedForm:
    texts: dict[str, list[str]] = {}
    for name, value in (await request.form()).multi_items():
        if isinstance(value, str):
            text = value.replace("\r\n", "\n").strip()
            texts.setdefault(name, []).extend([text] if text else [])
    return TypedForm(texts)


Typed = Annotated[TypedForm, Depends(_typed)]
