"""Dates and periods are parsed here. The order of day and month is never guessed."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, timedelta
from functools import lru_cache

from planner.calendar.periods import PeriodLength
from planner.remedies import EditSettings, ReadWith
from saved_tables.cells import Cell, CellError, UnsettledError, plain, words
from saved_tables.options import DateOrder

_MONTH_NAMES = (
    "january januar janvier janv enero ene jan",
    "february februar fevrier fevr febrero feb",
    "march marz mars marzo mrz mar",
    "april avril abril avr abr apr",
    "may mai mayo",
    "june juni juin junio jun",
    "july juli juillet juil julio jul",
    "august aout agosto ago aug",
    "september septembre septiembre sept sep",
    "october oktober octobre octubre okt oct",
    "november novembre noviembre nov",
    "december dezember decembre diciembre dez dic dec",
)
_MONTHS = {name: month for month, names in enumerate(_MONTH_NAMES, 1) for name in names.split()}
_TIME_AFTER_DATE = re.compile(r"(?:(?<=\d)t|,? )(\d\d?:\d\d.*|\d{4} ?z)$")

_WEEKDAY = re.compile(r"\b(?:mon|tues?|wed(?:nes)?|thu(?:rs?)?|fri|sat(?:ur)?|sun)(?:day)?\b")
_WEEKDAYS = "mon", "tue", "wed", "thu", "fri", "sat", "sun"
_MONTH_OF_A_YEAR = re.compile(r"(?:\d\d?[/-]|[a-z]{3,}\W{0,2})\d{4}|\d{4}[/-]\d\d|[a-z]{3}-\d\d")
_FILLERS = frozenset(["st", "nd", "rd", "th", "of", "de", "年", "月", "日"])
_WEEK_WORDS = frozenset(["w", "wk", "week", "cw", "kw"])
_SERIAL_ZERO = date(1899, 12, 30)
_YEARS = range(1990, 2200)
# Below this, the last of three short numbers is more likely the day of 26-03-02 than a year.
_FIRST_SHORT_YEAR = 20
_LONGEST = 100
_NOT_A_DATE = "is not a date.", "Write one such as 2026-03-31."


def split_time(cell: Cell) -> tuple[str, str]:
    """Return the date and the time of a cell that has both.

    Any other comes back whole, with no time.
    """
    text = plain(cell)[:_LONGEST]
    time = _TIME_AFTER_DATE.search(text)
    return (text[: time.start()], time[1]) if time else (text, "")


def parse_date(cell: Cell, order: DateOrder | None) -> date:
    """Read a date, ignoring any time after it."""
    return _parse_date(split_time(cell)[0], order)


# Where each row has its own time of day no two cells are alike, but their dates are.
@lru_cache(maxsize=8192)
def _parse_date(text: str, order: DateOrder | None) -> date:
    match _parts(text):
        case [digits] if len(digits) == 8 and digits.isdecimal():
            return _date(digits[:4], digits[4:6], digits[6:])
        case [serial, *_] if re.fullmatch(r"[3-9]\d{4}(?:[.,]\d+)?", text):
            return _SERIAL_ZERO + timedelta(int(serial))
        case [month, day, year] if month in _MONTHS:
            return _date(year, month, day)
        case [year, month, day] if len(year) == 4:
            return _date(year, month, day)
        case [day, month, year] if month in _MONTHS:
            return _date(year, month, day)
        case [first, second, year] if (first + second + year).isdecimal():
            return _in_order(first, second, year, order)
    if lacks_year(text):
        raise CellError("has no year.", "Write one such as 2026-03-31.")
    raise CellError(*_NOT_A_DATE)


def parse_period(cell: Cell, order: DateOrder | None, length: PeriodLength) -> date:
    """Return the first day of a month or an ISO week, or the date as written."""
    named = _named_period(cell)
    if named is None:
        if not looks_like_date(cell):
            example = "2026-03" if length == "month" else "2026-W10"
            raise CellError("is not a period.", f"Write one with its year, such as {example}.")
        return parse_date(cell, order)
    if named[0] != length:
        raise CellError(
            f"is a {named[0]}, but the wing plans by {length}.",
            f"Give a figure for each {length}, or ",
            EditSettings(("wing", "period"), "change wing.period in planner.toml"),
            ".",
        )
    return named[1]


def looks_like_date(cell: Cell) -> bool:
    for order in ("dmy", "mdy"):
        with suppress(CellError):
            return bool(parse_date(cell, order))
    return False


def looks_like_period(cell: Cell) -> bool:
    with suppress(CellError):
        return looks_like_date(cell) or _named_period(cell) is not None
    return False


def month_named(cell: Cell) -> date | None:
    """Return the first day of a month that is written as "04/2027", "Apr 2027" or "Apr-27"."""
    if _MONTH_OF_A_YEAR.fullmatch(text := plain(cell)):
        with suppress(CellError):
            return named[1] if (named := _named_period(text)) else None
    return None


def lacks_year(cell: Cell) -> bool:
    """Whether it is a day and the name of a month, as in "Monday, May 31"."""
    match sorted(_parts(cell)):
        case [day, month]:
            return day.isdecimal() and len(day) < 3 and month in _MONTHS
    return False


def date_in_year(cell: Cell, year: int) -> date:
    """Read a date that lacks its year. Raises CellError if it names another weekday than it has."""
    day, month = sorted(_parts(cell))
    found, weekday = _date(str(year), month, day), _WEEKDAY.search(plain(cell))
    if weekday and weekday[0][:3] != _WEEKDAYS[found.weekday()]:
        raise CellError(f"is not that day of the week in {year}.", "Write its year.")
    return found


def is_month(cell: Cell) -> bool:
    """Whether it is the name of a month, with no year."""
    return "".join(words(cell)) in _MONTHS


def day_month_pair(cell: Cell) -> tuple[int, int] | None:
    """Return the first two numbers of a date such as 02/03/2026."""
    match _parts(cell):
        case [first, second, year] if len(first) < 3 and (first + second + year).isdecimal():
            return int(first), int(second)
    return None


def orders_shown(cells: Iterable[Cell]) -> set[DateOrder]:
    """Return the orders of the dates that can be read in one order only."""
    pairs = filter(None, map(day_month_pair, cells))
    return {"dmy" if a > b else "mdy" for a, b in pairs if 0 < min(a, b) <= 12 < max(a, b) <= 31}


def _parts(cell: Cell) -> list[str]:
    """Split a date into its numbers and its month's name, without any weekday or time."""
    text = _WEEKDAY.sub("", split_time(cell)[0])
    if re.search(r"\d:\d", text):
        return []  # 10:15:30 is a time, whatever it would say as a date.
    parts = re.findall(r"\d+|[^\d ]+", " ".join(words(text)))
    return [part for part in parts if part not in _FILLERS]


