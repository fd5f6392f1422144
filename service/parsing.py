"""Dates, hours and periods as people type them. Each parser raises InputError."""

import math
import re
from contextlib import suppress
from datetime import date

from planner.calendar.periods import MONTHS, Period, PeriodLength
from planner.errors import InputError
from planner.model.instance_schema import MAX_HOURS
from planner.remedies import Command
from planner.units import SECONDS_PER_HOUR, Seconds
from saved_tables.cells import CellError

YEARS = range(1900, 2200)


def parse_day(given: str) -> date:
    with suppress(ValueError):
        if (day := date.fromisoformat(given)).year in YEARS:
            return day
    raise InputError(f"{given!r} is not a date such as 2026-03-16.")


def parse_hours(given: str) -> Seconds:
    """Read a figure of hours. A sign is refused, because it would suggest a change."""
    if given.strip().startswith(("+", "-")):
        raise InputError.because(
            f"{given!r} has a sign, but this is the whole figure and not a change to it.",
            "To add hours to an aircraft, use ",
            Command("aircraft extend"),
            ".",
        )
    return parse_added_hours(given)


def parse_added_hours(given: str) -> Seconds:
    hours = number_or_nan(given)
    if not 0 <= hours <= MAX_HOURS:
        raise InputError(f"{given!r} is not a number of hours from 0 to {MAX_HOURS:,}.")
    return round(hours * SECONDS_PER_HOUR)


def parse_period(given: str, first: Period) -> Period:
    """Read 2026-05, May 2026, 2026-W19, a date in it, or its number counting `first` as 1."""
    if re.fullmatch(r"\d{1,3}", given):
        return first + (int(given) - 1)
    spelled = given.strip().upper()
    for number, month in enumerate(MONTHS, 1):
        spelled = re.sub(rf"(?i)^(?:{month}|{month[:3]}) (\d+)$", rf"\1-{number:02}", spelled)
    is_month, is_week = re.fullmatch(r"\d{4}-\d\d", spelled), "W" in spelled
    if not (is_week if first.length == "month" else is_month):
        with suppress(InputError):
            return Period.holding(parse_day(f"{spelled}-01" if is_month else spelled), first.length)
    example = "2026-05" if first.length == "month" else "2026-W19"
    raise InputError.because(
        f'"{given}" is not a {first.length}.', f"Write it as {example}, or as a date in it."
    )


def number_or_nan(given: str) -> float:
    try:
        return float(given)
    except ValueError:
        return math.nan


def parse_count(given: str) -> int:
    if not re.fullmatch(r"\d{1,6}", given, re.ASCII):
        raise InputError(f"{given!r} is not a whole number.")
    return int(given)


def parse_capabilities(given: str) -> list[str]:
    """Names between commas, or "none"."""
    from saved_tables.values.missions import parse_names

    try:
        return parse_names(given.encode(errors="replace").decode())
    except CellError as error:
        raise InputError(error.about(repr(given))) from None


def parse_least_stay(given: str, length: PeriodLength) -> int:
    """In periods."""
    from saved_tables.values.missions import parse_stay

    try:
        return parse_stay(given, None, length)
    except CellError as error:
        raise InputError(error.about(repr(given))) from None


def parse_time_flown(given: str) -> Seconds:
    """Read a length of time as a log would have it, such as 1.5, 1,5 or 1:30."""
    from saved_tables.values.durations import parse_duration

    try:
        duration = parse_duration(given, None, None)
    except CellError as error:
        raise InputError(error.about(repr(given))) from None
    if not 0 < duration <= 24 * SECONDS_PER_HOUR:
        raise InputError(f"{given!r} is not above 0 and at most 24 h. For minutes, write 1:30.")
    return duration


def parse_time_of_day(given: str) -> Seconds:
    """Read a time such as 08:30, as seconds after midnight."""
    if not (found := re.fullmatch(r"([01]?\d|2[0-3]):([0-5]\d)", given, re.ASCII)):
        raise InputError(f"{given!r} is not a time such as 08:30.")
    return 60 * (60 * int(found[1]) + int(found[2]))
