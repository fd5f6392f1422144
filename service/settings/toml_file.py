"""A TOML file as a dictionary, however it was saved."""

import codecs
import json
import re
import tomllib
from collections.abc import Mapping
from datetime import date
from pathlib import Path
from typing import Any

from planner.errors import InputError, Place

MAX_CONFIG_BYTES = 1_000_000
# The parser's time and memory grow with the square of a key's parts.
MAX_KEY_PARTS = 20
# A string that is never closed matches too, so that the text is scanned only once.
_STRING_OR_COMMENT = re.compile(
    r'"""(?:[^"\\]|\\.?|"(?!""))*+(?:"{3,5}|\Z)'
    r"|'''(?:[^']|'(?!''))*+(?:'{3,5}|\Z)"
    r'|"(?:[^"\\\n]|\\[^\n])*+"?'
    r"|'[^'\n]*+'?"
    r"|#[^\n]*+",
    re.DOTALL,
)
_LONG_KEY = re.compile(rf"(?:\.[^.=,\n]*+){{{MAX_KEY_PARTS}}}")
# Far past any setting, and far short of what Python refuses to convert.
_LONG_NUMBER = re.compile(r"(?<![\w.])\d[\w.]{400}")


def read_toml(path: Path) -> dict[str, Any]:
    """Raises InputError if the file cannot be read, is past a limit, or is not TOML."""
    return parse_toml(read_content(path), path)


def read_content(path: Path) -> bytes:
    """Return a file's bytes, or enough of them to show that it is past the limit."""
    try:
        with path.open("rb") as file:
            return file.read(MAX_CONFIG_BYTES + 1)
    except OSError as error:
        raise InputError.at(Place(str(path)), f"cannot be read: {error.strerror}") from error


def parse_toml(content: bytes, path: Path) -> dict[str, Any]:
    """Parse what the file at `path` holds, or is to hold. Raises InputError as `read_toml` does."""
    if len(content) > MAX_CONFIG_BYTES:
        limit = f"is past the limit of {MAX_CONFIG_BYTES // 10**6} MB."
        raise InputError.at(Place(str(path)), limit)
    try:
        text = content.decode(encoding_of(content))
    except UnicodeDecodeError as error:
        raise InputError.at(Place(str(path)), "is not UTF-8 text.", "Save it as UTF-8.") from error
    _refuse_excess(path, text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError.at(Place(str(path)), f"is not TOML: {error}") from error


def encoding_of(content: bytes) -> str:
    """Name a file's encoding. Notepad and PowerShell save with a byte-order mark."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    return "utf-8-sig" if content.startswith(codecs.BOM_UTF8) else "utf-8"


def without_words(text: str) -> str:
    """Return TOML without its strings and comments, and with each line still in its place."""
    return _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)


def _refuse_excess(path: Path, text: str) -> None:
    bare = without_words(text)
    excesses = {
        f"a key has more than {MAX_KEY_PARTS} dotted parts": _LONG_KEY,
        "a number is far too long": _LONG_NUMBER,
    }
    for cause, pattern in excesses.items():
        if found := pattern.search(bare):
            line = bare.count("\n", 0, found.start()) + 1
            raise InputError.at(Place(str(path), line=line), f"{cause}.")


def toml_key(name: str) -> str:
    """Spell one part of a key, in quotes unless it is a plain word."""
    return name if re.fullmatch(r"[A-Za-z_]+", name) else toml_value(name)


def toml_value(value: object) -> str:
    """Spell a value as TOML does, which for strings and numbers is nearly as JSON does."""
    match value:
        case Mapping():
            pairs = (f"{toml_value(key)} = {toml_value(each)}" for key, each in value.items())
            return "{ " + ", ".join(pairs) + " }"
        case list() | tuple():
            return "[" + ", ".join(map(toml_value, value)) + "]"
        case float():
            return repr(value).removesuffix(".0")
        case date():
            return value.isoformat()
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
