"""Entries and rules for tests of the ledger that need no database."""

from dataclasses import replace
from datetime import date

from planner.calendar.periods import AsOf
from planner.ledger.entries import Balance, Capacity, Flight, History, Requirement, Work
from planner.ledger.state import wing_state
from service.settings.wing import Settings

HOUR = 3600
RULES = Settings().rules


def march(day):
    return date(2026, 3, day)


def balance(hours=0, work=0, day=1, tail="501", squadron="Red", due=None):
    return Balance(march(day), tail, squadron, round(hours * HOUR), round(work * HOUR), due)


def flight(day, hours, tail="501"):
    return Flight(march(day), tail, round(hours * HOUR))


def work(day, hours=0, event=None, tail="501"):
    return Work(march(day), tail, round(hours * HOUR), event)


def figures(periods=12, rules=RULES, squadrons=("Red",), required=129, station=481):
    days = [(rules.period_of(march(1)) + offset).start for offset in range(periods)]
    return [
        *(Requirement(day, name, required * HOUR) for name in squadrons for day in days),
        *(Capacity(day, station * HOUR) for day in days),
    ]


def with_check(rules=RULES, **fields):
    return replace(rules, check=replace(rules.check, **fields))


def fold(entries, day=None, rules=RULES, whole_day=False):
    """The wing at the start of `day`, by default 16 March."""
    history = [entry for entry in entries if isinstance(entry, History)]
    expectations = [entry for entry in entries if not isinstance(entry, History)]
    return wing_state(history, expectations, rules, AsOf(day or march(16), whole_day))
