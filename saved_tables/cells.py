"""A cell is text or a number, whichever kind of file it came from."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, TypeAlias

from planner.errors import Refusal
from planner.remedies import RemedyPart

if TYPE_CHECKING:
    from saved_tables.table import Source

# A workbook's numbers stay numbers, since their decimal mark is not in doubt. Its dates and
# times become ISO text.
Cell: TypeAlias = str | float
Row: TypeAlias = list[Cell]

_FULL_WIDTH = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)}
_DASHES = dict.fromkeys([*range(0x2010, 0x2016), 0x2212], ord("-"))
_INVISIBLE = dict.fromkeys([0xAD, 0x200B, 0x200E, 0x200F, 0x2060, 0xFEFF])
_PLAIN = _FULL_WIDTH | _DASHES | _INVISIBLE
_NOTHING = re.compile(r"-*|n/a")
_LONGEST_SHOWN = 60


@dataclass(slots=True)
class Sheet:
    """A sheet holds the cells of a text file or of a workbook's tab.

    `rows[0]` is the user's row 1.
    """

    source: "Source"
    rows: list[Row]
    # None for a workbook.
    separator: str | None = None
    # By row and column index: what a cell shows because it is merged with the one above.
    merged: Mapping[int, Mapping[int, Cell]] = field(default_factory=dict)


class CellError(ValueError):
    """A cell cannot be read. The cause is worded to follow its value, as in "is not a date"."""

    def __init__(self, cause: str, *remedy: RemedyPart) -> None:
        super().__init__(cause, *remedy)
        self.cause, self.remedy = cause, remedy

    def about(self, subject: str) -> Refusal:
        """Return the refusal, with `subject` as the words for the cell."""
        return Refusal(f"{subject} {self.cause}", self.remedy)

    def __str__(self) -> str:
        return str(Refusal(self.cause, self.remedy))


class UnsettledError(CellError):
    """A cell has two readings. It is reported once, since one setting settles its column."""


def written(cell: Cell) -> str:
    """Return the cell as a spreadsheet shows it: 501, not 501.0."""
    # A workbook can hold NUL, which is no letter and which PostgreSQL cannot store.
    return cell.strip().replace("\0", "\ufffd") if isinstance(cell, str) else f"{cell:.15g}"


def tidy(cell: Cell) -> str:
    """Return a cell's text with its kinds of space, dash and accent made uniform."""
    text = written(cell)
    if not text.isascii():
        text = unicodedata.normalize("NFC", text).translate(_PLAIN)
    return " ".join(text.split())


def plain(cell: Cell) -> str:
    """Return a cell's text tidied and in lower case, to compare it with known words."""
    return tidy(cell).casefold()


def words(cell: Cell) -> list[str]:
    """Return a text's words, in lower case and without accents or punctuation."""
    text = plain(cell)
    if not text.isascii():
        letters = unicodedata.normalize("NFD", text)
        text = "".join(letter for letter in letters if not unicodedata.combining(letter))
    return re.findall(r"[^\W_]+", text)


def is_blank(cell: Cell) -> bool:
    """Whether a cell says nothing: it is empty, or holds only dashes or "n/a"."""
    return (
        isinstance(cell, str) and not cell[-1:].isdigit() and bool(_NOTHING.fullmatch(plain(cell)))
    )


def shown(cell: Cell) -> str:
    """Return a cell's text for a message: short, on one line, and with no control codes."""
    text = " ".join(written(cell).split())
    if len(text) > _LONGEST_SHOWN:
        text = text[:_LONGEST_SHOWN] + "..."
    return "".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in text)


def quoted(cell: Cell) -> str:
    """Return a cell's text between quotation marks, made safe and short for a message."""
    return f'"{shown(cell)}"'
