"""A workbook to fill in, with example rows that make a small wing as they stand."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from planner.calendar.periods import Period
from planner.ledger.entries import (
    Balance,
    Capacity,
    CheckBalance,
    Downtime,
    Flight,
    MissionOrder,
    Requirement,
    Work,
)
from planner.ledger.rules import WingRules
from planner.units import SECONDS_PER_HOUR as HOUR
from saved_tables.export import write_workbook

# Tail, squadron, residual hours, residual work.
_FLEET = (
    ("101", "1 Squadron", 60, 0),
    ("102", "1 Squadron", 170, 0),
    ("103", "1 Squadron", 280, 0),
    ("201", "2 Squadron", 110, 0),
    ("202", "2 Squadron", 220, 0),
    ("203", "2 Squadron", 0, 120),
)
# Beyond the horizon, so that a year of nights passes before the tables run short.
_SPARE_PERIODS = {"month": 12, "week": 52}


def write_template(path: Path, start: date, rules: WingRules) -> None:
    """Write the workbook, with the periods from the one that holds `start`."""
    period = rules.period
    periods = rules.horizon + _SPARE_PERIODS[period]
    days = [(Period.holding(start, period) + index).start for index in range(periods)]
    flying, work = (48, 320) if period == "month" else (12, 80)
    # Before the wing starts, so that a forgotten example takes no hours off an aircraft.
    past = (Period.holding(start, period) + -1).start
    last_past_day = Period.holding(past, period).last_day
    squadrons = sorted({squadron for _, squadron, _, _ in _FLEET})
    write_workbook(
        path,
        {
            "fleet": [
                Balance(None, tail, squadron, hours * HOUR, left * HOUR)
                for tail, squadron, hours, left in _FLEET
            ],
            "requirements": [
                Requirement(day, squadron, flying * HOUR) for squadron in squadrons for day in days
            ],
            "station": [
                Capacity(day, work * HOUR, station=station)
                for station in (None, *dict.fromkeys(rules.programme.squadron_stations.values()))
                for day in days
            ],
            "due": list(_checks_to_fill_in(rules)),
            "flights": [Flight(past, "101", 3 * HOUR // 2), Flight(past, "201", 2 * HOUR)],
            "work": [Work(past, "203", 0, "inducted"), Work(past, "203", 8 * HOUR)],
            "downtime": [Downtime(past, "102", past, "Bird strike")],
            "missions": [
                MissionOrder(past, "Example", last_past_day, 2, flying * HOUR // 2, 1, "night")
            ],
            "deployments": [],
        },
        period,
        to_fill_in=True,
    )


def _checks_to_fill_in(rules: WingRules) -> Iterator[CheckBalance]:
    """Rows for the due table, with no figures that could make a check look fresh."""
    for tail, squadron, _, _ in _FLEET:
        for check in rules.programme.checks_of(squadron):
            if not check.is_life:
                yield CheckBalance(None, tail, check.name)
