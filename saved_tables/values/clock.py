"""Times of take-off and landing are parsed here, with their zones."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from typing import NamedTuple
from zoneinfo import ZoneInfo, available_timezones

from planner.units import SECONDS_PER_HOUR, Seconds
from planner.words import hours_text
from saved_tables.cells import Cell, CellError, plain
from saved_tables.options import DateOrder
from saved_tables.values.dates import looks_like_date, parse_date, split_time

DAY = 24 * SECONDS_PER_HOUR
# Longer than this over midnight, a slip of the pen is likelier than a sortie.
_LONGEST_OVERNIGHT = 16 * SECONDS_PER_HOUR
_TIME = re.compile(
    r"(?P<hours>\d\d?)(?:[:.h]?(?P<minutes>[0-5]\d)(?::(?P<seconds>[0-5]\d)(?:\.\d+)?)?)?"
    r" ?(?:(?P<half>[ap])\.?m\.?)? ?(?:h|hrs)?"
    r" ?[(\[]?(?P<zone>z|zulu|lt?|local|(?:utc|gmt)(?: ?[+-]\d\d?(?::?\d\d)?)?"
    r"|[+-]\d\d(?::?\d\d)?)?[)\]]? ?(?:\(?\+1d?\)?)?"
)
_OFFSET = re.compile(r"(?:utc|gmt)? ?([+-])(0?\d|1[0-4])(?::?([0-5]\d))?")
UTC_WORDS = frozenset(["z", "zulu", "utc", "gmt"])
LOCAL_WORDS = frozenset(["l", "lt", "lcl", "local"])
_ANY_DAY = date(2000, 1, 1)
_day = lru_cache(maxsize=4096)(parse_date)


class Moment(NamedTuple):
    time: Seconds
    day: date | None = None
    utc_offset: Seconds | None = None
    # Whether the cell says that it is local time.
    is_local: bool = False


def parse_moment(cell: Cell, order: DateOrder | None) -> Moment:
    """Read a time of day, with its date and its zone if the cell has them."""
    text, time = split_time(cell)
    if time:
        moment = _time(time)
        return Moment(moment.time, _day(text, order), moment.utc_offset, moment.is_local)
    if isinstance(cell, float) and not cell.is_integer():
        raise CellError("is a number, not a time of day.", "Format the cell as a time.")
    if whole := re.fullmatch(r"(\d{1,4})(?:\.0)?", text):
        # A spreadsheet keeps 0036 as 36.
        return _time(whole[1].zfill(4))
    if len(text) >= len("2026-03-31") and looks_like_date(text):
        # A workbook's date and time at midnight sharp comes as a bare date.
        return Moment(0, parse_date(text, order))
    return _time(text)


def parse_zone(cell: Cell, local: tzinfo) -> tzinfo:
    """Read UTC, Z, Local, +02:00, UTC-5 or a name such as Europe/Athens."""
    text = plain(cell)
    if text in LOCAL_WORDS:
        return local
    if text in UTC_WORDS:
        return UTC
    if offset := _OFFSET.fullmatch(text):
        ahead = timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        return timezone(ahead if offset[1] == "+" else -ahead)
    if "/" in text and text in _zone_names():
        return ZoneInfo(_zone_names()[text])
    raise CellError("is not a time zone.", "Write one such as UTC, +02:00 or Europe/Athens.")


def looks_like_zone(cell: Cell) -> bool:
    try:
        return bool(parse_zone(cell, UTC))
    except CellError:
        return False


def offsets_at(zone: tzinfo, day: date, time: Seconds) -> tuple[Seconds, Seconds]:
    """Return how far a clock is ahead of UTC.

    The two differ in an hour that is repeated or skipped.
    """
    if (steady := steady_offset(zone, day)) is not None:
        return steady, steady
    return _offset(zone, day, time, fold=0), _offset(zone, day, time, fold=1)


@lru_cache(maxsize=16_384)
def steady_offset(zone: tzinfo, day: date) -> Seconds | None:
    """Return the zone's offset, unless its clocks change on that day or the next."""
    first, last = _offset(zone, day, -1), _offset(zone, day, 2 * DAY)
    return first if first == last else None


def _offset(zone: tzinfo, day: date, time: Seconds, fold: int = 0) -> Seconds:
    """Return how far a zone is ahead of UTC at a time.

    `fold` is 1 for the second of a repeated hour.
    """
    moment = datetime(day.year, day.month, day.day, tzinfo=zone) + timedelta(seconds=time)
    return int((moment.replace(fold=fold).utcoffset() or timedelta()).total_seconds())


@cache
def _zone_names() -> dict[str, str]:
    return {name.casefold(): name for name in available_timezones()}


def elapsed(start: Moment, end: Moment) -> Seconds:
    """Return the time between two moments.

    Without dates, an end before the start is on the next day.
    """
    duration = end.time - start.time
    if start.utc_offset is not None and end.utc_offset is not None:
        duration += start.utc_offset - end.utc_offset
    if start.day and end.day and (start.day != end.day or duration > 0):
        duration += (end.day - start.day).days * DAY
        if not 0 < duration <= DAY:
            raise CellError("is not within the 24 h after the take-off.", "Check both dates.")
    elif duration % DAY == 0:
        raise CellError("is also the time of the take-off.", "Correct one of them.")
    elif not 0 < duration < DAY:
        duration %= DAY
        if duration > _LONGEST_OVERNIGHT:
            raise CellError(
                f"is before the take-off, which makes {hours_text(duration)} over midnight.",
                "Correct the times or, if that is right, give the hours in a column of their own.",
            )
    return duration


@lru_cache(maxsize=4096)
def _time(text: str) -> Moment:
    """Read a time of day such as 23:30, 2330Z or 11:30 PM."""
    time = _TIME.fullmatch(text)
    if time and (time["minutes"] or time["half"]):
        hours = int(time["hours"])
        if time["half"] and hours <= 12:
            hours = hours % 12 + (12 if time["half"] == "p" else 0)
        seconds = (hours * 60 + int(time["minutes"] or 0)) * 60 + int(time["seconds"] or 0)
        if seconds <= DAY and (not time["zone"] or time["zone"] in LOCAL_WORDS):
            return Moment(seconds, is_local=bool(time["zone"]))
        if seconds <= DAY:
            return Moment(seconds, utc_offset=_offset(parse_zone(time["zone"], UTC), _ANY_DAY, 0))
    raise CellError("is not a time of day.", "Write one such as 23:30.")
