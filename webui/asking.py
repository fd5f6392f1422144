"""A form can show its effect before it counts, and can count once however often it is sent."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Annotated

from fastapi import Depends, Request, Response

from planner.errors import Refusal
from service.effect import Effect
from service.orders import Recording
from service.plain_receipt import PlainReceipt
from webui.answers import own_path, page, redirect_with
from webui.notices import Notice, Reversal

_CONFIRMED = "confirmed"
_FORMS_REMEMBERED = 500

# The notice of each form that has lately counted, by its fields. One of those is a random token.
_counted: dict[tuple[tuple[str, str], ...], Notice] = {}
_counting = threading.Lock()


@dataclass(frozen=True, slots=True)
class SentForm:
    """A form as it was sent."""

    request: Request
    fields: Sequence[tuple[str, str]]

    @property
    def is_confirmed(self) -> bool:
        return any(name == _CONFIRMED for name, _ in self.fields)

    def with_query(self) -> "SentForm":
        """Add the fields of the address, where the button of a remedy has its own."""
        asked = self.request.query_params.items()
        return replace(self, fields=[*(dict(asked) | dict(self.fields)).items()])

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
        typed, state = dict(self.fields), self.request.state
        answer = page(
            self.request,
            "confirm.html",
            question=question,
            button=button,
            lines=lines,
            warnings=warnings,
            effect=effect,
            fields=[*self.fields, (_CONFIRMED, "true")],
            back=own_path(typed.get("back", "")),
        )
        # Whoever goes back to mend a figure finds the form as they left it.
        kept = Notice(form=self.request.url.path, typed=typed)
        state.site.notices.leave(state.caller.person, kept)
        return answer

    def record(
        self,
        change: Callable[[bool], Recording],
        then: str,
        question: str,
        *,
        always_asks: bool = False,
        undo_at: str | None = None,
        is_final: bool = False,
        cautions: Callable[[Effect], Iterable[str]] = lambda _: (),
    ) -> Response:
        """Make a change to the ledger once, and go to the page `then` with a notice that has Undo.

        `change` is told whether to keep what it does. It is rehearsed first, and the `question` is
        asked if it looks like a slip, has `cautions` or `always_asks`. Undo is the officer's page
        for it, or else the form `undo_at`, and what `is_final` has none.
        """
        key = tuple(field for field in self.fields if field[0] != _CONFIRMED)
        with _counting:
            if notice := _counted.get(key):
                twice = [*notice.done, "The form came twice, and was counted once."]
                return redirect_with(self.request, then, replace(notice, done=twice))
            if not self.is_confirmed:
                trial = change(False)
                warnings = [*trial.effect.signs_of_a_slip, *cautions(trial.effect)]
                if warnings or always_asks:
                    lines, effect = [_plain(trial).proposed], trial.effect
                    return self.ask_first(question, "Yes", lines, warnings=warnings, effect=effect)
            done = change(True)
            undo = Reversal(undo_at, {"number": done.import_id}) if undo_at else None
            told = [_plain(done).done]
            notice = Notice(told, done.effect.warnings, (), done.effect, done.import_id, undo=undo)
            if is_final:
                notice = replace(notice, import_id=None)
            if "once" in dict(key):
                _counted[key] = replace(notice, effect=None)
            if len(_counted) > _FORMS_REMEMBERED:
                del _counted[next(iter(_counted))]
        return redirect_with(self.request, then, notice)


def _plain(recording: Recording) -> PlainReceipt:
    return recording.plain or PlainReceipt(recording.summary)


async def _sent(request: Request) -> SentForm:
    form = await request.form()
    return SentForm(request, [(n, v) for n, v in form.multi_items() if isinstance(v, str)])


Sent = Annotated[SentForm, Depends(_sent)]
