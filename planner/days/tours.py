"""An aircraft's stays on missions, on the calendar."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.model.plan import AircraftPlan, Json


@dataclass(frozen=True, slots=True)
class Tour:
    tail: str
    squadron: str
    mission: str
    # The plan's numbers for its periods.
    periods: range
    # Both days are included. The end is None where the mission goes on past the horizon.
    start: date
    end: date | None

    def covers(self, day: date) -> bool:
        return self.start <= day <= (self.end or date.max)

    def to_json(self) -> Json:
        end = self.end and self.end.isoformat()
        return {"mission": self.mission, "start": self.start.isoformat(), "end": end}


def tours_of(row: AircraftPlan, basis: Basis, stays: Sequence[Stay] = ()) -> list[Tour]:
    """One that follows a late check among the aircraft's `stays` begins when that is over."""
    tours = []
    for name, periods in row.stays_on_missions:
        order, out = basis.missions[name], basis.aircraft[row.tail].deployment
        start = max(basis.day, order.day, (basis.period + (periods[0] - 1)).start)
        end = min(order.end, (basis.period + (periods[-1] - 1)).last_day)
        for stay in stays:
            if stay.end and stay.start <= start <= stay.end:
                start = min(end, stay.end + DAY)
        if out and out.mission == name and periods[0] == 1:
            start = out.day
        goes_on = periods[-1] == len(row.missions) and end < order.end
        tours.append(Tour(row.tail, row.squadron, name, periods, start, None if goes_on else end))
    return tours


def back_by(row: AircraftPlan, basis: Basis, entry: int) -> date:
    """The first day after the tours that come before an induction at the end of a period."""
    horizon = (basis.period + (len(row.flown) - 1)).last_day
    tours = (tour for tour in tours_of(row, basis) if tour.periods[0] <= entry)
    return max(((tour.end or horizon) + DAY for tour in tours), default=date.min)
