"""An aircraft's hour meter is followed from log to log, to find flying that no row tells of."""

from dataclasses import dataclass, replace
from datetime import date

from planner.ledger.entries import Flight
from planner.units import SECONDS_PER_TENTH, Seconds

# A meter also runs during a ground run, and while an aircraft taxis.
GROUND_RUNNING: Seconds = 3 * SECONDS_PER_TENTH
_A_DAY: Seconds = 240 * SECONDS_PER_TENTH


@dataclass(frozen=True, slots=True)
class MeterTrail:
    """A trail holds the readings of the last day that had any.

    Within a day, sorties come in any order.
    """

    meter: str
    day: date
    # The reading that the day before ended on, and the highest since.
    low: Seconds
    high: Seconds
    # How much of that the logged sorties explain.
    explained: Seconds = 0
    # Flown on later days without readings, which the next reading will include.
    unmetered: Seconds = 0
    # What the meter gained in no row before `day`, and the day that last showed it.
    earlier_gap: Seconds = 0
    earlier_gap_on: date | None = None

    @property
    def gap(self) -> Seconds:
        """Return what the meter has gained in all that no logged sortie explains."""
        return self.earlier_gap + self._open_gap

    @property
    def gap_seen_on(self) -> date | None:
        """Return the last day on which the meter showed hours that no sortie explains."""
        return self.day if self._open_gap else self.earlier_gap_on

    @property
    def _open_gap(self) -> Seconds:
        """Return the unexplained gain up to its last day, unless ground running could be all."""
        gap = self.high - self.low - self.explained
        return gap if gap > GROUND_RUNNING else 0

    def settled(self) -> "MeterTrail":
        """Return the trail with its last reading kept and its gaps cleared."""
        return replace(self, low=self.high, explained=0, earlier_gap=0, earlier_gap_on=None)


def is_another_meter(low: Seconds, high: Seconds) -> bool:
    """Whether one reading is so far below another that no day's flying and no slip is between."""
    return high - low > _A_DAY and low < 0.9 * high


def follow(trail: MeterTrail | None, flight: Flight) -> MeterTrail | None:
    """Return the trail after a sortie. Sorties must come in the order of their days."""
    meter, start, end = flight.meter, flight.meter_start, flight.meter_end
    if meter is None or start is None or end is None:
        return trail and _without_readings(trail, flight)
    if trail is None:
        return MeterTrail(meter, flight.day, start, end, end - start)
    is_that_day = trail.meter == meter and trail.day == flight.day
    if is_that_day and is_another_meter(trail.high, start):
        # These are the last readings of the meter that was changed on that day.
        return trail
    if is_that_day and not is_another_meter(end, trail.low):
        low, high = min(trail.low, start), max(trail.high, end)
        return replace(trail, low=low, high=high, explained=trail.explained + end - start)
    low, explained = start, end - start
    # Otherwise the meter was changed, or the log has gone over to another one.
    if trail.meter == meter and trail.high <= start:
        low, explained = trail.high, explained + trail.unmetered
    return MeterTrail(meter, flight.day, low, end, explained, 0, trail.gap, trail.gap_seen_on)


def _without_readings(trail: MeterTrail, flight: Flight) -> MeterTrail:
    """Return the trail after a sortie with no readings, which the next reading will include."""
    run = flight.duration + GROUND_RUNNING
    # On the day of the last readings it may have flown before them or after.
    today = run if flight.day == trail.day else 0
    return replace(trail, explained=trail.explained + today, unmetered=trail.unmetered + run)
