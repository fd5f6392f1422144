"""The demo's logs. They are worked backwards from today, so the story is the same on any date."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import date
from random import Random

from planner.calendar.periods import DAY, Period
from planner.ledger.rules import WingRules
from planner.units import Tenths, to_hours, to_tenths

# Flying by calendar month, as a share of a squadron's usual hours.
SEASONS = (0.9, 0.9, 1.0, 1.05, 1.1, 1.1, 1.0, 0.9, 1.05, 1.1, 1.0, 0.9)
WORK_PER_DAY: Tenths = 75
SHORTEST_SORTIE, LONGEST_SORTIE = 9, 24


@dataclass(slots=True)
class Airframe:
    tail: str
    squadron: str
    hours: Tenths
    work: Tenths


@dataclass(slots=True)
class History:
    # As it stood on the first day.
    fleet: list[Airframe]
    flights: list[tuple[date, str, float]] = field(default_factory=list)
    work: list[tuple[date, str, float, str]] = field(default_factory=list)


def required_hours(usual: int, period: Period) -> int:
    return round(usual * SEASONS[period.start.month - 1])


def history(
    fleet: list[Airframe],
    usual_hours: Mapping[str, int],
    rules: WingRules,
    first: date,
    today: date,
) -> History:
    """Wind `fleet` back from the start of `today` to `first`, logging each day on the way."""
    past, random = History(fleet), Random(1)
    owed = dict.fromkeys(usual_hours, 0.0)
    for day in _weekdays_back(first, today):
        period = rules.period_of(day)
        weekdays = sum(each.weekday() < 5 for each in period.days_from(period.start))
        for name, usual in usual_hours.items():
            members = [each for each in fleet if each.squadron == name]
            owed[name] += to_tenths(required_hours(usual, period)) / weekdays
            for aircraft in random.sample(members, len(members)):
                sortie = random.randint(SHORTEST_SORTIE, LONGEST_SORTIE)
                wanted = sortie if owed[name] > sortie / 2 else 0
                owed[name] -= _undo_day(aircraft, day, wanted, rules, past)
    past.flights.sort()
    past.work.sort()
    return past


def _undo_day(
    aircraft: Airframe, day: date, sortie: Tenths, rules: WingRules, past: History
) -> int:
    """Take an aircraft from the end of a day to its start. Returns what it flew."""
    check = rules.check_of(aircraft.squadron)
    if aircraft.work == check.work_hours:
        past.work.append((day, aircraft.tail, 0, "inducted"))
        # It was flown to zero that day.
        aircraft.work, sortie = 0, LONGEST_SORTIE
    elif aircraft.work or aircraft.hours == check.interval_hours:
        done = min(WORK_PER_DAY, check.work_hours - aircraft.work)
        past.work.append((day, aircraft.tail, to_hours(done), "" if aircraft.work else "released"))
        aircraft.hours, aircraft.work = 0, aircraft.work + done
        return 0
    if flown := min(sortie, check.interval_hours - aircraft.hours):
        past.flights.append((day, aircraft.tail, to_hours(flown)))
        aircraft.hours += flown
    return flown


def _weekdays_back(first: date, today: date) -> Iterator[date]:
    days = (today - back * DAY for back in range(1, (today - first).days + 1))
    return (day for day in days if day.weekday() < 5)
