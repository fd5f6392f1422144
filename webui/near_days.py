"""The days of a schedule that people look at first are today and tomorrow."""

from datetime import date
from typing import NamedTuple

from planner.calendar.periods import DAY
from service.schedules.reading import NoScheduleError, ScheduleInForce, read_schedule
from service.squadron.flown import FlownDay, flown_days
from service.wing import Wing


class ComingDays(NamedTuple):
    """This is a squadron's schedule, with what has flown today and the days to show."""

    found: ScheduleInForce
    flown: dict[str, FlownDay]
    near: list[tuple[str, date]]


def coming_days(wing: Wing, squadron: str) -> ComingDays | None:
    """Read a squadron's next days, or return None if it has no schedule for them."""
    try:
        found = read_schedule(wing, squadron=squadron, is_own=True)
    except NoScheduleError:
        return None
    near = near_days(found)
    flown = flown_days(wing, found.schedule.squadrons, found.today)
    return ComingDays(found, flown, near) if near else None


def near_days(found: ScheduleInForce) -> list[tuple[str, date]]:
    """Return today and tomorrow, and the next flying day too if nothing flies tomorrow."""
    tomorrow = found.today + DAY
    near = [("Today", found.today), ("Tomorrow", tomorrow)]
    flying = {sortie.day for part in found.schedule.squadrons for sortie in part.sorties}
    if (following := min((day for day in flying if day >= tomorrow), default=tomorrow)) > tomorrow:
        near.append(("Next flying day", following))
    return [(label, day) for label, day in near if day in found.schedule.dates]
