"""On the page, a week of the schedule shows the hours of the sorties that have been flown."""

from collections import defaultdict
from dataclasses import dataclass, replace

from planner.reports.schedule.grid import GridMark, SquadronDay, SquadronWeek
from planner.units import Seconds
from planner.words import hours_text
from service.squadron.flown import FlownDay


@dataclass(frozen=True)
class FlownWeek(SquadronWeek):
    """This is a week in which one day's flights take the place of the sorties that they were."""

    flown: FlownDay

    def flying(self, tail: str) -> Seconds:
        """Return what a tail has flown in this week, and is still to fly."""
        done = (sortie for sortie, flight in self.flown.sorties if flight and sortie.tail == tail)
        logged = sum(flight.duration for flight in self.flown.flights if flight.tail == tail)
        return super().flying(tail) - sum(sortie.duration for sortie in done) + logged


def with_hours_flown(week: SquadronWeek, flown: FlownDay) -> SquadronWeek:
    """Return the week with a day's flights in it, if it has that day."""
    if all(each.day != flown.day for each in week.days):
        return week
    days = [_marked(each, flown) if each.day == flown.day else each for each in week.days]
    return FlownWeek(week.part, days, flown)


def _marked(day: SquadronDay, flown: FlownDay) -> SquadronDay:
    """Write each flight in its own tail's cell, and take its sortie out of the scheduled tail's."""
    # A tail's marks of sorties are in the order of its sorties.
    flights = defaultdict(list)
    for sortie, flight in flown.sorties:
        flights[sortie.tail].append(flight)
    marks = {
        tail: [mark for mark in own if mark.kind != "sortie" or not flights[tail].pop(0)]
        for tail, own in day.marks.items()
    }
    named = [(f"{sortie.name}: ", flight) for sortie, flight in flown.sorties if flight]
    for name, flight in reversed([*named, *(("", flight) for flight in flown.others)]):
        mark = GridMark("flown", f"{name}flew {hours_text(flight.duration)}")
        marks.setdefault(flight.tail, []).insert(0, mark)
    return replace(day, marks=marks)