def _named_period(cell: Cell) -> tuple[PeriodLength, date] | None:
    """Return the length and the first day of a month or a week that a cell names, or None."""
    match _parts(cell):
        case [year, word, week] if word in _WEEK_WORDS:
            return "week", _monday(year, week)
        case [word, week, year] if word in _WEEK_WORDS:
            return "week", _monday(year, week)
        case [digits] if len(digits) == 6 and digits.isdecimal():
            return "month", _date(digits[:4], digits[4:], "1")
        case [month, year] if month in _MONTHS:
            return "month", _date(year, month, "1")
        # As a number, October's 2026.10 has become 2026.1.
        case [year, month] | [year, "m", month] if len(year) == 4 and isinstance(cell, str):
            return "month", _date(year, month, "1")
        case [month, year] if len(year) == 4 and month.isdecimal():
            return "month", _date(year, month, "1")
    return None


def _monday(year: str, week: str) -> date:
    try:
        return date.fromisocalendar(_year(year), int(week), 1)
    except (ValueError, OverflowError):
        raise CellError("is not a week of the calendar.", "Write it like 2026-W10.") from None


def _in_order(first: str, second: str, year: str, order: DateOrder | None) -> date:
    """Read three numbers as a date. With no `order`, one that could be read in both is refused."""
    day, month = (second, first) if order == "mdy" else (first, second)
    if order is not None:
        try:
            return _date(year, month, day)
        except CellError:
            _date(year, day, month)
            raise CellError(
                f"has day and month the other way round from the order in use ({order}).",
                "Write every date in one order.",
            ) from None
    larger, smaller = sorted((first, second), key=int, reverse=True)
    one = _date(year, smaller, larger)
    if one.day > 12 or one.day == one.month:
        return one
    other = _date(year, larger, smaller)
    dmy, mdy = (
        f"{each.day} {each:%B}" for each in (_date(year, month, day), _date(year, day, month))
    )
    raise UnsettledError(
        f"may be {one.day} {one:%B} or {other.day} {other:%B}, and the table does not settle the "
        "order of day and month.",
        "If the day comes first, ",
        ReadWith("date_order", "dmy", f"{first}/{second}/{year} is {dmy}"),
        ". If the month does, ",
        ReadWith("date_order", "mdy", f"{first}/{second}/{year} is {mdy}"),
        ".",
    )


def _year(digits: str) -> int:
    if not digits.isdecimal():
        raise CellError(*_NOT_A_DATE)
    year = int(digits)
    if len(digits) == 2 and year >= _FIRST_SHORT_YEAR:
        return 2000 + year
    if year not in _YEARS:
        raise CellError(f"needs a year of four digits, from {_YEARS[0]} to {_YEARS[-1]}.")
    return year


def _date(year: str, month: str, day: str) -> date:
    if not day.isdecimal() or not (month in _MONTHS or month.isdecimal()):
        raise CellError(*_NOT_A_DATE)
    full_year = _year(year)
    try:
        return date(full_year, _MONTHS.get(month) or int(month), int(day))
    except (ValueError, OverflowError):
        raise CellError("is not a date of the calendar.", "Check its day and month.") from None
