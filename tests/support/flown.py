"""A small wing with a record to learn from, in which every figure is easy to count by hand."""

from datetime import date, timedelta

from tests.support.wing import MONTHS, Home, small_wing

FLEET = "tail,squadron,residual_hours\n" + "".join(
    f"{number}0{place},{name},9000\n"
    for number, name in ((1, "Red"), (2, "Blue"))
    for place in "123"
)
CONFIG = "[check]\ninterval_hours = 9000"
REQUIRED = 88


def weekdays(first: str, last: str) -> list[date]:
    start, end = date.fromisoformat(first), date.fromisoformat(last)
    days = (start + timedelta(n) for n in range((end - start).days + 1))
    return [day for day in days if day.weekday() < 5]


def log(days, tail: str, hours: float) -> list[str]:
    """Rows that fly half an hour more and less in turn, so that an even number average `hours`."""
    return [f"{day},{tail},{hours + (-1) ** turn / 2}" for turn, day in enumerate(days)]


def flown_wing(folder, last: str, config="", wing="", red=4.0, blue=3.0) -> Home:
    """From 2026-03-01 through `last`, 101 and 201 fly so much on each weekday, of 88 h a month."""
    home = small_wing(
        folder, f"{CONFIG}\n{config}", wing=wing, required=REQUIRED, fleet=FLEET, periods=MONTHS
    )
    if days := weekdays("2026-03-01", last):
        home.ingest("date,tail,hours", *log(days, "101", red), *log(days, "201", blue))
    return home


def present(outlook: dict, squadron: str) -> dict:
    """A squadron's present period in an outlook's JSON."""
    return next(each for each in outlook["squadrons"] if each["name"] == squadron)["periods"][0]
