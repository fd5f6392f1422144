"""Ninety nights of one wing, against books kept apart from the ledger."""

from collections import Counter
from datetime import date, timedelta
from random import Random

import pytest

from planner.calendar.periods import AsOf
from service.ingest import ingest_files
from service.replanning import replan
from service.wing import open_wing
from tests.support.day_oracle import DayOracle
from tests.support.live_wings import WEEK, RandomWing
from tests.support.long import long_after
from tests.support.wing import HOUR, small_wing

START = date(2026, 3, 1)
WEEKS = [START + timedelta(weeks=number) for number in range(30)]
DEFAULTS = {
    "check": {"interval_hours": 300, "work_hours": [320]},
    "station": {"docks": 3, "holidays": []},
    "flying": {"days": WEEK[:5], "max_flight_hours": 50, "max_hours_per_day": 8},
}
# By night: 203 ends its check, and 101 is overflown, inducted, worked on and released.
RELEASE_203, OVERFLY_101, INDUCT_101, RELEASE_101, CORRECT = 12, 20, 22, 63, 70


def clock(seconds):
    return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"


class Books:
    """What each aircraft has left, and the logs that say so."""

    def __init__(self):
        start = {"101": 20, "102": 140, "103": 260, "201": 90, "202": 210, "203": 0}
        self.hours = Counter({tail: hours * HOUR for tail, hours in start.items()})
        self.work = Counter({"203": 100 * HOUR})
        self.sorties = {}
        self.random = Random(90)

    def fly(self, day, tail, seconds):
        self.sorties[f"{day:%j}-{tail}"] = day, tail, seconds
        self.hours[tail] -= seconds

    def live(self, night):
        """Returns the day's work log."""
        day, work = START + timedelta(night), []
        for tail in [tail for tail in self.work if tail != "101" or night >= INDUCT_101]:
            self.work[tail] -= 7 * HOUR + 15
            work.append(f"{day},{tail},7:00:15,")
        for tail, when in (("203", RELEASE_203), ("101", RELEASE_101)):
            if night == when:
                del self.work[tail]
                self.hours[tail] = 300 * HOUR
                work.append(f"{day},{tail},,released")
        if night == OVERFLY_101:
            self.fly(day, "101", self.hours["101"] + 1234)
            self.hours["101"], self.work["101"] = 0, 320 * HOUR
        for tail in self.hours:
            if tail not in self.work and self.random.random() < 0.5:
                self.fly(day, tail, self.random.randint(1200, 3400))
        if night == INDUCT_101:
            work.append(f"{day},101,,inducted")
        if night == CORRECT:
            first_day, tail, seconds = next(s for s in self.sorties.values() if s[1] == "102")
            self.hours[tail] += seconds
            self.fly(first_day, tail, seconds + 777)
        return ["date,tail,work_hours,event", *work]

    def log_to_date(self):
        rows = (f"{name},{day},{tail},{clock(s)}" for name, (day, tail, s) in self.sorties.items())
        return ["id,date,tail,hours", *rows]


def as_booked(books, day, period):
    """Describe the wing on a day for the oracle, from the books and the default settings."""
    wing = RandomWing(day, period == "week", [], DEFAULTS)
    wing.periods = list(dict.fromkeys(wing.period_of(day + timedelta(n)) for n in range(400)))[:12]
    wing.limits = {(tail, "phase"): (left / HOUR, None) for tail, left in books.hours.items()}
    wing.work = {tail: left / HOUR for tail, left in books.work.items()}
    wing.station_hours = {("", each): 50 if wing.by_weeks else 200 for each in wing.periods}
    return wing


@pytest.mark.parametrize("period", long_after(0, ["week", "month"], soak_after=1))
def test_ninety_nights_reconcile_to_the_second_and_each_has_a_valid_plan(tmp_path, period):
    weekly = {"periods": WEEKS, "required": 9, "station": 50} if period == "week" else {}
    home = small_wing(tmp_path, wing=f'period = "{period}"', **weekly)
    wing, books, planned, overflown = open_wing(home.path), Books(), [], set()
    for night in range(90):
        work = home.write("work.csv", *books.live(night))
        ingest_files(wing, [home.write("log.csv", *books.log_to_date()), work], wing.occasion())
        tomorrow = START + timedelta(night + 1)
        # The weekly wing plans on the last and the first day of each week.
        if period == "week" and tomorrow.weekday() not in (6, 0):
            continue
        version = replan(wing, AsOf(tomorrow))
        planned.append(night)

        fleet = version.basis.aircraft
        assert {tail: each.residual_hours for tail, each in fleet.items()} == books.hours
        assert {t: each.residual_work for t, each in fleet.items() if each.grounded} == books.work
        overflown |= {
            (night, tail, each.overflown) for tail, each in fleet.items() if each.overflown
        }
        # Every plan has passed the product's own judge. The oracle shares no code with it.
        oracle = DayOracle(as_booked(books, tomorrow, period), version.to_json())
        assert list(oracle.faults_of_aircraft_and_docks()) == []
    assert overflown == {
        (night, "101", 1234) for night in planned if OVERFLY_101 <= night < RELEASE_101
    }
