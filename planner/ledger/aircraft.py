"""An aircraft has its hours and its checks, and a day's entries move them in a fixed order."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date

from planner.ledger.entries import (
    Balance,
    CheckBalance,
    Deadline,
    Deployment,
    Equipment,
    Extension,
    Fitting,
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
from planner.ledger.owner import CheckOwner
from planner.ledger.part import PartGap, PartState
from planner.model.instance import PHASE
from planner.units import SECONDS_PER_TENTH, Seconds


@dataclass(frozen=True, slots=True)
class FlownPast:
    """This is the latest sortie that was flown past a check's limit and its tolerance."""

    check: str
    flown_on: date
    # When the check was done since, or its part taken off. None while it is still overdue.
    done_on: date | None
    # The part that the check belongs to, and whether `done_on` is the day that it came off.
    serial: str | None = None
    is_taken_off: bool = False


@dataclass(slots=True)
class AircraftState(CheckOwner):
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
    # What its last release took off for that, which an induction on the same day gives back.
    charged_in_doubt: Seconds = 0
    # Of that, what it flew after its induction. And the hours that it had left at that induction.
    flown_in_station: Seconds = 0
    given_up: Seconds = 0
    # Done on this check since the estimate ran out. None while some of the estimate is left.
    beyond_estimate: Seconds | None = None
    # Whether a record puts it in the station. Reaching zero grounds it, but does not say that.
    in_station: bool = False
    grounded_on: date | None = None
    balance_on: date | None = None
    # Work, or a release, logged while it was available.
    stray_work: Seconds = 0
    stray_work_on: date | None = None
    stray_release_on: date | None = None
    # A running total, which tells what happened between two plans.
    releases: int = 0
    # The last release that counted, and `flown` as it stood at the last one that did not.
    released_on: date | None = None
    flown_at_stray_release: Seconds = 0
    # Granted on top of this interval.
    extended: Seconds = 0
    meter: MeterTrail | None = None
    # Set by no entry: its published induction has come, and its last hours are not worth a delay.
    written_off: bool = False
    # Its next phase check in the sequence, or the one that it is in, from 1.
    phase: int = 1
    is_phase_on_record: bool = False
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
    # Those that are fitted to it, by kind and position.
    parts: tuple[PartState, ...] = ()
    # By kind of part. A sortie on a later day shows that it flies without, and so clears these.
    gaps: Mapping[str, PartGap] = field(default_factory=dict)
    # For each check, the latest time that it was flown past before it was done.
    flown_past: tuple[FlownPast, ...] = ()
    # Of the phase check under way: the day of any induction, and that of the last work.
    inducted_on: date | None = None
    last_worked_on: date | None = None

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
    def past_its_limit(self) -> Seconds:
        """Return how far it has overflown its phase check. Below zero, it had hours to spare."""
        return self.overflown - self.residual_hours - self.given_up

    def copy(self) -> "AircraftState":
        """Return an aircraft that the fold may move without moving this one or its parts."""
        return replace(self, parts=tuple(map(replace, self.parts)))

    def count_move(self, kind: str, day: date, change: int) -> None:
        """Note that a part came off, with a `change` of 1, or went on, with −1."""
        gap = self.gaps.get(kind, PartGap(0, day))
        # Within a day, the new part may be recorded before the old one comes off.
        count = (gap.count if gap.since == day else max(0, gap.count)) + change
        self.gaps = {**self.gaps, kind: PartGap(count, day)}

    def part_at(self, kind: str, position: str) -> PartState | None:
        """Return the part of a kind that is fitted in a position, if there is one."""
        for part in self.parts:
            if part.kind == kind and part.position == position:
                return part
        return None

    def times_done(self, check: str) -> int:
        return self.releases if check == PHASE else self.record_of(check).times_done


def place_in_day(entry: History) -> tuple[date, int]:
    """Return the sort key of the fold: the day, then a rank that is negative for its start."""
    match entry:
        case Flight():
            rank = 2
        case Work():
            rank = {None: 0, "released": 1, "done": 1, "inducted": 3}[entry.event]
        case Balance() | Fitting():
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
