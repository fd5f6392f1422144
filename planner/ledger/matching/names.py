"""Two spellings may be one squadron, and a new name may be likelier a slip than a new squadron."""

import re
import unicodedata
from collections.abc import Iterable

_SAYS_SQUADRON = frozenset(["squadron", "sqn", "sqdn", "sqd", "sq", "no", "the"])
_ORDINAL = re.compile(r"(?<=\d)(?:st|nd|rd|th)\b")
_ROMAN = re.compile(r"[ivx]+")
# One letter is all that tells "A Flight" from "B Flight".
_SHORTEST_MISTYPED = 3


def squadron_outline(name: str) -> str:
    """Return a key that is the same for "12 Sqn", "No. 12 Squadron" and "12th SQN"."""
    parts = _parts(name)
    return " ".join([part for part in parts if part not in _SAYS_SQUADRON] or parts) or name


def near_miss(name: str, known: Iterable[str]) -> str | None:
    """Return the known squadron that a name is one slip of the keys away from, if any."""
    return next((each for each in sorted(known) if _is_slip(name, each)), None)


def _is_slip(name: str, known: str) -> bool:
    """Whether a name is a known squadron's in other words, or with one word mistyped.

    A different number is never a slip.
    """
    if squadron_outline(name) == squadron_outline(known):
        return True
    ours, theirs = _parts(name), _parts(known)
    if len(ours) != len(theirs):
        return False
    differing = [(a, b) for a, b in zip(ours, theirs, strict=True) if a != b]
    if len(differing) != 1:
        return False
    a, b = differing[0]
    is_number = a.isdecimal() or b.isdecimal() or all(map(_ROMAN.fullmatch, (a, b)))
    return not is_number and max(len(a), len(b)) >= _SHORTEST_MISTYPED and _one_key_apart(a, b)


def _one_key_apart(a: str, b: str) -> bool:
    """Whether two names differ by one letter changed, added or left out, or by a swap."""
    while a and b and a[0] == b[0]:
        a, b = a[1:], b[1:]
    return a[1:] in (b, b[1:]) or a == b[1:] or (a[:2] == b[1::-1] and a[2:] == b[2:])


def _parts(name: str) -> list[str]:
    """Split a name into its words and numbers, without case, accents, ordinals or leading zeros."""
    letters = unicodedata.normalize("NFKD", name.casefold())
    text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    parts = re.findall(r"\d+|[^\W\d_]+", _ORDINAL.sub("", text))
    return [part.lstrip("0") or "0" if part.isdecimal() else part for part in parts]
