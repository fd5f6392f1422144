"""Any error as a sentence for a log or a person, and the part of it that a page may show."""

import re

from planner.errors import Advice, InputError
from planner.remedies import InTerminal, Remedy, RemedyPart

_AFTER_A_SENTENCE = re.compile(r"(?<=[.?])(?= [A-Z`])")
_FOR_THE_TERMINAL = re.compile(r"`planner\s|(?<![\w-])--[a-z]|PLANNER_|pip install|\.toml(?!,)")
_ADDRESS = r" ?\w+://\S*[^\s.,:]"
_FOLDERS = r'(?<![\w/\\])(?:[A-Za-z]:\\|/)(?:[^/\\:,"]*[^/\\:,"\s][/\\])+'
# Of a path, the file's own name is left. The settings' file gives way to the key that follows it.
_PLACE_ON_THE_MACHINE = re.compile(rf"({_ADDRESS}|{_FOLDERS}|planner\.toml, )")


class ShutdownInterrupt(KeyboardInterrupt):
    """The daemon or the server is stopping. A plain KeyboardInterrupt is somebody's cancelling."""


def error_text(error: Exception) -> str:
    if isinstance(error, InputError):
        return " ".join(error.problems)
    if not isinstance(error, OSError):
        return f"planner failed: {error!r}. Run it with PLANNER_DEBUG=1 to see where."
    return f"{error.filename}: {error.strerror}" if error.filename else str(error)


def failure_of(error: BaseException) -> str | None:
    """Say why a run failed, or return None if it was cancelled, which is no failure."""
    if isinstance(error, Exception):
        return error_text(error)
    return None if type(error) is KeyboardInterrupt else "it was stopped."


def in_parts(failure: str) -> Remedy:
    """Mark the commands and the paths in the text of a failure, so that a page leaves them out."""
    parts: list[RemedyPart] = []
    for sentence in _AFTER_A_SENTENCE.split(failure):
        if _FOR_THE_TERMINAL.search(sentence):
            parts.append(InTerminal(sentence))
        else:
            pieces = _PLACE_ON_THE_MACHINE.split(sentence)
            parts += (InTerminal(text) if n % 2 else text for n, text in enumerate(pieces))
    return tuple(parts)


def failure_advice(failure: str) -> Advice:
    """Return the same text, in the form from which a page leaves out commands and paths."""
    return Advice("", *in_parts(failure))
