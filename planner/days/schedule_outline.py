"""A schedule's outline is the little of it that forecasts and alerts need, and is quick to read."""

import hashlib
from collections.abc import Collection, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from planner.calendar.periods import DAY
from planner.ledger.rules import WingRules
from planner.units import Seconds


class TailOutline(NamedTuple):
    """This is what a schedule has one aircraft do. Days are counted from the schedule's first."""

    # The day, the seconds and the landings of each day on which it flies.
    flying: Sequence[Sequence[int]] = ()
    # The name, the first day and the last of each of its checks.
    checks: Sequence[tuple[str, int, int]] = ()
    # Of its first day's flying, this much was on record when the schedule was made.
    logged: Seconds = 0


class ScheduleOutline(NamedTuple):
    """This says what a schedule was made from, and what it has each aircraft do."""

    id: int
    as_of: date
    days: int
    plan: int
    # The id of the ledger's last row, and hashes of the settings and of all the facts.
    last_entry: int
    settings: str
    facts: str
    aircraft: Mapping[str, TailOutline]

    @property
    def last_day(self) -> date:
        return self.date_of(self.days - 1)

    def date_of(self, day: int) -> date:
        return self.as_of + day * DAY

    def of_tails(self, tails: Collection[str]) -> "ScheduleOutline":
        """Build the outline that a squadron with these aircraft may see."""
        own = {tail: self.aircraft[tail] for tail in tails if tail in self.aircraft}
        return ScheduleOutline(self.id, self.as_of, self.days, self.plan, 0, "", "", own)


def settings_digest(rules: WingRules) -> str:
    """Return a hash of the settings that a daily schedule depends on."""
    line = rules.line
    days = [
        (sorted(d.weekdays), sorted(d.holidays)) for d in (line.working_days, rules.flying_days)
    ]
    flying = line.usual_day, dict(line.squadron_days), rules.max_hours_per_day
    checks = [(c.name, c.terms, c.squadrons, c.line_days) for c in rules.programme.checks.values()]
    return hashlib.sha256(repr((line.slots, days, flying, checks)).encode()).hexdigest()[:16]
