"""A standard five-field cron line, read into the numbers that each field stands for.

APScheduler's own reader counts weekdays from Monday, and takes a day of the month and a weekday
to mean both where cron means either. The settings also check the line without loading it.
"""

import calendar
import re
from collections.abc import Sequence
from dataclasses import dataclass

from planner.calendar.periods import MONTHS

WEEKDAYS = ("sun", "mon", "tue", "wed", "thu", "fri", "sat")
_PART = re.compile(r"(?:\*|(?P<first>\w{1,3})(?:-(?P<last>\w{1,3}))?)(?:/(?P<step>[1-9]\d?))?")
_LEAP_YEAR = 2000


@dataclass(frozen=True, slots=True)
class Cron:
    minutes: set[int]
    hours: set[int]
    days: set[int]
    months: set[int]
    # Sunday is 0.
    weekdays: set[int]
    # Whether a day need only be one of `days` or one of `weekdays`.
    either_day: bool


def parse_cron(line: str) -> Cron:
    """Read a cron line. Raises ValueError, saying which field is wrong."""
    if len(fields := line.lower().split()) != 5:
        raise ValueError('must have five fields, such as "30 2 * * *"')
    minute, hour, day, month, weekday = fields
    cron = Cron(
        _numbers(minute, "a minute", 0, 59),
        _numbers(hour, "an hour", 0, 23),
        _numbers(day, "a day of the month", 1, 31),
        _numbers(month, "a month", 1, 12, [name[:3].lower() for name in MONTHS]),
        {number % 7 for number in _numbers(weekday, "a weekday", 0, 7, WEEKDAYS)},
        either_day=not day.startswith("*") and not weekday.startswith("*"),
    )
    longest = max(calendar.monthrange(_LEAP_YEAR, month)[1] for month in cron.months)
    if min(cron.days) > longest:
        raise ValueError("names a day that its months do not have")
    return cron


def _numbers(field: str, what: str, low: int, high: int, names: Sequence[str] = ()) -> set[int]:
    def number(word: str) -> int:
        return low + names.index(word) if word in names else int(word) if word.isdecimal() else -1

    numbers: set[int] = set()
    for part in field.split(","):
        found = _PART.fullmatch(part)
        first, last = low, high
        if found and found["first"]:
            first = number(found["first"])
            last = number(found["last"]) if found["last"] else high if found["step"] else first
            # Sunday is 7 too, as in "fri-sun".
            last = 7 if names is WEEKDAYS and last == 0 < first else last
        if not found or not low <= first <= last <= high:
            raise ValueError(f'has "{part}" where {what} from {low} to {high} belongs')
        numbers.update(range(first, last + 1, int(found["step"] or 1)))
    return numbers
