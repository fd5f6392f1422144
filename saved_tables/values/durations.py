"""Lengths of time are parsed here, in the spellings of flight logs."""

import math
import re
from decimal import Decimal

from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.cells import Cell, CellError, plain
from saved_tables.options import DecimalMark
from saved_tables.options import Unit as Unit
from saved_tables.values.figures import NUMBER, parse_number

HOUR_WORDS = "h|hrs?|hours?|fh|mh|std|stunden|heures|horas"
MINUTE_WORDS = "m|mn|mins?|minutes?|minuten|minutos"
SECOND_WORDS = "s|secs?|seconds?"

_UNIT_WORDS: dict[Unit, str] = {
    "hours": HOUR_WORDS,
    "minutes": MINUTE_WORDS,
    "seconds": SECOND_WORDS,
    "tenths": "tenths",
}
_SECONDS_IN = {"minutes": 60, "seconds": 1, "tenths": 360, "days": 86_400}
_LONGEST = 50
_SIMPLE = re.compile(r"\d{1,9}(?:[.,]\d\d?)?")
_BARE = re.compile(NUMBER)
_CLOCK = re.compile(
    r"(?:(?P<days>\d+) days?,? )?(?P<hours>\d*|\d{1,3}[,. ]\d{3}(?=:))"
    r" ?[:+] ?(?P<minutes>\d\d)(?::(?P<seconds>\d\d(?:\.\d+)?))?"
    rf" ?(?:(?P<half>[ap])m|(?:{HOUR_WORDS})\.?)?"
)
_WITH_UNITS = re.compile(
    rf"(?:pt)?(?:({NUMBER}) ?(?:{HOUR_WORDS})\.?[, ]*)?"
    rf"(?:({NUMBER}) ?(?:{MINUTE_WORDS})\.?[, ]*|(?<=[a-z ])(\d\d)$)?"
    rf"(?:({NUMBER}) ?(?:{SECOND_WORDS})\.?)?"
)


def parse_duration(cell: Cell, unit: Unit | None, mark: DecimalMark | None) -> Seconds:
    """Read a duration in the cell's own unit, else in the header's, else in hours."""
    text = plain(cell)
    if _SIMPLE.fullmatch(text):
        return _in_unit(Decimal(text.replace(",", ".")), unit)
    if re.match(r"- ?[\d.,]|\(\d.*\)$", text):
        raise CellError("is negative.", "Write a duration of zero or more.")
    if isinstance(cell, float) and math.isfinite(cell):
        return _in_unit(Decimal(text), unit)
    if len(text) <= _LONGEST:
        if _BARE.fullmatch(text):
            return _in_unit(parse_number(text, mark), unit)
        if clock := _CLOCK.fullmatch(text):
            return _from_clock(clock, unit)
        if (parts := _WITH_UNITS.fullmatch(text)) and any(parts.group(1, 2, 4)):
            hours, minutes, seconds = (
                parse_number(part, mark) if part else Decimal(0)
                for part in (parts[1], parts[2] or parts[3], parts[4])
            )
            return _sum(hours, minutes, seconds) if parts[1] else round(minutes * 60 + seconds)
    raise CellError("is not a duration.", "Write one such as 1.5, 1:30 or 90 min.")


def is_bare_number(cell: Cell) -> bool:
    """Whether nothing in the cell says what its unit is."""
    return _BARE.fullmatch(plain(cell)) is not None


def unit_named(word: str) -> Unit | None:
    """Return the unit that a word such as "hrs" or "min" names, if it names one."""
    return next((unit for unit, said in _UNIT_WORDS.items() if re.fullmatch(said, word)), None)


def clock_text(duration: Seconds) -> str:
    minutes, seconds = divmod(duration, 60)
    return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"


def _in_unit(number: Decimal, unit: Unit | None) -> Seconds:
    """Convert a bare number in a unit, by default hours, to seconds."""
    if unit == "h.mm":
        return _sum(Decimal(int(number)), (number - int(number)) * 100)
    if unit == "hhmm" and number == int(number):
        return _sum(*map(Decimal, divmod(int(number), 100)))
    if unit in ("h:mm", "hhmm") and number != int(number):
        raise CellError(
            "is a decimal number under a header that says hours and minutes.",
            'Write it like 1:30, or like "1.5 h".',
        )
    return round(number * _SECONDS_IN.get(unit or "", SECONDS_PER_HOUR))


def _from_clock(clock: re.Match[str], unit: Unit | None) -> Seconds:
    """Convert a duration written like 1:30 or 1:30:15 to seconds."""
    is_rest_of_an_hour = unit == "minutes" and not clock["hours"]
    if unit in ("minutes", "seconds") and not clock["seconds"] and not is_rest_of_an_hour:
        raise CellError(
            f"may be hours and minutes or minutes and seconds, since the header says {unit}.",
            'Write it like "90 min".',
        )
    hours = int(re.sub(r"\D", "", clock["hours"]) or 0)
    if clock["half"]:
        # A spreadsheet with a 12-hour clock saves 0:48 as 12:48 AM.
        hours = hours % 12 + (12 if clock["half"] == "p" else 0)
    hours += 24 * int(clock["days"] or 0)
    return _sum(Decimal(hours), Decimal(clock["minutes"]), Decimal(clock["seconds"] or 0))


def _sum(hours: Decimal, minutes: Decimal, seconds: Decimal = Decimal(0)) -> Seconds:
    """Add hours, minutes and seconds, and refuse 60 or more of the last two."""
    if minutes >= 60 or seconds >= 60:
        raise CellError("is impossible: minutes and seconds go up to 59.")
    return round(hours * SECONDS_PER_HOUR + minutes * 60 + seconds)
