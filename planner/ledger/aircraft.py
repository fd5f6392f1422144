"""An aircraft has its hours and its checks, and a day's entries move them in a fixed order."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date

from planner.ledger.checks.records import NO_RECORD, CheckRecord, Usage
from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deadline,
    Deployment,
    Equipment,
    Extension,
    Flight,
    History,
    Renaming,
    Retirement,
    Totals,
    Transfer,
    Work,
    day_of,
)
from planner.ledger.meter import MeterTrail
from planner.model.instance import PHASE
from planner.units import SECONDS_PER_TENTH, Seconds


@dataclass(slots=True)
class AircraftState:
    """This is one aircraft's state, which only the fold changes. A new field needs a default."""

    tail: str
    # Empty until its first balance.
    squadron: str = ""
    retired: bool = False
    residual_hours: Seconds = 0
    # Above zero exactly when it is grounded.
    residual_work: Seconds = 0
    due: date | None = None
    # Flown past zero, until its release.
    overflown: Seconds = 0
    # Flown while grounded, with no release on record. It comes off the next interval.
    charged: Seconds = 0
    # Done on this check since the estimate ran out. None while some of the estimate is left.
    beyond_estimate: Seconds | None = None
    # Whether a record puts it in the station. Reaching zero grounds it, but does not say that.
    in_station: bool = False
    grounded_on: date | None = None
    balance_on: date | None = None
    last_flown_on: date | None = None
    # Work, or a release, logged while it was available.
    stray_work: Seconds = 0
    stray_work_on: date | None = None
    stray_release_on: date | None = None
    # Running totals, which tell what happened between two plans.
    flown: Seconds = 0
    releases: int = 0
    # The last release that counted, and `flown` as it stood at the last one that did not.
    released_on: date | None = None
    flown_at_stray_release: Seconds = 0
    # Granted on top of this interval.
    extended: Seconds = 0
    meter: MeterTrail | None = None
    # Set by no entry: its published induction has come, and its last hours are not worth a delay.
    written_off: bool = False
    # Counted like `flown`.
    landings: int = 0
    # Of those two, what it flew on `last_flown_on`.
    last_day_flown: Seconds = 0
    last_day_landings: int = 0
    # What it had before the ledger's count began, if its totals are on record.
    hours_before: Seconds | None = None
    landings_before: int | None = None
    # Its next phase check in the sequence, or the one that it is in, from 1.
    phase: int = 1
    is_phase_on_record: bool = False
    # By name. It is replaced and never changed, since copies of an aircraft share it.
    checks: Mapping[str, CheckRecord] = field(default_factory=dict)
    # The day of the latest row of the due table, or of its totals.
    stated_on: date | None = None
    # The visit that it is away for.
    away: str | None = None
    away_since: date | None = None
    # Set by no entry: its published visit has begun, but no induction is on record yet.
    is_presumed_away: bool = False
    # Set by no entry: it has no hours left, and its published visit will clear its phase check.
    waits_for_visit: bool = False
    # A visit whose release was logged while it was not away for it.
    stray_visit: str | None = None
    stray_visit_on: date | None = None
    capabilities: tuple[str, ...] = ()
    # In the fold its latest, and in a wing's state the one that it is on that day.
    deployment: Deployment | None = None
    # Set by no entry: its published stay on that mission is over, but no return is on record yet.
    is_presumed_home: bool = False

    @property
    def grounded(self) -> bool:
        return self.residual_work > 0

    @property
    def available(self) -> bool:
        """Whether it has hours to plan. Less than a tenth is planned as grounded."""
        return self.residual_hours >= SECONDS_PER_TENTH and not self.written_off

    @property
    def in_phase_check(self) -> bool:
        """Whether it is in its phase check or waits for it. During a visit it does neither."""
        return not (self.available or self.away or self.waits_for_visit)

    @property
    def mission(self) -> str | None:
        """Return the mission that it is on record as deployed on."""
        return self.deployment.mission if self.deployment else None

    @property
    def usage(self) -> Usage:
        """Return the hours and landings that the aircraft has flown, and its totals if known."""
        return self._usage(self.flown, self.landings)

    def usage_before(self, day: date) -> Usage:
        """Return its hours and landings at the start of `day`, which the fold has reached."""
        if self.last_flown_on != day:
            return self.usage
        return self._usage(self.flown - self.last_day_flown, self.landings - self.last_day_landings)

    def _usage(self, flown: Seconds, landings: int) -> Usage:
        """Return the usage that goes with so much flying since the aircraft joined."""
        total_hours = None if self.hours_before is None else self.hours_before + flown
        total_landings = None if self.landings_before is None else self.landings_before + landings
        return Usage(flown, landings, total_hours, total_landings)

    def record_of(self, check: str) -> CheckRecord:
        return self.checks.get(check, NO_RECORD)

    def times_done(self, check: str) -> int:
        return self.releases if check == PHASE else self.record_of(check).times_done


def place_in_day(entry: History) -> tuple[date, int]:
    """Return the sort key of the fold: the day, then a rank that is negative for its start."""
    match entry:
        case Flight():
            rank = 2
        case Work():
            rank = {None: 0, "released": 1, "done": 1, "inducted": 3}[entry.event]
        case Balance():
            rank = -5
        case Totals():
            rank = -4
        case CheckBalance():
            rank = -3
        case Transfer() | Deadline() | Extension() | Renaming() | Deployment() | Equipment():
            rank = -2
        case Retirement():
            rank = -1
    return day_of(entry), rank
