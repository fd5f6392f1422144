"""Times of take-off and landing."""

import re
from datetime import date
from functools import lru_cache
from typing import NamedTuple

from planner.ledger.words import hours_text
from planner.units import SECONDS_PER_HOUR, Seconds
from storage.tables.cells import Cell, CellError
from storage.tables.options import DateOrder
from storage.tables.values.dates import looks_like_date, parse_date, split_time

DAY = 24 * SECONDS_PER_HOUR
# Longer than this over midnight, a slip of the pen is likelier than a sortie.
_LONGEST_OVERNIGHT = 16 * SECONDS_PER_HOUR
_TIME = re.compile(
    r"(?P<hours>\d\d?)(?:[:.h]?(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?:z|utc|gmt|lt?|h|hrs|(?P<offset>[+-]\d\d):?(?P<rest>\d\d))?"
    r" ?(?:\(?\+1d?\)?)?"
)
_day = lru_cache(maxsize=4096)(parse_date)


class Moment(NamedTuple):
    time: Seconds
    day: date | None = None
    utc_offset: Seconds | None = None


def parse_moment(cell: Cell, order: DateOrder | None) -> Moment:
    text, time = split_time(cell)
    if time:
        seconds, _, offset = _time(time)
        return Moment(seconds, _day(text, order), offset)
    if isinstance(cell, float) and not cell.is_integer():
        raise CellError("is a number, not a time of day. Format the cell as a time.")
    if whole := re.fullmatch(r"(\d{1,4})(?:\.0)?", text):
        # A spreadsheet keeps 0036 as 36.
        return _time(whole[1].zfill(4))
    if len(text) >= len("2026-03-31") and looks_like_date(text):
        # A workbook's date and time at midnight sharp comes as a bare date.
        return Moment(0, parse_date(text, order))
    return _time(text)


def elapsed(start: Moment, end: Moment) -> Seconds:
    """Without dates, an end before the start is on the next day."""
    duration = end.time - start.time
    if start.utc_offset is not None and end.utc_offset is not None:
        duration += start.utc_offset - end.utc_offset
    if start.day and end.day and (start.day != end.day or duration > 0):
        duration += (end.day - start.day).days * DAY
        if not 0 < duration <= DAY:
            raise CellError("is not within the 24 h after the take-off. Check both dates.")
    elif duration % DAY == 0:
        raise CellError("is also the time of the take-off. Correct one of them.")
    elif duration < 0:
        duration += DAY
        if duration > _LONGEST_OVERNIGHT:
            raise CellError(
                f"is before the take-off, which makes {hours_text(duration)} over midnight. "
                "Correct the times or, if that is right, give the hours in a column of their own."
            )
    return duration


@lru_cache(maxsize=4096)
def _time(text: str) -> Moment:
    time = _TIME.fullmatch(text)
    if time and (time["minutes"] or time["half"]):
        hours = int(time["hours"])
        if time["half"] and hours <= 12:
            hours = hours % 12 + 12 * (time["half"] == "p")
        seconds = (hours * 60 + int(time["minutes"] or 0)) * 60 + int(time["seconds"] or 0)
        offset = None
        if time["offset"]:
            offset = (int(time["offset"]) * 60 + int(time["offset"][0] + time["rest"])) * 60
        if seconds <= DAY:
            return Moment(seconds, utc_offset=offset)
    raise CellError("is not a time of day. Write one such as 23:30.")
