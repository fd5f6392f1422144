"""A form whose effect is shown first, and which counts only once that is confirmed."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Request, Response

from planner.errors import Refusal
from service.effect import Effect
from webui.answers import own_path, page

_CONFIRMED = "confirmed"


@dataclass(frozen=True, slots=True)
class SentForm:
    """A form as it was sent."""

    request: Request
    fields: Sequence[tuple[str, str]]

    @property
    def is_confirmed(self) -> bool:
        return any(name == _CONFIRMED for name, _ in self.fields)

    def ask_first(
        self,
        question: str,
        button: str,
        lines: Sequence[str | Refusal] = (),
        *,
        warnings: Sequence[str | Refusal] = (),
        effect: Effect | None = None,
    ) -> Response:
        """Show what the form would do, with a button that sends it again as confirmed."""
        return page(
            self.request,
            "confirm.html",
            question=question,
            button=button,
            lines=lines,
            warnings=warnings,
            effect=effect,
            fields=[*self.fields, (_CONFIRMED, "true")],
            back=own_path(dict(self.fields).get("back", "")),
        )


async def _sent(request: Request) -> SentForm:
    form = await request.form()
    return SentForm(request, [(n, v) for n, v in form.multi_items() if isinstance(v, str)])


Sent = Annotated[SentForm, Depends(_sent)]
