"""How a setting is described, once, for the commented defaults and for any form that edits it."""

from collections.abc import Mapping
from typing import Any, TypeAlias, TypeGuard

from pydantic import BaseModel, Field

from planner.errors import Place, Refusal
from planner.remedies import RemedyPart

# The path to a key, such as ("checks", "100 h", "hours").
Key: TypeAlias = tuple[str | int, ...]
# The new value of each key. None removes a key or a section, and a mapping is a whole section.
Edits: TypeAlias = Mapping[tuple[str, ...], object]


def setting(default: object, about: str, example: object = None, **limits: Any) -> Any:
    """Describe a key of planner.toml. Its type and its range are in its annotation.

    A default of `...` makes the key required. The commented defaults show a key that has no value
    by default, or is in a section with a name of the wing's own, only if it has an `example`.
    The example of a set of such sections is the name of one.
    """
    examples = None if example is None else [example]
    return Field(default=default, description=about, examples=examples, **limits)


def is_section(annotation: object) -> TypeGuard[type[BaseModel]]:
    """Whether a key of this type is a section with keys of its own."""
    return isinstance(annotation, type) and issubclass(annotation, BaseModel)


def bad_setting(key: Key, cause: str, *remedy: RemedyPart) -> Refusal:
    """Make the refusal of one key, whose place lets a form show it beside that field."""
    return Refusal(cause, remedy, Place(setting=key))
