"""What to tell a person on their next page, about the form that they have just sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

from planner.errors import NOWHERE, Refusal, as_data
from planner.remedies import Option
from service.access import Person
from service.effect import Effect
from webui.controls import field_of


@dataclass(frozen=True, slots=True)
class Reversal:
    """The form that takes back what a notice tells of."""

    path: str
    fields: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Notice:
    done: Sequence[str] = ()
    warnings: Sequence[str | Refusal] = ()
    problems: Sequence[str | Refusal] = ()
    effect: Effect | None = None
    # An import that the notice offers to undo.
    import_id: int | None = None
    # A refused form, by its path, and what was typed in it, so that nothing need be typed again.
    form: str = ""
    typed: Mapping[str, str] = field(default_factory=dict)
    # How to undo what is no import.
    undo: Reversal | None = None

    def typed_in(self, form: str) -> Mapping[str, str] | None:
        """Return what was typed in a form, by its address, if it is the one that came back."""
        return self.typed if form.partition("?")[0] == self.form else None

    def problems_at(self, form: str, name: str, label: str) -> list[Refusal]:
        """Return the problems of one field of a form: those at it, or whose remedy names it."""

        def is_its(refusal: Refusal) -> bool:
            named = {field_of(step) for step in refusal.steps if isinstance(step, Option)}
            return refusal.place.field in (name, label) or name in named

        own = filter(is_its, map(as_data, self.problems)) if self.typed_in(form) else ()
        return [replace(each, place=NOWHERE) for each in own]


class Notices:
    def __init__(self) -> None:
        # Not by id, which the first officer only gets as the wing starts.
        self._waiting: dict[tuple[str, str, str | None], Notice] = {}

    def leave(self, person: Person, notice: Notice) -> None:
        self._waiting[person.name, person.role, person.squadron] = notice

    def take(self, person: Person) -> Notice:
        return self._waiting.pop((person.name, person.role, person.squadron), Notice())
