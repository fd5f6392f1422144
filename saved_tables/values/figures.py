"""Numbers are parsed with either decimal mark, and with or without marks between thousands."""

import re
from collections.abc import Iterable
from decimal import Decimal

from planner.remedies import ReadWith
from saved_tables.cells import Cell, CellError, UnsettledError, plain
from saved_tables.options import DecimalMark

NUMBER = r"(?:\d[\d.,'’ ]*\d|\d[.,]?|[.,]\d+)(?:e[+-]?\d{1,2})?"

_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {
    mark: re.compile(
        rf"(?P<whole>\d*|[1-9]\d{{0,2}}(?:[{other}'’ ]\d{{3}})+)"
        rf"(?:[{mark}](?P<fraction>\d*))?(?P<power>e[+-]?\d+)?"
    )
    for mark, other in dict[DecimalMark, str]({".": ",", ",": "."}).items()
}


def parse_number(text: str, mark: DecimalMark | None) -> Decimal:
    """Read a number. `mark` decides only one such as 1,250, which has two readings."""
    readings = _readings(text)
    if not readings:
        raise CellError("is not a number.", "Write one such as 1250.5.")
    if mark in readings:
        return readings[mark]
    values = sorted(set(readings.values()))
    if len(values) > 1:
        raise UnsettledError(
            f"may be {values[0]} or {values[1]}, and nothing in the table settles it.",
            "If its decimal mark is a point, ",
            ReadWith("decimal", "."),
            ". If it is a comma, ",
            ReadWith("decimal", ","),
            ".",
        )
    return values[0]


def parse_count(cell: Cell) -> int:
    if whole := re.fullmatch(r"(\d{1,4})(?:[.,]0{1,2})?", plain(cell)):
        return int(whole[1])
    raise CellError("is not a count.", "Write a whole number from 0 to 9999.")


def parse_landings(cell: Cell) -> int:
    """Read a whole number, in which a mark can only be between thousands."""
    text = re.sub(r" ?(?:landings?|ldgs?)$", "", plain(cell))
    if re.fullmatch(r"\d(?:\.\d{1,15})?e\+?0?[0-6]", text) and not Decimal(text) % 1:
        return int(Decimal(text))
    whole = re.fullmatch(r"(\d{1,7}|[1-9]\d{0,2}[.,'’ ]\d{3})(?:[.,]0{1,2})?", text)
    if whole:
        return int(re.sub(r"\D", "", whole[1]))
    raise CellError("is not a number of landings.", "Write a whole number, such as 3.")


def parse_phase(cell: Cell) -> int:
    """Read a phase check's number in its sequence, as in "2" or "Phase 2"."""
    text = plain(cell).removeprefix("phase").strip().removesuffix(".0")
    if text.isdecimal() and len(text) < 3 and int(text):
        return int(text)
    raise CellError("is not a phase's number in its sequence.", "Write 1 for the first.")


def decimal_mark_shown(cells: Iterable[Cell], most: float | None = None) -> DecimalMark | None:
    """Return the mark of the numbers that have one reading only, if they agree.

    With `most`, a reading above it does not count.
    """
    marks: set[DecimalMark] = set()
    for cell in cells:
        if isinstance(cell, str) and (number := re.search(NUMBER, plain(cell))):
            readings = _readings(number[0]).items()
            possible = [mark for mark, value in readings if most is None or value <= most]
            if len(possible) == 1:
                marks.update(possible)
    return marks.pop() if len(marks) == 1 else None


def decimal_mark_beside_counts(cells: Iterable[Cell]) -> DecimalMark | None:
    """Return the decimal mark of a table that writes whole counts so, as 15,000 landings."""
    counts = (re.fullmatch(r"-?[1-9]\d{0,2}([.,])\d{3}", cell) for cell in map(plain, cells))
    between_thousands = {count[1] for count in counts if count}
    return "." if between_thousands == {","} else "," if between_thousands == {"."} else None


def is_doubtful(cell: Cell) -> bool:
    """Whether the cell may hold a number that needs the decimal mark to be known."""
    return isinstance(cell, str) and re.search(r"\d[.,]\d{3}(?!\d)", cell) is not None


def _readings(text: str) -> dict[DecimalMark, Decimal]:
    """Return a number's value under each decimal mark that it could be written with."""
    readings = {}
    for mark, spelling in _SPELLINGS.items():
        if number := spelling.fullmatch(text):
            whole, fraction, power = number.groups("")
            digits = "".join(filter(str.isdecimal, whole))
            readings[mark] = Decimal(f"0{digits}.{fraction}{power}")
    return readings
