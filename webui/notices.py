"""What to tell a person on their next page, about the form that they have just sent."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner.errors import Refusal
from service.access import Person
from service.effect import Effect


@dataclass(frozen=True, slots=True)
class Notice:
    done: Sequence[str] = ()
    warnings: Sequence[str] = ()
    problems: Sequence[str | Refusal] = ()
    effect: Effect | None = None
    # An import that the notice offers to undo.
    import_id: int | None = None
    # A refused form, by its path, and what was typed in it, so that nothing need be typed again.
    form: str = ""
    typed: Mapping[str, str] = field(default_factory=dict)


class Notices:
    def __init__(self) -> None:
        # Not by id, which the first officer only gets as the wing starts.
        self._waiting: dict[tuple[str, str, str | None], Notice] = {}

    def leave(self, person: Person, notice: Notice) -> None:
        self._waiting[person.name, person.role, person.squadron] = notice

    def take(self, person: Person) -> Notice:
        return self._waiting.pop((person.name, person.role, person.squadron), Notice())
