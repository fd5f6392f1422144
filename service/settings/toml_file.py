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
    text = _text(path)
    _refuse_excess(path, text)
    try:
        return tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise InputError.at(Place(str(path)), f"is not TOML: {error}") from error


def _refuse_excess(path: Path, text: str) -> None:
    bare = _STRING_OR_COMMENT.sub(lambda found: "\n" * found[0].count("\n"), text)
    excesses = {
        f"a key has more than {MAX_KEY_PARTS} dotted parts": _LONG_KEY,
        "a number is far too long": _LONG_NUMBER,
    }
    for cause, pattern in excesses.items():
        if found := pattern.search(bare):
            line = bare.count("\n", 0, found.start()) + 1
            raise InputError.at(Place(str(path), line=line), f"{cause}.")


def _text(path: Path) -> str:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_CONFIG_BYTES + 1)
        if len(content) > MAX_CONFIG_BYTES:
            raise InputError.at(
                Place(str(path)), f"is past the limit of {MAX_CONFIG_BYTES // 10**6} MB."
            )
        # Notepad and PowerShell save with a byte-order mark, in UTF-8 or UTF-16.
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        return content.decode("utf-16" if wide else "utf-8-sig")
    except OSError as error:
        raise InputError.at(Place(str(path)), f"cannot be read: {error.strerror}") from error
    except UnicodeDecodeError as error:
        raise InputError.at(Place(str(path)), "is not UTF-8 text.", "Save it as UTF-8.") from error


def toml_value(value: object) -> str:
    """Spell a value as TOML does, which for strings, numbers and lists is as JSON does."""
    if isinstance(value, Mapping):
        pairs = (f"{toml_value(key)} = {toml_value(each)}" for key, each in value.items())
        return "{ " + ", ".join(pairs) + " }"
    if isinstance(value, float) and value.is_integer():
        return str(int(value))
    return value.isoformat() if isinstance(value, date) else json.dumps(value, ensure_ascii=False)
