"""An aircraft's stays on missions, on the calendar."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from planner.calendar.periods import DAY
from planner.days.basis import Basis
from planner.days.stay import Stay
from planner.model.daily.problem import TourSpan
from planner.model.plan import AircraftPlan, Json


@dataclass(frozen=True, slots=True)
class Tour:
    """This is one aircraft's days on one mission."""

    tail: str
    squadron: str
    mission: str
    # The plan's numbers for its periods.
    periods: range
    # Both days are included. The end is None where the mission goes on past the horizon.
    start: date
    end: date | None

    def covers(self, day: date) -> bool:
        """Say whether the aircraft is on the mission on this day."""
        return self.start <= day <= (self.end or date.max)

    def to_json(self) -> Json:
        end = self.end and self.end.isoformat()
        return {"mission": self.mission, "start": self.start.isoformat(), "end": end}


def tour_of(span: TourSpan, basis: Basis, periods: int) -> Tour:
    """The tour that a plan by days has, which runs for so many periods."""
    numbers = range(max(1, basis.number_of(span.first)), basis.number_of(span.last) + 1)
    goes_on = (
        span.last == (basis.period + (periods - 1)).last_day < basis.missions[span.mission].end
    )
    squadron = basis.aircraft[span.tail].squadron
    return Tour(
        span.tail, squadron, span.mission, numbers, span.first, None if goes_on else span.last
    )


def tours_by_periods(row: AircraftPlan, basis: Basis, stays: Sequence[Stay]) -> list[Tour]:
    """The tours of a plan by periods. One that follows a late check begins when that is over."""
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
