"""The text of a planner.toml that explains itself, made from the description of each setting.

`python -m service.settings.commented > config/planner.toml` writes the commented defaults.
"""

import sys
import textwrap
from collections.abc import Iterator
from typing import get_args, get_origin

from pydantic import BaseModel
from pydantic.fields import FieldInfo

from service.settings.described import is_section
from service.settings.toml_file import toml_key, toml_value
from service.settings.wing import Settings

_HEADING = """\
# The settings of one wing. Every key is optional, and the values here are the defaults.
# Hours are in whole tenths."""
_WIDTH = 100


def commented_settings() -> str:
    """Write every setting with its default."""
    return "\n".join([_HEADING, *_section_lines(Settings, "", is_example=False), ""])


def _section_lines(section: type[BaseModel], path: str, *, is_example: bool) -> Iterator[str]:
    """Yield a section's keys, then the sections in it."""
    inner: list[str] = []
    for key, field in section.model_fields.items():
        place = f"{path}.{key}".removeprefix(".")
        if is_section(field.annotation) or get_origin(field.annotation) is dict:
            inner += _inner_section_lines(field, place, is_example=is_example)
        elif not is_example and field.default is not None:
            yield from _comment(field)
            yield f"{key} = {toml_value(field.default)}"
        elif field.examples:
            yield from _comment(field)
            yield f"# {key} = {toml_value(field.examples[0])}"
    yield from inner


def _inner_section_lines(field: FieldInfo, path: str, *, is_example: bool) -> Iterator[str]:
    """Yield a section, an example of a set of named sections, or a section of free keys."""
    if is_section(section := field.annotation):
        yield from ("", *_comment(field), f"# [{path}]" if is_example else f"[{path}]")
    elif not field.examples:
        return
    elif is_section(section := get_args(field.annotation)[1]):
        path, is_example = f"{path}.{toml_key(field.examples[0])}", True
        yield from ("", *_comment(field), f"# [{path}]")
    else:
        yield from ("", *_comment(field), f"[{path}]")
        yield from (f"# {toml_key(k)} = {toml_value(v)}" for k, v in field.examples[0].items())
        return
    yield from _section_lines(section, path, is_example=is_example)


def _comment(field: FieldInfo) -> list[str]:
    text = field.description or ""
    return textwrap.wrap(text, _WIDTH, initial_indent="# ", subsequent_indent="# ")


if __name__ == "__main__":
    sys.stdout.write(commented_settings())
