"""Edits to the text of a TOML file, which leave its comments and its order as they are.

tomlkit takes the comment above a header for the end of the section before it. So the text is cut
into sections here, each with its own comment, and tomlkit edits the keys of one section at a time.
"""

import re
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import tomlkit

from service.settings.described import Edits
from service.settings.toml_file import toml_key, toml_value, without_words

_Path = tuple[str, ...]


@dataclass(slots=True)
class _TextPart:
    """One section of the text. The keys above the first header are a part with an empty path."""

    path: _Path
    # The header, with the comment just above it.
    head: str
    body: str

    @property
    def end_of_keys(self) -> int:
        """Where the line of its last key ends in its body."""
        count = len(without_words(self.body).rstrip().split("\n")) if self.names else 0
        return sum(len(line) + 1 for line in self.body.split("\n")[:count])

    @property
    def names(self) -> list[str]:
        return list(tomllib.loads(self.body))


def edited(text: str, edits: Edits) -> str:
    """Return sound TOML with the edits made."""
    ending = "\r\n" if "\r\n" in text else "\n"
    text = text.replace("\r\n", "\n")
    data, parts = tomllib.loads(text), _parts(text if text[-1:] in ("", "\n") else text + "\n")
    for path, new in edits.items():
        for key, value in _differences(path, value_at(data, path), new):
            if value is None:
                _remove(parts, key)
            else:
                _put(parts, key, value)
    return "".join(part.head + part.body for part in parts).replace("\n", ending)


def value_at(data: Mapping[str, Any], path: _Path) -> Any:
    """Return the value at a path through nested tables, or None if there is none."""
    found: Any = data
    for name in path:
        found = found.get(name) if isinstance(found, Mapping) else None
    return found


def _differences(path: _Path, old: object, new: object) -> Iterator[tuple[_Path, object]]:
    """Yield the fewest edits that turn one value into another."""
    if isinstance(old, Mapping) and isinstance(new, Mapping):
        for name in {**old, **new}:
            yield from _differences((*path, name), old.get(name), new.get(name))
    elif old != new:
        yield path, new


def _parts(text: str) -> list[_TextPart]:
    lines = [line + "\n" for line in text.split("\n")[:-1]]
    bare = without_words(text).split("\n")
    headers = [number for number, line in enumerate(bare) if line.lstrip().startswith("[")]
    starts = []
    for start in headers:
        while start and lines[start - 1].lstrip().startswith("#"):
            start -= 1
        starts.append(start)
    parts = [_TextPart((), "", "".join(lines[: starts[0]] if starts else lines))]
    for header, (start, end) in zip(headers, pairwise([*starts, len(lines)]), strict=True):
        head, body = "".join(lines[start : header + 1]), "".join(lines[header + 1 : end])
        parts.append(_TextPart(_path_of(tomllib.loads(head)), head, body))
    return parts


def _path_of(header: Mapping[str, Any]) -> _Path:
    return next(((name, *_path_of(inner)) for name, inner in header.items()), ())


def _holder(parts: list[_TextPart], key: _Path) -> tuple[_TextPart, _Path]:
    """Return the innermost part that a key lies in, and the key's path from there."""
    around = (part for part in parts if key[:-1][: len(part.path)] == part.path)
    part = max(around, key=lambda each: len(each.path))
    return part, key[len(part.path) :]


def _put(parts: list[_TextPart], key: _Path, value: object) -> None:
    part, rest = _holder(parts, key)
    if rest[0] in part.names:
        part.body = _with_value(part.body, rest, value)
    elif isinstance(value, Mapping):
        _add_section(parts, key, value)
    elif len(rest) > 1:
        _add_section(parts, key[:-1], {key[-1]: value})
    else:
        _add_key(part, key[-1], value)


def _remove(parts: list[_TextPart], key: _Path) -> None:
    part, rest = _holder(parts, key)
    if rest[0] in part.names:
        part.body = _with_value(part.body, rest, None)
    for part in [each for each in parts if each.path[: len(key)] == key]:
        # Comments that stand apart below it are about something else.
        apart = ("\n" + part.body[part.end_of_keys :]).partition("\n\n")[2]
        parts[parts.index(part) - 1].body += apart
        parts.remove(part)


def _with_value(body: str, path: _Path, value: object) -> str:
    """Set or remove a value that is in a section's body, or in a table that is written there."""
    document = tomlkit.parse(body)
    table: Any = document
    while len(path) > 1 and path[0] in table:
        table, path = table[path[0]], path[1:]
    if value is not None:
        for name in reversed(path[1:]):
            value = {name: value}
        table[path[0]] = tomlkit.value(toml_value(value))
    elif len(path) == 1:
        table.pop(path[0], None)
    return tomlkit.dumps(document)


def _add_key(part: _TextPart, name: str, value: object) -> None:
    """Write a new key under its commented example, or else after the section's last key."""
    own = re.split(r"(?m)^# *\[[\w\".\- ]+\]$", part.body)[0]
    example = re.search(rf"(?m)^# *{re.escape(toml_key(name))} *=.*\n", own)
    at = example.end() if example else part.end_of_keys
    part.body = part.body[:at] + _line(name, value) + part.body[at:]


def _add_section(parts: list[_TextPart], path: _Path, keys: Mapping[str, object]) -> None:
    """Write a new section after the last of its kind, or else at the end."""
    last = next((part for part in reversed(parts) if part.path[:1] == path[:1]), parts[-1])
    text = last.head + last.body
    if text and not text.endswith("\n\n"):
        last.body += "\n"
    body = "".join(_line(name, value) for name, value in keys.items() if value is not None)
    header = f"[{'.'.join(map(toml_key, path))}]\n"
    parts.insert(
        parts.index(last) + 1, _TextPart(path, header, body + "\n" * (last is not parts[-1]))
    )


def _line(name: str, value: object) -> str:
    return f"{toml_key(name)} = {toml_value(value)}\n"
