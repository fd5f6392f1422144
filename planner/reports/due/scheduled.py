"""Where the daily schedule reaches, an aircraft is expected to fly as that has it."""

import math
from collections.abc import Iterator
from datetime import date

from planner.days.schedule_outline import ScheduleOutline
from planner.ledger.aircraft import AircraftState
from planner.reports.due.flying import WingFlying
from planner.reports.figures.wing_view import WingView


class ExpectedFlying:
    """This is one aircraft's flying: by the schedule through its last day, and then by the plan."""

    def __init__(self, wing: WingFlying, aircraft: AircraftState) -> None:
        view, self._planned = wing.view, wing.of(aircraft)
        self.stays, self._aircraft, self._today = self._planned.stays, aircraft, view.day
        outline = view.schedule
        covers_today = outline and outline.as_of <= view.day <= outline.last_day
        is_scheduled = outline and covers_today and aircraft.tail in outline.aircraft
        self._outline = outline if is_scheduled else None
        # Each day of scheduled flying, with the seconds and the landings from now to its end.
        self._totals = list(_totals(self._outline, aircraft, view)) if self._outline else []
        _, self._seconds, self._landings = self._totals[-1] if self._totals else (None, 0, 0)
        self._per_landing = self._planned.time_per_landing or (
            self._seconds / self._landings if self._landings else None
        )
        # The schedule takes the place of this much of the plan's flying.
        replaced = self._planned.flown_through(self._outline.last_day) if self._outline else 0
        self._replaced = replaced if math.isfinite(replaced) else self._seconds

    def flown_through(self, day: date) -> float:
        """Return at least what is flown from now through a day, in seconds."""
        return self._seconds + max(0, self._planned.flown_through(day) - self._replaced)

    def landings_in(self, flown: float) -> int:
        """Return at least the landings that go with so many seconds from `flown_through`."""
        later = math.ceil((flown - self._seconds) / self._per_landing) if self._per_landing else 0
        return self._landings + later

    def day_of(self, seconds: float) -> date | None:
        """Return the day on which so many more seconds have been flown, if that day comes."""
        if seconds <= 0:
            return self._today
        scheduled = next((day for day, flown, _ in self._totals if flown >= seconds), None)
        return scheduled or self._planned.day_of(seconds - self._seconds + self._replaced)

    def day_of_landings(self, count: int) -> date | None:
        """Return the day of so many more landings, if there is anything to forecast it by."""
        if count <= 0:
            return self._today
        if scheduled := next((day for day, _, made in self._totals if made >= count), None):
            return scheduled
        if not self._per_landing:
            return None
        return self.day_of(self._seconds + (count - self._landings) * self._per_landing)

    def scheduled_day(self, check: str) -> date | None:
        """Return the first day of the next time that the schedule has a check done, if it has."""
        if (outline := self._outline) is None:
            return None
        done_on = self._aircraft.record_of(check).done_on or date.min
        for name, first, last in outline.aircraft[self._aircraft.tail].checks:
            start = outline.date_of(first)
            if name == check and done_on < start and outline.date_of(last) >= self._today:
                return start
        return None


def _totals(
    outline: ScheduleOutline, aircraft: AircraftState, view: WingView
) -> Iterator[tuple[date, int, int]]:
    all_seconds = all_landings = 0
    for offset, seconds, landings in outline.aircraft[aircraft.tail].flying:
        day = outline.date_of(offset)
        if day >= view.day and not view.is_down(aircraft, day):
            is_begun = day == aircraft.last_flown_on
            all_seconds += max(0, seconds - aircraft.last_day_flown * is_begun)
            all_landings += max(0, landings - aircraft.last_day_landings * is_begun)
            yield day, all_seconds, all_landings
