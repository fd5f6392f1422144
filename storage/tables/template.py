"""A workbook to fill in, with example rows that make a small wing as they stand."""

from datetime import date, timedelta
from pathlib import Path

from planner.ledger.entries import Balance, Capacity, Requirement
from planner.units import SECONDS_PER_HOUR as HOUR
from storage.tables.export import write_workbook
from storage.tables.options import PeriodLength

# Tail, squadron, residual hours, residual work.
_FLEET = (
    ("101", "1 Squadron", 60, 0),
    ("102", "1 Squadron", 170, 0),
    ("103", "1 Squadron", 280, 0),
    ("201", "2 Squadron", 110, 0),
    ("202", "2 Squadron", 220, 0),
    ("203", "2 Squadron", 0, 120),
)
_PERIODS = 12


def write_template(path: Path, start: date, period: PeriodLength = "month") -> None:
    """Write the workbook, with a year of months or twelve weeks from the one that holds `start`."""
    days = [start + timedelta(weeks=index) for index in range(_PERIODS)]
    if period == "month":
        months = range(start.month - 1, start.month - 1 + _PERIODS)
        days = [date(start.year + month // 12, month % 12 + 1, 1) for month in months]
    flying, work = (48, 320) if period == "month" else (12, 80)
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
            "station": [Capacity(day, work * HOUR) for day in days],
            "flights": [],
            "work": [],
            "downtime": [],
        },
    )
