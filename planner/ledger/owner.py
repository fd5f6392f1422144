"""An aircraft and a part each count their own flying, and keep their own records of checks."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from planner.ledger.checks.records import NO_RECORD, CheckRecord, Usage
from planner.ledger.entries import Flight
from planner.units import Seconds


@dataclass(slots=True, kw_only=True)
class CheckOwner:
    """This is whatever checks belong to. Only the fold changes it. A new field needs a default."""

    # All that the ledger has counted, which tells what happened between two plans.
    flown: Seconds = 0
    landings: int = 0
    # Of those two, what it flew on `last_flown_on`.
    last_flown_on: date | None = None
    last_day_flown: Seconds = 0
    last_day_landings: int = 0
    # What it had before the ledger's count began, if its totals are on record.
    hours_before: Seconds | None = None
    landings_before: int | None = None
    # By name. It is replaced and never changed, since copies of an owner share it.
    checks: Mapping[str, CheckRecord] = field(default_factory=dict)
    # The day of the latest row of the due table, or of its totals.
    stated_on: date | None = None

    @property
    def usage(self) -> Usage:
        """Return the hours and landings that it has flown, and its totals if they are known."""
        return self._usage(self.flown, self.landings)

    def usage_before(self, day: date) -> Usage:
        """Return its hours and landings at the start of `day`, which the fold has reached."""
        if self.last_flown_on != day:
            return self.usage
        return self._usage(self.flown - self.last_day_flown, self.landings - self.last_day_landings)

    def record_of(self, check: str) -> CheckRecord:
        return self.checks.get(check, NO_RECORD)

    def keep(self, check: str, record: CheckRecord) -> None:
        """Store a check's record in a new mapping, since copies of the owner share the old one."""
        self.checks = {**self.checks, check: record}

    def count(self, flight: Flight) -> None:
        """Add a sortie to its hours and landings."""
        self.flown += flight.duration
        self.landings += (landings := flight.landings_counted)
        if self.last_flown_on != flight.day:
            self.last_day_flown = self.last_day_landings = 0
        self.last_day_flown += flight.duration
        self.last_day_landings += landings
        self.last_flown_on = flight.day

    def set_totals(self, hours: Seconds | None, landings: int | None) -> None:
        """Set its hours and landings since new, where given. The ledger counts on from those."""
        if hours is not None:
            self.hours_before = hours - self.flown
        if landings is not None:
            self.landings_before = landings - self.landings

    def _usage(self, flown: Seconds, landings: int) -> Usage:
        """Return the usage that goes with so much flying since its records started."""
        total_hours = None if self.hours_before is None else self.hours_before + flown
        total_landings = None if self.landings_before is None else self.landings_before + landings
        return Usage(flown, landings, total_hours, total_landings)
